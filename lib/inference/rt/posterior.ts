// A fit as users get it, and its summary as rows.
import { describeFlag, kindsOf, type Flag } from '../../core/flags.js';
import type { Chain } from '../../numerics/sampling/chain.js';
import type { Summary } from '../../numerics/sampling/diagnostics.js';
import type { ModelSpecification } from './model-specification.js';
import type { Path } from './walk/parameters.js';

export interface PosteriorMode {
  parameters: Record<string, number>;
  /** The share of the draws that lie on its slopes. */
  share: number;
  /** Its mass over that of the heaviest, from the curvature at each peak. It ranks modes that no chain visits. */
  relativeMass: number;
}

export interface Posterior extends ModelSpecification {
  /**
   * By name: E0, I0, R0, and as the model has them Rt, tStar (days from the first date), b and others. With no disease,
   * the growth rates firstGrowth and lastGrowth stand in place of the first four.
   */
  parameters: Record<string, Summary>;
  /** By name, all chains end to end. */
  draws: Record<string, Float64Array>;
  /** Of the `random-walk` model: up to 1,000 of the draws day by day, for `posteriorBands` and `forecast`. */
  paths?: Path[];
  /** The worst over all parameters. */
  rhat: number;
  essBulk: number;
  essTail: number;
  divergences: number;
  depthLimitHits: number;
  /** R-hat at most 1.01, bulk ESS at least 400, and at most 1% of transitions divergent. */
  converged: boolean;
  /** The `random-walk` model has one, given by its medians. */
  modes: PosteriorMode[];
  /** What a reader must know: that it has not converged and why, that it misfits, which counts it set aside, and so on. */
  flags: Flag[];
  /** As finally run: a fit that has not converged is run again for longer. */
  sampling: { seed: number; chains: number; warmup: number; draws: number; thin: number };
  gradients: number;
  /** The time that threads spent on it. */
  cpuSeconds: number;
}

/** A chain with its draws as parameters, and a few of them as the sampler's points or as paths. */
export interface ParameterChain extends Pick<
  Chain,
  'draws' | 'divergences' | 'depthLimitHits' | 'transitions' | 'gradients'
> {
  points: Float64Array[];
  paths?: Path[];
}

/** Those that a table of fits shows, as far as a fit has them. */
export const HEADLINE_PARAMETERS = ['R0', 'Rt', 'tStar', 'b', 'firstGrowth', 'lastGrowth'];

export const SECOND_MODE = 'second mode';

/** A fit's flags without their details, for a label. The one kind that is jargon is explained. */
export function flagLabels(fit: Pick<Posterior, 'flags'>): string[] {
  return kindsOf(fit).map((kind) => (kind === SECOND_MODE ? `${kind} (two answers fit)` : kind));
}

/**
 * One row for each fit: the mean and standard deviation of R0, Rt, t* and b, the worst diagnostics and the flags.
 * @example showTable(posteriorRows(fits))
 */
export function posteriorRows(fits: Posterior[]): Record<string, string | number>[] {
  return fits.map(({ region, parameters, window, rhat, essBulk, divergences, flags }) => ({
    region,
    ...Object.fromEntries(
      HEADLINE_PARAMETERS.flatMap((name): [string, number][] =>
        name in parameters
          ? [
              [name, parameters[name].mean],
              [`${name}_sd`, parameters[name].sd],
            ]
          : [],
      ),
    ),
    start: window.dates[0],
    rhat,
    essBulk,
    divergences,
    flags: flags.map(describeFlag).join('; '),
  }));
}

/**
 * The kinds of flag of many fits in one line, such as "wild count: Malta, Spain", or nothing.
 * @example flagSummary([fit])
 */
export function flagSummary(fits: Pick<Posterior, 'region' | 'flags'>[]): string {
  const regionsWith = (label: string): string[] =>
    fits.flatMap((fit) => (flagLabels(fit).includes(label) ? fit.region : []));
  return [...new Set(fits.flatMap(flagLabels))].map((label) => `${label}: ${regionsWith(label).join(', ')}`).join('; ');
}
