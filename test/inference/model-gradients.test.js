// The likelihood and the gradient that are derived from a model's text.
import jStat from 'jstat';
import { sum } from 'simple-statistics';
import { expect, test } from 'vitest';
import { fitModel, simulateModel } from '../../dist/index.js';
import { ModelPosterior } from '../../lib/inference/compartments/log-posterior.js';
import { problemOf } from '../../lib/inference/compartments/problem.js';
import { fillNormal, randomStream } from '../../lib/numerics/random.js';

const upTo = (count) => Array.from({ length: count }, (_, k) => k);

/** Each part of the language turns up in some of these. */
function randomProblem(seed) {
  const { uniform } = randomStream(seed);
  const pick = (...list) => list[Math.floor(uniform() * list.length)];
  const strata = pick(
    {},
    { age: ['a', 'b', 'c'] },
    { age: ['a', 'b'], town: ['x', 'y', 'z'] },
    { town: ['x', 'y'], age: ['a', 'b', 'c', 'd'] },
  );
  const matrix = (name) => ({
    over: [name, name],
    value: strata[name].map(() => strata[name].map(() => pick(0, 0.3, 0.7, 1))),
  });
  const over = strata.age ? { over: 'age' } : {};
  const model = {
    strata,
    parameters: {
      ...(strata.age && { contacts: matrix('age') }),
      ...(strata.town && { roads: matrix('town') }),
      list: [0.1, 0.5, 0.4],
      weather: { byDay: { 2: 1.1, 5: 0.7, 6: 1.3 } },
      measures: { value: 1, changes: { 4.5: 0.6 } },
      spread: { prior: 'normal(0, 0.3)', lower: 0 },
      middle: { prior: pick('normal(-0.5, 0.2)', 'studentT(5, -0.5, 0.2)') },
      beta: pick(
        { ...over, prior: 'lognormal(middle, spread)' },
        { ...over, prior: 'gamma(5, 5 / exp(middle))' },
        { ...over, prior: 'lognormal(middle, 0.3)', walk: { sd: 'spread', every: 3 } },
        { prior: 'beta(5, 4)', walk: { sd: 0.2, every: 4 } },
      ),
      share: { prior: pick('beta(3, 6)', 'uniform(0.1, 0.6)'), ...pick({}, over) },
      wait: { prior: 'normal(3, 1)', lower: 2, upper: 5 },
      noise: { prior: 'exponential(2)', upper: pick(3, undefined) },
    },
    compartments: { S: '900 - 10 * wait', I: '10 * wait', R: 0 },
    define: {
      met: strata.age ? pick('mix(contacts, I)', 'mix(contacts * share, I)', 'sum(I, age) / 2') : 'I',
      forcing: pick(
        '1',
        'weather',
        'measures',
        '1 - share * logistic(t - wait)',
        '1 + share * sin(t / wait)',
        'exp(-abs(share) * tanh(R / 99))',
      ),
    },
    flows: {
      infection: `S -> I at beta * forcing * ${pick('met / 900', 'met / (S + I + R)', '(met + 1) ^ (1 - share / 9) / 900', 'sqrt(met + 1) / 99')}`,
      recovery: `I -> R at 1 / wait${pick('', ' in 2 stages')}`,
      waning: pick('R -> S at share / 9', '-> S at wait', 'R -> at min(0.5, share / 9) + max(0, cos(t) / 99)'),
    },
    moves: strata.town ? { go: pick('S, I at roads * share / 9', 'I at roads * column(1 / (9 + R), town)') } : {},
    pulses: pick({}, { jab: 'S -> R of share / 2 on 2.5 every 4' }, { jab: '-> I of wait on 3' }),
    daily: {
      ward: '(1 - share) * previous(ward) + share * infection',
      offspring: 'beta * delayed(offspring, 2, 1) + recovery / 9',
    },
  };
  const [byAge, total] = [
    strata.town ? (x) => `sum(${x}, town)` : (x) => x,
    (x) => (strata.age ? `sum(${x})` : `(${x})`),
  ];
  const count = () =>
    pick(
      'infection',
      'delayed(recovery, list)',
      'delayed(share * infection, wait, 1 + share, 9)',
      'lastDays(recovery, 3)',
      'ward',
      'offspring',
      'I',
    );
  model.observe = {
    byAge: pick(
      (x) => `negativeBinomial(${x}, 1 / noise)`,
      (x) => `poisson(${x})`,
    )(byAge(`${count()} + 1`)),
    all: pick(
      (x) => `normal(${x}, 50 + noise)`,
      (x) => `lognormal(log(${x}), noise)`,
      (x) => `studentT(wait, ${x}, 9)`,
      (x) => `gamma(wait, wait / ${x})`,
      (x) => `exponential(1 / ${x})`,
    )(`(${total(count())} + 1)`),
    positive: `binomial(tested, ${total('R + 1')} / ${total('S + I + R + 2')})`,
    part: pick('beta(wait, 1 + noise)', 'uniform(0, wait)'),
  };
  const times = pick(upTo(11), [2, 4, 6, 8, 10], [1, 2, 5, 9]);
  const rows = times.flatMap((t) => [
    {
      t,
      all: pick(null, 20.5, 80, 80),
      tested: 40,
      positive: t > 4 ? 9 : null,
      part: 0.4,
      ...(t === times[1] && { all: 33 }),
    },
    ...(strata.age ?? [undefined]).map((age) => ({ t, age, byAge: Math.floor(30 * uniform()) })),
  ]);
  return problemOf(model, rows, {});
}

test('the gradient of random models is that of finite differences', () => {
  for (let seed = 0; seed < 40; seed++) {
    const posterior = new ModelPosterior(randomProblem(seed), 3);
    const [x, gradient, spare] = [0, 1, 2].map(() => new Float64Array(posterior.dimension));
    fillNormal(x, randomStream(seed, 'point'));
    x.forEach((own, k) => (x[k] = 0.3 * own));
    posterior.packer.centre(posterior.packer.grouped.map((_, k) => (k % 3) / 2));
    const size = Math.abs(posterior.logDensity(x, gradient));
    const gaps = x.map((own, k) => {
      const [up, down] = [1e-5, -1e-5].map((by) => posterior.logDensity(x.with(k, own + by), spare));
      return Math.abs((up - down) / 2e-5 - gradient[k]) / (Math.abs(gradient[k]) + 1e-3 * size);
    });
    expect(Math.max(...gaps), `model ${seed}`).toBeLessThan(1e-5);
  }
});

const logLikelihood = async (model, rows) => (await fitModel(model, rows)).logLikelihood;
const poisson = (count, mean) => count * Math.log(mean) - mean - jStat.gammaln(count + 1);

test.each([
  ['normal(2, 1.5)', 0.7, Math.log(jStat.normal.pdf(0.7, 2, 1.5))],
  ['lognormal(1, 0.4)', 3.1, Math.log(jStat.lognormal.pdf(3.1, 1, 0.4))],
  ['studentT(4, 1, 2)', 6, Math.log(jStat.studentt.pdf(2.5, 4) / 2)],
  ['exponential(0.3)', 2, Math.log(0.3) - 0.6],
  ['gamma(2.5, 4)', 0.9, Math.log(jStat.gamma.pdf(0.9, 2.5, 0.25))],
  ['beta(2, 5.5)', 0.2, Math.log(jStat.beta.pdf(0.2, 2, 5.5))],
  ['uniform(1, 5)', 2, -Math.log(4)],
  ['poisson(0)', 0, 0],
  ['poisson(310.5)', 290, poisson(290, 310.5)],
  ['negativeBinomial(6, 3)', 4, Math.log(15 * (1 / 3) ** 3 * (2 / 3) ** 4)],
  ['binomial(12, 0.3)', 5, Math.log(792 * 0.3 ** 5 * 0.7 ** 7)],
  ['binomial(12, 1)', 12, 0],
])('%s gives %d its density, with all constants', async (distribution, y, expected) => {
  expect(await logLikelihood({ compartments: { X: 1 }, observe: { y: distribution } }, [{ t: 1, y }])).toBeCloseTo(
    expected,
    8,
  );
});

const DECAY = {
  start: '2026-03-01',
  parameters: { p: [0.2, 0, 0.8] },
  compartments: { X: 500 },
  flows: { out: 'X -> at 0.1' },
};
const between = (from, to) => 500 * (Math.exp(-0.1 * Math.max(0, from)) - Math.exp(-0.1 * Math.max(0, to)));

test.each([
  ['X', [{ t: 0 }, { t: 9 }], [500, 500 * Math.exp(-0.9)]],
  ['out', [{ t: 3 }, { t: 4, y: null }, { t: 9 }, { t: 11 }], [between(0, 3), between(4, 9), between(9, 11)]],
  ['out', [{ t: 20 }, { t: 27 }, { t: 34 }], [between(13, 20), between(20, 27), between(27, 34)]],
  [
    'out',
    [
      { date: '2026-03-08', periodDays: 7 },
      { date: '2026-03-22', periodDays: 7 },
    ],
    [between(0, 7), between(14, 21)],
  ],
  [
    'delayed(out, p)',
    [{ t: 1 }, { t: 2 }, { t: 3 }, { t: 6 }],
    [
      [0, 1],
      [1, 2],
      [2, 3],
      [3, 6],
    ].map(([a, b]) => 0.2 * between(a, b) + 0.8 * between(a - 2, b - 2)),
  ],
  ['lastDays(out, 7)', [{ t: 4 }, { t: 10 }], [between(0, 4), between(3, 10)]],
])('%s is observed over the right days of %j', async (formula, rows, means) => {
  const given = rows.map((row) => ({ y: 30, ...row }));
  expect(await logLikelihood({ ...DECAY, observe: { y: `poisson(${formula})` } }, given)).toBeCloseTo(
    sum(means.map((mean) => poisson(30, mean))),
    5,
  );
});

test('a renewal model follows its recursion, in a simulation and in a fit', async () => {
  const [weights, cases] = [[0, 0.3, 0.5, 0.2], []];
  for (let t = 0; t <= 20; t++)
    cases.push((t < 10 ? 1.8 : 0.7) * sum(weights.map((own, k) => own * (cases[t - k] ?? 0))) + (t < 2 ? 5 : 0));
  const model = {
    parameters: { weights, R: { byDay: { 0: 1.8, 10: 0.7 } } },
    daily: { cases: 'R * delayed(cases, weights) + if(t < 2, 5, 0)', soFar: 'previous(soFar) + cases' },
    observe: { y: 'poisson(cases)', z: 'poisson(soFar)' },
  };
  const [run] = (await simulateModel(model, { days: 20 })).runs;
  expect([...run.cases, run.soFar[20]]).toEqual([...cases, sum(cases)].map((own) => expect.closeTo(own, 10)));
  const rows = [
    { t: 10, y: 90 },
    { t: 20, y: 110, z: 200 },
  ];
  const exact = poisson(90, sum(cases.slice(1, 11))) + poisson(110, sum(cases.slice(11))) + poisson(200, sum(cases));
  expect(await logLikelihood(model, rows)).toBeCloseTo(exact, 8);
});

test.each([
  ['5, 2', 1e-5],
  ['mean, 2, 30', 0.003],
])('a delay of %s has that mean and sd', async (moments, error) => {
  const model = { parameters: { mean: 5 }, daily: { one: 't < 1', later: `delayed(one, ${moments})` } };
  const [{ later }] = (await simulateModel(model, { days: 40 })).runs;
  const [all, first, second] = [0, 1, 2].map((power) => sum([...later].map((own, t) => own * (t - 5) ** power)));
  expect(Math.max(Math.abs(all - 1), Math.abs(first), Math.abs(Math.sqrt(second) - 2))).toBeLessThan(error);
});
