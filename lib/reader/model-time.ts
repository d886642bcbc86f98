// Times that are a model's own, as in a column `t`. The reader's steps count in dates, so they pass through as made-up ones.
import { dayNumber } from '../core/calendar.js';
import { InputError } from '../core/errors.js';
import { quoted } from './notes.js';
import { isNumber } from './numbers.js';
import { mostly } from './profile.js';
import { firstRows, type Sheet } from './sheet.js';

/** The date of `t` = 1. */
export const DAY_ONE = '2000-01-01';
const SEARCHED = 60;
/** The notation of numbered days has four digits. */
const LATEST = 9999;

const DAY_ZERO = dayNumber(DAY_ONE) - 1;

export const timeOf = (day: number): number => day - DAY_ZERO;

/** A message with its made-up dates as times. The user's own text stands in quotes, and is left alone. */
export function inModelTime(message: string): string {
  return message.replace(/"(?:[^"\\]|\\.)*"|\b(on )?(\d{4}-\d\d-\d\d)\b/g, (whole, on?: string, date?: string) =>
    date ? `${on ? 'at ' : ''}t = ${timeOf(dayNumber(date))}` : whole,
  );
}

/** The sheet with the numbers of its column `t` written plainly. Nothing if it has none. */
export function withWholeTimes(sheet: Sheet): Sheet | undefined {
  const rows = firstRows(sheet, SEARCHED);
  const at = rows.findIndex(({ cells }) => cells.includes('t'));
  const column = rows[at]?.cells.indexOf('t');
  const below = rows.slice(at + 1).flatMap(({ cells }) => cells[column] || []);
  if (at < 0 || !mostly(below, isNumber)) return undefined;
  function plain(cells: string[], line: number): string[] {
    const cell = cells[column] ?? '';
    if (line <= rows[at].line || /^\d{1,4}$/.test(cell) || !isNumber(cell)) return cells;
    const t = Number(cell.replace(',', '.').replace(/^[−–]/, '-'));
    // "1,000" is not 1.
    if (Number.isInteger(t) && Math.abs(t) <= LATEST && !/^[1-9]\d*,\d{3}$/.test(cell))
      return cells.with(column, String(t));
    const cause = Math.abs(t) > LATEST ? `is beyond the limit of ${LATEST}` : 'is not a plain whole number';
    throw new InputError(`Row ${line} has ${quoted(cell)} for t, which ${cause}. A model is observed at whole t.`);
  }
  return { ...sheet, scan: (visit) => sheet.scan((cells, line) => visit(plain(cells, line), line)) };
}
