// Lays a region's rows out by day: one track for each of its parts.
import { dateOf } from '../core/calendar.js';
import type { Notes } from './notes.js';
import type { Part } from './parts.js';
import { refuseRepeat } from './repeats.js';
import type { Rows } from './rows.js';

/** One part of a region, day by day. Undefined where it has no row, and NaN where its cell is empty. */
export type Track = (number | undefined)[];

export interface Frame {
  region: string;
  /** The first day, counted from 1970. */
  start: number;
  length: number;
  slots: number[];
  parts: Part[];
  /** Its rows give each count several times, as a hub does for each horizon. */
  repeatsItself: boolean;
}

/** Equal counts below this are as likely to be different people as one row given twice. */
const SMALL_COUNT = 4;

/** What a day gets from a second row of the same part. */
function repeated(
  rows: Rows,
  frame: Frame,
  measure: number,
  day: number,
  [first, row]: number[],
  [earlier, value]: number[],
  notes: Notes,
): number {
  const { columns, header, layout, options, lineOf } = rows;
  const [region, date] = [frame.region, dateOf(frame.start + day)];
  const isOtherPiece = rows.timeline.pieces?.has(frame.start + day) && columns.date.at(first) !== columns.date.at(row);
  if (isOtherPiece) return earlier + value;
  if (frame.repeatsItself && (earlier === value || measure > 0)) return value;
  const c = columns.labels.findIndex((label) => label.at(first).toLowerCase() !== label.at(row).toLowerCase());
  const same = c < 0 && earlier === value && columns.rest.all[first] === columns.rest.all[row];
  // Where there is a second date, the flag is about that, and must not hide a column that splits the rows.
  const flag = layout.report === undefined || layout.snapshots || c < 0 ? options.repeats : undefined;
  const how = flag ?? (measure > 0 || same ? 'same' : undefined);
  if (!how) {
    const label = columns.labels[c];
    refuseRepeat(
      region,
      date,
      [lineOf(first), lineOf(row)],
      label && [header.names[layout.labels[c]], label.at(first), label.at(row)],
    );
  }
  const said = {
    sum: 'Rows for one date were summed',
    last: 'Of several rows for one date, the last was kept',
    same: 'Exact duplicates were counted once',
  };
  const example = `${region} on ${date}, row ${lineOf(row)}`;
  if (measure === 0 && how === 'same' && rows.forCases && value > 0 && value < SMALL_COUNT)
    notes.warn(
      'Equal rows with small counts were counted once, but may be different people',
      'If they are, add --repeats sum',
      example,
    );
  else if (measure === 0) notes.add(said[how], example);
  return how === 'sum' ? earlier + value : value;
}

/** Writes rows that were published together into `found`, and calls `touched` with each day that they give first. */
export function layOut(
  rows: Rows,
  frame: Frame,
  measure: number,
  own: number[],
  found: Track,
  notes: Notes,
  touched?: (day: number) => void,
): void {
  const { dayAt, valueAt } = rows;
  const { start, slots } = frame;
  const sources: number[] = [];
  const adds = rows.layout.rows === 'cases';
  for (const row of own) {
    for (const slot of slots) {
      const day = dayAt(row, slot) - start;
      const value = valueAt(measure, row, slot);
      const earlier = found[day];
      if (earlier === undefined) touched?.(day);
      if (adds) found[day] = (earlier ?? 0) + (value || 0);
      else if (earlier === undefined || Number.isNaN(earlier)) {
        found[day] = value;
        sources[day] = row;
      } else if (!Number.isNaN(value))
        found[day] = repeated(rows, frame, measure, day, [sources[day], row], [earlier, value], notes);
    }
  }
}

export const emptyTrack = (length: number): Track => new Array<undefined>(length).fill(undefined);

/** Of a file with no second date, or of a line list. */
export function plainTracks(rows: Rows, frame: Frame, measure: number, notes: Notes): Track[] {
  return frame.parts.map((part) => {
    const found = emptyTrack(frame.length);
    layOut(
      rows,
      frame,
      measure,
      part.rows.toSorted((a, b) => a - b),
      found,
      notes,
    );
    return found;
  });
}
