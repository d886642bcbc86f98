// What a value is, and what stands beside it.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { diceOf } from '../../bench/publishers/outbreak.ts';
import { addDays } from '../../lib/core/calendar.js';
import { knownOn } from '../../lib/core/known-on.js';
import { DATA, needing } from '../support/index.js';
import { read, reportsOf, series, sum } from '../support/reading.js';

const { poisson, binomial, chance } = diceOf('kinds');
const COUNTS = Array.from({ length: 98 }, (_, k) => poisson(60 + 30 * Math.sin(k / 15)));
const rolling = (days) => COUNTS.map((_, k) => (k < days - 1 ? undefined : sum(COUNTS.slice(k - days + 1, k + 1))));
const total = async (lines, options) => sum((await read(lines, options)).regions[0].values);

describe('rolling sums', () => {
  test.each([
    ['value', rolling(7)],
    ['new_cases', rolling(7)],
    ['cases in the last 14 days', rolling(14)],
    ['value', rolling(7).map((own) => own && (own / 7).toFixed(2))],
  ])('under %s give each case once (%#)', async (header, values) =>
    expect(await total(series(`date,${header}`, values))).toBe(sum(COUNTS)),
  );

  test('of any length can be named', async () =>
    expect(await total(series('date,n', rolling(2)), { rollingDays: 2 })).toBe(sum(COUNTS)));

  test('are not what every number of days in a header means', async () =>
    expect(await total(series('date,new cases within 28 days of travel', COUNTS))).toBe(sum(COUNTS)));
});

test.each(['value', 'beds_in_use'])('a level under %s is refused', (header) => {
  let beds = 600;
  const levels = COUNTS.map((count) => (beds = binomial(beds, 0.9) + count));
  return expect(read(series(`date,${header}`, levels))).rejects.toThrow(/a level, .* not counts/);
});

test('values that do not grow with the days between them are no counts', () => {
  const days = [...Array(14).keys()].map((k) => 7 * k).concat([93, 95, 98, 100, 102, 105]);
  const lines = ['date,value', ...days.map((day) => `${addDays('2024-06-03', day)},${poisson(2000)}`)];
  return expect(read(lines)).rejects.toThrow(/concentrations, and not counts/);
});

test.each([
  ['a sawtooth', (k) => 10 + ((3 * k) % 23)],
  ['a sine', (k) => Math.round(900 + 700 * Math.sin(k))],
  ['a curve with a ripple', (k) => Math.round(200 * 1.01 ** k * (1 + 0.2 * Math.sin(2 * k)))],
  ['a sharp wave with Poisson noise', (k) => poisson(5 + 1000 * Math.exp(-(((k - 20) / 5) ** 2)))],
])('%s, as a teacher might make it up, is new cases', async (_, formula) => {
  const values = Array.from({ length: 120 }, (_, k) => formula(k));
  expect(await read(series('date,cases', values))).toMatchObject({ regions: [{ values }], warnings: [] });
});

test('counts that scatter less than counts do are still read under a header that names cases', async () => {
  const values = COUNTS.map((_, k) => Math.round(20 + 480 * Math.exp(-(((k - 50) / 20) ** 2))) + binomial(10, 0.5));
  expect((await read(series('date,cases', values))).regions[0].values).toEqual(values);
});

describe('a column beside the counts', () => {
  const sites = (k) => Math.min(100, 50 + 4 * (97 - k));
  const kinds = async (name, column) => {
    const cells = COUNTS.map((_, k) => `${poisson(3 * sites(k))},${column(k)}`);
    return (await read(series(`date,new_cases,${name}`, cells))).regions[0].flags?.map(({ kind }) => kind);
  };
  test.each(['labs_reporting', 'base'])('%s withdraws the verdict if the last counts fall with it', async (name) =>
    expect(await kinds(name, sites)).toEqual(['changed coverage']),
  );
  test.each([
    ['labs_reporting', () => 100],
    ['deaths', sites],
    ['other_ward', (k) => poisson(3 * sites(k))],
  ])('%s says nothing of coverage (%#)', async (name, column) => expect(await kinds(name, column)).toBeUndefined());
});

test('a triangle with a column for each delay says what was known when', async () => {
  const rows = ['5,3,1,1', '6,4,2,0', '7,5,1,', '8,2,,', '9,,,'];
  const [cases] = (await read(series('date,value_-1w,value_0w,value_1w,value_>1w', rows, '2025-01-05', 7))).regions;
  expect(Object.values(reportsOf(cases))).toEqual([10, 12, 13, 10, 9]);
  expect(Object.values(reportsOf(knownOn(cases, '2025-01-19')))).toEqual([9, 10, 7]);
});

test('a total since the first day of its row covers a report that is lacking, and starts again', async () => {
  const rows = ['12-17,5', '12-24,', '12-31,12'].map((row) => `2023-12-11,2023-${row}`);
  const [cases] = (await read(['start,end,n', ...rows, '2024-01-01,2024-01-07,4', '2024-01-01,2024-01-14,9'])).regions;
  expect([Object.values(reportsOf(cases)), cases.spans.filter((span) => span > 1)]).toEqual([
    [5, 7, 4, 5],
    [7, 14, 7, 7],
  ]);
});

test('a total that could be a glitch starts again with the year if those of most regions do', async () => {
  const totals = {
    Aa: [300, 380, 450, 60, 130, 210],
    Bb: [200, 260, 330, 50, 110, 160],
    Cc: [60, 80, 99, 23, 101, 130],
  };
  const rows = Object.entries(totals).flatMap(([region, own]) =>
    series(
      '',
      own.map((n) => `${region},${n}`),
      '2021-12-12',
      7,
    ).slice(1),
  );
  const { regions } = await read(['date,region,cumulative_cases', ...rows]);
  expect(regions.map(({ values }) => sum(values))).toEqual([660, 490, 229]);
});

test('a year that starts with week 0 has a short first and last week', async () => {
  const [cases] = (await read(['week,new_cases', '2022-W00,2', '2022-W01,7', '2022-W51,7', '2022-W52,6'])).regions;
  expect(reportsOf(cases)).toEqual({ '2022-01-02': 2, '2022-01-09': 7, '2022-12-25': 7, '2022-12-31': 6 });
  expect([cases.spans[0], cases.spans[7], cases.spans.at(-1)]).toEqual([2, 7, 6]);
});

test.each([
  ['onset', {}],
  ['report', { dateColumn: 'report_date' }],
])('cases that lack their date of %s are counted on about the right days', async (_, options) => {
  const cases = COUNTS.slice(0, 40).flatMap((count, k) => Array.from({ length: count }, () => [k, k + poisson(4)]));
  const side = options.dateColumn ? 1 : 0;
  const cells = (days) =>
    days.map((day, at) => (at === side && chance(days[1] > 30 ? 0.6 : 0.1) ? '' : addDays('2025-03-01', day)));
  const [{ values, dates }] = (await read(['onset_date,report_date', ...cases.map(cells)], options)).regions;
  expect(sum(values)).toBe(cases.length);
  const late = sum(values.filter((_, k) => dates[k] >= '2025-03-26'));
  expect(late / cases.filter((days) => days[side] >= 25).length).toBeCloseTo(1, 1);
});

needing({ datasets: DATA }, "Italy's levels", () => {
  test.each(['terapia_intensiva', 'ricoverati_con_sintomi', 'isolamento_domiciliare'])(
    '%s is refused by its values alone',
    (column) => {
      const text = readFileSync(join(DATA, 'italy-protezione-civile.csv'), 'utf8').replace(column, 'x1');
      return expect(read([text], { valueColumn: 'x1' })).rejects.toThrow(/a level, .* not counts/);
    },
  );
});
