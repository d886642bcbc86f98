// The language of models: what formulas mean, and what is said of a mistake.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readModel, simulateModel } from '../../dist/index.js';
import { SCHEMAS } from '../../scripts/docs/schema.js';
import { newFolder, ROOT, write } from '../support/index.js';

const constantsOf = async (model, set) =>
  (await simulateModel({ compartments: { X: 0 }, ...model }, { days: 0, set })).constants;
const valueOf = async (formula) =>
  (await constantsOf({ start: '2026-01-01', parameters: { gamma: 3 }, define: { x: formula } })).x;

test.each([
  ['-2^2', -4],
  ['(-2)^2', 4],
  ['2^3^2', 512],
  ['2^-1 * 4', 2],
  ['1 - 2 - 3 + 12 / 2 / 3', -2],
  ['2 ** 3 × 2 − 1', 15],
  ['1 < 5 < 3', 0],
  ['1 < 2 and 2 >= 3 or 4 != 5', 1],
  ['2026-02-01 - 1', 30],
  ['if(gamma > 2, min(7, gamma, 5), max(1, 2))', 3],
  ['logistic(0) + mod(-1, 7) + floor(2.5) + 1e-1', 8.6],
])('%s is %f', async (formula, value) => expect(await valueOf(formula)).toBeCloseTo(value, 12));

test('a random formula has the value that its tree has', async () => {
  const signs = { '+': (a, b) => a + b, '-': (a, b) => a - b, '*': (a, b) => a * b, '<': (a, b) => +(a < b) };
  const { tree } = fc.letrec((tie) => ({
    tree: fc.oneof(
      { maxDepth: 4 },
      fc.integer({ min: -9, max: 9 }).map((value) => [`${value}`, value]),
      fc
        .tuple(fc.constantFrom(...Object.keys(signs)), tie('tree'), tie('tree'))
        .map(([sign, [a, x], [b, y]]) => [`(${a} ${sign} ${b})`, signs[sign](x, y)]),
    ),
  }));
  await fc.assert(
    fc.asyncProperty(tree, async ([text, value]) => (await valueOf(text)) === value),
    { numRuns: 60 },
  );
});

describe('two strata', () => {
  const model = {
    strata: { age: ['a', 'b'], town: ['x', 'y', 'z'] },
    parameters: {
      n: {
        over: ['town', 'age'],
        value: [
          [1, 2],
          [3, 4],
          [5, 6],
        ],
      },
      contacts: {
        over: ['age', 'age'],
        value: [
          [1, 10],
          [100, 0],
        ],
      },
      roads: { over: ['town', 'town'], value: { x: { z: 2 }, z: { y: 3 } } },
      rank: { over: 'town', value: [2, 1, 2] },
    },
  };
  const valuesOf = async (formula, set) =>
    Object.entries(await constantsOf({ ...model, define: { v: formula } }, set)).flatMap(([name, value]) =>
      name[0] === 'v' ? value : [],
    );

  test.each([
    ['n', [1, 3, 5, 2, 4, 6]],
    ['sum(n)', [21]],
    ['sum(n, age)', [3, 7, 11]],
    ['sum(n, town)', [9, 12]],
    ['mix(contacts, n)', [21, 43, 65, 100, 300, 500]],
    ['mix(roads, n)', [10, 0, 9, 12, 0, 12]],
    ['mix(roads + 1, rank)', [9, 5, 8]],
    ['mix(roads * rank * column(rank), 1)', [8, 0, 6]],
    ['ration(14, n, rank)', [0.5, 1, 0.5]],
  ])('%s', async (formula, values) => expect(await valuesOf(formula)).toEqual(values));

  test('a setting by member leaves the others', async () => {
    expect(await valuesOf('rank', { rank: { y: 7 } })).toEqual([2, 7, 2]);
    expect(await valuesOf('rank', { rank: 0 })).toEqual([0, 0, 0]);
  });
});

test('a parameter with no value has the median of its prior, where that is cut off too', async () => {
  const parameters = {
    a: { prior: 'lognormal(1, 0.4)' },
    b: { prior: 'exponential(5)' },
    c: { prior: 'normal(0, 2)', lower: 0 },
    d: { prior: 'beta(1, 100)' },
    e: { prior: 'gamma(1, 2 * a)' },
  };
  const medians = [Math.E, Math.LN2 / 5, 2 * 0.6744897502, 1 - 0.5 ** 0.01, Math.LN2 / 2 / Math.E];
  expect(Object.values(await constantsOf({ parameters }))).toEqual(medians.map((own) => expect.closeTo(own, 7)));
});

describe('an error quotes its line', () => {
  const SIR =
    'strata: { age: [young, old] }\nparameters:\n  beta: 0.5\n  m: { over: [age, age], value: 1 }\ncompartments: { S: 99, I: 1 }\n';
  test.each([
    [
      'flows:\n  f: S -> I at bta * I',
      /line 7: flows.f: there is no name "bta". Did you mean "beta"\?\n {2}f: S -> I at bta \* I$/,
    ],
    ['flows:\n  f: S -> J at 1', /line 7.*no compartment "J"/],
    ['flows:\n  f: S to I at 1', /line 7.*write it as "A -> B at RATE"/],
    ['flows:\n  f: S -> I at 2 beta', /line 7.*operator such as \* is missing/],
    ['flows:\n  f: S -> I at m * I', /line 7.*write mix\(matrix, x\)/],
    ['flows:\n  f: S -> I at process.exit(1)', /line 7.*only numbers, dates, names/],
    ['flows:\n  f: S -> I at 2026-03-01', /line 7.*needs the model's start/],
    ['flows:\n  S: S -> I at 1', /line 7.*already a name under compartments/],
    ['flows:\n  constructor: S -> I at 1', /line 7.*cannot be used/],
    ['flow:\n  f: S -> I at 1', /line 6.*Did you mean "flows"\?/],
    ['define:\n  a: b + 1\n  b: 2 * a', /line 8.*circle: a needs b needs a/],
    ['define:\n  a: sum(beta, age)', /line 7.*strata do not match/],
    [`define:\n  a: ${'('.repeat(60)}1${')'.repeat(60)}`, /line 7.*50 deep/],
    ['moves:\n  go: S at beta', /line 7.*must be a matrix/],
    ['scenarios:\n  less: { bet: 1 }', /line 7.*Did you mean "beta"\?/],
    ['observe:\n  y: poison(I)', /line 7.*Did you mean "poisson"\?/],
    ['flows:\n  f: S -> I at 1 - t / 12.5', /line 7.*turns negative for young at t = 12.5\./],
    [
      'start: 2026-01-01\nflows:\n  f: S -> I at sqrt(4 - t)',
      /line 8.*is NaN for young at t = 4, which is on 2026-01-05/,
    ],
    ['pulses:\n  p: S -> I of 2 on 3', /line 7.*must be a share from 0 to 1/],
    ['flows: {', /line 6: this is not YAML/],
    ['flows:\n  f: -> I at if(t == 10, 100, 0)', /line 7.*Use a pulse/],
    ['flows: { f: S -> I at min(1, I) }', /line 6.*needs quotes/],
    ['define: { a: ln(2) }', /Did you mean log\?/],
    ['version: 2', /reads version 1/],
  ])('%s', (rest, message) => expect(simulateModel(SIR + rest)).rejects.toThrow(message));

  test.each([{ stochastic: true }, { stochastic: true, step: 0.5 }])('also of a run with %j', (options) =>
    expect(simulateModel(`${SIR}flows:\n  f: I -> I at 5.9 - t`, options)).rejects.toThrow(
      /line 7.*negative for young at t = (5.9\d|6)\./,
    ),
  );

  test('and a limit is refused before any work', async () => {
    const members = Array.from({ length: 100 }, (_, k) => k);
    await expect(
      simulateModel({ strata: { a: members, b: members, c: members }, compartments: { S: 1 } }),
    ).rejects.toThrow('1000000 states');
    await expect(simulateModel(SIR, { stochastic: true, runs: 1e6, days: 1e5 })).rejects.toThrow(
      'the limit is 100000000',
    );
    const define = Object.fromEntries(Array.from({ length: 1500 }, (_, k) => [`d${k}`, `d${k + 1} + 1`]));
    await expect(simulateModel({ compartments: { S: 1 }, define })).rejects.toThrow('500 operations deep');
  });
});

test('a rate that counts its people twice, and a setting that nothing uses, get a warning', async () => {
  const warningsOf = async (rate, set) =>
    (
      await simulateModel(
        { parameters: { unused: 1 }, compartments: { I: 9 }, flows: { out: `I -> at ${rate}` } },
        { set },
      )
    ).warnings;
  expect(await warningsOf('0.1 * I / 2')).toEqual([expect.stringContaining('multiplied by I once more')]);
  expect(await warningsOf('0.1 * I^1 / I')).toEqual([]);
  expect(await warningsOf('0.1', { unused: 2 })).toEqual([expect.stringContaining('changes nothing')]);
});

test('a member keeps its spelling', async () => {
  const { quantities } = await simulateModel('strata: { place: [01001, 1.10, true] }\ncompartments: { S: 1 }');
  expect(quantities[0].series).toEqual(['S[01001]', 'S[1.10]', 'S[true]']);
});

describe('a table beside the model', () => {
  async function withFile(text, file = 'roads.csv') {
    const folder = newFolder();
    write(join(folder, 'roads.csv'), text);
    write(join(folder, 'towns.csv'), '\ufeffname;people\r\nAa;1200,5\r\nBö;30\r\n');
    const model = `strata: { town: { file: towns.csv } }\nparameters:\n  people: { over: town, file: towns.csv }\n  roads: { over: [town, town], file: ${file} }
compartments: { X: 0 }\ndefine: { v: "mix(roads, people)" }`;
    return Object.values(
      (await simulateModel(await readModel(write(join(folder, 'm.yaml'), model)), { days: 0 })).constants,
    ).slice(2);
  }
  test.each([
    ',Aa,Bö\nAa,0,2\nBö,4,1',
    '"Bö","Aa"\n"Bö",1,4\n"Aa",2,0',
    'Aa,Bö\n0,2\n4,1',
    '0,2\n4,1',
    '"","Aa","Bö"\n"1",0,2.000\n"2",4.000,1.000',
    ',from,to,n\n0,Aa,Bö,2\n1,Bö,Aa,4\n2,Bö,Bö,1',
    'Roads,,,\nfrom,,to,n\nAa,,Bö,2\nBö,,Aa,4\nBö,,Bö,1',
    'from,to,n\nAa,Bö,2\nbö,AA,4\nBö,Bö,1',
    'n\tdestination\torigin\n2\tBö\tAa\n4\tAa\tBö\n1\tBö\tBö',
  ])('is read from %j', async (text) => expect(await withFile(text)).toEqual([60, 4832]));

  test.each([
    ['from,to,n\nAa,Bö,2\nAa,Bö,3', undefined, /line 4.*row 3 has a second value/],
    ['from,to,n\nAa,Bö,2\nAa,Cc,3', undefined, /"Cc", which is not a member of town/],
    [',Aa,Bö\nAa,0,2', undefined, /1 rows of 2, and the matrix needs 2 of 2/],
    ['from,to,n\nAa,Bö,2\nBö,Aa,', undefined, /row 3 has no value/],
    ['', '../roads.csv', /in the model's folder or below it/],
  ])('is refused: %j', (text, file, message) => expect(withFile(text, file)).rejects.toThrow(message));
});

test.each(Object.entries(SCHEMAS))('%s is up to date', (file, text) => {
  expect(readFileSync(join(ROOT, file), 'utf8'), 'Run "npm run docs -- schema".').toBe(text());
});
