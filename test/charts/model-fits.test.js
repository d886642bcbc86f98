import { beforeAll, expect, test } from 'vitest';
import { fitModel } from '../../lib/analyses/fit-model.js';
import { modelDiagram } from '../../lib/charts/flow-diagram.js';
import { modelFitChart, modelFitPanels, priorPanels } from '../../lib/charts/model-fits.js';
import { pairChart, traceChart } from '../../lib/charts/posteriors.js';
import { distributionsOf, equationsOf } from '../../lib/models/compartments/equations.js';

const towns = Array.from({ length: 20 }, (_, k) => `town${k}`);
const model = {
  strata: { town: towns },
  parameters: { level: { prior: 'lognormal(2, 1)', walk: { sd: 0.2, every: 2 } }, b: { prior: 'uniform(0, 1)' } },
  daily: { count: 'level', total: 'previous(total) + count' },
  observe: { cases: 'poisson(count)', '<i>': 'poisson(sum(count))' },
};
const rows = [1, 2, 3].flatMap((t) => [...towns.map((town) => ({ t, town, cases: 8 + t })), { t, '<i>': 200 }]);
const textsOf = ({ layout }) => layout.annotations.map(({ text }) => text).join(' ');

let fit;
beforeAll(async () => {
  fit = await fitModel(model, rows, { draws: 300, chains: 2, threads: 1 });
});

test('a column with many members leaves room for the other columns and for the walks', () => {
  const { panels, leftOut } = modelFitPanels(fit);
  expect(panels.slice(-3).map(({ title }) => title)).toEqual(['cases[town15]', '<i>', 'level']);
  expect(panels[0].curves[1]).toMatchObject({ x: [1, 2, 3], y: [9, 10, 11] });
  expect(panels.at(-1).curves[0].x).toEqual([0, 2, 2, 3]);
  expect(leftOut).toBe(4);
  expect(textsOf(modelFitChart(fit))).toMatch(/&lt;i&gt;.*18 of 22 panels/);
});

test('a flat density stays flat up to the ends of its range', () => {
  const [{ curves }] = priorPanels(fit, { parameters: ['b'] }).panels;
  expect(curves.map(({ x }) => [x[0], x.at(-1)])).toEqual([
    [0, 1],
    [0, 1],
  ]);
  for (const { y } of curves) expect(Math.max(...y.map((own) => Math.abs(own - 1)))).toBeLessThan(0.35);
});

test("pairs and traces keep the user's names, and say if the fit has not converged", () => {
  expect(pairChart(fit).layout.yaxis.title.text).toBe('b');
  expect(textsOf(traceChart({ ...fit, converged: false }))).toContain('has not converged');
  expect(() => traceChart({ ...fit, method: 'profile' })).toThrow(/no chains/);
});

test('a model with no compartments has a diagram and equations', () => {
  expect(textsOf(modelDiagram(model))).toMatch(/count.*total.*from its past.*cases.*observed/);
  const plain = (all) => all.map((own) => own.replace(/<[^>]*>/g, ''));
  expect(plain(equationsOf(model))).toEqual(['count(t)=level', 'total(t)=total(t−1)+count']);
  expect(plain(distributionsOf(model, ['b'])).slice(1)).toEqual(['&lt;i>∼poisson(sum(count))', 'b∼uniform(0,1)']);
});
