import { messageOf } from '../../../core/errors.js';
import type { Model } from '../../../models/compartments/definition.js';
import { parseModel } from '../../../models/compartments/text.js';
import { createField } from '../controls.js';
import { button, download, element } from '../dom.js';
import type { View } from '../view.js';
import { viewThread } from '../view-thread.js';
import { slidersAtEstimates, withEstimates } from './model-estimates.js';
import { fitPanel } from './model-fit.js';
import { modelResults, TOGETHER } from './model-results.js';
import { formatPositions, parsePositions, settingsAt, slidersOf } from './model-sliders.js';

type Draft = { text: string; sliders: string; estimates: string; show: string; runs: string };

const DETERMINISTIC = 'deterministic';
const UNMOVED = { sliders: '', estimates: '' };
const OWN = 'your own text';
/** A run that is younger than this is awaited. To stop it would cost a new thread. */
const PATIENCE_MS = 1000;
/** The last text that was not one of the examples, so that choosing one of those loses nothing. */
let ownText: string | undefined;

export const modelView: View<Draft> = {
  id: 'model',
  title: 'Your model',
  question: 'What does your own model do?',
  tryThis: [
    'Change a number in the text, or move a slider. A link holds both.',
    'Let immunity wane: add “waning: R -> S at 1 / 100” under flows, and make the run longer.',
    'Choose 100 stochastic runs, with one case at the start. Why does the band reach down to nothing?',
    'Start from the vaccine, and show the deaths. Does giving it to the old first save the most?',
    'Fit the boarding school, then fit it again with chance. Does R0 stay the same?',
  ],
  datasets: [],
  controls: {
    text: { kind: 'text', label: 'The model', value: '' },
    sliders: { kind: 'text', label: 'The sliders', value: '' },
    estimates: { kind: 'text', label: 'The estimates that no slider holds', value: '' },
    show: { kind: 'text', label: 'What is shown', value: TOGETHER },
    runs: {
      kind: 'select',
      label: 'Run',
      value: DETERMINISTIC,
      options: [DETERMINISTIC, '1 stochastic run', '100 stochastic runs'],
    },
  },
  mount({ data: { models, modelData }, activity, set, closed }) {
    const editor = element('textarea', {
      id: 'model',
      spellcheck: 'false',
      wrap: 'off',
      autocapitalize: 'off',
      'aria-label': 'The model',
      'aria-describedby': 'fault',
    });
    const fault = element('pre', { id: 'fault', class: 'failure', role: 'alert', hidden: '' });
    const examples = element('select', { id: 'example' });
    const sliders = element('div', { class: 'sliders' });
    const results = modelResults((show) => set({ show }));
    const thread = viewThread(closed);
    // A fit goes on when a run is stopped.
    activity.endThreads = thread.end;
    const startFrom = (name: string): void => set({ text: models[name] ?? ownText, ...UNMOVED, show: TOGETHER });
    const fitting = fitPanel({
      examples: modelData,
      closed,
      startFrom,
      useEstimates(fit) {
        set(slidersAtEstimates(parseModel(latest.text), fit, parsePositions(latest.sliders)));
        results.picture.scrollIntoView({ block: 'nearest' });
      },
    });
    let latest: Draft;
    let [slidersFor, shownFor, busySince, isWaiting] = ['', '', 0, false];

    editor.addEventListener('input', () => set({ text: editor.value || ' ', ...UNMOVED }));
    examples.addEventListener('change', () => startFrom(examples.value));

    function showSliders(model: Model, constants: Record<string, number>): void {
      const positions = parsePositions(latest.sliders);
      // Those that are being dragged stay as they are.
      if (slidersFor === latest.text + latest.estimates + latest.sliders) return;
      slidersFor = latest.text + latest.estimates + latest.sliders;
      shownFor = latest.text;
      sliders.replaceChildren(
        ...slidersOf(model, constants).map(([name, control]) => {
          const position = Object.hasOwn(positions, name) ? positions[name] : control.value;
          // An estimate may lie beyond the usual ends.
          const ends = {
            min: position < control.min ? Math.floor(position) : control.min,
            max: Math.max(control.max, position),
          };
          const field = createField(`of-${name}`, { ...control, ...ends }, (value) => {
            const moved = formatPositions(Object.assign(positions, { [name]: value }));
            slidersFor = latest.text + latest.estimates + moved;
            field.show(value);
            set({ sliders: moved });
          });
          field.show(position);
          return field.node;
        }),
      );
    }

    async function simulate(stop: AbortSignal): Promise<void> {
      const draft = latest;
      let complaint = '';
      busySince = performance.now();
      results.picture.classList.add('outdated');
      try {
        const model = withEstimates(parseModel(draft.text), draft.estimates);
        const runs = draft.runs === DETERMINISTIC ? {} : { stochastic: true, runs: parseInt(draft.runs) };
        const options = { ...runs, set: settingsAt(model, parsePositions(draft.sliders)), threads: 1 };
        const simulation = await thread.call('simulateModel', model, options);
        if (draft.text === latest.text && draft.estimates === latest.estimates)
          showSliders(model, simulation.constants);
        results.show(model, simulation, draft.show);
        results.picture.classList.remove('outdated');
      } catch (error) {
        if (stop.aborted) return;
        complaint = messageOf(error);
      }
      Object.assign(fault, { textContent: complaint, hidden: !complaint });
      results.details.hidden = Boolean(complaint);
      // Those of this text stay, since one of them may be what is wrong.
      sliders.hidden = Boolean(complaint) && shownFor !== draft.text;
      busySince = 0;
      if (isWaiting) setTimeout(start);
    }

    function start(): void {
      const isYoung = busySince > 0 && performance.now() - busySince < PATIENCE_MS;
      if (isYoung && !isWaiting) setTimeout(() => isWaiting && start(), PATIENCE_MS);
      isWaiting = isYoung;
      if (!isYoung && !closed.aborted) activity.start(simulate);
    }

    const save = button('Download model', () =>
      download('model.yaml', new Blob([editor.value], { type: 'application/yaml' })),
    );
    const text = element(
      'div',
      { class: 'editor' },
      element('label', { for: 'example' }, 'Start from '),
      examples,
      editor,
      fault,
      save,
    );
    return {
      fields: [sliders],
      results: [element('div', { class: 'pair' }, text, results.picture), fitting.node, results.details],
      reset: fitting.reset,
      update(draft) {
        if (draft.text === '') return set({ text: models.sir });
        latest = draft;
        const example = Object.keys(models).find((name) => models[name] === draft.text);
        if (!example) ownText = draft.text;
        examples.replaceChildren(
          ...[...Object.keys(models), ...(ownText ? [OWN] : [])].map((name) => element('option', {}, name)),
        );
        examples.value = example ?? OWN;
        if (editor.value.trim() !== draft.text.trim()) editor.value = draft.text;
        start();
        fitting.follow(draft.text, parsePositions(draft.sliders), example);
      },
    };
  },
};
