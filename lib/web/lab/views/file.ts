import { chart } from '../../../charts/panels.js';
import { hasFlag } from '../../../core/flags.js';
import { optionKind } from '../../../core/options.js';
import { flagName, parseTyped } from '../../../core/typed-options.js';
import { onThreads } from '../../../host/threads.js';
import { estimateRt, firmBand } from '../../../inference/cori.js';
import { diseaseInLabels } from '../../../inference/disease-in-labels.js';
import { DISEASES, type DiseaseName } from '../../../inference/diseases.js';
import { NO_DISEASE, PAPER_PERIODS } from '../../../inference/reproduction/timing.js';
import type { Moments } from '../../../models/day-distribution.js';
import type { CaseFile } from '../../../reader/cases.js';
import type { ReadOptions } from '../../../reader/options.js';
import { element } from '../dom.js';
import { headlines, plot, table } from '../outputs.js';
import type { View } from '../view.js';
import { answerPanel, LAB_WORKER, type Timing } from './file-answer.js';
import { HINTS, warningLines } from './file-controls.js';

type Choices = { disease: string; mean: number; sd: number; report: number; reportSd: number };

const [FILE, NONE, PAPER, OTHER] = [
  'as the file names it',
  'not known',
  'COVID-19, as in the 2020 paper',
  'another, by the serial interval',
];
const BY_NAME = new Map(Object.entries(DISEASES).map(([key, known]) => [known.name, { key, ...known }]));
/** A slider that is being dragged starts no fit until it has rested for so long. */
const REST_MS = 400;
const UNSET = DISEASES['covid-19'].generationTime;

function timingFrom({ disease, mean, sd, report, reportSd }: Choices, inFile?: DiseaseName): Timing {
  const key = BY_NAME.get(disease)?.key;
  const days = report > 0 ? { mean: report, sd: reportSd } : undefined;
  if (disease === FILE && inFile) return { onsetToReport: days };
  if (key) return { disease: key, onsetToReport: days };
  if (disease === PAPER) return PAPER_PERIODS;
  return disease === OTHER ? { generationTime: { mean, sd } } : { disease: NO_DISEASE };
}

/** Sliders that nobody has set say nothing of the file's disease. */
function serialIntervalFrom({ disease, mean, sd }: Choices, inFile?: DiseaseName): Moments | undefined {
  const isUnset = [FILE, NONE].includes(disease) && mean === UNSET.mean && sd === UNSET.sd;
  return isUnset ? inFile && DISEASES[inFile].generationTime : { mean, sd };
}

function basisText(interval?: Moments): string {
  return interval
    ? `Cori's estimator takes a serial interval of ${interval.mean} days (sd ${interval.sd}), which the sliders change. It allows for no delay, and takes every count as it stands.`
    : "For R by Cori's estimator, choose a disease or set the sliders of the serial interval.";
}

/** `inputs` are in the order of the hints. */
function optionsFrom(inputs: HTMLInputElement[]): ReadOptions {
  const entries = HINTS.map(([name, schema], k) => {
    const { checked, value } = inputs[k];
    const { type } = optionKind(schema);
    if (type === 'boolean') return [name, checked || undefined];
    const typed = value.trim() ? parseTyped(schema, value.trim(), `--${flagName(name)}`) : undefined;
    return [name, typed !== undefined && type === 'array' ? [typed] : typed];
  });
  return Object.fromEntries(entries) as ReadOptions;
}

export const fileView: View<Choices> = {
  id: 'file',
  title: 'Your file',
  question: 'Is your outbreak growing?',
  tryThis: [
    'Choose or drop a file with dates and cases: CSV, TSV, xlsx or JSON. It never leaves this browser.',
    'Read the notes at the end. Did it understand your file?',
    'Choose your disease, unless the file names it: without one there is growth, but no R. For a named one, also say how long a case takes from onset to the date in your file.',
    'Lengthen the serial interval. Does the day on which R crosses 1 move?',
  ],
  datasets: [],
  controls: {
    disease: { kind: 'select', label: 'Disease', value: FILE, options: [FILE, NONE, ...BY_NAME.keys(), PAPER, OTHER] },
    mean: { kind: 'slider', label: 'Serial interval, mean (days)', value: UNSET.mean, min: 1.5, max: 20, step: 0.1 },
    sd: { kind: 'slider', label: 'Its standard deviation (days)', value: UNSET.sd, min: 0.5, max: 12, step: 0.1 },
    report: { kind: 'slider', label: 'Onset to report, mean (days)', value: 0, min: 0, max: 20, step: 0.5 },
    reportSd: { kind: 'slider', label: 'Onset to report, sd (days)', value: 2, min: 0.5, max: 12, step: 0.5 },
  },
  mount({ activity, set, complain }) {
    const picker = element('input', { type: 'file', id: 'file' });
    const zone = element(
      'div',
      { class: 'drop' },
      element('label', { for: 'file' }, 'Drop a file here, or choose one'),
      picker,
    );
    const hints = HINTS.map(([name, schema]) =>
      element('input', { name: flagName(name), type: optionKind(schema).type === 'boolean' ? 'checkbox' : 'text' }),
    );
    const help = element(
      'details',
      {},
      element('summary', {}, 'If a message names a flag, give its value here'),
      element('div', { class: 'hints' }, ...hints.map((input) => element('label', {}, `--${input.name} `, input))),
    );
    const region = element('select');
    const warnings = element('div', { role: 'status' });
    const notes = element('ul', { class: 'aside' });
    const [numbers, rows, estimate] = [headlines(), table('windows', ''), plot('rt', 'R in windows of seven days')];
    let [file, read] = [] as unknown as [File | undefined, CaseFile | undefined];
    const answer = answerPanel(activity);
    let [fitted, timer] = ['', 0];
    const [inherited, doubts] = [element('div', { role: 'status' }), element('div')];
    const basis = element('p', { class: 'aside' });
    const quick = element(
      'div',
      { hidden: '' },
      element('h2', {}, 'A quick estimate'),
      basis,
      doubts,
      numbers.node,
      estimate.node,
      rows.node,
    );
    const found = element(
      'div',
      { hidden: '' },
      warnings,
      element('label', {}, 'Region ', region),
      inherited,
      answer.node,
      quick,
      element('h2', {}, 'How the file was read'),
      notes,
    );

    function load(chosen = file): void {
      if (!chosen) return;
      [file, read] = [chosen, undefined];
      found.hidden = true;
      fitted = '';
      clearTimeout(timer);
      complain('');
      activity.start(async () => {
        read = await onThreads(LAB_WORKER, 1)('openCaseFile', chosen, optionsFrom(hints));
        region.replaceChildren(...read.regions.map((own) => element('option', {}, own.region)));
        warnings.replaceChildren(
          ...read.warnings.map((text) => element('p', { class: 'warning' }, `Warning: ${text}`)),
        );
        notes.replaceChildren(...read.notes.map((note) => element('li', {}, note)));
        found.hidden = false;
        set({});
      });
    }
    picker.addEventListener('change', () => load(picker.files?.[0]));
    help.addEventListener('change', () => load());
    region.addEventListener('change', () => set({}));
    zone.addEventListener('dragover', (event) => event.preventDefault());
    zone.addEventListener('drop', (event) => (event.preventDefault(), load(event.dataTransfer?.files[0])));
    return {
      results: [zone, help, found],
      update(choices, changed) {
        const known = BY_NAME.get(choices.disease);
        // A link has all settings, and keeps its own serial interval.
        if (known && changed.length === 1 && changed[0] === 'disease') return set(known.generationTime);
        quick.hidden = true;
        if (!read) return;
        const { regions } = read;
        const cases = regions[region.selectedIndex];
        inherited.replaceChildren(...warningLines(cases.flags ?? []));
        const inFile = choices.disease === FILE ? diseaseInLabels(cases.labels)?.disease : undefined;
        const timing = timingFrom(choices, inFile);
        const wanted = JSON.stringify([region.selectedIndex, timing]);
        if (wanted !== fitted) {
          activity.stop();
          answer.clear();
          clearTimeout(timer);
          timer = window.setTimeout(
            () => found.isConnected && answer.fit(cases, regions, timing),
            fitted ? REST_MS : 0,
          );
          fitted = wanted;
        }
        if (!known && !inFile && choices.report > 0)
          complain('The time from onset to report is left out, as it needs the incubation period of a named disease.');
        const serialInterval = serialIntervalFrom(choices, inFile);
        const total = cases.cumulative.findLast((own) => own !== null) ?? null;
        basis.textContent = basisText(serialInterval);
        for (const node of [doubts, estimate.node, rows.node]) node.hidden = !serialInterval;
        if (!serialInterval) {
          quick.hidden = false;
          return numbers.show({ Cases: total });
        }
        const { windows, flags } = estimateRt(cases, { serialInterval });
        doubts.replaceChildren(...warningLines(flags.filter((flag) => !hasFlag(cases, flag))));
        const last = windows.findLast(({ mean }) => mean !== null) ?? windows[0];
        quick.hidden = false;
        numbers.show({
          Cases: total,
          'Latest R': last.mean,
          'In the week to': last.end,
        });
        const curve = { name: '', x: windows.map(({ end }) => end), ...firmBand(windows) };
        estimate.show(
          chart({
            curves: [curve],
            notes: ['Weeks with too few cases to tell are left out'],
            marks: [{ y: 1 }],
            x: { title: 'Last day of the week' },
            y: { title: 'Reproduction number' },
            height: 260,
          }),
        );
        rows.show(windows.map((window) => ({ ...window })));
      },
    };
  },
};
