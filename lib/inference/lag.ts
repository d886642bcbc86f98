// How R(t) follows another series, such as air traffic or the strictness of measures.
import { mean, sampleStandardDeviation } from 'simple-statistics';
import * as v from 'valibot';
import { addDays, daysBetween } from '../core/calendar.js';
import { InputError } from '../core/errors.js';
import type { Flag } from '../core/flags.js';
import { checkOptions, data, list, number, type Given } from '../core/options.js';
import { between, checkSeries, valueOn, type Series } from '../core/series.js';
import { uncheckedTanh, type TanhCurve } from '../models/reproduction-curves.js';
import { leastSquares, standardErrors, type LeastSquaresProblem } from '../numerics/least-squares.js';
import { rankCorrelation, type RankCorrelation } from '../numerics/rank-correlation.js';
import { growthSeries, reproductionSeries } from './reproduction/credible-bands.js';
import type { Posterior } from './reproduction/posterior.js';
import { hasReproductionNumber } from './reproduction/timing.js';

export interface Transition extends TanhCurve {
  region: string;
  /** Day 0 of `midpoint`. */
  start: string;
  /** To the nearest day. */
  midpointDate: string;
  midpointError: number;
  /** The share of the series' variance that the curve explains. */
  explained: number;
}

export interface Delay {
  region: string;
  /** Δt in days: the date of t* less the other series' midpoint. The spread and the 95% interval are those of t*. */
  mean: number;
  sd: number;
  lower: number;
  upper: number;
}

const MIN_POINTS = 8;

/**
 * Fits one smooth step, of the same shape as the paper's R(t), to any series by least squares.
 * @example fitTransition(between(traffic, { until: '2020-04-24' })).midpointDate
 */
export function fitTransition(series: Series): Transition {
  checkSeries(series);
  const { region, dates, values } = series;
  const days = values.flatMap((value, day) => (value === null ? [] : day));
  const known = days.map((day) => values[day] as number);
  if (days.length < MIN_POINTS) {
    throw new InputError(`${region}: a step needs ${MIN_POINTS} values to fit, and there are ${days.length}.`);
  }
  const [centre, scale] = [mean(known), sampleStandardDeviation(known)];
  if (new Set(known).size === 1) throw new InputError(`${region}: the series never changes, so it has no step.`);
  const observed = known.map((value) => (value - centre) / scale);
  const span = dates.length;
  const problem: LeastSquaresProblem = {
    observed,
    predict([before, after, place, logWidth]) {
      const curve = uncheckedTanh({ before, after, midpoint: place * span, width: Math.exp(logWidth) }, span);
      return days.map((day) => curve[day]);
    },
    lower: [-100, -100, 0, Math.log(0.1)],
    upper: [100, 100, 1, Math.log(span)],
  };
  const best = [0.15, 0.35, 0.5, 0.65, 0.85]
    .map((place) => leastSquares(problem, [observed[0], observed[days.length - 1], place, Math.log(span / 15)]))
    .reduce((a, b) => (b.sumOfSquares < a.sumOfSquares ? b : a));
  const [before, after, place, logWidth] = best.parameters;
  return {
    region,
    start: dates[0],
    before: centre + scale * before,
    after: centre + scale * after,
    midpoint: place * span,
    width: Math.exp(logWidth),
    midpointDate: addDays(dates[0], Math.round(place * span)),
    midpointError: span * standardErrors(problem, best.parameters)[2],
    explained: 1 - best.sumOfSquares / (days.length - 1),
  };
}

/**
 * How many days after a transition R(t) makes its own. The fit must be of the tanh model.
 * @example responseDelay(fit, fitTransition(between(traffic, { until: '2020-04-24' }))).mean
 */
export function responseDelay(fit: Posterior, transition: Transition): Delay {
  if (fit.model !== 'tanh')
    throw new InputError(`${fit.region}: a delay needs the t* of the tanh model, not ${fit.model}.`);
  const shift = daysBetween(transition.start, fit.window.dates[0]) - transition.midpoint;
  const { mean, sd, lower, upper } = fit.parameters.tStar;
  return { region: fit.region, mean: mean + shift, sd, lower: lower + shift, upper: upper + shift };
}

const LAG_OPTIONS = {
  follower: data<Series>('a series'),
  leader: data<Series>('a series'),
  /** In days. Default: 0 alone. */
  lags: v.optional(list(number({ min: -1000, max: 1000, whole: true, unit: 'days' })), [0]),
};

/**
 * Spearman's ρ between `follower` on each of its days and `leader` a number of days earlier, for each of `lags`. A lag
 * that leaves fewer than three pairs has NaN.
 * @example laggedCorrelation({ follower: reproductionSeries(fit), leader: traffic, lags: [0, 7, 14] })
 */
export function laggedCorrelation(options: Given<typeof LAG_OPTIONS>): (RankCorrelation & { lag: number })[] {
  const { follower, leader, lags } = checkOptions(LAG_OPTIONS, options);
  checkSeries(follower);
  checkSeries(leader);
  return lags.map((lag) => {
    const earlier = follower.dates.map((date) => valueOn(leader, addDays(date, -lag)));
    const pairs = earlier.filter((value, day) => !Number.isNaN(value) && follower.values[day] !== null).length;
    return { lag, ...(pairs < 3 ? { rho: NaN, pValue: NaN, pairs } : rankCorrelation(follower.values, earlier)) };
  });
}

export interface Comparison {
  region: string;
  /** What was set against the other series: R(t), or in a fit with no disease the growth rate. */
  reproduction?: Series;
  growthRate?: Series;
  /** The part of the other series that the lags reach. */
  leader: Series;
  correlations: (RankCorrelation & { lag: number })[];
  /** The lag at which ρ is furthest from zero. */
  strongest: RankCorrelation & { lag: number };
  /** For the tanh model. */
  delay?: Delay;
  flags: Flag[];
}

/** A fit's R(t) against another series, at each lag up to `maxLag` days either way. */
export function compareWithSeries(fit: Posterior, series: Series, maxLag: number): Comparison {
  const { region, flags } = fit;
  const hasR = hasReproductionNumber(fit);
  const follower = hasR ? reproductionSeries(fit) : growthSeries(fit);
  const [first, last] = [follower.dates[0], follower.dates[follower.dates.length - 1]];
  const lags = Array.from({ length: 2 * maxLag + 1 }, (_, k) => k - maxLag);
  const correlations = laggedCorrelation({ follower, leader: series, lags });
  const most = Math.max(...correlations.map(({ pairs }) => pairs));
  // A lag that leaves few days can correlate highly by luck.
  const usable = correlations.filter(({ rho, pairs }) => Number.isFinite(rho) && pairs >= most / 2);
  if (usable.length === 0)
    throw new InputError(`${region}: the other series has no changing values between ${first} and ${last}.`);
  const strongest = usable.reduce((a, b) => (Math.abs(b.rho) > Math.abs(a.rho) ? b : a));
  const leader = between(series, { from: addDays(first, -maxLag), until: last });
  const delay = fit.model === 'tanh' ? responseDelay(fit, fitTransition(leader)) : undefined;
  return { region, [hasR ? 'reproduction' : 'growthRate']: follower, leader, correlations, strongest, delay, flags };
}
