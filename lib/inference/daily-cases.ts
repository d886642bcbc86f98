// New cases on each day, for the methods that have no model of reporting.
import { mean, median, sum } from 'simple-statistics';
import type { Cases } from '../core/series.js';
import { withoutDips } from './rt/estimation-window.js';

/** The first and the last day that a count covers. */
export interface Report {
  from: number;
  to: number;
}

/** A count over several days is spread evenly. A correction, and a first total that holds earlier cases, are unknown. */
export function incidenceOf(cases: Cases): { incidence: number[]; reports: Report[] } {
  const { values, spans } = withoutDips(cases);
  const incidence = values.map(() => NaN);
  const first = values.findIndex((count) => count !== null);
  const reports = values.flatMap((count, day) => {
    const backlog =
      cases.opensWithTotal && day === first && (count ?? 0) > Math.max(...values.slice(day + 1, day + 8).map(Number));
    if (count === null || count < 0 || backlog) return [];
    const from = Math.max(0, day + 1 - spans[day]);
    incidence.fill(count / spans[day], from, day + 1);
    return { from, to: day };
  });
  return { incidence, reports };
}

/** A straight line across each gap, and nothing before the first report. */
export function filledIn(incidence: number[]): number[] {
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

/** Shares each report out at the growth rate of its neighbours. Even shares would pull the R of weekly counts towards 1. */
export function alongTrend(incidence: number[], reports: Report[]): number[] {
  const result = [...incidence];
  const points = reports.map(({ from, to }) => ({
    day: (from + to) / 2,
    log: Math.log(incidence[to] + 0.5 / (to + 1 - from)),
  }));
  reports.forEach(({ from, to }, k) => {
    const [before, own, after] = [points[k - 1] ?? points[k], points[k], points[k + 1] ?? points[k]];
    if (from === to || before === after) return;
    const growth = (after.log - before.log) / (after.day - before.day);
    const shares = incidence.slice(from, to + 1).map((_, offset) => Math.exp(growth * (from + offset - own.day)));
    const average = mean(shares);
    shares.forEach((share, offset) => (result[from + offset] *= share / average));
  });
  return result;
}

/**
 * The cases of any day before the `first` report: those of the first three days, run backwards at the growth of the first two
 * weeks. A fall counts as no growth, since it cannot have gone on for ever.
 */
export function earlierCases(daily: number[], first: number): (day: number) => number {
  const half = Math.max(1, Math.min(7, (daily.length - first) >> 1));
  const total = (from: number): number => sum(daily.slice(from, from + half)) + 1;
  const growth = Math.max(0, Math.log(total(first + half) / total(first)) / half);
  const opening = median(daily.slice(first, first + 3));
  return (day) => opening * Math.exp(growth * (day - first - 1));
}
