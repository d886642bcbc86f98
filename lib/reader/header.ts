// Finds the rows that head a table.
import { InputError } from '../core/errors.js';
import { suggestion } from '../core/wording.js';
import { nameKey } from '../geography/regions.js';
import { isDate, readDate, regularity } from './dates.js';
import { fits, looksLikeTime, notationOf } from './notation.js';
import { quoted, quotedList } from './notes.js';
import { isMissing, isNumber } from './numbers.js';
import { firstRows, hashOf, type Row, type Sheet } from './sheet.js';
import * as Words from './vocabulary.js';
import { caseRank, DATE, DATE_PARTS, PLACES, rankIn } from './vocabulary.js';

export interface Header {
  names: string[];
  keys: string[];
  /** Rows up to this one are the header and what stands above it. */
  lastLine: number;
  /** How many rows that are not empty were passed over, the header not counted. */
  skipped: number;
  /** The columns whose headers are dates. */
  dateColumns: number[];
  /** The first rows of data. */
  sample: Row[];
}

const SEARCHED = 60;
const SAMPLE = 400;

const filled = ({ cells }: Row): number => cells.filter(Boolean).length;

/** The columns of a row that holds a run of dates. Bare numbers must follow each other like days. */
function datesAcross({ cells }: Row, next?: Row): number[] {
  const columns = cells.flatMap((cell, c) => (cell && (isDate(cell) || looksLikeTime(cell)) ? c : []));
  const written = columns.every((c) => looksLikeTime(cells[c]));
  const enough = written
    ? columns.length >= 2
    : columns.length >= 3 && regularity(columns.map((c) => readDate(cells[c], 'dmy'))) > 0.9;
  return enough &&
    next &&
    !columns.some((c) => looksLikeTime(next.cells[c] ?? '')) &&
    columns.some((c) => isNumber(next.cells[c] ?? '') || isMissing(next.cells[c] ?? '-'))
    ? columns
    : [];
}

function knownWords({ cells }: Row): number {
  const known = (key: string): boolean =>
    Math.min(rankIn(DATE, key), rankIn(PLACES, key), caseRank(key)) < Infinity ||
    [...Object.values(DATE_PARTS), Words.CASE_ID, Words.GROUPING, Words.IDENTITY].some((part) => part.test(key));
  return cells.filter((cell) => cell && cell.length < 40 && known(nameKey(cell))).length;
}

/** Whether the rows from `k` on look like data: a date or a year stands in one column of most of them. */
function dataStartsAt(rows: Row[], k: number): boolean {
  const ahead = rows.slice(k, k + 6);
  const above = rows[k - 1]?.cells.map(nameKey) ?? [];
  const dataFollows = ahead.length < 2 || knownWords(ahead[1]) === 0;
  return rows[k].cells.some((cell, c) => {
    if (!cell) return false;
    const named = rankIn(DATE, above[c] ?? '') < Infinity;
    const dated = ({ cells }: Row): boolean =>
      notationOf(above[c] ?? '', [cells[c] ?? '']) !== undefined ||
      (DATE_PARTS.year.test(above[c] ?? '') && /^\d{4}(\.0)?$/.test(cells[c] ?? ''));
    // A line such as "Exported, 2020-05-01" is followed by the header, which has no date there.
    return (
      dated(rows[k]) && (named || ((dataFollows || dated(ahead[1])) && ahead.filter(dated).length > ahead.length / 2))
    );
  });
}

/** Whether row `k` heads a column of numbered days or weeks. */
function numbersTime(rows: Row[], k: number): boolean {
  const ahead = rows.slice(k + 1, k + 5);
  return rows[k].cells
    .map(nameKey)
    .some(
      (key, c) =>
        (Words.NUMBERED_DAY.test(key) || DATE_PARTS.week.test(key)) &&
        ahead.filter(({ cells }) => fits(cells[c] ?? '', 'numbered day')).length > ahead.length / 2,
    );
}

export function headerOf(names: string[]): Pick<Header, 'names' | 'keys'> {
  return { names, keys: names.map(nameKey) };
}

/** Finds the header below any title rows. A file with none gets `column 1`, `column 2` and so on. */
export function findHeader(sheet: Sheet): Header | undefined {
  const rows = firstRows(sheet, SEARCHED + SAMPLE);
  if (rows.length < 2) return undefined;
  const from = (header: Row | undefined, first: number, dateColumns: number[] = []): Header => {
    const sample = rows.slice(first);
    const names =
      header?.cells ??
      Array.from({ length: Math.max(...sample.map(({ cells }) => cells.length)) }, (_, c) => `column ${c + 1}`);
    return {
      ...headerOf(names),
      lastLine: rows[first].line - 1,
      skipped: first - (header ? 1 : 0),
      dateColumns,
      sample,
    };
  };
  for (let k = 0; k < Math.min(SEARCHED, rows.length); k++) {
    // Under a header that names dates, a row with several of them is data.
    const above = rows.slice(0, k).filter((row) => filled(row) > 2);
    const dateColumns = datesAcross(rows[k], rows[k + 1]).filter(
      (c) => !above.some((row) => rankIn(DATE, nameKey(row.cells[c] ?? '')) === 2),
    );
    if (numbersTime(rows, k)) return from(rows[k], k + 1);
    if (dateColumns.length > 0 && dateColumns.length + 1 >= (filled(rows[k + 1]) - 12) / 2)
      return from(rows[k], k + 1, dateColumns);
    if (!dataStartsAt(rows, k)) continue;
    // The row just above may give units, and the first rows of data may lack their dates.
    const candidates = rows
      .slice(0, k)
      .filter((row, at) => at >= k - 3 || (knownWords(row) > 1 && row.cells.length >= rows[k].cells.length))
      .filter(
        (row) =>
          filled(row) >= Math.max(Math.min(2, rows[k].cells.length), filled(rows[k]) - 1) ||
          (knownWords(row) > 0 && row.cells.length > 1 && !row.cells[0]),
      );
    const header = candidates.reduce<Row | undefined>(
      (best, row) => (best && knownWords(best) > knownWords(row) ? best : row),
      undefined,
    );
    return from(header, header ? rows.indexOf(header) + 1 : k);
  }
  return undefined;
}

/** Why `findHeader` found none. It quotes no cell but headers and would-be dates, as the rest may be personal. */
export function noHeader(sheet: Sheet): InputError {
  const [first, second] = firstRows(sheet, 2);
  if (!second) return new InputError('It has no rows of data.');
  const date = second.cells.find((_, c) => rankIn(DATE, nameKey(first.cells[c] ?? '')) < Infinity);
  const start = knownWords(first) > 0 ? ` It begins ${quotedList(first.cells, 6)}` : '';
  return new InputError(
    'It has no column or row of dates. A date needs a day, a month and a year, such as 2020-03-01.' +
      (start && `${start}${date ? `, and its first date is ${quoted(date)}` : ''}.`),
  );
}

export function columnNamed({ names, keys }: Pick<Header, 'names' | 'keys'>, name: string, flag?: string): number {
  const found = [names.indexOf(name), nameKey(name) ? keys.indexOf(nameKey(name)) : -1].find((c) => c >= 0);
  if (found !== undefined) return found;
  throw new InputError(
    `${flag ? `${flag}: ` : ''}there is no column ${quoted(name)}.${suggestion(name, names) || ` There are ${quotedList(names)}.`}`,
  );
}

/** The same header with a sample from all over a long file, which takes a pass through it. */
export function withWideSample(header: Header, sheet: Sheet): Header {
  if (header.sample.length < SAMPLE) return header;
  let [sample, stride, seen] = [[] as Row[], 1, 0];
  sheet.scan((cells, line) => {
    if (line <= header.lastLine || seen++ % stride !== 0 || sample.push({ cells, line }) < 8 * SAMPLE) return;
    [sample, stride] = [sample.filter((_, k) => k % 2 === 0), 2 * stride];
  });
  return { ...header, sample };
}

/** The same header with a sample of groups from all over a long file. A group is all the rows that agree in `columns`. */
export function withWholeGroups(header: Header, sheet: Sheet, columns: number[]): Header {
  if (isWhole(header)) return header;
  let [sample, stride] = [[] as Row[], 1];
  const isKept = (cells: string[]): boolean => (hashOf(cells, columns) >>> 8) % stride === 0;
  sheet.scan((cells, line) => {
    if (line <= header.lastLine || !isKept(cells) || sample.push({ cells, line }) < 8 * SAMPLE * Math.log2(2 * stride))
      return;
    stride *= 2;
    sample = sample.filter((row) => isKept(row.cells));
  });
  return { ...header, sample: sample.length > 0 ? sample : header.sample };
}

/** The same header over other rows. */
export function withRowsOf(header: Header, sheet: Sheet): Header {
  return { ...header, sample: firstRows(sheet, SEARCHED + SAMPLE).filter(({ line }) => line > header.lastLine) };
}

/** Whether the sample is all of the file. */
export const isWhole = ({ sample }: Header): boolean => sample.length < SAMPLE;
