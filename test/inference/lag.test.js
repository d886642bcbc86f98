import { join } from 'node:path';
import { mean } from 'simple-statistics';
import { expect, test } from 'vitest';
import { seriesOf, SHAPES, UNRELATED } from '../../bench/leading-series.ts';
import { addDays, dateRange } from '../../lib/core/calendar.js';
import { fitTransition, laggedCorrelation, randomStream, readSeries } from '../../lib/index.js';
import { searchLags } from '../../lib/inference/lag-search.js';
import { newFolder, outbreak, ROOT, write } from '../support/index.js';

const curve = (days, valueOn) => seriesOf(Array.from({ length: days }, (_, day) => valueOn(day)));
const waves = (day) => Math.sin(day / 8) + Math.sin(day / 19) + Math.cos(day / 5.1) / 2;
const slow = (day) => waves(day / 6);

test('unrelated series seldom pass at one lag, though many have a ρ that would pass for independent days', () => {
  const random = randomStream(1);
  const found = Object.values(UNRELATED).flatMap((valuesOf) =>
    Object.values(SHAPES).map(
      (shape) =>
        laggedCorrelation({ follower: seriesOf(shape(100, random)), leader: seriesOf(valuesOf(100, random)) })[0],
    ),
  );
  expect(found.filter(({ pValue }) => pValue < 0.05).length).toBeLessThanOrEqual(3);
  expect(found.filter(({ rho }) => Math.abs(rho) > 0.2).length).toBeGreaterThan(15);
});

test('nor at the best of many lags, while series that lead do', { tags: 'slow' }, () => {
  const random = randomStream(2);
  const passes = (follower, leader) => searchLags(seriesOf(follower), seriesOf(leader), 14).pValue < 0.05;
  const unrelated = ['walks', 'trends', 'one step', 'several steps'].flatMap((kind) =>
    [...Object.values(SHAPES), ...Object.values(SHAPES)].map((shape) =>
      passes(shape(120, random), UNRELATED[kind](120, random)),
    ),
  );
  const leading = Array.from({ length: 10 }, () => SHAPES.wandering(127, random)).map((own) =>
    passes(
      own.slice(0, 120),
      own.slice(7).map((value) => value + 0.05 * random.normal()),
    ),
  );
  expect(unrelated.filter(Boolean).length).toBeLessThanOrEqual(3);
  expect(leading.filter(Boolean).length).toBeGreaterThanOrEqual(8);
});

test('a series that leads has its lag named, with an interval and a sign', () => {
  const random = randomStream(3);
  const { strongest } = searchLags(
    curve(140, waves),
    curve(140, (day) => 0.2 * random.normal() - waves(day + 6)),
    12,
  );
  expect(strongest).toMatchObject({ lag: 6, rho: expect.closeTo(-1, 1) });
  expect([
    strongest.lower < 6,
    strongest.upper > 6,
    strongest.upper - strongest.lower < 7,
    strongest.pValue < 0.05,
  ]).not.toContain(false);
});

test("an error in the follower's dates widens the interval", () => {
  const [follower, leader] = [curve(100, waves), curve(100, (day) => waves(day + 3))];
  expect(searchLags(follower, leader, 6, 2).strongest).toMatchObject({ lag: 3, lower: -1, upper: 7 });
});

test('one step that meets another is no evidence', () => {
  const step = (day) => Math.tanh((day - 40) / 4);
  const { strongest } = searchLags(
    curve(80, step),
    curve(80, (day) => Math.tanh((day - 35) / 3)),
    10,
  );
  expect([strongest.lag, strongest.pValue > 0.2]).toEqual([5, true]);
});

test.each([
  ['edge', (day) => waves(day / 2), (day) => waves((day + 12) / 2)],
  ['tied', (day) => day ** 2, (day) => (day + 30) ** 2],
  ['no changes', waves, (day) => 0.1 * day],
])('no lag is named: %s', (unnamed, follower, leader) => {
  const [own, other] = [curve(60, follower), curve(100, (day) => leader(day - 20))];
  const earlier = { ...other, dates: other.dates.map((date) => addDays(date, -20)) };
  expect(searchLags(own, earlier, 8)).toMatchObject({ strongest: null, unnamed });
});

const DATES = dateRange('2024-01-01', 366);
const weekOf = (day) => Math.floor(day / 7);
const monthOf = (day) => DATES[day].slice(0, 7);

test.each([
  ['week_ending', weekOf, (days) => DATES[days.at(-1)]],
  ['week_start', weekOf, (days) => DATES[days[0]]],
  ['week', weekOf, (days) => DATES[days[0]]],
  ['month', monthOf, (days) => monthOf(days[0])],
  ['date', monthOf, (days) => DATES[days[0]]],
])('a mean belongs to the middle of its period, under the header %s', async (header, periodOf, label) => {
  const days = [...DATES.keys()].slice(0, periodOf === weekOf ? 364 : 366);
  const periods = [...new Set(days.map(periodOf))].map((period) => days.filter((day) => periodOf(day) === period));
  const read = async (valueOn) => {
    const rows = periods.map((own) => `${label(own)},${mean(own.map(valueOn))}\n`);
    return (await readSeries(write(`${newFolder()}/a.csv`, `${header},contacts\n${rows.join('')}`))).regions[0];
  };
  const found = laggedCorrelation({
    follower: curve(366, slow),
    leader: await read((day) => 9 + slow(day + 5)),
    lags: [2, 5, 8],
  });
  expect(Math.max(...found.map(({ ofChanges }) => ofChanges))).toBe(found[1].ofChanges);
  expect(fitTransition(await read((day) => 2 + Math.tanh((day - 180) / 40))).midpointDate).toBe(DATES[180]);
});

test(
  'the command finds the lag of weekly means, and says when chance could explain a match',
  { tags: 'slow' },
  async () => {
    const [cases, weekly] = ['lag-cases.csv', 'lag-weekly.csv'].map((name) => join(ROOT, 'test/fixtures/cases', name));
    const { stdout } = await outbreak(['lag', cases, weekly, '--disease', 'covid-19', '--json']);
    const { lag } = JSON.parse(stdout).regions[0].strongest;
    expect([lag > 0.5, lag < 3.5]).toEqual([true, true]);
    const rows = UNRELATED.walks(140, randomStream(1)).map(
      (value, day) => `${addDays('2022-01-03', day)},${100 + value}\n`,
    );
    const unrelated = await outbreak(['lag', cases, write(`${newFolder()}/a.csv`, `date,index\n${rows.join('')}`)]);
    expect(unrelated.stdout).toMatch(/chance could explain it/);
    expect(unrelated.stderr).toMatch(/growth is dated as the file is[^]*^warning: .*chance could explain it/m);
  },
);
