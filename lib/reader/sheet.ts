// The rows that every format is turned into.

/** Rows of text, whatever the file's format. A large file is parsed anew for each pass, and never held as cells. */
export interface Sheet {
  /** For the user, such as `text with ";" between cells`. */
  format: string;
  /** Calls `visit` with each row that is not empty and its number in the file, until it returns true. */
  scan(this: void, visit: (cells: string[], line: number) => boolean | void): void;
  /** The text was not Unicode, and Windows-1252 is only our guess. */
  guessedEncoding?: boolean;
  /** Whether a cell is merged with a later one. Each has the text of the whole. */
  mergesOn?(this: void, line: number, column: number): boolean;
}

export interface Row {
  cells: string[];
  line: number;
}

export function sheetOf(format: string, rows: string[][]): Sheet {
  return { format, scan: (visit) => void rows.some((cells, k) => cells.some(Boolean) && visit(cells, k + 1)) };
}

export function firstRows({ scan }: Sheet, count: number): Row[] {
  const rows: Row[] = [];
  scan((cells, line) => rows.push({ cells, line }) >= count);
  return rows;
}

const MAX_CELL = 2000;

/** No name, date or number is this long, and no pattern then meets a text without bound. The hash keeps cells apart. */
function clipped(cell: string): string {
  const text = cell.trim();
  return text.length <= MAX_CELL ? text : `${text.slice(0, MAX_CELL / 2)}… ${hashOf([text], [0]).toString(36)}`;
}

/** Without the spaces and invisible marks round it, or the ="…" by which spreadsheets keep text. */
export function cleanCell(given: string): string {
  if (!given) return given;
  const cell = given.length > MAX_CELL ? clipped(given) : given;
  const first = cell.charCodeAt(0);
  const last = cell.charCodeAt(cell.length - 1);
  if (first > 34 && first < 127 && first !== 61 && last > 34 && last < 127) return cell;
  return cell
    .replace(/^[\s\p{Cc}\p{Cf}]+|[\u200b\ufeff]/gu, '')
    .replace(/(?<![\s\p{Cc}\p{Cf}])[\s\p{Cc}\p{Cf}]+$/u, '')
    .replace(/^=?"([^"]*)"$/, '$1');
}

/** A number that the format stores as such. With an exponent, its point cannot be taken for a thousands separator. */
export function typedNumber(value: number): string {
  const text = String(value);
  return text.includes('.') && !text.includes('e') ? `${text}e0` : text;
}

/** A value of a format that has types, as text. */
export function cellOf(value: unknown): string {
  if (typeof value === 'number') return typedNumber(value);
  if (typeof value === 'string') return cleanCell(value);
  if (value instanceof Date) return value.toJSON()?.slice(0, 10) ?? '';
  return typeof value === 'boolean' || typeof value === 'bigint' ? String(value) : '';
}

export function hashOf(cells: string[], columns: number[]): number {
  let hash = 0;
  for (const c of columns) {
    const cell = cells[c] ?? '';
    for (let k = 0; k <= cell.length; k++) hash = Math.imul(hash ^ (cell.charCodeAt(k) || 1), 0x01000193);
  }
  return hash;
}
