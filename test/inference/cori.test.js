import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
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
  const { windows } = estimateRt({ region: 'A', dates, values }, { serialInterval: { mean: siMean, sd: siSd } });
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
  expect(estimateRt(cases, { serialInterval }).windows).toMatchObject(
    means.map((value, k) => ({ mean: near(value), sd: near(sds[k]) })),
  );
});

test('dates choose the windows, and earlier cases still count as sources', () => {
  const cases = seriesOf(new Array(60).fill(500));
  const whole = estimateRt(cases, { serialInterval });
  const part = estimateRt(cases, { serialInterval, from: '2020-04-01', until: '2020-04-10' });
  expect(part).toEqual({ region: 'A', windows: whole.windows.slice(30, 34), flags: [] });
  expect(() => estimateRt(cases, { serialInterval, from: '2020-04-28' })).toThrow(/no window of 7 days fits/);
});

test('the windows that the start of a series makes more than a tenth too high are doubted', () => {
  const cases = seriesOf(new Array(60).fill(500));
  const { windows, flags } = estimateRt(cases, { serialInterval });
  expect(windows.map(({ doubt }) => doubt)).toEqual(windows.map(({ mean }) => (mean > 1.1 ? 'start' : undefined)));
  expect(flags[0]).toMatchObject({ kind: 'start', remedy: { option: 'from' } });
  const from = flags[0].remedy.value;
  expect(estimateRt(cases, { serialInterval, from }).flags).toEqual([]);
});

test('windows after an outbreak rest on the prior, and a backlog is named', () => {
  const over = estimateRt(seriesOf([0, 0, 0, 9, 12, 9, 7, 5, 3, 1, ...new Array(40).fill(0)]), { serialInterval });
  expect([over.windows.at(-1), over.flags.map(flagText)]).toMatchObject([
    { mean: expect.closeTo(5, 1), doubt: 'prior' },
    [expect.stringMatching(/^prior: .*the last among them/)],
  ]);
  const backlog = estimateRt(seriesOf(new Array(60).fill(500).with(50, 9000)), { serialInterval, from: '2020-04-01' });
  expect(backlog.flags.map(flagText)).toEqual([expect.stringMatching(/^wild count: 9000 on 2020-04-20/)]);
});
