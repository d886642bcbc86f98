// A table of numbers by label, such as populations by town, a contact matrix or a list of routes.
import { InputError } from '../core/errors.js';
import { suggestion } from '../core/wording.js';
import { nameKey } from '../geography/regions.js';
import { adviceFor } from './advice.js';
import { columnNamed, headerOf } from './header.js';
import { Notes, quoted, quotedList } from './notes.js';
import { isMissing, isNumber, readNumbers } from './numbers.js';
import { openSheet } from './open.js';
import { cleanCell, firstRows, type Row } from './sheet.js';

interface Axis {
  name: string;
  members: string[];
}

type ByLabel = { [label: string]: number | ByLabel };

export interface LabelledTable {
  /** The distinct texts of a column. Default: the first. */
  labels(column?: string): string[];
  /** By the members of each axis in turn. A pair that the table lacks is left out. */
  values(axes: Axis[], column?: string): ByLabel;
}

const MAX_ROWS = 1e6;

/** Finds a member as it is written, or else whatever its case and accents. */
function finder({ members }: Axis): (text: string) => string | undefined {
  const [exact, loose] = [new Set(members), new Map(members.map((member) => [nameKey(member), member]))];
  return (text) =>
    exact.has(text)
      ? text
      : loose.size === members.length && /\p{L}/u.test(text)
        ? loose.get(nameKey(text))
        : undefined;
}

/** One value, with its labels in the order of the axes. */
interface Entry {
  labels: string[];
  text: string;
  line: number;
}

/** Whether a column only counts the rows, as R and pandas write one. */
function isRowNumbers(body: Row[], column: number): boolean {
  return [0, 1].some((first) => body.every(({ cells }, k) => cells[column] === String(first + k)));
}

/** Without the titles above the header, and without empty columns. */
function tableIn(all: Row[]): Row[] {
  const filled = ({ cells }: Row): number => cells.filter(Boolean).length;
  const rows = all.slice(
    Math.max(
      0,
      all.findIndex((row) => filled(row) > 1),
    ),
  );
  const used = new Set(rows.flatMap(({ cells }) => cells.flatMap((cell, c) => (cell ? c : []))));
  return rows.map(({ cells, line }) => ({ cells: cells.filter((_, c) => used.has(c)), line }));
}

function entriesOf(rows: Row[], axes: Axis[], column?: string): Entry[] {
  const [{ cells: header }, ...body] = rows;
  const finders = axes.map(finder);
  const [down, across] = axes;
  if (
    axes.length === 2 &&
    !column &&
    header.filter((text) => finders[1](text)).length >= Math.min(across.members.length, header.length - 1)
  ) {
    // R writes no cell above the rows' names, and some leave those names out or number the rows.
    const hasFirst = body[0]?.cells.length > across.members.length || !finders[1](header[0]);
    const tops = header.length === body[0]?.cells.length && hasFirst ? header.slice(1) : header;
    const isNamed = hasFirst && !(isRowNumbers(body, 0) && body.some(({ cells }) => !finders[0](cells[0])));
    if (body.length !== down.members.length || tops.length < across.members.length)
      throw new InputError(
        `it has ${body.length} rows of ${tops.length}, and the matrix needs ${down.members.length} of ${across.members.length}.`,
      );
    return body.flatMap(({ cells, line }, k) =>
      tops.map((top, c) => ({
        labels: [isNamed ? cells[0] : down.members[k], top],
        text: cells[c + Number(hasFirst)] || '0',
        line,
      })),
    );
  }
  if (
    axes.length === 2 &&
    rows.length === down.members.length &&
    rows.every(({ cells }) => cells.length === across.members.length && cells.every(isNumber))
  )
    return rows.flatMap(({ cells, line }, k) =>
      cells.map((text, c) => ({ labels: [down.members[k], across.members[c]], text, line })),
    );

  const keys: number[] = [];
  axes.forEach((axis, k) => {
    const matches = header.map((_, c) =>
      keys.includes(c) || (!header[c] && isRowNumbers(body, c) && header.length > axes.length + 1)
        ? -1
        : body.filter(({ cells }) => finders[k](cells[c] ?? '')).length,
    );
    const best = matches.indexOf(Math.max(...matches));
    if (matches[best] <= 0)
      throw new InputError(`no column has the members of ${axis.name}, such as ${quoted(axis.members[0])}.`);
    keys.push(best);
  });
  // Where a route ends may stand before where it starts.
  if (axes.length === 2 && down.name === across.name)
    keys.sort((a, b) => Number(/^(to|dest)/i.test(header[a])) - Number(/^(to|dest)/i.test(header[b])) || a - b);
  const numeric = [...header.keys()].filter(
    (c) =>
      !keys.includes(c) && (header[c] || !isRowNumbers(body, c)) && body.some(({ cells }) => isNumber(cells[c] ?? '')),
  );
  if (!column && numeric.length !== 1)
    throw new InputError(
      numeric.length === 0
        ? 'no column has numbers.'
        : `${quotedList(numeric.map((c) => header[c]))} all have numbers. Name the column to read.`,
    );
  const at = column ? columnNamed(headerOf(header), column) : numeric[0];
  return body.map(({ cells, line }) => ({ labels: keys.map((c) => cells[c] ?? ''), text: cells[at] ?? '', line }));
}

function valuesOf(filled: Entry[], axes: Axis[], decimal?: 'point'): ByLabel {
  const finders = axes.map(finder);
  const numbers = readNumbers(
    filled.map(({ text }) => text),
    { decimal, counts: false, place: (k) => `Row ${filled[k].line}` },
    new Notes(),
  );
  const all = Object.create(null) as ByLabel;
  filled.forEach(({ labels, text, line }, k) => {
    const members = labels.map((label, axis) => {
      const member = finders[axis](label);
      if (member === undefined)
        throw new InputError(
          `row ${line} has ${quoted(label)}, which is not a member of ${axes[axis].name}.${suggestion(label, axes[axis].members)}`,
        );
      return member;
    });
    const last = members.pop() as string;
    const inner = members.reduce((part, member) => (part[member] ??= Object.create(null) as ByLabel) as ByLabel, all);
    if (isMissing(text) || last in inner)
      throw new InputError(
        `row ${line} has ${last in inner ? 'a second' : 'no'} value for ${quotedList([...members, last])}.`,
      );
    inner[last] = text.endsWith('%') ? numbers[k] / 100 : numbers[k];
  });
  const lacking = axes.length === 1 ? axes[0].members.filter((member) => !(member in all)) : [];
  if (lacking.length > 0) throw new InputError(`it has no row for ${quotedList(lacking)}.`);
  return all;
}

export async function readLabelled(bytes: Uint8Array): Promise<LabelledTable> {
  // The reader's flags cannot be given here.
  const withoutAdvice = (error: unknown): never => {
    throw error instanceof InputError ? new InputError(adviceFor({}, error.message)) : error;
  };
  const sheet = await openSheet(bytes, {}, (own) => firstRows(own, 2).length > 1, new Notes()).catch(withoutAdvice);
  const all = firstRows(sheet, MAX_ROWS + 1).map(({ cells, line }) => ({ cells: cells.map(cleanCell), line }));
  const rows = tableIn(all);
  // Where commas part the cells, the point is the decimal mark.
  const decimal = sheet.format.includes('","') ? 'point' : undefined;
  if (rows.length === 0 || all.length > MAX_ROWS)
    throw new InputError(rows.length ? `it has more than ${MAX_ROWS} rows, which is the limit.` : 'it is empty.');
  return {
    labels(column) {
      const at = column
        ? columnNamed(headerOf(rows[0].cells), column)
        : Number(!rows[0].cells[0] && isRowNumbers(rows.slice(1), 0));
      return [...new Set(rows.slice(1).map(({ cells }) => cells[at] ?? ''))].filter(Boolean);
    },
    values(axes, column) {
      try {
        return valuesOf(entriesOf(rows, axes, column), axes, decimal);
      } catch (error) {
        return withoutAdvice(error);
      }
    },
  };
}
