// Small inputs on which an estimate can be wrong with confidence, with their right results.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { fitReproduction, forecast, readCases } from '../../dist/index.js';
import { flagText } from '../../lib/core/flags.js';
import { newFolder, outbreak, readJson, ROOT } from '../support/index.js';

const FOLDER = join(ROOT, 'test/fixtures/cases');
const cases = readJson(FOLDER, 'estimates.json');
const within = (value, [low, high]) => expect(value).toSatisfy((own) => low <= own && own <= high);
const isPlainFit = ({ run }) => /^fit \S+$/.test(run);

// Through the library, where chains can be short.
test.each(cases.filter(isPlainFit))('$run: $right', async ({ run, warning, orWarning, ...right }) => {
  const { regions } = await readCases(join(FOLDER, run.split(' ')[1]));
  // The right values of R are for the paper's periods.
  const options = { latentPeriod: 2.5, infectiousPeriod: 6.5, chains: 2, warmup: 80, draws: 150, retries: 0 };
  const { fits } = await fitReproduction({ cases: regions, ...options });
  const [{ parameters, flags }] = fits;
  if (warning ?? orWarning) expect(flags.map(flagText).join()).toMatch(new RegExp(warning ?? orWarning));
  for (const name of ['R0', 'Rt']) if (right[name]) within(parameters[name].mean, right[name]);
  if (right.RtCovers) within(right.RtCovers, [parameters.Rt.lower, parameters.Rt.upper]);
  const week = forecast(fits[0], { daysAhead: 7 }).newCases.median.reduce((sum, count) => sum + count);
  if (right.nextWeek) within(week, right.nextWeek);
});

test.each(cases.filter((own) => isPlainFit(own) && own.RtCovers === 1))(
  '$run: with no disease, growth is about 0',
  { tags: 'slow' },
  async ({ run }) => {
    const { regions } = await readCases(join(FOLDER, run.split(' ')[1]));
    const { fits } = await fitReproduction({ cases: regions, chains: 2, warmup: 80, draws: 150, retries: 0 });
    within(0, [fits[0].parameters.lastGrowth.lower, fits[0].parameters.lastGrowth.upper]);
  },
);

test.each(cases.filter((own) => !isPlainFit(own)))('$run: $right', async ({ run, refused, ...right }) => {
  const { status, stdout, stderr } = await outbreak([...run.split(' '), '--json'], { cwd: FOLDER });
  expect(status).toBe(refused ? 2 : 0);
  if (refused) return expect(stderr).toMatch(refused);
  const [{ parameters, windows }] = JSON.parse(stdout).regions;
  const warning = right.warning ?? right.orWarning;
  if (warning) expect(stderr).toMatch(new RegExp(`^warning:.*(${warning})`, 'im'));
  if (right.R0) within(parameters.R0.mean, right.R0);
  if (right.lastR) within(windows.findLast(({ mean }) => mean !== null).mean, right.lastR);
});

test("the paper's figures are named as such, and its coarse steps are warned of", { tags: 'slow' }, async () => {
  const { run } = cases.find((own) => own.run.includes('--model seir'));
  const { stdout, stderr } = await outbreak([...run.split(' '), '--likelihood', 'paper', '--out', newFolder()], {
    cwd: FOLDER,
  });
  expect(stdout).toMatch(/ 3\.52 [^]*figures of the paper's method/);
  expect(stderr).toMatch(/^warning:.*coarse steps: R0 is 4\.0/m);
});
