// The true counts that a made-up publisher has to write.
import { randomBinomial, randomGamma, randomPoisson } from 'd3-random';
import { addDays } from '../../lib/core/calendar.js';
import { randomStream } from '../../lib/numerics/random.js';

export interface Dice {
  uniform(this: void): number;
  chance(this: void, probability: number): boolean;
  oneOf<T>(this: void, ...choices: T[]): T;
  poisson(this: void, mean: number): number;
  /** With a mean of 1. */
  gamma(this: void, sd: number): number;
  binomial(this: void, trials: number, probability: number): number;
  /** A count in parts with about these shares. */
  split(this: void, count: number, shares: number[]): number[];
}

export function diceOf(...seed: (number | string)[]): Dice {
  const random = randomStream(...seed);
  const uniform = (): number => random.uniform();
  const binomial = (trials: number, probability: number): number =>
    trials === 0 ? 0 : randomBinomial.source(uniform)(trials, Math.min(1, probability))();
  return {
    uniform,
    chance: (probability) => uniform() < probability,
    oneOf: (...choices) => choices[Math.floor(choices.length * uniform())],
    poisson: (mean) => randomPoisson.source(uniform)(mean)(),
    gamma: (sd) => (sd === 0 ? 1 : randomGamma.source(uniform)(sd ** -2, sd ** 2)()),
    binomial,
    split(count, shares) {
      let [left, rest] = [count, shares.reduce((sum, share) => sum + share)];
      return shares.map((share, k) => {
        const part = k === shares.length - 1 ? left : binomial(left, share / rest);
        [left, rest] = [left - part, rest - share];
        return part;
      });
    },
  };
}

export interface Outbreak {
  /** The days that each count covers. */
  step: number;
  /** The last day of each. Weeks end on Sunday. */
  dates: string[];
  regions: { region: string; counts: number[] }[];
  /** The least of the regions' expected counts. */
  least: number;
}

/** Each gives the logarithm of the mean, relative to its lowest, as time goes from 0 to 1. */
const SHAPES: ((time: number) => number)[] = [
  () => 0,
  (time) => 3 * time,
  (time) => Math.log(1 + 3 * time),
  (time) => 3 - 3 * time,
  (time) => 3 * Math.sin(1.5 * time),
  (time) => 3 * Math.sin(3 * time),
  (time) => 1 + Math.sin(11 * time),
];
const WEEKDAYS = [0.75, 1.15, 1.2, 1.15, 1.1, 0.95, 0.7];

export function outbreakOf({ oneOf, uniform, chance, poisson, gamma }: Dice): Outbreak {
  const step = oneOf(1, 1, 7);
  const length = step === 1 ? oneOf(21, 40, 60, 90, 140) : oneOf(12, 20, 30, 60);
  const first = addDays('2021-01-03', 7 * Math.floor(200 * uniform()));
  const [least, noise, byWeekday] = [oneOf(2, 8, 30, 150, 1500), oneOf(0, 0.05, 0.15, 0.3), step === 1 && chance(0.5)];
  const regions = ['Eastvale', 'Northvale', 'Westvale'].slice(0, oneOf(1, 1, 2, 3)).map((region) => {
    const [shape, level] = [oneOf(...SHAPES), least * (1 + uniform())];
    const mean = (k: number): number => level * Math.exp(shape(k / length)) * (byWeekday ? WEEKDAYS[k % 7] : 1);
    return { region, counts: Array.from({ length }, (_, k) => poisson(mean(k) * gamma(noise))) };
  });
  return { step, dates: Array.from({ length }, (_, k) => addDays(first, step * k)), regions, least };
}
