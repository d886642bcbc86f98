// The default forecast of many regions, with the fits on threads.
import { dateOf } from '../core/calendar.js';
import { InputError } from '../core/errors.js';
import type { Door } from '../core/doors.js';
import { checkOptions, checkPart, type Checked, type Given } from '../core/options.js';
import { between, checkSeries, type Cases } from '../core/series.js';
import { withProgress } from '../host/progress.js';
import { onThreads, threadCount } from '../host/threads.js';
import { assumedByForecast } from '../inference/answer/assumptions.js';
import { flagWarnings } from '../inference/answer/flag-warnings.js';
import { Forecaster, sampleOf } from '../inference/forecasting/forecaster.js';
import { standsOn, type Period } from '../inference/forecasting/periods.js';
import {
  recordWarnings,
  scoredWeeks,
  trackRecordOf,
  type PastForecast,
  type TrackRecord,
} from '../inference/forecasting/track-record.js';
import { weeklyForecast, weeksAfter, type WeeklyForecast } from '../inference/forecasting/weeks.js';
import { modelSettings } from '../inference/rt/model-specification.js';
import { walkTimingOf } from '../inference/rt/timing.js';
import { eachRegion, type Failure } from './failures.js';
import { FORECASTER_OPTIONS, WEEKLY_OPTIONS, type WeeklyOptions } from './fit-options.js';
import { FIT_PROGRAM } from './fit-reproduction.js';
import { rewinding, type Regions, type Rewind } from './rewinding.js';

/** The track record is of at most so many regions. */
const MOST_TRACKED = 50;

export interface WeeklyForecasts {
  /** Which disease was assumed, if any, in words. */
  assumed: string;
  forecasts: WeeklyForecast[];
  /** How the same method did on these regions of late, by weeks ahead, and each forecast that this rests on. */
  trackRecord: TrackRecord[];
  pastForecasts: PastForecast[];
  failures: Failure[];
  warnings: string[];
}

export function forecasterFor(learnFrom: Cases[], given: Given<typeof FORECASTER_OPTIONS>): Forecaster {
  const { seed, threads, ...model } = checkPart(FORECASTER_OPTIONS, given);
  modelSettings(model);
  // The renewal model is left out in silence where it cannot be fitted, so bad options must stop the work here.
  if (learnFrom.length > 0) walkTimingOf(model, learnFrom[0]);
  const onThread = onThreads(FIT_PROGRAM, threadCount(threads));
  return new Forecaster(
    learnFrom,
    (cases, stretches) => onThread('renewalQuantiles', cases, model, seed, stretches),
    model.allCounts,
  );
}

/** The day as of which the most recent of the regions stands. */
function lastDayIn(...lists: Cases[][]): number {
  return lists.flat().reduce((last, own) => Math.max(last, standsOn(own) || last), -Infinity);
}

type Options = Checked<typeof WEEKLY_OPTIONS>;

/** They are the same for all regions of a file. */
export function weeksToForecast(
  { cases, learnFrom }: Regions,
  { weekEnds, weeksAhead }: Pick<Options, 'weekEnds' | 'weeksAhead'>,
): Period[] {
  return weeksAfter(lastDayIn(cases, learnFrom), weekEnds, weeksAhead);
}

function forecastAll(
  regions: Regions,
  options: Options,
  advance: (steps: number) => void,
): Promise<{ done: WeeklyForecast[]; failures: Failure[] }> {
  const forecaster = forecasterFor(regions.learnFrom, options);
  const periods = weeksToForecast(regions, options);
  return eachRegion(regions.cases, options.threads, async (cases) => {
    const { quantiles, flags } = await forecaster.forecast(cases, periods).finally(() => advance(1));
    return weeklyForecast(cases, periods, quantiles, flags);
  });
}

/** Earlier snapshots if there are any, or else the same weekday of earlier weeks. */
function pastOf(regions: Regions, lastDay: number, count: number, rewind: Rewind): { dates: string[]; rewind: Rewind } {
  const published = regions.cases.flatMap(({ revisions }) => (revisions?.source === 'snapshots' ? revisions.asOf : []));
  const snapshots = [...new Set(published)].sort();
  if (snapshots.length > 1) return { dates: snapshots.slice(-count - 1, -1), rewind };
  const dates = Array.from({ length: count }, (_, k) => dateOf(lastDay - 7 * (count - k)));
  // Nothing was published before a file's only snapshot, so that one is cut short instead.
  const cut = (list: Cases[], until: string): Cases[] =>
    list.map((cases) => between({ ...cases, revisions: undefined }, { until }));
  const shortened: Rewind = (date) => ({ cases: cut(regions.cases, date), learnFrom: cut(regions.learnFrom, date) });
  return { dates, rewind: snapshots.length > 0 ? shortened : rewind };
}

/** `forecastWeeks`, with its warnings worded for a door. */
export async function forecastWithRecord(given: WeeklyOptions, door: Door = 'library'): Promise<WeeklyForecasts> {
  const options = checkOptions(WEEKLY_OPTIONS, given);
  const { cases, learnFrom = cases } = options;
  const regions = { cases, learnFrom };
  [...cases, ...learnFrom].forEach(checkSeries);
  const lastDay = lastDayIn(cases, learnFrom);
  if (lastDay === -Infinity) throw new InputError('A forecast needs at least one series with counts.');
  const earlier = rewinding(regions);
  const { dates, rewind } = pastOf(regions, lastDay, options.pastForecasts, earlier.rewind);
  const tracked = new Map(sampleOf(cases, MOST_TRACKED).map((own) => [own.region, own]));

  return withProgress('Forecasts', cases.length + dates.length * tracked.size, async (advance) => {
    const { done: forecasts, failures } = await forecastAll(regions, options, advance);
    const pastForecasts: PastForecast[] = [];
    for (const date of forecasts.length > 0 ? dates : []) {
      const then = await rewind(date);
      const known = new Map(then.cases.filter(({ region }) => tracked.has(region)).map((own) => [own.region, own]));
      advance(tracked.size - known.size);
      for (const forecast of (await forecastAll({ ...then, cases: [...known.values()] }, options, advance)).done) {
        const [seen, latest] = [known, tracked].map((own) => own.get(forecast.region) as Cases);
        pastForecasts.push(...scoredWeeks(forecast, date, seen, latest));
      }
    }
    const warnings = [...earlier.warnings, ...flagWarnings(forecasts, door), ...recordWarnings(pastForecasts)];
    const assumed = assumedByForecast(options, cases);
    return { assumed, forecasts, trackRecord: trackRecordOf(pastForecasts), pastForecasts, failures, warnings };
  });
}

/**
 * The default forecast: each region's totals of the weeks that end on the next Saturdays, days already reported included,
 * at the 23 quantiles of the forecast hubs. It averages a regression that learns from all regions with the renewal model,
 * and gives its own track record on the last weeks. Read the `warnings`, which say where it knows little.
 * @example
 * const { forecasts, trackRecord, warnings } = await forecastWeeks({ cases: [cases], weeksAhead: 2, pastForecasts: 2 });
 * forecasts[0].weeks.map(({ end, median, lower, upper }) => `${end}: ${median} (${lower} to ${upper})`);
 */
export function forecastWeeks(options: WeeklyOptions): Promise<WeeklyForecasts> {
  return forecastWithRecord(options);
}
