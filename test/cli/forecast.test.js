import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import Papa from 'papaparse';
import { beforeAll, expect, test } from 'vitest';
import { addDays, dateRange } from '../../lib/core/calendar.js';
import { launch, visit } from '../support/browser.js';
import { CHROMIUM, needing, newFolder, outbreak, readCsv, readJson, write } from '../support/index.js';

const PLACES = [
  ['01', 'Alabama'],
  ['02', 'Alaska'],
  ['US', 'US'],
];
const admissions = (place, week) => Math.round([300, 40, 9000][place] * Math.exp(Math.sin(week / 4 + place / 3)));
const endOf = (week) => addDays('2024-10-05', 7 * week);

/** A hub's file with a snapshot for each of the weeks from 10 to `last`. */
function hubFile(last) {
  const lines = ['as_of,target,target_end_date,location,location_name,observation'];
  for (let snapshot = 10; snapshot <= last; snapshot++)
    PLACES.forEach(([code, name], place) => {
      for (let week = 0; week <= snapshot; week++)
        lines.push(`${endOf(snapshot)},wk inc flu hosp,${endOf(week)},"${code}",${name},${admissions(place, week)}`);
    });
  return write(join(newFolder(), 'time-series.csv'), lines.join('\n'));
}

const QUICK = ['--threads', '1', '--disease', 'influenza'];
const json = async (...args) => JSON.parse((await outbreak([...args, '--json'])).stdout);
const [file, out] = [hubFile(12), join(newFolder(), 'out')];
let printed, result;
beforeAll(async () => {
  printed = await outbreak(['forecast', file, '--out', out, ...QUICK]);
  result = readJson(out, 'results.json');
});

test("the table follows the hubverse's rules, with the file's codes and target", () => {
  expect(printed.status).toBe(0);
  const text = readFileSync(join(out, 'forecast.csv'), 'utf8');
  const { data, meta } = Papa.parse(text, { header: true, skipEmptyLines: true });
  expect(meta.fields.join()).toBe(
    'reference_date,target,horizon,location,target_end_date,output_type,output_type_id,value',
  );
  const levels =
    '0.01 0.025 0.05 0.1 0.15 0.2 0.25 0.3 0.35 0.4 0.45 0.5 0.55 0.6 0.65 0.7 0.75 0.8 0.85 0.9 0.95 0.975 0.99';
  const rowOf = (location, horizon) => (level) => ({
    reference_date: endOf(13),
    target: 'wk inc flu hosp',
    horizon: String(horizon),
    location,
    target_end_date: endOf(13 + horizon),
    output_type: 'quantile',
    output_type_id: level,
    value: expect.stringMatching(/^\d+$/),
  });
  expect(data).toEqual(PLACES.flatMap(([code]) => [0, 1, 2, 3].flatMap((k) => levels.split(' ').map(rowOf(code, k)))));
  const quantiles = result.regions.flatMap(({ weeks }) => weeks.map((week) => week.quantiles));
  expect(data.map(({ value }) => Number(value))).toEqual(quantiles.flatMap((own) => own.toSorted((a, b) => a - b)));
  result.regions.forEach(({ weeks: [{ lower, upper }] }, place) => {
    expect([lower < admissions(place, 13), admissions(place, 13) < upper]).toEqual([true, true]);
  });
});

test(
  'the track record is what the command gave on those dates, and later rows change nothing',
  { tags: 'slow' },
  async () => {
    const earlier = await json('forecast', hubFile(11), '--past-forecasts', '0', ...QUICK);
    const asOf = await json('forecast', file, '--as-of', endOf(11), '--past-forecasts', '0', '--disease', 'influenza');
    expect(asOf.regions).toEqual(earlier.regions);
    expect(readCsv(out, 'track-record.csv').filter(({ date }) => date === endOf(11))).toMatchObject(
      earlier.regions.map(({ region, weeks: [{ median }] }, place) => ({
        region,
        median,
        observed: admissions(place, 12),
      })),
    );
    expect(result.trackRecord.map(({ forecasts }) => forecasts)).toEqual([6, 3]);
  },
);

test('one region alone, fewer weeks and the report of a fit all have the same numbers', { tags: 'slow' }, async () => {
  const alone = await json('forecast', file, '--region', '02', '--weeks-ahead', '2', '--past-forecasts', '0', ...QUICK);
  const { weeks } = result.regions[1];
  expect(alone.regions).toMatchObject([{ location: '02', weeks: weeks.slice(0, 2) }]);

  const folder = join(newFolder(), 'fit');
  await outbreak([
    'fit',
    file,
    '--region',
    'Alaska',
    '--model',
    'constant',
    '--draws',
    '100',
    '--out',
    folder,
    ...QUICK,
  ]);
  const page = readFileSync(join(folder, 'index.html'), 'utf8').replace(/(<[^>]*>|\s)+/g, ' ');
  for (const { end, median, lower, upper } of weeks)
    expect(page).toContain([end, ...[median, lower, upper].map((count) => count.toLocaleString('en-US'))].join(' '));
  const total = readCsv(folder, 'daily.csv').find((row) => row.quantity === 'forecastTotal' && row.date === endOf(13));
  expect(Math.round(total.median)).toBe(weeks[0].median);
});

test("a backtest does not see later rows, even through the reader's guesses", async () => {
  // The first 60 days only rise, and would pass for running totals. The later ones show that they are not.
  const rising = (day) => 100 + 3 * day;
  const fileOf = (later) => {
    const rows = dateRange('2024-01-01', 81).map((date, day) => `${date},${day < 67 ? rising(day) : later(day)}`);
    return write(join(newFolder(), 'cases.csv'), ['date,cases', ...rows].join('\n'));
  };
  const flags = ['--date', '2024-02-29', '--horizon', '7', '--method', 'default', '--method', 'baseline', ...QUICK];
  const [one, other] = await Promise.all(
    [rising, (day) => 100 + ((37 * day) % 90)].map((later) => json('backtest', fileOf(later), ...flags)),
  );
  const forecastsIn = ({ scores }) => scores.map(({ method, median, upper95 }) => ({ method, median, upper95 }));
  expect(one.scores[0].observed).not.toBe(other.scores[0].observed);
  expect(forecastsIn(other)).toEqual(forecastsIn(one));
  const readOtherwise = ({ warnings }) =>
    warnings.filter((text) => text.startsWith('Without its rows after 2024-02-29'));
  expect([one, other].map((own) => readOtherwise(own).length)).toEqual([0, 1]);
  expect(other.summary).toMatchObject([
    { method: 'default', meanLogWis: other.scores[0].logWis },
    { method: 'baseline', relativeLogWis: 1 },
  ]);
});

test('eight weeks that end on Sundays get a forecast, a warning and a hint', async () => {
  const rows = [5, 9, 14, 22, 30, 41, 48, 60].map((cases, week) => `${addDays('2024-01-07', 7 * week)},${cases}`);
  const own = write(join(newFolder(), 'own.csv'), ['week_ending,new_cases', ...rows].join('\n'));
  const { status, stdout, stderr } = await outbreak(['forecast', own, '--json', '--past-forecasts', '2', ...QUICK]);
  expect(status).toBe(0);
  expect(stderr).toMatch(/--week-ends sunday keeps them[^]*warning: .*little history: with 6 earlier weeks/);
  expect(JSON.parse(stdout)).toMatchObject({ referenceDate: '2024-03-02', target: 'wk inc case' });
});

test.each([
  [['--weeks-ahead', '13'], /--weeks-ahead/],
  [['--as-of', '2020-01-01'], /2020-01-01/],
])('it refuses %j', async (flags, message) => {
  expect(await outbreak(['forecast', file, '--json', ...flags])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  });
});

needing({ Chromium: CHROMIUM }, 'the page of a forecast', () => {
  test('draws a fan and a track record for each region', async () => {
    const browser = await launch();
    const { page, problems } = await visit(browser, pathToFileURL(join(out, 'index.html')).href);
    for (const chart of await page.locator('.live-chart').all()) {
      await chart.scrollIntoViewIfNeeded();
      await chart.getByText('Alaska').waitFor();
      expect(await chart.locator('.cartesianlayer .subplot').count()).toBe(3);
    }
    expect([await page.locator('.live-chart').count(), problems]).toEqual([2, []]);
    await browser.close();
  });
});
