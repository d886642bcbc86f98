import fc from 'fast-check';
import { sum } from 'simple-statistics';
import { beforeAll, describe, expect, test } from 'vitest';
import {
  backtest,
  counterfactuals,
  fitReproduction,
  posteriorBands,
  rankCorridors,
  readCases,
  summariseScores,
  weightedIntervalScore,
} from '../../dist/index.js';
import { dateRange } from '../../lib/core/calendar.js';
import { casesAfter } from '../../lib/inference/backtest.js';
import { runCoupled } from '../../lib/models/coupled.js';
import { DynamicSeir } from '../../lib/models/dynamic-seir.js';
import { simulateSeir } from '../../lib/models/seir.js';
import { randomStream } from '../../lib/numerics/random.js';
import { csvOf, literalTanh, noisyCases } from '../support/epidemics.js';
import { largestGap, newFolder, outbreak, readCsv, write } from '../support/index.js';

const step = literalTanh({ R0: 2.5, Rt: 0.8, tStar: 20, b: 5 });
const cases = noisyCases(step, 80, randomStream(1), 'A');

test('the interval score equals values worked from its definition', () => {
  const forecast = {
    median: 10,
    intervals: [
      { alpha: 0.5, lower: 8, upper: 14 },
      { alpha: 0.2, lower: 5, upper: 20 },
    ],
  };
  // Inside both: (½·2 + ¼·6 + ⅒·15) / 2.5. At 25: (½·15 + ¼·(6 + 4·11) + ⅒·(15 + 10·5)) / 2.5. At 6: (2 + ¼·(6 + 4·2) + 1.5) / 2.5.
  expect([12, 25, 6].map((observed) => weightedIntervalScore(forecast, observed))).toEqual(
    [1.6, 10.6, 2.8].map((score) => expect.closeTo(score, 12)),
  );
  expect(weightedIntervalScore({ median: 10, intervals: [{ alpha: 0.5, lower: 10, upper: 10 }] }, 17)).toBeCloseTo(
    7,
    12,
  );
});

describe('a backtest', () => {
  const options = { dates: [cases.dates[50]], horizons: [7, 14], draws: 100 };

  test('gives the same forecasts whatever the data after their date', { tags: 'slow' }, async () => {
    const changed = { ...cases, values: cases.values.map((count, day) => (day > 50 ? 9 * count + 1 : count)) };
    const earlier = { ...cases, values: cases.values.with(50, 2 * cases.values[50]) };
    const [a, b, c] = await Promise.all(
      [cases, changed, earlier].map(async (series) => (await backtest({ ...options, cases: [series] })).scores),
    );
    const forecasts = (scores) =>
      scores.map(({ method, horizon, median, lower95, upper95 }) => [method, horizon, median, lower95, upper95]);
    expect(a).toHaveLength(10);
    expect(forecasts(b)).toEqual(forecasts(a));
    expect([a[0].observed, b[0].observed]).toEqual([
      sum(cases.values.slice(51, 58)),
      sum(changed.values.slice(51, 58)),
    ]);
    a.forEach((score, k) => expect(c[k].median, score.method).not.toBe(score.median));
  });

  test('scores only against complete counts', () => {
    const series = { dates: dateRange('2020-03-01', 6), values: [1, 2, null, 7, null, 5], spans: [1, 1, 1, 2, 1, 1] };
    expect(
      [
        [0, 3],
        [2, 1],
        [0, 2],
        [3, 2],
        [5, 1],
      ].map(([day, days]) => casesAfter(series, series.dates[day], days)),
    ).toEqual([9, NaN, NaN, NaN, NaN]);
  });

  test('reads a file again as of each date, so that no guess of the reader knows of later rows', async () => {
    // While these only rise, they look like running totals.
    const rows = dateRange('2020-03-01', 50).map(
      (date, day) => `${date},${day < 30 ? 1000 + 10 * day : 500 + (day % 3)}\n`,
    );
    const file = write(`${newFolder()}/a.csv`, `date,n\n${rows.join('')}`);
    const options = { dates: ['2020-03-30'], horizons: [7], methods: ['baseline'] };
    const medianOf = async (series) => (await backtest({ ...options, cases: [series] })).scores[0].median;
    const [[latest], [then]] = await Promise.all(
      [{}, { asOf: '2020-03-30' }].map(async (own) => (await readCases(file, own)).regions),
    );
    const lastWeek = ({ values }) => sum(values.slice(23, 30));
    expect(lastWeek(then)).not.toBe(lastWeek(latest));
    expect(await medianOf({ ...latest, region: 'Renamed' })).toBeCloseTo(lastWeek(then), 6);
    latest.values.fill(10);
    expect(await medianOf(latest)).toBeCloseTo(70, 6);
  });

  test('is summarised over the forecasts that all methods made', () => {
    const score = (region, method, wis, observed = 5) => ({
      region,
      method,
      wis,
      observed,
      horizon: 7,
      date: 'd',
      lower95: 1,
      upper95: 9,
      lower50: 4,
      upper50: 6,
      converged: true,
    });
    const scores = [
      score('A', 'tanh', 1),
      score('A', 'baseline', 4),
      score('B', 'tanh', 9, 8),
      score('B', 'baseline', 9),
      score('C', 'tanh', 1000),
    ];
    expect(summariseScores(scores)[0]).toMatchObject({
      method: 'tanh',
      forecasts: 2,
      meanWis: 5,
      relativeWis: expect.closeTo(0.5, 12),
      coverage50: 0.5,
      coverage95: 1,
    });
  });

  test('runs from the command line', { tags: 'slow' }, async () => {
    const out = newFolder();
    const { status, stderr } = await outbreak([
      'backtest',
      write(`${newFolder()}/a.csv`, csvOf(cases)),
      '--method',
      'baseline',
      '--method',
      'tanh',
      '--horizon',
      '14',
      '--draws',
      '50',
      '--out',
      out,
    ]);
    expect(status, stderr).toBe(0);
    const rows = readCsv(out, 'forecast-scores.csv');
    expect(Object.keys(rows[0]).join()).toMatch(/^region,method,horizon,observed,median,lower95,upper95,wis/);
    expect(rows.at(-1)).toMatchObject({ date: cases.dates[65], observed: sum(cases.values.slice(66)) });
  });
});

test('more steps a day approach the accurate solution at first order', () => {
  const disease = { latentPeriod: 2.5, infectiousPeriod: 6.5 };
  const exact = simulateSeir({
    ...disease,
    reproductionNumber: 3,
    initial: { exposed: 1e-3 },
    days: 30,
    scheme: 'accurate',
  });
  const error = (stepsPerDay) => {
    const model = Object.assign(new DynamicSeir({ ...disease, population: 1, stepsPerDay }, 30), {
      exposed: 1e-3,
      infectious: 0,
    });
    model.reproduction.fill(3);
    model.run();
    return sum([...model.newCases]) - exact.infectious[30] - exact.recovered[30];
  };
  expect(error(8) / error(16)).toBeCloseTo(2, 1);
});

describe('the coupled model', () => {
  test('conserves each population and keeps every compartment non-negative', () => {
    const region = fc.record({
      population: fc.integer({ min: 1000, max: 1e8 }),
      R: fc.double({ min: 0, max: 30, noNaN: true }),
      day: fc.nat(20),
    });
    fc.assert(
      fc.property(fc.array(region, { minLength: 2, maxLength: 6 }), fc.integer({ min: 0, max: 150 }), (list, count) => {
        const regions = list.map(({ population, R, day }) => ({
          population,
          reproduction: new Array(90).fill(R),
          seed: { day, exposed: 300, infectious: 200 },
        }));
        const routes = list.flatMap((_, to) =>
          list.slice(0, to).map((_, from) => ({ from, to, travellers: new Array(90).fill(count) })),
        );
        const { state } = runCoupled({ latentPeriod: 2.5, infectiousPeriod: 6.5, days: 90, regions, routes });
        regions.forEach(({ population }, k) =>
          expect(sum([...state.subarray(4 * k, 4 * k + 4)]) / population).toBeCloseTo(1, 12),
        );
        expect(Math.min(...state)).toBeGreaterThanOrEqual(0);
      }),
    );
  });

  test('moves the infected, and makes none', () => {
    const still = (exposed) => ({ population: 1000, reproduction: [0], seed: { day: 0, exposed, infectious: 0 } });
    const { state, imported } = runCoupled({
      latentPeriod: 2,
      infectiousPeriod: 5,
      days: 1,
      regions: [still(100), { ...still(0), population: 9e6 }],
      routes: [{ from: 0, to: 1, travellers: [200] }],
    });
    expect([state[1], state[2], state[5], state[6], imported[1]]).toEqual(
      [40, 40, 10, 10, 20].map((count) => expect.closeTo(count, 9)),
    );
  });

  let fits;
  const until = cases.dates[59];
  const flows = [
    { from: 'A', to: 'B', weight: 5e7 },
    { from: 'B', to: 'C', weight: 1e6 },
  ];
  const traffic = ['A', 'B', 'C'].map((region) => ({
    region,
    dates: cases.dates,
    values: cases.dates.map((_, day) => (day < 15 ? 0 : -100)),
  }));
  beforeAll(async () => {
    const later = (region, days) => ({ ...cases, region, dates: dateRange(cases.dates[days], 80) });
    ({ fits } = await fitReproduction({
      cases: [cases, later('B', 9), later('C', 12)],
      model: 'tanh',
      until,
      chains: 2,
      draws: 100,
      retries: 0,
    }));
  });

  test('with no travel equals the separate fits', () => {
    const [alone] = counterfactuals({ fits, flows: [], until, draws: 50, scenarios: { alone: {} } });
    fits.forEach((fit, k) => {
      const { cumulative } = posteriorBands(fit, { draws: 50 });
      // The daily model counts from the cases before its window, and the coupled one from I0.
      const offsets = Array.from({ length: 50 }, (_, n) => fit.draws.I0[4 * n]);
      expect(alone.regions[k].imported.median).toBe(0);
      expect(alone.regions[k].cases.median - cumulative.median.at(-1) + fit.window.earlier).toBeGreaterThan(
        Math.min(...offsets) - 1e-6,
      );
      expect(alone.regions[k].cases.median - cumulative.median.at(-1) + fit.window.earlier).toBeLessThan(
        Math.max(...offsets) + 1e-6,
      );
    });
  });

  test("with no travel equals the separate fits of the paper's model, day by day", async () => {
    const paper = (
      await fitReproduction({ cases: [cases], model: 'tanh', likelihood: 'paper', until, draws: 100, retries: 0 })
    ).fits;
    const [{ total }] = counterfactuals({ fits: paper, flows: [], until, draws: 50, scenarios: { alone: {} } });
    expect(largestGap(total.upper, posteriorBands(paper[0], { draws: 50 }).cumulative.upper)).toBeLessThan(1e-6);
  });

  test('shifts travel and contact apart, and ranks corridors by what reopening them brings', () => {
    const options = { fits, flows, traffic, until, draws: 20 };
    const reopen = { from: cases.dates[50], corridors: [['B', 'A']] };
    const [actual, sooner, later, strict, open] = counterfactuals({
      ...options,
      scenarios: {
        actual: {},
        sooner: { travel: -15 },
        later: { travel: 7 },
        strict: { contact: -7 },
        open: { reopen },
      },
    });
    const imports = ({ regions }) => sum(regions.map(({ imported }) => imported.median));
    expect([actual.ratio.median, imports(sooner), imports(later) > imports(actual), strict.ratio.upper < 0.7]).toEqual([
      expect.closeTo(1, 12),
      0,
      true,
      true,
    ]);
    const [first] = rankCorridors({ ...options, from: reopen.from });
    expect(first.between).toEqual(['A', 'B']);
    expect(first.median / (imports(open) - imports(actual))).toBeCloseTo(1, 1);
  });
});
