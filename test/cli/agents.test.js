import { decode, encode } from 'fast-png';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { sum } from 'simple-statistics';
import { beforeAll, describe, expect, test } from 'vitest';
import { agentScenario, simulateAgents } from '../../dist/index.js';
import { loadAgentSetup } from '../../lib/datasets/agent-map.js';
import { project } from '../../lib/geography/land.js';
import { EU_COUNTRIES } from '../../lib/geography/regions.js';
import { launch, visit } from '../support/browser.js';
import { CHROMIUM, DATA, needing, newFolder, outbreak, readCsv, readJson, write } from '../support/index.js';

test('the projection gives the worked example of EPSG guidance note 7-2', () => {
  expect(project(5, 50)).toEqual({ eastKm: expect.closeTo(3962.79945, 4), northKm: expect.closeTo(2999.71885, 4) });
});

needing({ 'the datasets': DATA }, 'the population grid', () => {
  test('gives each country about its people', async () => {
    const { map } = await loadAgentSetup(agentScenario({ map: 'europe' }));
    for (const { region, population } of EU_COUNTRIES) {
      const own = sum([...map.population].filter((_, cell) => map.countries[map.country[cell] - 1] === region));
      // Spain, Portugal and France have islands off the map, and a 13 km cell is coarse for Luxembourg.
      expect(Math.abs(own / population - 1), region).toBeLessThan(population > 2e6 ? 0.06 : 0.3);
    }
  });

  test('gives the peak of an independent program: 84% on day 23 with 3 million agents', async () => {
    const { days } = await simulateAgents({ agents: 3e6, days: 30 });
    const peak = days.reduce((a, b) => (b.infectious > a.infectious ? b : a));
    expect(Math.abs(peak.infectious / 3e6 - 0.84)).toBeLessThan(0.03);
    expect(Math.abs(peak.day - 23)).toBeLessThanOrEqual(2);
  });
});

test('a run that ends at a test is the start of the whole run, and never stands in for it', async () => {
  const scenario = { agents: 5e4, days: 12, origin: { radiusKm: 60 }, disease: { referenceAgents: 15e6 } };
  const until = ({ infectious }) => infectious >= 30;
  const short = await simulateAgents(scenario, { until, frames: true });
  const whole = await simulateAgents(scenario, { frames: true });
  const end = whole.days.findIndex(until);
  expect([end > 1 && end < 12, whole.days.length]).toEqual([true, 13]);
  expect([short.scenario.days, short.frames.length]).toEqual([end, end + 1]);
  expect(short.days).toEqual(whole.days.slice(0, end + 1));
  expect((await simulateAgents(scenario, { until: () => false })).days).toEqual(whole.days);
  await expect(simulateAgents(scenario, { until: 10 })).rejects.toThrow(/until.* must be a function/);
});

test('one seed gives one result on one, two and three threads', { tags: 'slow' }, async () => {
  const scenario = {
    agents: 150_001,
    days: 40,
    vaccination: { dailyChance: 0.002 },
    behaviour: [{ countries: ['FR'], abovePrevalence: 0.01, mobility: 0.5 }],
  };
  const on = (threads, seed) => simulateAgents({ ...scenario, seed }, { threads, frames: true, cache: false });
  const digest = ({ days, countries, arrival, frames }) =>
    JSON.stringify([days, countries, arrival.join(), frames.at(-1).join()]);
  const one = digest(await on(1, 4));
  expect([digest(await on(2, 4)) === one, digest(await on(3, 4)) === one, digest(await on(2, 5)) === one]).toEqual([
    true,
    true,
    false,
  ]);
});

describe('a heat map', () => {
  // 60 by 30 pixels: sea, then a thin and a dense part. The top half of the dense part is a little off its colour.
  const colourAt = (x, y) => (x < 12 ? [255, 255, 255] : x < 36 ? [250, 200, 0] : y < 15 ? [190, 10, 10] : [200, 0, 0]);
  const pixels = (f) => Array.from({ length: 1800 }, (_, k) => f(colourAt(k % 60, Math.floor(k / 60)))).flat();
  const palette = [
    [255, 255, 255],
    [250, 200, 0],
    [190, 10, 10],
    [200, 0, 0],
  ];
  const legend = [
    { colour: '#fac800', density: 10 },
    { colour: '#c80000', density: 90 },
  ];
  const scenarioFor = (bytes, more) => {
    const folder = newFolder();
    write(join(folder, 'people.png'), bytes);
    const scenario = {
      version: 1,
      agents: 5000,
      days: 3,
      cellKm: 12,
      origin: { eastKm: 200, northKm: 60 },
      map: { heatMap: 'people.png', legend, kmPerPixel: 4 },
      ...more,
    };
    return write(join(folder, 'scenario.json'), `\ufeff${JSON.stringify(scenario)}`);
  };
  const png = (image) => encode({ width: 60, height: 30, ...image });
  const plain = png({ channels: 3, data: Uint8Array.from(pixels((c) => c)) });

  test.each([
    ['RGB', plain],
    [
      'RGBA with a transparent sea',
      png({ data: Uint8Array.from(pixels((c) => (c[2] === 255 ? [200, 0, 0, 0] : [...c, 255]))) }),
    ],
    ['16 bits', png({ channels: 3, depth: 16, data: Uint16Array.from(pixels((c) => c.map((v) => 257 * v))) })],
    [
      'a palette',
      png({
        channels: 1,
        palette,
        data: Uint8Array.from(pixels((c) => palette.findIndex((p) => String(p) === String(c)))),
      }),
    ],
  ])('in %s gives each cell the density of its colour', async (_, bytes) => {
    const heatMap = write(join(newFolder(), 'map.png'), bytes);
    const { map } = await loadAgentSetup(
      agentScenario({ cellKm: 12, origin: { eastKm: 1, northKm: 1 }, map: { heatMap, legend, kmPerPixel: 4 } }),
    );
    const row = Array.from({ length: 20 }, (_, x) => (x < 4 ? 0 : x < 12 ? 1440 : 12_960));
    expect([...map.population]).toEqual(new Array(10).fill(row).flat());
    expect([...map.country.subarray(2, 6)]).toEqual([0, 0, 1, 1]);
  });

  test('runs from a scenario file, whose settings the flags override', async () => {
    const { stdout, stderr } = await outbreak(['agents', scenarioFor(plain), '--days', '5', '--json']);
    const { agents, days } = JSON.parse(stdout);
    expect([agents, days.length, stderr]).toEqual([5000, 6, '']);
    expect(Object.keys(days[0])).toEqual(
      expect.arrayContaining(['day', 'susceptible', 'incubating', 'infectious', 'recovered', 'newInfections']),
    );
  });

  test.each([
    ['not a picture', {}, /people.png is not a PNG file/],
    [plain.subarray(0, 60), {}, /people.png cannot be read as a PNG/],
    [plain, { origin: {} }, /no corner has no degrees/],
    [
      plain,
      { map: { heatMap: 'people.png', legend: [{ colour: '#00ff00', density: 1 }] } },
      /No pixel of .* has a colour/,
    ],
  ])('is refused with the cause (%#)', async (bytes, more, message) => {
    expect(await outbreak(['agents', scenarioFor(bytes, more)])).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(message),
    });
  });
});

test('a point at sea is refused', async () => {
  const { status, stderr } = await outbreak(['agents', '--origin', '-6,46']);
  expect([status, stderr]).toEqual([2, expect.stringContaining('The origin is at sea')]);
});

test('a size that cannot fit is refused with the amount needed', async () => {
  const { status, stderr } = await outbreak(['agents', '--agents', '1e12']);
  expect([status, stderr]).toEqual([2, expect.stringMatching(/1,000,000,000,000 agents need 12000\.\d GB of memory/)]);
});

describe('--out', () => {
  const out = newFolder();
  let days;
  beforeAll(async () => {
    const { stdout } = await outbreak([
      'agents',
      '--agents',
      '300000',
      '--days',
      '24',
      '--colours',
      'paper',
      '--json',
      '--out',
      out,
    ]);
    ({ days } = JSON.parse(stdout));
  });

  test('writes the tables, a frame a day, a video, and a scenario that gives the same run', async () => {
    expect(readCsv(out, 'daily.csv')).toMatchObject(days);
    expect(sum(readCsv(out, 'countries.csv').flatMap((row) => (row.day === 20 ? row.infectious : [])))).toBe(
      days[20].infectious,
    );
    expect(readCsv(out, 'arrival.csv').some(({ day, region }) => day === 2 && region === 'United Kingdom')).toBe(true);
    expect(readdirSync(join(out, 'frames'))).toHaveLength(25);
    expect(decode(readFileSync(join(out, 'frames/day-0024.png'))).width).toBe(600);
    expect(readFileSync(join(out, 'figures/video.mp4')).toString('latin1', 4, 8)).toBe('ftyp');
    expect(readJson(out, 'scenario.json').version).toBe(1);
    expect(JSON.parse((await outbreak(['agents', join(out, 'scenario.json'), '--json'])).stdout).days).toEqual(days);
  });

  test("refuses a folder with someone else's files in the way", async () => {
    const folder = newFolder();
    write(join(folder, 'daily.csv'), 'mine');
    expect((await outbreak(['agents', '--out', folder])).status).toBe(2);
    expect([readFileSync(join(folder, 'daily.csv'), 'utf8'), existsSync(join(folder, 'index.html'))]).toEqual([
      'mine',
      false,
    ]);
  });

  needing({ Chromium: CHROMIUM }, 'in a browser', () => {
    test('the slider moves the map through time, and the video plays', { tags: 'slow' }, async () => {
      const browser = await launch();
      try {
        const { page, problems } = await visit(browser, pathToFileURL(join(out, 'index.html')).href);
        const picture = () => page.locator('canvas').evaluate((canvas) => canvas.toDataURL());
        const first = await picture();
        await page.getByLabel('Day', { exact: true }).fill('24');
        expect(await page.locator('.day').textContent()).toContain(
          `Day 24: ${((100 * days[24].susceptible) / 3e5).toFixed(1)}% healthy`,
        );
        const last = await picture();
        await page.getByLabel('Colours').selectOption('safe');
        expect(new Set([first, last, await picture()]).size).toBe(3);
        const seconds = await page.evaluate(async () => {
          const video = Object.assign(document.createElement('video'), { src: 'figures/video.mp4', muted: true });
          await video.play();
          return video.duration;
        });
        expect(seconds).toBeCloseTo(2.5, 1);
        expect(problems).toEqual([]);
      } finally {
        await browser.close();
      }
    });
  });
});
