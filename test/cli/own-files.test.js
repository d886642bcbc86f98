import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, describe, expect, test } from 'vitest';
import { loadFit } from '../../dist/index.js';
import { dateRange } from '../../lib/core/calendar.js';
import { randomStream } from '../../lib/numerics/random.js';
import { launch, visit } from '../support/browser.js';
import { csvOf, literalTanh, noisyCases } from '../support/epidemics.js';
import {
  CHROMIUM,
  DATA,
  fixture,
  needing,
  newFolder,
  outbreak,
  readCsv,
  readJson,
  ROOT,
  write,
} from '../support/index.js';

const file = (text, name = 'cases.csv') => write(join(newFolder(), name), text);
const json = async (...args) => {
  const { status, stdout, stderr } = await outbreak([...args, '--json']);
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
};
const step = literalTanh({ R0: 2.5, Rt: 0.8, tStar: 25, b: 4 });
const cases = (region) => noisyCases(step, 60, randomStream(1), region);
const own = file(csvOf(cases('Tyrol')));

describe('outbreak fit, with names that are markup, a formula and a path', () => {
  const NAMES = ['../x', '<b>x</b>', '=1+1'];
  const cwd = newFolder();
  const out = join(cwd, 'odd-fit');
  let result;
  beforeAll(async () => {
    const short = { region: 'Short', dates: dateRange('2020-03-01', 3), values: [200, 5, 7] };
    result = await outbreak(['fit', file(csvOf(...NAMES.map(cases), short), 'odd.csv'), '--latent-period', '2.5'], {
      cwd,
    });
  });

  test('prints a table, names the region that failed, and writes only inside its folder', () => {
    expect(result).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/Rt \(95%\)[^]*=1\+1[^]*Report: /),
      stderr: expect.stringContaining('failed: Short: a fit needs 8 reports'),
    });
    expect([readdirSync(cwd), readdirSync(join(out, 'posteriors'))]).toEqual([
      ['odd-fit'],
      ['1-x.json', '2-b-x-b.json', '3-1-1.json'],
    ]);
  });

  test('saves tidy tables, the settings, and posteriors that load', () => {
    const { version, regions, settings } = readJson(out, 'results.json');
    expect([version, settings]).toMatchObject([
      2,
      {
        model: 'random-walk',
        likelihood: 'daily',
        seed: 1,
        latentPeriod: 2.5,
        sha256: expect.stringMatching(/^\w{64}$/),
      },
    ]);
    expect(regions[0]).toMatchObject({
      converged: true,
      parameters: { Rt: { mean: expect.closeTo(0.8, 0.6) } },
      cpuSeconds: expect.any(Number),
    });
    expect([...new Set(readCsv(out, 'daily.csv').map(({ region }) => region))]).toEqual(['../x', '<b>x</b>', "'=1+1"]);
    const { mean, upper, essTail } = regions[1].parameters.R0;
    expect(readCsv(out, 'parameters.csv')).toContainEqual(
      expect.objectContaining({ region: NAMES[1], parameter: 'R0', mean, upper, essTail }),
    );
    expect(loadFit(join(out, 'posteriors/1-x.json')).parameters.Rt).toEqual(regions[0].parameters.Rt);
    expect(readFileSync(join(out, 'figures/2-b-x-b-fit.svg'), 'utf8')).toMatch(/(&lt;|&#60;)b(&gt;|&#62;)x/);
  });

  needing({ Chromium: CHROMIUM }, 'in a browser', () => {
    test('the names are text in the page and in its charts', { tags: 'slow' }, async () => {
      const browser = await launch();
      try {
        const { page, problems } = await visit(browser, pathToFileURL(join(out, 'index.html')).href);
        await page.waitForFunction(() => !document.querySelector('.live-chart:not(.js-plotly-plot)'));
        expect(await page.locator('h2').allTextContents()).toEqual(expect.arrayContaining(NAMES));
        expect(await page.locator('.annotation-text').allTextContents()).toContain('<b>x</b>');
        expect([await page.locator('main b').count(), problems]).toEqual([0, []]);
      } finally {
        await browser.close();
      }
    });
  });
});

const plain = (values) => file(csvOf({ region: 'A', dates: dateRange('2020-03-01', values.length), values }));
test.each([
  [['fit', plain(new Array(30).fill(0))], /A: there are no cases/],
  [['fit', plain([200, 5, 7])], /A: a fit needs 8 reports .* there are 3/],
  [['fit', own, '--population', '500'], /cases among 500 people/],
  [['fit', own, '--region', 'Tirol'], /no region "Tirol". Did you mean "Tyrol"/],
  [['fit', own, '--until', '1/4/2020'], /--until: "1\/4\/2020" is not a date/],
  [['fit', own, '--model', 'seir'], /needs the population/],
  [['rt', plain([1, 2, 1]), '--si-mean', '4', '--si-sd', '2'], /need 8 days of data, and there are 3/],
  [['read', 'nowhere.csv'], /Cannot read nowhere.csv: there is no such file/],
])('bad input gives one message and exit 2 (%#)', async (args, message) => {
  const { status, stderr, stdout } = await outbreak(args);
  expect([status, stdout, stderr.match(/^error: .*/gm)]).toEqual([2, '', [expect.stringMatching(message)]]);
});

test('read and rt print their fixed shapes', { tags: 'slow' }, async () => {
  const { regions, notes } = await json('read', plain([5, null, 7]));
  expect([regions, notes.length > 0]).toEqual([
    [{ region: 'A', dates: dateRange('2020-03-01', 3), daily: [5, null, 7], cumulative: [5, null, 12] }],
    true,
  ]);
  const { windows } = (
    await json(
      'rt',
      plain(new Array(50).fill(100)),
      '--si-mean',
      '4',
      '--si-sd',
      '2',
      '--epiestim',
      '--out',
      newFolder(),
    )
  ).regions[0];
  expect(windows.at(-1)).toMatchObject({
    start: '2020-04-13',
    end: '2020-04-19',
    mean: expect.closeTo(701 / 700.2, 6),
    sd: expect.closeTo(701 ** 0.5 / 700.2, 6),
  });
});

test('lag finds by how many days R(t) follows a series', { tags: 'slow' }, async () => {
  const series = [
    'day;traffic',
    ...dateRange('2020-02-01', 100).map((date, k) => `${date};${(40 * step(k - 29 + 9)).toFixed(2).replace('.', ',')}`),
  ];
  const { regions } = await json(
    'lag',
    file(csvOf(noisyCases(literalTanh({ R0: 3.2, Rt: 0.5, tStar: 25, b: 4 }), 60, randomStream(1)))),
    file(series.join('\n')),
    '--model',
    'tanh',
    '--from',
    '2020-03-01',
    '--out',
    newFolder(),
  );
  expect(Math.abs(regions[0].delay.mean - 9)).toBeLessThan(3 * regions[0].delay.sd);
  expect(regions[0].delay.sd).toBeLessThan(2);
});

test('lag writes its page with the default model, which has no delay of a step', { tags: 'slow' }, async () => {
  const [out, folder] = [newFolder(), join(ROOT, 'test/fixtures/cases')];
  await json('lag', join(folder, 'lag-cases.csv'), join(folder, 'lag-weekly.csv'), '--out', out);
  expect(readFileSync(join(out, 'index.html'), 'utf8')).toContain('Growth and another series');
});

test('network spreads along a chain of towns, and not into one that is closed', { tags: 'slow' }, async () => {
  const edges = file('from,to,travellers\nAlba,Brae,100\nBrae,Cove,100\nCove,Dale,100');
  const { regions } = await json(
    'network',
    edges,
    '--model',
    'paper',
    '--origin',
    'alba',
    '--close',
    'Dale',
    '--days',
    '60',
    '--out',
    newFolder(),
  );
  const [alba, brae, cove, dale] = regions.map(({ arrival }) => arrival);
  expect([alba, alba < brae, brae < cove, dale]).toEqual(['2020-01-01', true, true, null]);
  // After 60 days it is still rising everywhere.
  expect(regions.map(({ peakDate }) => peakDate)).toEqual([null, null, null, null]);
});

needing({ 'the datasets': DATA }, "the publishers' own files", () => {
  test("give the first paper's fit", async () => {
    const [confirmed, recovered, deaths] = ['confirmed', 'recovered', 'deaths'].map((kind) =>
      join(DATA, `jhu-2020-04-13-${kind}.csv`),
    );
    const { regions } = await json(
      'fit',
      confirmed,
      '--model',
      'seir',
      '--likelihood',
      'paper',
      '--recovered',
      recovered,
      '--deaths',
      deaths,
      '--region',
      'FR',
    );
    expect(regions[0].parameters.R0.mean).toBeCloseTo(
      fixture('travel-restrictions-fits.csv').find(({ region }) => region === 'France').R0,
      2,
    );
  });

  test("give the second paper's posterior", async () => {
    const { regions } = await json(
      'fit',
      join(DATA, 'ecdc-2020-04-26.csv'),
      '--model',
      'tanh',
      '--likelihood',
      'paper',
      '--until',
      '2020-04-24',
      '--region',
      'Denmark',
    );
    const { mean, sd } = fixture('reproduction-number-posterior.csv').find(
      ({ region, parameter }) => region === 'Denmark' && parameter === 'tStar',
    );
    expect(Math.abs(regions[0].parameters.tStar.mean - mean)).toBeLessThan(0.25 * sd);
  });
});
