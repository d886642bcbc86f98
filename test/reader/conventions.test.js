// Small inputs on which adding up and fitting whatever stands in the file gives a wrong total or verdict.
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { answerOf, fitReproduction, readCases } from '../../dist/index.js';
import { judge } from '../../bench/publishers/judge.ts';
import { publish } from '../../bench/publishers/publisher.ts';
import { outbreak, readJson, ROOT } from '../support/index.js';
import { sum } from '../support/reading.js';

const FOLDER = join(ROOT, 'test/fixtures/conventions');
const cases = readJson(FOLDER, 'cases.json');
const of = (command) => cases.filter(({ run, says }) => run.startsWith(command) && !says);

test.each(of('read'))('$run: $right', async ({ run, total, reports, lastDate }) => {
  const [, name, , region] = run.split(' ');
  const { regions, warnings } = await readCases(join(FOLDER, name), { regions: region && [region] });
  const [{ values, dates }] = regions;
  expect([sum(values), warnings]).toEqual([total, []]);
  if (reports) expect(values.filter((value) => value !== null)).toHaveLength(reports);
  if (lastDate) expect(dates.at(-1)).toBe(lastDate);
});

test.each(of('fit'))('$run: $right', async ({ run, Rt, orQualified }) => {
  const { regions, warnings } = await readCases(join(FOLDER, run.split(' ')[1]));
  const short = { chains: 2, warmup: 80, draws: 150, retries: 0 };
  const [fit] = (await fitReproduction({ cases: regions, disease: 'covid-19', ...short })).fits;
  if (orQualified) {
    expect(warnings.join()).toContain(orQualified);
    return expect([answerOf(fit).standing, fit.flags.map(({ kind }) => kind)]).toEqual([
      'unreliable',
      expect.arrayContaining(['changed coverage']),
    ]);
  }
  const { mean, lower, upper } = fit.parameters.Rt;
  expect([Rt[0] <= mean && mean <= Rt[1], lower <= 1 && 1 <= upper]).toEqual([true, true]);
});

describe('the command', () => {
  const run = (line) => outbreak(line.split(' '), { cwd: FOLDER });
  test.each([
    ['forecast wastewater.csv', /concentrations, and not counts/],
    ['read total-beside-ages.csv --value-column cases_0-4 --value-column cases_65+', /--value-column is given twice/],
  ])('refuses %s', async (line, cause) => {
    expect(await run(line)).toMatchObject({ status: 2, stderr: expect.stringMatching(cause) });
  });

  test("shows the column's own sum, and the earlier cases apart", async () => {
    expect((await run('read mid-outbreak.csv')).stdout).toMatch(/cases +earlier.*\nAll .* 12 +1,?000 /);
  });
});

test(
  'files of made-up publishers are read rightly, or refused or qualified with the cause',
  { tags: 'slow' },
  async () => {
    const outcomes = [];
    for (let k = 0; k < 150; k++) {
      const file = publish('test', k);
      const { outcome, said } = await judge(file);
      expect(outcome, `${file.conventions.join('; ')}\n${said}\n${file.text.slice(0, 500)}`).not.toBe('wrong');
      outcomes.push(outcome);
    }
    expect(outcomes.filter((outcome) => outcome === 'right').length).toBeGreaterThanOrEqual(0.9 * outcomes.length);
  },
);
