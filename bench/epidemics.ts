// Epidemics with a known R(t), made case by case and so not by our own model.
import { randomBinomial, randomGamma, randomPoisson } from 'd3-random';
import jStat from 'jstat';
import { mean, sum } from 'simple-statistics';
import { dateRange } from '../lib/core/calendar.js';
import type { Cases } from '../lib/core/series.js';
import { randomStream, type Random } from '../lib/numerics/random.js';

interface Moments {
  mean: number;
  sd: number;
}

export interface Epidemic {
  cases: Cases;
  /** The effective R of each date. */
  truth: number[];
  generationTime: Moments;
  delay: Moments;
}

export const START = '2024-01-07';

/** A log-normal time, rounded down to whole days and moved by `first`. Our model takes it for a gamma. */
export function logNormalDays(average: number, sd: number, first: number): number[] {
  const spread = Math.sqrt(Math.log(1 + (sd / (average - first + 0.5)) ** 2));
  const centre = Math.log(average - first + 0.5) - spread ** 2 / 2;
  const below = (days: number): number => (days > 0 ? jStat.normal.cdf(Math.log(days), centre, spread) : 0);
  return Array.from({ length: 70 }, (_, day) => (below(day - first + 1) - below(day - first)) / below(70 - first));
}

export function moments(chances: number[]): Moments {
  const average = sum(chances.map((chance, day) => chance * day));
  return { mean: average, sd: Math.sqrt(sum(chances.map((chance, day) => chance * (day - average) ** 2))) };
}

/** Each infection is reported once, after a delay of its own. */
export function reported(infections: number[], delay: number[], random: Random): number[] {
  const binomial = randomBinomial.source(() => random.uniform());
  const reports = infections.map(() => 0);
  infections.forEach((count, day) => {
    for (let k = 0, left = count, rest = 1; left > 0 && k < delay.length && day + k < reports.length; k++) {
      const now = binomial(left, Math.min(1, delay[k] / rest))();
      [reports[day + k], left, rest] = [reports[day + k] + now, left - now, rest - delay[k]];
    }
  });
  return reports;
}

/** The stochastic SEIR of Gostic and others (2020), in steps of a twentieth of a day. */
export function gosticEpidemic(meanDelay: number, seed: number): Epidemic {
  const random = randomStream(seed, 'gostic');
  const binomial = randomBinomial.source(() => random.uniform());
  const [population, period, steps] = [2e6, 4, 20];
  const ramp = (time: number, from: number): number => Math.min(1, Math.max(0, (time - from) / 7));
  const basic = (time: number): number => 2 - 1.2 * ramp(time, 60) + 0.35 * ramp(time, 90);
  let [susceptible, exposed, infectious] = [population - 60, 0, 60];
  const [infections, truth]: number[][] = [[], []];
  for (let day = 0; day < 150; day++) {
    const before = susceptible;
    for (let step = 0; step < steps; step++) {
      const force = (basic(day + (step + 0.5) / steps - 0.5) * infectious) / (period * steps * population);
      const [infected, matured, recovered] = [
        binomial(susceptible, force)(),
        binomial(exposed, 1 / (period * steps))(),
        binomial(infectious, 1 / (period * steps))(),
      ];
      [susceptible, exposed, infectious] = [
        susceptible - infected,
        exposed + infected - matured,
        infectious + matured - recovered,
      ];
    }
    infections.push(before - susceptible);
    truth.push((basic(day) * (before + susceptible)) / 2 / population);
  }
  const delay = logNormalDays(meanDelay, 0.5 * meanDelay, 0);
  return {
    cases: { region: 'SEIR', dates: dateRange(START, 150), values: reported(infections, delay, random), population },
    truth,
    generationTime: { mean: 2 * period, sd: Math.SQRT2 * period },
    delay: moments(delay),
  };
}

export const KINDS = {
  shape: ['sudden', 'zigzag', 'smooth'],
  noise: ['Poisson', 'overdispersed'],
  reports: ['daily', 'weekly'],
  size: [100, 10_000, 1_000_000],
} as const;
export type Kind = { [Name in keyof typeof KINDS]: (typeof KINDS)[Name][number] };

const DAYS = 98;
const BURN_IN = 40;

/** R by day, from `BURN_IN` days before the first date. It turns at random times, also in the last days. */
function curveOf(shape: Kind['shape'], random: Random): number[] {
  const within = (low: number, high: number): number => low + (high - low) * random.uniform();
  const days = Array.from({ length: BURN_IN + DAYS }, (_, at) => Math.max(0, at - BURN_IN));
  if (shape === 'smooth') {
    const [period, phase, height] = [within(40, 110), within(0, 2 * Math.PI), within(0.2, 0.45)];
    return days.map((day) => Math.exp(0.03 + height * Math.sin((2 * Math.PI * day) / period + phase)));
  }
  const turns = [{ day: 0, value: within(1.15, 1.7) }];
  while (turns[turns.length - 1].day < DAYS) {
    const { day, value } = turns[turns.length - 1];
    const length = shape === 'sudden' ? within(20, 50) : within(10, 30);
    turns.push({ day: day + Math.round(length), value: value > 1 ? within(0.6, 0.9) : within(1.15, 1.7) });
  }
  return days.map((day) => {
    const next = turns.findIndex((turn) => turn.day > day);
    const [a, b] = [turns[next - 1], turns[next]];
    return shape === 'sudden' ? a.value : a.value + ((b.value - a.value) * (day - a.day)) / (b.day - a.day);
  });
}

/** A branching process of about the wanted size, with its own generation time and delay. One that dies is made again. */
export function branchingEpidemic(kind: Kind, seed: number): Epidemic {
  const random = randomStream(seed, ...Object.values(kind));
  const source = (): number => random.uniform();
  const [poisson, gamma] = [randomPoisson.source(source), randomGamma.source(source)];
  for (;;) {
    const [meanGeneration, meanDelay] = [3 + 5 * random.uniform(), 2 + 9 * random.uniform()];
    const generationTime = logNormalDays(meanGeneration, 0.5 * meanGeneration, 1);
    const delay = logNormalDays(meanDelay, 0.5 * meanDelay, 0);
    const curve = curveOf(kind.shape, random);
    const spread = (level: number, draw: (expected: number, day: number) => number): number[] => {
      const infections = [level];
      for (let day = 1; day < curve.length; day++) {
        const pressure = sum(
          generationTime.map((chance, k) => chance * (k > 0 ? infections[Math.max(0, day - k)] : 0)),
        );
        infections.push(draw(curve[day] * pressure, day));
      }
      return infections;
    };
    const level = kind.size / sum(spread(1, (expected) => expected).slice(BURN_IN));
    const infections = spread(level, (expected, day) => (day < BURN_IN ? expected : poisson(expected)())).map(
      (count, day) => (day < BURN_IN ? poisson(count)() : count),
    );
    let values = reported(infections, delay, random).slice(BURN_IN);
    // Each day's reports are swollen or thinned by a quarter or so.
    if (kind.noise === 'overdispersed') values = values.map((count) => Math.round(count * gamma(16, 1 / 16)()));
    const total = sum(values);
    if (total < kind.size / 2 || total > 2 * kind.size || mean(values.slice(-14)) === 0) continue;
    const cases: Cases = { region: `${Object.values(kind).join(' ')} ${seed}`, dates: dateRange(START, DAYS), values };
    if (kind.reports === 'weekly') {
      cases.values = values.map((_, day) => (day % 7 === 6 ? sum(values.slice(day - 6, day + 1)) : null));
      cases.spans = values.map((_, day) => (day % 7 === 6 ? 7 : 1));
    }
    return { cases, truth: curve.slice(BURN_IN), generationTime: moments(generationTime), delay: moments(delay) };
  }
}

/** Every combination of the kinds. */
export const ALL_KINDS: Kind[] = KINDS.shape.flatMap((shape) =>
  KINDS.noise.flatMap((noise) =>
    KINDS.reports.flatMap((reports) => KINDS.size.map((size) => ({ shape, noise, reports, size }))),
  ),
);
