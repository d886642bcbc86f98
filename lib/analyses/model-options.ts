// The options of a model's simulation and of its fit. The commands read them without loading what does the work.
import * as v from 'valibot';
import { data, list, number, text, trueOrFalse, type Checked, type Given } from '../core/options.js';
import { THREADS } from '../host/threads.js';
import type { Setting } from '../models/compartments/definition.js';
import { SEED } from '../numerics/random.js';

export const DEFAULT_DAYS = 100;
export const DAYS = number({ min: 0, max: 100_000, whole: true });

export const SIMULATE_OPTIONS = {
  /** The length of a run. Default: the model's `days`, or else 100. */
  days: v.optional(DAYS),
  /** Other values for parameters, by name. They hold in every scenario that does not set them itself. */
  set: v.optional(data<Record<string, Setting>>('a map from parameters to values'), {}),
  /** Whether people are whole, and events happen by chance. Default: false. */
  stochastic: v.optional(trueOrFalse, false),
  /** The step of a stochastic run in days, such as 0.25. Without it the run is exact. */
  step: v.optional(
    v.pipe(
      number({ min: 1e-4, max: 1 }),
      v.check(
        (step) => Math.abs(Math.round(1 / step) * step - 1) < 2e-3,
        'must be a day divided by a whole number, such as 0.5, 0.25 or 0.1',
      ),
    ),
  ),
  /** How many stochastic runs to make of each scenario. Default: 1. */
  runs: v.optional(number({ min: 1, max: 1e6, whole: true }), 1),
  /** The scenarios to run beside the baseline. Default: all. */
  scenarios: v.optional(list(text)),
  /** The relative error that a step of a deterministic run may make. Default: 1e-7. */
  tolerance: v.optional(number({ min: 1e-12, max: 1e-3 }), 1e-7),
  /** The seed of the random numbers. Default: 1. */
  seed: SEED,
  /** How many threads to use. Default: one for each core. The result does not depend on it. */
  threads: THREADS,
};
export interface SimulateOptions extends Given<typeof SIMULATE_OPTIONS> {}

const count = (min: number, max: number): v.GenericSchema<number> => number({ min, max, whole: true });

export const MODEL_FIT_OPTIONS = {
  /** Values for parameters, by name. One that is set is not estimated. */
  set: SIMULATE_OPTIONS.set,
  /** Whether to give the mode with profile intervals, in place of sampling the posterior. Default: false. */
  profile: v.optional(trueOrFalse, false),
  /** Whether people are whole and events happen by chance. The fit is then by particle MCMC. Default: false. */
  stochastic: SIMULATE_OPTIONS.stochastic,
  /** The step of a stochastic model in days, such as 0.25. Without it the model goes event by event. */
  step: SIMULATE_OPTIONS.step,
  /** How many particles a stochastic fit has. Default: as many as it needs. */
  particles: v.optional(count(1, 1e7)),
  /** Default: 4. */
  chains: v.optional(count(1, 64), 4),
  /** How many draws each chain keeps. Default: 1,000, but 2,000 in a stochastic fit and 2,500 in a very small one. */
  draws: v.optional(count(50, 100_000)),
  /** Transitions of each chain that tune the sampler and are dropped. Default: by the number of parameters. */
  warmup: v.optional(count(50, 100_000)),
  /** The seed of the random numbers. Default: 1. */
  seed: SEED,
  /** How many threads to use. Default: one for each core. The result does not depend on it. */
  threads: THREADS,
};
export interface ModelFitOptions extends Given<typeof MODEL_FIT_OPTIONS> {}
export type ModelFitSettings = Checked<typeof MODEL_FIT_OPTIONS>;

export const PROJECTION_OPTIONS = {
  /** How far to run beyond the data. Default: 28 days, or to the end of the model's `days` if that is later. */
  daysAhead: v.optional(DAYS),
  /** How many draws to run. Default: 200, or fewer in a large model. */
  runs: v.optional(count(1, 1e5)),
  scenarios: SIMULATE_OPTIONS.scenarios,
  seed: SEED,
};
export interface ProjectionOptions extends Given<typeof PROJECTION_OPTIONS> {}
