import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { readPaper } from '../../lib/datasets/published.js';
import { standInFor } from '../../lib/datasets/stand-ins/index.js';
import { copyWithoutData, newFolder, outbreak, readJson, ROOT, write } from '../support/index.js';

const bare = copyWithoutData();

describe("the first paper's report", () => {
  const out = newFolder();
  const text = (path) => readFileSync(join(out, path), 'utf8');
  let result;
  beforeAll(
    async () => void (result = await outbreak(['reproduce', 'travel-restrictions', '--offline', '--out', out], bare)),
  );

  test('with no data it finishes, and checks no claim that needs data', () => {
    expect(result.status, result.stderr).toBe(0);
    expect(result.stdout).toMatch(/synthetic stand-in took the place of .*jhu-2020-04-13-confirmed\.csv/);
    const rows = readJson(out, 'scorecard.json');
    const needsData = ({ paper, id }) => readPaper(paper).claims.find((claim) => claim.id === id).needs;
    expect(rows.filter(needsData).length).toBeGreaterThan(0);
    for (const row of rows.filter(needsData)) {
      expect(row).toMatchObject({
        verdict: 'not-checked',
        reproduced: null,
        reason: expect.stringContaining('synthetic stand-in'),
      });
    }
  });

  test.each([
    'index.html',
    'provenance.html',
    'notebooks/travel-restrictions/3-results.html',
    'tables/travel-restrictions/fits.csv',
    ...[1, 2, 3].map((number) => `figures/travel-restrictions/figure-${number}.svg`),
  ])('%s says "synthetic stand-in"', (path) => expect(text(path)).toContain('synthetic stand-in'));

  test('the terminal and the home page show the recorded findings, labelled as recorded', () => {
    const answers = readJson(ROOT, 'data/recorded/scorecard.json').flatMap(
      ({ paper, answer }) => (paper === 'travel-restrictions' && answer) || [],
    );
    expect(answers.length).toBeGreaterThan(2);
    for (const shown of [
      result.stdout.replace(/\s+/g, ' '),
      text('index.html').replaceAll('&#39;', "'").replaceAll('&quot;', '"'),
    ]) {
      expect(shown).toContain('Recorded earlier on the real data, and not computed here');
      expect(answers.filter((answer) => !shown.includes(answer))).toEqual([]);
      expect(shown).not.toContain('matches the record');
    }
  });

  test('a page that uses no data carries no such warning', () => {
    expect(text('notebooks/travel-restrictions/2.1-epidemiology-model.html')).not.toContain('stand-in');
  });
});

test('--require-data makes it an error that names the file', async () => {
  const { status, stderr } = await outbreak(['reproduce', '--offline', '--require-data'], bare);
  expect(status).toBe(2);
  expect(stderr).toMatch(/jhu-2020-04-13-confirmed\.csv is required/);
});

test('the agents run on their stand-in, and say so', async () => {
  const { stdout, stderr } = await outbreak(['agents', '--agents', '500000', '--days', '2', '--json'], bare);
  expect([JSON.parse(stdout).synthetic, stderr]).toEqual([true, expect.stringContaining('synthetic stand-in')]);
});

test(
  'too few agents for the seeding give one case and a warning, on any number of threads and in a batch',
  { tags: 'slow' },
  async () => {
    const args = ['agents', '--agents', '20000', '--days', '6'];
    const page = newFolder();
    const [one, two] = await Promise.all(
      [
        ['--out', page],
        ['--threads', '2'],
      ].map((more) => outbreak([...args, '--json', ...more], bare)),
    );
    const { days, warnings } = JSON.parse(one.stdout);
    expect([days[0].newInfections, warnings.length, two.stdout]).toEqual([1, 1, one.stdout]);
    expect(one.stderr).toContain(`warning: ${warnings[0]}`);
    expect(readFileSync(join(page, 'index.html'), 'utf8')).toContain(warnings[0]);
    const spec = write(join(newFolder(), 'jobs.json'), JSON.stringify({ jobs: [args] }));
    expect((await outbreak(['batch', spec, '--out', 'runs'], bare)).stderr).toContain('warning: 1 job gave warnings');
  },
);

test.each([
  'ecdc-2020-04-26.csv',
  'jhu-2021-05-30-confirmed.csv',
  'italy-protezione-civile.csv',
  'germany-rki-nowcast.csv',
])('the stand-in for %s can be read and fitted', { tags: 'slow' }, async (file) => {
  const path = write(join(newFolder(), file), await standInFor(file));
  const region = file.startsWith('germany') ? 'All' : 'Italy';
  const { stdout } = await outbreak([
    'fit',
    path,
    '--region',
    region,
    '--until',
    '2020-04-24',
    '--model',
    'tanh',
    '--json',
  ]);
  expect(JSON.parse(stdout).regions[0].parameters.Rt.mean).toBeLessThan(1);
});

test("a class's site names the missing datasets once, and says how to get them", { tags: 'slow' }, async () => {
  const { status, stderr } = await outbreak(['lab', '--notebooks', 'classroom', '--out', newFolder()], bare);
  expect([status, stderr]).toEqual([0, expect.stringMatching(/^warning: .*stand-ins: jhu.*OUTBREAK_DATA\.\n$/)]);
});
