// Seeded files that strain a parser: an ordinary table, with a few characters repeated many times somewhere in it.
import { addDays } from '../lib/core/calendar.js';
import { randomStream } from '../lib/numerics/random.js';

export interface AwkwardFile {
  /** Enough to make it again. */
  name: string;
  isNetwork: boolean;
  /** With about `size` more characters than the ordinary table. */
  text(this: void, size: number): string;
}

/** What our patterns look for. */
const TOKENS = [
  ...'0 1 12 000 2020 . , ; : - – + / _ % ( ) < > = # " "" \' ’ \\ \\" [ ] { } e E a T W é 年 ¹ NaN null'.split(' '),
  ...'date week day new cases inc total to of age id name country 2020-03-01 03/04/20 12:00 May sep='.split(' '),
  ...[
    ' ',
    '  ',
    '\t',
    '\n',
    '\r',
    '\u00a0',
    '\u200b',
    '\u0301',
    '\u0301\u0323',
    '\ufeff',
    '\x1a',
    '\ud83d',
    ',000',
    ' 000',
    '# ',
  ],
];

const DAYS = Array.from({ length: 12 }, (_, k) => addDays('2020-03-01', k));
const quote = (text: string): string => `"${text.replaceAll('"', '""')}"`;
const join = (rows: unknown[][], delimiter = ','): string => rows.map((row) => `${row.join(delimiter)}\n`).join('');

const TABLES: Record<string, string[][]> = {
  counts: [
    ['date', 'region', 'age', 'cases', 'deaths'],
    ...DAYS.map((day, k) => [day, 'Austria', '0-9', `${5 + (k % 4)}`, '1']),
  ],
  weeks: [['year', 'week', 'cases'], ...DAYS.map((_, k) => ['2020', `${k + 1}`, `${5 + (k % 4)}`])],
  'dates across': [
    ['country', ...DAYS],
    ...['Austria', 'Malta'].map((name) => [name, ...DAYS.map((_, k) => `${k * k}`)]),
  ],
  'line list': [['case id', 'onset', 'sex', 'status'], ...DAYS.map((day, k) => [`c${k}`, day, 'f', 'confirmed'])],
  network: [['from', 'to', 'passengers'], ...DAYS.map((_, k) => [`P${k}`, `P${k + 1}`, '100'])],
};

const asRecords = ([header, ...rows]: string[][]): string =>
  JSON.stringify(rows.map((row) => Object.fromEntries(header.map((name, c) => [name, row[c]]))));

export function awkwardFile(seed: number): AwkwardFile {
  const random = randomStream(seed);
  const one = <T>(list: T[]): T => list[Math.floor(random.uniform() * list.length)];
  const some = (counts: number[]): string => Array.from({ length: one(counts) }, () => one(TOKENS)).join('');
  const [before, repeated, after] = [some([0, 0, 1, 2]), some([1, 1, 1, 2, 3]), some([0, 1, 1, 2])];
  const [kind, table] = one(Object.entries(TABLES));
  const [row, column] = [one([0, 0, 1, table.length - 1]), one([...table[0].keys()])];
  const withCell = (text: string): string[][] => table.with(row, table[row].with(column, text));
  const at = random.uniform();
  const within = (whole: string, text: string): string =>
    whole.slice(0, at * whole.length) + text + whole.slice(at * whole.length);
  const [place, write] = one(
    Object.entries<(text: string) => string>({
      'a quoted cell': (text) => join(withCell(quote(text))),
      'a quoted cell, with semicolons': (text) => join(withCell(quote(text)), ';'),
      'a bare cell': (text) => join(withCell(text)),
      'a bare cell, with spaces': (text) => join(withCell(text), ' '),
      'a title': (text) => `${text}\n${join(table)}`,
      'the end': (text) => join(table) + text,
      'a JSON string': (text) => asRecords(withCell(text)),
      'the text of JSON': (text) => within(asRecords(table), text),
    }),
  );
  return {
    name: `seed ${seed}, ${JSON.stringify([before, repeated, after])} in ${place} of "${kind}" at ${row},${column}`,
    isNetwork: kind === 'network',
    text: (size) => write(before + repeated.repeat(Math.ceil(size / repeated.length)) + after),
  };
}

const times = <T>(count: number, make: (k: number) => T): T[] => Array.from({ length: count }, (_, k) => make(k));
const named = (count: number): string[] => times(count, (k) => `x${k}`);
const keys = (count: number): Record<string, number> => Object.fromEntries(named(count).map((name, k) => [name, k]));

/** Tables that grow in their columns, keys or rows. */
export const SHAPES: AwkwardFile[] = Object.entries<(count: number) => string>({
  'empty columns at the right': (count) => join(TABLES.counts.map((row) => [...row, ...times(count, () => '')])),
  'further columns of numbers': (count) =>
    join([
      ['date', 'cases', ...named(count)],
      ...DAYS.map((day, d) => [day, 5 + (d % 4), ...times(count, (k) => (k * d) % 7)]),
    ]),
  'further columns of quoted text': (count) =>
    join([
      ['date', 'cases', ...named(count)],
      ...DAYS.map((day, d) => [day, 5 + (d % 4), ...times(count, () => '"a"')]),
    ]),
  'a column for each day': (count) =>
    join([
      ['country', ...times(count, (k) => addDays('1990-01-01', k))],
      ['Malta', ...times(count, (k) => k % 7)],
    ]),
  'columns and no dates': (count) => join([named(count), ...DAYS.map(() => times(count, (k) => k))]),
  'one quoted column': (count) => join([['"onset"'], ...times(20 * count, (k) => [`"${DAYS[k % 12]}"`])]),
  'JSON records with many keys': (count) =>
    JSON.stringify(DAYS.map((date, d) => ({ date, cases: d % 4, ...keys(count) }))),
  'JSON records that share no keys': (count) =>
    JSON.stringify(times(count, (k) => ({ date: DAYS[k % 12], [`x${k}`]: 1 }))),
  'JSON with a key for each region': (count) =>
    JSON.stringify(
      Object.fromEntries(named(count).map((name) => [name, DAYS.map((date, d) => ({ date, cases: d % 4 }))])),
    ),
  'JSON with as many plain keys as rows': (count) =>
    JSON.stringify({ ...keys(count), data: times(count, (k) => ({ date: addDays('1990-01-01', k), cases: k % 7 })) }),
}).map(([name, write]) => ({ name, isNetwork: false, text: (size) => write(Math.ceil(size / 20)) }));
