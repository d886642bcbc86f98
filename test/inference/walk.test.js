import { randomPoisson } from 'd3-random';
import jStat from 'jstat';
import { determinant, inverse, Matrix } from 'ml-matrix';
import { linearRegression, mean } from 'simple-statistics';
import { expect, test } from 'vitest';
import { branchingEpidemic, gosticEpidemic } from '../../bench/epidemics.js';
import { counterfactuals, DISEASES, fitReproduction, forecast, posteriorBands, trendOf } from '../../dist/index.js';
import { dateRange } from '../../lib/core/calendar.js';
import { specifyModel } from '../../lib/inference/rt/model-specification.js';
import { samplePosterior } from '../../lib/inference/rt/sampling.js';
import { WalkDensity } from '../../lib/inference/rt/walk/density.js';
import { WalkFilter } from '../../lib/inference/rt/walk/filter.js';
import { withDelay } from '../../lib/inference/rt/walk/other-times.js';
import { Scales } from '../../lib/inference/rt/walk/scales.js';
import { walkMode } from '../../lib/inference/rt/walk/start.js';
import { Stretches } from '../../lib/inference/rt/walk/stretches.js';
import { Volatility } from '../../lib/inference/rt/walk/volatility.js';
import { gammaByDay } from '../../lib/models/day-distribution.js';
import { randomStream } from '../../lib/numerics/random.js';
import { differences } from '../support/epidemics.js';
import { readJson, ROOT } from '../support/index.js';

const SHORT = { chains: 2, warmup: 80, draws: 150, retries: 0 };
const fitOf = async (cases, options) => (await fitReproduction({ ...SHORT, cases: [cases], ...options })).fits[0];
const seriesOf = (days, count, more) => {
  const values = Array.from({ length: days }, (_, day) => Math.round(count(day)));
  return { region: 'A', dates: dateRange('2026-03-02', days), values, ...more };
};

test('the gradient equals finite differences, with a delay, imports, gaps, weekdays and incomplete counts', () => {
  const cases = seriesOf(30, (day) => 40 + 20 * Math.sin(day / 4) + (day % 7), { imported: new Array(30).fill(5) });
  cases.values = cases.values.with(5, null).with(20, null).with(21, 90).with(12, 5);
  cases.spans = cases.values.map((_, day) => (day === 21 ? 2 : 1));
  const problem = specifyModel(cases, {
    generationTime: { mean: 4, sd: 2 },
    delay: { mean: 3, sd: 2 },
    allCounts: true,
  });
  problem.window.counts[3].extraVariance = 0.1;
  problem.window.counts.at(-1).completeness = { share: 0.6, logSd: 0.2 };
  const [density, random] = [new WalkDensity(problem), randomStream(1)];
  new Scales(density, random).apply();
  expect(density.nuisance).toBe(6);
  for (const growth of [-0.1, 0.1]) {
    const x = walkMode(density).map((value, k) => (k === 0 ? growth : value + 0.1 * random.normal()));
    const gradient = x.map(() => NaN);
    density.logDensity(x, gradient);
    differences((moved) => [density.logDensity(moved, x.slice())], x).forEach(([slope], k) =>
      expect(Math.abs(gradient[k] - slope) / (1 + Math.abs(slope))).toBeLessThan(1e-6),
    );
  }
});

/** A filter with variances at random, and the same walk as a matrix: each jump lasts, and each bend fades as a trend. */
function randomWalk(random) {
  const [chance, jumps, bends, seen] = [0.3, 0.05, 0.01, 1].map((scale) =>
    Float64Array.from({ length: 20 }, () => scale * random.uniform()),
  );
  const filter = new WalkFilter(chance);
  filter.jumpVariance.set(jumps);
  filter.bendVariance.set(bends);
  filter.prepare();
  const days = [...seen.keys()];
  const ofBend = (day, from) => (1 - 0.97 ** (day - from)) / 0.03;
  const between = (i, j) =>
    days
      .slice(0, Math.min(i, j) + 1)
      .reduce((sum, from) => sum + jumps[from] + bends[from] * ofBend(i, from) * ofBend(j, from), 0.7 ** 2);
  return { filter, chance, seen, walk: new Matrix(days.map((i) => days.map((j) => between(i, j)))) };
}

test('the filter gives the normal density of a walk plus noise, and draws the walk from its posterior', () => {
  const random = randomStream(2);
  const { filter, chance, seen, walk } = randomWalk(random);
  const covariance = Matrix.add(walk, Matrix.diag([...chance]));
  const gap = Matrix.columnVector([...seen].map((value, day) => value + chance[day] / 2 - Math.log(1.5)));
  const pulled = inverse(covariance).mmul(gap);
  expect(filter.logDensity(seen, seen.slice()) + filter.constant).toBeCloseTo(
    -0.5 * (gap.dot(pulled) + Math.log(determinant(covariance))),
    8,
  );
  const draws = Array.from({ length: 20_000 }, () => {
    const logR = seen.slice();
    filter.draw(logR, random);
    return logR;
  });
  const [seventh, ninth] = [7, 9].map((day) => draws.map((logR) => logR[day]));
  const posterior = Matrix.sub(walk, walk.mmul(inverse(covariance)).mmul(walk));
  expect(mean(seventh)).toBeCloseTo(Math.log(1.5) + walk.mmul(pulled).get(7, 0), 2);
  expect(jStat.variance(seventh)).toBeCloseTo(posterior.get(7, 7), 2.7);
  expect(jStat.covariance(seventh, ninth)).toBeCloseTo(posterior.get(7, 9), 2.7);
});

test("a stretch's density changes with its variances as the whole filter's does", () => {
  const { filter, seen } = randomWalk(randomStream(3));
  const stretches = new Stretches(filter, seen);
  const whole = () => (filter.prepare(), filter.logDensity(seen, seen.slice()) + filter.constant);
  stretches.begin();
  for (const from of [0, 4, 9, 13]) {
    stretches.settle(from);
    const before = stretches.logDensity(from + 7) - whole();
    filter.jumpVariance.fill(0.2 / (1 + from), from, from + 7);
    filter.bendVariance.fill(0.003 * (1 + from), from, from + 7);
    expect(stretches.logDensity(from + 7) - whole()).toBeCloseTo(before, 8);
  }
});

test('where the infections say nothing of R, the weights keep their prior', () => {
  const [chance, seen] = [1e6, -5e5].map((value) => new Float64Array(9).fill(value));
  const volatility = new Volatility(new WalkFilter(chance), seen, randomStream(1));
  volatility.fill(1e-5);
  const weights = Array.from({ length: 4000 }, () => (volatility.update(), [...volatility.weights])).flat();
  for (const limit of [0.05, 1, 3])
    expect(mean(weights.map((weight) => Number(weight < limit)))).toBeCloseTo(1 - Math.exp(-limit), 1.4);
});

test("the weights' move with the overall step can be undone, and its gain is the prior's with the Jacobian", () => {
  const volatility = new Volatility(new WalkFilter(new Float64Array(5)), new Float64Array(5), randomStream(1));
  const start = [0.02, 1.3];
  const moved = (logWeights) => {
    volatility.weights.set(logWeights.map(Math.exp));
    return [volatility.follow(0.8), [...volatility.weights].map(Math.log)];
  };
  const slopes = differences((own) => moved(own)[1], start.map(Math.log), 1e-3);
  const [gain, end] = moved(start.map(Math.log));
  const prior = (logs) => logs.reduce((sum, log) => sum + log - Math.exp(log), 0);
  expect(gain).toBeCloseTo(prior(end) - prior(start.map(Math.log)) + Math.log(slopes[0][0] * slopes[1][1]), 5);
  expect(volatility.follow(-0.8)).toBeCloseTo(-gain, 7);
  expect([...volatility.weights]).toEqual(start.map((weight) => expect.closeTo(weight, 8)));
});

test("the posterior is Stan's", async () => {
  const stan = readJson(ROOT, 'test/fixtures/walk-posterior.json');
  const { cases, generationTime, delay } = branchingEpidemic(stan.kind, 1);
  const { parameters } = await fitOf(cases, {
    generationTime,
    delay,
    allCounts: true,
    from: cases.dates[14],
    draws: 800,
  });
  for (const [name, centre] of Object.entries(stan.mean)) {
    expect(Math.abs(parameters[name].mean - centre) / stan.sd[name], name).toBeLessThan(0.25);
    expect(Math.abs(Math.log(parameters[name].sd / stan.sd[name])), name).toBeLessThan(0.3);
  }
});

test('the step mixes on a long series of few cases', { tags: 'slow' }, async () => {
  const poisson = randomPoisson.source(randomStream(1).uniform);
  const cases = seriesOf(600, () => poisson(2)());
  const problem = specifyModel(cases, { generationTime: { mean: 5, sd: 2 }, delay: { mean: 4, sd: 2 } });
  const { parameters } = await samplePosterior(problem, { ...SHORT, warmup: 100, draws: 300 });
  expect(parameters.step.essBulk).toBeGreaterThan(200);
});

test('a retry goes on from sound chains, and starts again after others', async () => {
  const problem = specifyModel(
    seriesOf(30, (day) => 50 + 20 * Math.sin(day)),
    { disease: 'influenza' },
  );
  const both = (options) =>
    Promise.all([0, 1].map((retries) => samplePosterior(problem, { ...SHORT, ...options, retries })));
  const [first, second] = await both({ draws: 151 });
  expect(second.sampling).toMatchObject({ warmup: 80, thin: 2 });
  const ofSecondChain = ({ draws }) => draws.step.subarray(151);
  expect(ofSecondChain(second).subarray(0, 76)).toEqual(ofSecondChain(first).filter((_, k) => k % 2 === 0));
  expect(second.paths.map((path) => path[0])).toEqual(first.paths.map((path) => path[0]));
  expect(second.paths[151 + 5].subarray(1)).toEqual(first.paths[151 + 10].subarray(1));
  const [, afresh] = await both({ draws: 12, warmup: 1 });
  expect(afresh.sampling).toMatchObject({ warmup: 2, thin: 2 });
});

test.each([
  [7.5, 0.035],
  [13.7, 0.06],
])('on a stochastic SEIR reported %f days late, R is dated by infection', async (meanDelay, mostError) => {
  const { cases, truth, delay } = gosticEpidemic(meanDelay, 1);
  const fit = await fitOf(cases, { latentPeriod: 4, infectiousPeriod: 4, delay });
  const { dates, effective, reproduction, firmUntil } = posteriorBands(fit);
  const own = truth.slice(cases.dates.indexOf(dates[0]));
  const fall = (values) => values.findIndex((value) => value < 1);
  expect(Math.abs(fall(effective.median) - fall(own))).toBeLessThanOrEqual(1);
  expect(mean(own.map((value, day) => Math.abs(effective.median[day] - value)))).toBeLessThan(mostError);
  expect(reproduction.median.at(-25)).toBeCloseTo(1.15, 1);
  expect(dates.length - 1 - dates.indexOf(firmUntil)).toBe(Math.round(0.92 * meanDelay));
});

test.each([
  [0.1, true, true],
  [-0.1, true, true],
  [0.0005, true, false],
  [-0.0005, false, true],
])('the doubling time at a growth of %f lies within its interval', async (rate, ...finite) => {
  const cases = seriesOf(28, (day) => 5000 * Math.exp(rate * day));
  const { growthRate, doublingTime } = trendOf(await fitOf(cases, { generationTime: [0, 0, 1, 0, 1] }));
  const { lower, median, upper } = doublingTime;
  expect([lower < median, median < upper, ...[lower, upper].map(Number.isFinite)]).toEqual([true, true, ...finite]);
  expect(rate > 0 ? lower * growthRate.upper : upper * growthRate.lower).toBeCloseTo(Math.LN2, 12);
});

test('steady growth gives its rate, its doubling time and the R of the generation time', async () => {
  const cases = seriesOf(40, (day) => 200 * Math.exp(0.1 * day));
  const trend = trendOf(await fitOf(cases, { generationTime: [0, 0, 1, 0, 1] }));
  expect(trend).toMatchObject({ date: cases.dates.at(-1), verdict: 'growing' });
  expect(trend.R.median).toBeCloseTo(2 / (Math.exp(-0.2) + Math.exp(-0.4)), 1.5);
  expect([trend.growthRate.median, trend.doublingTime.median / 70]).toEqual([
    expect.closeTo(0.1, 2),
    expect.closeTo(0.099, 2),
  ]);
});

test('a wave of two weeks is followed, and not taken for noise', async () => {
  const values = [1, 3, 4, 9, 20, 33, 48, 52, 40, 31, 17, 12, 6, 4, 2, 1, 1, 0, 0, 0];
  const fit = await fitOf(seriesOf(20, (day) => values[day]));
  expect([fit.parameters.firstGrowth.mean > 0.1, trendOf(fit).verdict]).toEqual([true, 'shrinking']);
  expect(posteriorBands(fit).newCases.median[7] / 50).toBeCloseTo(1, 0.5);
  expect(forecast(fit).total.upper.at(-1)).toBeLessThan(50);
  const spike = seriesOf(50, (day) => [30, 45, 30][day - 24] ?? 10);
  expect(specifyModel(spike, { allCounts: true }).renewal.volatilityFactor).toBeUndefined();
});

test('a wave that has only just peaked is not taken to grow on', async () => {
  // From a chain binomial model of 20,000 people, in which R had fallen to 1.19 two days before the end.
  const values = [18, 27, 44, 64, 131, 248, 376, 629, 1064, 1621, 2287, 2931, 3054, 2857];
  const times = { generationTime: { mean: 3.1, sd: 1.4 }, delay: { mean: 2, sd: 0.9 } };
  const fit = await fitOf(
    seriesOf(14, (day) => values[day]),
    times,
  );
  expect(trendOf(fit).R.lower).toBeLessThan(1.19);
});

test('a large outbreak shows a change of R by a tenth', async () => {
  const poisson = randomPoisson.source(randomStream(1).uniform);
  // With a generation time of five days, R is 0.95 up to day 39, and then 1.05.
  const infections = (day) => 5000 * (day < 40 ? 0.95 ** (day / 5) : 0.95 ** 8 * 1.05 ** ((day - 40) / 5));
  const cases = seriesOf(70, (day) => poisson(infections(day - 4))());
  const fit = await fitOf(cases, { generationTime: { mean: 5, sd: 2 }, delay: { mean: 4, sd: 2 } });
  const { lower, upper } = posteriorBands(fit).effective;
  for (const [day, R] of [
    [20, 0.95],
    [58, 1.05],
  ]) {
    expect([lower[day] < R, R < upper[day]]).toEqual([true, true]);
    expect(upper[day] - lower[day]).toBeLessThan(0.05);
  }
});

test("the error of a disease's incubation period blurs when R changed, and leaves a steady R", async () => {
  const cases = seriesOf(90, (day) => 1e5 * Math.exp(day < 45 ? 0 : -0.001 * (day - 45) ** 2));
  const generationTime = { mean: 5, sd: 2 };
  const { incubationPeriod, incubationPeriodError } = DISEASES['covid-19'];
  const [named, given] = await Promise.all(
    [{}, { delay: incubationPeriod }].map((more) => fitOf(cases, { disease: 'covid-19', generationTime, ...more })),
  );
  const spread = ({ draws }, day) => jStat.stdev([...draws[`R[${day}]`]].map(Math.log));
  const added = (day) => spread(named, day) ** 2 - spread(given, day) ** 2;
  expect(Object.keys(given.draws)).not.toContain('delayMean');
  expect(jStat.stdev([...named.draws.delayMean])).toBeCloseTo(incubationPeriodError.mean, 1);
  expect(Math.abs(added(19))).toBeLessThan(0.002 ** 2);
  // log R falls by about 0.01 a day there, so each draw's is lower by that for each day of its longer delay.
  const { m: slope } = linearRegression(
    [...named.draws.delayMean].map((days, k) => [days, Math.log(named.draws['R[61]'][k])]),
  );
  expect(slope / -0.01).toBeCloseTo(1, 0.3);
  const { lower, upper } = posteriorBands(named).effective;
  expect(Math.log(upper[61] / lower[61]) / 3.92 / spread(named, 61)).toBeCloseTo(1, 0.6);
});

test('another delay gives the R of the infections that make the same counts with it', () => {
  const [generation, own, other] = [
    [5, 2],
    [5, 3],
    [6, 4],
  ].map(([mean, sd]) => ({ mean, sd }));
  const [ownDays, otherDays] = [own, other].map((delay) => gammaByDay(delay, 0, 'delay'));
  // A bell of infections, which each delay widens by its variance and moves by its mean.
  const bell =
    ({ mean, sd }) =>
    (day) =>
      Math.exp(-((day + mean - 60) ** 2) / (2 * (400 - sd * sd)));
  const blurred = (chances, curve, day) => jStat.sum(chances.map((chance, k) => chance * curve(day - k)));
  const logR = (delay) =>
    Array.from({ length: 100 }, (_, day) =>
      Math.log(bell(delay)(day) / blurred(gammaByDay(generation, 1, 'generation'), bell(delay), day)),
    );
  const [before, after] = [own, other].map(logR);
  const ratio = (day) => blurred(ownDays, bell(own), day) / blurred(otherDays, bell(other), day);
  expect(ratio(40) / ratio(70)).toBeCloseTo(1, 1.5);
  for (const day of [30, 55, 75])
    expect(Math.log(withDelay(before, day, generation, own, other))).toBeCloseTo(after[day], 2.3);
});

test('an error of the generation time widens R, and leaves the growth rate', async () => {
  const cases = seriesOf(30, (day) => 2000 * Math.exp(0.1 * day));
  const generationTime = { mean: 6, sd: 0.5 };
  const [sure, unsure] = await Promise.all(
    [undefined, { mean: 1.2 }].map((generationTimeError) => fitOf(cases, { generationTime, generationTimeError })),
  );
  // log R is the growth rate times the generation time, so it gains an sd of 0.12.
  const spread = ({ draws }) => jStat.stdev([...draws['R[15]']].map(Math.log));
  expect(Math.sqrt(spread(unsure) ** 2 - spread(sure) ** 2)).toBeCloseTo(0.12, 1.4);
  const { lower, upper } = posteriorBands(unsure).reproduction;
  expect(Math.log(upper[15] / lower[15]) / 3.92).toBeCloseTo(spread(unsure), 1.4);
  expect(trendOf(unsure).growthRate.median).toBeCloseTo(trendOf(sure).growthRate.median, 2);
});

test.each(['random-walk', 'constant'])('with %s, imported cases infect but were not infected here', async (model) => {
  const cases = seriesOf(40, () => 120, { imported: new Array(40).fill(90) });
  const fit = await fitOf(cases, { model, disease: 'Flu' });
  expect(trendOf(fit).R.median).toBeCloseTo(0.25, 0.9);
  expect(posteriorBands(fit).newCases.median[20] / 120).toBeCloseTo(1, 1);
  expect(forecast(fit, { daysAhead: 3 }).total.median[2] / 360).toBeCloseTo(1, 0.8);
});

test('the coupled model with no travel follows a walk', async () => {
  const fit = await fitOf(
    seriesOf(40, (day) => 500 + 300 * Math.sin(day / 8), { population: 1e6 }),
    { latentPeriod: 2.5, infectiousPeriod: 6.5 },
  );
  const [{ total }] = counterfactuals({
    fits: [fit],
    flows: [],
    until: fit.window.dates.at(-1),
    scenarios: { same: {} },
  });
  expect((total.median[39] - total.median[19]) / jStat.sum(fit.window.newCases.slice(20))).toBeCloseTo(1, 1.5);
});

test.each([
  [{ disease: 'plague' }, /disease must be one of covid-19, influenza/],
  [{ generationTime: [0.2, 0.8] }, /starts with day 0, whose chance must be 0/],
  [{ generationTime: { mean: 0.5, sd: 1 } }, /generationTime.mean/],
  [{ generationTime: { mean: 4, sd: 2 }, latentPeriod: 2 }, /not both/],
  [{ disease: 'ebola', latentPeriod: 2 }, /both periods, or neither/],
  [{ onsetToReport: { mean: 4, sd: 2 }, model: 'tanh' }, /needs the incubation period/],
  [{ disease: 'ebola', likelihood: 'paper' }, /paper likelihood runs SEIR/],
  [{ generationTimeError: { mean: 1 }, model: 'tanh' }, /for the random-walk model/],
])('%j is refused', (options, message) => expect(fitReproduction({ cases: [], ...options })).rejects.toThrow(message));
