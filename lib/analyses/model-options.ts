// The options of a simulation. The command reads them without loading what does the work.
import * as v from 'valibot';
import { data, list, number, text, trueOrFalse, type Given } from '../core/options.js';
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
