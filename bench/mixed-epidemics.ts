// Epidemics with a known R(t) in which all else is drawn at random too: how cases infect, and how they are reported.
import { randomBinomial, randomGamma, randomPoisson } from 'd3-random';
import { median, sum } from 'simple-statistics';
import { dateRange } from '../lib/core/calendar.js';
import type { Cases } from '../lib/core/series.js';
import { gammaByDay, type Moments } from '../lib/models/day-distribution.js';
import { randomStream, type Random } from '../lib/numerics/random.js';
import { logNormalDays, moments, reported, START, type Epidemic } from './epidemics.js';

type Within = (low: number, high: number) => number;
/** Gives R on each of so many days. */
type Shape = (days: number, within: Within, random: Random) => (day: number) => number;

/** Values of R above and below 1 by turns, so many days apart. */
function turns(days: number, within: Within, least: number, most: number): { day: number; value: number }[] {
  const list = [{ day: 0, value: within(0, 1) < 0.8 ? within(1.1, 1.8) : within(0.7, 0.95) }];
  for (let last = list[0]; last.day < days; list.push(last))
    last = { day: last.day + within(least, most), value: last.value > 1 ? within(0.6, 0.95) : within(1.05, 1.5) };
  return list;
}

/** The priors were chosen on these. */
export const TUNED_SHAPES: Record<string, Shape> = {
  constant: (_, within) => {
    const value = within(0.85, 1.3);
    return () => value;
  },
  sine: (_, within) => {
    const [period, phase, height] = [within(40, 140), within(0, 2 * Math.PI), within(0.12, 0.45)];
    return (day) => 1.03 + height * Math.sin((2 * Math.PI * day) / period + phase);
  },
  sigmoid: (days, within) => {
    const [from, to, middle, width] = [within(1.2, 2), within(0.6, 0.95), days * within(0.25, 0.6), within(3, 12)];
    return (day) => from + ((to - from) * (1 + Math.tanh((day - middle) / width))) / 2;
  },
  'piecewise linear': (days, within) => {
    const list = turns(days, within, 12, 40);
    return (day) => {
      const next = list.findIndex((turn) => turn.day > day);
      const [a, b] = [list[next - 1], list[next]];
      return a.value + ((b.value - a.value) * (day - a.day)) / (b.day - a.day);
    };
  },
  steps: (days, within) => {
    const list = turns(days, within, 20, 55);
    return (day) => list[list.findIndex((turn) => turn.day > day) - 1].value;
  },
};

/** These had no part in the choice. */
export const OTHER_SHAPES: Record<string, Shape> = {
  ramps: (days, within) => {
    const [list, length] = [turns(days, within, 25, 50), within(5, 14)];
    const share = (day: number): number => Math.min(1, Math.max(0, day / length));
    return (day) =>
      list[0].value + sum(list.slice(1).map((turn, k) => (turn.value - list[k].value) * share(day - turn.day)));
  },
  'lockdown and drift': (days, within) => {
    const [before, after, start, drift] = [within(1.3, 2), within(0.6, 0.8), days * within(0.2, 0.4), within(3, 9)];
    return (day) => (day < start ? before : after + (drift * (day - start)) / 1000);
  },
  decay: (_, within) => {
    const [from, to, time] = [within(1.6, 2.6), within(0.6, 0.9), within(15, 40)];
    return (day) => to + (from - to) * Math.exp(-day / time);
  },
  'Gaussian process': (_, within, random) => {
    const [length, sd] = [within(8, 25), within(0.1, 0.3)];
    const waves = Array.from({ length: 30 }, () => [random.normal() / length, within(0, 2 * Math.PI)]);
    return (day) => Math.exp((sd * sum(waves.map(([pace, phase]) => Math.cos(pace * day + phase)))) / Math.sqrt(15));
  },
  'random walk': (days, within, random) => {
    const step = within(0.01, 0.04);
    let logR = within(-0.1, 0.3);
    const values = Array.from({ length: days }, () => Math.exp((logR = 0.99 * logR + step * random.normal())));
    return (day) => values[day];
  },
};

/** The median of the cases a day lies between each of these and ten times as many. */
export const SIZES = { tens: 10, hundreds: 100, thousands: 1000, 'tens of thousands': 10_000 };
export type Size = keyof typeof SIZES;

export interface MixedEpidemic extends Epidemic {
  /** What was drawn, in words. */
  traits: string[];
}

const BURN_IN = 40;
/** Of a Monday to a Sunday. */
const WEEK = [0.15, 0.25, 0.15, 0.1, 0.05, -0.25, -0.45];

/** Its `times` are drawn unless given. One whose counts all but vanish, or pass a million a day, is made again. */
export function mixedEpidemic(
  shape: string,
  size: Size,
  seed: number,
  times?: Record<'generationTime' | 'delay', Moments>,
): MixedEpidemic {
  const random = randomStream(seed, 'mixed', shape, size);
  const source = (): number => random.uniform();
  const within: Within = (low, high) => low + (high - low) * source();
  const oneOf = <T>(...choices: T[]): T => choices[Math.floor(source() * choices.length)];
  const [poisson, gamma, binomial] = [
    randomPoisson.source(source),
    randomGamma.source(source),
    randomBinomial.source(source),
  ];
  const spread = oneOf('Poisson spread', 'Poisson spread', 'spread without chance', 'superspreading');
  const noise = oneOf('Poisson counts', 'overdispersed counts');
  const reports = oneOf('daily', 'daily with weekdays', 'weekly');
  const [found, dispersion, noiseSize] = [oneOf(1, 1, within(0.2, 0.6)), within(0.3, 1), 8 * 12 ** source()];
  const days = 7 * Math.round(within(10, 20));
  const byDay = ({ mean, sd }: Moments, first: number): number[] =>
    source() < 0.5 ? gammaByDay({ mean, sd }, first, 'A time') : logNormalDays(mean, sd, first);
  const drawn = (mean: number): Moments => ({ mean, sd: mean * within(0.35, 0.65) });
  for (;;) {
    const generationTime = byDay(times?.generationTime ?? drawn(within(3, 8)), 1);
    const delay = !times && source() < 0.1 ? [1] : byDay(times?.delay ?? drawn(within(2, 11)), 0);
    const curve = { ...TUNED_SHAPES, ...OTHER_SHAPES }[shape](days, within, random);
    const truth = Array.from({ length: days }, (_, day) => curve(day));
    const run = (level: number, draw: (expected: number, R: number) => number): number[] => {
      const infections = [level];
      for (let day = 1; day < BURN_IN + days; day++) {
        const R = truth[Math.max(0, day - BURN_IN)];
        const expected = R * sum(generationTime.map((chance, k) => k && chance * infections[Math.max(0, day - k)]));
        infections.push(day < BURN_IN ? expected : draw(expected, R));
      }
      return infections;
    };
    const level = (SIZES[size] * 10 ** source()) / found / median(run(1, (expected) => expected).slice(BURN_IN));
    const infections = run(level, (expected, R) => {
      if (spread === 'spread without chance' || expected === 0) return expected;
      return poisson(spread === 'superspreading' ? gamma((dispersion * expected) / R, R / dispersion)() : expected)();
    });
    const weekday = (day: number): number => (reports === 'daily with weekdays' ? 1 + WEEK[(day + 6) % 7] : 1);
    const swell = (): number => (noise === 'Poisson counts' ? 1 : gamma(noiseSize, 1 / noiseSize)());
    const isCaseByCase = spread !== 'spread without chance' && source() < 0.5;
    const due = isCaseByCase
      ? reported(
          infections.map((count) => binomial(Math.floor(count + source()), found)()),
          delay,
          random,
        )
      : infections.map((_, day) => found * sum(delay.map((chance, k) => chance * (infections[day - k] ?? 0))));
    const values = due.slice(BURN_IN).map((count, day) => {
      const expected = count * weekday(day) * swell();
      return isCaseByCase ? Math.floor(expected + source()) : poisson(expected)();
    });
    const typical = median(values) / SIZES[size];
    if (typical < 1 || typical >= 10 || Math.max(...values) > 1e6 || sum(values.slice(-14)) < 14) continue;
    const cases: Cases = { region: `${shape}, ${size}, ${seed}`, dates: dateRange(START, days), values };
    if (reports === 'weekly') {
      cases.values = values.map((_, day) => (day % 7 === 6 ? sum(values.slice(day - 6, day + 1)) : null));
      cases.spans = values.map((_, day) => (day % 7 === 6 ? 7 : 1));
    }
    const traits = [size, shape, spread, noise, reports];
    return { cases, truth, generationTime: moments(generationTime), delay: moments(delay), traits };
  }
}
