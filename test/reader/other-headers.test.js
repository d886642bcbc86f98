// The same tables under other headers, in other languages and in other orders.
import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { addDays } from '../../lib/core/calendar.js';
import { bytesOf, read, series, sum } from '../support/reading.js';

const SEASON = [21, 34, 56, 81, 90, 76, 64, 52, 43, 35, 30, 18];
const day = (k) => addDays('2025-03-03', k);
const saturday = (k) => addDays('2025-01-04', 7 * k);
const table = (header, row) => [header, ...SEASON.flatMap((count, k) => row(count, k))];

async function summary(lines, options) {
  const { regions, warnings } = await read(lines, options);
  const [{ values, dates, imported = [] }] = regions;
  return { regions: regions.length, total: sum(values), last: dates.at(-1), imported: sum(imported), warnings };
}

describe('a second date', () => {
  const snapshots = (row) =>
    [9, 10, 11].flatMap((seen) =>
      SEASON.slice(0, seen + 1).map((count, k) => row(saturday(seen + 1), k, count - 11 + seen)),
    );
  test.each([
    ['report_date,week_ending,cases', (seen, k, count) => `${seen},${saturday(k)},${count}`],
    ['report_date,target_end_date,value', (seen, k, count) => `${seen},${saturday(k)},${count}`],
    ['date,onset_date,cases', (seen, k, count) => `${seen},${saturday(k)},${count}`],
    ['report_date,mmwr_year,mmwr_week,cases', (seen, k, count) => `${seen},2025,${k + 1},${count}`],
  ])('in %s does not date the counts', async (header, row) => {
    expect(await summary([header, ...snapshots(row)])).toMatchObject({ total: 600, last: '2025-03-22' });
  });

  test.each([
    ['snapshots', (count, report) => count - 2 + report],
    ['additions', (count, report) => [count - 12, 9, 3][report]],
  ])('of %s is seen though the first rows are all of one report', async (_, valueOf) => {
    const rows = [0, 1, 2].flatMap((report) =>
      SEASON.flatMap((count, k) =>
        Array.from({ length: 40 }, (_, county) => `${day(k)},C${county},${day(20 + report)},${valueOf(count, report)}`),
      ),
    );
    const found = await summary(['reference_date,county,report_date,cases', ...rows]);
    expect(found).toMatchObject({ regions: 40, total: 600, last: day(11) });
  });

  test('gives way to the week that it reports, but not to one that holds several reports', async () => {
    const header = 'report_date,week_ending,cases';
    const weekly = table(header, (count, k) => `${addDays(saturday(k), 5)},${saturday(k)},${count}`);
    const daily = table(header, (count, k) => `${day(k)},${day(k < 7 ? 6 : 13)},${count}`);
    expect(await summary(weekly)).toMatchObject({ total: 600, last: saturday(11), warnings: [] });
    expect(await summary(daily)).toMatchObject({ total: 600, last: day(11), warnings: [] });
  });
});

describe('a list of people', () => {
  const people = (header, row) =>
    table(header, (_, k) => row(`Quorra ${'ABCDEFGHIJKL'[k]}oon`, day(Math.floor(k / 2)), k));
  test.each([
    ['Fallnummer,Name,Geburtsdatum,Meldedatum', (name, date, k) => `${k},${name},1961-02-${k + 10},${date}`],
    ['Name,Date,cases', (name, date) => `${name},${date},1`],
    ['Patient,Date,Value', (name, date, k) => `${name},${date},${7 * k}`],
    ['who,date,days_absent', (name, date, k) => `${name},${date},${(k % 4) + 1}`],
    ['case_id,onset,secondary_cases', (_, date, k) => `${k},${date},${k < 6 ? 0 : 2 * k}`],
  ])('under %s is counted by row, and shows nobody', async (header, row) => {
    const lines = people(header, row);
    expect(await summary(lines)).toMatchObject({ regions: 1, total: 12 });
    expect(JSON.stringify(await read(lines))).not.toMatch(/Quorra|1961/);
  });

  test('cannot be split by a column of names, whatever its header', async () => {
    const lines = people('who,onset', (name, date) => `${name},${date}`);
    await expect(read(lines, { regionColumn: 'who' })).rejects.toThrow('says who each case is');
  });
});

const MONTHS = 'January February March April May June July August September October November December'.split(' ');
test.each([
  ['mmwr_yr,mmwr_wk,count', (k) => `2026,${k + 1}`, '2026-03-28'],
  ['cdc_year,cdc_week,count', (k) => `2026,${k + 1}`, '2026-03-28'],
  ['season,mmwr_week,count', (k) => `2024/25,${((k + 46) % 52) + 1}`, '2025-02-08'],
  ['w/c,count', (k) => addDays('2026-01-04', 7 * k), '2026-03-28'],
  ['week,date,count', (k) => `${k + 1},${addDays('2024-12-29', 7 * k)}`, '2025-03-22'],
  ['week,date,count', (k) => `${k + 1},${addDays('2025-01-05', 7 * k)}`, '2025-03-23'],
  ['week,date,count', (k) => `${k + 1},${addDays('2024-12-30', 7 * k)}`, '2025-03-23'],
  ['year,month,count', (k) => `2026,${MONTHS[k]}`, '2026-12-31'],
])('the periods of %s end on their last day (%#)', async (header, time, last) => {
  const found = await summary(table(header, (count, k) => `${time(k)},${count}`));
  expect(found).toMatchObject({ total: 600, last, warnings: [] });
});

test.each([
  ['date,total_tests,positive_tests', (count) => `${9 * count},${count}`, 0],
  ['date,severe_cases,count', (count) => `4,${count}`, 0],
  ['date,expected_cases,observed', (count) => `${count + 2},${count}`, 0],
  ['date,flag,cases', (count, k) => `${k < 6 ? 'NA' : 'NO'},${count}`, 0],
  ['date,cas_autochtones,cas_importes', (count) => `${count - 3},3`, 36],
  ['date,dengue_local_cases,imported', (count) => `${count - 3},3`, 36],
  ['date,non_travel_cases,travel_cases', (count) => `${count - 3},3`, 36],
  ['date,acquired_locally,acquired_overseas', (count) => `${count - 3},3`, 36],
])('%s is one series of all the cases', async (header, cells, imported) => {
  const found = await summary(table(header, (count, k) => `${day(k)},${cells(count, k)}`));
  expect(found).toMatchObject({ regions: 1, total: 600, imported, warnings: [] });
});

test.each([
  [table('date,n,flu_a', (count, k) => `${day(k)},${9 * count},${count}`), '"n" was read, and not "flu_a"'],
  [table('date,cases,reported', (count, k) => `${day(k)},0,${count}`), '"cases" was read, and not "reported"'],
  [series('date,cases', SEASON.with(5, -9)), '-9 in row 7 was taken for a correction'],
  [series('date,cases', SEASON.with(11, -1)), '-1 in row 13 was taken for a correction'],
  [series('date,cases', [...SEASON, 7]).with(13, '9999-12-31,7'), 'Left out 7 cases with no date'],
  [['month,cases_ytd', '2024-11,8', '2024-12,12', '2025-01,30', '2025-02,70'], 'does not fall with the new year'],
  [table('year_week,cases', (count, k) => `${202601 + k},${count}`), 'MMWR'],
  [table('week,date,cases', (count, k) => `${k + 1},${addDays('2026-01-04', 7 * k)},${count}`), '--period-dates'],
])('a guess is told in a warning (%#)', async (lines, words) => {
  expect((await read(lines)).warnings.join()).toContain(words);
});

test('one -9 among many counts is a correction', async () => {
  const counts = Array.from({ length: 100 }, () => SEASON).flat();
  expect(await summary(series('date,cases', counts.with(5, -9)))).toMatchObject({ total: 59_915, warnings: [] });
});

test('a region that rises and falls speaks for one that only rises', async () => {
  const lines = table('date,state,cases', (count, k) => [
    `${saturday(k)},Alabama,${12 + 4 * k * k}`,
    `${saturday(k)},Texas,${count}`,
  ]);
  expect(await summary(lines)).toMatchObject({ total: 2168, warnings: [] });
});

test('weekly values that level off, with one dip, lean to totals', async () => {
  const totals = [21, 55, 111, 192, 282, 358, 422, 474, 517, 552, 582, 600, 598, 603];
  expect((await summary(series('date,cases', totals, saturday(0), 7))).total).toBe(603);
});

test('a code finds its region, and holds it together when it is renamed', async () => {
  const places = (header, nameOn) =>
    table(header, (count, k) => [`${day(k)},11,${nameOn(k)},${count}`, `${day(k)},12,Bo,${count + 1}`]);
  const renamed = places('date,location,location_name,value', (k) => (k < 6 ? 'Aa' : 'Aa City'));
  expect(await summary(renamed)).toMatchObject({ regions: 2, total: 600 });
  const coded = places('data,cod_municipio,municipio,casos', () => 'Aa');
  expect(await summary(coded, { regions: ['12'] })).toMatchObject({ regions: 1, total: 612 });
});

test('places that share a placeholder for a code stay apart, though no date has both', async () => {
  const lines = table('date,location,location_name,new_cases', (count, k) => [
    `${day(k)},12,Bo,${count}`,
    ...(k === 2 || k === 3 ? [`${day(k)},0,${k === 2 ? 'East' : 'West'},5`] : []),
  ]);
  expect((await read(lines)).regions.map(({ region }) => region)).toEqual(['Bo', 'East', 'West']);
});

test('a dictionary in an archive is not its table', async () => {
  const files = { 'dictionary.csv': bytesOf(['field,meaning']), 'cases.csv': bytesOf(series('date,cases', SEASON)) };
  expect((await summary(zipSync(files))).total).toBe(600);
});
