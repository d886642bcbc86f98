// Rows that give both the first and the last day of their count.
import { dateOf } from '../core/calendar.js';
import { isThere } from './counts.js';
import type { Notes } from './notes.js';
import type { Rows } from './rows.js';
import type { Track } from './tracks.js';

type Bounds = [start: number, end: number];

export interface StatedPeriods {
  rows: number[];
  /** The length of the period that ends on each day. */
  spans: Map<number, number>;
  /** Where the counts are totals to date, the first day of the total that ends on each day. */
  since?: Map<number, number>;
}

const MAX_LENGTH = 20_000;

/** Periods that mostly share their first day with the one before are totals to date, as of a year or a season. */
function totalsToDate(periods: Bounds[]): Omit<StatedPeriods, 'rows'> | undefined {
  const byEnd = periods.toSorted((a, b) => a[1] - b[1]);
  const since = new Map(byEnd.map(([start, end]) => [end, start]));
  const goesOn = byEnd.map(([start], k) => start === byEnd[k - 1]?.[0]);
  if (since.size < byEnd.length || goesOn.filter(Boolean).length < Math.max(2, byEnd.length / 2)) return undefined;
  return {
    since,
    spans: new Map(byEnd.map(([start, end], k) => [end, end - (goesOn[k] ? byEnd[k - 1][1] : start - 1)])),
  };
}

/** Totals to date as totals that run on from one first day to the next. */
export function runningOn(track: Track, start: number, since: Map<number, number>): Track {
  let [carried, last, first] = [0, 0, NaN];
  return track.map((total, day) => {
    if (!isThere(total)) return total;
    if (since.get(start + day) !== first) [carried, first] = [last, since.get(start + day) ?? NaN];
    return (last = carried + total);
  });
}

/**
 * The rows that count no day twice, and the length of the period that ends on each of their days. Where periods
 * overlap, such as a year and its weeks, the shorter ones are kept if they fill at least half of the longer.
 */
export function statedPeriods(
  { columns, timeline, dayAt }: Rows,
  own: number[],
  region: string,
  notes: Notes,
): StatedPeriods {
  const codes = columns.start?.codes.all ?? [];
  const boundsOf = (row: number): Bounds => {
    const [start, end] = [timeline.start[codes[row]], dayAt(row, 0)];
    return [end - start >= 0 && end - start < MAX_LENGTH ? start : end, end];
  };
  const periods = [...new Map(own.map(boundsOf).map((bounds) => [bounds.join(), bounds])).values()].sort(
    ([a], [b]) => a - b,
  );
  const toDate = totalsToDate(periods);
  if (toDate) {
    notes.add('Each count is a total since the first day of its row', region);
    return { rows: own, ...toDate };
  }
  // Some publishers end each period with the first day of the next.
  const shared =
    periods.filter(([start, end], k) => end > start && end === periods[k + 1]?.[0]).length > periods.length / 2;
  const daysOf = ([start, end]: Bounds): number[] =>
    Array.from({ length: Math.max(1, end - start + Number(!shared)) }, (_, k) => end - k);
  const owners = new Map<number, Bounds>();
  for (const period of periods.sort((a, b) => a[1] - a[0] - (b[1] - b[0]))) {
    const days = daysOf(period);
    const rivals = days.flatMap((day) => (owners.has(day) ? [owners.get(day) as Bounds] : []));
    const wins = rivals.length < days.length / 2 && rivals.every((rival) => 2 * (rival[1] - rival[0]) < days.length);
    for (const lost of wins ? new Set(rivals) : [period]) {
      for (const day of wins ? daysOf(lost) : []) owners.delete(day);
      notes.warn(
        'Some periods overlap others, and were left out so that no case counts twice',
        'Choose one kind of row with --where',
        `${region}, ${dateOf(lost[0])} to ${dateOf(lost[1])}`,
      );
    }
    for (const day of wins ? days : []) owners.set(day, period);
  }
  const kept = [...new Set(owners.values())];
  const keys = new Set(kept.map(String));
  return {
    rows: own.filter((row) => keys.has(String(boundsOf(row)))),
    spans: new Map(kept.map((period) => [period[1], daysOf(period).length])),
  };
}
