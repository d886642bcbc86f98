// The fit of a model file as a file of its own, which holds the model and the data too. JSON has null for a number that is none.
import * as v from 'valibot';
import { isRecord } from '../core/checks.js';
import { InputError } from '../core/errors.js';
import type { Given } from '../core/options.js';
import type { ModelFit } from '../inference/compartments/model-fit.js';
import type { Model } from '../models/compartments/definition.js';
import { modelOf } from '../models/compartments/text.js';
import { readJsonFile, SAVE_OPTIONS, saveFile } from './json-file.js';

const FORMAT = 'outbreak-model-fit';
const VERSION = 1;

const Real = v.pipe(
  v.nullable(v.number()),
  v.transform((value) => value ?? NaN),
);
const Count = v.pipe(v.number(), v.integer(), v.minValue(0));
const Texts = v.array(v.string());
const reals = <const K extends string>(...keys: K[]): Record<K, typeof Real> =>
  Object.fromEntries(keys.map((key) => [key, Real])) as Record<K, typeof Real>;
const Draws = v.record(
  v.string(),
  v.pipe(
    v.array(Real),
    v.transform((values) => Float64Array.from(values)),
  ),
);

export const SAVED_MODEL_FIT: v.GenericSchema = v.object({
  format: v.literal(FORMAT),
  version: v.literal(VERSION),
  region: v.string(),
  model: v.pipe(
    v.record(v.string(), v.unknown()),
    v.description('As in model.schema.json, with the text that it was read from under "source".'),
  ),
  set: v.record(v.string(), v.unknown()),
  rows: v.array(v.record(v.string(), v.nullable(v.union([v.string(), v.number()])))),
  days: Count,
  estimated: v.array(
    v.object({
      name: v.string(),
      lower: v.nullable(v.number()),
      upper: v.nullable(v.number()),
      walk: v.nullable(v.object({ every: v.pipe(Count, v.minValue(1)), sd: v.union([v.number(), v.string()]) })),
      series: v.array(v.object({ name: v.string(), members: Texts, t: v.optional(Count) })),
    }),
  ),
  method: v.picklist(['nuts', 'particle-mcmc', 'profile', 'none']),
  stochastic: v.nullable(v.object({ step: v.nullable(v.number()), particles: Count })),
  parameters: v.record(
    v.string(),
    v.object(reals('mean', 'sd', 'median', 'lower', 'upper', 'rhat', 'essBulk', 'essTail')),
  ),
  draws: Draws,
  priorDraws: Draws,
  streams: v.array(
    v.object({
      name: v.string(),
      over: Texts,
      points: v.array(
        v.object({
          t: Count,
          members: Texts,
          ...reals('observed', 'expected', 'lower', 'upper', 'rank'),
          leftOut: v.nullable(v.number()),
        }),
      ),
    }),
  ),
  leaveOneOut: v.nullable(v.object(reals('score', 'error', 'effectiveParameters', 'unreliable'))),
  logLikelihood: v.nullable(v.number()),
  converged: v.boolean(),
  sampling: v.object(reals('chains', 'warmup', 'draws', 'thin', 'seed', 'divergences', 'stepsADay')),
  cpuSeconds: v.number(),
  notes: Texts,
  warnings: Texts,
});

export function formatModelFit(fit: ModelFit): string {
  const listed = (draws: ModelFit['draws']): object =>
    Object.fromEntries(Object.entries(draws).map(([name, values]) => [name, [...values]]));
  // The file may be passed on, and the folders of the user's machine are nobody else's business.
  const { source } = fit.model;
  const model = { ...fit.model, source: source && { ...source, name: source.name.replace(/^.*[\\/]/, '') } };
  return `${JSON.stringify({ format: FORMAT, version: VERSION, ...fit, model, draws: listed(fit.draws), priorDraws: listed(fit.priorDraws) })}\n`;
}

/**
 * Writes the fit of a model file as JSON, with its model and its data. A file that is already there is replaced only if you say so.
 * @example saveModelFit(modelFit, 'sir-fit.json', { overwrite: true })
 */
export function saveModelFit(fit: ModelFit, path: string, options: Given<typeof SAVE_OPTIONS> = {}): void {
  saveFile(path, formatModelFit(fit), options);
}

/** Whether JSON that has been read claims to be such a fit. */
export const isSavedModelFit = (saved: unknown): saved is Record<string, unknown> =>
  isRecord(saved) && saved.format === FORMAT;

/**
 * Reads what `saveModelFit` wrote, or a file from the `fits` folder of `outbreak fit` with a model file.
 * @example await projectFit(loadModelFit('sir-fit.json'))
 */
export function loadModelFit(path: string): ModelFit {
  const saved = readJsonFile(path, 500e6);
  if (!isSavedModelFit(saved))
    throw new InputError(
      `${path} is not the saved fit of a model file. Those of outbreak fit are in its folder "fits".`,
    );
  if (Number(saved.version) > VERSION)
    throw new InputError(`${path} has version ${Number(saved.version)}, and this release reads up to ${VERSION}.`);
  const read = v.safeParse(SAVED_MODEL_FIT, saved, { abortEarly: true });
  if (!read.success) throw new InputError(`${path} is damaged at ${v.getDotPath(read.issues[0])}.`);
  const fit = Object.fromEntries(
    Object.entries(read.output as object).filter(([key]) => !['format', 'version'].includes(key)),
  ) as ModelFit;
  const lacking = fit.estimated
    .flatMap(({ series }) => series)
    .find(({ name }) => !(fit.draws[name]?.length > 0 && fit.parameters[name]));
  if (lacking) throw new InputError(`${path} is damaged: it has no draws of ${lacking.name}.`);
  return { ...fit, model: modelOf(saved.model as Model) };
}
