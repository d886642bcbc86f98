// The lab's view "Your file", as an analyst uses it, beside the command and the first template.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { addDays } from '../../dist/index.js';
import { labFiles } from '../../lib/report/lab/files.js';
import { inEachBrowser } from '../support/browser.js';
import { newFolder, outbreak, readJson, ROOT, write, writeNotebook } from '../support/index.js';
import { fileOf, unevenFile } from '../support/uneven-files.js';

const csv = (name, header, count) =>
  write(
    join(newFolder(), name),
    [header, ...Array.from({ length: 24 }, (_, day) => `${addDays('2024-01-01', day)},${count(day)}`)].join('\n'),
  );
const growing = (day) => Math.round(300 * Math.exp(0.08 * day) * (1 + 0.1 * Math.sin(2.1 * day * day)));

describe('one analysis', { tags: 'slow' }, () => {
  const site = newFolder();
  const files = { uneven: unevenFile(), short: fileOf('short.csv', ['Short', 0, 11]) };
  const REGIONS = [...['Long', 'Gappy', 'Behind', 'Stale'].map((region) => [region, 'uneven']), ['Short', 'short']];
  const byCommand = new Map();
  beforeAll(async () => {
    for (const [file, content] of await labFiles()) write(join(site, file), content);
    for (const file of Object.values(files)) {
      const { stdout } = await outbreak(['fit', file, '--disease', 'covid-19', '--json']);
      for (const own of JSON.parse(stdout).regions) byCommand.set(own.region, own);
    }
  });

  test('is that of the first template, which runs to its end on short files', async () => {
    const cwd = newFolder();
    const cells = readJson(ROOT, 'notebooks/your-data/1-fit-and-forecast.ipynb').cells.flatMap((cell) =>
      cell.cell_type === 'code' ? cell.source.join('') : [],
    );
    const changed = (file, region) =>
      cells.map((source) =>
        source
          .replace(/await exampleFile\(.*?\)/, () => JSON.stringify(file))
          .replace('regions[0].region)', `'${region}')`)
          .replace("'covid-19' : undefined", "'covid-19' : 'covid-19'"),
      );
    const end = cells.findIndex((source) => source.includes('await analyseCases')) + 1;
    const print = 'console.log(JSON.stringify([answer.details, result.flags, forecast, result.whyNoForecast]));';
    for (const [region, file] of REGIONS) {
      const own = changed(files[file], region);
      writeNotebook(join(cwd, `own/${region}.ipynb`), ...(file === 'short' ? own : own.slice(0, end)), print);
    }
    writeNotebook(join(cwd, 'own/Twenty.ipynb'), ...changed(fileOf('twenty.csv', ['Twenty', 0, 20]), 'Twenty'));
    const { status, stderr } = await outbreak(['reproduce', 'own'], { cwd });
    expect(status, stderr).toBe(0);
    const said = (name) =>
      readJson(cwd, `report/notebooks/own/${name}.ipynb`).cells.map(({ outputs }) =>
        outputs.flatMap(({ text = [] }) => text).join(''),
      );
    for (const [region, { answer, flags, forecast, whyNoForecast }] of byCommand)
      expect(JSON.parse(said(region).at(-1))).toEqual([answer.details, flags, forecast, whyNoForecast]);
    expect(said('Short').join()).toContain('There is no forecast. A forecast needs the counts of the last two weeks.');
    expect(said('Twenty').join()).toContain('There is no track record. The file is too short');
  });

  inEachBrowser('is that of the lab', ({ name, open }) => {
    /** The page, and what a user does on it. */
    async function lab(settings = '') {
      const { page, problems } = await open(`${pathToFileURL(join(site, 'lab/index.html')).href}#view=file${settings}`);
      onTestFinished(() => expect(problems).toEqual([]));
      const textOf = (selector) => page.$$eval(selector, (all) => all.map((own) => own.textContent).join('\n'));
      const until = (selector, pattern) =>
        page.waitForFunction(
          (css, source) => [...document.querySelectorAll(css)].some((own) => new RegExp(source).test(own.textContent)),
          { polling: 50 },
          selector,
          pattern.source,
        );
      const choose = async (path) => (await page.waitForSelector('#file')).uploadFile(path);
      const press = (label) => page.locator(`button::-p-text(${label})`).click();
      return { page, textOf, until, choose, press };
    }

    test('for long, gappy, late, stale and short series', async () => {
      const { page, textOf, until, choose } = await lab('&disease=COVID-19');
      for (const [region, file] of name === 'Chromium' ? REGIONS : REGIONS.slice(2)) {
        if ((await textOf('.drop strong')) !== `${file}.csv`) {
          await choose(files[file]);
          await until('#region', new RegExp(region));
          await page.select('#control-disease', 'COVID-19');
        }
        await page.select('#region', region);
        await until('.lab-plot .annotation-text', new RegExp(region));
        await until('.assumed', /COVID-19/);
        const { trend, flags, forecast, whyNoForecast } = byCommand.get(region);
        const said = await textOf('.results');
        expect(await textOf('.headline')).toMatch(new RegExp(`${trend.verdict} as of ${trend.date}`));
        // Engines differ in the last bit of exp and log, and a chain magnifies that.
        const [R, lower, upper] = /R is (\S+) \((\S+) to (\S+)\)/.exec(said).slice(1).map(Number);
        for (const [key, value] of Object.entries({ median: R, lower, upper }))
          expect(Math.abs(value - trend.R[key])).toBeLessThan(0.005 + 0.12 * (trend.R.upper - trend.R.lower));
        for (const { kind, finding } of [...flags, ...(forecast?.flags ?? [])])
          expect(said).toContain(`${kind}: ${finding}`);
        expect(said.includes('There is no forecast.')).toBe(whyNoForecast !== null);
        if (!forecast) continue;
        const rows = await page.$$eval('[aria-label="Table of forecast weeks"] tbody tr', (all) =>
          all.map(({ cells }) => [cells[0].textContent, Number(cells[1].textContent.replace(',', ''))]),
        );
        expect(rows.map(([end]) => end)).toEqual(forecast.weeks.map(({ end }) => end));
        rows.forEach(([, median], k) => expect(median / forecast.weeks[k].median).toBeCloseTo(1, 1));
      }
    });

    test('and an edited file, a dropped one and a stopped fit each get their own answer', async () => {
      const { page, textOf, until, choose, press } = await lab();
      const path = csv('mine.csv', 'date,new_cases', growing);
      await choose(path);
      await until('.headline', /is growing/);
      write(path, readFileSync(csv('mine.csv', 'date,new_cases', (day) => growing(24 - day))));
      await choose(path);
      await until('.headline', /is shrinking/);

      await page.evaluate(
        (text) => {
          const dataTransfer = new DataTransfer();
          dataTransfer.items.add(new File([text], '<b>dropped</b>.csv'));
          document.querySelector('h1').dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true }));
          const stop = document.querySelector('.activity button');
          requestAnimationFrame(() => stop.click());
        },
        readFileSync(csv('other.csv', 'date,new_cases', growing), 'utf8'),
      );
      await until('.activity', /Stopped/);
      expect([await textOf('.drop strong'), await textOf('.headline')]).toEqual(['<b>dropped</b>.csv', '']);
      await press('Run again');
      await until('.headline', /is growing/);
    });

    if (name !== 'Chromium') return;

    test('and the sliders reach the answer, but not the next file', async () => {
      const { page, textOf, until, choose } = await lab();
      // With a narrow generation time, log R is its mean times the growth rate.
      const impliedDays = async () => {
        const [, R, rate] = /R is (\S+).*? growth rate (\S+)/.exec(await textOf('.answer'));
        return Math.log(R) / rate;
      };
      await choose(csv('flu.csv', 'date,new_cases', growing));
      await until('.assumed', /influenza, from the file's "flu.csv": a generation time of 3.6 days/);
      expect(await impliedDays()).toBeCloseTo(3.6, 0);
      await page.focus('#control-mean');
      await page.keyboard.press('End');
      await until('.assumed', /influenza with a generation time of 20 days \(sd 1.6\)/);
      expect((await impliedDays()) / 20).toBeCloseTo(1, 1);

      await page.click('.results summary');
      await page.type('#setting-asOf', '2024-01-20\n');
      await until('.results li', /known on 2024-01-20/);
      await choose(csv('next.csv', 'date,new_cases', growing));
      await until('.headline', /as of 2024-01-24/);
      expect(await textOf('.assumed, .results summary, .field span')).toMatch(
        /^not set\nnot set\n0\n2\nSettings for this file\nNo disease is assumed/,
      );
    });

    test('and an edited file keeps its settings, but another of the same name does not', async () => {
      const { page, textOf, until, choose } = await lab('&disease=COVID-19');
      await choose(csv('data.csv', 'date,new_cases', growing));
      await page.click('.results summary');
      await page.type('#setting-until', '2024-01-20\n');
      await until('.results summary', /Until 2024-01-20/);
      await choose(csv('data.csv', 'date,cases', (day) => growing(day) + Number(day === 3)));
      await until('.results li', /values in "cases"/);
      await until('.assumed', /COVID-19/);
      expect(await textOf('.results summary')).toContain('Until 2024-01-20');
      await choose(csv('data.csv', 'date,cases', (day) => growing(24 - day)));
      await until('.headline', /is shrinking as of 2024-01-24/);
      expect(await textOf('.assumed')).toContain('No disease is assumed');
    });

    test('and it warns of a delay that is not added, and names only its own settings', async () => {
      const { page, textOf, until, choose } = await lab('&report=3');
      await choose(csv('ebola.csv', 'date_of_onset,beds_in_use', growing));
      await until('[role=alert]', /the setting “Counts: daily”/);
      const refusal = await textOf('[role=alert]');
      await page.select('#setting-counts', 'daily');
      await until('.warning', /dated by onset, so the delay from onset to report was not added\.$/);
      expect(refusal + (await textOf('.results'))).not.toContain('--');
    });
  });
});
