import fc from 'fast-check';
import { expect, test } from 'vitest';
import { seirOutbreak } from '../../bench/noisy-reports.ts';
import { dateRange } from '../../lib/core/calendar.js';
import { flagText } from '../../lib/core/flags.js';
import { activeFromNew } from '../../lib/inference/active.js';
import { fitSeir, loadJhuCases, pick, simulateSeir } from '../../lib/index.js';
import { randomStream } from '../../lib/numerics/random.js';
import { DATA, fixture, needing } from '../support/index.js';

const disease = { latentPeriod: 2.56, infectiousPeriod: 17.82 };
const asPaper = { ...disease, method: 'paper' };
const series = (values) => ({ region: 'Test', population: 1e7, dates: dateRange('2020-03-01', values.length), values });

function simulated(reproductionNumber, rho, eta, days = 60) {
  const people = eta * 1e7;
  const run = simulateSeir({
    ...disease,
    reproductionNumber,
    days,
    scheme: 'backward-euler',
    initial: { infectious: 150 / people, exposed: (150 * rho) / people },
  });
  return run.infectious.map((share) => share * people);
}
const values = (fit) => [fit.reproductionNumber.value, fit.exposedRatio.value, fit.affectedFraction.value];

test('it recovers known parameters, with days missing too', () => {
  const between = (min, max) => fc.integer({ min: 0, max: 100 }).map((n) => min + ((max - min) * n) / 100);
  const property = fc.property(between(2.5, 9), between(0.3, 20), between(0.0005, 0.01), (...truth) => {
    const counts = simulated(...truth).map((count, day) => (day % 7 === 5 ? null : count));
    values(fitSeir({ ...asPaper, active: series(counts) })).forEach((value, k) =>
      expect(value / truth[k]).toBeCloseTo(1, 4),
    );
  });
  fc.assert(property, { numRuns: 25 });
});

test("with independent noise, two of the paper's standard errors cover the truth about 95% of the time", () => {
  const random = randomStream(1);
  const fits = Array.from({ length: 150 }, () =>
    fitSeir({
      ...asPaper,
      active: series(simulated(5, 3, 0.002).map((count, day) => count + (day ? 40 * random.normal() : 0))),
    }),
  );
  for (const [name, truth] of Object.entries({ reproductionNumber: 5, exposedRatio: 3, affectedFraction: 0.002 })) {
    const covered =
      fits.filter((fit) => Math.abs(fit[name].value - truth) < 2 * fit[name].standardError).length / fits.length;
    expect(covered).toBeGreaterThan(0.89);
    expect(covered).toBeLessThan(0.995);
  }
});

function fitted(kind, seed, method) {
  const { cases, disease: periods, reproductionNumber } = seirOutbreak(kind, seed);
  const counts = kind.counts === 'new' ? activeFromNew(cases, periods.infectiousPeriod) : cases.values;
  const fit = fitSeir({ ...periods, method, active: { ...cases, values: counts } });
  return { ...fit.reproductionNumber, truth: reproductionNumber };
}

test.each(['new', 'active'])("by default, R0 from %s cases is free of the error of the paper's steps", (counts) => {
  const [ours, theirs] = ['default', 'paper'].map((method) =>
    fitted({ byChance: false, reporting: 'exact', counts, size: 1e7 }, 2, method),
  );
  expect(Math.abs(ours.value / ours.truth - 1)).toBeLessThan(0.005);
  expect(Math.abs(theirs.value / theirs.truth - 1)).toBeGreaterThan(0.015);
});

test('steady new cases give steady active ones from the first day, also if they come weekly', () => {
  const weekly = Array.from({ length: 28 }, (_, day) => (day % 7 === 6 ? 700 : null));
  const spans = weekly.map((count) => (count ? 7 : 1));
  for (const cases of [series(new Array(28).fill(100)), { ...series(weekly), spans }])
    expect(activeFromNew(cases, 5)).toEqual(cases.values.map((count) => count && expect.closeTo(500, 1)));
});

test(
  "the intervals hold the R0 of outbreaks by chance with noisy reports, and the paper's do not",
  { tags: 'slow' },
  () => {
    const [ours, theirs] = ['default', 'paper'].map(
      (method) =>
        ['exact', 'weekday effects', 'autocorrelated']
          .flatMap((reporting) => ['new', 'active'].map((counts) => ({ byChance: true, reporting, counts, size: 1e5 })))
          .flatMap((kind) => [1, 2, 3].map((seed) => fitted(kind, seed, method)))
          .filter(({ lower, upper, truth }) => lower <= truth && truth <= upper).length,
    );
    expect(ours).toBeGreaterThanOrEqual(16);
    expect(theirs).toBeLessThan(11);
  },
);

test('a curve that bends upward leaves η at its bound, flagged', () => {
  const fit = fitSeir({
    ...disease,
    active: series(Array.from({ length: 20 }, (_, day) => 150 * Math.exp(0.1 * day + 0.002 * day ** 2))),
  });
  expect(fit.affectedFraction).toEqual({
    value: 1,
    standardError: null,
    lower: null,
    upper: null,
    atBound: true,
    identified: false,
  });
  expect(fit.flags.map(flagText)).toContain('not identified: η is at its bound');
});

test.each([
  [Array(30).fill(0), /Test: the active cases never reach 100\b/],
  [[0, 200, 300, 400], /needs 5 days of data from 2020-03-02 on, and there are 3/],
  [[200, 300, -4, 500, 600], /active count on 2020-03-03/],
  [[200, 300, 2e7, 500, 600], /at most 10000000/],
  [[200, NaN, 400, 500, 600], /value on 2020-03-02/],
])('refuses %j', (counts, message) => expect(() => fitSeir({ ...disease, active: series(counts) })).toThrow(message));

test('a count exactly at the threshold starts the fit', () => {
  expect(fitSeir({ ...disease, active: series([99, 100, 130, 170, 220, 280, 350]) }).start).toBe('2020-03-02');
});

needing({ 'the datasets': DATA }, 'against the independent SciPy fits', () => {
  test.each(fixture('travel-restrictions-fits.csv'))('$region', async ({ region, d0, I0, R0, rho, eta }) => {
    const fit = fitSeir({ ...asPaper, active: pick((await loadJhuCases()).active, region) });
    expect(fit).toMatchObject({ start: d0, initialInfectious: I0, converged: true });
    values(fit).forEach((value, k) => expect(Math.abs(value / [R0, rho, eta][k] - 1)).toBeLessThan(0.01));
    if (region === 'Hungary') expect(fit.affectedFraction.identified).toBe(false);
  });
});
