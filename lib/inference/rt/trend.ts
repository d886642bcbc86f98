// The answer that an analyst wants first: whether an outbreak is growing, how fast, and as of when.
import { growthAt } from '../../models/day-distribution.js';
import { growthRate } from '../../models/seir-theory.js';
import { quantiles } from '../../numerics/quantiles.js';
import { drawRuns } from './draw-runs.js';
import type { Posterior } from './posterior.js';
import { firmDay } from './reported-share.js';
import { hasReproductionNumber } from './timing.js';

/** A median with its 95% interval. */
export type Interval<T = number> = Record<'median' | 'lower' | 'upper', T>;

export interface Trend {
  region: string;
  /** The last date of whose infections at least half have been reported. All else is as of this date. */
  date: string;
  verdict: (typeof VERDICTS)[number][1];
  /** That the growth rate is above 0, and so the effective R above 1. */
  probabilityOfGrowth: number;
  /** The effective reproduction number. It is NaN if the fit has no disease. */
  R: Interval;
  /** A day, were R to stay as it is. */
  growthRate: Interval;
  /**
   * In days, and below zero for a halving time. Where the growth rate may be zero, the slow end is infinite, which is null
   * in JSON. The `growthRate` then says how fast a change the other way could be.
   */
  doublingTime: Interval;
}

/** Each holds from that probability of growth up. */
const VERDICTS = [
  [0.95, 'growing'],
  [0.75, 'probably growing'],
  [0.25, 'steady or unclear'],
  [0.05, 'probably shrinking'],
  [0, 'shrinking'],
] as const;

function growthOf({ renewal, latentPeriod, infectiousPeriod, stepsPerDay = 1 }: Posterior, R: number): number {
  if (renewal) return growthAt(R, renewal.generationTime);
  const rate = growthRate({ latentPeriod, infectiousPeriod, reproductionNumber: Math.max(0, R) });
  return stepsPerDay * Math.log1p(rate / stepsPerDay);
}

function doublingTimeAt({ median, lower, upper }: Interval): Interval {
  const [atMedian, atLower, atUpper] = [median, lower, upper].map((rate) => Math.LN2 / rate);
  return median >= 0
    ? { median: atMedian, lower: atUpper, upper: lower > 0 ? atLower : Infinity }
    : { median: atMedian, lower: upper < 0 ? atUpper : -Infinity, upper: atLower };
}

/**
 * Whether infections are growing or shrinking, with what probability, and how fast.
 * @example trendOf(fit).verdict
 */
export function trendOf(fit: Posterior): Trend {
  const day = firmDay(fit);
  // The paper's normal priors allow an R below zero, which means no spread.
  const effective = (own: Posterior): Float64Array =>
    new Float64Array(
      Array.from(drawRuns(own, {}), (run) => Math.max(0, run.reproduction[day]) * run.susceptibleOn[day]),
    );
  const interval = (values: Float64Array, scale = (value: number): number => value): Interval => {
    const [lower, median, upper] = quantiles(values, [0.025, 0.5, 0.975]).map(scale);
    return { median, lower, upper };
  };
  const draws = effective(fit);
  // The counts give the growth whatever the generation time is, so its error has no part in that.
  const { renewal } = fit;
  const central = renewal?.generationTimeError
    ? effective({ ...fit, renewal: { ...renewal, generationTimeError: undefined } })
    : draws;
  const probabilityOfGrowth = draws.filter((value) => value > 1).length / draws.length;
  const rate = interval(central, (R) => growthOf(fit, R));
  return {
    region: fit.region,
    date: fit.window.dates[day],
    verdict: (VERDICTS.find(([least]) => probabilityOfGrowth >= least) ?? VERDICTS[2])[1],
    probabilityOfGrowth,
    R: interval(draws, (R) => (hasReproductionNumber(fit) ? R : NaN)),
    growthRate: rate,
    doublingTime: doublingTimeAt(rate),
  };
}
