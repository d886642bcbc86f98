import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { runInNewContext } from 'node:vm';
import { afterAll, describe, expect, test } from 'vitest';
import { swap } from '../../scripts/danfo/patches.ts';

const require = createRequire(import.meta.url);
const danfo = require('../../dist/vendor/danfo/index.js');
// With globals of its own, as TensorFlow keeps its state there.
const inBrowsers = runInNewContext(
  `var self = globalThis, WorkerGlobalScope = {}, exports = {}; ${readFileSync('dist/vendor/danfo/browser.js', 'utf8')}\nexports.loadDanfo()`,
  { TextEncoder, TextDecoder, performance, Float32Array, Int32Array, Array },
);
const scratch = mkdtempSync(join(tmpdir(), 'outbreak-danfo-'));
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

const ROWS = [
  ['Austria', 3],
  ['Malta', 0.5],
];

test.each(['index.js', 'tensorflow.js', 'browser.js'])('%s holds neither request nor form-data', (file) => {
  const code = readFileSync(join('dist/vendor/danfo', file), 'utf8');
  // Words from their code that minifying keeps.
  expect(['options.uri is a required argument', 'getBoundary'].filter((words) => code.includes(words))).toEqual([]);
});

test('danfo reads a local CSV', async () => {
  const path = join(scratch, 'cases.csv');
  writeFileSync(path, 'region,cases\nAustria,3\nMalta,0.5');
  expect(await danfo.readCSV(path)).toMatchObject({ columns: ['region', 'cases'], values: ROWS });
});

test.each([
  ['CSV', 'csv'],
  ['JSON', 'json'],
  ['Excel', 'xlsx'],
])('danfo reads back the %s that it wrote', async (format, extension) => {
  const filePath = join(scratch, `written.${extension}`);
  danfo[`to${format}`](new danfo.DataFrame(ROWS, { columns: ['region', 'cases'] }), { filePath });
  expect((await danfo[`read${format}`](filePath)).values).toEqual(ROWS);
});

test.each(['readCSV', 'streamCSV', 'readJSON', 'streamJSON', 'readExcel'])(
  '%s says to download a URL first',
  async (reader) => {
    await expect(danfo[reader]('https://cases.invalid/all')).rejects.toThrow(
      'Download https://cases.invalid/all first',
    );
  },
);

test('a column has a median, a mode and a spread', () => {
  const series = new danfo.Series([1, 1, 4, 6]);
  expect([series.median(), series.mode(), series.var(), series.std()]).toEqual([2.5, [1], 6, Math.sqrt(6)]);
});

test('a patch that does not find its one place throws', () => {
  expect(swap('b', 'c')('ab')).toBe('ac');
  expect(() => swap('b', 'c')('aa')).toThrow('finds it 0 times');
  expect(() => swap('b', 'c')('bb')).toThrow('finds it 2 times');
});

test('TensorFlow prints nothing', () => {
  const code = "new (require('./dist/vendor/danfo/index.js').Series)([1, 2]).tensor.sum().arraySync()";
  expect(spawnSync(process.execPath, ['-p', code], { encoding: 'utf8' })).toMatchObject({ stdout: '3\n', stderr: '' });
});

test('a table is made, grouped and printed without TensorFlow or SheetJS', () => {
  const code = `const { DataFrame } = require('./dist/vendor/danfo/index.js');
    const table = new DataFrame({ a: ['x', 'x'], b: [1, 2] });
    const loaded = () => Object.keys(require.cache).filter((file) => /tensorflow|xlsx/.test(file)).length;
    console.log(/x +│ 3/.test(table.groupby(['a']).sum()), loaded(), table.b.tensor.size, loaded());`;
  expect(spawnSync(process.execPath, ['-e', code], { encoding: 'utf8' }).stdout).toBe('true 0 2 1\n');
});

test.each([
  ['Node.js', danfo],
  ['a browser', inBrowsers],
])('in %s, all that needs TensorFlow works', async (_name, { DataFrame, Series, tensorflow, ...tools }) => {
  const column = new Series([0, 4, 8, 4]);
  expect(new DataFrame(tensorflow.tensor2d([[1, 2]]).mul(3)).values).toEqual([[3, 6]]);
  expect(new tools.MinMaxScaler().fitTransform(column).values).toEqual([0, 0.5, 1, 0.5]);
  expect(new tools.StandardScaler().fitTransform(new Series([1, 3])).values).toEqual([-1, 1]);
  expect(new tools.LabelEncoder().fitTransform(new Series(['b', 'a', 'b'])).values).toEqual([0, 1, 0]);
  expect(new tools.OneHotEncoder().fitTransform(column).values[3]).toEqual([0, 1, 0]);
  // The rows that version 0.1 drew with this seed.
  expect((await new Series([0, 1, 2, 3, 4, 5, 6, 7]).sample(4, { seed: 3 })).values).toEqual([3, 4, 2, 5]);
});

test('values that tie are all modes, and a table takes the first', () => {
  expect(new danfo.Series([5, 2, 2, 5, 9]).mode()).toEqual([2, 5]);
  expect(new danfo.DataFrame({ a: [5, 2, 2, 5], b: [1, 7, 7, 7] }).mode({ axis: 0 }).values).toEqual([2, 7]);
});

test('a missing value is NaN in a tensor', () => {
  expect(new danfo.Series([null, 2]).tensor.arraySync()).toEqual([NaN, 2]);
  expect(new danfo.DataFrame([[null, 2]]).tensor.arraySync()).toEqual([[NaN, 2]]);
});

const COLUMNS = ['region', 'group', 'R', 'cases'];
const withGaps = (gap) => [
  ['A', 'north', gap, 10],
  ['B', 'north', 2, gap],
  ['C', 'north', 0.5, 30],
  ['D', 'south', -1, 5],
  ['E', 'west', gap, 7],
];
function fromCsv(text) {
  const path = join(scratch, 'gaps.csv');
  writeFileSync(path, text);
  return danfo.readCSV(path);
}
const csvWith = (gap) => fromCsv([COLUMNS, ...withGaps(gap), ''].join('\n'));
const _ = NaN;

// The expected values are worked out by hand, by the rules of pandas.
describe.each([
  ['null', () => new danfo.DataFrame(withGaps(null), { columns: COLUMNS })],
  ['NaN', () => new danfo.DataFrame(withGaps(NaN), { columns: COLUMNS })],
  ['null in a browser', () => new inBrowsers.DataFrame(withGaps(null), { columns: COLUMNS })],
  ['an empty cell of a CSV', () => csvWith('')],
  ['NA in a CSV', () => csvWith('NA')],
])('a missing value, as %s,', (_name, make) => {
  const numbers = async () => (await make()).loc({ columns: ['R', 'cases'] });
  const down = (table, c = 0) => table.values.map((row) => row[c]);

  test('passes no comparison but ne', async () => {
    const table = await make();
    const chosen = (test, value) => down(table.query(table.R[test](value))).join('');
    expect([chosen('lt', 1), chosen('le', 0), chosen('gt', -2), chosen('ge', 0)]).toEqual(['CD', 'D', 'BCD', 'BC']);
    expect([chosen('eq', 0), chosen('ne', 2), chosen('eq', table.R)]).toEqual(['', 'ACDE', 'BCD']);
    expect(chosen('lt', table.cases)).toBe('CD');
    expect(down((await numbers()).lt(1))).toEqual([false, false, true, true, false]);
    expect(down((await numbers()).eq(0), 1)).not.toContain(true);
  });

  test("is left out of a group's statistics", async () => {
    const groups = (await make()).groupby(['group']).col(['R']);
    const of = (name) => down(groups[name](), 1);
    expect(['count', 'sum', 'mean', 'min', 'max', 'var'].map(of)).toEqual([
      [2, 1, 0],
      [2.5, -1, _],
      [1.25, -1, _],
      [0.5, -1, _],
      [2, -1, _],
      [1.125, _, _],
    ]);
    expect(down(groups.agg({ R: 'median' }), 1)).toEqual([1.25, -1, _]);
    expect(of('cumSum')).toEqual([_, 2, 2.5, -1, _]);
    expect(of('cumProd')).toEqual([_, 2, 1, -1, _]);
  });

  test('is no group', async () => {
    const table = await make();
    expect(down(table.groupby(['R']).col(['cases']).count()).sort()).toEqual([-1, 0.5, 2]);
    expect([table.R.nUnique(), table.R.valueCounts().sum()]).toEqual([3, 3]);
  });

  test("is left out of a column's statistics", async () => {
    const { R, cases } = await make();
    expect([R.count(), R.sum(), R.mean(), R.median(), R.std(), cases.min()]).toEqual([3, 1.5, 0.5, 0.5, 1.5, 5]);
    expect([cases.argMin(), R.mul(-1).sub(2).argMax()]).toEqual([3, 3]);
    expect([R.head(1).mean(), R.head(1).sum(), R.head(1).max()]).toEqual([_, _, _]);
    expect((await numbers()).mean({ axis: 0 }).values).toEqual([0.5, 13]);
    expect((await numbers()).median().values).toEqual([10, 2, 15.25, 2, 7]);
    expect(down((await make()).describe())).toEqual([3, 0.5, 1.5, -1, 0.5, 2, 2.25]);
  });

  test('sorts last', async () => {
    const table = await make();
    expect(down(table.sortValues('R')).join('')).toBe('DCBAE');
    expect(down(table.sortValues('R', { ascending: false })).join('')).toBe('BCDAE');
    expect(table.R.sortValues().index).toEqual([3, 2, 1, 0, 4]);
    expect(table.R.sortValues({ ascending: false }).index).toEqual([1, 2, 3, 0, 4]);
  });

  test('stays missing in arithmetic', async () => {
    const { R, cases } = await make();
    expect(R.add(1).values).toEqual([_, 3, 1.5, 0, _]);
    expect(R.mul(cases).values).toEqual([_, _, 15, -5, _]);
    expect(R.maximum(0).values).toEqual([_, 2, 0.5, 0, _]);
    expect(R.abs().values).toEqual([_, 2, 0.5, 1, _]);
    expect(R.asType('float32').values).toEqual([_, 2, 0.5, -1, _]);
    const table = await numbers();
    expect(down(table.add(1))).toEqual([_, 3, 1.5, 0, _]);
    expect(down(table.mul(cases, { axis: 0 }))).toEqual([_, _, 15, -5, _]);
    expect(down(table.sub([0, 5]), 1)).toEqual([5, _, 25, 0, 2]);
    expect(down(table.div(table))).toEqual([_, 1, 1, 1, _]);
    expect(down(table.abs())).toEqual([_, 2, 0.5, 1, _]);
    expect(down(table.diff(1))).toEqual([_, _, -1.5, -1.5, _]);
    expect(down(table.pctChange(1))).toEqual([_, _, -0.75, -3, _]);
    expect(down(table.asType('R', 'float32'))).toEqual([_, 2, 0.5, -1, _]);
    expect(table.apply(([r, count]) => r + count).values).toEqual([_, _, 30.5, 4, _]);
  });

  test('keeps its place in a running sum, which carries on', async () => {
    expect((await make()).cases.cumSum().values).toEqual([10, _, 40, 45, 52]);
    expect((await make()).cases.cumMin().values).toEqual([10, _, 10, 5, 5]);
    expect(down((await numbers()).cumSum({ axis: 0 }))).toEqual([_, 2, 2.5, 1.5, _]);
  });

  test('is dropped or filled on request, and in the copy alone', async () => {
    const table = await make();
    expect(table.dropNa({ axis: 0 }).columns).toEqual(['region', 'group']);
    expect(down(table.fillNa([0], { columns: ['R'] }), 2)).toEqual([0, 2, 0.5, -1, 0]);
    expect(down(table.isNa(), 2)).toEqual([true, false, false, false, true]);
  });
});

describe.each([
  ['Node.js', danfo],
  ['a browser', inBrowsers],
])('in %s', (_name, { DataFrame, Series, concat, merge }) => {
  const table = () => new DataFrame(withGaps(null), { columns: COLUMNS });

  test('a query of a sorted or filtered table gives the rows that it chose', () => {
    const sorted = table().sortValues('cases');
    const few = sorted.query(sorted.cases.lt(20));
    expect(few.region.values).toEqual(['D', 'E', 'A']);
    expect(few.query(few.cases.gt(5)).region.values).toEqual(['E', 'A']);
  });

  test('text sorts and compares in its order', () => {
    const dates = new Series(['2020-03-02', null, '2020-02-28']);
    expect(dates.sortValues().values).toEqual(['2020-02-28', '2020-03-02', null]);
    expect(dates.lt('2020-03-01').values).toEqual([false, false, true]);
  });

  test('arithmetic keeps all digits', () => {
    expect(new DataFrame([[83_019_213, 0.1]]).add(0.2).values).toEqual([[83_019_213.2, 0.1 + 0.2]]);
  });

  test('text far down a column is an error in a sum', () => {
    expect(() => new Series([...Array(30).fill(1), 'few']).sum()).toThrow('String data type');
  });

  test('a row that lacks a key keeps its other values in their columns', () => {
    expect(new DataFrame([{ a: 1, b: 2 }, { b: 3 }]).b.values).toEqual([2, 3]);
  });

  test('a misspelt key is an error', () => {
    expect(() => table().groupby(['gruop'])).toThrow('"gruop" does not exist');
    expect(() => merge({ left: table(), right: table(), on: ['regoin'], how: 'inner' })).toThrow('"regoin"');
  });

  test('concat leaves its tables as they were', () => {
    const first = table();
    expect(concat({ dfList: [first, table()], axis: 0 }).shape).toEqual([10, 4]);
    expect(first.cases.sum()).toBe(52);
  });
});

test('NA among text is Namibia', async () => {
  expect((await fromCsv('code,cases\nNA,NA\nAT,3\n')).values).toEqual([
    ['NA', null],
    ['AT', 3],
  ]);
});

test('toCSV quotes the cells that need it, and readCSV gives them back', async () => {
  const rows = [
    ['Korea, South', 3],
    ['the "old" ward\nand the new', null],
  ];
  const filePath = join(scratch, 'quoted.csv');
  danfo.toCSV(new danfo.DataFrame(rows, { columns: ['place', 'cases, new'] }), { filePath });
  expect(readFileSync(filePath, 'utf8')).toBe(
    'place,"cases, new"\n"Korea, South",3\n"the ""old"" ward\nand the new",\n',
  );
  expect((await danfo.readCSV(filePath)).values).toEqual(rows);
});

test.each(['America/Los_Angeles', 'Pacific/Auckland'])(
  'dt gives the day and hour that are written, also in %s',
  (TZ) => {
    const program = `
    const { Series } = require('./dist/vendor/danfo/index.js');
    const { dt } = new Series(['2020-03-01', '2020-03-08 02:30', '2020-03-01T23:00:00+01:00', '3/1/2020 5:00']);
    console.log(JSON.stringify([dt.dayOfMonth().values, dt.hours().values, dt.dayOfWeekName().values[0]]));`;
    const { stdout } = spawnSync(process.execPath, ['--eval', program], { env: { ...process.env, TZ } });
    expect(JSON.parse(stdout)).toEqual([[1, 8, 1, 1], [0, 2, 23, 5], 'Sunday']);
  },
);
