// The paper's priors, and the widths that a user may change.
import * as v from 'valibot';
import { number, type Checked } from '../../core/options.js';
import type { Random } from '../../numerics/random.js';

/** The paper's normal prior on R, from its Table 2. It lets R fall below zero. */
export const R_MEAN = 2.5;

export const PAPER_WIDTHS = { initialState: 1.5, reproductionNumber: 2 };
const WIDTH = number({ min: 0.01, max: 10 });

export const PRIOR_WIDTHS = {
  /** The sd of log E0 and of log I0, with the `paper` likelihood. Default: 1.5. */
  initialState: v.optional(WIDTH, PAPER_WIDTHS.initialState),
  /** The sd of the normal prior on R0 and on the tanh's Rt, which the `random-walk` model does not have. Default: 2. */
  reproductionNumber: v.optional(WIDTH, PAPER_WIDTHS.reproductionNumber),
};
export type PriorWidths = Checked<typeof PRIOR_WIDTHS>;

export function uniformIn(random: Random, low: number, high: number): number {
  return low + (high - low) * random.uniform();
}

/** The log density of a normal prior on coordinate `at`, whose slope it writes. */
export function normalPrior(x: Float64Array, gradient: Float64Array, at: number, mean: number, sd: number): number {
  const z = (x[at] - mean) / sd;
  gradient[at] = -z / sd;
  return -0.5 * z * z;
}
