// The part of the view "Your model" that fits the model to a file.
import type { ModelFitOptions } from '../../../analyses/model-options.js';
import { messageOf } from '../../../core/errors.js';
import type { Observations, WantedColumns } from '../../../core/observations.js';
import type { ModelFit } from '../../../inference/compartments/model-fit.js';
import { wantedColumns } from '../../../inference/compartments/wanted-columns.js';
import type { Model } from '../../../models/compartments/definition.js';
import { explaining } from '../../../models/compartments/faults.js';
import { parseModel } from '../../../models/compartments/text.js';
import { Activity } from '../activity.js';
import { button, element } from '../dom.js';
import { viewThread } from '../view-thread.js';
import { dataPanel, type DataFile } from './model-data.js';
import { fitResults } from './model-fit-results.js';
import type { FitProgress, Projection } from './model-fit-tasks.js';
import { heldPositions, settingsAt, type Positions } from './model-sliders.js';

interface FitStage {
  /** The data of the gallery, by the model's name. */
  examples: Record<string, string>;
  closed: AbortSignal;
  startFrom(this: void, example: string): void;
  useEstimates(this: void, fit: ModelFit): void;
}

export interface FitPanel {
  node: HTMLElement;
  /** Takes the model as it now stands. `example` is its name, if it is one of the gallery. */
  follow(this: void, text: string, positions: Positions, example?: string): void;
  reset(this: void): void;
}

/** What a fit needs of the text and the sliders. */
interface Fittable {
  model: Model;
  wanted: WantedColumns;
  held: Positions;
}

interface Result {
  key: string;
  fit: ModelFit;
  projection?: Projection | string;
}

const METHODS: Record<string, ModelFitOptions> = {
  deterministic: {},
  'stochastic, in steps of a quarter day': { stochastic: true, step: 0.25 },
  'stochastic, event by event': { stochastic: true },
};
const [USUAL_METHOD] = Object.keys(METHODS);
const FIRST_EXAMPLE = 'school';
const NOT_FITTED = 'Not yet fitted with this model, file and method.';

/** The user's work, which outlasts a visit to another view. A result is shown only while its `key` is that of the page. */
const kept: {
  method: string;
  result?: Result;
} = { method: USUAL_METHOD };

/** Or else why it cannot be fitted. */
function fittable(text: string, positions: Positions): Fittable | string {
  let model: Model | undefined;
  try {
    const own = (model = parseModel(text));
    return { model, wanted: explaining(own, () => wantedColumns(own)), held: heldPositions(own, positions) };
  } catch (error) {
    if (!model) return 'Mend the model first.';
    return Object.keys(model.observe ?? {}).length > 0
      ? messageOf(error)
      : 'To be fitted, a model names a column of the data, as in “observe: { cases: poisson(infection) }”, and gives a prior to each parameter that is to be estimated.';
  }
}

function progressText({ round, share }: FitProgress): string {
  if (round === 0) return 'Looking for where to start…';
  return `${round > 1 ? 'Sampling again, for longer' : 'Sampling'}…${share ? ` ${Math.round(100 * share)}%` : ''}`;
}

function subjectOf({ held }: Fittable, { name, reading }: DataFile, { region }: Observations): string {
  const moved = Object.keys(held).join(', ');
  const where = Number(reading?.read.regions.length) > 1 ? `${region} in ${name}` : name;
  return `Fitted to ${where}${moved && `, with the values of the sliders for ${moved}`}.`;
}

export function fitPanel({ examples, closed, startFrom, useEstimates }: FitStage): FitPanel {
  const fault = element('p', { id: 'fit-fault', class: 'failure', role: 'alert', hidden: '' });
  const complain = (text: string): void => void Object.assign(fault, { textContent: text, hidden: !text });
  const thread = viewThread(closed);
  const activity = new Activity(complain, { again: 'Fit', endThreads: thread.end });
  const [data, results] = [dataPanel(thread, refresh, closed), fitResults(useEstimates)];
  const methods = element(
    'select',
    { id: 'method' },
    ...Object.keys(METHODS).map((name) => element('option', {}, name)),
  );
  methods.value = kept.method;
  methods.addEventListener('change', () => ((kept.method = methods.value), refresh()));
  const tryIt = button('Try it: fit the boarding school', () => {
    chooseExample(FIRST_EXAMPLE);
    startsAtOnce = true;
    startFrom(FIRST_EXAMPLE);
  });
  let current: { text: string; fittable: Fittable | string };
  let [pageKey, startsAtOnce, preparing] = ['', false, new AbortController()];
  closed.addEventListener('abort', () => (preparing.abort(), activity.stop(), results.hide()));

  function chooseExample(name?: string): void {
    data.choose(name && Object.hasOwn(examples, name) ? new File([examples[name]], `${name}.csv`) : undefined, name);
  }

  async function fitted({ model, held }: Fittable, rows: Observations, stop: AbortSignal): Promise<ModelFit> {
    activity.report(progressText({ round: 0 }));
    await thread.call('beginFit', model, rows, { ...METHODS[kept.method], set: settingsAt(model, held) });
    for (;;) {
      stop.throwIfAborted();
      const news = await thread.call('newsOfFit');
      stop.throwIfAborted();
      if (!('round' in news)) return news;
      activity.report(progressText(news), news.share);
    }
  }

  async function fitAndShow(own: Fittable, rows: Observations, subject: string, stop: AbortSignal): Promise<void> {
    results.hide();
    delete kept.result;
    const result: Result = (kept.result = { key: keyOf(rows.region), fit: await fitted(own, rows, stop) });
    activity.report('Running the fitted model on…');
    const [projection] = await Promise.all([
      thread.call('projectionOfFit').catch((error: unknown) => `It could not be run on. ${messageOf(error)}`),
      results.show(result.fit, subject),
    ]);
    stop.throwIfAborted();
    results.showProjection((result.projection = projection));
  }

  async function prepare(own: Fittable, file: DataFile, stop: AbortSignal): Promise<void> {
    const atOnce = startsAtOnce;
    activity.offer(undefined, 'Reading the file…');
    const rows = await data.read(file, own.wanted, stop);
    stop.throwIfAborted();
    const [subject, { result }] = [subjectOf(own, file, rows), kept];
    const work = (signal: AbortSignal): Promise<void> => fitAndShow(own, rows, subject, signal);
    if (atOnce) return activity.start(work);
    if (result?.key !== keyOf(rows.region)) return activity.offer(work, NOT_FITTED);
    activity.offer(work, '');
    await results.show(result.fit, subject);
    if (!stop.aborted && result.projection && kept.result === result) results.showProjection(result.projection);
  }

  /** All that a fit rests on. The sliders of estimated parameters are no part of it. */
  function keyOf(region?: string): string {
    const { text, fittable: own } = current;
    return JSON.stringify([text, typeof own === 'object' && own.held, data.chosen().file?.id, region, kept.method]);
  }

  /** Takes away whatever was of another model, file or method. */
  function refresh(): void {
    const [own, { file, region }] = [current.fittable, data.chosen()];
    if (keyOf(region) === pageKey) return;
    pageKey = keyOf(region);
    preparing.abort();
    const { signal } = (preparing = new AbortController());
    results.hide();
    complain('');
    tryIt.hidden = file !== undefined;
    if (typeof own === 'string' || !file) {
      data.hideReading();
      const columns = typeof own === 'object' && own.wanted.columns.join(', ');
      return activity.offer(
        undefined,
        typeof own === 'string' ? own : `Choose a file with these columns: a date or t, ${columns}.`,
      );
    }
    prepare(own, file, signal).catch((error: unknown) => {
      if (signal.aborted) return;
      activity.offer(undefined, '');
      complain(messageOf(error));
    });
  }

  return {
    node: element(
      'section',
      { class: 'fitting' },
      element('h2', {}, 'Fit it to data'),
      data.node,
      fault,
      element(
        'div',
        { class: 'controls' },
        element('span', {}, element('label', { for: 'method' }, 'Fit as '), methods),
        tryIt,
      ),
      activity.node,
      results.node,
    ),
    follow(text, positions, example) {
      const { file } = data.chosen();
      // A model of the gallery brings its data, but never in place of the user's own.
      if (example && (!file || (file.example && file.example !== example))) chooseExample(example);
      current = { text, fittable: fittable(text, positions) };
      refresh();
      startsAtOnce = false;
    },
    reset() {
      data.choose();
      methods.value = kept.method = USUAL_METHOD;
      delete kept.result;
    },
  };
}
