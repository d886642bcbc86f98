import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { mean } from 'simple-statistics';
import { expect, test } from 'vitest';
import { fitReproduction, forecast, loadFit, posteriorBands, saveFit } from '../../dist/index.js';
import { flagText } from '../../lib/core/flags.js';
import { randomStream } from '../../lib/numerics/random.js';
import { noisyCases } from '../support/epidemics.js';
import { newFolder, write } from '../support/index.js';

const quick = { chains: 2, draws: 150, warmup: 100, retries: 0, from: '2020-03-01' };
const waves = (phase) => (t) => Math.exp(0.05 + 0.4 * Math.sin(t / 16 + phase));
const periods = { latentPeriod: 2.5, infectiousPeriod: 6.5 };
const fitOf = async (cases, options) =>
  (await fitReproduction({ ...quick, ...periods, cases: [cases], ...options })).fits[0];
const coverage = (fit, R) => {
  const { lower, upper } = posteriorBands(fit).reproduction;
  return mean(lower.map((low, t) => Number(low <= R(t) && R(t) <= upper[t])));
};

test(
  'on simulated series, the 95% intervals cover the known R(t) 90 to 99% of the time',
  { tags: 'slow' },
  async () => {
    const random = randomStream(1);
    // Smooth waves, lockdowns of various speeds, and walks.
    const truths = Array.from({ length: 24 }, (_, k) => {
      let level = 0.1;
      const walk = Array.from({ length: 105 }, () => Math.exp((level += 0.05 * random.normal())));
      return [waves(k), (t) => 1.5 - 0.75 * Math.tanh((t - 20 - k) / (2 + k / 3)), (t) => walk[t]][k % 3];
    });
    const { fits } = await fitReproduction({
      ...quick,
      ...periods,
      cases: truths.map((R, k) => noisyCases(R, 105, random, `Series ${k}`)),
    });
    const covered = mean(fits.map((fit, k) => coverage(fit, truths[k])));
    expect(covered).toBeGreaterThan(0.9);
    expect(covered).toBeLessThan(0.99);
    const average = (name) => mean(fits.map(({ parameters }) => parameters[name].mean));
    expect([average('noise'), average('Monday'), average('Saturday')]).toEqual(
      [40 ** -0.5, 0.8, 0.9].map((value) => expect.closeTo(value, 1.6)),
    );
  },
);

const full = noisyCases(waves(0), 112, randomStream(2));
const lumped = (days) => ({
  values: full.values.map((_, day) =>
    day % days === days - 1 ? full.values.slice(day + 1 - days, day + 1).reduce((a, b) => a + b) : null,
  ),
  spans: full.values.map((_, day) => (day % days === days - 1 ? days : 1)),
});
test.each([
  [
    'missing days',
    { values: full.values.map((count, day) => (day % 5 === 3 || (day > 50 && day < 60) ? null : count)) },
  ],
  ['a correction', { values: full.values.with(40, -4000) }],
  [
    'one total typed as zero',
    { values: full.values.with(100, -29_000).with(101, 29_000 + full.values[100] + full.values[101]) },
  ],
  ['weekly totals', lumped(7)],
  ['zeros on days with no report', { values: lumped(2).values.map((count) => count ?? 0) }],
  ['a first total that holds earlier cases', { values: full.values.with(0, 90_000), opensWithTotal: true }],
])('a fit copes with %s', async (_, change) => {
  const fit = await fitOf({ ...full, ...change });
  const { median } = posteriorBands(fit).reproduction;
  expect(mean(median.slice(7, -7).map((value, k) => Math.abs(Math.log(value / waves(0)(k + 7)))))).toBeLessThan(0.08);
});

test.each(['tanh', 'constant'])(
  '%s is flagged as a misfit on two waves, and not where it is true',
  { tags: 'slow' },
  async (model) => {
    expect((await fitOf(full, { model })).flags.map(flagText).join()).toMatch(/misfit/);
    expect(
      (
        await fitOf(
          noisyCases(() => 1.2, 80, randomStream(3)),
          { model },
        )
      ).flags
        .map(flagText)
        .join(),
    ).not.toMatch(/misfit/);
  },
);

test('a forecast of a steady outbreak holds what follows, and has the weekday effect', async () => {
  const cases = noisyCases(() => 1.3, 98, randomStream(4));
  const { total, newCases, dates } = forecast(await fitOf(cases, { until: cases.dates[83], model: 'constant' }), {
    daysAhead: 14,
  });
  const later = cases.values.slice(84).reduce((a, b) => a + b);
  expect([dates[0], total.lower[13] < later, total.upper[13] > later, total.upper[13] < 1.5 * later]).toEqual([
    cases.dates[84],
    true,
    true,
    true,
  ]);
  expect(newCases.mean[0] / newCases.mean[3] / 1.033 ** -3).toBeCloseTo(0.5, 0.7);
});

test("a long pause at the end, and a late start with the paper's likelihood, are flagged", async () => {
  expect(
    (await fitOf({ ...full, values: full.values.toSpliced(-6, 6, 0, 0, 0, 0, 0, 0) })).flags.map(flagText).join(),
  ).toMatch(/paused: the 6 zeros after/);
  expect(
    (await fitOf(full, { likelihood: 'paper', model: 'constant', from: full.dates[90] })).flags.map(flagText).join(),
  ).toMatch(/late start/);
});

test('a saved fit loads whole, and is not overwritten', async () => {
  const fit = await fitOf(full);
  const path = join(newFolder(), 'fit.json');
  saveFit(fit, path);
  expect(loadFit(path)).toEqual(fit);
  expect(() => saveFit(fit, path)).toThrow(/exists/);
  const changed = (change) => () =>
    loadFit(
      write(join(newFolder(), 'x.json'), JSON.stringify({ ...JSON.parse(readFileSync(path, 'utf8')), ...change })),
    );
  expect(changed({ version: 4 })).toThrow(/reads up to 3/);
  expect(changed({ paths: ['AAAAAA=='] })).toThrow(/damaged: its paths are missing/);
  expect(changed({ draws: {} })).toThrow(/damaged: draws of E0 are missing/);
});
