import { expect, test } from 'vitest';
import { addDays, dateRange, dayNumber } from '../../lib/core/calendar.js';
import { baselineForecasts } from '../../lib/inference/baseline.js';
import { QUANTILE_LEVELS } from '../../lib/inference/forecast-scores.js';
import { largestGap } from '../support/index.js';

const LAST = dayNumber('2024-03-30');
const weekly = (totals) => ({
  region: 'A',
  dates: dateRange(addDays('2024-03-30', 1 - 7 * totals.length), 7 * totals.length),
  values: totals.flatMap((total) => new Array(7).fill(total / 7)),
});
const days = (from, to) => ({ from: LAST + from, to: LAST + to });

// One change of 70 and its negative are interpolated to a uniform step, and two such steps add up to a triangle.
const uniform = (level) => 140 * level - 70;
const triangle = (level) => (level < 0.5 ? 140 * (Math.sqrt(2 * level) - 1) : -140 * (Math.sqrt(2 - 2 * level) - 1));

test('the baseline is a random walk from last week, whose steps are the earlier changes either way', () => {
  const [one, two, partly] = baselineForecasts(weekly([630, 700]), [days(1, 7), days(8, 14), days(-3, 3)]);
  const around = (step) => QUANTILE_LEVELS.map((level) => 700 + step(level));
  expect(largestGap(one, around(uniform))).toBeLessThan(0.1);
  expect(largestGap(two, around(triangle))).toBeLessThan(4);
  expect(
    largestGap(
      partly,
      around((level) => (3 / 7) * uniform(level)),
    ),
  ).toBeLessThan(0.1);
});

test('it needs two weeks, stops at zero, and does not explode after early growth', () => {
  expect(baselineForecasts(weekly([700]), [days(1, 7)])).toBeUndefined();
  const [quantiles] = baselineForecasts(weekly([0, 7, 700, 7000]), [days(22, 28)]);
  expect([quantiles[0], quantiles[11]]).toEqual([0, expect.closeTo(7000, 6)]);
  expect(quantiles[22]).toBeLessThan(7000 + 4 * 6300);
});
