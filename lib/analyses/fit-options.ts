// The options of the calls that fit many regions. The commands read them without loading what does the work.
import * as v from 'valibot';
import { choice, dataList, date, list, number, trueOrFalse, type Checked, type Given } from '../core/options.js';
import type { Cases } from '../core/series.js';
import { THREADS } from '../host/threads.js';
import { METHODS } from '../inference/backtest.js';
import { WEEK_ENDS } from '../inference/forecasting/weeks.js';
import { WINDOW_OPTIONS } from '../inference/rt/estimation-window.js';
import { FORECAST_OPTIONS } from '../inference/rt/forecast.js';
import { MODEL_OPTIONS, type ModelOptions } from '../inference/rt/model-specification.js';
import { SAMPLING_OPTIONS, type SamplingOptions } from '../inference/rt/sampling.js';
import { TIMING_OPTIONS } from '../inference/rt/timing.js';

const SETTINGS_OF_FITS = {
  ...MODEL_OPTIONS,
  ...WINDOW_OPTIONS,
  ...SAMPLING_OPTIONS,
  /** How many threads to use. Default: one for each core. The result does not depend on it. */
  threads: THREADS,
  /** Whether to keep fits for the next call. Default: true for up to 300 fits, as more would fill the disk. */
  cache: v.optional(trueOrFalse),
};

export const FIT_OPTIONS = { cases: dataList<Cases>('a list of series, one for each region'), ...SETTINGS_OF_FITS };
export interface FitOptions extends ModelOptions, SamplingOptions, Given<typeof FIT_OPTIONS> {}

/** What the default forecast takes, wherever it is made. */
export const FORECASTER_OPTIONS = {
  ...TIMING_OPTIONS,
  allCounts: FIT_OPTIONS.allCounts,
  seed: FIT_OPTIONS.seed,
  threads: FIT_OPTIONS.threads,
};

export const MOST_WEEKS_AHEAD = 12;

export const WEEKLY_OPTIONS = {
  cases: FIT_OPTIONS.cases,
  /** The regions whose past it learns from, such as all of a file. Default: `cases`. */
  learnFrom: v.optional(FIT_OPTIONS.cases),
  /** How many weeks to forecast. Default: 4. At most 12. */
  weeksAhead: v.optional(number({ min: 1, max: MOST_WEEKS_AHEAD, whole: true }), 4),
  /** The weekday on which a week ends. Default: `saturday`, as for the hubs. */
  weekEnds: v.optional(choice([...WEEK_ENDS.slice(4), ...WEEK_ENDS.slice(0, 4)]), 'saturday'),
  /** From how many earlier weeks, or earlier snapshots, it forecasts for its track record. Default: 6. */
  pastForecasts: v.optional(number({ min: 0, max: 104, whole: true }), 6),
  ...FORECASTER_OPTIONS,
};
export interface WeeklyOptions extends Given<typeof TIMING_OPTIONS>, Given<typeof WEEKLY_OPTIONS> {}

export const ANALYSIS_OPTIONS = {
  ...SETTINGS_OF_FITS,
  /** How many days to forecast, which also sets the number of weeks. Default: 28. */
  daysAhead: v.optional(number({ min: 1, max: 365, whole: true }), FORECAST_OPTIONS.daysAhead.default),
  weekEnds: WEEKLY_OPTIONS.weekEnds,
};
export interface AnalysisOptions extends ModelOptions, SamplingOptions, Given<typeof ANALYSIS_OPTIONS> {}
/** With the defaults filled in. */
export type AnalysisSettings = Checked<typeof ANALYSIS_OPTIONS>;

export const BACKTEST_OPTIONS = {
  cases: FIT_OPTIONS.cases,
  learnFrom: WEEKLY_OPTIONS.learnFrom,
  /** For each forecast, the last day of data that it sees. */
  dates: list(date),
  /** How many days each forecast adds up. Default: 7, 14 and 28. */
  horizons: v.optional(list(number({ min: 1, max: 365, whole: true, unit: 'days' })), [7, 14, 28]),
  /** The methods to score. Default: all. `default` is the method of `forecastWeeks`, and `random-walk` the default model alone. `tanh` has the daily likelihood, and `paper` is the tanh with the paper's. */
  methods: v.optional(list(choice(METHODS)), [...METHODS]),
  /** How far back the models look. Default: 84. The `default` method and the baseline learn from all earlier days. */
  historyDays: v.optional(number({ min: 21, max: 1500, whole: true }), 84),
  /** How many draws each of a fit's two chains keeps. Default: 400. */
  draws: v.optional(FIT_OPTIONS.draws.wrapped, 400),
  ...TIMING_OPTIONS,
  threshold: FIT_OPTIONS.threshold,
  seed: FIT_OPTIONS.seed,
  threads: FIT_OPTIONS.threads,
};
export interface BacktestOptions
  extends
    Pick<FitOptions, Exclude<keyof typeof BACKTEST_OPTIONS & keyof FitOptions, 'draws'>>,
    Given<typeof BACKTEST_OPTIONS> {}
