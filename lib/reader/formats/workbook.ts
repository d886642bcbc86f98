// Spreadsheet files as rows.
import type { CellObject, WorkSheet } from '@e965/xlsx';
import { Unzip, UnzipInflate, unzipSync } from 'fflate';
import { addDays } from '../../core/calendar.js';
import { InputError, messageOf } from '../../core/errors.js';
import { cleanCell, sheetOf, typedNumber, type Sheet } from '../sheet.js';
import { withoutEmptyColumns } from './empty-columns.js';

const MAX_UNPACKED = 200e6;
const CHUNK = 16_384;

/** By the sizes that the archive declares, which is quick, and then by unpacking, as those can lie. */
function checkUnpackedSize(bytes: Uint8Array): void {
  let total = 0;
  const count = (size: number): false => {
    if ((total += size) <= MAX_UNPACKED) return false;
    throw new InputError(
      `It unpacks to more than ${MAX_UNPACKED / 1e6} MB, the limit for a workbook. Save the sheet as CSV.`,
    );
  };
  unzipSync(bytes, { filter: ({ originalSize }) => count(originalSize) });
  total = 0;
  let unpacked = 0;
  const stream = new Unzip((file) => {
    file.ondata = (_, data) => void (unpacked += data?.length ?? 0);
    file.start();
  });
  stream.register(UnzipInflate);
  for (let at = 0; at < bytes.length; at += CHUNK) {
    unpacked = 0;
    stream.push(bytes.subarray(at, at + CHUNK), at + CHUNK >= bytes.length);
    count(unpacked);
  }
}

function sheetFrom(name: string, sheet: WorkSheet, textOf: (cell: CellObject) => string): Sheet {
  const data = (sheet['!data'] ?? []) as (CellObject | undefined)[][];
  const rows = Array.from(data, (cells = []) => Array.from(cells, (cell) => (cell ? textOf(cell) : '')));
  const merged = new Set<string>();
  for (const { s: first, e: last } of sheet['!merges'] ?? []) {
    const text = rows[first.r]?.[first.c] ?? '';
    // A name that is merged downward stands for each of its rows, but a title not for each of its columns.
    const right = /^\d+$/.test(text) ? last.c : first.c;
    for (let r = first.r; r <= last.r && r < rows.length; r++) {
      for (let c = first.c; c <= right && c < rows[r].length; c++) {
        rows[r][c] = text;
        if (text && (r < last.r || c < right)) merged.add(`${r + 1} ${c}`);
      }
    }
  }
  return {
    ...withoutEmptyColumns(sheetOf(`the sheet ${JSON.stringify(name)}`, rows)),
    ...(merged.size > 0 && { mergesOn: (line, column) => merged.has(`${line} ${column}`) }),
  };
}

/** The sheets of an xlsx, xls or ods file, by name. */
export async function workbookSheets(bytes: Uint8Array): Promise<Map<string, Sheet>> {
  const library = await import('@e965/xlsx');
  const { is_date: isDateFormat } = library.SSF as { is_date: (format: string | number) => boolean };
  try {
    if (bytes[0] === 0x50) checkUnpackedSize(bytes);
    const book = library.read(bytes, { dense: true, cellNF: true, cellText: false, cellHTML: false, sheetStubs: true });
    const epoch = book.Workbook?.WBProps?.date1904 ? '1904-01-01' : '1899-12-30';
    const textOf = ({ t: type, v: value, z: format, f: formula }: CellObject): string => {
      if (formula && (type === 'z' || value === undefined)) return `=${formula} (never calculated)`;
      if (type === 'e' || type === 'z') return '';
      if (typeof value !== 'number') return cleanCell(String(value ?? ''));
      return format && isDateFormat(format) && value > 366 && value < 1e5
        ? addDays(epoch, Math.floor(value + 1e-6))
        : typedNumber(value);
    };
    return new Map(book.SheetNames.map((name) => [name, sheetFrom(name, book.Sheets[name], textOf)]));
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(`It is not a workbook that we can open (${messageOf(error)}).`);
  }
}
