// At which lag one series follows another, and whether chance could have given as close a match.
//
// Any two slow curves correlate, so the lag and its tests rest on the changes from week to week. Those are still
// autocorrelated, so chance is measured by surrogates of the leading series, and not by a formula for independent days.
import jStat from 'jstat';
import * as v from 'valibot';
import { dayNumber } from '../core/calendar.js';
import { checkOptions, data, list, number, type Given } from '../core/options.js';
import { checkSeries, type PeriodSeries, type Series } from '../core/series.js';
import { correlationTime } from '../numerics/autocorrelation.js';
import { randomStream } from '../numerics/random.js';
import { rankCorrelation } from '../numerics/rank-correlation.js';
import { swingSurrogates } from '../numerics/surrogates.js';

export interface LagCorrelation {
  lag: number;
  /** Spearman's ρ of the two series. NaN with fewer than three pairs, or if one never changes. */
  rho: number;
  pairs: number;
  /** Pearson's correlation of their changes from week to week. */
  ofChanges: number;
  /** The chance that an unrelated series that moves like the leader matches the changes as closely, at this one lag. */
  pValue: number;
}

export interface StrongestLag extends LagCorrelation {
  /** The chance of as close a match at any of the lags that were searched. */
  pValue: number;
  /** These two bound a 95% interval for the lag. It stops at the ends of the search. */
  lower: number;
  upper: number;
}

export interface LagSearch {
  correlations: LagCorrelation[];
  /** The lag at which the changes match best, if one can be named. */
  strongest: StrongestLag | null;
  /** Why none can: the best match is `tied` with another or at the `edge` of the search, or there are `no changes`. */
  unnamed?: 'tied' | 'edge' | 'no changes';
  /** That of the whole search, also when no lag is named. */
  pValue: number;
}

const SURROGATES = 999;
/** A correlation of changes needs so many days. */
const FEWEST_PAIRS = 14;
/** Waves also match half a period away, upside down. Up to these limits, small errors in R(t) decide between the two. */
const MIRRORED = { correlation: 0.85, excess: 3 };

/** The values of `days` days from `first` on. That of a period stands at its middle, and straight lines join them. */
export function valuesByDay({ dates, values, spans }: PeriodSeries, first: number, days: number): Float64Array {
  const result = new Float64Array(days).fill(NaN);
  const shift = dayNumber(dates[0]) - first;
  const points = values.flatMap((value, day) => {
    const span = spans?.[day] ?? 1;
    return value === null ? [] : { at: shift + day - (span - 1) / 2, span, value };
  });
  points.forEach((point, k) => {
    const last = points[k - 1];
    if (Number.isInteger(point.at) && point.at >= 0 && point.at < days) result[point.at] = point.value;
    // One missing period is bridged, or a week of missing days.
    if (!last || point.at - last.at > Math.max(8, 2.2 * point.span)) return;
    for (let day = Math.max(0, Math.floor(last.at) + 1); day < Math.min(days, point.at); day++)
      result[day] = last.value + ((point.value - last.value) * (day - last.at)) / (point.at - last.at);
  });
  return result;
}

/** The mean of the week from each day on, less that of the week before. No weekday's own level is left in it. */
function weeklyChanges(values: Float64Array): Float64Array {
  const largest = values.reduce((most, value) => Math.max(most, Math.abs(value) || 0), 0) || 1;
  return values.map((_, day) => {
    let change = 0;
    for (let k = 0; k < 7; k++) change += values[day + k] - values[day + k - 7];
    // Rounding errors must not pass for changes in a straight line.
    return Math.round((1e9 * change) / (7 * largest)) / 1e9;
  });
}

interface Match {
  correlation: number;
  slope: number;
  pairs: number;
  /** Fisher's z in standard errors, so that a lag which leaves few days does not win by luck. 0 if there is none. */
  strength: number;
}

/** The slope is that of the leader on the follower. Both cover the same days. */
function matchAt(follower: Float64Array, leader: Float64Array, lag: number): Match {
  let [pairs, x, y, xx, yy, xy] = [0, 0, 0, 0, 0, 0];
  for (let day = Math.max(0, lag), end = Math.min(follower.length, follower.length + lag); day < end; day++) {
    const a = follower[day];
    const b = leader[day - lag];
    if (Number.isNaN(a + b)) continue;
    pairs++;
    x += a;
    y += b;
    xx += a * a;
    yy += b * b;
    xy += a * b;
  }
  const [spreadX, spreadY, shared] = [xx - (x * x) / pairs, yy - (y * y) / pairs, xy - (x * y) / pairs];
  if (pairs < FEWEST_PAIRS || spreadX <= 1e-10 * xx || spreadY <= 1e-10 * yy)
    return { correlation: NaN, slope: NaN, pairs, strength: 0 };
  const correlation = Math.max(-1, Math.min(1, shared / Math.sqrt(spreadX * spreadY)));
  const strength = Math.atanh(Math.min(Math.abs(correlation), 1 - 1e-9)) * Math.sqrt(pairs);
  return { correlation, slope: shared / spreadX, pairs, strength };
}

const reaches = (strength: number, other: number): boolean => strength >= other * (1 - 1e-6);

/** Two series on the days that the lags reach, and how they match at each lag. */
class Pairing {
  readonly follower: Float64Array;
  readonly leader: Float64Array;
  readonly matches: Match[];
  private readonly levels: Float64Array[];

  constructor(
    follower: PeriodSeries,
    leader: PeriodSeries,
    readonly lags: number[],
  ) {
    [follower, leader].forEach(checkSeries);
    const [before, after] = [Math.max(0, ...lags), -Math.min(0, ...lags)];
    const first = dayNumber(follower.dates[0]) - before;
    const days = before + follower.dates.length + after;
    this.levels = [follower, leader].map((series) => valuesByDay(series, first, days));
    [this.follower, this.leader] = this.levels.map(weeklyChanges);
    this.matches = lags.map((lag) => matchAt(this.follower, this.leader, lag));
  }

  /** For each surrogate of the leader, the strength of its match at each lag. */
  byChance(): number[][] {
    const surrogate = swingSurrogates(this.leader, randomStream('surrogates'));
    return Array.from({ length: SURROGATES }, surrogate).map((own) =>
      this.lags.map((lag) => matchAt(this.follower, own, lag).strength),
    );
  }

  correlations(byChance: number[][]): LagCorrelation[] {
    const [follower, leader] = this.levels;
    return this.lags.map((lag, k) => {
      const earlier = follower.map((_, day) => leader[day - lag] ?? NaN);
      const pairs = earlier.filter((value, day) => !Number.isNaN(value + follower[day])).length;
      const rho = pairs < 3 ? NaN : rankCorrelation(follower, earlier).rho;
      const { correlation, strength } = this.matches[k];
      const asStrong = byChance.filter((own) => reaches(own[k], strength));
      return { lag, rho, pairs, ofChanges: correlation, pValue: Number.isNaN(rho) ? NaN : pValueOf(asStrong) };
    });
  }
}

function pValueOf(asStrong: unknown[]): number {
  return (asStrong.length + 1) / (SURROGATES + 1);
}

const LAG_OPTIONS = {
  follower: data<PeriodSeries>('a series'),
  leader: data<PeriodSeries>('a series'),
  /** In days. Default: 0 alone. */
  lags: v.optional(list(number({ min: -1000, max: 1000, whole: true, unit: 'days' })), [0]),
};

/**
 * How `follower` on each of its days goes with `leader` a number of days earlier, for each of `lags`. The p-values allow
 * for autocorrelation. To pick the best of the lags, use `compareWithSeries`, whose p-value also allows for the search.
 * @example laggedCorrelation({ follower: reproductionSeries(fit), leader: traffic, lags: [0, 7, 14] })
 */
export function laggedCorrelation(options: Given<typeof LAG_OPTIONS>): LagCorrelation[] {
  const { follower, leader, lags } = checkOptions(LAG_OPTIONS, options);
  const pairing = new Pairing(follower, leader, lags);
  return pairing.correlations(pairing.byChance());
}

/**
 * Whether a lag matches nearly as well as the best one, by a likelihood ratio on the days that both have. What the best
 * match leaves unexplained is autocorrelated, so those days count as fewer independent ones.
 */
function rivalTest({ follower, leader, lags, matches }: Pairing, best: number): (lag: number) => boolean {
  const rest = follower.map((value, day) => leader[day - lags[best]] - matches[best].slope * value);
  const time = correlationTime([...rest].filter((value) => !Number.isNaN(value)));
  return (lag) => {
    const shared = follower.map((value, day) => (Number.isNaN(rest[day] + leader[day - lag]) ? NaN : value));
    const [own, rival] = [lags[best], lag].map((each) => matchAt(shared, leader, each));
    // The mean, the slope and the lag were fitted.
    const freedom = Math.max(3, own.pairs / time - 3);
    const excess = (1 - rival.correlation ** 2) / Math.max(1 - own.correlation ** 2, 1e-9) - 1;
    if (rival.correlation / own.correlation < -MIRRORED.correlation && excess < MIRRORED.excess) return true;
    return !(freedom * excess > jStat.studentt.inv(0.975, freedom) ** 2);
  };
}

/** Searches each lag up to `maxLag` days either way. `datingError` is the sd, in days, of a shift of all the follower's dates. */
export function searchLags(follower: Series, leader: PeriodSeries, maxLag: number, datingError = 0): LagSearch {
  const lags = Array.from({ length: 2 * maxLag + 1 }, (_, k) => k - maxLag);
  const pairing = new Pairing(follower, leader, lags);
  const { matches } = pairing;
  const byChance = pairing.byChance();
  const correlations = pairing.correlations(byChance);
  const enough = Math.max(FEWEST_PAIRS, ...matches.map(({ pairs }) => pairs / 2));
  const usable = [...lags.keys()].filter((k) => matches[k].pairs >= enough);
  const strength = Math.max(0, ...usable.map((k) => matches[k].strength));
  if (strength === 0) return { correlations, strongest: null, unnamed: 'no changes', pValue: 1 };

  const pValue = pValueOf(byChance.filter((own) => usable.some((k) => reaches(own[k], strength))));
  const none = (unnamed: LagSearch['unnamed']): LagSearch => ({ correlations, strongest: null, unnamed, pValue });
  const [best, ...equals] = usable.filter((k) => reaches(matches[k].strength, strength));
  if (equals.length > 0) return none('tied');
  if (!usable.includes(best - 1) || !usable.includes(best + 1)) return none('edge');
  const isRival = rivalTest(pairing, best);
  const plausible = usable.filter((k) => isRival(lags[k]));
  if (plausible[0] === usable[0] && plausible.at(-1) === usable.at(-1)) return none('tied');
  const lag = lags[best];
  const margin = (k: number): number => Math.round(Math.hypot(Math.abs(lags[k] - lag) + 0.5, 1.96 * datingError));
  const [lower, upper] = [lag - margin(Math.min(...plausible)), lag + margin(Math.max(...plausible))];
  return { correlations, strongest: { ...correlations[best], pValue, lower, upper }, pValue };
}
