// `outbreak fit` with model files, and what `simulate` and `batch` make of them.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { project } from '../batch/support.js';
import { newFolder, outbreak, readCsv, readJson, write } from '../support/index.js';

const DECAY = `name: <b>Decay</b>
parameters:
  rate: { prior: "lognormal(-2, 1)" }
compartments: { I: 1000 }
flows: { recovery: I -> at rate }
scenarios: { faster: { rate: 0.5 } }
observe: { ill: poisson(I) }`;
const ODD = '=<i>../x';
const rowsOf = (region, rate) =>
  [1, 2, 3, 4, 5, 6].map((t) => `${region},${t},${Math.round(1000 * Math.exp(-rate * t))}`);
const table = (...rows) => ['region,t,ill', ...rows.flat()].join('\n');
const QUICK = ['--draws', '100', '--chains', '2', '--threads', '1'];

const cwd = newFolder();
write(join(cwd, 'decay.yaml'), DECAY);
write(
  join(cwd, 'flat.yaml'),
  'parameters: { level: { prior: "lognormal(6, 1)" } }\ndaily: { x: level }\nobserve: { ill: poisson(x) }',
);
write(join(cwd, 'one.csv'), table(rowsOf('Aland', 0.2)));
write(join(cwd, 'three.csv'), table(rowsOf('Aland', 0.2), 'Broken,1,2.5', rowsOf(ODD, 0.4)));
const run = (...args) => outbreak(args, { cwd });

test('each region is fitted, and one that fails does not stop the others', async () => {
  const { status, stdout, stderr } = await run('fit', 'three.csv', '--model', 'decay.yaml', '--json', ...QUICK);
  expect(status, stderr).toBe(0);
  const { regions, failures } = JSON.parse(stdout);
  const rates = Object.fromEntries(regions.map(({ region, parameters }) => [region, parameters.rate.mean]));
  expect(rates).toEqual({ Aland: expect.closeTo(0.2, 1), [ODD]: expect.closeTo(0.4, 1) });
  expect(regions[0]).toMatchObject({ cpuSeconds: expect.any(Number), logLikelihood: null });
  expect(regions[0]).not.toHaveProperty('draws');
  expect(failures).toEqual([{ region: 'Broken', error: expect.stringMatching(/^Broken: /) }]);
  expect(existsSync(join(cwd, 'three-fit'))).toBe(false);
});

test('with nothing left to estimate, it gives the log-likelihood', async () => {
  write(join(cwd, 'point.csv'), 't,ill\n1,2\n2,0');
  const { stdout } = await run('fit', 'point.csv', '--model', 'flat.yaml', '--set', 'level=3', '--json');
  expect(JSON.parse(stdout).regions[0].logLikelihood).toBeCloseTo(Math.log(4.5) - 6, 8);
});

test.each([
  ['--model tnah', /Did you mean "tanh"/],
  ['--model decay.yaml --likelihood daily', /--likelihood is for the built-in models/],
  ['--model tanh --particles 5', /--particles is for a model file/],
  ['--model decay.yaml --model tanh', /Only model files can be compared/],
  ['--model decay.yaml --scenario fastre', /Did you mean "faster"/],
])('%s is refused', async (flags, message) => {
  expect(await run('fit', 'one.csv', ...flags.split(' '))).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(message),
  });
});

test('models are compared, each fit gets a page and a file, and a saved fit runs on', { tags: 'slow' }, async () => {
  const models = ['--model', 'flat.yaml', '--model', 'decay.yaml', '--region', ODD, '--region', 'Aland'];
  const { status, stdout, stderr } = await run(
    'fit',
    'three.csv',
    ...models,
    '--days-ahead',
    '2',
    '--out',
    'both',
    ...QUICK,
  );
  expect(status, stderr).toBe(0);
  expect(stdout).toMatch(
    /Aland, decay: .*rate is 0\.(2|19)[^]*\nrate +0\.(2|19)[^]*Aland: decay predicts the data best; flat is worse/,
  );
  const fits = ['aland-decay', 'aland-flat', 'i-x-decay', 'i-x-flat'];
  expect(readdirSync(join(cwd, 'both/fits'))).toEqual(fits.map((name) => `${name}.json`));
  for (const page of ['index.html', 'regions/i-x-decay.html'])
    expect(readFileSync(join(cwd, 'both', page), 'utf8')).not.toMatch(/<i>\.\.|<b>Decay/);
  expect(readCsv(cwd, 'both/parameters.csv').map(({ region }) => region)).toContain(`'${ODD}`);
  expect(readCsv(cwd, 'both/daily.csv').at(-1)).toMatchObject({ scenario: 'faster', t: 8 });
  expect(readJson(cwd, 'both/results.json').comparisons).toHaveLength(2);

  const ran = await run(
    'simulate',
    'both/fits/aland-decay.json',
    ...'--days 10 --runs 5 --set rate=0 --json'.split(' '),
  );
  const { runs, scenarios } = JSON.parse(ran.stdout);
  expect(runs.map(({ I }) => Math.log(I[10] / 1000))).toEqual(Array(5).fill(expect.closeTo(-2, 0)));
  expect(scenarios.at(-1)).toMatchObject({ name: 'with rate=0' });
  expect(scenarios.at(-1).runs[0].I[10]).toBe(1000);
});

test("a batch runs a job again when the model's text or one of its tables changes", { tags: 'slow' }, async () => {
  const command = ['fit', join(cwd, 'three.csv'), '--model', 'models/m.yaml'];
  const study = project({ version: 2, grid: { command, flags: { '--region': ['Aland'] } } });
  const files = (factor, level) => {
    const text = `parameters: { level: { file: level.csv } }\ndaily: { x: ${factor} * level }\nobserve: { ill: poisson(x) }`;
    write(join(study.folder, 'models/m.yaml'), text);
    write(join(study.folder, 'models/level.csv'), `t,level\n0,${level}\n3,400`);
  };
  files(1, 700);
  expect((await study.run()).status).toBe(0);
  expect(study.results()[0].regions[0]).toMatchObject({ region: 'Aland', logLikelihood: expect.any(Number) });
  for (const [factor, level, missing] of [
    [1, 700, 0],
    [2, 700, 1],
    [1, 600, 1],
  ]) {
    files(factor, level);
    expect((await study.run('--dry-run')).stderr).toContain(`${missing} of 1 job to run`);
  }
  study.setSpec([['fit', '1.csv', '--model', 'tnah']]);
  expect(await study.run()).toMatchObject({ status: 2, stderr: expect.stringContaining('Did you mean "tanh"') });
});
