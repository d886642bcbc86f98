import { randomGamma, randomPoisson } from 'd3-random';
import { expect, test } from 'vitest';
import { dateRange } from '../../lib/core/calendar.js';
import { flagText } from '../../lib/core/flags.js';
import { contradictionFlags } from '../../lib/inference/rt/goodness-of-fit.js';
import { specifyModel } from '../../lib/inference/rt/model-specification.js';
import { distinctPatterns, WEEKDAYS } from '../../lib/inference/rt/weekdays.js';
import { randomStream } from '../../lib/numerics/random.js';

const seriesOf = (values, more) => ({ region: 'A', dates: dateRange('2026-03-02', values.length), values, ...more });
const windowOf = (values, options = {}) => specifyModel(seriesOf(values), { from: '2026-03-02', ...options }).window;
const steady = (days, level = 200) => Array.from({ length: days }, (_, day) => level + ((day * 37) % 21) - 10);
const kinds = ({ faults }) => faults.map((fault) => fault.kind);

test('clean series are almost never doubted, whatever their size, trend, noise and weekdays', () => {
  const { uniform } = randomStream(1);
  const [poisson, gamma] = [randomPoisson, randomGamma].map((law) => law.source(uniform));
  const doubted = Array.from({ length: 100 }, () => {
    const [level, phase, size, habit] = [3 * 3000 ** uniform(), 6 * uniform(), 10 * 100 ** uniform(), uniform()];
    const week = [1.6, 1.2, 1, 1, 1, 0.5, 0.2].map((factor) => factor ** habit);
    const mean = (day) => level * Math.exp(1.5 * Math.sin(day / 10 + phase)) * week[day % 7];
    return windowOf(Array.from({ length: 70 }, (_, day) => poisson(mean(day) * gamma(size, 1 / size)())())).faults;
  });
  expect(doubted.flat().length).toBeLessThanOrEqual(3);
});

test.each([
  ['a backlog', 30, 3000],
  ['a backlog on the last day', 49, 3000],
  ['a backlog on the first day', 0, 3000],
  ['a holiday', 30, 12],
])('%s is named and left out, unless all counts are wanted', (_, day, count) => {
  const values = steady(50).with(day, count);
  const { counts, faults, dates } = windowOf(values);
  expect(faults[0].dates).toEqual([{ from: dates[day], until: dates[day] }]);
  expect(faults.map(flagText)).toEqual([
    expect.stringContaining(`wild count: ${count.toLocaleString('en-US')} on ${dates[day]}`),
  ]);
  expect(counts.map(({ to }) => to)).toEqual([...dates.keys()].toSpliced(day, 1));
  expect(windowOf(values, { allCounts: true }).counts).toHaveLength(50);
});

test('a wild count does not spoil the others of its weekday', () => {
  const values = Array.from({ length: 30 }, (_, day) => Math.round(200 * Math.exp(0.05 * day)));
  expect(windowOf(values.with(15, 20_000)).counts).toHaveLength(29);
});

test('the first of weekly counts is used, though its week starts before the first date', () => {
  const values = steady(9, 900)
    .flatMap((count) => [...new Array(6).fill(null), count])
    .slice(6);
  const { window } = specifyModel(seriesOf(values, { spans: values.map((count) => (count ? 7 : 1)) }), {});
  expect([window.dates[0], window.counts.length]).toEqual(['2026-02-24', 9]);
});

test('a sudden change of level is no wild count', () => {
  expect(windowOf([...steady(25, 900), ...steady(25, 300)]).faults).toEqual([]);
});

test.each([
  ['made up for', 4100, 'pause', { from: 20, to: 40 }],
  ['never made up for', 205, 'gap', { from: 40, to: 40 }],
  ['made up for in part', 900, 'gap', { from: 41, to: 41 }],
])('a long pause that is %s', (_, next, kind, count) => {
  const window = windowOf([...steady(20), ...new Array(20).fill(0), next, ...steady(10)]);
  expect([kinds(window), window.counts[20]]).toMatchObject([[kind], count]);
});

test('where reporting stops for good, the window ends four weeks later', () => {
  const window = windowOf([...steady(30), ...new Array(200).fill(0)]);
  expect([kinds(window), window.counts.length, window.dates.length]).toEqual([['paused'], 30, 58]);
});

test('the zeros after an outbreak are counts', () => {
  const { counts, faults } = windowOf([2, 5, 14, 30, 41, 33, 20, 11, 5, 2, 1, ...new Array(12).fill(0)]);
  expect([counts.length, faults]).toEqual([23, []]);
});

test('an end that drops away is left out, in daily and in weekly counts', () => {
  expect(windowOf([...steady(40), 170, 140, 90, 40, 10]).faults.map(flagText)).toEqual([
    expect.stringMatching(/^incomplete end: from 2026-04-11/),
  ]);
  const weeks = [...steady(12, 2000), 700].flatMap((count) => [...new Array(6).fill(null), count]);
  const cases = seriesOf(weeks, { spans: weeks.map((count) => (count ? 7 : 1)) });
  expect(kinds(specifyModel(cases, {}).window)).toEqual(['incomplete end']);
});

test('a small outbreak starts with its first case, but not with a lone one long before', () => {
  const outbreak = [1, 0, 2, 4, 9, 15, 22, 30, 21, 12, 6, 2];
  const startOf = (values, options = {}) => specifyModel(seriesOf(values), options).window.dates[0];
  expect(startOf([0, 0, ...outbreak])).toBe('2026-03-04');
  expect(startOf([1, ...new Array(59).fill(0), ...outbreak])).toBe('2026-05-01');
  expect(startOf([...outbreak, ...steady(20)])).toBe('2026-03-10');
  expect(startOf([...outbreak, 1, 0, 0, 0, 0], { likelihood: 'paper' })).toBe('2026-03-10');
  expect(() => startOf([1, 0, 2, 1, 0, 0, 1, 0, 0])).toThrow(/add up to 5 and never pass 10/);
});

test('weekdays that are always reported together share a factor', () => {
  const patterns = distinctPatterns(
    windowOf(steady(56).map((count, day) => [3 * count, count, count, count, count, 0, 0][day % 7])),
  );
  expect(patterns).toHaveLength(4);
  for (const [monday, , , , , saturday, sunday] of patterns) expect([saturday, sunday]).toEqual([monday, monday]);
});

test('a fit that is far from its last counts is flagged', () => {
  const problem = specifyModel(seriesOf(steady(40)), {});
  const parameters = { noise: { median: 0.1 }, ...Object.fromEntries(WEEKDAYS.map((name) => [name, { mean: 1 }])) };
  const flags = (level) => contradictionFlags(problem, parameters, new Array(40).fill(level)).map(flagText);
  expect([flags(190), flags(100)]).toEqual([[], [expect.stringMatching(/^contradicted: 1,\d{3} cases .* has 700$/)]]);
});

const SCHOOL = [1, 3, 6, 25, 73, 150, 110, 70, 35, 15, 6, 2];

test.each([[SCHOOL], [[3, 8, 26, 76, 225, 298, 258, 233, 189, 128, 68, 29, 14, 4]]])(
  'the peak and the fall of a short outbreak are neither faults nor weekdays: %j',
  (values) => {
    const window = windowOf(values);
    expect([window.faults, window.counts.length, distinctPatterns(window)]).toEqual([[], values.length, []]);
  },
);

test('fast growth with an incomplete end is no wave', () => {
  const shares = [0.05, 0.12, 0.22, 0.33, 0.45, 0.56, 0.66, 0.75];
  const values = Array.from({ length: 30 }, (_, day) => Math.round(5 * Math.exp(0.2 * day) * (shares[29 - day] ?? 1)));
  expect(kinds(windowOf(values))).toEqual(['incomplete end']);
});

test.each([[[48, 49]], [[47, 48, 49]], [[44, 45, 46]]])('a backlog over the days %j is left out whole', (days) => {
  const window = windowOf(steady(50).map((count, day) => (days.includes(day) ? 5 * count : count)));
  expect(kinds(window)).toEqual(['wild count']);
  expect(window.counts.map(({ to }) => to)).toEqual([...window.dates.keys()].filter((day) => !days.includes(day)));
});

test('a surge that climbs is kept', () => {
  expect(windowOf([...steady(45), 280, 390, 550, 770, 1080]).counts).toHaveLength(50);
});

test('an end that sinks mildly is named, and kept', () => {
  const window = windowOf([...steady(40), 180, 160, 130, 100]);
  expect([kinds(window), window.counts.length]).toEqual([['falling end'], 44]);
});

test('pauses among few cases are found', () => {
  const zeros = new Array(14).fill(0);
  const madeUp = windowOf([...new Array(20).fill(2), ...zeros, 31, 2, 2]);
  expect([kinds(madeUp), madeUp.counts[20]]).toMatchObject([['pause'], { from: 20, to: 34 }]);
  const open = windowOf([...new Array(20).fill(8), ...zeros]);
  expect([kinds(open), open.counts.length]).toEqual([['paused'], 20]);
});

test.each([21, 2100])('a report of %i cases every Monday, with zeros between, is weekly and no fault', (cases) => {
  const { counts, faults } = windowOf(Array.from({ length: 59 }, (_, day) => (day % 7 ? 0 : cases)));
  expect([faults, counts.map(({ from, to }) => to - from + 1)]).toEqual([[], new Array(8).fill(7)]);
});

test('a weekly pattern in two weeks of counts is no fault', () => {
  const week = [1.5, 1.3, 1.2, 1.1, 1.1, 0.5, 0.3];
  expect(windowOf(steady(14).map((count, day) => Math.round(count * week[day % 7]))).faults).toEqual([]);
});

test('a fit that takes a wave for noise is flagged, and one of noisy counts is not', () => {
  const parameters = { noise: { median: 1 }, ...Object.fromEntries(WEEKDAYS.map((name) => [name, { mean: 1 }])) };
  const flags = (values) =>
    contradictionFlags(specifyModel(seriesOf(values), {}), parameters, new Array(12).fill(45)).map(flagText);
  expect(flags(SCHOOL)).toEqual([expect.stringMatching(/^too sharp/)]);
  expect(flags([20, 70, 15, 90, 40, 10, 80, 30, 60, 12, 75, 40])).toEqual([]);
});
