// Outbreaks with a known R, whose counts vary in the ways that real ones do. None comes from a model that we fit.
import { randomBinomial, randomGamma, randomPoisson } from 'd3-random';
import jStat from 'jstat';
import { mean, sum } from 'simple-statistics';
import type { Cases } from '../lib/core/series.js';
import { randomStream, type Random } from '../lib/numerics/random.js';
import { seriesOf, SHAPES } from './leading-series.js';

const WEEKDAYS = [1.3, 1.25, 1.15, 1.1, 1, 0.7, 0.5];

export const REPORTING = ['exact', 'overdispersed', 'weekday effects', 'autocorrelated'] as const;
type Reporting = (typeof REPORTING)[number];

function samplers(random: Random): Record<'poisson' | 'gamma', (parameter: number) => number> {
  const source = (): number => random.uniform();
  const [poisson, gamma] = [randomPoisson.source(source), randomGamma.source(source)];
  return { poisson: (expected) => poisson(expected)(), gamma: (shape) => gamma(shape, 1 / shape)() };
}

/** What each day's count is multiplied by. */
function errorsOf(reporting: Reporting, days: number, random: Random): number[] {
  const [sd, memory] = [0.1 + 0.25 * random.uniform(), 0.3 + 0.4 * random.uniform()];
  const { gamma } = samplers(random);
  let error = random.normal();
  return Array.from({ length: days }, (_, day) => {
    error = memory * error + Math.sqrt(1 - memory ** 2) * random.normal();
    if (reporting === 'autocorrelated') return Math.exp(sd * error - sd ** 2 / 2);
    if (reporting === 'exact') return 1;
    return gamma(sd ** -2) * (reporting === 'weekday effects' ? WEEKDAYS[day % 7] : 1);
  });
}

const rounded = (value: number, random: Random): number => Math.floor(value + random.uniform());

export const SPREAD = ['Poisson', 'superspreading', 'good and bad days'] as const;

export interface RenewalKind {
  spread: (typeof SPREAD)[number];
  reporting: Reporting;
  /** The cases of a typical day. */
  size: number;
  weekly: boolean;
}

export interface Renewal {
  cases: Cases;
  serialInterval: { mean: number; sd: number };
  /** The true R of some days: the infections expected on them, over the infectiousness. */
  truth(this: void, from: number, to: number): number;
}

/** A branching process that began a month before its file does. */
export function renewalOutbreak(kind: RenewalKind, seed: number): Renewal {
  const random = randomStream(seed, JSON.stringify(kind));
  const { poisson, gamma } = samplers(random);
  const [before, days] = [30, (kind.weekly ? 140 : 56) + 7 * Math.floor(10 * random.uniform())];
  const shapes = [...Object.values(SHAPES), (length: number) => new Array<number>(length).fill(0.1)];
  const curve = shapes[seed % shapes.length](before + days, random).map(Math.exp);
  const scale = 0.7 + random.uniform();
  const below = (day: number): number => (day > 0 ? jStat.lowRegGamma(3, day / scale) : 0);
  const serial = Array.from({ length: before }, (_, day) => below(day - 0.5) - below(day - 1.5));
  const average = sum(serial.map((chance, day) => chance * day));
  const sd = Math.sqrt(sum(serial.map((chance, day) => chance * (day - average) ** 2)));
  const pressureOf = (infections: number[], day: number): number =>
    sum(serial.map((chance, k) => (k > 0 ? chance * infections[Math.max(0, day - k)] : 0)));
  const spread = (level: number, draw: (expected: number, day: number) => number): number[] => {
    const infections = [level];
    for (let day = 1; day < curve.length; day++) infections.push(draw(curve[day] * pressureOf(infections, day), day));
    return infections;
  };
  const level = kind.size / Math.exp(mean(spread(1, Number).slice(before).map(Math.log)));
  const infections = spread(level, (expected, day) => {
    if (day < before - 10 || expected === 0) return expected;
    const shape = { Poisson: 0, superspreading: 0.4 * expected, 'good and bad days': 15 }[kind.spread];
    return poisson(shape > 0 ? expected * gamma(shape) : expected);
  });
  const values = errorsOf(kind.reporting, days, random).map((error, day) =>
    rounded(error * infections[before + day], random),
  );
  const pressure = values.map((_, day) => pressureOf(infections, before + day));
  return {
    cases: seriesOf(values, kind.weekly ? sum : undefined),
    serialInterval: { mean: average, sd },
    truth(from, to) {
      const own = pressure.slice(from, to + 1);
      return sum(own.map((value, k) => value * curve[before + from + k])) / sum(own);
    },
  };
}

export interface SeirKind {
  /** Whether people fall ill one by one and by chance, or the equations hold and the counts are Poisson. */
  byChance: boolean;
  reporting: Reporting;
  /** What the file holds. */
  counts: 'new' | 'active';
  /** The people whom the outbreak can reach. */
  size: number;
}

export interface SeirOutbreak {
  cases: Cases & { population: number };
  disease: { latentPeriod: number; infectiousPeriod: number };
  reproductionNumber: number;
  affectedFraction: number;
}

/** SEIR in steps of a fiftieth of a day, until some time after its peak. */
export function seirOutbreak(kind: SeirKind, seed: number): SeirOutbreak {
  const random = randomStream(seed, JSON.stringify(kind));
  const { poisson } = samplers(random);
  const binomial = randomBinomial.source(() => random.uniform());
  const within = (low: number, high: number): number => low + (high - low) * random.uniform();
  const [latentPeriod, infectiousPeriod, reproductionNumber] = [within(1.5, 5), within(2, 9), within(1.6, 4)];
  const [affectedFraction, overshoot, steps] = [seed % 2 ? 1 : within(0.1, 0.5), within(1.1, 1.8), 50];
  const moved = (people: number, rate: number): number =>
    kind.byChance ? binomial(people, rate / steps)() : (people * rate) / steps;
  const seeded = Math.ceil(Math.max(10, kind.size / 1e4));
  let [susceptible, exposed, infectious] = [kind.size - 2 * seeded, seeded, seeded];
  const counts = { new: [seeded], active: [seeded] };
  for (let day = 1, peak = 0; day < Math.max(20, overshoot * peak + 2); day++) {
    counts.new.push(0);
    for (let step = 0; step < steps; step++) {
      const infected = moved(susceptible, (reproductionNumber * infectious) / (infectiousPeriod * kind.size));
      const [matured, recovered] = [moved(exposed, 1 / latentPeriod), moved(infectious, 1 / infectiousPeriod)];
      [susceptible, exposed] = [susceptible - infected, exposed + infected - matured];
      infectious += matured - recovered;
      counts.new[day] += matured;
    }
    counts.active.push(infectious);
    if (infectious > 0 && susceptible * reproductionNumber > kind.size) peak = day;
  }
  const values = errorsOf(kind.reporting, counts.new.length, random)
    .map((error, day) => error * counts[kind.counts][day])
    .map((count) => (kind.byChance ? rounded(count, random) : poisson(count)));
  return {
    cases: { ...seriesOf(values), population: Math.round(kind.size / affectedFraction) },
    disease: { latentPeriod, infectiousPeriod },
    reproductionNumber,
    affectedFraction,
  };
}
