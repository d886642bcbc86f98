import { addDays, dayNumber, daysBetween } from '../core/calendar.js';
import { checkNumber } from '../core/checks.js';
import type { Door } from '../core/doors.js';
import { checkOptions, type Checked } from '../core/options.js';
import { between, checkSeries, type Cases } from '../core/series.js';
import { cached } from '../host/cache.js';
import { flagWarnings } from '../inference/answer/flag-warnings.js';
import { casesAfter, historyOn, scoreOf, type ForecastScore, type Method } from '../inference/backtest.js';
import { baselineForecasts } from '../inference/baseline.js';
import { quantilesOf } from '../inference/forecast-scores.js';
import type { Period } from '../inference/forecasting/periods.js';
import type { ModelOptions } from '../inference/rt/model-specification.js';
import { periodsOf, RENEWAL_ONLY } from '../inference/rt/timing.js';
import { eachRegion, type Failure } from './failures.js';
import { BACKTEST_OPTIONS, type BacktestOptions } from './fit-options.js';
import { fitEach } from './fit-reproduction.js';
import { forecasterFor } from './forecast-weeks.js';
import { rewinding, sourceKeys } from './rewinding.js';

type Backtest = { scores: ForecastScore[]; failures: Failure[]; warnings: string[] };

const MODELS: Record<Exclude<Method, 'default' | 'baseline'>, ModelOptions> = {
  'random-walk': { model: 'random-walk', likelihood: 'daily' },
  tanh: { model: 'tanh', likelihood: 'daily', stepsPerDay: 1 },
  paper: { model: 'tanh', likelihood: 'paper' },
};
/** Quantiles of a forecast need far fewer draws than a converged posterior does. */
const SHORT_RUN = { chains: 2, warmup: 150, retries: 0, cache: false };
const MAX_FORECASTS = 100_000;

/** One region on one date: what was known, and what followed. */
interface Task {
  region: string;
  date: string;
  known: Cases;
  targets: { horizon: number; observed: number }[];
}

type Options = Checked<typeof BACKTEST_OPTIONS>;

function tasksOn(date: string, known: Cases[], { cases, horizons }: Options, failures: Failure[]): Task[] {
  const byName = new Map(known.map((own) => [own.region, own]));
  return cases.flatMap((series) => {
    const { region, revisions } = series;
    const published = revisions?.source === 'snapshots' ? revisions.asOf[0] : date;
    const targets = horizons
      .map((horizon) => ({ horizon, observed: casesAfter(series, date, horizon) }))
      .filter(({ observed }) => observed >= 0);
    const problem =
      published > date
        ? `nothing was known on ${date}, as the first snapshot is of ${published}`
        : targets.length === 0 && `the days after ${date} have no complete count to score against`;
    if (!problem) return { region, date, known: byName.get(region) ?? { region, dates: [], values: [] }, targets };
    failures.push({ region, error: `${region}: ${problem}.` });
    return [];
  });
}

function periodsAhead({ date, targets }: Task): Period[] {
  return targets.map(({ horizon }) => ({ from: dayNumber(date) + 1, to: dayNumber(date) + horizon }));
}

function scoresOf({ region, date, targets }: Task, method: Method, quantiles: number[][]): ForecastScore[] {
  return targets.map(({ horizon, observed }, k) => {
    return { region, method, horizon, ...scoreOf(quantiles[k], observed), date, converged: true };
  });
}

function scoreBaseline(task: Task, result: Backtest): void {
  const { region, date, known } = task;
  const quantiles = baselineForecasts(known, periodsAhead(task));
  if (quantiles) result.scores.push(...scoresOf(task, 'baseline', quantiles));
  else result.failures.push({ region, error: `${region}: the baseline needs two complete weeks before ${date}.` });
}

async function scoreDefault(tasks: Task[], learnFrom: Cases[], options: Options, result: Backtest): Promise<void> {
  const forecaster = forecasterFor(learnFrom, options);
  const { done, failures } = await eachRegion(tasks, options.threads, async (task) =>
    scoresOf(task, 'default', (await forecaster.forecast(task.known, periodsAhead(task))).quantiles),
  );
  for (const scores of done) result.scores.push(...scores);
  for (const { region, error } of failures)
    result.failures.push({ region, error: `${error} (default, ${tasks[0].date})` });
}

async function run(options: Options): Promise<Backtest> {
  const { dates, horizons, methods, historyDays } = options;
  const models = methods.filter((method) => method !== 'default' && method !== 'baseline');
  // The paper's model, and its tanh, take the disease as two periods.
  const asSeir = { ...periodsOf(options), ...Object.fromEntries(RENEWAL_ONLY.map((name) => [name, undefined])) };
  const { rewind, warnings } = rewinding({ cases: options.cases, learnFrom: options.learnFrom ?? options.cases });
  const result: Backtest = { scores: [], failures: [], warnings };
  const jobs = [];
  for (const date of dates) {
    const { cases, learnFrom } = await rewind(date);
    const tasks = tasksOn(date, cases, options, result.failures);
    if (methods.includes('default')) await scoreDefault(tasks, learnFrom, options, result);
    for (const { known, ...task } of tasks) {
      if (methods.includes('baseline')) scoreBaseline({ known, ...task }, result);
      for (const method of models) {
        // The paper's model has no place for earlier cases, so it takes its window for a new outbreak.
        const own = {
          method,
          label: `${method}, ${date}`,
          cases: historyOn(known, date, historyDays, method === 'paper'),
        };
        jobs.push({ ...task, ...own, ...MODELS[method], ...(method !== 'random-walk' && asSeir) });
      }
    }
  }

  const failures = await fitEach(
    jobs,
    { ...options, ...SHORT_RUN },
    {
      async digest(fit, { region, method, date, targets }, onThread) {
        const late = daysBetween(fit.window.dates[fit.window.dates.length - 1], date);
        const totals = await onThread('forecastTotals', fit, { daysAhead: late + Math.max(...horizons) });
        return targets.map(({ horizon, observed }): ForecastScore => {
          const forecast = quantilesOf(totals.map((own) => own[late + horizon - 1] - (own[late - 1] ?? 0)));
          return { region, method, horizon, ...scoreOf(forecast, observed), date, converged: fit.rhat <= 1.05 };
        });
      },
      keep: (scores) => result.scores.push(...scores),
      ignoresModes: true,
    },
  );
  const place = new Map(options.cases.map(({ region }, k) => [region, k]));
  const scores = result.scores.sort((a, b) => Number(place.get(a.region)) - Number(place.get(b.region)));
  return { scores, failures: [...result.failures, ...failures], warnings };
}

/** `backtest`, with its warnings worded for a door. */
export async function backtestAt(door: Door, given: BacktestOptions): Promise<Backtest> {
  const options = { ...given, ...checkOptions(BACKTEST_OPTIONS, given) };
  const { threads, cases, learnFrom = cases, dates, horizons, methods } = options;
  [...cases, ...learnFrom].forEach(checkSeries);
  checkNumber('Regions × dates × methods', cases.length * dates.length * methods.length, { max: MAX_FORECASTS });
  const settings = {
    ...options,
    dates: [...new Set(dates)],
    horizons: [...new Set(horizons)],
    methods: [...new Set(methods)],
  };
  // A flag on the days that a forecast is scored on matters as much as one on those that it rests on.
  const until = dates
    .map((date) => addDays(date, Math.max(...horizons)))
    .sort()
    .at(-1);
  const warnings = flagWarnings(
    cases.map((own) => between(own, { until })),
    door,
  );
  const inputs = { ...settings, threads: undefined, sources: sourceKeys([...cases, ...learnFrom]) };
  const result = await cached('backtests', inputs, () => run({ ...settings, threads }));
  return { ...result, warnings: [...warnings, ...result.warnings] };
}

/**
 * Forecasts each region from each date with only the data up to it, and scores that against what followed, in cases and
 * on the log scale. A series from `readCases` is read again as of each date, unless you have cut or changed its counts.
 * Where a series has `revisions`, the forecast sees the counts as they stood then, and is scored on the latest. The fits are
 * short, and one counts as converged at an R-hat of 1.05.
 * @example
 * await backtest({ cases: [cases], dates: ['2020-04-05'], horizons: [7], methods: ['random-walk', 'baseline'] })
 */
export function backtest(options: BacktestOptions): Promise<Backtest> {
  return backtestAt('library', options);
}
