// JSON as a table, from the shapes in which publishers, R and pandas write it.
import { isRecord } from '../../core/checks.js';
import { InputError, messageOf } from '../../core/errors.js';
import { looksLikeDate } from '../dates.js';
import { MAX_FILE_BYTES } from '../options.js';
import { cellOf, cleanCell, type Sheet } from '../sheet.js';

type Fields = [string, unknown][];

const MAX_DEPTH = 20;
const MAX_COLUMNS = 20_000;
/** Rows that share no keys make a table that grows with the square of the text. A real one has far fewer cells. */
const CELLS = { always: 2e6, perCharacter: 4 };
const MAX_PREFIX = 200;
/** As in the output of `outbreak read`. */
const BESIDE_THE_TABLE = ['notes', 'warnings', 'revisions'];
const isScalar = (value: unknown): boolean => typeof value !== 'object' || value === null;
const isFlat = (value: unknown): boolean => !isScalar(value) && Object.values(value as object).every(isScalar);

/** Columns side by side: lists of one length, or objects keyed by row number. */
function areColumns(nested: Fields): boolean {
  const keys = nested.map(([, value]) => (isFlat(value) ? Object.keys(value as object) : []));
  return nested.length > 1 && keys.every((own) => own.length === keys[0].length && /^\d{1,7}$/.test(own[0] ?? ''));
}

/** Calls `emit` with each row in `value`. Each row also has the plain fields of the objects round it. */
function flatten(value: unknown, outer: Fields[], emit: (levels: Fields[]) => void, depth = 0): void {
  if (depth > MAX_DEPTH) throw new InputError(`The JSON is nested more than ${MAX_DEPTH} deep.`);
  const descend = (inner: unknown, ...more: Fields[]): void => flatten(inner, [...outer, ...more], emit, depth + 1);
  if (Array.isArray(value)) return value.forEach((item) => isScalar(item) || descend(item));
  if (!isRecord(value)) return emit([...outer, [['value', value]]]);
  const entries = Object.entries(value);
  if (entries.length > 0 && entries.every(([key]) => looksLikeDate(key))) {
    return entries.forEach(([date, inner]) => descend(inner, [['date', date]]));
  }
  const plain = entries.filter(([, inner]) => isScalar(inner));
  const nested = entries.filter(
    ([key, inner]) => !isScalar(inner) && !BESIDE_THE_TABLE.includes(key) && Object.keys(inner as object).length > 0,
  );
  if (nested.length === 0) return emit([...outer, plain]);
  if (areColumns(nested)) {
    for (const row of Object.keys(nested[0][1] as object)) {
      emit([
        ...outer,
        plain,
        nested.map(([key, column]): Fields[0] => [key, (column as Record<string, unknown>)[row]]),
      ]);
    }
    return;
  }
  const tables = nested.filter(([, inner]) => !isFlat(inner) || Object.keys(inner as object).every(looksLikeDate));
  if (tables.length === 0) {
    const inner = nested.flatMap(([key, own]) =>
      isRecord(own)
        ? Object.entries(own).map(([name, field]): Fields[0] => [`${key.slice(0, MAX_PREFIX)}.${name}`, field])
        : [],
    );
    return emit([...outer, plain, inner]);
  }
  const isWrapper =
    tables.length === 1 &&
    /^((epi)?data|records|rows|results?|items|values|regions|timeline|features)$/i.test(tables[0][0]);
  for (const [key, inner] of tables)
    descend(inner, plain, isWrapper ? [] : [[depth === 0 ? 'key' : `key ${depth}`, key]]);
}

/** Python writes a missing number as NaN. */
function withNullForNaN(text: string): string {
  let inString = false;
  return text.replace(/\\.|"|NaN/g, (token) => {
    if (token === '"') inString = !inString;
    return token === 'NaN' && !inString ? 'null' : token;
  });
}

function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const mended = text.includes('NaN') ? withNullForNaN(text) : text;
    if (mended !== text) return parse(mended);
    try {
      return text.split(/[\r\n]+/).flatMap((line) => (line.trim() ? [JSON.parse(line) as unknown] : []));
    } catch {
      throw new InputError(`It is not valid JSON: ${messageOf(error).replace(/\s+/g, ' ')}.`);
    }
  }
}

/** A list of rows that are themselves lists, with or without `columns` beside it. */
function plainRows(value: unknown): unknown[][] | undefined {
  const rows: unknown =
    isRecord(value) && Array.isArray(value.columns) && Array.isArray(value.data)
      ? [value.columns, ...(value.data as unknown[])]
      : value;
  return Array.isArray(rows) && rows.length > 0 && rows.every(Array.isArray) ? rows : undefined;
}

export function jsonSheet(text: string): Sheet {
  const value = parse(text);
  const rows = plainRows(value);
  if (rows) return { format: 'JSON', scan: (visit) => void rows.some((row, k) => visit(row.map(cellOf), k + 1)) };
  const columns = new Map<string, number>();
  let [count, characters] = [0, 0];
  flatten(value, [], (levels) => {
    for (const fields of levels) {
      for (const [key, field] of fields) {
        if (!columns.has(key)) columns.set(key, columns.size);
        if (typeof field === 'string') characters += field.length;
      }
    }
    if (columns.size > MAX_COLUMNS)
      throw new InputError(`The JSON has more than ${MAX_COLUMNS} different keys, and is no table.`);
    if (++count * columns.size > CELLS.always + CELLS.perCharacter * text.length)
      throw new InputError(`The JSON has ${columns.size} different keys, too many for its rows, and is no table.`);
    if (characters > MAX_FILE_BYTES)
      throw new InputError(`As a table the JSON has more than ${MAX_FILE_BYTES / 1e6} MB, which is the limit.`);
  });
  return {
    format: 'JSON',
    scan(visit) {
      let line = 0;
      let done = visit([...columns.keys()].map(cleanCell), 0);
      flatten(value, [], (levels) => {
        if (done) return;
        const cells = new Array<string>(columns.size).fill('');
        for (const fields of levels)
          for (const [key, field] of fields) cells[columns.get(key) as number] = cellOf(field);
        done = cells.some(Boolean) && visit(cells, ++line);
      });
    },
  };
}
