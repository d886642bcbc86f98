// From a file's bytes to its rows, with each column's job settled.
import { InputError } from '../core/errors.js';
import { counted } from '../core/wording.js';
import { tableAsOf } from './as-of.js';
import { readColumns } from './columns.js';
import { withDelaysAsSnapshots } from './delay-columns.js';
import { breakdownInFile } from './group-counts.js';
import { findHeader, noHeader, type Header } from './header.js';
import { findLayout, findStructure, type Layout } from './layout.js';
import { quoted, quotedList, type Notes } from './notes.js';
import { openSheet } from './open.js';
import type { ReadOptions } from './options.js';
import { publisherOf } from './publishers.js';
import { rowsOf, type Rows } from './rows.js';
import { firstRows } from './sheet.js';
import { readTimeline, type TimeContext } from './timeline.js';
import { caseRank, CUMULATIVE, DAILY } from './vocabulary.js';

function describe(format: string, { names, keys, skipped }: Header, layout: Layout, notes: Notes): void {
  const named = (...columns: number[]): string => quotedList(columns.map((c) => names[c]));
  const said = (what: string, column: number | undefined): string[] =>
    column === undefined ? [] : [`${what} in ${named(column)}`];
  const parts = [
    ...(layout.rows === 'cases' ? ['a row for each case (--rows)'] : []),
    layout.across === 'dates' ? 'a column for each date' : `dates in ${named(...layout.date)}`,
    ...said('first days', layout.start),
    ...said(layout.rows === 'counts' ? 'snapshots' : 'dates of report', layout.report),
    layout.across === 'regions' ? 'a column for each region' : (said('regions', layout.region)[0] ?? 'no regions'),
    ...(layout.across === 'measures' ? said(layout.localOnly ? 'local cases' : 'values', layout.values[0]) : []),
    ...said('imported cases', layout.origin ?? layout.values[layout.others.imported ?? -1]),
    ...said('populations', layout.population),
  ];
  const publisher = publisherOf(keys);
  notes.lead(`Read ${format}${publisher ? `, laid out like ${publisher.name}` : ''}: ${parts.join(', ')}`);
  if (skipped > 0) notes.add(`Left out ${counted(skipped, 'row')} of titles above the data`);
}

export async function readRows(
  bytes: Uint8Array,
  options: ReadOptions,
  forCases: boolean,
  notes: Notes,
): Promise<Rows & { guessedEncoding?: boolean; titles: string[] }> {
  const opened = await openSheet(bytes, options, (candidate) => Boolean(findHeader(candidate)), notes);
  const first = findHeader(opened);
  if (!first) throw noHeader(opened);
  const titles = firstRows(opened, first.skipped).flatMap(({ cells }) =>
    cells.filter(Boolean).length === 1 ? cells.join('') : [],
  );
  const plain = findStructure(first, opened, options, forCases, notes);
  const triangle =
    forCases &&
    plain.holds === 'counts' &&
    withDelaysAsSnapshots(
      { sheet: opened, header: first },
      { header: first, dating: plain, options, values: 'counts' },
      notes,
    );
  const { sheet: whole, header: found } = triangle || { sheet: opened, header: first };
  const structure = triangle ? findStructure(found, whole, options, forCases, notes) : plain;
  const counts = found.keys.filter((key) => caseRank(key) < Infinity);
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
  const context = { header: found, dating: structure, options, values };
  const table = { sheet: whole, header: found };
  const { sheet, header } = options.asOf ? tableAsOf(table, options.asOf, context, notes) : table;

  const layout = findLayout(header, sheet, structure, options, forCases, notes);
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
  const columns = readColumns(sheet, header, layout, options.where ?? [], notes);
  const date = wide ? layout.values.map((c) => header.names[c]) : columns.date.texts;
  const timeline = readTimeline(
    { date, start: columns.start?.texts ?? [], report: columns.report?.texts ?? [], other: columns.otherDate?.texts },
    context,
    notes,
  );
  if (timeline.date.every(Number.isNaN))
    throw new InputError('None of its rows has a date. Name the column of dates with --date-column.');
  const rows = withoutFalseRegions(rowsOf({ header, layout, columns, timeline, options, forCases }, notes));
  describe(sheet.format, header, rows.layout, notes);
  return { ...rows, guessedEncoding: sheet.guessedEncoding, titles };
}

/** A column that was taken for regions only because it holds text may turn out to split the same cases in several ways. */
function withoutFalseRegions(rows: Rows): Rows {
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
