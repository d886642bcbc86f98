// From the series of a region to the rows that a model is fitted to.
import { dateOf } from '../core/calendar.js';
import { InputError } from '../core/errors.js';
import type { ObservedRow, WantedColumns } from '../core/observations.js';
import { withZeros } from './absent-days.js';
import { addTracks, differences, isThere, withHandovers } from './counts.js';
import { groupedBy } from './grouped.js';
import type { Members } from './members.js';
import { timeOf } from './model-time.js';
import { quoted, type Notes } from './notes.js';
import type { ObservedSeries } from './observed-series.js';
import type { ReadOptions } from './options.js';
import { lengthOfPeriod } from './periods.js';
import type { Period } from './timeline.js';

export interface RowContext {
  wanted: WantedColumns;
  options: ReadOptions;
  period?: Period;
  /** Rows have a `t`, and no date. */
  isNumbered: boolean;
}

interface Cell {
  name: string;
  day: number;
  value: number | null;
  /** The days of the period that the file gives it. */
  period?: number;
  /** The days that it covers, where those may reach back beyond the row before. */
  span?: number;
}

/** One for each day on which the series has a row. */
function cellsOf({ name, raw }: ObservedSeries, { options, period }: RowContext, notes: Notes): Cell[] {
  const { start, length, region } = raw;
  const areTotals = options.counts === 'cumulative' || raw.runsFromStart;
  const given = raw.tracks(0);
  const { spans: stated, merged } = raw.marks();
  const hasRow = (day: number): boolean => given.some((track) => track[day] !== undefined);
  const inPeriod = new Set(
    [...(stated ?? [])].flatMap(([day, span]) => Array.from({ length: span }, (_, k) => day - k)),
  );
  const tracks = areTotals
    ? withHandovers(given)
    : options.absentDays === 'zero'
      ? withZeros(given, start, length, period, (day) => hasRow(day) || inPeriod.has(day))
      : given;
  if (given.length > 1 && given.some((track) => track.some((value) => isThere(value) && !Number.isInteger(value))))
    notes.warn(
      `Rows of ${quoted(name)} were summed, though not all are whole numbers`,
      'If they are rates or concentrations, choose one group with --where',
    );
  const sums = addTracks(tracks, areTotals ? 'cumulative' : 'daily');
  const { values, spans } = areTotals ? differences(sums) : { values: sums, spans: undefined };
  const first = values.findIndex((value) => value !== null);
  if (areTotals && !raw.runsFromStart && values[first]) {
    values[first] = null;
    notes.add('The first total covers days that are not known, so it is only what later counts start from', region);
  }
  const cells: Cell[] = [];
  let carried = 0;
  values.forEach((value, day) => {
    if (value === null && !hasRow(day)) return;
    const own =
      stated?.get(day) ??
      (period || options.absentDays === 'missing' ? lengthOfPeriod(period, start + day) : undefined);
    const cell: Cell = { name, day: start + day, value, period: own };
    const days = own ?? cell.day - (cells.at(-1)?.day ?? cell.day - 1);
    if (spans && day > first) cell.span = spans[day];
    else if (carried > 0) cell.span = carried + days;
    carried = merged.has(day) ? carried + days : 0;
    if (areTotals && value !== null && value < 0)
      notes.warn(
        `The total of ${quoted(name)} falls, which gives a negative count`,
        'Mend the totals, or leave the cells that are too high empty',
        `${region} on ${dateOf(cell.day)}`,
      );
    cells.push(cell);
  });
  return cells;
}

/** The rows of one combination of members. A day has several only if its values cover different days. */
function rowsOfMembers(members: Members, cells: Cell[], { wanted, isNumbered }: RowContext): [number, ObservedRow][] {
  const days = [...groupedBy(cells, ({ day }) => day)].sort(([a], [b]) => a - b);
  const empty = Object.fromEntries(wanted.columns.map((name) => [name, null]));
  return days.flatMap(([day, all], k) => {
    const twice = all.find(({ name }, at) => all.findIndex((other) => other.name === name) < at);
    if (twice)
      throw new InputError(
        `It gives ${quoted(twice.name)} twice for ${quoted(Object.values(members).join(', ') || 'all')} on ${dateOf(day)}. Delete one.`,
      );
    const gap = k > 0 ? day - days[k - 1][0] : undefined;
    const filled = all.filter(({ value }) => value !== null);
    const byLength = groupedBy(filled.length > 0 ? filled : [all[0]], ({ span, period, value }) =>
      value === null ? (period ?? gap) : (span ?? period ?? gap),
    );
    return [...byLength].map(([periodDays, own]): [number, ObservedRow] => [
      day,
      {
        ...(isNumbered ? { t: timeOf(day) } : { date: dateOf(day) }),
        ...members,
        ...empty,
        ...Object.fromEntries(own.map(({ name, value }) => [name, value])),
        ...(periodDays && (own[0].period || periodDays !== gap || byLength.size > 1) && { periodDays }),
      },
    ]);
  });
}

/** In the order of time, and then of the model's members, with totals last. */
export function observedRows(series: ObservedSeries[], context: RowContext, notes: Notes): ObservedRow[] {
  const placesOf = ({ members }: ObservedSeries): number[] =>
    context.wanted.strata.map(({ name, members: all }) => (all.indexOf(members[name]) + 1 || all.length + 1) - 1);
  const sorted = series.toSorted((a, b) => {
    const other = placesOf(b);
    return (
      placesOf(a)
        .map((place, k) => place - other[k])
        .find(Boolean) ?? 0
    );
  });
  return [...groupedBy(sorted, (own) => placesOf(own).join()).values()]
    .flatMap((own) =>
      rowsOfMembers(
        own[0].members,
        own.flatMap((one) => cellsOf(one, context, notes)),
        context,
      ),
    )
    .sort(([a], [b]) => a - b)
    .map(([, row]) => row);
}
