// The code that formulas become, against the same formulas worked out one number at a time.
import { expect, test } from 'vitest';
import { simulateModel } from '../../dist/index.js';
import { Assembly } from '../../lib/numerics/assembly/assembly.js';
import { FIRST_ADDRESS } from '../../lib/numerics/assembly/standard.js';
import { randomStream } from '../../lib/numerics/random.js';

const upTo = (count) => Array.from({ length: count }, (_, k) => k);
const total = (count, of) => upTo(count).reduce((sum, k) => sum + of(k), 0);

/** A model of two strata, and a maker of formulas on it. Each comes with its value for a pair of members. */
function randomModel(seed) {
  const { uniform } = randomStream(seed);
  const pick = (list) => list[Math.floor(uniform() * list.length)];
  const [A, B] = [pick([1, 2, 3, 5]), pick([1, 2, 4, 5, 31])];
  const table = (rows, columns, share = 1) =>
    upTo(rows).map(() => upTo(columns).map(() => (uniform() < share ? 0.5 + uniform() : 0)));
  const [first, [byA], [byB], amongA, amongB] = [table(A, B), table(1, A), table(1, B), table(A, A), table(B, B, 0.7)];
  const leaves = [
    ['X', (a, b) => first[a][b]],
    ['first', (a, b) => first[a][b]],
    ['byA', (a) => byA[a]],
    ['byB', (_, b) => byB[b]],
    ['(t + 0.7)', () => 0.7],
    ['1.3', () => 1.3],
  ];
  const makers = [
    ([x, f], [y, g]) => [`(${x} + ${y})`, (a, b) => f(a, b) + g(a, b)],
    ([x, f], [y, g]) => [`${x} * ${y}`, (a, b) => f(a, b) * g(a, b)],
    ([x, f], [y, g]) => [`(${x} / (1 + ${y}))`, (a, b) => f(a, b) / (1 + g(a, b))],
    ([x, f], [y, g]) => [`(${x}) ^ tanh(${y})`, (a, b) => f(a, b) ** Math.tanh(g(a, b))],
    ([x, f], [y, g]) => [`if(${x} > 1.1, ${y}, 2)`, (a, b) => (f(a, b) > 1.1 ? g(a, b) : 2)],
    ([x, f], [y, g]) => [`min(${x}, sqrt(${y}))`, (a, b) => Math.min(f(a, b), Math.sqrt(g(a, b)))],
    ([x, f]) => [`exp(sin(${x}))`, (a, b) => Math.exp(Math.sin(f(a, b)))],
    ([x, f]) => [`log(1 + logistic(cos(${x})))`, (a, b) => Math.log(1 + 1 / (1 + Math.exp(-Math.cos(f(a, b)))))],
    ([x, f]) => [`sum(byA * ${x}, a)`, (_, b) => total(A, (k) => byA[k] * f(k, b))],
    ([x, f]) => [`sum(byB * ${x}, b)`, (a) => total(B, (k) => byB[k] * f(a, k))],
    ([x, f]) => [`mix(amongA, byA * ${x})`, (a, b) => total(A, (k) => amongA[a][k] * byA[k] * f(k, b))],
    ([x, f]) => [`mix(amongB, X * ${x})`, (a, b) => total(B, (k) => amongB[b][k] * first[a][k] * f(a, k))],
    ([x, f]) => [`mix(amongB * ${x}, byB)`, (a, b) => f(a, b) * total(B, (k) => amongB[b][k] * byB[k])],
  ];
  const formula = (depth) => (depth === 0 ? pick(leaves) : pick(makers)(formula(depth - 1), formula(depth - 1)));
  const model = {
    strata: { a: upTo(A), b: upTo(B) },
    parameters: {
      first: { over: ['a', 'b'], value: first },
      byA: { over: 'a', value: byA },
      byB: { over: 'b', value: byB },
      amongA: { over: ['a', 'a'], value: amongA },
      amongB: { over: ['b', 'b'], value: amongB },
    },
    compartments: { X: 'first' },
  };
  return { model, formula, cells: upTo(A).flatMap((a) => upTo(B).map((b) => [a, b])) };
}

test('random formulas on strata of any size have their plain values, also as rates', async () => {
  for (let seed = 0; seed < 80; seed++) {
    const { model, formula, cells } = randomModel(seed);
    const [text, valueAt] = formula(1 + (seed % 3));
    const { runs } = await simulateModel({ ...model, define: { v: `${text} + 0 * X` } }, { days: 0 });
    const errors = cells.map(([a, b]) => Math.abs(runs[0][`v[${a},${b}]`][0] - valueAt(a, b)) / (1e-9 + valueAt(a, b)));
    expect(Math.max(...errors), `${seed}: ${text}`).toBeLessThan(1e-12);
    if (text.includes('(t +')) continue;
    const [run] = (
      await simulateModel(
        { ...model, flows: { come: `-> Y at ${text}` }, compartments: { X: 'first', Y: 0 } },
        { days: 1 },
      )
    ).runs;
    for (const [a, b] of cells)
      expect(run[`come[${a},${b}]`][1] / (valueAt(a, b) || 1), text).toBeCloseTo(Math.sign(valueAt(a, b)), 10);
  }
});

test("a model's arrays begin after the tables of the standard functions", () => {
  const assembly = new Assembly();
  assembly.start();
  expect(assembly.standard.firstFree()).toBeLessThanOrEqual(FIRST_ADDRESS);
});

test('code that serves again takes the new values, links and names', async () => {
  const after = async (rate, roads, name = 'out') => {
    const parameters = {
      rate,
      roads: { over: ['town', 'town'], value: roads },
      seeds: { over: 'town', value: [1, 0, 0] },
    };
    const model = {
      strata: { town: ['x', 'y', 'z'] },
      parameters,
      compartments: { A: 'seeds' },
      moves: { go: 'A at roads' },
    };
    const [run] = (await simulateModel({ ...model, flows: { [name]: 'A -> at rate' } }, { days: 1 })).runs;
    return ['x', 'y', 'z'].map((town) => run[`A[${town}]`][1]);
  };
  const exact = (rate, go) =>
    [Math.exp(-rate - go), Math.exp(-rate) * (1 - Math.exp(-go))].map((own) => expect.closeTo(own, 6));
  expect(await after(0.5, { x: { y: 1 } })).toEqual([...exact(0.5, 1), 0]);
  expect(await after(0, { x: { y: 2 } })).toEqual([...exact(0, 2), 0]);
  expect(await after(0.2, { x: { z: 2 } })).toEqual(exact(0.2, 2).toSpliced(1, 0, 0));
  await expect(after(-1, { x: { z: 2 } }, 'other')).rejects.toThrow(/flows\.other: the rate turns negative for x/);
});
