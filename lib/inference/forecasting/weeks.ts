// Forecasts of weekly totals, as users and the hubs get them.
import { dateOf } from '../../core/calendar.js';
import type { Flag } from '../../core/flags.js';
import type { Cases } from '../../core/series.js';
import { casesAfter } from '../backtest.js';
import { INTERVAL_95, MEDIAN, QUANTILE_LEVELS } from '../forecast-scores.js';
import { lastDayOf, type Period } from './periods.js';

/** From the weekday of 1 January 1970. */
export const WEEK_ENDS = ['thursday', 'friday', 'saturday', 'sunday', 'monday', 'tuesday', 'wednesday'] as const;
const PAST_WEEKS = 16;

export interface ForecastWeek {
  /** The week's last day. */
  end: string;
  /** As the hubs count: 0 for the first week. */
  horizon: number;
  median: number;
  /** These two bound a 95% interval. */
  lower: number;
  upper: number;
  /** At each of `QUANTILE_LEVELS`. */
  quantiles: number[];
}

export interface WeeklyForecast {
  region: string;
  /** The file's own code for the region, or else its name. */
  location: string;
  /** The last day with a count. */
  until: string;
  weeks: ForecastWeek[];
  /** The totals of up to 16 whole weeks before those. */
  past: { end: string; cases: number }[];
  /** Why it deserves less trust than usual. */
  flags: Flag[];
}

/** The weeks that end on the next such weekdays after `lastDay`. */
export function weeksAfter(lastDay: number, weekEnds: (typeof WEEK_ENDS)[number], count: number): Period[] {
  const first = lastDay + 7 - ((((lastDay - WEEK_ENDS.indexOf(weekEnds)) % 7) + 7) % 7);
  return Array.from({ length: count }, (_, k) => ({ from: first + 7 * k - 6, to: first + 7 * k }));
}

/** The series with each count of several days shared out over them. */
function spreadEvenly(cases: Cases): Cases {
  const { values, spans } = cases;
  if (!spans) return cases;
  const daily = values.map((): number | null => null);
  values.forEach((count, day) => {
    if (count !== null) daily.fill(count / spans[day], Math.max(0, day + 1 - spans[day]), day + 1);
  });
  return { ...cases, values: daily, spans: undefined };
}

/** The total of a period, or NaN unless the counts cover all of it. */
export function totalIn(cases: Cases, { from, to }: Period): number {
  const exact = casesAfter(cases, dateOf(from - 1), to + 1 - from);
  return Number.isNaN(exact) ? casesAfter(spreadEvenly(cases), dateOf(from - 1), to + 1 - from) : exact;
}

/** Whole numbers, as some hubs demand, unless the counts themselves are not. */
function roundedLike({ values }: Cases, quantiles: number[]): number[] {
  const isWhole = values.every((count) => count === null || Number.isInteger(count));
  return quantiles.map((value) => (isWhole ? Math.round(value) : Number(value.toPrecision(5))));
}

export function weeklyForecast(cases: Cases, periods: Period[], quantiles: number[][], flags: Flag[]): WeeklyForecast {
  const weeks = periods.map(({ to }, horizon): ForecastWeek => {
    const own = roundedLike(cases, quantiles[horizon]);
    const [median, lower, upper] = [MEDIAN, ...INTERVAL_95].map((level) => own[level]);
    return { end: dateOf(to), horizon, median, lower, upper, quantiles: own };
  });
  const past = Array.from({ length: PAST_WEEKS }, (_, k) => periods[0].to - 7 * (PAST_WEEKS - k))
    .map((to) => ({ end: dateOf(to), cases: totalIn(cases, { from: to - 6, to }) }))
    .filter((week) => !Number.isNaN(week.cases));
  const { region, code = region } = cases;
  return { region, location: code, until: dateOf(lastDayOf(cases)), weeks, past, flags };
}

export interface HubRow {
  reference_date: string;
  target: string;
  horizon: number;
  location: string;
  target_end_date: string;
  output_type: 'quantile';
  output_type_id: number;
  value: number;
}

export const DEFAULT_TARGET = 'wk inc case';

/**
 * Forecasts as the rows of the hubverse's quantile table. The reference date is the end of the first week, whose
 * horizon is 0. `target` is the hub's name for what is counted, which `readCases` gives for a hub's file.
 * @example
 * const { forecasts } = await forecastWeeks({ cases: [cases], pastForecasts: 0 });
 * hubTable(forecasts, { target: 'wk inc covid hosp' }).length // 92
 */
export function hubTable(forecasts: WeeklyForecast[], { target = DEFAULT_TARGET }: { target?: string } = {}): HubRow[] {
  return forecasts.flatMap(({ location, weeks }) =>
    weeks.flatMap(({ end, horizon, quantiles }) =>
      quantiles.map((value, k) => ({
        reference_date: weeks[0].end,
        target,
        horizon,
        location,
        target_end_date: end,
        output_type: 'quantile' as const,
        output_type_id: QUANTILE_LEVELS[k],
        value,
      })),
    ),
  );
}
