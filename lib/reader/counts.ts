// From a region's tracks to one list of values, and from running totals to new cases.
import type { ReadOptions } from './options.js';
import type { Track } from './tracks.js';

export type Kind = NonNullable<ReadOptions['counts']>;
export type Values = (number | null)[];

export const isThere = (value: number | undefined): value is number => value !== undefined && !Number.isNaN(value);

/** The days that have a report. A loop, as `flatMap` takes a fifth of the time on a large file. */
export function reportedDays(values: Values): number[] {
  const days: number[] = [];
  for (let day = 0; day < values.length; day++) if (values[day] !== null) days.push(day);
  return days;
}

/** The sum of a region's parts. An empty cell makes the day missing, and a part with no row has had no new cases. */
export function addTracks(all: Track[], kind: Kind): Values {
  if (all.length === 1) return all[0].map((value) => (isThere(value) ? value : null));
  const tracks = all.filter((track) => track.some(isThere));
  const firsts = tracks.map((track) => (kind === 'cumulative' ? track.findIndex(isThere) : 0));
  const latest = tracks.map(() => 0);
  return all[0].map((_, day) => {
    let [sum, isReported] = [0, false];
    tracks.forEach((track, k) => {
      const value = day < firsts[k] ? undefined : track[day];
      if (kind === 'cumulative' && isThere(value)) latest[k] = value;
      isReported ||= isThere(value);
      sum += value ?? latest[k];
    });
    return isReported && !Number.isNaN(sum) ? sum : null;
  });
}

/** Running totals in which parts that are renamed, split or merged hand their cases over, so that those count once. */
export function withHandovers(tracks: Track[]): Track[] {
  if (tracks.length < 2) return tracks;
  const days = [...tracks[0].keys()].filter((day) => tracks.some((track) => isThere(track[day])));
  const next = new Map(days.map((day, k) => [day, days[k + 1]]));
  const [opening, closing] = [new Map<number, number>(), new Map<number, number>()];
  const ends = tracks.map((track) => {
    const [first, last] = [track.findIndex(isThere), track.findLastIndex(isThere)];
    const end = next.get(last) ?? NaN;
    opening.set(first, (opening.get(first) ?? 0) + (track[first] ?? 0));
    closing.set(end, (closing.get(end) ?? 0) + (track[last] ?? 0));
    return end;
  });
  return tracks.map((track, part) => {
    const [gone, come] = [closing, opening].map((sums) => sums.get(ends[part]) ?? 0);
    const handsOver = gone >= 10 && come >= 0.8 * gone;
    return handsOver ? track.map((value, day) => (day >= ends[part] && next.has(day) ? 0 : value)) : track;
  });
}

/** Whether the steps of `totals` are the values of `daily`: on most days, or with `roughly` in their sum. */
export function addUpTo(daily: Values, totals: Values, roughly: boolean): boolean {
  const days = reportedDays(totals);
  const pairs = days
    .slice(1)
    .map((day, k) => [(totals[day] as number) - (totals[days[k]] as number), daily[day]])
    .filter(([, count]) => count !== null) as number[][];
  if (pairs.filter(([step, count]) => step === count).length >= pairs.length / 2) return true;
  const [steps, counts] = [0, 1].map((k) => pairs.reduce((total, pair) => total + pair[k], 0));
  const falls = pairs.filter(([step]) => step < 0).length;
  return roughly && pairs.length > 5 && Math.abs(steps - counts) <= 0.25 * counts && falls <= 0.05 * pairs.length;
}

/** Of rolling sums or means, those of the windows that follow each other up to the last, as counts. */
export function everyWindow(values: Values, days: number, isMean: boolean): { values: Values; spans: number[] } {
  const last = values.findLastIndex((value) => value !== null);
  const kept = values.map((value, day) =>
    value === null || (last - day) % days !== 0 ? null : isMean ? Math.round(value * days) : value,
  );
  return { values: kept, spans: kept.map((value) => (value === null ? 1 : days)) };
}

/** Differences of running totals. The count after a gap covers the whole gap. */
export function differences(totals: Values): { values: Values; spans: number[] } {
  let [last, lastDay] = [0, -1];
  const spans = totals.map(() => 1);
  const values = totals.map((total, day) => {
    if (total === null) return null;
    const count = total - last;
    if (lastDay >= 0) spans[day] = day - lastDay;
    [last, lastDay] = [total, day];
    return count;
  });
  return { values, spans };
}

export function runningTotals(values: Values, earlier = 0): Values {
  let total = earlier;
  return values.map((count) => (count === null ? null : (total += count)));
}
