// Spreadsheet files as rows.
import type { CellObject, WorkSheet } from '@e965/xlsx';
import { zipSync } from 'fflate';
import { addDays } from '../../core/calendar.js';
import { InputError, messageOf } from '../../core/errors.js';
import { cleanCell, sheetOf, typedNumber, type Sheet } from '../sheet.js';
import { allowance, unzip, type Members } from './archive.js';
import { withoutEmptyColumns } from './empty-columns.js';

const MAX_UNPACKED = 200e6;

/** The same files, stored as they are. SheetJS would unpack them with no limit, and knows fewer kinds of archive. */
async function unpacked(members: Members): Promise<Uint8Array> {
  const spend = allowance(MAX_UNPACKED, 'the limit for a workbook. Save the sheet as CSV.');
  const files: [string, Uint8Array][] = [];
  for (const [name, member] of members) files.push([name, await unzip(member, spend)]);
  return zipSync(Object.fromEntries(files), { level: 0 });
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
      // A row ends at its last stored cell, which may lie before a merged one.
      while (text && rows[r].length > 0 && rows[r].length <= first.c) rows[r].push('');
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
export async function workbookSheets(file: Members | Uint8Array): Promise<Map<string, Sheet>> {
  const library = await import('@e965/xlsx');
  const { is_date: isDateFormat } = library.SSF as { is_date: (format: string | number) => boolean };
  try {
    const bytes = file instanceof Map ? await unpacked(file) : file;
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
