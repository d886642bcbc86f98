// library.txt and commands.txt show each change of the interface in a diff. What is in stored/ must always open.
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import * as library from '../../dist/index.js';
import { settingsIn } from '../../lib/web/lab/link.js';
import { seirView } from '../../lib/web/lab/views/seir.js';
import { travelView } from '../../lib/web/lab/views/travel.js';
import { newFolder, outbreak, readJson, ROOT, write } from '../support/index.js';
import { signatures } from './signatures.js';

const stored = (name) => join(ROOT, 'test/promises/stored', name);

test('the library has the names, arguments and fields that it promises', async () => {
  await expect(`${signatures(ROOT).join('\n')}\n`).toMatchFileSnapshot('library.txt');
});

test('the manual lists each name', () => {
  const manual = readFileSync(join(ROOT, 'docs/api.md'), 'utf8');
  expect(Object.keys(library).filter((name) => !manual.includes(`### \`${name}\``))).toEqual([]);
});

/** The usage, and each flag with its choices and default, of a command or of those under it. */
async function flagsOf(...command) {
  const { stdout } = await outbreak([...command, '--help']);
  const under = [...(stdout.split('Commands:')[1] ?? '').matchAll(/^ {2}(?!help)(\w+)/gm)];
  if (under.length > 0) return (await Promise.all(under.map(([, name]) => flagsOf(...command, name)))).join('\n');
  expect(stdout).toContain(`Examples:\n  outbreak ${command.join(' ')}`);
  const flags = [
    ...stdout.replace(/\n {4,}/g, ' ').matchAll(/^ {2}(--[\w-]+(?: <.*?>)?).*?( \((?:choices|default):.*)?$/gm),
  ];
  const lines = flags.map(([, flag, values = '']) => `  ${flag}${values}\n`);
  return `${/^Usage: (.*)/.exec(stdout)[1]}\n${lines.sort().join('')}`;
}

test('the commands have the flags, choices and defaults that they promise, and examples', async () => {
  await expect(await flagsOf()).toMatchFileSnapshot('commands.txt');
});

test('a stored fit of version 1 gives the bands that it gave', () => {
  const fit = library.loadFit(stored('fit-1.json'));
  expect(library.posteriorBands(fit).cumulative.median.at(-1)).toBeCloseTo(4403.08646023, 6);
  expect(library.forecast(fit).total.mean.at(-1)).toBeCloseTo(6889.19, 6);
});

test('a stored fit of version 2 gives the bands and the forecast that it gave', () => {
  const fit = library.loadFit(stored('fit-2.json'));
  expect(library.posteriorBands(fit).reproduction.median.at(-1)).toBeCloseTo(1.37166685, 6);
  expect(library.forecast(fit).total.mean.at(-1)).toBeCloseTo(10078.7083333, 6);
});

test('a fit of version 2 of a short wave keeps its faster walk', () => {
  const saved = readJson(stored('fit-2.json'));
  const path = write(
    join(newFolder(), 'fit.json'),
    JSON.stringify({ ...saved, renewal: { ...saved.renewal, haste: 2 } }),
  );
  expect(library.loadFit(path).renewal).toEqual({ ...saved.renewal, volatilityFactor: 2 });
});

test('a stored fit of version 3, with no disease, gives the growth and the flags that it gave', () => {
  const fit = library.loadFit(stored('fit-3.json'));
  expect(library.trendOf(fit)).toMatchObject({
    R: { median: NaN },
    growthRate: { median: expect.closeTo(0.0542372, 6) },
  });
  expect(fit.flags[1]).toMatchObject({
    kind: 'wild count',
    dates: [{ from: '2024-01-11', until: '2024-01-11' }],
    remedy: { option: 'allCounts' },
  });
});

test('a stored fit of a model file, of version 1, gives its answer and runs on as it did', async () => {
  const fit = library.loadModelFit(stored('model-fit-1.json'));
  expect(library.modelAnswer(fit).headline).toContain('beta from 2026-01-08 on is 0.504 (95% interval 0.291 to 0.753)');
  const { runs } = await library.projectFit(fit, { daysAhead: 7, runs: 3 });
  expect(runs[2]['I[old]'][21]).toBeCloseTo(151.22624, 4);
});

test.each([
  [1, 'R-hat of R[23] is 1.014, bulk ESS of noise is 223'],
  [2, 'R-hat of Thursday is 1.282, bulk ESS of Tuesday is 12'],
])('a stored fit of version %d keeps its flag, also when it is saved again', (version, finding) => {
  const [fit, path] = [library.loadFit(stored(`fit-${version}.json`)), join(newFolder(), 'fit.json')];
  expect(fit.flags).toEqual([{ kind: 'not converged', severity: 'unreliable', finding }]);
  library.saveFit(fit, path);
  expect([readJson(path).version, library.loadFit(path)]).toEqual([3, fit]);
});

test('a stored scenario of version 1 opens whole', () => {
  expect(library.readScenario(stored('scenario-1.json'))).toMatchObject(readJson(stored('scenario-1.json')));
});

test('stored output of outbreak read is read again', async () => {
  const [{ daily, ...rest }] = readJson(stored('read-1.json')).regions;
  expect((await library.readCases(stored('read-1.json'))).regions[0]).toMatchObject({
    values: daily,
    dates: rest.dates,
  });
});

test('stored links of version 1 open whole', () => {
  const [seir, travel] = readFileSync(stored('links-1.txt'), 'utf8').trim().split('\n');
  expect(settingsIn(seir, seirView.controls)).toMatchObject({ r0: 3.1, latent: 4, infectious: 8.5, steps: 2 });
  expect(settingsIn(travel, travelView.controls)).toMatchObject({
    origin: 'Spain',
    closed: ['France', 'Malta'],
    closing: 20,
  });
});

test(
  'a stored notebook runs into a stored report folder, whose files are known as ours',
  { tags: 'slow' },
  async () => {
    const out = newFolder();
    cpSync(stored('report-1'), out, { recursive: true });
    const { status, stderr } = await outbreak(['reproduce', stored('notebook-1'), '--out', out]);
    expect([status, stderr.includes('yours')], stderr).toEqual([0, false]);
    expect(readFileSync(join(out, 'tables/notebook-1/herd.csv'), 'utf8')).toMatch(/^size\n0\.7968/);
  },
);

test('a stored batch runs into its stored folder', { tags: 'slow' }, async () => {
  const out = newFolder();
  cpSync(stored('batch-runs-1'), out, { recursive: true });
  const { status, stderr } = await outbreak(['batch', stored('batch-1.json'), '--out', out]);
  expect([status, stderr.includes('yours')], stderr).toEqual([0, false]);
  const { jobs } = readJson(stored('batch-runs-1'), 'status.json');
  const migrated = jobs.map((job) => (job[0] === 'network' ? [...job, '--model', 'paper'] : job));
  expect(readJson(out, 'status.json')).toMatchObject({ jobs: migrated, failures: [] });
  expect(readJson(out, 'results.json')[6].regions).toEqual(readJson(stored('batch-runs-1'), 'results.json')[6].regions);
  expect(readJson(out, 'results.json')[0].regions[0].daily).toEqual(readJson(stored('read-1.json')).regions[0].daily);
});

test('a stored batch of version 2 moves people', { tags: 'slow' }, async () => {
  const out = newFolder();
  const { status, stderr } = await outbreak(['batch', stored('batch-2.json'), '--out', out]);
  expect(status, stderr).toBe(0);
  const [{ regions }] = readJson(out, 'results.json');
  expect(regions.reduce((sum, own) => sum + own.everInfected * own.population, 0)).toBeCloseTo(10, 8);
});
