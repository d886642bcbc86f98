// Distributions over whole days, such as a generation time or a delay. Entry k is the chance of k days.
import jStat from 'jstat';
import { sum } from 'simple-statistics';
import { InputError } from '../core/errors.js';

export interface Moments {
  /** In days. */
  mean: number;
  sd: number;
}

/** The share of a distribution that is kept. Its mean and sd are restored afterwards. */
const KEPT = 0.998;
export const MAX_DISTRIBUTION_DAYS = 365;

export function momentsOf(chances: number[]): Moments {
  const mean = sum(chances.map((chance, day) => chance * day));
  return { mean, sd: Math.sqrt(sum(chances.map((chance, day) => chance * (day - mean) ** 2))) };
}

export function normalised(weights: number[]): number[] {
  const total = sum(weights);
  return weights.slice(0, weights.findLastIndex((weight) => weight > 0) + 1).map((weight) => weight / total);
}

/** The distribution closest to `weights`, in relative entropy, that has these moments. Found by Newton's method. */
function withMoments(weights: number[], { mean, sd }: Moments): number[] | undefined {
  const scores = weights.map((_, day) => [(day - mean) / sd, ((day - mean) / sd) ** 2 - 1]);
  const tilted = (a: number, b: number): number[] =>
    weights.map((weight, day) => weight && weight * Math.exp(a * scores[day][0] + b * scores[day][1]));
  for (let tries = 0, a = 0, b = 0; tries < 100; tries++) {
    const own = tilted(a, b);
    const total = sum(own);
    const expected = (of: (x: number, y: number) => number): number =>
      sum(own.map((weight, day) => weight * of(scores[day][0], scores[day][1]))) / total;
    const [first, second] = [expected((x) => x), expected((_, y) => y)];
    if (Math.hypot(first, second) < 1e-7) return normalised(own);
    const [xx, xy, yy] = [expected((x) => x * x), expected((x, y) => x * y), expected((_, y) => y * y)];
    const determinant = xx * yy - xy * xy;
    const step = [(xy * second - yy * first) / determinant, (xy * first - xx * second) / determinant];
    let share = 1;
    while (share > 1e-6 && !(sum(tilted(a + share * step[0], b + share * step[1])) <= total)) share /= 2;
    [a, b] = [a + share * step[0], b + share * step[1]];
  }
  return undefined;
}

/** Rounds a continuous distribution to whole days from `first` on, and keeps its mean and sd. */
function byDay(below: (days: number) => number, moments: Moments, first: number, name: string): number[] {
  const { mean, sd } = moments;
  const [whole, part] = [Math.floor(mean), mean % 1];
  // No distribution over whole days is narrower than this one.
  if (sd * sd <= part * (1 - part) + 0.01) return normalised([...new Array<number>(whole).fill(0), 1 - part, part]);
  const weights = new Array<number>(first).fill(0);
  // A mean near the first day leaves the sd to a long tail.
  const reach = Math.max(mean + 2, mean + (1.5 * sd * sd) / (mean - first));
  for (let day = first, before = 0; (before < KEPT || day <= reach) && day <= MAX_DISTRIBUTION_DAYS; day++) {
    const upTo = below(day + 0.5);
    weights.push(Math.max(upTo - before, Math.abs(day - mean) < 2 || day > mean ? 1e-12 : 0));
    before = upTo;
  }
  const chances = withMoments(weights, moments);
  if (chances) return chances;
  throw new InputError(
    `${name}: no distribution over the days ${first} to ${MAX_DISTRIBUTION_DAYS} has a mean of ${mean} and an sd of ${sd}.`,
  );
}

/** A gamma distribution over the days from `first` on. */
export function gammaByDay(moments: Moments, first: number, name: string): number[] {
  const [shape, scale] = [(moments.mean / moments.sd) ** 2, moments.sd ** 2 / moments.mean];
  return byDay((days) => jStat.lowRegGamma(shape, days / scale), moments, first, name);
}

/** The generation time of the continuous SEIR model: the sum of two exponential times. */
export function seirGenerationTime({
  latentPeriod: a,
  infectiousPeriod: c,
}: Record<'latentPeriod' | 'infectiousPeriod', number>): number[] {
  const above = (days: number): number =>
    Math.abs(a - c) < 1e-6
      ? (1 + days / a) * Math.exp(-days / a)
      : (a * Math.exp(-days / a) - c * Math.exp(-days / c)) / (a - c);
  return byDay((days) => 1 - above(days), { mean: a + c, sd: Math.hypot(a, c) }, 1, 'The two periods');
}

/** The distribution of the sum of two independent times. */
export function sumOfDays(first: number[], second: number[]): number[] {
  const total = new Array<number>(first.length + second.length - 1).fill(0);
  first.forEach((a, i) => second.forEach((b, j) => (total[i + j] += a * b)));
  let below = 0;
  return normalised(total.filter((chance) => (below += chance) - chance < KEPT));
}

/** The R at which infections grow by `rate` a day, by the Euler-Lotka equation (Wallinga and Lipsitch 2007). */
export function reproductionAt(rate: number, generationTime: number[]): number {
  const factor = Math.exp(-rate);
  return 1 / generationTime.reduceRight((rest, chance) => chance + factor * rest, 0);
}

/** The inverse: the growth rate a day to which a constant R leads. */
export function growthAt(reproduction: number, generationTime: number[]): number {
  let [low, high] = [-3, 3];
  while (high - low > 1e-8) {
    const middle = (low + high) / 2;
    if (reproductionAt(middle, generationTime) < reproduction) low = middle;
    else high = middle;
  }
  return (low + high) / 2;
}
