// A spreadsheet that was once formatted to its last column saves 16,384 cells in each row.
import { firstRows, type Sheet } from '../sheet.js';

const SEARCHED = 20;
/** With so few cells in use, the rows take less memory than their text, and holding them saves parsing it again. */
const MOSTLY_EMPTY = 8;

const usedWidth = (cells: string[]): number => cells.findLastIndex(Boolean) + 1;

/** Without the columns at the right that are empty in every row, where they are most of the sheet. */
export function withoutEmptyColumns(sheet: Sheet): Sheet {
  const top = firstRows(sheet, SEARCHED).map(({ cells }) => cells);
  if (Math.max(0, ...top.map(({ length }) => length)) <= MOSTLY_EMPTY * Math.max(0, ...top.map(usedWidth)))
    return sheet;
  const rows: { used: string[]; length: number; line: number }[] = [];
  sheet.scan((cells, line) => void rows.push({ used: cells.slice(0, usedWidth(cells)), length: cells.length, line }));
  const width = rows.reduce((widest, { used }) => Math.max(widest, used.length), 0);
  return {
    ...sheet,
    scan: (visit) =>
      void rows.some(({ used, length, line }) =>
        visit(used.concat(new Array<string>(Math.min(length, width) - used.length).fill('')), line),
      ),
  };
}
