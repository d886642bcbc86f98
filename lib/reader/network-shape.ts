// Whether a sheet is a list of edges or a matrix, and which column is what.
import { InputError } from '../core/errors.js';
import { nameKey } from '../geography/regions.js';
import { columnNamed } from './header.js';
import { quoted, quotedList } from './notes.js';
import { isMissing, isNumber } from './numbers.js';
import type { NetworkReadOptions } from './options.js';
import { firstRows, type Row, type Sheet } from './sheet.js';
import { FROM, INCIDENTAL, TO } from './vocabulary.js';

export interface Shape {
  kind: string;
  /** Rows up to this one are the header and what stands above it. */
  lastLine: number;
  names: string[];
  /** Further columns of text, which may split the traffic of a route or count it in several ways. */
  labels: number[];
  /** The header of the column of weights, if there is one. */
  weightName?: string;
  read(cells: string[], visit: (from: string, to: string, weight: string) => void): void;
}

const isName = (cell: string): boolean => cell !== '' && !isNumber(cell) && (cell === 'NA' || !isMissing(cell));

/** Whether a column of the rows holds more numbers than words. */
function isNumeric(rows: Row[], c: number): boolean {
  const cells = rows.map((row) => row.cells[c] ?? '');
  return cells.filter(isNumber).length >= cells.filter(isName).length;
}

function matrixAt(rows: Row[], k: number): Shape | undefined {
  const below = rows.slice(k + 1).filter(({ cells }) => cells.filter(Boolean).length > 1);
  if (below.length === 0) return undefined;
  // R writes no cell for the corner.
  const names = below[0].cells.length > rows[k].cells.length ? ['', ...rows[k].cells] : rows[k].cells;
  const keys = names.map(nameKey);
  const isAcross = (cell = '', c: number): boolean =>
    cell !== '' && keys.some((key, other) => other !== c && key === nameKey(cell));
  const side = names.findIndex((_, c) => below.filter(({ cells }) => isAcross(cells[c], c)).length > below.length / 2);
  const targets = names.flatMap((name, c) =>
    c !== side && name && isNumeric(below, c) && !INCIDENTAL.test(keys[c] || '-') ? c : [],
  );
  const matched = targets.filter((c) => below.some(({ cells }) => nameKey(cells[side] ?? '') === keys[c]));
  if (side < 0 || matched.length < 2) return undefined;
  return {
    kind: 'a matrix',
    lastLine: rows[k].line,
    names,
    labels: [],
    read: (own, visit) => targets.forEach((c) => visit(own[side] ?? '', names[c], own[c] ?? '')),
  };
}

/** The two of the columns of text that hold places: those that share some of their names. */
function endsAmong(texts: number[], below: Row[]): number[] | undefined {
  if (texts.length <= 2) return texts;
  const seen = texts.map((c) => new Set(below.map(({ cells }) => cells[c] ?? '').filter(isName)));
  const pairs = texts.flatMap((from, i) =>
    texts.flatMap((to, j) => (j > i && [...seen[i]].some((name) => seen[j].has(name)) ? [[from, to]] : [])),
  );
  return pairs.length === 1 ? pairs[0] : undefined;
}

/** It has no numbers; or only years, which may head the weights, and no name that comes again below. */
function looksLikeHeader(rows: Row[], k: number): boolean {
  const numbers = rows[k].cells.filter(isNumber);
  const recurs = (name: string): boolean => rows.slice(k + 1).some(({ cells }) => cells.includes(name));
  return (
    numbers.length === 0 ||
    (numbers.every((cell) => /^(19|20)\d\d$/.test(cell)) && !rows[k].cells.filter(isName).some(recurs))
  );
}

function edgeListAt(
  rows: Row[],
  k: number,
  { fromColumn, toColumn, valueColumn }: NetworkReadOptions,
): Shape | undefined {
  const { cells, line } = rows[k];
  const keys = cells.map(nameKey);
  const known = [FROM, TO].map((name) => keys.findIndex((key) => name.test(key)));
  const given = [fromColumn, toColumn].map((name) => (name ? keys.indexOf(nameKey(name)) : -1));
  // One letter may as well be a place.
  const hasHeader = given.some((c) => c >= 0) || known.some((c) => keys[c]?.length > 1) || looksLikeHeader(rows, k);
  const below = rows.slice(hasHeader ? k + 1 : k);
  const names = hasHeader ? cells : cells.map((_, c) => `column ${c + 1}`);
  const texts = cells.flatMap((_, c) => (isNumeric(below, c) ? [] : c));
  const isWeight = (c: number): boolean =>
    below.some((row) => isNumber(row.cells[c] ?? '')) && !(hasHeader && INCIDENTAL.test(keys[c]));
  const isNamed = [0, 1].every((end) => known[end] >= 0 || given[end] >= 0);
  if (!isNamed && (texts.filter((c) => cells[c]).length < 2 || !cells.some((_, c) => isWeight(c)))) return undefined;

  const header = { names, keys: names.map(nameKey) };
  const guessed = known.includes(-1) ? endsAmong(texts, below) : known;
  const from = fromColumn ? columnNamed(header, fromColumn, '--from-column') : (guessed?.[0] ?? known[0]);
  const to = toColumn ? columnNamed(header, toColumn, '--to-column') : (guessed?.[1] ?? known[1]);
  if (from < 0 || to < 0 || from === to) {
    const choices = quotedList(texts.map((c) => names[c]));
    throw new InputError(
      `Which two of ${choices} are the ends of a route? Name them with --from-column and --to-column.`,
    );
  }
  if (!cells[from] || !cells[to]) return undefined;
  const numbers = cells.flatMap((_, c) => (c !== from && c !== to && isWeight(c) ? c : []));
  const weights = valueColumn ? numbers.filter((c) => header.keys[c] === nameKey(valueColumn)) : numbers;
  if (weights.length > 1 || (valueColumn && weights.length === 0)) {
    throw new InputError(
      `Name the column of weights with --value-column: one of ${quotedList(numbers.map((c) => names[c]))}.`,
    );
  }
  const [weight] = weights;
  const weighting = weight === undefined ? 'all of weight 1' : `weighted by ${quoted(names[weight])}`;
  return {
    kind: `edges from ${quoted(names[from])} to ${quoted(names[to])}, ${weighting}`,
    lastLine: hasHeader ? line : line - 1,
    names,
    weightName: names[weight],
    labels: texts.filter((c) => c !== from && c !== to),
    read: (own, visit) => visit(own[from] ?? '', own[to] ?? '', weight === undefined ? '1' : (own[weight] ?? '')),
  };
}

export function shapeOf(sheet: Sheet, options: NetworkReadOptions): Shape | undefined {
  const rows = firstRows(sheet, 400);
  for (let k = 0; k + 1 < Math.min(60, rows.length); k++) {
    const shape = matrixAt(rows.slice(0, 60), k) ?? edgeListAt(rows, k, options);
    if (shape) return shape;
  }
  return undefined;
}
