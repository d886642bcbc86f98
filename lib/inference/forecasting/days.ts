// The default forecast day by day, as the report of a fit shows it.
import { dateRange, dayNumber } from '../../core/calendar.js';
import { INTERVAL_95, MEDIAN } from '../forecast-scores.js';
import type { Band } from '../rt/credible-bands.js';
import type { Period } from './periods.js';

export interface DailyForecast {
  dates: string[];
  newCases: Omit<Band, 'mean'>;
  /** The sum from the first of the dates. */
  total: Omit<Band, 'mean'>;
}

/** Each of `count` days from `first` on, and then each total from the first. */
export function daysFrom(first: string, count: number): Period[] {
  const from = dayNumber(first);
  const days = Array.from({ length: count }, (_, k) => from + k);
  return [...days.map((day) => ({ from: day, to: day, evenly: true })), ...days.map((to) => ({ from, to }))];
}

/** From the quantiles of the periods of `daysFrom`. */
export function dailyForecast(first: string, quantiles: number[][]): DailyForecast {
  const count = quantiles.length / 2;
  const [daily, totals] = [quantiles.slice(0, count), quantiles.slice(count)];
  // Each total has a regression of its own, so one could fall a little short of the one before.
  const rising = totals.map((own, day) =>
    own.map((_, k) => Math.max(...totals.slice(0, day + 1).map((all) => all[k]))),
  );
  const [newCases, total] = [daily, rising].map((byDay) => {
    const [median, lower, upper] = [MEDIAN, ...INTERVAL_95].map((level) => byDay.map((own) => own[level]));
    return { median, lower, upper };
  });
  return { dates: dateRange(first, count), newCases, total };
}
