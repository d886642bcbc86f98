// Series to set against R(t): some that have nothing to do with it, and some that truly lead it.
import { randomGamma, randomPoisson } from 'd3-random';
import { mean, sampleStandardDeviation, sum } from 'simple-statistics';
import { dateRange } from '../lib/core/calendar.js';
import type { Cases } from '../lib/core/series.js';
import { randomStream, type Random } from '../lib/numerics/random.js';

const START = '2024-01-01';
/** R is made for so many days before and after the cases, so that a series can be shifted against them. */
const MARGIN = 40;
export const TIMING = { generationTime: { mean: 5, sd: 2 }, delay: { mean: 6, sd: 2 } };

const within = (random: Random, low: number, high: number): number => low + (high - low) * random.uniform();
const daysOf = (days: number): number[] => Array.from({ length: days }, (_, day) => day);

function autoregression(days: number, memory: number, random: Random): number[] {
  let value = memory < 1 ? random.normal() / Math.sqrt(1 - memory ** 2) : 0;
  return daysOf(days).map(() => (value = memory * value + random.normal()));
}

function added(steps: number[]): number[] {
  let total = 0;
  return steps.map((step) => (total += step));
}

function standardised(values: number[]): number[] {
  const [centre, spread] = [mean(values), sampleStandardDeviation(values)];
  return values.map((value) => (value - centre) / spread);
}

function withNoise(values: number[], random: Random): number[] {
  const noise = random.uniform() < 0.25 ? 0 : within(random, 0.02, 0.5);
  return standardised(values).map((value) => value + noise * random.normal());
}

function steps(days: number, random: Random, heights: (k: number) => number): number[] {
  let [next, level, count] = [0, 0, 0];
  return daysOf(days).map((day) => {
    if (day >= next) [next, level] = [day + within(random, 15, 45), heights(count++)];
    return level;
  });
}

type Shape = (days: number, random: Random) => number[];

/** The logarithm of R. */
export const SHAPES: Record<string, Shape> = {
  'one fall': (days, random) => {
    const [midpoint, width] = [days * within(random, 0.4, 0.55), within(random, 2, 15)];
    return daysOf(days).map((day) => 0.02 - 0.2 * Math.tanh((day - midpoint) / width));
  },
  decline: (days) => daysOf(days).map((day) => 0.3 - (0.6 * day) / days),
  waves: (days, random) => {
    const [period, phase] = [within(random, 45, 100), within(random, 0, 7)];
    return daysOf(days).map((day) => 0.25 * Math.sin((2 * Math.PI * day) / period + phase));
  },
  measures: (days, random) => steps(days, random, (k) => (-1) ** k * within(random, 0.1, 0.35)),
  wandering: (days, random) => {
    const rough = autoregression(days + 6, 0.93, random);
    return standardised(daysOf(days).map((day) => mean(rough.slice(day, day + 7)))).map((value) => 0.18 * value);
  },
};

export const UNRELATED: Record<string, Shape> = {
  walks: (days, random) => autoregression(days, 1, random),
  'drifting walks': (days, random) => {
    const drift = 0.3 * random.normal();
    return autoregression(days, 1, random).map((value, day) => value + drift * day);
  },
  'smooth walks': (days, random) => added(autoregression(days, within(random, 0.7, 1), random)),
  'noise with memory': (days, random) => autoregression(days, within(random, 0, 0.95), random),
  trends: (days, random) => {
    const power = random.uniform() < 0.5 ? 1 : within(random, 0.4, 3);
    return withNoise(
      daysOf(days).map((day) => day ** power),
      random,
    );
  },
  // In the middle, where R makes its own step.
  'one step': (days, random) => {
    const [midpoint, width] = [days * within(random, 0.3, 0.7), random.uniform() < 0.5 ? 0.01 : within(random, 1, 20)];
    return withNoise(
      daysOf(days).map((day) => Math.tanh((day - midpoint) / width)),
      random,
    );
  },
  'several steps': (days, random) =>
    withNoise(
      steps(days, random, () => random.normal()),
      random,
    ),
  seasons: (days, random) => {
    const [period, phase] = [within(random, 30, 365), within(random, 0, 7)];
    return withNoise(
      daysOf(days).map((day) => Math.sin((2 * Math.PI * day) / period + phase)),
      random,
    );
  },
};

/** By day, or as each week's total or mean on its last day. */
export function seriesOf(values: number[], weekly?: typeof sum): Cases {
  const series = { region: 'A', dates: dateRange(START, values.length), values };
  if (!weekly) return series;
  return {
    ...series,
    values: values.map((_, day) => (day % 7 === 6 ? weekly(values.slice(day - 6, day + 1)) : null)),
    spans: values.map((_, day) => (day % 7 === 6 ? 7 : 1)),
  };
}

export interface Outbreak {
  cases: Cases;
  /** From `MARGIN` days before the cases. */
  logR: number[];
}

/** A renewal process with overdispersed reports. Both of its times are triangles with the moments of `TIMING`. */
export function outbreakOf(shape: string, days: number, isWeekly: boolean, seed: number): Outbreak {
  const random = randomStream(seed, shape, days, String(isWeekly));
  const source = (): number => random.uniform();
  const [poisson, gamma] = [randomPoisson.source(source), randomGamma.source(source)];
  const logR = SHAPES[shape](days + 2 * MARGIN, random);
  const around = (list: number[], day: number): number =>
    sum([1, 2, 3, 4, 5, 4, 3, 2, 1].map((weight, k) => (weight / 25) * list[Math.max(0, day + k - 4)]));
  const infections = [1];
  for (let day = 1; day < MARGIN + days; day++) infections.push(Math.exp(logR[day]) * around(infections, day - 5));
  const expected = daysOf(days).map((day) => around(infections, MARGIN + day - 6));
  const scale = 10 ** within(random, 2, 3.5) / Math.exp(mean(expected.map(Math.log)));
  const values = expected.map((count) => poisson(scale * count * gamma(100, 0.01)())());
  const cases = seriesOf(values, isWeekly ? sum : undefined);
  return { cases: { ...cases, region: `${shape} ${days} ${isWeekly} ${seed}` }, logR };
}

/** What R will be `lag` days later, with noise of its own that has 30% of its sd and a memory of two days. */
export function leading({ logR, cases }: Outbreak, lag: number, random: Random): number[] {
  const own = standardised(logR.slice(MARGIN + lag, MARGIN + lag + cases.dates.length));
  const noise = standardised(autoregression(own.length, 0.5, random));
  return own.map((value, day) => value + 0.3 * noise[day]);
}
