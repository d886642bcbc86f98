// A table as a reader sees it: headings in words and symbols, and sensible digits.
import type { Cell } from '../core/csv.js';
import { InputError } from '../core/errors.js';
import { countText, suggestion } from '../core/wording.js';
import { rhatText } from '../numerics/sampling/convergence.js';
import { headingOf } from './headings.js';

export interface ShownTable {
  headings: string[];
  kinds: ('number' | 'text')[];
  rows: string[][];
  /** The number of rows before any were left out. */
  total: number;
}

/** Whole numbers in full, others to four digits. */
export function formatCell(cell: Cell): string {
  if (cell === null) return '–';
  if (typeof cell !== 'number') return String(cell);
  const size = Math.abs(cell);
  if (size >= 1e15 || (size > 0 && size < 1e-4)) return cell.toExponential(2);
  return size >= 999.95 ? countText(cell) : String(Number(cell.toPrecision(4)));
}

/** Whole numbers that name something take no commas: years, and codes such as those of postal districts. */
function isLabels(name: string, cells: Cell[]): boolean {
  const words = name.replace(/(?<=\p{Ll})(?=\p{Lu})|_/gu, ' ');
  const numbers = cells.filter((cell) => typeof cell === 'number');
  if (!numbers.every(Number.isInteger)) return false;
  if (/\b(id|code|fips|zip|seed)$/i.test(words)) return true;
  return /year|jahr|année|anno|año/i.test(words) && numbers.every((year) => year >= 1000 && year < 2200);
}

/** Diagnostics are read against their limits, so their digits do not depend on the other rows. */
const DIAGNOSTICS = new Map([
  ['rhat', rhatText],
  ['essBulk', countText],
  ['essTail', countText],
]);

/** One column's cells. Its numbers share their decimals, so that they line up, unless they differ much in size. */
function formatColumn(name: string, cells: Cell[], given?: number): string[] {
  if (name === 'parameter' && cells.every((cell) => typeof cell === 'string')) return cells.map(headingOf);
  const own = given === undefined && (DIAGNOSTICS.get(name) ?? (isLabels(name, cells) && String));
  if (own) return cells.map((cell) => (typeof cell === 'number' ? own(cell) : formatCell(cell)));
  const sizes = cells.flatMap((cell) => (typeof cell === 'number' && cell !== 0 ? Math.abs(cell) : []));
  const [least, most] = [sizes.reduce((a, b) => Math.min(a, b), Infinity), sizes.reduce((a, b) => Math.max(a, b), 0)];
  const hasFractions = sizes.some((size) => !Number.isInteger(size));
  const isEven = most < 1e15 && (!hasFractions || (least >= 1e-4 && most <= 300 * least));
  // Three digits for the largest, and at least two for the smallest.
  const needed = Math.max(0, 2 - Math.floor(Math.log10(most)), 1 - Math.floor(Math.log10(least)));
  const decimals = given ?? (isEven ? (hasFractions ? needed : 0) : undefined);
  if (decimals === undefined) return cells.map(formatCell);
  const format = new Intl.NumberFormat('en-US', {
    minimumFractionDigits: decimals,
    maximumFractionDigits: decimals,
  });
  return cells.map((cell) =>
    typeof cell === 'number' ? format.format(cell).replace(/^-(?=[0.]*$)/, '') : formatCell(cell),
  );
}

export function presentTable(
  { columns, rows }: { columns: string[]; rows: Cell[][] },
  {
    headings = {},
    decimals = {},
    maxRows,
  }: { headings?: Record<string, string>; decimals?: Record<string, number>; maxRows: number },
): ShownTable {
  const stray = Object.keys({ ...headings, ...decimals }).find((name) => !columns.includes(name));
  if (stray !== undefined) throw new InputError(`The table has no column "${stray}".${suggestion(stray, columns)}`);
  const own = <T>(byColumn: Record<string, T>, name: string): T | undefined =>
    Object.hasOwn(byColumn, name) ? byColumn[name] : undefined;
  const first = rows.slice(0, maxRows);
  const texts = columns.map((name, c) =>
    formatColumn(
      name,
      first.map((row) => row[c]),
      own(decimals, name),
    ),
  );
  return {
    headings: columns.map((name) => own(headings, name) ?? headingOf(name)),
    kinds: columns.map((_, c) => (rows.some((row) => typeof row[c] === 'number') ? 'number' : 'text')),
    rows: first.map((_, r) => texts.map((column) => column[r])),
    total: rows.length,
  };
}

/** The column that says what a row is about: the first, unless it repeats itself and one of the next two tells more. */
export function rowNameColumn({ kinds, rows }: ShownTable): number {
  const distinct = (c: number): number => new Set(rows.map((row) => row[c])).size;
  const isNames = (c: number): boolean => kinds[c] === 'text' && rows.every((row) => /^(\p{L}|\d{4}-)/u.test(row[c]));
  return [1, 2].filter(isNames).reduce((best, c) => (distinct(c) > distinct(best) ? c : best), 0);
}
