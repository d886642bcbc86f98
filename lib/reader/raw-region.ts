// One region's rows, ready to be laid out by day.
import { dateOf } from '../core/calendar.js';
import { countsOf, repeatEachOther } from './group-counts.js';
import { splitIntoParts, type Group } from './groups.js';
import { saysImported } from './imported.js';
import { Notes } from './notes.js';
import { isNumber } from './numbers.js';
import { placeOfRows } from './part-of-country.js';
import { partsToAdd, type Chosen, type Part, type PartContext } from './parts.js';
import type { Place } from './places.js';
import type { Rows } from './rows.js';
import { playBack } from './snapshots.js';
import { runningOn, statedPeriods } from './stated-periods.js';
import { reportedOn } from './timeline.js';
import { plainTracks, type Frame, type Track } from './tracks.js';
import { DISEASE, MEASURE_NAME } from './vocabulary.js';

/** What is known of a region's days beside their numbers. Days count from its first. */
export interface Marks {
  hidden: Set<number>;
  /** Days of a merged cell, whose count stands on a later day. */
  merged: Set<number>;
  /** Where the file gives the first day of each count, how many days it covers. */
  spans?: Map<number, number>;
}

export interface RawRegion extends Place, Pick<Frame, 'start' | 'length'> {
  population?: number;
  /** The labels that tell each part from the others. */
  parts: string[];
  /** What its rows say of the disease and of what is measured. */
  labels: string[];
  /** What its rows say they measure, by the key of the column that says so. */
  measure?: { key: string; label: string };
  /** The parts that add up to the region, for one of the layout's measures. */
  tracks(this: void, measure: number): Track[];
  /** The tracks of the imported cases, if the file tells them apart. */
  imported?(this: void): Track[];
  /** Each row's count runs from a fixed first day, and its tracks have them as running totals. */
  runsFromStart: boolean;
  marks(this: void): Marks;
  /** Shows `tracks(0)` as they stood after each snapshot. */
  eachSnapshot(this: void, visit: (reported: number, tracks: Track[]) => void): void;
  /** Shows the cases of each row that has a second date. */
  eachReport(this: void, visit: (day: number, reported: number, cases: number) => void): void;
}

export interface RegionContext extends Pick<PartContext, 'keptInFile'> {
  /** The order of the reports, if there are any to play back. */
  ranks?: number[];
  /** The days of a file that leaves out its zeros, which every region then has. */
  range?: number[];
}

function partsOf(
  rows: Rows,
  own: number[],
  { region, slots }: Pick<Frame, 'region' | 'slots'>,
  { keptInFile }: RegionContext,
): Chosen {
  const { layout, header, columns, options, dayAt } = rows;
  const parts = splitIntoParts(own, columns.labels);
  const origin = layout.labels.indexOf(layout.origin ?? -1);
  if (layout.rows === 'cases') {
    const imported = parts.filter(({ labels }) => origin >= 0 && saysImported(labels[origin]));
    return { parts, imported, summed: [], totals: [], repeatsItself: false, said: [] };
  }
  return partsToAdd(parts, {
    region,
    names: layout.labels.map((c) => header.names[c]),
    origin,
    repeats: layout.rows === 'counts' ? options.repeats : undefined,
    counts: rows.forCases,
    countsOf: (sets) => countsOf(rows, sets, slots),
    repeatEachOther: (sets) => repeatEachOther(rows, sets, slots),
    keptInFile,
    datesOf: (some) => (layout.across === 'dates' ? 1 : new Set(some.map((row) => dayAt(row, 0))).size),
  });
}

function rangeOf({ layout, dayAt }: Rows, parts: Part[], slots: number[]): number[] {
  let [first, last] = [Infinity, -Infinity];
  for (const row of layout.across === 'dates' ? [0] : parts.flatMap((part) => part.rows)) {
    for (const slot of slots) {
      first = Math.min(first, dayAt(row, slot));
      last = Math.max(last, dayAt(row, slot));
    }
  }
  return [first, last];
}

function marksOf(rows: Rows, { parts, slots, start, region }: Frame, tracks: Track[], notes: Notes): Marks {
  const marks: Marks = { hidden: new Set(), merged: new Set() };
  parts.forEach((part, k) => {
    for (const row of tracks[k].includes(NaN) ? part.rows : []) {
      for (const slot of slots) {
        const day = rows.dayAt(row, slot) - start;
        const text = Number.isNaN(tracks[k][day]) && rows.hiddenAt(row, slot);
        const example = (): string => `${region} on ${dateOf(start + day)}`;
        if (rows.isMerged(row, slot)) {
          marks.merged.add(day);
          notes.add('A count in a merged cell was counted once, for all its days', example());
        } else if (text && !marks.hidden.has(day)) {
          marks.hidden.add(day);
          notes.warn(
            `${JSON.stringify(text)} was taken for a hidden count, so its day is missing and the total is too low`,
            isNumber(text)
              ? 'If it is a count or a correction, add --as-written'
              : 'Use a file with larger regions or periods, or put your best guess in its place',
            example(),
          );
        }
      }
    }
  });
  return marks;
}

export function rawRegionOf(
  rows: Rows,
  { rows: all, slot, ...given }: Group,
  context: RegionContext,
  notes: Notes,
): RawRegion {
  const { layout, header, timeline } = rows;
  const { ranks, range } = context;
  const slots = layout.across === 'dates' ? timeline.date.map((_, k) => k) : [slot];
  const stated = rows.columns.start && rows.forCases ? statedPeriods(rows, all, given.region, notes) : undefined;
  const chosen = partsOf(rows, stated?.rows ?? all, { region: given.region, slots }, context);
  const { parts, repeatsItself } = chosen;
  const place = placeOfRows(given, chosen, rows);
  const { region } = place;
  for (const note of chosen.said) notes.add(note, region);
  const [start, end] = range ?? rangeOf(rows, [...parts, ...chosen.imported], slots);
  const frame: Frame = { region, start, length: end - start + 1, slots, parts, repeatsItself };
  const since = stated?.since;
  const continued = (own: Track[]): Track[] => (since ? own.map((track) => runningOn(track, start, since)) : own);
  const laidOut = (measure: number, own = frame): Track[] =>
    continued(ranks ? playBack(rows, ranks, own, measure, notes) : plainTracks(rows, own, measure, notes));
  const { imported } = layout.others;
  let marks: Marks | undefined;
  function tracks(measure: number): Track[] {
    const own = laidOut(measure);
    if (measure === 0) marks ??= marksOf(rows, frame, own, notes);
    return measure === 0 && layout.localOnly ? [...own, ...laidOut(imported as number)] : own;
  }

  // Parts either repeat the region's population or each have their own.
  const people = parts.map(
    (part) => (rows.columns.population ? part.rows.map(rows.populationAt).findLast((count) => count > 0) : 0) ?? 0,
  );
  const population = new Set(people).size === 1 ? people[0] : people.reduce((sum, count) => sum + count);
  const origin = layout.labels.indexOf(layout.origin ?? -1);
  const measure = layout.labels.findIndex((c) => MEASURE_NAME.test(header.keys[c]));
  const spans = stated?.spans ?? timeline.partWeeks;
  const describes = (key: string): boolean => MEASURE_NAME.test(key) || DISEASE.test(key);
  return {
    ...place,
    start,
    length: frame.length,
    parts: parts.map(({ labels }) => labels.filter((label, k) => label && chosen.summed.includes(k)).join(', ')),
    labels: parts[0].labels.filter(
      (label, k) => label && !chosen.summed.includes(k) && describes(header.keys[layout.labels[k]]),
    ),
    population: population || undefined,
    measure: measure < 0 ? undefined : { key: header.keys[layout.labels[measure]], label: parts[0].labels[measure] },
    tracks,
    runsFromStart: Boolean(since),
    ...(origin >= 0 && { imported: () => laidOut(0, { ...frame, parts: chosen.imported }) }),
    ...(imported !== undefined && { imported: () => laidOut(imported) }),
    marks: () => ({
      ...(marks as Marks),
      spans: spans && new Map([...spans].map(([day, span]) => [day - start, span])),
    }),
    eachSnapshot(visit) {
      const further = new Map<number, Track[]>();
      if (layout.localOnly)
        playBack(rows, ranks ?? [], frame, imported as number, new Notes(), (day, own) =>
          further.set(
            day,
            own.map((track) => [...track]),
          ),
        );
      playBack(rows, ranks ?? [], frame, 0, new Notes(), (day, own) =>
        visit(day, continued([...own, ...(further.get(day) ?? [])])),
      );
    },
    eachReport(visit) {
      for (const row of parts.flatMap((part) => part.rows)) {
        const reported = reportedOn(rows.dayAt(row, 0), rows.reportAt(row));
        const cases =
          (rows.valueAt(0, row, slot) || 0) + ((layout.localOnly && rows.valueAt(imported as number, row, slot)) || 0);
        if (!Number.isNaN(reported)) visit(rows.dayAt(row, 0), reported, cases);
      }
    },
  };
}
