import axe from 'axe-core';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import * as library from '../../dist/index.js';
import { inEachBrowser, launch, visit } from '../support/browser.js';
import { DAILY, DATES, FORMS, LAYOUTS, saved } from '../support/files.js';
import { CHROMIUM, DATA, needing, newFolder, outbreak, readCsv, ROOT, write } from '../support/index.js';

const VIEWS = ['seir', 'fit', 'travel', 'reproduction', 'agents', 'file', 'model'];
const near = (value) => expect.closeTo(value, 6);

needing({ Chromium: CHROMIUM, 'the datasets': DATA }, 'the lab', () => {
  const out = newFolder();
  const server = createServer(({ url }, response) => {
    const path = join(out, url.split('?')[0]);
    const type = { html: 'text/html', css: 'text/css', js: 'text/javascript' }[path.split('.').at(-1)];
    if (existsSync(path)) response.writeHead(200, { 'content-type': type }).end(readFileSync(path));
    else response.writeHead(404).end();
  });
  let browser;
  beforeAll(async () => {
    await Promise.all([outbreak(['lab', '--out', out]), once(server.listen(0, '127.0.0.1'), 'listening')]);
    browser = await launch();
  });
  afterAll(() => (server.close(), browser?.close()));

  const addresses = {
    'a file': () => pathToFileURL(join(out, 'lab/index.html')).href,
    loopback: () => `http://127.0.0.1:${server.address().port}/lab/index.html`,
  };
  /** Any console error or outside request fails the test that opened the page. */
  async function open(hash, { from = 'a file', viewport } = {}) {
    const { page, problems } = await visit(browser, `${addresses[from]()}#${hash}`, viewport);
    onTestFinished(async () => (await page.close(), expect(problems).toEqual([])));
    await page.locator('h1').waitFor();
    return page;
  }
  const numbers = async (page) => {
    await page.evaluate(() => new Promise(requestAnimationFrame));
    return (await page.$$eval('dd', (all) => all.map(({ dataset }) => dataset.value))).map(Number);
  };
  const done = (page) => page.waitForFunction(() => document.querySelector('.activity').textContent.includes('Done.'));
  /** From within the page, as on a busy machine the run could end before a click from outside arrives. */
  const stopAtFirstResult = (page) =>
    page.waitForFunction(() => {
      const stop = [...document.querySelectorAll('button')].find(({ textContent }) => textContent === 'Stop');
      return document.querySelector('dd') && stop?.disabled === false && (stop.click(), true);
    });
  const upload = (page, buffer) =>
    page.locator('#file').setInputFiles({ name: 'mine.dat', mimeType: 'text/plain', buffer });

  inEachBrowser('equals the library in Node', ({ name, open: openIn }) => {
    const [from, quick] = name === 'Chromium' ? ['a file', {}] : ['loopback', { tags: 'slow' }];
    async function open(hash) {
      const { page, problems } = await openIn(`${addresses[from]()}#${hash}`);
      onTestFinished(() => expect(problems).toEqual([]));
      await page.waitForSelector('h1');
      return page;
    }

    test('SEIR', quick, async () => {
      const { infectious } = library.simulateSeir({
        reproductionNumber: 4,
        latentPeriod: 5,
        infectiousPeriod: 6.5,
        initial: { infectious: 1e-4 },
        days: 300,
        scheme: 'accurate',
      });
      const peak = Math.max(...infectious);
      expect(await numbers(await open('v=1&view=seir&r0=4&latent=5'))).toEqual(
        [100 * peak, infectious.indexOf(peak), 100 * library.finalSize(4), 75].map(near),
      );
    });

    test('the fit', { tags: 'slow' }, async () => {
      const page = await open('v=1&view=fit&country=Italy&eta=0.6');
      const fit = library.fitSeir({
        method: 'paper',
        latentPeriod: 2.56,
        infectiousPeriod: 17.82,
        active: library.pick((await library.loadJhuCases()).active, 'Italy'),
      });
      const least = Math.sqrt(fit.sumOfSquares / fit.curve.dates.length);
      expect((await numbers(page))[0]).toBeGreaterThan(2 * least);
      await page.click('button::-p-text(Levenberg)');
      expect(await numbers(page)).toEqual([expect.closeTo(least, 1), near(least)]);
    });

    test('travel, with a country closed by a click', { tags: 'slow' }, async () => {
      const page = await open('v=1&view=travel&origin=Spain&day=25');
      const germany = () => [...document.querySelectorAll('path')].find((own) => own.textContent === 'Germany');
      await (await page.evaluateHandle(germany)).click();
      const graph = library.mobilityGraph({ flows: await library.loadPassengerFlows(), heaviest: 172 });
      const run = library.simulateNetwork({
        graph,
        latentPeriod: 2.56,
        infectiousPeriod: 17.82,
        reproductionNumber: 4.38,
        mobility: 0.43,
        start: '2020-02-28',
        days: 120,
        introductions: [{ region: 'Spain', infectious: 1e-5 }],
        closures: [{ region: 'Germany' }],
      });
      expect((await numbers(page)).slice(1)).toEqual(
        [library.arrivals(run)[13].day, 100 * library.pick(run.regions, 'Spain').infectious[25]].map(near),
      );
    });

    test('the posterior', { tags: 'slow' }, async () => {
      const page = await open('v=1&view=reproduction&country=Spain');
      const { fits } = await library.fitReproduction({
        cases: [library.pick(await library.loadEcdcCases(), 'Spain')],
        model: 'tanh',
        likelihood: 'paper',
        until: '2020-04-24',
      });
      await done(page);
      // Engines differ in the last bit of exp and log, and a chain magnifies that: so to four Monte Carlo errors.
      const [draws, ...means] = await numbers(page);
      expect(draws).toBe(4000);
      [fits[0].parameters.R0, fits[0].parameters.Rt].forEach(({ mean, sd, essBulk }, k) =>
        expect(Math.abs(means[k] - mean)).toBeLessThan(4 * sd * Math.sqrt(2 / essBulk)),
      );
    });

    test('agents', { tags: 'slow' }, async () => {
      const page = await open('v=1&view=agents&agents=200&jumps=1');
      const { days } = await library.simulateAgents({
        agents: 200_000,
        days: 100,
        origin: { eastKm: 1610, northKm: 925, radiusKm: 30 },
        movement: { longJumpChance: 0.01 },
      });
      await done(page);
      expect((await numbers(page)).slice(0, 3)).toEqual([100, days[100].infectious, days[100].recovered]);
    });

    test('your model, as it is edited, slid and shared', { tags: 'slow' }, async () => {
      const text = 'parameters: { rate: 0.1 }\ncompartments: { I: 1000 }\nflows:\n  recovery: I -> at rate\ndays: 10';
      let page = await open(new URLSearchParams({ view: 'model', text }));
      const shows = (selector, part) =>
        page.waitForFunction((css, own) => document.querySelector(css)?.textContent.includes(own), {}, selector, part);
      await shows('tbody', `${Math.round(1000 * (1 - Math.exp(-1)))}`);
      await page.focus('#control-of-rate');
      await page.keyboard.press('End');
      await shows('tbody', `${Math.round(1000 * (1 - Math.exp(-4)))}`);
      await page.waitForFunction(() => location.hash.includes('rate%3A0.4'));
      page = await open(await page.evaluate(() => location.hash.slice(1)));
      await shows('tbody', `${Math.round(1000 * (1 - Math.exp(-4)))}`);
      await page.focus('#model');
      await page.$eval('#model', (own) => own.setSelectionRange(1e3, 1e3));
      await page.keyboard.type('\ndefine: { x: <b>rte }');
      await shows('#fault', 'line 6: define.x');
      await page.select('#example', 'towns');
      await shows('tbody', 'a tenth from day 10');
      await page.select('#example', 'your own text');
      await shows('#fault', '<b>rte');
    });

    test('your model is fitted, and the fit is shown only while it is of that model', { tags: 'slow' }, async () => {
      const school = await library.readModel(join(ROOT, 'data/models/school.yaml'));
      const { regions } = await library.readObservations(join(ROOT, 'data/models/school.csv'), school);
      const { R0, beta } = (await library.fitModel(school, regions[0])).parameters;
      const page = await open('v=1&view=model');
      await page.click('button::-p-text(Try it: fit)');
      await page.waitForFunction(() => document.querySelector('#fitted').textContent.includes('half the contacts'));
      const headline = await page.$eval('#fitted .headline', (own) => own.textContent);
      expect(Math.abs(headline.match(/R0 is ([\d.]+)/)[1] - R0.median)).toBeLessThan(R0.sd / 4);
      expect(await page.$$('#fitted .js-plotly-plot')).toHaveLength(4);

      await page.click('button::-p-text(Move the sliders)');
      await page.waitForFunction(() => document.querySelector('#control-of-beta').ariaValueText !== '1.8');
      const moved = await page.$eval('#control-of-beta', (own) => own.ariaValueText);
      expect(Math.abs(moved - beta.median)).toBeLessThan(beta.sd / 4);
      expect(await page.$eval('#fitted', (own) => own.hidden)).toBe(false);

      await page.focus('#control-of-pupils');
      await page.keyboard.press('ArrowRight');
      await page.waitForSelector('#fitted[hidden]');
      await (await page.$('#file')).uploadFile(write(join(newFolder(), 'other.csv'), 't,a,b\n1,2,3\n2,3,4\n'));
      await page.waitForFunction(() => document.querySelector('#fit-fault').textContent.includes('in_bed'));
    });

    test('your file', quick, async () => {
      const page = await open('v=1&view=file&mean=4');
      await (await page.$('#file')).uploadFile(write(join(newFolder(), 'mine.dat'), saved(LAYOUTS.WHO, FORMS.xlsx)));
      await page.waitForSelector('dd');
      const { windows } = library.estimateRt(
        { region: 'A', dates: DATES, values: DAILY.Austria },
        { serialInterval: { mean: 4, sd: 2.9 } },
      );
      expect((await numbers(page))[1]).toEqual(near(windows.at(-1).mean));
    });
  });

  test(
    'a change by keyboard goes into the link, which restores it, and the table and chart download',
    { tags: 'slow' },
    async () => {
      const page = await open('');
      await page.getByLabel('Reproduction number').press('ArrowRight');
      await page.waitForURL(/v=1&view=seir&r0=2.6&latent=2.5/);
      expect(await numbers(await open(new URL(page.url()).hash.slice(1)))).toEqual(await numbers(page));
      const saving = async (name) =>
        (
          await Promise.all([page.waitForEvent('download'), page.getByRole('button', { name }).first().click()])
        )[0].path();
      expect(readCsv(await saving('Download table'))[0]).toMatchObject({ day: 0, infectious: 1e-4 });
      expect(readFileSync(await saving('Download chart')).toString('latin1', 1, 4)).toBe('PNG');
    },
  );

  test.each([
    ['v=2&view=seir', /reads up to 1/],
    ['v=1&view=seir&r0=900', /at most 12, but is 900/],
    ['v=1&view=travel&closed=<b>x</b>', /but is "<b>x<\/b>"/],
    ['v=1&view=nothing', /no view "nothing"/],
    ['%%%', /no setting/],
  ])('the link #%s gives a message and a working page', { tags: 'slow' }, async (hash, message) => {
    const page = await open(hash);
    expect([await page.getByRole('alert').textContent(), (await numbers(page)).length > 0]).toEqual([
      expect.stringMatching(message),
      true,
    ]);
  });

  test('your file is answered in words, for the disease that is chosen', { tags: 'slow' }, async () => {
    const page = await open('v=1&view=file&mean=4&sd=2', { from: 'loopback' });
    await page.getByLabel('Disease').selectOption('influenza');
    await page.waitForURL(/disease=influenza&mean=3.6&sd=1.6/);
    const rows = DATES.map((date, day) => `${date},${Math.round(900 * Math.exp(-0.1 * day))}`);
    await upload(page, Buffer.from(['date,new_cases', ...rows].join('\n')));
    await page.locator('.headline').waitFor({ timeout: 90_000 });
    expect(await page.locator('.assumed, .headline').allTextContents()).toEqual([
      expect.stringMatching(/^Assumed influenza/),
      expect.stringMatching(/shrinking as of/),
    ]);
  });

  test('with no disease there is no R, and advice names only what the view has', { tags: 'slow' }, async () => {
    const page = await open('view=file');
    const rows = DATES.map((date, day) => `${date},${day === 10 ? 90_000 : Math.round(900 * Math.exp(-0.1 * day))}`);
    await upload(page, Buffer.from(['date,new_cases', ...rows].join('\n')));
    await page.locator('.headline').waitFor({ timeout: 90_000 });
    const said = (await page.locator('.results .assumed, .results .warning, .answer, dt').allTextContents()).join(' ');
    expect(said).toMatch(/^No disease is assumed.*the setting “Disease”.*wild count: 90,000.*The growth rate is/);
    expect(said).not.toMatch(/--|allCounts|effective R|Latest R/);
  });

  test('a slow outbreak is followed to its end', { tags: 'slow' }, async () => {
    // The highest by day 300 is 0.147%.
    expect((await numbers(await open('v=1&view=seir&r0=1.1'))).slice(0, 2)).toEqual([expect.closeTo(0.314, 3), 470]);
  });

  test(
    'a link is no longer said to be copied after a change, and each view keeps its settings',
    { tags: 'slow' },
    async () => {
      const page = await open('view=seir');
      await page.getByRole('button', { name: 'Copy link' }).click();
      await page.getByRole('button', { name: /Link copied|address bar/ }).waitFor();
      await page.getByLabel('Reproduction number').press('ArrowRight');
      await page.getByRole('button', { name: 'Copy link' }).waitFor();
      await page.getByRole('link', { name: 'Your file' }).click();
      await page.getByRole('link', { name: 'SEIR' }).click();
      expect(await page.getByLabel('Reproduction number').inputValue()).toBe('2.6');
    },
  );

  test('the first draws stand with a warning, and the sampler can run again', { tags: 'slow' }, async () => {
    const page = await open('view=reproduction');
    await stopAtFirstResult(page);
    await page.getByText(/with \d+ of the 4000 draws/).waitFor();
    await page.getByRole('button', { name: 'Run again' }).click();
    await done(page);
    expect([(await numbers(page))[0], await page.locator('.results .warning').isVisible()]).toEqual([4000, false]);
  });

  test('long work can be stopped, and a click at sea gives a message', { tags: 'slow' }, async () => {
    const page = await open('view=agents');
    await stopAtFirstResult(page);
    const stopped = await numbers(page);
    await page.waitForTimeout(400);
    expect([await numbers(page), stopped[0] < 100]).toEqual([stopped, true]);
    await page.locator('canvas').click({ position: { x: 5, y: 150 } });
    await page.getByRole('alert').getByText('at sea').waitFor();
  });

  test.each(VIEWS)('%s fits a phone and has no serious finding of axe-core', { tags: 'slow' }, async (view) => {
    const page = await open(`view=${view}`, { viewport: { width: 390, height: 800 } });
    if (view === 'file') await upload(page, saved(LAYOUTS.JHU));
    await page.locator('.js-plotly-plot').first().waitFor();
    await page.locator('.results :is(.js-plotly-plot, .lab-map):visible').first().scrollIntoViewIfNeeded();
    const slider = await page.getByRole('slider').first().boundingBox();
    const panel = await page.locator('.panel').boundingBox();
    expect([slider.y > 0, slider.y + slider.height < 800, panel.height < 0.35 * 800]).toEqual([true, true, true]);
    await page.locator('details').evaluateAll((all) => all.forEach((own) => (own.open = true)));
    await page.evaluate(axe.source);
    const { violations } = await page.evaluate(() => window.axe.run({ preload: false }));
    expect(
      violations
        .filter(({ impact }) => ['serious', 'critical'].includes(impact))
        .map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
    ).toEqual([]);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(390);
  });
});
