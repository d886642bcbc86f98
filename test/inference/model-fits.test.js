// Fits of model files, against Stan, a filter in C, and posteriors that are known exactly.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import jStat from 'jstat';
import { determinant, inverse, Matrix } from 'ml-matrix';
import { mean, sampleStandardDeviation, sum } from 'simple-statistics';
import { describe, expect, test } from 'vitest';
import * as ours from '../../dist/index.js';
import { fixture, newFolder, ROOT, write } from '../support/index.js';

const { compareModels, fitModel, loadModelFit, projectFit, randomStream, readModel, readObservations, saveModelFit } =
  ours;
const upTo = (count) => Array.from({ length: count }, (_, k) => k);

async function example(name, options) {
  const model = await readModel(join(ROOT, `test/fixtures/models/${name}.yaml`));
  const { regions, warnings } = await readObservations(join(ROOT, `test/fixtures/models/${name}.csv`), model);
  expect(warnings).toEqual([]);
  return fitModel(model, regions[0], options);
}

function expectPosterior(summary, { mean: middle, sd }, share = 0.1) {
  expect(Math.max(Math.abs(summary.mean - middle), Math.abs(summary.sd - sd)) / sd).toBeLessThan(share);
}

/** Poisson counts of a steady inflow, whose rate has a gamma prior and so a gamma posterior. */
const STEADY = {
  parameters: { rate: { prior: 'gamma(2, 0.5)' } },
  compartments: { X: 0 },
  flows: { come: '-> X at rate' },
  observe: { y: 'poisson(come)' },
};
const COUNTS = [3, 7, 4, 2, 6, 5, 9, 4, 3, 5];
const ROWS = COUNTS.map((y, k) => ({ t: k + 1, y }));
const [SHAPE, RATE] = [2 + sum(COUNTS), 0.5 + COUNTS.length];

describe('by NUTS', () => {
  for (const [name, tags] of [
    ['school', []],
    ['streams', ['slow']],
  ])
    test(`${name} has Stan's posterior, and no warning`, { tags }, async () => {
      const { parameters, warnings, converged } = await example(name);
      for (const expected of fixture(`models/${name}.expected.csv`))
        expectPosterior(parameters[expected.parameter], expected);
      expect([converged, warnings]).toEqual([true, []]);
    });

  test('a rate has its conjugate posterior, and each count its exact score when it is left out', async () => {
    const fit = await fitModel(STEADY, ROWS);
    expectPosterior(fit.parameters.rate, { mean: SHAPE / RATE, sd: Math.sqrt(SHAPE) / RATE });
    expectPosterior(
      { mean: mean([...fit.priorDraws.rate]), sd: sampleStandardDeviation([...fit.priorDraws.rate]) },
      { mean: 4, sd: Math.sqrt(8) },
      0.25,
    );
    const exact = COUNTS.map(
      (y) =>
        jStat.gammaln(SHAPE) -
        jStat.gammaln(SHAPE - y) -
        jStat.gammaln(y + 1) +
        (SHAPE - y) * Math.log((RATE - 1) / RATE) -
        y * Math.log(RATE),
    );
    expect(fit.streams[0].points.map(({ leftOut }) => leftOut)).toEqual(exact.map((own) => expect.closeTo(own, 1)));
    const growing = await fitModel({ ...STEADY, flows: { come: '-> X at rate * exp(t / 2) / 50' } }, ROWS);
    expect(compareModels({ growing, steady: fit }).map(({ model, verdict }) => [model, verdict])).toEqual([
      ['steady', 'best'],
      ['growing', 'worse'],
    ]);
    expect(() => compareModels({ fit, other: { ...fit, streams: [{ ...fit.streams[0], name: 'z' }] } })).toThrow(
      'same values',
    );
  });

  test('a walk with an estimated step has the posterior that integration over that step gives', async () => {
    const values = [0.3, 0.9, 1.1, 2.4, 2.1, 1.2, 1.5, 0.2];
    const model = {
      parameters: { step: { prior: 'exponential(1)' }, x: { prior: 'normal(1, 2)', walk: { sd: 'step', every: 1 } } },
      daily: { now: 'x' },
      observe: { y: 'normal(now, 0.4)' },
    };
    const { parameters } = await fitModel(
      model,
      values.map((y, t) => ({ t, y })),
    );
    const gaps = Matrix.columnVector(values.map((y) => y - 1));
    const grid = upTo(100).map((k) => {
      const step = (k + 0.5) / 25;
      const prior = new Matrix(values.map((_, i) => values.map((_, j) => 4 + step ** 2 * Math.min(i, j))));
      const all = Matrix.add(prior, Matrix.eye(8).mul(0.16));
      const solved = inverse(all).mmul(gaps);
      return {
        step,
        third: 1 + prior.mmul(solved).get(3, 0),
        weight: Math.exp(-step - gaps.dot(solved) / 2) / Math.sqrt(determinant(all)),
      };
    });
    const expected = (of) => sum(grid.map((own) => own.weight * of(own))) / sum(grid.map((own) => own.weight));
    const step = expected((own) => own.step);
    expectPosterior(parameters.step, { mean: step, sd: Math.sqrt(expected((own) => (own.step - step) ** 2)) });
    expect(Math.abs(parameters['x[3]'].mean - expected((own) => own.third)) / parameters['x[3]'].sd).toBeLessThan(0.1);
  });

  test('the eight schools, under a shared prior, have the posterior that integration gives', async () => {
    const [effects, errors] = [
      [28, 8, -3, 7, -1, 1, 18, 12],
      [15, 10, 16, 11, 9, 11, 10, 18],
    ];
    const model = {
      strata: { school: upTo(8) },
      parameters: {
        middle: { prior: 'normal(0, 5)' },
        spread: { prior: 'normal(0, 5)', lower: 0 },
        effect: { over: 'school', prior: 'normal(middle, spread)' },
      },
      daily: { seen: 'effect' },
      observe: { y: 'normal(seen, error)' },
    };
    const { parameters, converged } = await fitModel(
      model,
      effects.map((y, school) => ({ t: 1, school, y, error: errors[school] })),
    );
    const grid = upTo(100).flatMap((a) => upTo(100).map((b) => ({ middle: -15 + 0.4 * a, spread: 0.25 * (b + 0.5) })));
    const weights = grid.map(({ middle, spread }) =>
      effects.reduce(
        (own, y, k) => own * jStat.normal.pdf(y, middle, Math.hypot(spread, errors[k])),
        Math.exp(-(middle ** 2 + spread ** 2) / 50),
      ),
    );
    for (const name of ['middle', 'spread']) {
      const moment = (power) => sum(grid.map((own, k) => weights[k] * own[name] ** power)) / sum(weights);
      expectPosterior(parameters[name], { mean: moment(1), sd: Math.sqrt(moment(2) - moment(1) ** 2) });
    }
    expect(converged).toBe(true);
  });

  test('the result is the same on any number of threads', { tags: 'slow' }, async () => {
    const [one, two] = [
      await example('walk', { threads: 1, draws: 600 }),
      await example('walk', { threads: 2, draws: 600 }),
    ];
    expect([two.draws, two.converged]).toEqual([one.draws, true]);
  });

  test('fast rates get shorter steps, a covariate comes from the data, and R0 scales a rate', async () => {
    const model = {
      parameters: { R0: { prior: 'lognormal(0.7, 0.3)' }, beta: { forR0: 'R0' }, open: { column: 'mobility' } },
      compartments: { S: 1e9, I: 100 },
      flows: { infection: 'S -> I at beta * open * I / 1e9', recovery: 'I -> at 6' },
      observe: { ill: 'lognormal(log(I), 0.01)' },
    };
    const rows = [
      [0, 1, 0],
      [1, 0.5, 3],
      [2, 1, 1.5],
      [3, 1, 4.5],
    ].map(([t, mobility, growth]) => ({ t, mobility, ill: 100 * Math.exp(growth) }));
    const { parameters, sampling } = await fitModel(model, rows, { draws: 300 });
    expect([parameters.R0.mean, sampling.stepsADay > 2]).toEqual([expect.closeTo(1.5, 3), true]);
  });
});

test('a profile ends where the density has fallen by 1.92, also for a definition', async () => {
  const { parameters } = await fitModel({ ...STEADY, define: { wait: '1 / rate' } }, ROWS, { profile: true });
  const { median, lower, upper } = parameters.rate;
  const fall = (x) => SHAPE * Math.log(median / x) - RATE * (median - x);
  expect([median, fall(lower), fall(upper), parameters.wait.upper * lower]).toEqual([
    expect.closeTo(SHAPE / RATE, 2),
    ...[1.92, 1.92, 1].map((own) => expect.closeTo(own, 1)),
  ]);
});

describe('with chance', () => {
  test("the filter has the reference's log-likelihood", async () => {
    const set = { beta: 1.8, gamma: 0.5, dispersion: 0.1 };
    expect(
      (await example('school', { set, stochastic: true, step: 0.125, particles: 30_000 })).logLikelihood,
    ).toBeCloseTo(-61.73, 1);
  });

  // Arrivals that are each seen by chance are Poisson again.
  const THINNED = {
    ...STEADY,
    parameters: { ...STEADY.parameters, late: [0, 1] },
    flows: { come: '-> X at 2 * rate' },
    observe: { y: 'binomial(come, 0.5)' },
  };

  test.each([{}, { step: 0.5 }])('and an exact one with %j, over periods and a delay', async (options) => {
    const rows = [
      { t: 1, y: 0 },
      { t: 3, y: 7 },
      { t: 4, y: null },
      { t: 5, y: 2 },
    ];
    const model = { ...THINNED, observe: { y: 'binomial(delayed(come, late), 0.5)' } };
    const { logLikelihood } = await fitModel(model, rows, {
      ...options,
      set: { rate: 3 },
      stochastic: true,
      particles: 40_000,
    });
    expect(logLikelihood).toBeCloseTo(Math.log(jStat.poisson.pdf(7, 6) * jStat.poisson.pdf(2, 3)), 1);
  });

  test('particle MCMC has the conjugate posterior', async () => {
    const { parameters, stochastic, converged } = await fitModel(THINNED, ROWS, {
      stochastic: true,
      step: 1,
      draws: 1000,
    });
    expectPosterior(parameters.rate, { mean: SHAPE / RATE, sd: Math.sqrt(SHAPE) / RATE }, 0.12);
    expect([converged, stochastic.particles >= 32]).toEqual([true, true]);
  });
});

describe('a warning says so', () => {
  const { normal } = randomStream(5);
  const noisy = (count, of) => upTo(count).map((t) => ({ t, y: of(t) + 0.1 * normal() }));
  const wide = { prior: 'normal(0, 2)' };
  test.each([
    ['say little about b', { a: wide, b: wide }, 'a + b / 1000', noisy(20, () => 1)],
    ['do not tell a and b apart', { a: wide, b: wide }, 'a + b', noisy(20, () => 1)],
    ['Two different sets of values', { a: wide }, 'a * a', noisy(20, () => 4)],
    ['far out in the tail', { a: wide }, 'a', noisy(20, () => 15)],
    ['misses y: ', { a: wide }, 'a', noisy(40, (t) => 0.5 * (t % 2))],
    ['misses the course of y', { a: wide }, 'a', upTo(80).map((t) => ({ t, y: 0.1 * Math.sin(t / 6) }))],
    ['have not converged', { a: wide }, 'a', noisy(20, () => 1), { draws: 50 }],
  ])('where the data or the chains %s', async (words, parameters, formula, rows, options = { draws: 400 }) => {
    const { warnings } = await fitModel(
      { parameters, compartments: { X: 1 }, observe: { y: `normal(${formula}, 0.1)` } },
      rows,
      options,
    );
    expect(warnings).toEqual([expect.stringContaining(words)]);
  });

  test('of weekly totals among daily rows, and of data before the start', async () => {
    const rows = upTo(36).map((k) => ({ t: k - 7, y: k % 7 === 0 && k !== 7 ? 30 : null }));
    const { warnings } = await fitModel(STEADY, rows, { set: { rate: 30 } });
    expect(warnings).toEqual([
      expect.stringContaining('leaves out 1 value'),
      expect.stringContaining('lastDays(…, 7)'),
    ]);
  });
});

test.each([
  [{ observe: {} }, ROWS, 'a fit needs this'],
  [{}, [{ t: 1, Y: 2 }], 'no value of y. Did you mean "Y"'],
  [{}, [{ t: 1.5, y: 2 }], 'whole number'],
  [{}, [{ t: 1, y: 2.5 }], 'poisson is for whole numbers from 0 up, and the data have 2.5 at t = 1'],
  [{}, [...ROWS, ROWS[2]], 'two values of y at t = 3'],
  [{}, [{ t: 0, y: 2 }, ...ROWS], 'the data have 2 at t = 0, which poisson(0) cannot give'],
  [{}, [{ t: 1e6, y: 2 }], 'the limit is 20000'],
  [
    { observe: { y: 'binomial(n, 0.5)' } },
    [
      { t: 1, y: 2, n: 5 },
      { t: 2, y: 2 },
    ],
    'needs n, which the data lack at t = 2',
  ],
  [{ strata: { age: ['a', 'b'] } }, ROWS, 'Add the members up with sum(…, age)'],
  [{ flows: { come: '-> X at if(t < rate, 1, 5)' } }, ROWS, 'flows.come: it jumps at a point that is estimated'],
  [{ flows: { come: '-> X at -rate' } }, ROWS, 'flows.come: the rate turns negative'],
  [{ pulses: { more: '-> X of 3 on rate' } }, ROWS, 'cannot rest on a parameter that is estimated'],
  [{ daily: { z: 'come' }, flows: { come: '-> X at z' } }, ROWS, 'known only at the end of a day'],
  [{ observe: { y: 'poisson(delayed(come, rate, 2))' } }, ROWS, 'delayed(x, mean, sd, 30)'],
])('a fit with %j is refused with the cause', async (change, rows, words) => {
  await expect(fitModel({ ...STEADY, ...change }, rows)).rejects.toThrow(words);
});

test('a saved fit opens whole, and runs on under its scenarios', async () => {
  const model = {
    ...STEADY,
    parameters: { ...STEADY.parameters, open: 1 },
    flows: { come: '-> X at rate * open' },
    scenarios: { half: { open: { changes: { 10: 0.5 } } } },
  };
  const [fit, path] = [await fitModel(model, ROWS, { draws: 300 }), join(newFolder(), 'fit.json')];
  saveModelFit(fit, path);
  expect(loadModelFit(path)).toEqual(fit);
  expect(() => saveModelFit(fit, path)).toThrow('exists');
  expect(() => loadModelFit(write(path, readFileSync(path, 'utf8').replace('"days":10', '"days":"x"')))).toThrow(
    'damaged at days',
  );
  const { scenarios } = await projectFit(fit, { daysAhead: 20, runs: 200 });
  const { median, lower, upper } = scenarios[0].outcomes.find(({ name }) => name === 'come').averted;
  const exact = [0.5, 0.025, 0.975].map((p) => 10 * jStat.gamma.inv(p, SHAPE, 1 / RATE));
  expect(Math.max(...[median, lower, upper].map((own, k) => Math.abs(own / exact[k] - 1)))).toBeLessThan(0.08);
});

test('a walk goes on at random after the data', async () => {
  const model = {
    parameters: { x: { prior: 'normal(0, 1)', walk: { sd: 0.5, every: 2 } } },
    daily: { now: 'x' },
    observe: { y: 'normal(now, 0.01)' },
  };
  const { runs } = await projectFit(
    await fitModel(
      model,
      upTo(5).map((t) => ({ t, y: 1 })),
      { draws: 300 },
    ),
    { daysAhead: 8 },
  );
  expect([4, 12].map((t) => sampleStandardDeviation(runs.map(({ now }) => now[t])))).toEqual([
    expect.closeTo(0.01, 2),
    expect.closeTo(1, 0.5),
  ]);
});
