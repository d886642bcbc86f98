// How a region's counts came in, for a nowcast and for a backtest.
import { dateOf } from '../core/calendar.js';
import type { Revisions } from '../core/series.js';
import type { Values } from './counts.js';
import { newCasesOf, type Reading } from './new-cases.js';
import { Notes } from './notes.js';
import type { RawTable } from './table.js';

/** Each snapshot is worked through for all days and parts. */
const MAX_WORK = 30e6;

export type RevisionsOf = (reading: Reading, values: Values) => Revisions | undefined;

/** Millions of changes share a few dates. */
function dateCache(): (day: number) => string {
  const dates = new Map<number, string>();
  return (day) => dates.get(day) ?? (dates.set(day, dateOf(day)).get(day) as string);
}

function ofCases({ raw }: Reading, date: (day: number) => string): Revisions['changes'] {
  const sums = new Map<number, number>();
  raw.eachReport((day, reported, cases) => {
    const key = (reported - raw.start) * raw.length + day - raw.start;
    sums.set(key, (sums.get(key) ?? 0) + cases);
  });
  return [...sums]
    .filter(([, change]) => change !== 0)
    .sort(([a], [b]) => a - b)
    .map(([key, change]) => ({
      date: date(raw.start + (key % raw.length)),
      reported: date(raw.start + Math.floor(key / raw.length)),
      change,
    }));
}

/** Each snapshot is read as the file would have been on its day. */
function ofSnapshots(
  reading: Reading,
  latest: Values,
  days: number[],
  date: (day: number) => string,
): Revisions['changes'] {
  const { raw } = reading;
  const changes: Revisions['changes'] = [];
  const known: Values = latest.map(() => null);
  function compare(values: Values, reported: number): void {
    known.forEach((before, day) => {
      const count = values[day] ?? (before === null ? null : 0);
      if (count === null || count === before) return;
      changes.push({ date: date(raw.start + day), reported: date(reported), change: count - (before ?? 0) });
      known[day] = count;
    });
  }
  const last = days[days.length - 1];
  raw.eachSnapshot((reported, tracks) => {
    if (reported < days[0] || reported === last) return;
    const end =
      tracks.reduce(
        (most, track) =>
          Math.max(
            most,
            track.findLastIndex((value) => value !== undefined),
          ),
        0,
      ) + 1;
    compare(
      newCasesOf(
        tracks.map((track) => track.slice(0, end)),
        undefined,
        reading,
        new Notes(),
      ).values,
      reported,
    );
  });
  compare(latest, last);
  return changes;
}

export function revisionsIn(table: RawTable, notes: Notes): RevisionsOf {
  const date = dateCache();
  if (table.rows !== 'counts') {
    const asOf = table.reportDays.map(date);
    return (reading) => (asOf.length > 0 ? { source: 'line-list', asOf, changes: ofCases(reading, date) } : undefined);
  }
  const size = table.regions.reduce((sum, { length, parts }) => sum + length * parts.length, 0);
  const days = table.reportDays.slice(-Math.max(2, Math.floor(MAX_WORK / size)));
  if (days.length < table.reportDays.length)
    notes.add(
      `Only the last ${days.length} snapshots were kept as revisions. With fewer regions (--region) there is room for more`,
    );
  const asOf = days.map(date);
  return (reading, values) =>
    days.length > 1 ? { source: 'snapshots', asOf, changes: ofSnapshots(reading, values, days, date) } : undefined;
}
