// From a period of the calendar to what is already reported of it, and the days whose cases are still to come in it.
// The two differ where reports pause: Monday's count holds the weekend's cases too.
import { dayNumber } from '../../core/calendar.js';
import type { Cases } from '../../core/series.js';
import { isComingIn, LONGEST_PAUSE } from '../rt/pauses.js';
import type { Incidence } from './incidence.js';
import type { Stretch } from './regression.js';

/** Days counted from 1970, both included. */
export interface Period {
  from: number;
  to: number;
  /** Whether to count cases on their own days, and not on the day that reports them. */
  evenly?: boolean;
}

/** With fewer cases in three weeks, a weekday's zeros may be chance. */
const FEWEST_CASES = 30;

/** The last day that has a count, or NaN. */
export function lastDayOf({ dates, values }: Cases): number {
  const at = values.findLastIndex((count) => count !== null);
  return at < 0 ? NaN : dayNumber(dates[at]);
}

/**
 * The day as of which a series stands. That is its last count, or up to six days later if its last dates have no count
 * or its snapshot was published then.
 */
export function standsOn(cases: Cases): number {
  const { dates, revisions } = cases;
  const last = lastDayOf(cases);
  if (Number.isNaN(last)) return last;
  const published =
    revisions?.source === 'snapshots' ? revisions.asOf.slice(-1).map((date) => dayNumber(date) - 1) : [];
  return Math.max(last, ...[dayNumber(dates[dates.length - 1]), ...published].filter((day) => day < last + 7));
}

/**
 * The counts that fall in a period, each by its day. For a correction, or a count that covers several days, it takes
 * the cases that the forecast itself sees on those days.
 */
function countsIn(incidence: Incidence, { from, to }: Period): { day: number; cases: number }[] {
  const { start: first, values, spans } = incidence.given;
  const found = [];
  for (let at = Math.max(0, from - first); at < values.length; at++) {
    const [count, day] = [values[at], first + at];
    const [start, end] = [Math.max(from, day + 1 - spans[at]), Math.min(to, day)];
    if (count === null || end < start) continue;
    const seen = incidence.total(start, end) * (incidence.completeness.get(day)?.share ?? 1);
    const own = (Math.max(0, count) * (end + 1 - start)) / spans[at];
    found.push({ day, cases: (count < 0 || spans[at] > 1) && seen >= 0 ? seen : own });
  }
  return found;
}

/** A total is the counts that are in, and the forecast of a stretch. */
export interface Parts {
  reported: { day: number; cases: number }[];
  stretch?: Stretch;
}

export class ReportingDays {
  private readonly lastDay: number;
  /** The last day whose cases are reported. Only the zeros of a pause follow it. */
  private readonly lastReport: number;
  /** By day modulo 7: whether it had no report in two of the last three weeks. */
  private readonly isSilent: boolean[];

  constructor(private readonly incidence: Incidence) {
    const { cases, end, counts } = incidence;
    const reportDays = new Set(counts.slice(-21).map(({ to }) => to));
    const first = dayNumber(cases.dates[0]);
    const isBlank = (day: number): boolean => cases.values[day - first] === 0 && !reportDays.has(day);
    let last = (this.lastDay = lastDayOf(cases));
    while (last > end && isBlank(last) && !isComingIn(incidence.completeness.get(last))) last--;
    this.lastReport = this.lastDay - last > LONGEST_PAUSE ? this.lastDay : last;
    const recent = Array.from({ length: 21 }, (_, k) => this.lastDay - k).filter(isBlank);
    const silent = [0, 1, 2, 3, 4, 5, 6].map((weekday) => recent.filter((day) => day % 7 === weekday).length >= 2);
    this.isSilent = silent.every(Boolean) || incidence.total(end - 20, end) < FEWEST_CASES ? [] : silent;
  }

  /**
   * Ways to add up a period, of which the largest holds. Counts after the last sound day are forecast, as they may be
   * incomplete, but what they already hold will not go away.
   */
  partsOf(period: Period): Parts[] {
    const { end } = this.incidence;
    const { from, to, evenly } = period;
    const [before, last] = [from - 1, to].map((day) => (evenly ? day : this.reportedBy(day)));
    const after = (known: number): Parts => {
      const start = Math.max(known, before);
      const reported = from > known ? [] : countsIn(this.incidence, { from, to: Math.min(to, known) });
      return { reported, stretch: last > start ? [start + 1 - end, last - end] : undefined };
    };
    return this.lastReport > end && this.lastReport >= from ? [after(end), after(this.lastReport)] : [after(end)];
  }

  /** The last day whose cases will have been reported by `day`. */
  private reportedBy(day: number): number {
    while (day > this.lastDay && this.isSilent[day % 7]) day--;
    return day > this.lastDay ? day : Math.min(day, this.lastReport);
  }
}
