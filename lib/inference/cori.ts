// The estimator of Cori, Ferguson, Fraser and Cauchemez (2013): with intervals for real counts, or as their EpiEstim has it.
import jStat from 'jstat';
import * as v from 'valibot';
import { InputError } from '../core/errors.js';
import type { Flag } from '../core/flags.js';
import { checkOptions, date, number, options, trueOrFalse, type Given } from '../core/options.js';
import { between, checkSeries, type Cases } from '../core/series.js';
import { renewalCounts } from './cori-counts.js';
import { doubtOf, rtFlags, type Doubt } from './cori-flags.js';
import { varianceInflation } from './cori-noise.js';

export const SERIAL_INTERVAL = {
  /** In days. */
  mean: number({ above: 1, max: 365, unit: 'days' }),
  sd: number({ min: 0.05, max: 365, unit: 'days' }),
};

export const RT_OPTIONS = {
  serialInterval: options(SERIAL_INTERVAL),
  /** Default: 7. */
  windowDays: v.optional(number({ min: 1, max: 365, whole: true }), 7),
  /** The first day of the first window. Earlier cases still count as sources. */
  from: v.optional(date),
  /** The last day to use. */
  until: v.optional(date),
  /** Gives EpiEstim's figures, whose intervals allow for Poisson noise alone. Default: false. */
  epiestim: v.optional(trueOrFalse, false),
};

/** The posterior of R over some days, with its 95% interval. All null where it cannot be estimated. */
export interface RtWindow extends Record<'mean' | 'sd' | 'lower' | 'upper', number | null> {
  start: string;
  end: string;
  /** Why it cannot be trusted: it rests on the `prior`, or its sources lie before the `start` of the series. */
  doubt?: Doubt;
}

/** A gamma prior with a mean and a standard deviation of 5. */
const PRIOR = { shape: 1, rate: 1 / 5 };
/** The serial interval is followed for so many days before the series. */
const REACH_BACK = 100;

/** The chance of each whole number of days, for a gamma distribution shifted by one day, as in the paper's appendix. */
function serialWeights({ mean, sd }: Given<typeof SERIAL_INTERVAL>, days: number): number[] {
  const [shape, scale] = [((mean - 1) / sd) ** 2, sd ** 2 / (mean - 1)];
  const below = (x: number, a: number): number => (x <= 0 ? 0 : jStat.lowRegGamma(a, x / scale));
  const ramp = (x: number): number => x * below(x, shape) - shape * scale * below(x, shape + 1);
  const weights: number[] = [];
  // Further out the differences are rounding errors.
  for (let k = 0; k < days && below(k - 2, shape + 1) < 1 - 1e-15; k++)
    weights.push(Math.max(0, ramp(k) - 2 * ramp(k - 1) + ramp(k - 2)));
  return weights;
}

function gammaPosterior(mean: number, shape: number): Pick<RtWindow, 'mean' | 'sd' | 'lower' | 'upper'> {
  // Wilson and Hilferty's cube is exact to five digits there, where jstat's series is slow.
  const quantile = (p: number, z: number): number =>
    mean * (shape > 1000 ? (1 - 1 / (9 * shape) + z / Math.sqrt(9 * shape)) ** 3 : jStat.gammapinv(p, shape) / shape);
  return { mean, sd: mean / Math.sqrt(shape), lower: quantile(0.025, -1.959964), upper: quantile(0.975, 1.959964) };
}

/**
 * R in sliding windows (default: 7 days) from the second day on. The intervals allow for the noise that the series shows,
 * and the estimates for the day of the week. A window that rests on cases from before the series has no estimate.
 *
 * A day with no count is left out of its windows; as a source of later cases it is filled in from its neighbours. Imported
 * cases are sources, but were not infected here. `flags` say which windows cannot be trusted, and why.
 * @example estimateRt(cases, { serialInterval: { mean: 4.7, sd: 2.9 } }).windows.at(-1)
 */
export function estimateRt(
  series: Cases,
  given: Given<typeof RT_OPTIONS>,
): { region: string; windows: RtWindow[]; flags: Flag[] } {
  checkSeries(series);
  const { serialInterval, windowDays: length, from, until, epiestim } = checkOptions(RT_OPTIONS, given);
  const cases = between(series, { until });
  const { region, dates } = cases;
  if (dates.length <= length)
    throw new InputError(
      `${region}: windows of ${length} days need ${length + 1} days of data, and there are ${dates.length}.`,
    );
  const counts = renewalCounts(cases, serialWeights(serialInterval, dates.length + REACH_BACK), epiestim);
  const { weights, local, pressure, unseen, sources } = counts;
  if (!sources.some(Boolean)) throw new InputError(`${region}: there are no cases, so there is no R to estimate.`);
  const meanInterval = weights.slice(0, dates.length).reduce((sum, weight, k) => sum + weight * k, 0);
  const inflationOf = epiestim ? () => 1 : varianceInflation(counts);

  const all = dates.slice(length).map((end, k): RtWindow => {
    const days = Array.from({ length }, (_, offset) => k + 1 + offset).filter((day) => local[day] >= 0);
    const total = (list: number[]): number => days.reduce((sum, day) => sum + list[day], 0);
    const none = { start: dates[k + 1], end, mean: null, sd: null, lower: null, upper: null };
    if (days.length === 0 || k + length + 1 <= meanInterval) return none;
    const [shape, rate] = [PRIOR.shape + total(local), PRIOR.rate + total(pressure)];
    const doubt = doubtOf(total(pressure), total(unseen));
    if (doubt === 'start' && !epiestim) return { ...none, doubt };
    // The outbreak may have begun with the file, so the cases that were filled in before it may not be there at all.
    const ofUnseen = epiestim ? 0 : (total(unseen) / rate / 2) ** 2;
    const variance = inflationOf(k + 1, k + length, shape / rate) / shape + ofUnseen;
    return { ...none, ...gammaPosterior(shape / rate, 1 / variance), ...(doubt && { doubt }) };
  });
  const windows = all.filter(({ start }) => start >= (from ?? start));
  if (windows.length === 0)
    throw new InputError(`${region}: no window of ${length} days fits between ${from} and ${dates.at(-1)}.`);
  return { region, windows, flags: rtFlags(cases, windows) };
}

/** The windows as a curve with its band, without those in doubt and those whose sd is over half their mean. */
export function firmBand(windows: RtWindow[]): Record<'y' | 'lower' | 'upper', (number | null)[]> {
  const firm = windows.map((own) => (own.mean && !own.doubt && (own.sd as number) < own.mean / 2 ? own : undefined));
  const [y, lower, upper] = (['mean', 'lower', 'upper'] as const).map((key) => firm.map((own) => own?.[key] ?? null));
  return { y, lower, upper };
}
