import { join } from 'node:path';
import { expect, test } from 'vitest';
import { fitReproduction, loadFit, saveFit } from '../../dist/index.js';
import { specifyModel } from '../../lib/inference/rt/model-specification.js';
import { randomStream } from '../../lib/numerics/random.js';
import { simulatedCases, TRUTH } from '../support/epidemics.js';
import { newFolder } from '../support/index.js';

const cases = simulatedCases(TRUTH, 30, randomStream(1));
const paper = { model: 'tanh', likelihood: 'paper' };

test("the paper's own widths leave no trace in a model", () => {
  const plain = specifyModel(cases, paper);
  expect(plain).not.toHaveProperty('priorWidths');
  for (const priorWidths of [{}, { initialState: 1.5, reproductionNumber: 2 }])
    expect(specifyModel(cases, { ...paper, priorWidths })).toStrictEqual(plain);
});

test('a very tight prior is the posterior, and a saved fit keeps it', async () => {
  const priorWidths = { reproductionNumber: 0.01 };
  const { fits } = await fitReproduction({ ...paper, model: 'constant', cases: [cases], priorWidths, chains: 2 });
  expect(fits[0].parameters.R0.mean).toBeCloseTo(2.5, 1);
  expect(fits[0].parameters.R0.sd / 0.01).toBeCloseTo(1, 0);
  const path = join(newFolder(), 'fit.json');
  saveFit(fits[0], path);
  expect(loadFit(path).priorWidths).toEqual({ initialState: 1.5, reproductionNumber: 0.01 });
  expect(loadFit(path).draws).toEqual(fits[0].draws);
});

test.each([
  [{ ...paper, priorWidths: { initialState: 0 } }, /priorWidths\.initialState must be/],
  [{ ...paper, priorWidths: { initialStat: 1 } }, /no setting "initialStat"/],
  [{ model: 'tanh', priorWidths: { initialState: 1 } }, /is for the paper likelihood/],
  [{ likelihood: 'paper', priorWidths: { reproductionNumber: 1 } }, /is for the models tanh/],
])('refuses %j', async (options, message) => {
  await expect(fitReproduction({ cases: [cases], ...options })).rejects.toThrow(message);
});
