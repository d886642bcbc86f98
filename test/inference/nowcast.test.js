import { randomPoisson } from 'd3-random';
import { sum } from 'simple-statistics';
import { expect, test } from 'vitest';
import { estimateDelay, estimateRt, fitReproduction, nowcast, trendOf } from '../../dist/index.js';
import { addDays, dateRange } from '../../lib/core/calendar.js';
import { flagText } from '../../lib/core/flags.js';
import { completenessOf } from '../../lib/inference/completeness.js';
import { randomStream } from '../../lib/numerics/random.js';

const DELAY = [0.05, 0.15, 0.25, 0.2, 0.15, 0.1, 0.05, 0.05];

/** As it stands on its last date, with each day's final count. */
function lineList(days, expected) {
  const poisson = randomPoisson.source(randomStream(1).uniform);
  const dates = dateRange('2026-01-05', days);
  const parts = dates.map((_, day) => DELAY.map((chance) => poisson(chance * expected(day))()));
  const seen = parts.map((own, day) => own.slice(0, days - day));
  const changes = seen.flatMap((own, day) =>
    own.flatMap((change, k) => (change > 0 ? { date: dates[day], reported: dates[day + k], change } : [])),
  );
  const revisions = { source: 'line-list', asOf: dates, changes };
  return { cases: { region: 'A', dates, values: seen.map(sum), revisions }, finals: parts.map(sum) };
}

const { cases, finals } = lineList(60, (day) => 30 * Math.exp(0.06 * day));

test('a delay is recovered while an outbreak grows, which hides the long ones', () => {
  const { byDay, mean } = estimateDelay(cases);
  expect(byDay).toEqual(DELAY.map((chance) => expect.closeTo(chance, 1.7)));
  expect(mean).toBeCloseTo(3, 1);
  expect(() => estimateDelay({ ...cases, revisions: undefined })).toThrow(/needs a line list with two dates/);
});

test('a growing outbreak whose last days are incomplete is still seen to grow, and those days are nowcast', async () => {
  const generationTime = { mean: 5, sd: 2 };
  const { fits } = await fitReproduction({ cases: [cases], generationTime, chains: 2, draws: 200, retries: 0 });
  expect(trendOf(fits[0])).toMatchObject({ verdict: 'growing', growthRate: { median: expect.closeTo(0.06, 1.4) } });
  const { dates, reported, completeness, final } = nowcast(fits[0]);
  expect([dates, reported]).toEqual([cases.dates.slice(-7), cases.values.slice(-7)]);
  expect(completeness).toEqual([0.95, 0.9, 0.8, 0.65, 0.45, 0.2, 0.05].map((share) => expect.closeTo(share, 1.2)));
  finals.slice(-7).forEach((count, k) => {
    expect(final.median[k] / count).toBeCloseTo(1, 0.6);
    expect([reported[k] <= final.lower[k], final.lower[k] <= count && count <= final.upper[k]]).toEqual([true, true]);
  });
  expect(estimateRt(cases, { serialInterval: generationTime }).flags.map(flagText).join()).toMatch(
    /incomplete end: from 2026-03-01/,
  );
});

/** Weekly counts of 1,000, of which `known(age in weeks, snapshot)` are in each snapshot. */
function snapshots(known) {
  const weeks = Array.from({ length: 12 }, (_, week) => addDays('2026-01-10', 7 * week));
  const asOf = weeks.map((date, week) => addDays(date, 4 + (week % 2)));
  const changes = weeks.flatMap((date, week) =>
    asOf.slice(week).map((reported, age) => ({
      date,
      reported,
      change: known(age, week + age) - (age > 0 ? known(age - 1, week + age - 1) : 0),
    })),
  );
  const dates = dateRange('2026-01-04', 84);
  const values = dates.map((_, day) => (day % 7 === 6 ? known(11 - Math.floor(day / 7), 11) : null));
  const spans = values.map((count) => (count ? 7 : 1));
  const found = completenessOf({
    region: 'A',
    dates,
    values,
    spans,
    revisions: { source: 'snapshots', asOf, changes },
  });
  return weeks.slice(-3).map((date) => Number((found.get(date)?.share ?? 1).toFixed(2)));
}

test.each([
  ['grow', (age) => [700, 900][age] ?? 1000, [1, 0.9, 0.7]],
  ['are revised down as a rule', (age) => [1100][age] ?? 1000, [1, 1, 1.1]],
  ['are never revised', () => 1000, [1, 1, 1]],
  [
    'grow, and one snapshot lacks a hospital',
    (age, at) => ([700, 900][age] ?? 1000) * (at === 8 ? 0.8 : 1),
    [1, 0.9, 0.7],
  ],
])('the completeness of weekly counts that %s', (_, known, shares) => expect(snapshots(known)).toEqual(shares));
