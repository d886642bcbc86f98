// The estimator of Cori, Ferguson, Fraser and Cauchemez (2013), with the defaults of their EpiEstim.
import jStat from 'jstat';
import * as v from 'valibot';
import { InputError } from '../core/errors.js';
import type { Flag } from '../core/flags.js';
import { checkOptions, date, number, options, type Given } from '../core/options.js';
import { between, checkSeries, type Cases } from '../core/series.js';
import { doubtOf, rtFlags, type Doubt } from './cori-flags.js';
import { importedByDay, withoutDips } from './reproduction/estimation-window.js';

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
/** The share of the serial interval that may reach back to days with no report. */
const MOST_UNKNOWN = 0.5;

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

/** A count over several days is spread evenly. A correction, and a first total that holds earlier cases, are unknown. */
function incidenceOf(cases: Cases): number[] {
  const { values, spans } = withoutDips(cases);
  const incidence = values.map(() => NaN);
  const first = values.findIndex((count) => count !== null);
  values.forEach((count, day) => {
    const span = spans[day];
    const backlog =
      cases.opensWithTotal && day === first && (count ?? 0) > Math.max(...values.slice(day + 1, day + 8).map(Number));
    if (count !== null && count >= 0 && !backlog) incidence.fill(count / span, Math.max(0, day + 1 - span), day + 1);
  });
  return incidence;
}

/** A straight line across each gap, and nothing before the first report. */
function filledIn(incidence: number[]): number[] {
  const filled = incidence.map((count) => count || 0);
  let last = -1;
  incidence.forEach((count, day) => {
    if (Number.isNaN(count)) return;
    for (let gap = last + 1; last >= 0 && gap < day; gap++)
      filled[gap] = filled[last] + ((count - filled[last]) * (gap - last)) / (day - last);
    last = day;
  });
  return filled;
}

/**
 * R in sliding windows (default: 7 days) from the second day on. A day with no count is left out of its windows; as a
 * source of later cases it is filled in from its neighbours. Imported cases are sources, but were not infected here.
 * `flags` say which windows cannot be trusted, and why.
 * @example estimateRt(cases, { serialInterval: { mean: 4.7, sd: 2.9 } }).windows.at(-1)
 */
export function estimateRt(
  series: Cases,
  given: Given<typeof RT_OPTIONS>,
): { region: string; windows: RtWindow[]; flags: Flag[] } {
  checkSeries(series);
  const { serialInterval, windowDays: length, from, until } = checkOptions(RT_OPTIONS, given);
  const cases = between(series, { until });
  const { region, dates } = cases;
  const weights = serialWeights(serialInterval, dates.length);
  if (dates.length <= length)
    throw new InputError(
      `${region}: windows of ${length} days need ${length + 1} days of data, and there are ${dates.length}.`,
    );
  const incidence = incidenceOf(cases);
  if (!incidence.some(Boolean)) throw new InputError(`${region}: there are no cases, so there is no R to estimate.`);
  const sources = filledIn(incidence);
  const imported = importedByDay(cases) ?? [];
  const lookBack = (day: number, value: (earlier: number) => number): number =>
    weights.reduce((sum, weight, k) => (k <= day ? sum + weight * value(day - k) : sum), 0);
  const pressure = dates.map((_, day) => lookBack(day, (earlier) => sources[earlier]));
  const usable = dates.map(
    (_, day) =>
      !Number.isNaN(incidence[day]) &&
      lookBack(day, (earlier) => Number(Number.isNaN(incidence[earlier]))) <= MOST_UNKNOWN,
  );
  const meanInterval = weights.reduce((sum, weight, k) => sum + weight * k, 0);
  // What the days before the series would add, had they been like its first.
  const opening = Math.min(...sources.slice(0, 2).map((count, day) => Math.max(count, sources[day + 1])));
  const unseen = dates.map((_, day) => opening * Math.max(0, 1 - lookBack(day, () => 1)));

  const all = dates.slice(length).map((end, k): RtWindow => {
    const days = Array.from({ length }, (_, offset) => k + 1 + offset).filter((day) => usable[day]);
    const start = dates[k + 1];
    if (days.length === 0 || k + length + 1 <= meanInterval)
      return { start, end, mean: null, sd: null, lower: null, upper: null };
    const shape = days.reduce((sum, day) => sum + Math.max(0, incidence[day] - (imported[day] ?? 0)), PRIOR.shape);
    const rate = days.reduce((sum, day) => sum + pressure[day], PRIOR.rate);
    const doubt = doubtOf(
      rate - PRIOR.rate,
      days.reduce((sum, day) => sum + unseen[day], 0),
    );
    // Wilson and Hilferty's cube is exact to five digits there, where jstat's series is slow.
    const quantile = (p: number, z: number): number =>
      (shape > 1000 ? shape * (1 - 1 / (9 * shape) + z / Math.sqrt(9 * shape)) ** 3 : jStat.gammapinv(p, shape)) / rate;
    return {
      start,
      end,
      mean: shape / rate,
      sd: Math.sqrt(shape) / rate,
      lower: quantile(0.025, -1.959964),
      upper: quantile(0.975, 1.959964),
      ...(doubt && { doubt }),
    };
  });
  const windows = all.filter(({ start }) => start >= (from ?? start));
  if (windows.length === 0)
    throw new InputError(`${region}: no window of ${length} days fits between ${from} and ${dates.at(-1)}.`);
  return { region, windows, flags: rtFlags(cases, windows) };
}

/** The windows as a curve with its band, without those in doubt and those of fewer than 12 cases. */
export function firmBand(windows: RtWindow[]): Record<'y' | 'lower' | 'upper', (number | null)[]> {
  const firm = windows.map((own) =>
    own.mean && !own.doubt && (own.mean / (own.sd as number)) ** 2 > 12.5 ? own : undefined,
  );
  const [y, lower, upper] = (['mean', 'lower', 'upper'] as const).map((key) => firm.map((own) => own?.[key] ?? null));
  return { y, lower, upper };
}
