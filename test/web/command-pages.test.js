// The page of each command, on a wide screen, on a phone and on paper.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, describe, expect, test } from 'vitest';
import { dateRange } from '../../lib/core/calendar.js';
import { mapInParallel } from '../../lib/core/concurrency.js';
import { inEachBrowser } from '../support/browser.js';
import { needing, newFolder, outbreak, PDFTOTEXT, readCsv, ROOT, write } from '../support/index.js';
import { faultsOnScreen, figuresDrawn, isRaw, PHONE, print } from '../support/pages.js';

const RATES = { Aland: 0.03, Borland: -0.03, Corland: 0.02, Dorland: -0.02, Erland: 0.025, Forland: -0.025 };
const DATES = dateRange('2021-01-03', 56);
const folder = newFolder();

/** Each region has a wild count of its own, so that there are warnings to fold. */
const rows = Object.entries(RATES).flatMap(([region, rate], k) =>
  DATES.map((date, day) => {
    const count = 9000 * Math.exp(rate * day) * (1 + 0.03 * Math.sin(day * day + k)) * (day === 8 + k ? 9 : 1);
    return `${region},${date},${Math.round(count)},50000000`;
  }),
);
const cases = write(join(folder, 'cases.csv'), ['region,date,new_cases,population', ...rows].join('\n'));
const edges = write(join(folder, 'edges.csv'), 'from,to,travellers\nAlba,Brae,100\nBrae,Cove,100');
const sizes = write(join(folder, 'sizes.csv'), 'region,population\nAlba,20000\nBrae,500000\nCove,9000');
const fixtures = join(ROOT, 'test/fixtures/cases');
const renewal = write(
  join(folder, 'renewal.yaml'),
  `parameters:
  R: { prior: "lognormal(0, 0.3)", walk: { sd: 0.1, every: 28 } }
  seeds: { prior: "lognormal(9, 1)" }
  share: 1
daily:
  infections: if(t <= 5, seeds, R * share * delayed(infections, 5, 2)) + 0 * (seeds + seeds + seeds + seeds + seeds + seeds)
scenarios:
  fewer: { share: { changes: { 60: 0.5 } } }
observe:
  new_cases: negativeBinomial(infections, 5)`,
);
const QUICK = '--model constant --disease covid-19 --draws 100'.split(' ');
const RUNS = {
  fit: ['fit', cases, ...QUICK],
  model: ['fit', cases, '--model', renewal, '--region', 'Aland', '--draws', '100', '--chains', '2'],
  forecast: ['forecast', cases, '--weeks-ahead', '8', '--past-forecasts', '1'],
  seir: ['fit', cases, '--model', 'seir', '--region', 'Aland'],
  rt: ['rt', cases, '--si-mean', '4.7', '--si-sd', '2.9'],
  lag: ['lag', join(fixtures, 'lag-cases.csv'), join(fixtures, 'lag-weekly.csv')],
  backtest: ['backtest', cases, '--method', 'baseline', '--horizon', '7', '--date', '2021-02-13'],
  network: ['network', edges, '--populations', sizes, ...'--r0 3 --latent-period 2 --infectious-period 5'.split(' ')],
  simulate: ['simulate', join(ROOT, 'data/models/towns.yaml')],
  agents: ['agents', '--agents', '20000', '--days', '2'],
};
const PAGES = [...Object.keys(RUNS).map((name) => `${name}/index.html`), 'fit/regions/1-aland.html'];
/** What stands at the right edge of the widest charts. */
const AT_THE_RIGHT = {
  'fit/regions/1-aland.html': /R goes to 0.7 in two weeks Reported/,
  'forecast/index.html': /Corland[^]*Forland[^]*Half of the totals/,
};
const addressOf = (path) => pathToFileURL(join(folder, path)).href;

describe('the pages of the commands', { tags: 'slow' }, () => {
  const printed = {};
  beforeAll(async () => {
    await mapInParallel(Object.entries(RUNS), 2, async ([name, args]) => {
      const { status, stdout, stderr } = await outbreak([...args, '--out', join(folder, name)]);
      expect(status, stderr).toBe(0);
      printed[name] = stdout;
    });
  });
  const pageOf = (name) => readFileSync(join(folder, name, 'index.html'), 'utf8').replace(/(<[^>]*>|\s)+/g, ' ');

  test("rt and lag lead with each region's answer, on the page and in the terminal", () => {
    const last = readCsv(folder, 'rt/rt.csv').findLast(({ region }) => region === 'Forland');
    const row = `Forland ${DATES.at(-1)} ${last.mean.toFixed(2)} (${last.lower.toFixed(2)} to ${last.upper.toFixed(2)}) R below 1`;
    const [{ lag }] = readCsv(folder, 'lag/lags.csv');
    for (const textOf of [pageOf, (name) => printed[name].replace(/\s+/g, ' ')]) {
      expect(textOf('rt')).toMatch(/Of 6 regions: \d with R above 1, .*3 with R below 1\./);
      expect(textOf('rt')).toContain(row);
      expect(textOf('lag')).toContain(`match best at a lag of ${lag} days`);
    }
  });

  test('no table stops after its first rows, or has a raw heading or number in the terminal', () => {
    expect(Object.keys(RUNS).filter((name) => /The first \d+ of/.test(pageOf(name)))).toEqual([]);
    expect(
      Object.values(printed)
        .join('\n')
        .split(/ {2,}|\n/)
        .filter(isRaw),
    ).toEqual([]);
  });

  needing({ pdftotext: PDFTOTEXT }, 'as a reader sees them', () => {
    inEachBrowser('on a wide screen, on a phone and on A4', ({ name, open }) => {
      // The pages share their styles and scripts, so Firefox gets those with the widest table and with live charts.
      test.each(PAGES.filter((path) => name === 'Chromium' || path.startsWith('fit/')))('%s is whole', async (path) => {
        const { page, problems } = await open(addressOf(path));
        expect(await faultsOnScreen(page)).toEqual([]);
        await page.setViewport(PHONE);
        expect(await faultsOnScreen(page)).toEqual([]);
        const cells = await page.$$eval('th, td', (all) => all.map((cell) => cell.textContent));
        expect([cells.length > 0, cells.filter(isRaw)]).toEqual([true, []]);
        if (path === 'fit/index.html') expect(await page.$('details.warnings:not([open])')).not.toBeNull();

        const { faults, figures, text } = await print(page);
        expect(faults).toEqual([]);
        expect(figures).toBe(await page.$$eval('.chart, .live-chart', (all) => all.length));
        expect(text).toMatch(AT_THE_RIGHT[path] ?? /Settings/);
        await figuresDrawn(page);
        expect(problems).toEqual([]);
      });
    });
  });
});
