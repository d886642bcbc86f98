import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { renewalOutbreak } from '../../bench/noisy-reports.ts';
import { dateRange } from '../../lib/core/calendar.js';
import { flagText } from '../../lib/core/flags.js';
import { estimateRt } from '../../lib/inference/cori.js';
import { ROOT } from '../support/index.js';

const linesOf = (name) =>
  readFileSync(join(ROOT, 'test/fixtures', name), 'utf8')
    .trim()
    .split('\n')
    .map((line) => line.split(' ').map(Number));
const lines = linesOf('epiestim.txt');
const near = (value) => (Number.isNaN(value) ? null : expect.closeTo(value, 6));
const serialInterval = { mean: 4.7, sd: 2.9 };
const seriesOf = (values) => ({ region: 'A', dates: dateRange('2020-03-01', values.length), values });

test.each([0, 4, 8, 12])("Cori's estimator equals EpiEstim to 1e-6 (%#)", (at) => {
  const [[siMean, siSd], values, means, sds] = lines.slice(at, at + 4);
  const dates = dateRange('2020-03-01', values.length);
  const { windows } = estimateRt(
    { region: 'A', dates, values },
    { serialInterval: { mean: siMean, sd: siSd }, epiestim: true },
  );
  expect(windows).toMatchObject(
    means.map((value, k) => ({ start: dates[k + 1], end: dates[k + 7], mean: near(value), sd: near(sds[k]) })),
  );
});

test("a missing day is no zero to Cori's estimator", () => {
  const values = new Array(60).fill(1000).with(40, null).with(41, null);
  const { windows } = estimateRt(
    { region: 'A', dates: dateRange('2020-03-01', 60), values },
    { serialInterval: { mean: 4, sd: 2 } },
  );
  for (const { mean: value } of windows.slice(25)) expect(value).toBeCloseTo(1, 2);
});

test('with imported cases it equals EpiEstim to 1e-6', () => {
  const [local, imported, means, sds] = linesOf('epiestim-imports.txt');
  const cases = { ...seriesOf(local.map((count, day) => count + imported[day])), imported };
  expect(estimateRt(cases, { serialInterval, epiestim: true }).windows).toMatchObject(
    means.map((value, k) => ({ mean: near(value), sd: near(sds[k]) })),
  );
});

test('dates choose the windows, and earlier cases still count as sources', () => {
  const cases = seriesOf(new Array(60).fill(500));
  const whole = estimateRt(cases, { serialInterval, epiestim: true });
  const part = estimateRt(cases, { serialInterval, epiestim: true, from: '2020-04-01', until: '2020-04-10' });
  expect(part).toEqual({ region: 'A', windows: whole.windows.slice(30, 34), flags: [] });
  expect(() => estimateRt(cases, { serialInterval, from: '2020-04-28' })).toThrow(/no window of 7 days fits/);
});

test("EpiEstim's windows that the start of a series makes more than a tenth too high are doubted", () => {
  const cases = seriesOf(new Array(60).fill(500));
  const { windows, flags } = estimateRt(cases, { serialInterval, epiestim: true });
  expect(windows.map(({ doubt }) => doubt)).toEqual(windows.map(({ mean }) => (mean > 1.1 ? 'start' : undefined)));
  expect(flags[0]).toMatchObject({ kind: 'start', remedy: { option: 'from' } });
  const from = flags[0].remedy.value;
  expect(estimateRt(cases, { serialInterval, epiestim: true, from }).flags).toEqual([]);
});

test('windows after an outbreak rest on the prior, and a backlog is named', () => {
  const over = estimateRt(seriesOf([0, 0, 0, 9, 12, 9, 7, 5, 3, 1, ...new Array(40).fill(0)]), { serialInterval });
  expect([over.windows.at(-1), over.flags.map(flagText)]).toMatchObject([
    { mean: expect.closeTo(5, 1), doubt: 'prior' },
    [expect.stringMatching(/^prior: .*the last among them/)],
  ]);
  const backlog = estimateRt(seriesOf(new Array(60).fill(500).with(50, 9000)), { serialInterval, from: '2020-04-01' });
  expect(backlog.flags.map(flagText)).toEqual([expect.stringMatching(/^wild count: 9,000 on 2020-04-20/)]);
});

// For a gamma distribution shifted by a day, the Euler-Lotka equation has a closed form.
const atGrowth = (rate) => Math.exp(rate) * (1 + (rate * 2.9 ** 2) / 3.7) ** ((3.7 / 2.9) ** 2);

test.each([0, 0.08])('a file that starts amid an outbreak growing by %f a day has the right R, or none', (rate) => {
  const cases = seriesOf(Array.from({ length: 40 }, (_, day) => 5000 * Math.exp(rate * day)));
  const { windows, flags } = estimateRt(cases, { serialInterval });
  expect([windows[0], flags]).toMatchObject([{ mean: null, doubt: 'start' }, []]);
  const known = windows.filter(({ mean }) => mean !== null);
  expect(known.length).toBeGreaterThan(27);
  for (const { mean } of known) expect(mean / atGrowth(rate)).toBeCloseTo(1, 2);
  expect(estimateRt(cases, { serialInterval, until: '2020-03-08' }).flags).toMatchObject([{ kind: 'start' }]);
});

test('neither the day of the week nor weekly totals bend R', () => {
  const daily = Array.from({ length: 70 }, (_, day) => 5000 * Math.exp(0.08 * day));
  const weekdays = seriesOf(daily.map((count, day) => count * [2, 1.5, 1.2, 1.2, 1.1, 0, 0][day % 7]));
  const weeks = {
    ...seriesOf(daily.map((_, day) => (day % 7 === 6 ? daily.slice(day - 6, day + 1).reduce((a, b) => a + b) : null))),
    spans: daily.map((_, day) => (day % 7 === 6 ? 7 : 1)),
  };
  for (const cases of [weekdays, weeks])
    for (const { mean } of estimateRt(cases, { serialInterval }).windows.slice(21))
      expect(mean / atGrowth(0.08)).toBeCloseTo(1, 2);
});

test("the intervals hold the R of noisy counts, where EpiEstim's do not", () => {
  const outbreaks = ['overdispersed', 'weekday effects', 'autocorrelated'].flatMap((reporting) =>
    [1, 2, 3, 4].map((seed) => renewalOutbreak({ spread: 'Poisson', reporting, size: 3000, weekly: false }, seed)),
  );
  const [ours, theirs] = [false, true].map((epiestim) => {
    const held = outbreaks.flatMap(({ cases, serialInterval: own, truth }) =>
      estimateRt(cases, { serialInterval: own, epiestim }).windows.flatMap(({ lower, upper, doubt }, k) =>
        doubt ? [] : lower <= truth(k + 1, k + 7) && truth(k + 1, k + 7) <= upper,
      ),
    );
    return held.filter(Boolean).length / held.length;
  });
  expect(ours).toBeGreaterThan(0.92);
  expect(ours).toBeLessThan(0.99);
  expect(theirs).toBeLessThan(0.4);
});
