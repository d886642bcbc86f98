import fc from 'fast-check';
import { expect, test } from 'vitest';
import { finalSize, growthRate, simulateSeir } from '../../lib/index.js';
import { largestGap } from '../support/index.js';

const model = {
  latentPeriod: 2.56,
  infectiousPeriod: 17.82,
  reproductionNumber: 4.4,
  initial: { infectious: 1e-5 },
  days: 200,
};
const accurate = simulateSeir({ ...model, scheme: 'accurate' });

/** The infectious of each day, by the classical method in a hundred steps a day. */
function rungeKutta({ latentPeriod, infectiousPeriod, reproductionNumber, initial, days }) {
  const contact = reproductionNumber / infectiousPeriod;
  const f = ([s, e, i]) => [
    -contact * s * i,
    contact * s * i - e / latentPeriod,
    e / latentPeriod - i / infectiousPeriod,
  ];
  const move = (x, k, h) => x.map((value, c) => value + h * k[c]);
  let x = [1 - initial.infectious, 0, initial.infectious];
  const infectious = [x[2]];
  for (let step = 1; step <= 100 * days; step++) {
    const k = [f(x)];
    for (const h of [0.005, 0.005, 0.01]) k.push(f(move(x, k.at(-1), h)));
    x = [1, 2, 2, 1].reduce((y, weight, n) => move(y, k[n], (0.01 * weight) / 6), x);
    if (step % 100 === 0) infectious.push(x[2]);
  }
  return infectious;
}

test('with no contacts, the accurate solution is the closed form of a decay chain', () => {
  const run = simulateSeir({ ...model, reproductionNumber: 0, initial: { exposed: 0.3 }, scheme: 'accurate' });
  const [a, g] = [1 / 2.56, 1 / 17.82];
  const exact = run.day.map((t) => ((0.3 * a) / (a - g)) * (Math.exp(-g * t) - Math.exp(-a * t)));
  expect(largestGap(run.infectious, exact)).toBeLessThan(1e-10);
});

test('the accurate solution keeps S = S0·exp(−R0·R), and agrees with a fine Runge-Kutta', () => {
  expect(
    largestGap(
      accurate.susceptible,
      accurate.recovered.map((r) => (1 - 1e-5) * Math.exp(-4.4 * r)),
    ),
  ).toBeLessThan(1e-9);
  expect(accurate.infectious[90]).toBeCloseTo(rungeKutta(model)[90], 9);
});

test('by default a fast outbreak is solved accurately, where steps of a day peak five days early', () => {
  const fast = { ...model, latentPeriod: 1, infectiousPeriod: 2, reproductionNumber: 3, days: 40 };
  const truth = rungeKutta(fast);
  const peakDay = (values) => values.indexOf(Math.max(...values));
  expect(largestGap(simulateSeir(fast).infectious, truth)).toBeLessThan(1e-8);
  const stepped = simulateSeir({ ...fast, scheme: 'backward-euler' }).infectious;
  expect(peakDay(truth) - peakDay(stepped)).toBe(5);
  expect(stepped[15] / truth[15]).toBeCloseTo(8.8, 1);
});

test('theory gives the known final size and the simulated growth', () => {
  expect(finalSize(2)).toBeCloseTo(0.79681213002002, 12);
  expect(finalSize(0.9)).toBe(0);
  const early = simulateSeir({ ...model, initial: { infectious: 1e-14 }, scheme: 'accurate' }).infectious;
  expect(Math.log(early[51] / early[50])).toBeCloseTo(growthRate(model), 8);
});

test.each(['backward-euler', 'forward-euler'])('%s converges at first order', (scheme) => {
  const errors = [4, 8, 16, 32].map((stepsPerDay) =>
    largestGap(simulateSeir({ ...model, scheme, stepsPerDay }).infectious, accurate.infectious),
  );
  for (let k = 1; k < errors.length; k++) expect(Math.log2(errors[k - 1] / errors[k])).toBeCloseTo(1, 1);
});

const power = (min, max) => fc.integer({ min: 10 * min, max: 10 * max }).map((tenths) => 10 ** (tenths / 10));
const extreme = fc.record({
  latentPeriod: power(-6, 6),
  infectiousPeriod: power(-6, 6),
  reproductionNumber: fc.oneof(fc.constant(0), power(-2, 8)),
  initial: fc.record({
    exposed: fc.oneof(fc.constant(0), power(-30, -0.4)),
    infectious: fc.oneof(fc.constant(0), power(-30, -0.4)),
  }),
});

test.each(['backward-euler', 'forward-euler', 'accurate'])(
  '%s stays non-negative and sums to one at extreme rates',
  (scheme) => {
    const property = fc.property(extreme, (options) => {
      const run = simulateSeir({ ...options, scheme, days: 20 });
      const states = run.day.map((t) => [run.susceptible[t], run.exposed[t], run.infectious[t], run.recovered[t]]);
      expect(Math.min(...states.flat())).toBeGreaterThanOrEqual(0);
      expect(
        largestGap(
          states.map(([s, e, i, r]) => s + e + i + r),
          states.map(() => 1),
        ),
      ).toBeLessThan(1e-11);
    });
    fc.assert(property, { numRuns: scheme === 'accurate' ? 100 : 500 });
  },
);

test('a backward step solves the implicit equation for I at extreme rates', () => {
  const property = fc.property(extreme, (options) => {
    const { exposed, infectious } = simulateSeir({ ...options, scheme: 'backward-euler', days: 1 });
    const gained = infectious[0] + exposed[1] / options.latentPeriod;
    expect(Math.abs(infectious[1] * (1 + 1 / options.infectiousPeriod) - gained)).toBeLessThanOrEqual(1e-10 * gained);
  });
  fc.assert(property, { numRuns: 500 });
});

test.each([
  [{ latentPeriod: 0 }, /latentPeriod/],
  [{ reproductionNumber: NaN }, /reproductionNumber.*NaN/],
  [{ initial: { infectious: 120 } }, /fraction of the population/],
  [{ initial: { infectious: 0.7, exposed: 0.7 } }, /add up to 1.4/],
  [{ initial: { I: 0.01 } }, /initial has no setting "I". It takes exposed, infectious, recovered/],
  [{ initial: { infectious: 0.01, vaccinated: 0.5 } }, /"vaccinated"/],
  [{ days: 1e9 }, /days.*at most 100000/],
  [{ scheme: 'rk4' }, /backward-euler, forward-euler, accurate/],
])('refuses %o', (change, message) => expect(() => simulateSeir({ ...model, ...change })).toThrow(message));
