// Counts that stand for a week or another period, and not for their own day.
import { median } from 'simple-statistics';
import { reportedDays, type Values } from './counts.js';
import { lengthOfMonth } from './months.js';
import type { Period } from './timeline.js';

const MIN_PERIOD = 5;

/** The days of the week or month that ends on `last`. */
export function lengthOfPeriod(period: Period | undefined, last: number): number {
  return !period ? 1 : period === 'week' ? 7 : lengthOfMonth(last);
}

/** A file with rows only every week or so: each count covers the time since the last, unless a report is missing. */
export function markPeriods(values: Values, spans: number[]): number | undefined {
  const present = reportedDays(values);
  if (present.length > values.length / 2) return undefined;
  const gaps = present.slice(1).map((day, k) => day - present[k]);
  const period =
    gaps.length > 0
      ? Math.round(gaps.every((gap) => gap % 7 === 0) ? gaps.reduce((a, b) => Math.min(a, b)) : median(gaps))
      : 0;
  if (period < MIN_PERIOD || (gaps.length < 3 && period !== 7)) return undefined;
  present.forEach((day, k) => {
    const gap = gaps[Math.max(0, k - 1)];
    if (spans[day] === 1) spans[day] = gap <= 1.5 * period ? gap : period;
  });
  return period;
}

/** Chance gives such a pattern only with few cases in few weeks. */
function isWeekly(run: number[], values: Values): boolean {
  const weeks = run.filter((day, k) => day - run[k - 1] === 7).length + 1;
  const counts = run.map((day) => values[day] as number);
  return weeks >= 3
    ? counts.reduce((sum, count) => sum + count) >= 9
    : weeks === 2 && counts.every((count) => count >= 20);
}

/**
 * Finds stretches in which cases come on every seventh day alone, and makes each such count cover its week, in place.
 * Returns the first day of each stretch.
 */
export function markWeeks(values: Values, spans: number[]): number[] {
  const reports = reportedDays(values).filter((day) => values[day]);
  const firsts: number[] = [];
  for (let from = 0, to = 1; from < reports.length; from = to++) {
    while (to < reports.length && (reports[to] - reports[to - 1]) % 7 === 0) to++;
    if (to - from < 2 || !isWeekly(reports.slice(from, to), values)) continue;
    const first = reports[from];
    const quietBefore = !values.slice(Math.max(0, first - 6), first).some(Boolean);
    const last = to === reports.length ? values.length - 1 : reports[to - 1];
    for (let day = quietBefore ? Math.max(0, first - 6) : first + 1; day <= last; day++) {
      if ((day - first) % 7 !== 0) [values[day], spans[day]] = [null, 1];
      else if (values[day] !== null) spans[day] = Math.max(7, spans[day]);
    }
    firsts.push(first);
  }
  return firsts;
}
