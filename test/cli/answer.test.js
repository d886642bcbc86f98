import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, describe, expect, test } from 'vitest';
import { addDays, dateRange } from '../../lib/core/calendar.js';
import { flagName } from '../../lib/core/typed-options.js';
import { launch, visit } from '../support/browser.js';
import { csvOf } from '../support/epidemics.js';
import { CHROMIUM, needing, newFolder, outbreak, readCsv, readJson, write } from '../support/index.js';

const file = (text) => write(join(newFolder(), 'cases.csv'), text);
const dates = dateRange('2024-01-01', 21);
const growing = (rate, region) => ({
  region,
  dates,
  values: dates.map((_, day) => Math.round(500 * Math.exp(rate * day) * (1 + 0.05 * Math.sin(2 * day)))),
});
const own = file(csvOf(growing(0.05, 'A')));
const QUICK = ['--model', 'constant', '--draws', '300', '--threads', '1'];

test.each([
  [['--generation-time', '5'], /--generation-time takes MEAN,SD/],
  [['--delay', '1,50'], /--delay: no distribution/],
  [['--disease', 'rsv', '--delay', own], /not a line list/],
  [['--model', 'seir', '--disease', 'rsv'], /--model seir cannot follow --disease/],
])('fit refuses %j', async (flags, message) => {
  expect(await outbreak(['fit', own, '--json', ...flags])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  });
});

test('a line list gives the delay, and the settings repeat the run without it', { tags: 'slow' }, async () => {
  const rows = dates.flatMap((date, day) =>
    [2, 4].map((wait) => `${2 * day + wait / 2},${date},${addDays(date, wait)}`),
  );
  const list = file(['case_id,date_of_onset,date_of_report', ...rows].join('\n'));
  const fit = async (...flags) => JSON.parse((await outbreak(['fit', own, '--json', ...QUICK, ...flags])).stdout);
  const first = await fit('--disease', 'influenza', '--delay', list);
  expect(first.assumed).toMatchObject({ datedByInfection: true, delay: { mean: expect.closeTo(1.5 + 3, 0.5) } });
  const names = ['disease', 'delay', 'onsetToReport', 'latentPeriod', 'infectiousPeriod', 'threshold', 'seed'];
  const again = await fit(
    ...names.flatMap((name) => (first.settings[name] ? [`--${flagName(name)}`, String(first.settings[name])] : [])),
  );
  expect(again.regions[0].trend).toEqual(first.regions[0].trend);
});

describe('fit with many regions', { tags: 'slow' }, () => {
  const RATES = { Slow: 0.03, '<b>Fast</b>': 0.08, Falling: -0.06, Middle: 0.05 };
  const out = newFolder();
  let stdout;
  beforeAll(async () => {
    const many = file(csvOf(...Object.entries(RATES).map(([region, rate]) => growing(rate, region))));
    ({ stdout } = await outbreak(['fit', many, '--disease', 'measles', '--out', out, ...QUICK]));
  });

  test('says what it assumed, then the answers, then the diagnostics', () => {
    expect(stdout).toMatch(/^Assumed measles.*\n\nOf 4 regions: 3 growing, 1 shrinking[^]*Falling +shrinking[^]*R-hat/);
    const { assumed, regions } = readJson(out, 'results.json');
    expect(assumed.text).toBe(stdout.split('\n')[0]);
    expect(Object.fromEntries(regions.map(({ region, trend }) => [region, trend.growthRate.median]))).toEqual(
      Object.fromEntries(Object.entries(RATES).map(([region, rate]) => [region, expect.closeTo(rate, 1.5)])),
    );
    const shares = readCsv(out, 'daily.csv').filter((row) => row.region === 'Slow' && row.quantity === 'reportedShare');
    expect(shares.findLast(({ median }) => median >= 0.5).date).toBe(regions[0].trend.date);
    expect(readdirSync(join(out, 'regions'))).toHaveLength(4);
  });

  needing({ Chromium: CHROMIUM }, 'in a browser, on a phone', () => {
    test("the table sorts, and leads to a region's page with its charts", async () => {
      const browser = await launch();
      try {
        const address = pathToFileURL(join(out, 'index.html')).href;
        const { page, problems } = await visit(browser, address, { width: 390, height: 800 });
        const names = page.locator('table.regions tbody a');
        await page.getByRole('button', { name: 'Growth a day' }).click();
        expect(await names.allTextContents()).toEqual(['<b>Fast</b>', 'Middle', 'Slow', 'Falling']);
        await names.first().click();
        await page.locator('.annotation-text', { hasText: '<b>Fast</b>' }).first().waitFor();
        expect(await page.locator('.headline').textContent()).toMatch(/^The outbreak is growing/);
        const width = await page.evaluate(() => document.documentElement.scrollWidth);
        expect([width, await page.locator('main b').count(), problems]).toEqual([390, 0, []]);
      } finally {
        await browser.close();
      }
    });
  });
});
