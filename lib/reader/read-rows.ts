// From a file's bytes to its rows, with each column's job settled.
import { InputError } from '../core/errors.js';
import { counted } from '../core/wording.js';
import { tableAsOf, type Table } from './as-of.js';
import { readColumns } from './columns.js';
import { withDelaysAsSnapshots } from './delay-columns.js';
import { breakdownInFile } from './group-counts.js';
import { findHeader, noHeader, type Header } from './header.js';
import { findLayout, findStructure, type Layout, type Structure } from './layout.js';
import { quoted, quotedList, type Notes } from './notes.js';
import { openSheet } from './open.js';
import type { ReadOptions } from './options.js';
import { publisherOf } from './publishers.js';
import { rowsOf, type Rows } from './rows.js';
import { firstRows, type Sheet } from './sheet.js';
import { readTimeline, type TimeContext } from './timeline.js';
import { caseRank, CUMULATIVE, DAILY } from './vocabulary.js';

/** `values` says where the values are, if there is more to say than their column. */
export function describe(
  format: string,
  { names, keys, skipped }: Header,
  layout: Layout,
  notes: Notes,
  values?: string[],
): void {
  const named = (...columns: number[]): string => quotedList(columns.map((c) => names[c]));
  const said = (what: string, column: number | undefined): string[] =>
    column === undefined ? [] : [`${what} in ${named(column)}`];
  const parts = [
    ...(layout.rows === 'cases' ? ['a row for each case (--rows)'] : []),
    layout.across === 'dates' ? 'a column for each date' : `dates in ${named(...layout.date)}`,
    ...said('first days', layout.start),
    ...said(layout.rows === 'counts' ? 'snapshots' : 'dates of report', layout.report),
    layout.across === 'regions' ? 'a column for each region' : (said('regions', layout.region)[0] ?? 'no regions'),
    ...(values ??
      (layout.across === 'measures' ? said(layout.localOnly ? 'local cases' : 'values', layout.values[0]) : [])),
    ...said('imported cases', layout.origin ?? layout.values[layout.others.imported ?? -1]),
    ...said('populations', layout.population),
  ];
  const publisher = publisherOf(keys);
  notes.lead(`Read ${format}${publisher ? `, laid out like ${publisher.name}` : ''}: ${parts.join(', ')}`);
  if (skipped > 0) notes.add(`Left out ${counted(skipped, 'row')} of titles above the data`);
}

/** The header, and the lines above it. */
export function headedTable(sheet: Sheet): Table & { titles: string[] } {
  const header = findHeader(sheet);
  if (!header) throw noHeader(sheet);
  const titles = firstRows(sheet, header.skipped).flatMap(({ cells }) =>
    cells.filter(Boolean).length === 1 ? cells.join('') : [],
  );
  return { sheet, header, titles };
}

/** A table and its structure. One with a column for each delay becomes one of snapshots. */
export function unfolded(
  table: Table,
  structureOf: (table: Table) => Structure,
  options: ReadOptions,
  notes: Notes,
): Table & { structure: Structure } {
  const plain = structureOf(table);
  const triangle =
    plain.holds === 'counts' &&
    withDelaysAsSnapshots(table, { header: table.header, dating: plain, options, values: 'counts' }, notes);
  return triangle ? { ...triangle, structure: structureOf(triangle) } : { ...table, structure: plain };
}

/** The columns that the layout keeps, and the days of their dates. */
export function datedCells(
  { sheet, header }: Table,
  layout: Layout,
  context: TimeContext,
  notes: Notes,
): Pick<Rows, 'columns' | 'timeline'> {
  const wide = layout.across === 'dates';
  const dated = new Set(layout.values);
  const stray =
    wide &&
    header.names
      .slice(layout.values[0], layout.values.at(-1))
      .find((name, k) => name && !dated.has(layout.values[0] + k));
  if (stray)
    throw new InputError(
      `The column ${quoted(stray)} stands among the dates, and is not one. Mend it, or delete the column.`,
    );
  const columns = readColumns(sheet, header, layout, context.options.where ?? [], notes);
  const date = wide ? layout.values.map((c) => header.names[c]) : columns.date.texts;
  const timeline = readTimeline(
    { date, start: columns.start?.texts ?? [], report: columns.report?.texts ?? [], other: columns.otherDate?.texts },
    context,
    notes,
  );
  if (timeline.date.every(Number.isNaN))
    throw new InputError('None of its rows has a date. Name the column of dates with --date-column.');
  return { columns, timeline };
}

export async function readRows(
  bytes: Uint8Array,
  options: ReadOptions,
  forCases: boolean,
  notes: Notes,
): Promise<Rows & { guessedEncoding?: boolean; titles: string[] }> {
  const { titles, ...opened } = headedTable(await openSheet(bytes, options, (own) => Boolean(findHeader(own)), notes));
  const structureOf = ({ header, sheet }: Table): Structure => findStructure(header, sheet, options, forCases, notes);
  const { structure, ...table } = forCases
    ? unfolded(opened, structureOf, options, notes)
    : { ...opened, structure: structureOf(opened) };
  const counts = table.header.keys.filter((key) => caseRank(key) < Infinity);
  const totals = options.counts
    ? options.counts === 'cumulative'
    : counts.length > 0 && counts.every((key) => CUMULATIVE.test(key) && !DAILY.test(key));
  const values: TimeContext['values'] = !forCases
    ? 'other'
    : structure.holds !== 'counts'
      ? 'cases'
      : totals
        ? 'totals'
        : 'counts';
  const context = { header: table.header, dating: structure, options, values };
  const { sheet, header } = options.asOf ? tableAsOf(table, options.asOf, context, notes) : table;

  const layout = findLayout(header, sheet, structure, options, forCases, notes);
  const cells = datedCells({ sheet, header }, layout, context, notes);
  const rows = withoutFalseRegions(rowsOf({ header, layout, ...cells, options, forCases }, notes));
  describe(sheet.format, header, rows.layout, notes);
  return { ...rows, guessedEncoding: sheet.guessedEncoding, titles };
}

/** A column that was taken for regions only because it holds text may turn out to split the same cases in several ways. */
export function withoutFalseRegions(rows: Rows): Rows {
  const { layout, columns, forCases } = rows;
  const { region } = columns;
  if (!forCases || !layout.isGuessed || !region || !breakdownInFile(rows, region, 'unknown')?.otherBreakdowns)
    return rows;
  return {
    ...rows,
    layout: { ...layout, region: undefined, codes: [], labels: [...layout.labels, layout.region as number] },
    columns: { ...columns, region: undefined, codes: [], labels: [...columns.labels, region] },
  };
}
