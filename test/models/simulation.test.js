// Runs of models, against references and closed forms.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import jStat from 'jstat';
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { mean, sampleVariance, sum } from 'simple-statistics';
import { describe, expect, test } from 'vitest';
import { finalSizeChances, modelOfPlaces, placesAndAges } from '../../bench/models.ts';
import { finalSize, readModel, simulateModel } from '../../dist/index.js';
import { Assembly } from '../../lib/numerics/assembly/assembly.js';
import { fixture, newFolder, outbreak, readCsv, readJson, ROOT } from '../support/index.js';

const pathOf = (name) => join(ROOT, `test/fixtures/models/${name}.yaml`);
const runOf = async (model, days, options) => (await simulateModel(model, { days, ...options })).runs[0];
const expectClose = (values, exact, share = 1e-6) =>
  expect(
    Math.max(...Array.from(values, (value, t) => (t > 0 ? Math.abs(value - exact(t)) / (exact(t) + 1e-300) : 0))),
  ).toBeLessThan(share);
/** How surprising counts are, as a probability. Rare values are pooled. */
function chiSquareTail(values, chances) {
  const counts = new Map();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  const cells = chances.flatMap((chance, k) =>
    chance * values.length > 10 ? [[counts.get(k) ?? 0, chance * values.length]] : [],
  );
  const rest = [0, 1].map((side) => values.length - sum(cells.map((cell) => cell[side])));
  if (rest[1] > 1) cells.push(rest);
  return 1 - jStat.chisquare.cdf(sum(cells.map(([seen, due]) => (seen - due) ** 2 / due)), cells.length - 1);
}

describe('a deterministic run', () => {
  test.each(['ages', 'towns'])("of %s has SciPy's values", async (name) => {
    const rows = fixture(`models/${name}.expected.csv`);
    const { runs } = JSON.parse(
      (await outbreak(['simulate', pathOf(name), '--days', `${rows.at(-1).t}`, '--json'])).stdout,
    );
    // The reference's daily totals are differences of large sums, and so have an error of their own.
    const errors = rows.flatMap(({ t, ...row }) =>
      Object.entries(row).map(([series, value]) => (Math.abs(runs[0][series][t] - value) - 1e-10) / value),
    );
    expect(Math.max(...errors)).toBeLessThan(1e-6);
    expect(Object.entries(runs[0]).find(([series]) => series.startsWith('onset'))[1][0]).toBeNull();
  });

  test.each([1e3, 1e9])('is right when a rate of %d a day makes it stiff', async (fast) => {
    const { B, C, slow } = await runOf(
      { compartments: { A: 1, B: 0, C: 0 }, flows: { quick: `A -> B at ${fast}`, slow: 'B -> C at 0.1' } },
      30,
    );
    const inB = (t) => (t > 0 ? (fast / (fast - 0.1)) * Math.exp(-0.1 * t) : 1);
    expectClose(B, inB);
    expectClose(C, (t) => 1 - inB(t));
    expectClose(slow, (t) => inB(t - 1) - inB(t));
  });

  test("solves Robertson's equations", async () => {
    const flows = { a: 'A -> B at 0.04', b: 'B -> A at 1e4 * C', c: 'B -> C at 3e7 * B' };
    const { A, B } = await runOf({ compartments: { A: 1, B: 0, C: 0 }, flows }, 40);
    expect([A[40], 1e5 * B[40]]).toEqual([expect.closeTo(0.7158271, 6), expect.closeTo(0.9185535, 6)]);
  });

  test('is right when many strata are stiff', async () => {
    const strata = { k: Array.from({ length: 100 }, (_, k) => k) };
    const run = await runOf(
      {
        strata,
        compartments: { A: 1, B: 1 },
        flows: { there: 'A -> B at 1e6', back: 'B -> A at 1e6', out: 'B -> at 0.2' },
      },
      5,
    );
    expectClose(run['A[7]'], (t) => Math.exp(-0.1 * t));
  });

  test.each([
    ['if(20.3 < t < 20.31, 100, 0)', (t) => (t > 20 ? 1 : 0)],
    ['if(mod(t, 7) >= 5, 0.1, 0)', (t) => 0.2 * Math.floor(t / 7) + 0.1 * Math.max(0, (t % 7) - 5)],
    ['max(0, 4 - 16 * abs(t - 30.5))', (t) => (t > 30 ? 1 : 0)],
    ['measures', (t) => 0.1 * Math.min(t, 10.5) + 0.3 * Math.max(0, t - 31)],
  ])('crosses the switches of %s', async (rate, integral) => {
    const parameters = { measures: { value: 0.1, changes: { '2026-02-01': 0.3, 10.5: 0 } } };
    const { A } = await runOf(
      { start: '2026-01-01', parameters, compartments: { A: 1 }, flows: { out: `A -> at ${rate}` } },
      40,
    );
    expectClose(A, (t) => Math.exp(-integral(t)));
  });

  test('does not step over a brief bump after a long calm', async () => {
    const { X } = await runOf({ compartments: { X: 0 }, flows: { come: '-> X at exp(-((t - 200.3) / 0.2)^2)' } }, 300);
    expect(X[300] / (0.2 * Math.sqrt(Math.PI))).toBeCloseTo(1, 6);
  });

  test('follows an outbreak through a trough of 1e-20 people', async () => {
    const { I } = await runOf(
      { compartments: { I: 1 }, flows: { out: 'I -> at 1', more: '-> I at if(t < 46, 0, 2 * I)' } },
      92,
    );
    expectClose(I, (t) => Math.exp(Math.abs(t - 46) - 46), 1e-5);
  });

  test('holds cases at a threshold that switches a measure, and says so', async () => {
    const flows = { infection: '-> I at if(I > 100, 0.1, 0.5) * I', recovery: 'I -> at 0.3' };
    const { runs, warnings } = await simulateModel({ compartments: { I: 50 }, flows }, { days: 6 });
    expect([runs[0].I[6], runs[0].infection[6] / 30]).toEqual([expect.closeTo(100, 1), expect.closeTo(1, 2)]);
    expect(warnings).toEqual([expect.stringContaining('switches on and off')]);
  });

  test('has gamma-shaped stays, beside a hazard that acts in every stage', async () => {
    const flows = { a: 'E -> A at 0.3 / 5 in 4 stages', b: 'E -> B at 0.7 / 5 in 4 stages', death: 'E -> at 0.02' };
    const { E, A, B } = await runOf({ compartments: { E: 1, A: 0, B: 0 }, flows }, 15);
    expectClose(E, (t) => (1 - jStat.gamma.cdf(t, 4, 5 / 4)) * Math.exp(-0.02 * t));
    expect(A[15] / B[15]).toBeCloseTo(3 / 7, 9);
  });

  test('gives all doses, by rank, and applies pulses', async () => {
    const model = {
      strata: { age: ['young', 'old', 'none'] },
      parameters: { rank: { over: 'age', value: [2, 1, 0] } },
      compartments: { S: 1000, V: 0, X: 0 },
      flows: { jab: 'S -> V at ration(50, S, rank)' },
      pulses: { arrival: '-> X of 8 on 2 every 10', cull: 'X -> of 0.25 on 4.5' },
    };
    const run = await runOf(model, 30);
    expect([run['V[old]'][10], run['V[young]'][10], run['V[young]'][30], run['V[none]'][30]]).toEqual(
      [500, 0, 500, 0].map((own) => expect.closeTo(own, 2)),
    );
    expect([2, 3, 5, 30].map((t) => run['X[old]'][t])).toEqual([0, 8, 6, 22]);
    expect(run['cull[old]'][5]).toBe(2);
  });

  test('conserves people over many links, as the stochastic ones do', async () => {
    const given = placesAndAges(2, 150);
    for (const options of [{}, { stochastic: true, step: 0.5 }, { stochastic: true }]) {
      const run = await runOf(modelOfPlaces(given), 5, options);
      const people = sum(
        Object.entries(run).flatMap(([series, values]) => (/^[SEIR]\[/.test(series) ? values[5] : [])),
      );
      expect(people / sum(given.people)).toBeCloseTo(1, 12);
    }
  });
});

describe('R0', () => {
  const R0Of = async (model) => (await simulateModel(model, { days: 0 })).R0;

  test('is the largest eigenvalue of the contacts times the rest', async () => {
    const model = await readModel(pathOf('ages'));
    const largest = Math.max(
      ...new EigenvalueDecomposition(new Matrix(model.parameters.contacts.value)).realEigenvalues,
    );
    expect(await R0Of(model)).toBeCloseTo(largest * 0.04 * 3 * (1 + 0.2 * Math.cos((2 * Math.PI * 120) / 365)), 7);
  });

  test('allows for deaths before onset, for vectors and for virus in water', async () => {
    const compartments = { S: 990, E: 0, I: 10, R: 0 };
    const flows = {
      infection: 'S -> E at 0.6 * I / (S + E + I + R)',
      onset: 'E -> I at 0.5',
      recovery: 'I -> R at 0.2',
      dE: 'E -> at 0.1',
      dI: 'I -> at 0.1',
    };
    expect(await R0Of({ compartments, flows })).toBeCloseTo((0.6 * 0.5) / 0.6 / 0.3, 7);
    const survives = (1 / 3 / (1 / 3 + 1 / 12)) ** 3;
    expect(await R0Of(await readModel(join(ROOT, 'data/models/mosquitoes.yaml')))).toBeCloseTo(
      Math.sqrt(2 * 0.15 ** 2 * 6 * 12 * survives),
      7,
    );
    const water = {
      infection: 'S -> I at 1e-4 * W',
      recovery: 'I -> R at 0.2',
      shedding: '-> W at 3 * I',
      decay: 'W -> at 0.5',
    };
    expect(await R0Of({ compartments: { S: 990, I: 10, R: 0, W: 0 }, flows: water })).toBeCloseTo(
      (0.1 * 3) / 0.2 / 0.5,
      7,
    );
  });

  test('counts the recovered as susceptible again, and is none where infections do not follow the infected', async () => {
    const [compartments, recovery] = [{ S: 499, I: 1, R: 500 }, 'I -> R at 0.2'];
    const flows = { infection: 'S -> I at 0.5 * I / 1000', reinfection: 'R -> I at 0.1 * I / 1000', recovery };
    expect(await R0Of({ compartments, flows })).toBeCloseTo(2.5, 7);
    expect(await R0Of({ compartments, flows: { infection: 'S -> I at 0.5 * I^0.97 / 1000', recovery } })).toBeNull();
  });

  test('is met by scaling, which a measure does not undo', async () => {
    const model = {
      parameters: { R0: 2, beta: { forR0: 'R0' }, contact: 1 },
      compartments: { S: 1, I: 1e-9, R: 0 },
      flows: { infection: 'S -> I at contact * beta ^ 2 * I', recovery: 'I -> R at 0.25 in 3 stages' },
      scenarios: { masks: { contact: 0.75 }, variant: { R0: 3 } },
    };
    const { scenarios, ...baseline } = await simulateModel(model, { days: 600 });
    expect([baseline, ...scenarios].map(({ R0, runs }) => [R0, runs[0].R[600]])).toEqual(
      [2, 1.5, 3].map((R0) => [expect.closeTo(R0, 6), expect.closeTo(finalSize(R0), 6)]),
    );
    expect(scenarios[0].outcomes.find(({ name }) => name === 'infection').averted.median).toBeCloseTo(
      finalSize(2) - finalSize(1.5),
      6,
    );
  });
});

describe('a stochastic run', () => {
  const many = async (model, days, runs, options) =>
    (await simulateModel(model, { days, runs, stochastic: true, ...options })).runs;

  test.each([
    [5, 0.3],
    [763, 0.02],
    [200, 0.4],
    [55, 0.6],
    [3e9, 1e-9],
    [60, 0.9],
    [1e6, 1e-4],
  ])('draws from %d people at %f as the binomial and Poisson laws say', (n, p) => {
    const assembly = new Assembly();
    const [people, hazards] = [0, 1].map(() => assembly.array(50_000));
    assembly.start();
    const draws = assembly.standard;
    draws.startStream(0, 1, 2, n, 0);
    people.values.fill(n);
    hazards.values.fill(-Math.log1p(-p));
    draws.drawLeavers(people.address, hazards.address, 50_000, 1);
    const drawn = (draw) => Array.from({ length: 50_000 }, draw);
    const upTo = Array.from({ length: Math.min(n, 300) + 1 }, (_, k) => k);
    const binomial = upTo.map((k) => Math.exp(jStat.combinationln(n, k) + k * Math.log(p) + (n - k) * Math.log1p(-p)));
    const poisson = upTo.map((k) => Math.exp(k * Math.log(n * p) - n * p - jStat.gammaln(k + 1)));
    expect(
      chiSquareTail(
        drawn(() => draws.binomial(n, p)),
        binomial,
      ),
    ).toBeGreaterThan(1e-3);
    expect(chiSquareTail(hazards.values, binomial)).toBeGreaterThan(1e-3);
    expect(
      chiSquareTail(
        drawn(() => draws.poisson(n * p)),
        poisson,
      ),
    ).toBeGreaterThan(1e-3);
  });

  test('has the exact distribution of final sizes, which steps of a day have not', async () => {
    expect(finalSizeChances(2, 2)).toEqual([0, 0.5, 0.5]);
    const model = {
      compartments: { S: 11, I: 1, R: 0 },
      flows: { infection: 'S -> I at 2 * I / 12', recovery: 'I -> R at 1' },
    };
    const tailWith = async (options) =>
      chiSquareTail(
        (await many(model, 30, 20_000, options)).map(({ R }) => R[30]),
        finalSizeChances(12, 2),
      );
    expect([(await tailWith({})) > 1e-3, (await tailWith({ step: 1 })) < 1e-9]).toEqual([true, true]);
  });

  test('in steps shares out those who leave by their rates', async () => {
    const flows = { a: 'X -> A at 0.6', b: 'X -> at 0.2', more: '-> Y at 7' };
    const runs = await many({ compartments: { X: 40, A: 0, Y: 0 }, flows }, 1, 20_000, { step: 1 });
    const p = 0.75 * (1 - Math.exp(-0.8));
    expect(
      chiSquareTail(
        runs.map(({ A }) => A[1]),
        Array.from({ length: 41 }, (_, k) => jStat.binomial.pdf(k, 40, p)),
      ),
    ).toBeGreaterThan(1e-3);
    expect(
      chiSquareTail(
        runs.map(({ Y }) => Y[1]),
        Array.from({ length: 30 }, (_, k) => jStat.poisson.pdf(k, 7)),
      ),
    ).toBeGreaterThan(1e-3);
  });

  test.each([5, 50_000])('from %d cases has the mean and variance of births and deaths', async (first) => {
    const runs = await many(
      { compartments: { I: first }, flows: { birth: '-> I at 0.6 * I', death: 'I -> at 0.3' } },
      8,
      1500,
    );
    const [last, growth] = [runs.map(({ I }) => I[8]), Math.exp(2.4)];
    const variance = first * 3 * growth * (growth - 1);
    expect(Math.abs(mean(last) - first * growth)).toBeLessThan(4 * Math.sqrt(variance / 1500));
    expect(Math.abs(sampleVariance(last) / variance - 1)).toBeLessThan(0.2);
  });

  test('has exponential waits between its events', () => {
    const assembly = new Assembly();
    const drawn = assembly.array(1e6);
    assembly.start();
    assembly.standard.startStream(0, 1, 2, 3, 4);
    assembly.standard.drawEvents(drawn.address, 5e5);
    const tenths = drawn.values.filter((_, k) => k % 2 === 0).map((wait) => Math.floor(10 * wait));
    const chances = Array.from({ length: 100 }, (_, k) => Math.exp(-k / 10) - Math.exp(-(k + 1) / 10));
    expect(chiSquareTail(tenths, chances)).toBeGreaterThan(1e-3);
  });

  test.each([{}, { step: 0.125 }])('with %j sends people to towns by their rates', async (options) => {
    const roads = { over: ['town', 'town'], value: { x: { x: 9, y: 0.3, z: 0.1 } } };
    const model = {
      strata: { town: ['x', 'y', 'z'], age: ['young', 'old'] },
      parameters: { roads, here: { over: 'town', value: [1, 0, 0] } },
      compartments: { A: '30 * here' },
      flows: { death: 'A -> at 0.2 * here' },
      moves: { go: 'A at roads' },
    };
    const runs = await many(model, 1, 5000, options);
    for (const [series, rate] of Object.entries({ 'A[y,old]': 0.3, 'A[z,young]': 0.1, 'death[x,old]': 0.2 })) {
      const chances = Array.from({ length: 31 }, (_, k) =>
        jStat.binomial.pdf(k, 30, (rate / 0.6) * (1 - Math.exp(-0.6))),
      );
      expect(
        chiSquareTail(
          runs.map((run) => run[series][1]),
          chances,
        ),
        series,
      ).toBeGreaterThan(1e-3);
    }
  });

  test('in steps is the same however many go beside it', async () => {
    const model = await readModel(join(ROOT, 'data/models/towns.yaml'));
    const more = {
      ...model,
      scenarios: {},
      define: { ...model.define, late: 't > 3', all: 'sum(I)' },
      pulses: { cull: 'I -> R of 0.3 on 5' },
    };
    const [one, few, all] = await Promise.all([1, 7, 70].map((runs) => many(more, 20, runs, { step: 0.25 })));
    expect([one, few]).toEqual([all.slice(0, 1), all.slice(0, 7)]);
    expect(all[1]).not.toEqual(all[0]);
  });

  test('follows a rate that changes with time', async () => {
    const runs = await many({ compartments: { X: 0 }, flows: { come: '-> X at if(t < 1.3, 0, 2 * t)' } }, 3, 10_000);
    expect(
      chiSquareTail(
        runs.map(({ X }) => X[3]),
        Array.from({ length: 30 }, (_, k) => jStat.poisson.pdf(k, 9 - 1.69)),
      ),
    ).toBeGreaterThan(1e-3);
  });

  test('is the same on any number of threads, and in scenarios until they part', { tags: 'slow' }, async () => {
    const model = await readModel(join(ROOT, 'data/models/towns.yaml'));
    const [one, three] = await Promise.all(
      [1, 3].map((threads) => simulateModel(model, { stochastic: true, runs: 60, days: 60, threads })),
    );
    expect(three.outcomes).toEqual(one.outcomes);
    const cases = ({ runs }, t) => runs.map((run) => run['I[harbour]'][t]);
    expect(cases(three, 60)).toEqual(cases(one, 60));
    expect(cases(one.scenarios[0], 10)).toEqual(cases(one, 10));
    expect(cases(one.scenarios[0], 60)).not.toEqual(cases(one, 60));
  });
});

test('each model of the gallery runs, and has an R0 if it has compartments', async () => {
  const folder = join(ROOT, 'data/models');
  const files = readdirSync(folder).filter((file) => file.endsWith('.yaml'));
  const runs = await Promise.all(files.map(async (file) => simulateModel(await readModel(join(folder, file)))));
  expect(runs.map(({ warnings }) => warnings)).toEqual(new Array(8).fill([]));
  expect(files.filter((_, k) => !(runs[k].R0 > 1))).toEqual(['renewal.yaml']);
});

test('the command writes its page and tables, with settings by member and by date', { tags: 'slow' }, async () => {
  const out = newFolder();
  const set = ['--set', 'uptake[old]=0.5', '--set', 'campaign=2026-09-03'];
  const { status, stderr } = await outbreak(['simulate', pathOf('ages'), '--days', '4', ...set, '--out', out]);
  expect([status, stderr]).toEqual([0, '']);
  expect(readJson(out, 'results.json').constants).toMatchObject({
    'uptake[adult]': 0.002,
    'uptake[old]': 0.5,
    campaign: 2,
  });
  const row = readCsv(out, 'daily.csv').find(({ date, series }) => date === '2026-09-05' && series === 'S[old]');
  const [uptake, waning] = [0.5, 1 / 300];
  const share = (waning + uptake * Math.exp(-2 * (uptake + waning))) / (uptake + waning);
  expect(row.median / 200_000).toBeCloseTo(share, 4);
  const refused = await outbreak(['simulate', pathOf('ages'), '--set', 'uptak=1', '--json']);
  expect([refused.status, refused.stderr]).toEqual([2, expect.stringContaining('Did you mean "uptake"?')]);
});
