// How R(t) follows another series, such as air traffic or the strictness of measures.
import { mean, sampleStandardDeviation } from 'simple-statistics';
import * as v from 'valibot';
import { addDays, daysBetween } from '../core/calendar.js';
import { InputError } from '../core/errors.js';
import type { Flag } from '../core/flags.js';
import { checkOptions, number, type Given } from '../core/options.js';
import { between, checkSeries, type PeriodSeries, type Series } from '../core/series.js';
import type { TanhCurve } from '../models/reproduction-curves.js';
import { independentWeights } from '../numerics/autocorrelation.js';
import { standardErrorsUnder, type ErrorModel } from '../numerics/error-models.js';
import { leastSquares, linearised, type LeastSquaresProblem } from '../numerics/least-squares.js';
import { searchLags, type LagSearch } from './lag-search.js';
import { growthSeries, reproductionSeries } from './rt/credible-bands.js';
import type { Posterior } from './rt/posterior.js';
import { firmDay } from './rt/reported-share.js';
import { hasReproductionNumber } from './rt/timing.js';

export interface Transition extends TanhCurve {
  region: string;
  /** Day 0 of `midpoint`. */
  start: string;
  /** To the nearest day. */
  midpointDate: string;
  /** The midpoint's standard error in days, which allows for autocorrelation. */
  midpointError: number;
  /** The share of the series' variance that the curve explains. */
  explained: number;
}

export interface Delay {
  region: string;
  /** Δt in days: the date of t* less the other series' midpoint. The sd and the 95% interval allow for the errors of both. */
  mean: number;
  sd: number;
  lower: number;
  upper: number;
}

const MIN_POINTS = 8;
/** Errors round the step, by how much each correlates with the one before. */
const ERROR_MODELS = [0, 0.4, 0.7, 0.9, 0.98].map((memory): ErrorModel => ({
  known: [],
  scaled: (weights) => independentWeights(weights, memory),
}));

/**
 * Fits one smooth step, of the same shape as the paper's R(t), to any series by least squares. The value of a week or a
 * month counts at its middle.
 * @example fitTransition(between(traffic, { until: '2020-04-24' })).midpointDate
 */
export function fitTransition(series: PeriodSeries): Transition {
  checkSeries(series);
  const { region, dates, values, spans } = series;
  const days = values.flatMap((value, day) => (value === null ? [] : day));
  const known = days.map((day) => values[day] as number);
  if (days.length < MIN_POINTS) {
    throw new InputError(`${region}: a step needs ${MIN_POINTS} values to fit, and there are ${days.length}.`);
  }
  const [centre, scale] = [mean(known), sampleStandardDeviation(known)];
  if (new Set(known).size === 1) throw new InputError(`${region}: the series never changes, so it has no step.`);
  const observed = known.map((value) => (value - centre) / scale);
  const span = dates.length;
  const times = days.map((day) => day - ((spans?.[day] ?? 1) - 1) / 2);
  const problem: LeastSquaresProblem = {
    observed,
    predict([before, after, place, logWidth]) {
      const [midpoint, width] = [place * span, Math.exp(logWidth)];
      return times.map((time) => before + ((after - before) * (1 + Math.tanh((time - midpoint) / width))) / 2);
    },
    lower: [-100, -100, 0, Math.log(0.1)],
    upper: [100, 100, 1, Math.log(span)],
  };
  const best = [0.15, 0.35, 0.5, 0.65, 0.85]
    .map((place) => leastSquares(problem, [observed[0], observed[days.length - 1], place, Math.log(span / 15)]))
    .reduce((a, b) => (b.sumOfSquares < a.sumOfSquares ? b : a));
  const [before, after, place, logWidth] = best.parameters;
  // A step between two values has no slope there by which to judge its date, so it is judged as one that takes that long.
  const widened = best.parameters.with(3, Math.max(logWidth, Math.log(span / days.length)));
  const { residuals } = linearised(problem, best.parameters);
  const [, , placeError] = standardErrorsUnder(ERROR_MODELS, { ...linearised(problem, widened), residuals });
  return {
    region,
    start: dates[0],
    before: centre + scale * before,
    after: centre + scale * after,
    midpoint: place * span,
    width: Math.exp(logWidth),
    midpointDate: addDays(dates[0], Math.round(place * span)),
    midpointError: span * Math.min(placeError, 0.5),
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
  const { midpointError } = transition;
  const margin = (end: number): number => Math.hypot(end - mean, 1.96 * midpointError);
  return {
    region: fit.region,
    mean: mean + shift,
    sd: Math.hypot(sd, midpointError),
    lower: mean + shift - margin(lower),
    upper: mean + shift + margin(upper),
  };
}

export interface Comparison extends LagSearch {
  region: string;
  /** What was set against the other series: R(t), or in a fit with no disease the growth rate. */
  reproduction?: Series;
  growthRate?: Series;
  /** The part of the other series that the lags reach. */
  leader: PeriodSeries;
  /** For the tanh model. */
  delay?: Delay;
  /** Those of the fit, and any reason to doubt the lag. */
  flags: Flag[];
}

const UNNAMED: Record<NonNullable<LagSearch['unnamed']>, string> = {
  tied: 'several lags match equally well',
  edge: 'the best match is at the edge of the search, so a better one may lie beyond it',
  'no changes': 'the changes from week to week are too few or all alike, as in a straight trend',
};

function doubtsOf({ unnamed, pValue }: LagSearch): Flag[] {
  const flags: Flag[] = [];
  if (unnamed) flags.push({ kind: 'no lag', severity: 'unreliable', finding: UNNAMED[unnamed] });
  if (pValue >= 0.05 && unnamed !== 'no changes') {
    const finding = `an unrelated series that moves like this one matches as well at some lag with p = ${pValue.toFixed(2)}`;
    flags.push({ kind: 'chance could explain it', severity: 'unreliable', finding });
  }
  return flags;
}

export const COMPARISON_OPTIONS = {
  /** The longest lag that is tried, in days and either way. Default: 30. */
  maxLag: v.optional(number({ min: 0, max: 365, whole: true, unit: 'days' }), 30),
};

/**
 * At which lag a fit's R(t) follows another series, with a 95% interval, and a p-value that allows for autocorrelation and
 * for the search over lags. A fit with no disease has its growth rate compared. The last days, whose infections are mostly
 * still to be reported, are left out.
 * @example compareWithSeries(fit, traffic, { maxLag: 21 }).strongest?.lag
 */
export function compareWithSeries(
  fit: Posterior,
  series: PeriodSeries,
  options: Given<typeof COMPARISON_OPTIONS> = {},
): Comparison {
  const { maxLag } = checkOptions(COMPARISON_OPTIONS, options);
  const { region, window } = fit;
  const [first, last] = [window.dates[0], window.dates[firmDay(fit)]];
  const hasR = hasReproductionNumber(fit);
  const follower = between(hasR ? reproductionSeries(fit) : growthSeries(fit), { until: last });
  const search = searchLags(follower, series, maxLag, fit.renewal?.delayError?.mean);
  if (search.correlations.every(({ rho }) => Number.isNaN(rho)))
    throw new InputError(`${region}: the other series has no changing values between ${first} and ${last}.`);
  const leader = between(series, { from: addDays(first, -maxLag), until: window.dates.at(-1) });
  const delay = fit.model === 'tanh' ? responseDelay(fit, fitTransition(leader)) : undefined;
  const flags = [...fit.flags, ...doubtsOf(search)];
  return { region, [hasR ? 'reproduction' : 'growthRate']: follower, leader, ...search, delay, flags };
}
