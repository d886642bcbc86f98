import { openFile } from '../../../analyses/user-files.js';
import { sleep } from '../../../core/concurrency.js';
import { messageOf } from '../../../core/errors.js';
import { onThreads } from '../../../host/threads.js';
import { diseaseInLabels } from '../../../inference/disease-in-labels.js';
import { readAt } from '../../../reader/advice.js';
import type { CaseFile } from '../../../reader/cases.js';
import type { ReadOptions } from '../../../reader/options.js';
import { element } from '../dom.js';
import { defaultsOf } from '../link.js';
import { warningLines } from '../outputs.js';
import { LAB_WORKER } from '../program.js';
import type { View } from '../view.js';
import { answerPanel } from './file-answer.js';
import { DISEASE_CONTROLS, followUp, serialIntervalOf, timingOf, type Choices } from './file-disease.js';
import { filePicker } from './file-picker.js';
import { SETTINGS, settingsForm } from './file-settings.js';
import { windowsPanel } from './file-windows.js';

/** A slider that is being dragged starts no fit until it has rested for so long. */
const REST_MS = 400;

type Opened = ReturnType<typeof openFile>;

/** The user's work, which outlasts a visit to another view. */
const kept: {
  /** Its bytes are taken once, as a browser cannot read a file again after it was edited. */
  file?: { name: string; opened: Opened };
  /** An earlier file of the same name, whose settings stand until the two have been compared. */
  namesake?: Opened;
  /** With the options that it was read with, as JSON. */
  reading?: { options: string; read: CaseFile };
  region?: string;
} = {};
const form = settingsForm();

export const fileView: View<Choices> = {
  id: 'file',
  title: 'Your file',
  question: 'Is your outbreak growing?',
  tryThis: [
    'Choose or drop a file with dates and cases: CSV, TSV, xlsx, JSON or Parquet. It never leaves this browser.',
    'Read the notes at the end. Did it understand your file?',
    'Choose your disease, unless the file names it: without one there is growth, but no R. For a named one, also say how long a case takes from onset to the date in your file.',
    'Lengthen the serial interval. R moves away from 1, but does the verdict change?',
  ],
  datasets: [],
  controls: DISEASE_CONTROLS,
  mount({ activity, set, display, closed }) {
    const [answer, windows] = [answerPanel(), windowsPanel()];
    const regions = element('select', { id: 'region' });
    const [warnings, notes] = [element('div', { role: 'status' }), element('ul', { class: 'aside' })];
    const chooser = element('p', {}, element('label', { for: 'region' }, 'Region '), regions);
    const heading = element('h2', {}, 'How the file was read');
    const found = element('div', { hidden: '' }, warnings, chooser, answer.node, windows.node, heading, notes);
    const picker = filePicker(take, closed);
    let shown: CaseFile | undefined;

    const chosen = (): CaseFile['regions'][0] | undefined =>
      kept.reading?.read.regions.find(({ region }) => region === kept.region);
    const namedDisease = (): ReturnType<typeof diseaseInLabels> => diseaseInLabels(chosen()?.labels);

    function forgetSettings(): void {
      form.clear();
      delete kept.region;
      set(defaultsOf(DISEASE_CONTROLS));
    }

    /** An edited file keeps its settings. Another file gets none of them. */
    function take(file: File): void {
      const isAnother = kept.file !== undefined && kept.file.name !== file.name;
      kept.namesake = isAnother ? undefined : (kept.namesake ?? kept.file?.opened);
      Object.assign(kept, { file: { name: file.name, opened: openFile(file) }, reading: undefined });
      // The work that waits for the bytes says why there are none.
      kept.file?.opened.catch(() => undefined);
      if (isAnother) forgetSettings();
      else set({});
    }

    async function keepsSettings(opened: Opened, options: ReadOptions, stop: AbortSignal): Promise<boolean> {
      const [[bytes], earlier] = await Promise.all([opened, kept.namesake?.catch(() => undefined)]);
      stop.throwIfAborted();
      const isEdit = !earlier || (await onThreads(LAB_WORKER, 1)('isEditOf', earlier[0], bytes, options));
      stop.throwIfAborted();
      delete kept.namesake;
      return isEdit;
    }

    async function readFile(opened: Opened, options: ReadOptions, stop: AbortSignal): Promise<CaseFile> {
      if (kept.reading?.options === JSON.stringify(options)) return kept.reading.read;
      kept.reading = undefined;
      const [bytes, name] = await opened;
      stop.throwIfAborted();
      const read = await readAt(SETTINGS, onThreads(LAB_WORKER, 1)('casesIn', bytes, name, options));
      stop.throwIfAborted();
      kept.reading = { options: JSON.stringify(options), read };
      if (!chosen()) kept.region = read.regions[0].region;
      return read;
    }

    function showReading(read: CaseFile): void {
      shown = read;
      regions.replaceChildren(...read.regions.map(({ region }) => element('option', { value: region }, region)));
      regions.value = kept.region as string;
      chooser.hidden = read.regions.length < 2;
      warnings.replaceChildren(...warningLines(read.warnings));
      notes.replaceChildren(...read.notes.map((note) => element('li', {}, note)));
    }

    function showInterval(choices: Choices): ReturnType<typeof serialIntervalOf> {
      const interval = serialIntervalOf(choices, namedDisease()?.disease);
      display({ mean: null, sd: null, ...interval });
      return interval;
    }

    async function work(opened: Opened, choices: Choices, wait: number, stop: AbortSignal): Promise<void> {
      answer.say('');
      found.hidden = true;
      const [reading, fitting] = [form.forReading(), form.forFitting()];
      if (!(await keepsSettings(opened, reading, stop))) return forgetSettings();
      const read = await readFile(opened, reading, stop).catch((error: unknown) => {
        form.node.open ||= messageOf(error).includes('the setting');
        throw error;
      });
      const cases = chosen() as CaseFile['regions'][0];
      if (read !== shown) showReading(read);
      found.hidden = false;
      windows.show(cases, fitting, showInterval(choices));
      const { timing, warnings: unused } = timingOf(choices, namedDisease()?.disease);
      await sleep(wait);
      stop.throwIfAborted();
      const input = { ...read, regions: [cases], learnFrom: read.regions, asOf: reading.asOf };
      await answer.analyse(input, { ...fitting, ...timing }, unused, stop);
    }

    form.node.addEventListener('change', () => set({}), { signal: closed });
    regions.addEventListener('change', () => ((kept.region = regions.value), set({})));
    return {
      results: [picker.node, form.node, found],
      reset: form.clear,
      update(choices, changed) {
        const more = followUp(choices, changed, namedDisease()?.disease);
        if (more) return set(more);
        showInterval(choices);
        if (!kept.file) return;
        const { name, opened } = kept.file;
        picker.showName(name);
        activity.start((stop) => work(opened, choices, changed.length === 1 ? REST_MS : 0, stop));
      },
    };
  },
};
