import fc from 'fast-check';
import { determinant, Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import { simulateDynamicSeir, tanhCurve } from '../../lib/index.js';
import { LogPosterior } from '../../lib/inference/rt/log-posterior.js';
import { searchModes } from '../../lib/inference/rt/mode-search.js';
import { MODEL_OPTIONS, specifyModel } from '../../lib/inference/rt/model-specification.js';
import { randomStream } from '../../lib/numerics/random.js';
import { differences, literalTanh, literalTotals, simulatedCases, TRUTH } from '../support/epidemics.js';
import { largestGap } from '../support/index.js';

const DAYS = 36;
const TIGHT = { initialState: 0.3, reproductionNumber: 1.2 };
const cases = simulatedCases(TRUTH, DAYS, randomStream(1));

/** Points scattered round the mode, in the coordinates that the sampler uses. */
function near(series, options) {
  const problem = specifyModel(series, options);
  const { linearised, modes } = searchModes(problem, 1);
  const random = randomStream(2);
  const points = Array.from({ length: 4 }, () => modes[0].x.map((value) => value + 0.1 * random.normal()));
  return { density: new LogPosterior(problem, linearised), points, problem };
}

test('the tanh by recurrence equals the formula, also where it is very steep or far away', () => {
  const number = (min, max) => fc.double({ min, max, noNaN: true });
  fc.assert(
    fc.property(number(-500, 500), number(-8, 8), (tStar, logWidth) => {
      const b = Math.exp(logWidth);
      const curve = tanhCurve({ before: 4, after: 0.5, midpoint: tStar, width: b, days: 300 });
      const formula = literalTanh({ R0: 4, Rt: 0.5, tStar, b });
      expect(
        largestGap(
          curve,
          curve.map((_, t) => formula(t)),
        ),
      ).toBeLessThan(1e-11);
    }),
  );
});

test('the dynamic SEIR equals the equations written out, and never infects more than everyone', () => {
  const model = {
    latentPeriod: 2.5,
    infectiousPeriod: 6.5,
    population: 20_000,
    initial: { exposed: 200, infectious: 100 },
  };
  const reproduction = Array.from({ length: 50 }, (_, t) => literalTanh(TRUTH)(t));
  const expected = literalTotals(TRUTH, literalTanh(TRUTH), 50, 20_000);
  expect(largestGap(simulateDynamicSeir({ ...model, reproduction }).cumulative, expected)).toBeLessThan(1e-8);
  const wild = simulateDynamicSeir({ ...model, reproduction: new Array(200).fill(500) });
  expect(Math.min(...wild.newCases)).toBeGreaterThanOrEqual(0);
  expect(wild.cumulative.at(-1)).toBeCloseTo(20_000, 6);
});

// A small population makes depletion count; the gaps are a day with no report and a count over three days.
const gappy = {
  ...cases,
  population: 60_000,
  imported: cases.values.map(() => 3),
  values: cases.values.map(Math.round).with(5, null).with(20, null).with(21, null).with(22, 1100),
  spans: cases.values.map((_, day) => (day === 22 ? 3 : 1)),
};
test.each([
  ...MODEL_OPTIONS.model.wrapped.options.flatMap((model) =>
    (model === 'random-walk' ? ['paper'] : ['daily', 'paper']).map((likelihood) => [model, likelihood, 1, undefined]),
  ),
  ['tanh', 'daily', undefined, undefined],
  ['constant', 'daily', undefined, undefined],
  ['tanh', 'paper', 3, undefined],
  ['tanh', 'paper', 1, TIGHT],
])(
  'the gradient of %s with the %s likelihood and %s Euler steps a day (prior widths %j) equals finite differences',
  (model, likelihood, stepsPerDay, priorWidths) => {
    const { density, points } = near(gappy, { model, likelihood, stepsPerDay, priorWidths });
    for (const x of points) {
      const gradient = x.map(() => NaN);
      density.logDensity(x, gradient);
      differences((moved) => [density.logDensity(moved, x.slice())], x).forEach(([slope], k) => {
        expect(Math.abs(gradient[k] - slope) / (1 + Math.abs(slope)), density.names[k]).toBeLessThan(1e-5);
      });
    }
  },
);

const normal = (x, mean, sd) => -Math.log(sd) - ((x - mean) / sd) ** 2 / 2;
const logNormal = (x, median, sd) => normal(Math.log(x), Math.log(median), sd) - Math.log(x);
const LITERAL = {
  constant: (p, sd) => [() => p.R0, normal(p.R0, 2.5, sd)],
  tanh: (p, sd) => [
    literalTanh(p),
    normal(p.R0, 2.5, sd) + normal(p.Rt, 2.5, sd) + normal(p.tStar, 10, 10) + logNormal(p.b, 3, 1.5),
  ],
  'paper-walk': (p, sd) => {
    const R = Object.values(p).slice(-DAYS);
    const steps = R.slice(1).reduce((sum, r, t) => sum + normal(r - R[t], p.mu, Math.sqrt((1 - p.s) / p.tau1)), 0);
    return [(t) => R[t], normal(p.R0, 2.5, sd) + normal(p.mu, 0, 2) - p.tau1 / 2 + steps];
  },
};

test.each(
  Object.keys(LITERAL).flatMap((model) => [
    [model, undefined],
    [model, TIGHT],
  ]),
)(
  "the sampler's coordinates leave the paper's %s posterior as it is, with the prior widths %j",
  (model, priorWidths) => {
    const { density, points, problem } = near(cases, { model, likelihood: 'paper', priorWidths });
    const { initialState = 1.5, reproductionNumber = 2 } = priorWidths ?? {};
    const data = problem.window.cumulative;
    const gaps = points.map((x) => {
      const p = Object.fromEntries(density.parametersAt(x).map((value, k) => [density.names[k], value]));
      const [R, prior] = LITERAL[model](p, reproductionNumber);
      const likelihood = literalTotals(p, R, DAYS).reduce((sum, D, t) => {
        const width = p.sigma * Math.sqrt(D);
        return sum - Math.log(width) - 2.5 * Math.log(1 + ((data[t] - D) / width) ** 2 / 4);
      }, 0);
      const shared =
        logNormal(p.E0, data[2], initialState) + logNormal(p.I0, data[0], initialState) - Math.log(1 + p.sigma ** 2);
      const jacobian = determinant(new Matrix(differences((moved) => density.parametersAt(moved), x)));
      return density.logDensity(x, x.slice()) - (likelihood + prior + shared + Math.log(Math.abs(jacobian)));
    });
    for (const gap of gaps) expect(gap).toBeCloseTo(gaps[0], 5);
  },
);
