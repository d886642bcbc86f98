import { randomLcg, randomNormal, randomPoisson } from 'd3-random';
import fc from 'fast-check';
import { mean } from 'simple-statistics';
import { describe, expect, test } from 'vitest';
import { addDays, dateOf, dateRange, dayNumber } from '../../lib/core/calendar.js';
import { flagText } from '../../lib/core/flags.js';
import { scoreOf } from '../../lib/inference/backtest.js';
import { QUANTILE_LEVELS } from '../../lib/inference/forecast-scores.js';
import { Forecaster } from '../../lib/inference/forecasting/forecaster.js';
import { standsOn } from '../../lib/inference/forecasting/periods.js';
import { renewalQuantiles } from '../../lib/inference/forecasting/renewal-member.js';
import { parseCases } from '../../lib/reader/cases.js';
import { recordWarnings, scoredWeeks, trackRecordOf } from '../../lib/inference/forecasting/track-record.js';
import { weeksAfter } from '../../lib/inference/forecasting/weeks.js';
import { screened } from '../../lib/inference/rt/screening.js';

const SUNDAY = '2024-03-31';
const [LOW, MEDIAN, HIGH] = [1, 11, 21];
const noModel = async () => undefined;
const withModel = async (cases, stretches) => renewalQuantiles(cases, {}, 1, stretches);

const series = (values, more = {}, last = SUNDAY) => ({
  region: 'A',
  dates: dateRange(addDays(last, 1 - values.length), values.length),
  values,
  ...more,
});
const days = (count, of) => Array.from({ length: count }, (_, day) => of(day));
const weekly = (totals, more) => {
  const values = totals.flatMap((total) => [...days(6, () => null), total]).slice(6);
  return series(values, { spans: values.map((count) => (count === null ? 1 : 7)), ...more }, addDays(SUNDAY, -1));
};

function forecastOf(cases, { all = [cases], member = noModel, weeks = 4 } = {}) {
  return new Forecaster(all, member).forecast(cases, weeksAfter(dayNumber(cases.dates.at(-1)), 'saturday', weeks));
}
const ratios = ({ quantiles }, truth, level = MEDIAN) => quantiles.map((own) => own[level] / truth);
const near = (value, error) => expect.toSatisfy((own) => Math.abs(own - value) <= error, `within ${error} of ${value}`);

test('the score is the mean of twice the pinball loss, on both scales', () => {
  const quantiles = QUANTILE_LEVELS.map((level) => 100 * level);
  const pinball = (scale) =>
    mean(QUANTILE_LEVELS.map((p, k) => 2 * (Number(80 < quantiles[k]) - p) * (scale(quantiles[k]) - scale(80))));
  expect(scoreOf(quantiles, 80)).toMatchObject({
    wis: expect.closeTo(pinball(Number), 10),
    logWis: expect.closeTo(pinball(Math.log1p), 10),
    lower50: 25,
    upper95: 97.5,
  });
});

test.each([
  ['2024-03-29', 'saturday', '2024-03-30'],
  ['2024-03-30', 'saturday', '2024-04-06'],
  ['2024-03-31', 'saturday', '2024-04-06'],
  ['2024-03-31', 'sunday', '2024-04-07'],
  ['1969-12-25', 'saturday', '1969-12-27'],
])('after %s, the first week that ends on a %s ends on %s', (last, weekEnds, end) => {
  const [first, second] = weeksAfter(dayNumber(last), weekEnds, 2);
  expect([first.from, first.to, second.to].map(dateOf)).toEqual([addDays(end, -6), end, addDays(end, 7)]);
});

describe('a steady 700 cases a week', () => {
  // Day 0 is a Monday.
  const reportedOn = (weekdays, count = 140) => {
    let owed = 0;
    return days(count, (day) => ((owed += 100), weekdays.includes(day % 7) ? [owed, (owed = 0)][0] : 0));
  };

  test.each([
    ['daily', series(days(140, () => 100))],
    ['with low weekends', series(days(140, (day) => (day % 7 > 4 ? 50 : 120)))],
    ['on working days', series(reportedOn([0, 1, 2, 3, 4]))],
    ['on Tuesdays and Fridays', series(reportedOn([1, 4]))],
    ['on Wednesdays', series(reportedOn([2]))],
    ['on working days, up to a Thursday', series(reportedOn([0, 1, 2, 3, 4], 137), {}, '2024-03-28')],
    ['on Wednesdays of late', series([...days(119, () => 100), ...reportedOn([2], 21)])],
    ['as weekly totals', weekly(days(20, () => 700))],
    ['with a backlog of old cases last week', series(days(140, (day) => (day === 136 ? 5000 : 100)))],
    ['with a correction last week', series(days(140, (day) => (day === 136 ? -3000 : 100)))],
    [
      'with a correction in the first week',
      series(
        days(137, (day) => (day === 133 ? -3000 : 100)),
        {},
        '2024-03-28',
      ),
    ],
    ['with a day missing', series(days(140, (day) => (day === 137 ? null : 100)))],
  ])('is forecast as that when reported %s', async (_, cases) => {
    const forecast = await forecastOf(cases, { member: withModel });
    expect(ratios(forecast, 700)).toEqual(days(4, () => near(1, 0.06)));
    expect(Math.max(...ratios(forecast, 700, LOW))).toBeLessThan(1);
    expect(Math.min(...ratios(forecast, 700, HIGH))).toBeGreaterThan(1);
  });

  test('after a missed report, the first week has its cases too', async () => {
    const forecast = await forecastOf(series([...reportedOn([2], 133), ...days(7, () => 0)]));
    expect(ratios(forecast, 700)).toEqual([near(2, 0.1), ...days(3, () => near(1, 0.06))]);
    expect(forecast.flags.map(flagText)).toEqual([expect.stringMatching(/^paused: the 11 zeros after 2024-03-20/)]);
  });

  test('a skipped weekly count, made up for by the next, is shared out over both weeks', async () => {
    const { values, spans } = weekly([...days(18, () => 700), 0, 1400]);
    const forecast = await forecastOf(series(values, { spans }, '2024-03-27'));
    expect(ratios(forecast, 700)).toEqual(days(4, () => near(1, 0.06)));
  });

  test('a large correction is flagged', async () => {
    const { flags } = await forecastOf(series(days(140, (day) => (day === 136 ? -3000 : 100))));
    expect(flags.map(flagText)).toEqual([expect.stringMatching(/^correction: -3,000 on 2024-03-28/)]);
  });

  test('a backlog in the first week stays in its total, and does not raise the next', async () => {
    const forecast = await forecastOf(series([...days(137, () => 100), 5000], {}, '2024-03-29'));
    expect(forecast.quantiles[0][0]).toBeGreaterThan(5500);
    expect(forecast.quantiles.map((own) => own[MEDIAN])).toEqual([near(5600, 20), ...days(3, () => near(700, 40))]);
    expect(forecast.flags.map(flagText)).toEqual([expect.stringMatching(/^wild count: 5,000 on 2024-03-29/)]);
  });

  test('is not taken for a fall when first reports hold 70%', async () => {
    const cases = weekly([...days(19, () => 700), 490]);
    const asOf = cases.dates.filter((_, day) => day % 7 === 0);
    const changes = asOf.flatMap((date, k) => [
      { date, reported: date, change: 490 },
      ...(asOf[k + 1] ? [{ date, reported: asOf[k + 1], change: 210 }] : []),
    ]);
    const forecast = await forecastOf({ ...cases, revisions: { source: 'snapshots', asOf, changes } });
    expect(ratios(forecast, 700)).toEqual(days(4, () => near(1, 0.03)));
  });

  test('a weekend with no report is a pause for a fit too, though the last day has a completeness', () => {
    const { dates, values } = series(reportedOn([0, 1, 2, 3, 4], 56));
    const window = { dates, newCases: values, spans: values.map(() => 1), cumulative: values, earlier: 0, backlog: 0 };
    const { counts } = screened(window, new Map([[SUNDAY, { share: 1, logSd: 0.15, neverFalls: false }]]));
    expect(counts.at(-1)).toEqual({ from: 53, to: 53, cases: 100 });
  });
});

describe('what it learns', () => {
  /** Weekly growth that keeps the share `memory` of itself, which is not how either member works. */
  function autoregressive(seed, memory, sd, weeks) {
    const source = randomLcg(seed / 1000);
    const step = randomNormal.source(source)(0, sd);
    let [growth, level] = [0, 5000];
    return days(weeks, () => randomPoisson.source(source)((level *= Math.exp((growth = memory * growth + step()))))());
  }

  test.each([
    [0.2, 0.06],
    [0.6, 0.12],
    [-0.4, 0.3],
  ])('with a memory of %d and steps of %d, its intervals are those of the truth', async (memory, sd) => {
    const totals = days(100, (k) => autoregressive(k + 1, memory, sd, 61));
    const all = totals.map((own, k) => weekly(own.slice(0, 60), { region: `R${k}` }));
    const forecaster = new Forecaster(all, noModel);
    const scores = [];
    for (const [k, cases] of all.entries()) {
      const { quantiles } = await forecaster.forecast(cases, weeksAfter(dayNumber(SUNDAY) - 1, 'saturday', 1));
      const [before, last, next] = totals[k].slice(-3);
      const best = last * (last / before) ** memory;
      scores.push({ ...scoreOf(quantiles[0], next), gap: Math.abs(Math.log(quantiles[0][MEDIAN] / best)) });
    }
    expect(mean(scores.map(({ gap }) => gap))).toBeLessThan(0.35 * sd);
    // A normal distribution's quartiles lie 1.35 sd apart.
    expect(mean(scores.map((own) => Math.log(own.upper50 / own.lower50))) / (1.35 * sd)).toEqual(near(1.1, 0.3));
    expect(scores.filter((own) => own.lower95 <= own.observed && own.observed <= own.upper95).length).toBeGreaterThan(
      91,
    );
  });

  test('a season, from four years of it and not from two', async () => {
    // Flat but for a rise that starts at the same time each year.
    const totals = (years) => days(Math.round(52.18 * years), (week) => (week % 52.18 < 6 ? 3000 : 1000));
    const [short, long] = await Promise.all([2, 4].map((years) => forecastOf(weekly(totals(years)))));
    expect(short.quantiles[2][MEDIAN]).toEqual(near(1000, 100));
    expect(long.quantiles[2][MEDIAN]).toEqual(near(3000, 900));
  });

  test('steady growth goes on, more slowly, and lies within the intervals', async () => {
    const truth = days(12, (week) => Math.round(200 * 1.25 ** week));
    const { quantiles, flags } = await forecastOf(weekly(truth.slice(0, 8)), { member: withModel });
    quantiles.forEach((own, k) => {
      expect(own[MEDIAN]).toBeGreaterThan(truth[7]);
      expect([own[MEDIAN] < truth[8 + k], own[HIGH] > truth[8 + k]]).toEqual([true, true]);
    });
    expect(flags.map(flagText)).toEqual([expect.stringMatching(/^little history: with 6 earlier weeks/)]);
  });

  test('fast growth is flagged, and stays far below the population', async () => {
    const cases = series(
      days(42, (day) => Math.round(5 * 2 ** (day / 5))),
      { population: 200_000 },
    );
    const { quantiles, flags } = await forecastOf(cases, { member: withModel });
    expect(quantiles[3].at(-1)).toBeLessThanOrEqual(24_000);
    expect(flags.map(flagText)).toContainEqual(expect.stringMatching(/^fast growth/));
  });

  test.each([
    ['weekly', weekly([...days(9, () => 0), 80])],
    ['daily', series([...days(69, () => 0), 80], {}, '2024-03-30')],
  ])('a new outbreak in %s counts is not taken for a backlog', async (_, cases) => {
    const { quantiles, flags } = await forecastOf(cases);
    expect([quantiles[0][LOW] < 80, quantiles[0][HIGH] > 80]).toEqual([true, true]);
    expect(flags.map(flagText)).toContainEqual(
      expect.stringMatching(/^fast growth: the last week had 80 cases after 0/),
    );
  });

  test('an outbreak that is over stays near zero', async () => {
    const cases = series([
      ...days(70, (day) => Math.round(30 * Math.exp(-(((day - 25) / 12) ** 2)))),
      ...days(60, () => 0),
    ]);
    const { quantiles, flags } = await forecastOf(cases, { member: withModel });
    expect(quantiles.map((own) => Math.round(own[MEDIAN]))).toEqual([0, 0, 0, 0]);
    expect(quantiles[0][HIGH]).toBeLessThan(8);
    expect(flags.map(flagText)).toContainEqual(expect.stringMatching(/^few cases/));
  });
});

test.each([
  ['its last count', {}, '2024-03-29'],
  [
    'its last date, if that is near',
    { dates: dateRange('2024-03-29', 4), values: [5, null, null, null] },
    '2024-04-01',
  ],
  ['the eve of its snapshot', { revisions: { source: 'snapshots', asOf: ['2024-04-01'], changes: [] } }, SUNDAY],
  [
    'its last count, if the snapshot is much later',
    { revisions: { source: 'snapshots', asOf: ['2024-05-01'] } },
    '2024-03-29',
  ],
])('a series stands as of %s', (_, more, date) => {
  expect(dateOf(standsOn(series([5], more, '2024-03-29')))).toBe(date);
});

test('too few days, monthly counts, or counts that ended long ago, are refused', async () => {
  const monthly = days(300, (day) => (day % 30 === 29 ? 3000 : null));
  const spans = monthly.map((count) => (count ? 30 : 1));
  await expect(forecastOf(series(monthly, { spans }))).rejects.toThrow('needs daily or weekly counts');
  await expect(forecastOf(series(days(13, () => 50)))).rejects.toThrow(
    'A: a forecast needs the counts of the last two',
  );
  const cases = series(days(50, () => 50));
  const later = weeksAfter(dayNumber(SUNDAY) + 60, 'saturday', 1);
  await expect(new Forecaster([cases], noModel).forecast(cases, later)).rejects.toThrow(`its counts end on ${SUNDAY}`);
});

test('whatever the counts, quantiles are finite, in order and not below zero', () => {
  const count = fc.oneof(fc.constantFrom(0, 0, 0, null, -40), fc.nat(20), fc.nat(1e7));
  const region = fc.array(count, { minLength: 10, maxLength: 120, size: 'max' });
  return fc.assert(
    fc.asyncProperty(fc.array(region, { minLength: 1, maxLength: 3 }), fc.nat(6), async (lists, back) => {
      const all = lists.map((values, k) => series(values, { region: `R${k}` }, addDays(SUNDAY, -back)));
      const { quantiles = [] } = await forecastOf(all[0], { all }).catch((error) => {
        expect(error.message).toMatch(/needs the counts of the last two weeks/);
        return {};
      });
      for (const own of quantiles)
        expect(own.every((value, k) => value >= (own[k - 1] ?? 0) && value < Infinity)).toBe(true);
    }),
    { numRuns: 150 },
  );
});

test('a track record scores each week that has ended, and warns if it is poor', () => {
  const latest = series(days(140, (day) => 100 + (day % 3)));
  const known = series(latest.values.slice(0, -21), {}, addDays(SUNDAY, -21));
  const weeks = weeksAfter(dayNumber(known.dates.at(-1)), 'saturday', 4).map(({ to }, horizon) => ({
    end: dateOf(to),
    horizon,
    quantiles: QUANTILE_LEVELS.map(() => 1000),
  }));
  const past = scoredWeeks({ region: 'A', weeks }, known.dates.at(-1), known, latest);
  expect(past.map(({ end, observed, wis }) => [end, observed, Math.round(wis)])).toEqual([
    ['2024-03-16', 707, 293],
    ['2024-03-23', 708, 292],
    ['2024-03-30', 706, 294],
  ]);
  expect(trackRecordOf(past)[0]).toMatchObject({ weeksAhead: 1, forecasts: 1, coverage95: 0 });
  expect(recordWarnings(past)).toEqual([]);
  expect(recordWarnings([...past, ...past, ...past, ...past])).toEqual([
    expect.stringContaining('only 0% of'),
    expect.stringContaining('repeating last week did better'),
  ]);
});

describe('a file for a forecast', () => {
  const read = async (...lines) => (await parseCases(Buffer.from(lines.flat().join('\n')), 'a.csv')).regions;

  test('keeps a location as the hub spells it', async () => {
    const rows = ['georgia', 'nyc'].flatMap((place) =>
      days(3, (k) => `${addDays(SUNDAY, 7 * k - 1)},${place},flu,${9 - k}`),
    );
    const regions = await read('target_end_date,location,target,observation', rows);
    expect(regions.map(({ code }) => code)).toEqual(['georgia', 'nyc']);
  });

  test.each([
    ['end with a backlog', (day) => (day === 99 ? 5000 : 200 + ((37 * day) % 41))],
    ['grow', (day) => Math.round(30 * 1.04 ** day * (day % 3 === 0 ? 0.9 : 1))],
  ])('whose noisy counts %s is not read as running totals', async (_, count) => {
    const [{ values }] = await read(
      'date,cases',
      days(100, (day) => `${addDays(SUNDAY, day)},${count(day)}`),
    );
    expect(values).toEqual(days(100, count));
  });
});
