// The sizes of a network's regions, from a user's table or from ours.
import { InputError } from '../core/errors.js';
import { reworded, type Messages } from '../core/messages.js';
import { suggestion } from '../core/wording.js';
import { builtInPopulation } from '../geography/populations.js';
import { countryOf, nameKey } from '../geography/regions.js';
import { stateOf } from '../geography/us-states.js';
import type { SizedRegion } from '../models/routes.js';
import { adviceFor } from './advice.js';
import { Notes, quoted, quotedList } from './notes.js';
import { isNumber, readNumbers } from './numbers.js';
import { naming, openSheet } from './open.js';
import { codeKey } from './places.js';
import { cleanCell, firstRows, type Row, type Sheet } from './sheet.js';
import { POPULATION } from './vocabulary.js';

type Sizes = { populations: SizedRegion[] } & Messages;

const MAX_ROWS = 1e6;
const UNITS = [
  { name: 'thousands', words: /thousand|\b1[,. ]?000s?\b|\b000s?\b/i, people: 1e3 },
  { name: 'millions', words: /million/i, people: 1e6 },
];

/** A table serves only if it has every region, since a town may be called Jersey, and Georgia is in both. `advice` ends the error. */
export function builtInSizes(regions: string[], advice: string): Sizes {
  const tables = [
    {
      name: 'US states in 2023',
      // Places that are merely numbered are not FIPS codes.
      sizes: regions.map((region) => (/^\d+$/.test(region) ? undefined : stateOf(region)?.population)),
    },
    { name: 'countries in about 2018', sizes: regions.map(builtInPopulation) },
  ].map((table) => ({ ...table, lacking: regions.filter((_, k) => table.sizes[k] === undefined) }));
  const { name, sizes, lacking } = tables.reduce((a, b) => (b.lacking.length < a.lacking.length ? b : a));
  if (lacking.length > 0) throw new InputError(`The population of ${quotedList(lacking)} is not known. ${advice}`);
  return {
    populations: regions.map((region, k) => ({ region, population: sizes[k] as number })),
    notes: [`The populations are from our table of ${name}.`],
    warnings: [],
  };
}

/** For each region, the rows that name it in a column: as it is written, or else in a looser way. */
function rowsOf(regions: string[], rows: Row[], column: number): Row[][] {
  const keys: ((name: string) => string | undefined)[] = [
    codeKey,
    (name) => (/\p{L}/u.test(name) ? nameKey(name) : undefined),
    (name) => countryOf(name)?.region,
    (name) => (/\p{L}/u.test(name) ? stateOf(name)?.region : undefined),
  ];
  let found = regions.map((): Row[] => []);
  for (const keyOf of keys) {
    if (found.every((own) => own.length > 0)) break;
    const byKey = new Map<string | undefined, Row[]>();
    for (const row of rows) {
      const key = keyOf(row.cells[column] ?? '');
      if (key && !byKey.get(key)?.push(row)) byKey.set(key, [row]);
    }
    found = found.map((own, k) => (own.length > 0 ? own : (byKey.get(keyOf(regions[k])) ?? [])));
  }
  return found;
}

/** The only column of numbers, or the only one of them that is named as a population. */
function sizeColumn(header: string[], body: Row[], names: number): number {
  const numeric = [...body[0].cells.keys()].filter(
    (c) => c !== names && body.some(({ cells }) => isNumber(cells[c] ?? '')),
  );
  const keys = header.map(nameKey);
  const [column] = [
    numeric.filter((c) => POPULATION.test(keys[c] ?? '')),
    numeric.filter((c) => /pop|resident|inhabitant/.test(keys[c] ?? '') && !/dens/.test(keys[c])),
    numeric,
  ].find((own) => own.length === 1) ?? [-1];
  if (column >= 0) return column;
  throw new InputError(
    numeric.length === 0
      ? 'No column has numbers. It needs the columns region and population.'
      : `${quotedList(numeric.map((c) => header[c] || `column ${c + 1}`))} all have numbers. Call only one of them "population".`,
  );
}

function sizesIn(sheet: Sheet, regions: string[], notes: Notes): SizedRegion[] {
  const rows = firstRows(sheet, MAX_ROWS).map(({ cells, line }) => ({ cells: cells.map(cleanCell), line }));
  const width = rows.slice(0, 100).reduce((most, { cells }) => Math.max(most, cells.length), 1);
  const columns = Array.from({ length: width }, (_, c) => rowsOf(regions, rows, c));
  const matches = columns.map((own) => own.filter((named) => named.length > 0).length);
  const names = matches.indexOf(Math.max(...matches));
  const lacking = regions.filter((_, k) => columns[names][k].length === 0);
  if (lacking.length > 0) {
    const known = new Set(columns[names].flat());
    const others = rows.flatMap((row) => (known.has(row) ? [] : (row.cells[names] ?? [])));
    throw new InputError(`It has no population for ${quotedList(lacking)}.${suggestion(lacking[0], others)}`);
  }
  const body = columns[names].flat();
  const first = body.reduce((least, { line }) => Math.min(least, line), Infinity);
  const above = rows.filter(({ cells, line }) => line < first && cells.filter(Boolean).length > 1);
  const header = above.findLast(({ cells }) => !cells.some(isNumber))?.cells ?? above[0]?.cells ?? [];
  const split = body.find(
    ({ cells }) =>
      cells.length > (header.length || 2) && /^\d{3}$/.test(cells.at(-1) ?? '') && /^\d{1,3}$/.test(cells.at(-2) ?? ''),
  );
  if (split) throw new InputError(`Row ${split.line} has too many cells. Is there a comma inside a number?`);
  // R writes no cell above the rows' numbers.
  if (header.length > 1 && body.every(({ cells }) => cells.length === header.length + 1 && cells.at(-1)))
    header.unshift('');
  const column = sizeColumn(header, body, names);
  const unit = UNITS.find(({ words }) => words.test((header[column] ?? '').replaceAll('_', ' ')));
  const texts = body.map(({ cells }) => cells[column] ?? '');
  const numbers = readNumbers(texts, { counts: !unit, place: (k) => `Row ${body[k].line}` }, notes);
  const sizeOf = new Map(body.map((row, k) => [row, numbers[k] * (unit?.people ?? 1)]));
  notes.add(
    `Read the populations${header[column] ? ` from ${quoted(header[column])}` : ''}${unit ? `, in ${unit.name}` : ''}`,
  );
  return regions.map((region, k) => {
    const [row, ...others] = columns[names][k];
    const population = sizeOf.get(row) as number;
    if (!(population >= 1))
      throw new InputError(
        `Row ${row.line}: the population of ${quoted(region)} must be at least 1, but is ${quoted(row.cells[column] ?? '')}.`,
      );
    const other = others.find((own) => sizeOf.get(own) !== population);
    if (other)
      throw new InputError(`Rows ${row.line} and ${other.line} give ${quoted(region)} two populations. Keep one.`);
    return { region, population };
  });
}

/** Reads the bytes of a table that has a row for each of the `regions`. It may have others too. */
export function parseSizes(bytes: Uint8Array, name: string, regions: string[]): Promise<Sizes> {
  return naming(name, async () => {
    // The reader's flags are for the file of flows.
    const withoutAdvice = (message: string): string => (/--\w/.test(message) ? adviceFor({}, message) : message);
    const notes = new Notes();
    const hasSizes = (sheet: Sheet): boolean => {
      const rows = firstRows(sheet, MAX_ROWS);
      return [0, 1, 2, 3].some((c) => rowsOf(regions.slice(0, 1), rows, c)[0].length > 0);
    };
    try {
      const populations = sizesIn(await openSheet(bytes, {}, hasSizes, notes), regions, notes);
      return { populations, ...reworded(notes.messages(), (text) => `${name}: ${withoutAdvice(text)}`) };
    } catch (error) {
      throw error instanceof InputError ? new InputError(withoutAdvice(error.message)) : error;
    }
  });
}
