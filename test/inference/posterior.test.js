import { beforeAll, describe, expect, test } from 'vitest';
import {
  addDays,
  EXIT_STRATEGIES,
  fitPanel,
  fitReproduction,
  fitTransition,
  flagSummary,
  laggedCorrelation,
  loadEcdcCases,
  pick,
  posteriorBands,
  posteriorRows,
  responseDelay,
  traceChart,
} from '../../dist/index.js';
import { dateRange } from '../../lib/core/calendar.js';
import { flagText } from '../../lib/core/flags.js';
import { specifyModel } from '../../lib/inference/rt/model-specification.js';
import { samplePosterior } from '../../lib/inference/rt/sampling.js';
import { randomStream } from '../../lib/numerics/random.js';
import { literalTanh, literalTotals, simulatedCases, TRUTH } from '../support/epidemics.js';
import { DATA, fixture, largestGap, needing } from '../support/index.js';

const paper = { model: 'tanh', likelihood: 'paper' };
const cases = simulatedCases(TRUTH, 50, randomStream(1));
let fit;
beforeAll(async () => void ([fit] = (await fitReproduction({ ...paper, cases: [cases] })).fits));

needing({ 'the datasets': DATA }, 'the 27 countries', () => {
  let fits;
  beforeAll(async () => {
    ({ fits } = await fitReproduction({ ...paper, cases: await loadEcdcCases(), until: '2020-04-24' }));
  });

  test('agree with Stan where its result is confirmed', () => {
    const rows = fixture('reproduction-number-posterior.csv').filter(
      (row) => row.confirmed && /^(R0|Rt|tStar)$/.test(row.parameter),
    );
    expect(rows).toHaveLength(51);
    for (const { region, parameter, mean, sd } of rows) {
      const ours = pick(fits, region).parameters[parameter];
      expect(Math.abs(ours.mean - mean) / sd, `${region} ${parameter}`).toBeLessThan(0.25);
      // Slovenia's exact sd of R0 is at this very limit: see docs/methods.md.
      expect(Math.abs(ours.sd / sd - 1), `${region} sd of ${parameter}`).toBeLessThan(0.25);
    }
  });

  test("converge, and Bulgaria's second mode is reported", () => {
    expect(fits.filter(({ rhat, essBulk }) => rhat <= 1.01 && essBulk >= 400).length).toBeGreaterThanOrEqual(25);
    expect(flagSummary(fits)).toMatch(/second mode \(two answers fit\): Bulgaria/);
  });
});

test(
  'on series simulated from the model, intervals cover the truth at about their stated rate',
  { tags: 'slow' },
  async () => {
    const random = randomStream(7);
    const between = (low, high) => low + (high - low) * random.uniform();
    const truths = Array.from({ length: 100 }, () => ({
      E0: between(100, 400),
      I0: between(100, 200),
      sigma: between(0.5, 2),
      R0: between(2.5, 5),
      Rt: between(0.4, 1.1),
      tStar: between(10, 22),
      b: between(2, 9),
    }));
    const series = truths.map((truth, k) => simulatedCases(truth, 50, random, `Series ${k}`));
    const { fits } = await fitReproduction({
      ...paper,
      cases: series,
      from: '2020-03-01',
      chains: 2,
      draws: 400,
      retries: 0,
    });
    // Where each true value falls among the draws, which is uniform if the intervals are right.
    const ranks = fits.flatMap(({ draws }, k) =>
      ['R0', 'Rt', 'tStar', 'b', 'sigma'].map(
        (name) => draws[name].filter((draw) => draw < truths[k][name]).length / 800,
      ),
    );
    const covered = (probability) => ranks.filter((rank) => Math.abs(rank - 0.5) < probability / 2).length / 500;
    expect(covered(0.95)).toBeGreaterThan(0.9);
    expect(covered(0.95)).toBeLessThan(0.99);
    expect(Math.abs(covered(0.5) - 0.5)).toBeLessThan(0.1);
  },
);

test('one seed gives one result on any number of threads, and a repeat comes from the cache', async () => {
  const options = { ...paper, seed: 5, draws: 200, retries: 0 };
  const { fits } = await fitReproduction({ ...options, cases: [cases], threads: 2 });
  expect((await samplePosterior(specifyModel(cases, options), options)).draws).toEqual(fits[0].draws);
  const again = await fitReproduction({ ...options, cases: [cases], threads: 1 });
  expect(again.fits[0].cpuSeconds).toBe(fits[0].cpuSeconds);
});

test('a fit that has not converged is run longer, and flagged if it still has not', async () => {
  const options = { ...paper, cases: [cases], chains: 2, draws: 30, retries: 1 };
  const [short] = (await fitReproduction(options)).fits;
  expect(short).toMatchObject({ converged: false, sampling: { thin: 4 } });
  expect(flagText(short.flags[0])).toMatch(/^not converged: .*bulk ESS of \w+ is \d+/);
  for (const shown of [
    fitPanel(short),
    traceChart(short, { parameters: ['R0'] }),
    posteriorRows([short]),
    flagSummary([short]),
  ]) {
    expect(JSON.stringify(shown)).toContain('not converged');
  }
});

test('a region that cannot be fitted gets a clear error, and the others finish', async () => {
  const like = (region, values) => ({ ...cases, region, dates: cases.dates.slice(0, values.length), values });
  const { fits, failures } = await fitReproduction({
    ...paper,
    cases: [
      like('Few', [200, 30, 40]),
      like('Quiet', new Array(40).fill(2)),
      cases,
      like('None', new Array(30).fill(0)),
      { ...like('Huge', new Array(30).fill(1e200)), population: undefined },
      { ...cases, region: 'Crowded', population: 500 },
    ],
  });
  expect(fits.map(({ region }) => region)).toEqual(['Simulated']);
  expect(failures.map(({ error }) => error)).toEqual([
    expect.stringMatching(/^Few: a fit needs 8 reports .* there are 3/),
    expect.stringMatching(/^Quiet: the cases add up to 80 and never pass 100/),
    expect.stringMatching(/^None: there are no cases/),
    expect.stringMatching(/^Huge: the log density is not finite/),
    expect.stringMatching(/^Crowded: there are .* cases among 500 people/),
  ]);
  await expect(fitReproduction({ ...paper, cases: [cases], model: 'sine' })).rejects.toThrow(/model must be one of/);
});

describe('projections', () => {
  test.each([
    ['stay', EXIT_STRATEGIES.stay, (p) => p.Rt],
    ['one month', EXIT_STRATEGIES.oneMonth, (p, k) => p.Rt + Math.min(1, k / 30) * (p.R0 - p.Rt)],
    ['three months', EXIT_STRATEGIES.threeMonths, (p, k) => p.Rt + (k / 90) * (p.R0 - p.Rt)],
    [
      'own',
      [
        { day: 10, reopened: 0 },
        { day: 11, reproductionNumber: 1.5 },
      ],
      (p, k) => (k <= 10 ? p.Rt : 1.5),
    ],
  ])('each draw follows the schedule "%s" with its own R0 and Rt', (_, schedule, after) => {
    const runs = [0, 2000].map((at) => {
      const p = Object.fromEntries(Object.entries(fit.draws).map(([name, draws]) => [name, draws[at]]));
      return literalTotals(p, (t) => (t < 50 ? literalTanh(p)(t) : after(p, t - 49)), 90);
    });
    const { cumulative, dates } = posteriorBands(fit, { schedule, daysAhead: 40, draws: 2, probability: 1 });
    expect(
      largestGap(
        cumulative.upper,
        runs[0].map((total, t) => Math.max(total, runs[1][t])),
      ),
    ).toBeLessThan(1e-6);
    expect(dates.at(-1)).toBe(addDays('2020-03-01', 89));
  });

  test('a schedule out of order is refused', () => {
    const schedule = [
      { day: 9, reopened: 1 },
      { day: 3, reopened: 0 },
    ];
    expect(() => posteriorBands(fit, { daysAhead: 9, schedule })).toThrow(
      /Point 2 of the schedule: day must be a number, above 9/,
    );
  });
});

describe('lags', () => {
  const dates = dateRange('2020-02-15', 70);
  const step = literalTanh({ R0: 2, Rt: -90, tStar: 23.4, b: 5 });
  const traffic = { region: 'Simulated', dates, values: dates.map((_, t) => (t === 30 ? null : step(t))) };

  test('the delay is recovered from a known step in traffic', () => {
    const transition = fitTransition(traffic);
    expect(transition).toMatchObject({
      midpoint: expect.closeTo(23.4, 4),
      after: expect.closeTo(-90, 3),
      midpointDate: '2020-03-09',
    });
    // t* is 15 days after 1 March, which is day 15 of the traffic.
    const delay = responseDelay(fit, transition);
    expect(delay.mean).toBeCloseTo(fit.parameters.tStar.mean + 15 - 23.4, 3);
    expect([delay.lower < 6.6, delay.upper > 6.6]).toEqual([true, true]);
    expect(() => fitTransition({ ...traffic, values: dates.map(() => 1) })).toThrow(/never changes/);
  });

  test('the correlation peaks at the lag by which one series follows the other', () => {
    const random = randomStream(3);
    const leader = { region: 'A', dates, values: dates.map(() => random.normal()) };
    const follower = { ...leader, dates: dates.map((date) => addDays(date, 4)) };
    const found = laggedCorrelation({ follower, leader, lags: [-4, 0, 4, 200] });
    expect(found.map(({ rho }) => rho > 0.999)).toEqual([false, false, true, false]);
    expect(found[3]).toMatchObject({ rho: NaN, pairs: 0 });
  });
});
