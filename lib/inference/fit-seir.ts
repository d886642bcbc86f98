import jStat from 'jstat';
import * as v from 'valibot';
import { checkNumber } from '../core/checks.js';
import { InputError } from '../core/errors.js';
import type { Flag } from '../core/flags.js';
import { checkOptions, choice, data, date, number, options, type Checked, type Given } from '../core/options.js';
import { between, checkSeries, firstDate, valueOn, type Cases, type CaseSeries, type Series } from '../core/series.js';
import {
  DISEASE_OPTIONS,
  emptyCompartments,
  ratesOf,
  record,
  SCHEMES,
  SEIR_OPTIONS,
  type Compartments,
  type Disease,
  type Scheme,
} from '../models/seir.js';
import {
  leastSquares,
  linearised,
  standardErrors,
  type LeastSquaresFit,
  type LeastSquaresProblem,
} from '../numerics/least-squares.js';
import { seirErrors } from './fit-seir-errors.js';

const positive = number({ above: 0 });

const SEIR_FIT_OPTIONS = {
  ...DISEASE_OPTIONS,
  /** People who are ill on each day: confirmed, less recovered and dead. */
  active: data<CaseSeries>('a series with its population'),
  /** If given, the model's recovered group is fitted to these counts as well. */
  recovered: v.optional(data<Series>('a series')),
  /** The fit starts on the first day with this share of the population active. Default: 0.001%. */
  threshold: v.optional(number({ above: 0, max: 1 }), 1e-5),
  /** The last date to use. */
  until: v.optional(date),
  /** `paper` gives the paper's figures: its steps of a day, and standard errors that take the errors to be independent. */
  method: v.optional(choice(['default', 'paper']), 'default'),
  /** Default: `accurate`, or `backward-euler` with the paper's method. */
  scheme: v.optional(SEIR_OPTIONS.scheme.wrapped),
  /** One start of your own, in place of our six. */
  startFrom: v.optional(options({ reproductionNumber: positive, exposedRatio: positive, affectedFraction: positive })),
};
export interface SeirFitOptions extends Disease, Given<typeof SEIR_FIT_OPTIONS> {}

export interface Estimate {
  value: number;
  /** Null at a bound, where the curvature says nothing. */
  standardError: number | null;
  /** These two bound a 95% interval. They are null at a bound. */
  lower: number | null;
  upper: number | null;
  atBound: boolean;
  /** False at a bound, or where the standard error exceeds half the value. */
  identified: boolean;
}

export interface SeirFit {
  region: string;
  population: number;
  /** d0. */
  start: string;
  /** I0, in people: the first count, or by default fewer if that alone is more than the later counts allow. */
  initialInfectious: number;
  /** R0. */
  reproductionNumber: Estimate;
  /** ρ = E0 / I0. */
  exposedRatio: Estimate;
  /** η = N* / N, the share of the population that the outbreak can reach. */
  affectedFraction: Estimate;
  /** In people squared. */
  sumOfSquares: number;
  converged: boolean;
  starts: number;
  /** How many of the starts ended at this optimum. */
  startsAgreeing: number;
  /** Each doubt above, and those that the series came with. */
  flags: Flag[];
  /** The fitted model in people, from d0 to the last day of data. */
  curve: Compartments & { dates: string[] };
}

const MIN_POINTS = 5;
const REPRODUCTION_NUMBER = { min: 0.01, max: 100 };
const EXPOSED_RATIO = { min: 0.001, max: 1000 };
const SYMBOLS = ['R0', 'ρ', 'η'];

/**
 * R0, ρ, and N* as a multiple of the largest count: slow and fast, near saturation and far from it.
 * @public for the benchmark's peer
 */
export const STARTS = [
  [2, 1, 2],
  [2, 10, 20],
  [4, 3, 3],
  [4, 0.5, 50],
  [8, 1, 1.5],
  [8, 10, 5],
];

function schemeOf({ scheme, method }: SeirFitOptions): Scheme {
  return scheme ?? (method === 'paper' ? 'backward-euler' : 'accurate');
}

function fitWindow({ active, until, threshold }: Checked<typeof SEIR_FIT_OPTIONS>): CaseSeries {
  const { region, population } = active;
  checkSeries(active);
  checkNumber(`${region}: the population`, population, { above: 0 });
  // Rounded, as 1e-5 × 1e7 is a hair above 100 in floating point.
  const needed = Number((threshold * population).toPrecision(12));
  const start = firstDate(between(active, { until }), (count) => count >= needed);
  if (start === null) {
    throw new InputError(`${region}: the active cases never reach ${Math.ceil(needed)}, where the fit would start.`);
  }
  const window = between(active, { from: start, until });
  window.values.forEach((count, day) => {
    checkNumber(`${region}: the active count on ${window.dates[day]}`, count ?? 0, { min: 0, max: population });
  });
  const points = window.values.filter((count) => count !== null).length;
  if (points < MIN_POINTS) {
    throw new InputError(
      `${region}: a fit needs ${MIN_POINTS} days of data from ${start} on, and there are ${points}.`,
    );
  }
  return window;
}

/** Each count, with its place in a history of [S, E, I, R] by day. */
function observations({ recovered }: SeirFitOptions, window: Series): { at: number; count: number }[] {
  const groups = [{ compartment: 2, values: window.values }];
  if (recovered) {
    checkSeries(recovered);
    groups.push({ compartment: 3, values: window.dates.map((date) => valueOn(recovered, date)) });
  }
  return groups
    .flatMap(({ compartment, values }) =>
      values.map((count, day) => ({ at: 4 * day + compartment, count: count ?? NaN })),
    )
    .filter(({ count }) => !Number.isNaN(count));
}

/** `errorsOf` gives the standard errors of the logarithms, given which of them are at a bound. */
function estimates(problem: LeastSquaresProblem, logs: number[], errorsOf: (held: boolean[]) => number[]): Estimate[] {
  const held = logs.map((value, k) => value <= problem.lower[k] + 1e-9 || value >= problem.upper[k] - 1e-9);
  const quantile = jStat.studentt.inv(0.975, problem.observed.length - logs.length);
  return errorsOf(held).map((relativeError, k) => ({
    value: Math.exp(logs[k]),
    standardError: held[k] ? null : Math.exp(logs[k]) * relativeError,
    lower: held[k] ? null : Math.exp(Math.max(problem.lower[k], logs[k] - quantile * relativeError)),
    upper: held[k] ? null : Math.exp(Math.min(problem.upper[k], logs[k] + quantile * relativeError)),
    atBound: held[k],
    identified: !held[k] && relativeError <= 0.5,
  }));
}

function flagsOf(found: Estimate[], converged: boolean, method: SeirFitOptions['method']): Flag[] {
  const flags = found.flatMap(({ atBound, identified }, k): Flag[] => {
    // Only the paper reports ρ as a result. Otherwise it sets the start, and R0's interval allows for its error.
    if (k === 1 && method !== 'paper') return [];
    const finding = atBound ? `${SYMBOLS[k]} is at its bound` : `the counts leave ${SYMBOLS[k]} open`;
    return identified ? [] : [{ kind: 'not identified', severity: k === 0 ? 'unreliable' : 'qualified', finding }];
  });
  if (!converged) flags.push({ kind: 'not converged', severity: 'unreliable', finding: 'the search did not settle' });
  return flags;
}

/**
 * Fits R0, ρ and η of the SEIR model to one region's active cases by unweighted least squares, on the logarithms of the
 * parameters and from several starts. The intervals allow for chance in the outbreak, and for errors in the counts that
 * grow with them, carry over from day to day and follow the day of the week.
 * @example
 * const { active } = await loadJhuCases();
 * fitSeir({ active: pick(active, 'Austria'), latentPeriod: 2.56, infectiousPeriod: 17.82 }).reproductionNumber;
 */
export function fitSeir(given: SeirFitOptions): SeirFit {
  const settings = checkOptions(SEIR_FIT_OPTIONS, given);
  const window = fitWindow(settings);
  const { region, population, dates } = window;
  const points = observations(settings, window);
  let initialInfectious = points[0].count;
  const largest = points.reduce((most, { count }) => Math.max(most, count), 0);

  const solver = SCHEMES[schemeOf(settings)];
  const rates = ratesOf(settings, 1);
  const history = new Float64Array(4 * dates.length);

  /** Fills `history` with S, E, I and R of each day, in people. */
  function solve(logs: number[]): void {
    const people = Math.exp(logs[2]) * population;
    rates.contact = Math.exp(logs[0]) * rates.recovery;
    const infectious = Math.min(initialInfectious / people, 1);
    const exposed = Math.min(Math.exp(logs[1]) * infectious, 1 - infectious);
    history.set([Math.max(0, 1 - exposed - infectious), exposed, infectious, 0]);
    solver(history, rates);
    for (let at = 0; at < history.length; at++) history[at] *= people;
  }
  const problem: LeastSquaresProblem = {
    observed: points.map(({ count }) => count / largest),
    predict(logs) {
      solve(logs);
      const predicted: number[] = [];
      for (let k = 0; k < points.length; k++) predicted.push(history[points[k].at] / largest);
      return predicted;
    },
    lower: [REPRODUCTION_NUMBER.min, EXPOSED_RATIO.min, initialInfectious / population].map(Math.log),
    upper: [REPRODUCTION_NUMBER.max, EXPOSED_RATIO.max, 1].map(Math.log),
  };

  const { startFrom } = settings;
  const starts = startFrom
    ? [[startFrom.reproductionNumber, startFrom.exposedRatio, startFrom.affectedFraction]]
    : STARTS.map(([r0, rho, multiple]) => [r0, rho, (multiple * largest) / population]);
  const fits = starts.map((start) => leastSquares(problem, start.map(Math.log)));
  const lowest = fits.reduce((a, b) => (b.sumOfSquares < a.sumOfSquares ? b : a));

  /** ρ makes up for an error in the first count, but cannot go below zero. R0 would have to, so I0 takes ρ's place. */
  function withFewerAtFirst([logR0, logRatio, logShare]: number[]): LeastSquaresFit {
    const predict = ([r0, first, share]: number[]): number[] => {
      initialInfectious = points[0].count * Math.exp(first);
      return problem.predict([r0, logRatio, share]);
    };
    const bounds = { lower: problem.lower.with(1, Math.log(0.01)), upper: problem.upper.with(1, 0) };
    const fit = leastSquares({ ...problem, ...bounds, predict }, [logR0, 0, logShare]);
    predict(fit.parameters);
    return { ...fit, parameters: fit.parameters.with(1, logRatio) };
  }
  const startsTooHigh = settings.method !== 'paper' && Math.exp(lowest.parameters[1]) < 10 * EXPOSED_RATIO.min;
  const best = startsTooHigh ? withFewerAtFirst(lowest.parameters) : lowest;
  const found = estimates(problem, best.parameters, (held) => {
    if (settings.method === 'paper') return standardErrors(problem, best.parameters, held);
    const fit = linearised(problem, best.parameters);
    solve(best.parameters);
    return seirErrors(fit, { history, places: points.map(({ at }) => at), unit: largest, solver, rates });
  });
  solve(best.parameters);
  const curve = emptyCompartments();
  dates.forEach((_, day) => record(curve, history, 4 * day));
  return {
    region,
    population,
    start: dates[0],
    initialInfectious,
    reproductionNumber: found[0],
    exposedRatio: found[1],
    affectedFraction: found[2],
    sumOfSquares: best.sumOfSquares * largest ** 2,
    converged: best.converged,
    starts: fits.length,
    startsAgreeing: fits.filter((fit) => fit.sumOfSquares <= lowest.sumOfSquares * (1 + 1e-6) + 1e-12).length,
    flags: [...((window as Cases).flags ?? []), ...flagsOf(found, best.converged, settings.method)],
    curve: { dates, ...curve },
  };
}

/** A change of R0 by more than this share is worth a warning. */
const COARSE = 0.05;

/** A flag if R0 is another once the equations are solved accurately, and not in the paper's steps of a day. */
export function coarseStepFlag(settings: SeirFitOptions, fit: SeirFit): Flag | undefined {
  if (schemeOf(settings) === 'accurate' || !fit.reproductionNumber.identified) return undefined;
  const startFrom = {
    reproductionNumber: fit.reproductionNumber.value,
    exposedRatio: fit.exposedRatio.value,
    affectedFraction: fit.affectedFraction.value,
  };
  const { value } = fitSeir({ ...settings, scheme: 'accurate', startFrom }).reproductionNumber;
  return Math.abs(fit.reproductionNumber.value / value - 1) > COARSE
    ? {
        kind: 'coarse steps',
        severity: 'qualified',
        finding: `R0 is ${value.toFixed(2)} without the error of the paper's steps of a day`,
        remedy: { option: 'scheme', value: 'accurate', effect: 'avoids it' },
      }
    : undefined;
}
