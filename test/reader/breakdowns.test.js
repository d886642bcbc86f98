// Rows are added up only if they are one breakdown, and all of it has reported.
import { describe, expect, test } from 'vitest';
import { diceOf } from '../../bench/publishers/outbreak.ts';
import { addDays } from '../../lib/core/calendar.js';
import { parseNetwork } from '../../lib/reader/network.js';
import { bytesOf, read, sum } from '../support/reading.js';

const { poisson, split, binomial } = diceOf('breakdowns');
const COUNTS = Array.from({ length: 40 }, () => poisson(120));
const day = (k) => addDays('2025-03-01', k);
const table = (header, rows) => [
  `date,${header},new_cases`,
  ...COUNTS.flatMap((count, k) => rows(count, k).map((row) => `${day(k)},${row}`)),
];
const by = (labels, count, shares = labels.map((_, k) => 2 + k)) =>
  split(count, shares).map((part, k) => `${labels[k]},${part}`);
const within = (prefix, rows) => rows.map((row) => `${prefix},${row}`);

describe('parts', () => {
  test.each([
    [
      'two breakdowns in words that we do not know',
      'kind',
      (n) => [...by(['pika', 'tolo'], n), ...by(['ab', 'cd', 'ef'], n)],
    ],
    ['a total with no telling name', 'group', (n) => [`zum,${n}`, ...by(['pika', 'tolo', 'ef'], binomial(n, 0.95))]],
    ['a subset beside two sexes', 'group', (n) => [...by(['male', 'female'], n), `65+,${binomial(n, 0.2)}`]],
    ['months beside years', 'age', (n) => by(['0-11 months', '1-4 years', '5+ years'], n)],
    [
      'a subtotal among places',
      'region,district',
      (n) => {
        const [a, b, c] = split(n, [2, 3, 4]);
        return within('North', [`Aa,${a}`, `Bb,${b}`, `Cc,${c}`, `Coast,${a + b}`]);
      },
    ],
    [
      'places that are exactly alike',
      'region,district',
      (n) => within('North', [`Aa,${n >> 1}`, `Bb,${n >> 1}`, `Cc,${n % 2}`]),
    ],
    ['a place named like a total', 'region,district', (n) => within('North', by(['National Park', 'Bb', 'Cc'], n))],
    [
      'remarks that speak of cases and deaths',
      'sex,note',
      (n, k) => by(['f,', `m,${['2 cases moved', 'one death', ''][k % 3]}`], n),
    ],
  ])('%s', async (_, header, rows) => {
    const { regions, warnings } = await read(table(header, rows));
    expect([regions.map(({ values }) => values), warnings]).toEqual([[COUNTS], []]);
  });

  test.each([
    ['confirmed and probable cases', 'case_type', (n) => by(['confirmed', 'probable'], n)],
    ['a subset in unknown words', 'group', (n) => [`zum,${n}`, `pika,${binomial(n, 0.5)}`]],
    [
      'two sources that nearly agree',
      'region,source',
      (n) => within('North', [`lab,${n}`, `clinic,${binomial(n, 0.97)}`]),
    ],
    ['groups under a header that says nothing', 'region,kind', (n) => within('North', by(['pika', 'tolo'], n))],
  ])('%s leave a choice, which is named', (_, header, rows) =>
    expect(read(table(header, rows))).rejects.toThrow(/Choose one with --where .*--repeats sum/),
  );

  test('a place within another is named', () => {
    const rows = (n) => within('North', [`Aa,${n}`, `Aa city,${binomial(n, 0.6)}`, `Bb,${poisson(50)}`]);
    return expect(read(table('region,district', rows))).rejects.toThrow('"Aa city" seem to be among those of "Aa"');
  });

  test('a small region is read as the large ones show, and keeps its imported cases', async () => {
    const kinds = (n) => [`all_lab,${n}`, ...by(['imported', 'local'], n), `unvaccinated,${binomial(n, 0.3)}`];
    const lines = table('region,kind', (n) => within('Big', kinds(n)).map((row) => row.replace('all_lab', 'lab')));
    const small = ['lab,2', 'imported,1', 'unvaccinated,1'].map((row) => `${day(3)},Small,${row}`);
    const { regions } = await read([...lines, ...small]);
    expect(regions.map(({ values }) => sum(values))).toEqual([sum(COUNTS), 2]);
    expect(sum(regions[1].imported)).toBe(1);
  });
});

describe('a part that does not report', () => {
  const PARTS = COUNTS.map((count) => split(count, [3, 3, 4]));
  const lines = (cell) =>
    table('region,district', (_, k) =>
      PARTS[k].flatMap((count, part) => {
        const own = part === 0 ? cell(count, k) : `${['', 'Bb', 'Cc'][part]},${count}`;
        return own === undefined ? [] : `North,${own}`;
      }),
    );
  const unknown = (from, until) => COUNTS.map((count, k) => (k >= from && k <= until ? null : count));
  test.each([
    ['lacks its last rows', (n, k) => (k < 32 ? `Aa,${n}` : undefined), unknown(32, 39)],
    ['ends in zeros', (n, k) => `Aa,${k < 35 ? n : 0}`, unknown(35, 39)],
    ['lacks some days', (n, k) => (k < 10 || k > 14 ? `Aa,${n}` : undefined), unknown(10, 14)],
    ['joins late', (n, k) => (k > 9 ? `Aa,${n}` : undefined), unknown(0, 9)],
  ])('and %s makes the sum unknown', async (_, cell, values) => {
    const [region] = (await read(lines(cell))).regions;
    expect(region).toMatchObject({ values, flags: [{ kind: 'part not reporting', severity: 'qualified' }] });
    expect(region.flags[0].finding).toContain('"Aa"');
  });

  test.each(['0', undefined])('is seen among many small ones that stop together, with %s', async (cell) => {
    const rows = (_, k) =>
      Array.from({ length: 20 }, (_, part) => [part, part < 8 && k > 34 ? cell : 1 + poisson(3)])
        .filter(([, count]) => count !== undefined)
        .map(([part, count]) => `North,C${part},${count}`);
    const [{ values }] = (await read(table('region,district', rows))).regions;
    expect(values.map((value) => value === null).slice(30)).toEqual([...Array(5).fill(false), ...Array(5).fill(true)]);
  });

  test('is not one whose running total goes on under a new name', async () => {
    const upTo = (k, part) => sum(PARTS.slice(0, k + 1).map((own) => own[part]));
    const rows = (_, k) =>
      [`${k < 20 ? 'Aa' : 'Aa City'}`, 'Bb', 'Cc'].map((name, part) => `North,${name},${upTo(k, part)}`);
    const { regions, warnings } = await read(table('region,district', rows), { counts: 'cumulative' });
    expect([regions[0].values, warnings]).toEqual([COUNTS, []]);
  });

  test('does not double the imported cases when its running total is renamed', async () => {
    const abroad = PARTS.map((parts) => parts.map((count) => binomial(count, 0.3)));
    const upTo = (all, k, part) => sum(all.slice(0, k + 1).map((own) => own[part]));
    const rows = (_, k) =>
      [k < 20 ? 'Aa' : 'Aa City', 'Bb', 'Cc'].map(
        (name, part) => `North,${name},${upTo(abroad, k, part)},${upTo(PARTS, k, part)}`,
      );
    const options = { counts: 'cumulative', valueColumn: 'new_cases', importedColumn: 'abroad' };
    const [{ values, imported }] = (await read(table('region,district,abroad', rows), options)).regions;
    expect([values, imported]).toEqual([COUNTS, abroad.map(sum)]);
  });

  test('is not one that was renamed, and has no cases if the user says so', async () => {
    const renamed = await read(lines((n, k) => `${k < 20 ? 'Aa' : 'Aa City'},${n}`));
    expect([renamed.regions[0].values, renamed.warnings]).toEqual([COUNTS, []]);
    const stopped = await read(
      lines((n, k) => (k < 39 ? `Aa,${n}` : undefined)),
      { absentDays: 'zero' },
    );
    expect(stopped.regions[0].values.at(-1)).toBe(PARTS[39][1] + PARTS[39][2]);
  });
});

describe('the name of a sum', () => {
  const lines = table('country,province', (n) => within('ITA', by(['Abruzzo', 'Molise', 'Puglia'], n)));
  test.each([
    [{}, 'Italy (listed places)'],
    [{ regions: ['Italy'] }, 'Italy (listed places)'],
    [{ where: ['province=Molise'] }, 'Molise'],
  ])('with %j is %s, which does not get the people of the country', async (options, name) => {
    const [{ region, population }] = (await read(lines, options)).regions;
    expect([region, population]).toEqual([name, undefined]);
  });

  test("is the country's beside its part of the world", async () =>
    expect((await read(table('country,region', (n) => [`Italy,Europe,${n}`]))).regions[0].region).toBe('Italy'));

  test("is the country's if the file has its own row", async () => {
    const own = table('country,province', (n) => within('ITA', [`,${n}`, ...by(['Abruzzo', 'Molise'], n >> 2)]));
    expect((await read(own)).regions).toMatchObject([{ region: 'Italy', population: 60_421_760, values: COUNTS }]);
  });
});

test('in a network two spellings are one place, unless a route joins them', async () => {
  const places = async (...rows) => (await parseNetwork(bytesOf(['from,to,n', ...rows]), 'x')).regions;
  expect(await places('Zürich,Bern,5', 'Basel,Zurich,3')).toEqual(['Basel', 'Bern', 'Zürich']);
  expect(await places('Pará,Para,5', 'Para,Bern,3')).toEqual(['Bern', 'Para', 'Pará']);
});
