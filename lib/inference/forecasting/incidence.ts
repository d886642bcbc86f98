// A region's cases by day as a forecast sees them: pauses joined to the count that ends them, wild counts replaced, and
// the last counts scaled up to what they should become.
import { sum } from 'simple-statistics';
import { dayNumber } from '../../core/calendar.js';
import type { Flag } from '../../core/flags.js';
import { between, checkSeries, type Cases } from '../../core/series.js';
import { completenessOf, type Completeness } from '../completeness.js';
import { withoutDips, type Count } from '../rt/estimation-window.js';
import { ALL_COUNTS, flagOfFault } from '../rt/faults.js';
import { daysOf } from '../rt/pauses.js';
import { isRightTruncated } from '../rt/right-truncation.js';
import { reportedCounts } from '../rt/screening.js';
import { screenedCounts } from './sound-counts.js';

const LONGEST_HISTORY = 7 * 365;
/** A count of which less has come in is forecast, like the days after it. */
const LEAST_SHARE = 0.5;
/** However wild earlier revisions were, the weeks before pin the last one down to about this sd of its logarithm. */
const MOST_DOUBT = 0.25;
/** Longer gaps stay unknown. */
const LONGEST_GAP = 14;

/** The daily values with each gap filled: a short one by its weekdays of the week before, and a longer one by a line. */
function filled(daily: Float64Array): Float64Array {
  const meanOver = (from: number, to: number): number => {
    const known = daily.slice(Math.max(0, from), Math.max(0, to)).filter((count) => count >= 0);
    return sum([...known]) / known.length;
  };
  for (let first = 1; first < daily.length; first++) {
    if (daily[first] >= 0 || !(daily[first - 1] >= 0)) continue;
    let end = first;
    while (!(daily[end] >= 0) && end < daily.length) end++;
    if (end - first > LONGEST_GAP) continue;
    const [before, after] = [meanOver(first - 7, first), meanOver(end, end + 7)];
    const growth = (before + 1) / (meanOver(first - 14, first - 7) + 1);
    for (let day = first; day < end; day++) {
      const byWeekday = end - first <= 3 ? daily[day - 7] * growth : NaN;
      daily[day] = byWeekday >= 0 ? byWeekday : before + ((after - before) * (day - first + 4)) / (end - first + 7);
    }
  }
  return daily;
}

/** Days are counted from 1970. */
export class Incidence {
  readonly first: number;
  /** The last day that a forecast can rest on. It is below `first` if there is none. */
  readonly end: number;
  /** What the screening found. */
  readonly faults: Flag[];
  /** The sound counts, each as it should be once it is complete. */
  readonly counts: Count[];
  /** By how much the last sound week may be off, as the sd of its logarithm. */
  readonly doubtOfLastWeek: number;
  /** By day, for the counts that are still changing. */
  readonly completeness = new Map<number, Completeness>();
  /** The counts as given, without their dips, from the day `start` on. */
  readonly given: { start: number; values: (number | null)[]; spans: number[] };
  readonly daily: Float64Array;
  /** Running totals of the cases and of the days that are unknown, up to the day before. */
  private readonly totals: Float64Array;
  private readonly unknown: Int32Array;

  constructor(
    readonly cases: Cases,
    allCounts = false,
  ) {
    checkSeries(cases);
    const own = between(cases, { from: cases.dates.at(-LONGEST_HISTORY) });
    const { dates } = own;
    const { values, spans } = withoutDips(own);
    const start = dates.length > 0 ? dayNumber(dates[0]) : 0;
    const completeness = completenessOf(own);
    // The first count may cover days before the first date.
    const lead = own.opensWithTotal ? 0 : (spans[0] ?? 1) - 1;
    const opening = own.opensWithTotal ? values.findIndex((count) => count !== null) : -1;
    const reported = reportedCounts({ dates, newCases: values, spans, backlog: 0 }, completeness).filter(
      ({ to }) => to !== opening,
    );
    const last = reported.findLast((count) => (count.completeness?.share ?? 1) >= LEAST_SHARE)?.to ?? -1;
    const usable = reported.filter(({ to }) => to <= last);
    const { counts, faults, doubt } = screenedCounts(usable, dates, { allCounts, isTruncated: isRightTruncated(own) });
    if (lead > 0 && (values[0] ?? -1) >= 0) counts.unshift({ from: -lead, to: 0, cases: values[0] as number });

    this.given = { start, values, spans };
    this.first = start - lead;
    this.end = counts.length > 0 ? start + counts[counts.length - 1].to : this.first - 1;
    this.faults = faults.flatMap((fault) =>
      fault.routine ? [] : flagOfFault(fault, dates, fault.found, fault.remedy === ALL_COUNTS ? ALL_COUNTS : undefined),
    );
    this.counts = counts.map(({ from, to, cases, completeness: own }) => ({
      from: start + from,
      to: start + to,
      cases: cases / (own?.share ?? 1),
    }));
    const spreads = counts.flatMap((count) =>
      start + count.to > this.end - 7 ? (count.completeness?.logSd ?? 0) : [],
    );
    // The days of a line list are late together, while a snapshot often only moves cases from one day to another.
    const revision = own.revisions?.source === 'line-list' ? sum(spreads) : Math.hypot(...spreads);
    this.doubtOfLastWeek = Math.hypot(doubt, MOST_DOUBT * Math.tanh(revision / (spreads.length || 1) / MOST_DOUBT));
    for (const [date, share] of completeness) this.completeness.set(dayNumber(date), share);
    const daily = new Float64Array(this.end + 1 - this.first).fill(NaN);
    for (const count of this.counts)
      daily.fill(count.cases / daysOf(count), count.from - this.first, count.to + 1 - this.first);
    this.daily = filled(daily);
    [this.totals, this.unknown] = [new Float64Array(daily.length + 1), new Int32Array(daily.length + 1)];
    daily.forEach((count, at) => {
      this.totals[at + 1] = this.totals[at] + (count || 0);
      this.unknown[at + 1] = this.unknown[at] + Number(Number.isNaN(count));
    });
  }

  /** The cases of the days `from` to `to`, or NaN if one of them is unknown. */
  total(from: number, to: number): number {
    const [a, b] = [from - this.first, to + 1 - this.first];
    if (a < 0 || to > this.end || this.unknown[a] !== this.unknown[b]) return NaN;
    return Math.max(0, this.totals[b] - this.totals[a]);
  }

  /** The cases of the seven days that end on `day`. */
  week(day: number): number {
    return this.total(day - 6, day);
  }
}
