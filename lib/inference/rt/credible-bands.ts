// R(t) and cases day by day, with credible intervals over the draws.
import * as v from 'valibot';
import { dateRange } from '../../core/calendar.js';
import { checkOptions, number, type Given } from '../../core/options.js';
import type { Series } from '../../core/series.js';
import { growthAt } from '../../models/day-distribution.js';
import { quantiles } from '../../numerics/quantiles.js';
import { drawRuns, RUN_OPTIONS, withImported } from './draw-runs.js';
import type { Posterior } from './posterior.js';
import { firmDay, reportedShares } from './reported-share.js';
import { hasReproductionNumber, needReproductionNumber } from './timing.js';

export const BAND_OPTIONS = {
  ...RUN_OPTIONS,
  /** That of the intervals. Default: 0.95. */
  probability: v.optional(number({ above: 0, max: 1 }), 0.95),
};
export interface RunOptions extends Given<typeof RUN_OPTIONS>, Given<typeof BAND_OPTIONS> {}

export interface Band {
  mean: number[];
  median: number[];
  lower: number[];
  upper: number[];
}

export interface Bands {
  region: string;
  dates: string[];
  /** This and the next are NaN throughout if the fit has no disease. */
  reproduction: Band;
  /** R(t) times the share that is still susceptible. Cases grow while this is above 1. */
  effective: Band;
  /** In their place, only for such a fit: the growth rate a day. */
  growthRate?: Omit<Band, 'mean'>;
  /** What the model expects, without the noise of reporting. */
  newCases: Band;
  cumulative: Band;
  /** The share of each day's infections that the counts have seen so far. */
  reportedShare: number[];
  /** The last date for which that is at least a half. After it, R rests on little data. */
  firmUntil: string;
}

export function datesOf({ window }: Posterior, daysAhead: number): string[] {
  return dateRange(window.dates[0], window.dates.length + daysAhead);
}

/** Each day's mean, median and central interval over `runs`. */
export function bandOf(runs: ArrayLike<number>[], probability = 0.95, from = 0, to = runs[0].length): Band {
  const tail = (1 - probability) / 2;
  const band: Band = { mean: [], median: [], lower: [], upper: [] };
  const values = new Float64Array(runs.length);
  for (let day = from; day < to; day++) {
    let sum = 0;
    for (let k = 0; k < runs.length; k++) sum += values[k] = runs[k][day];
    const [lower, median, upper] = quantiles(values, [tail, 0.5, 1 - tail]);
    band.mean.push(sum / runs.length);
    band.median.push(median);
    band.lower.push(lower);
    band.upper.push(upper);
  }
  return band;
}

/**
 * R(t) and the cases, day by day, with intervals of the given `probability` (default: 95%). Each draw follows the
 * schedule with its own R0 and Rt.
 * @example posteriorBands(fit, { daysAhead: 30, schedule: EXIT_STRATEGIES.oneMonth }).cumulative.upper
 */
export function posteriorBands(fit: Posterior, given: RunOptions = {}): Bands {
  const options = checkOptions(BAND_OPTIONS, given);
  const [dates, shares] = [datesOf(fit, options.daysAhead), reportedShares(fit)];
  const days = dates.length;
  // The four curves end to end, as an array costs more to make than to fill.
  const runs = Array.from(drawRuns(fit, options), (run) => {
    const curves = new Float64Array(4 * days);
    curves.set(run.reproduction);
    curves.set(withImported(fit, run.newCases), 2 * days);
    for (let day = 0, total = run.totalBefore; day < days; day++) {
      curves[days + day] = run.reproduction[day] * run.susceptibleOn[day];
      curves[3 * days + day] = total += curves[2 * days + day];
    }
    return curves;
  });
  const [reproduction, effective, newCases, cumulative] = [0, 1, 2, 3].map((k) =>
    bandOf(runs, options.probability, k * days, (k + 1) * days),
  );
  const support = { reportedShare: dates.map((_, day) => shares[day] ?? 0), firmUntil: dates[firmDay(fit)] };
  const bands = { region: fit.region, dates, reproduction, effective, newCases, cumulative, ...support };
  if (!fit.renewal || hasReproductionNumber(fit)) return bands;
  const { generationTime } = fit.renewal;
  const [median, lower, upper] = [effective.median, effective.lower, effective.upper].map((values) =>
    values.map((value) => growthAt(value, generationTime)),
  );
  const none = dates.map(() => NaN);
  const unknown = { mean: none, median: none, lower: none, upper: none };
  return { ...bands, reproduction: unknown, effective: unknown, growthRate: { median, lower, upper } };
}

/**
 * The posterior mean of R(t) over the days of the fit.
 * @example firstDate(reproductionSeries(fit), (value) => value < 1)
 */
export function reproductionSeries(fit: Posterior): Series {
  needReproductionNumber(fit, 'reproductionSeries');
  const { dates } = fit.window;
  const sums = dates.map(() => 0);
  let count = 0;
  for (const { reproduction } of drawRuns(fit, {})) {
    for (let day = 0; day < sums.length; day++) sums[day] += reproduction[day];
    count++;
  }
  return { region: fit.region, dates, values: sums.map((sum) => sum / count) };
}

/** In its place, for a fit with no disease: the median growth rate. */
export function growthSeries(fit: Posterior): Series {
  const { region, dates, growthRate } = posteriorBands(fit);
  return { region, dates, values: growthRate?.median ?? [] };
}
