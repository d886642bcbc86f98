// One pass over a sheet that keeps the wanted columns, each text once and each cell as a number.
import { InputError } from '../core/errors.js';
import { suggestion } from '../core/wording.js';
import { nameKey } from '../geography/regions.js';
import type { Dating } from './date-columns.js';
import { withoutTime } from './dates.js';
import { columnNamed, type Header } from './header.js';
import type { Layout } from './layout.js';
import { fits } from './notation.js';
import { quoted, quotedList, type Notes } from './notes.js';
import { isMissing, isNumber } from './numbers.js';
import { hashOf, type Sheet } from './sheet.js';
import { TOTAL } from './vocabulary.js';

const MAX_DISTINCT = 10_000_000;
/** What databases write for an unknown date. */
const NO_DATE = /^(0000-00-00|0001-01-01|9999-\d\d-\d\d|99.99.9999|00.00.0000)$/;

class Codes {
  length = 0;
  all = new Int32Array(1024);

  push(code: number): void {
    if (this.length === this.all.length) {
      const larger = new Int32Array(Math.ceil(1.5 * this.length));
      larger.set(this.all);
      this.all = larger;
    }
    this.all[this.length++] = code;
  }
}

export class Column {
  readonly texts: string[] = [];
  readonly codes = new Codes();
  /** The places whose count is that of a merged cell, and stands at its end. */
  readonly merged = new Set<number>();
  private readonly known = new Map<string, number>();

  private last = -1;

  add(text = ''): void {
    let code = this.last >= 0 && text === this.texts[this.last] ? this.last : this.known.get(text);
    if (code === undefined) {
      if (this.texts.length === MAX_DISTINCT)
        throw new InputError(
          `A column has more than ${MAX_DISTINCT / 1e6} million different values, which is the limit.`,
        );
      this.known.set(text, (code = this.texts.push(text) - 1));
    }
    this.codes.push((this.last = code));
  }

  at(row: number): string {
    return this.texts[this.codes.all[row]];
  }

  firstRowOf(code: number): number {
    return this.codes.all.indexOf(code);
  }
}

export interface Columns {
  lines: Codes;
  /** A hash of each row's cells that are not kept, to tell an exact duplicate. */
  rest: Codes;
  /** Empty for a row with no date. */
  date: Column;
  start?: Column;
  report?: Column;
  otherDate?: Column;
  region?: Column;
  population?: Column;
  id?: Column;
  codes: Column[];
  labels: Column[];
  /** One for each measure; or one for all the columns that are dates or regions, row by row. */
  values: Column[];
}

export function rowFilter(
  header: Pick<Header, 'names' | 'keys'>,
  where: string[],
): { keeps(cells: string[]): boolean; complain(): never } {
  const conditions = where.map((condition) => {
    const [, name, value] = /^([^=]+)=(.*)$/s.exec(condition) ?? [];
    if (!name) throw new InputError(`--where takes column=value, but is ${quoted(condition)}.`);
    return {
      name,
      column: columnNamed(header, name.trim(), '--where'),
      wanted: value.trim().toLowerCase(),
      seen: new Set<string>(),
    };
  });
  return {
    keeps: (cells) =>
      conditions.every(({ column, wanted, seen }) => {
        const cell = cells[column] ?? '';
        if (seen.size < 500) seen.add(cell);
        return cell.toLowerCase() === wanted;
      }),
    complain() {
      const last = conditions.findLast(({ seen }) => seen.size > 0);
      if (!last) throw new InputError('It has a header and no data.');
      const hint = suggestion(last.wanted, [...last.seen]) || ` That column has ${quotedList([...last.seen])}.`;
      throw new InputError(`--where: no row has ${quoted(last.wanted)} in ${quoted(last.name)}.${hint}`);
    },
  };
}

/** The text of a row's date. One that lacks a part is no date at all. */
export function dateText(cells: string[], { date }: Dating): string {
  if (date.length === 1) return withoutTime(cells[date[0]] ?? '');
  // With an empty cell among them, pandas writes whole numbers as 49.0.
  const parts = date.map((c) => (cells[c] ?? '').replace(/\.0+$/, ''));
  return parts.some(isMissing) ? '' : parts.join('-');
}

/** Gives the date of a row of data, empty if it has none, and nothing for a repeated header, a footnote or a total. */
function dateFinder({ names }: Header, layout: Layout): (cells: string[], line: number) => string | undefined {
  const width = names.findLastIndex(Boolean) + 1;
  const isTotal = (cell: string): boolean => cell.length > 1 && TOTAL.test(nameKey(cell));
  const region = layout.region ?? -1;
  if (layout.across === 'dates') {
    return (cells) =>
      cells[layout.values[0]] === names[layout.values[0]] ||
      (!cells[region] && ((region >= 0 && cells.some(isTotal)) || cells.slice(1).every(isMissing))) ||
      (cells.length < width && cells.filter(Boolean).length === 1)
        ? undefined
        : '';
  }
  const dated = new Map<string, boolean>();
  return (cells, line) => {
    const text = dateText(cells, layout);
    let isDated = dated.get(text);
    if (isDated === undefined) dated.set(text, (isDated = fits(text, layout.notation)));
    if (isDated) return text;
    if (layout.rows === 'cases') {
      const hasOther = fits(withoutTime(cells[layout.report ?? layout.otherDate ?? -1] ?? ''), layout.notation);
      const isText = !hasOther && width > 2 && cells.filter(Boolean).length === 1 && !/^\S*\d$/.test(cells[0]);
      const isHeader =
        cells[layout.date[0]] === names[layout.date[0]] || cells.every((cell) => !cell || /^#[a-z]/.test(cell));
      return isText || isHeader || isTotal(text) || isTotal(cells[0]) ? undefined : '';
    }
    if (!layout.values.some((c) => isNumber(cells[c] ?? '')) || (text && isMissing(text) ? false : cells.some(isTotal)))
      return undefined;
    if (/\d/.test(text) && !NO_DATE.test(text))
      throw new InputError(`Row ${line} has ${quoted(text)} for a date, which is not one. Mend it, or delete the row.`);
    return '';
  };
}

export function readColumns(sheet: Sheet, header: Header, layout: Layout, where: string[], notes: Notes): Columns {
  const { names, keys } = header;
  const several = layout.across === 'measures';
  const plain: { from: number; column: Column }[] = [];
  const keep = (from: number): Column => plain[plain.push({ from, column: new Column() }) - 1].column;
  const [region, population, id] = [layout.region, layout.population, layout.id].map((c) =>
    c === undefined ? c : keep(c),
  );
  const [labels, codes] = [layout.labels.map(keep), layout.codes.map(keep)];
  const [start, report, otherDate] = [layout.start, layout.report, layout.otherDate].map((c) =>
    c === undefined ? c : new Column(),
  );
  const values = (several ? layout.values : [0]).map(() => new Column());
  const [date, lines, rest] = [new Column(), new Codes(), new Codes()];
  const kept = new Set([
    ...layout.date,
    ...(several ? layout.values.slice(0, 1) : layout.values),
    ...layout.labels,
    layout.region,
  ]);
  const unkept = layout.rows === 'cases' && !id ? [] : names.flatMap((_, c) => (kept.has(c) ? [] : c));
  const [filter, dateIn] = [rowFilter(header, where), dateFinder(header, layout)];
  const width = names.findLastIndex(Boolean) + 1;
  // Any cell of a line list may be personal.
  const shown = (cells: string[], line: number): string =>
    layout.rows === 'cases' || layout.personal.length > 0
      ? `row ${line}`
      : `row ${line} (${quoted(cells.find(Boolean) ?? '')})`;

  sheet.scan((cells, line) => {
    if (line <= header.lastLine) return;
    const day = dateIn(cells, line);
    if (day === undefined) return notes.add('Left out rows that hold no data', shown(cells, line));
    if (cells.length > keys.length && cells.slice(keys.length).some(Boolean)) {
      throw new InputError(
        `Row ${line} has ${cells.length} cells, and the header ${keys.length}. Is there a number or a name with a comma and no quotation marks?`,
      );
    }
    if (!filter.keeps(cells)) return;
    if (cells.length < width) notes.add('Rows that end early lack their last cells', shown(cells, line));
    lines.push(line);
    rest.push(hashOf(cells, unkept));
    date.add(day);
    start?.add(withoutTime(cells[layout.start as number] ?? ''));
    otherDate?.add(withoutTime(cells[layout.otherDate as number] ?? ''));
    // Two snapshots of one day differ in their time.
    report?.add(layout.snapshots ? cells[layout.report as number] : withoutTime(cells[layout.report as number] ?? ''));
    for (const { from, column } of plain) column.add(cells[from]);
    for (let k = 0; k < layout.values.length; k++) {
      const column = values[several ? k : 0];
      const mergesOn = sheet.mergesOn?.(line, layout.values[k]);
      if (mergesOn) column.merged.add(column.codes.length);
      column.add(mergesOn ? '' : cells[layout.values[k]]);
    }
  });
  if (lines.length === 0) filter.complain();
  return { lines, rest, date, start, report, otherDate, region, population, id, codes, labels, values };
}
