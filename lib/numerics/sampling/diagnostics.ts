// Vehtari, Gelman, Simpson, Carpenter and Bürkner (2021), with the conventions of R's posterior package.
import jStat from 'jstat';
import { InputError } from '../../core/errors.js';
import { quantiles } from '../quantiles.js';

export interface Diagnostics {
  /** Rank-normalised split R-hat: the worse of that for the location and that for the spread. */
  rhat: number;
  essBulk: number;
  /** For the 5% and 95% quantiles, whichever is lower. */
  essTail: number;
}

export interface Summary extends Diagnostics {
  mean: number;
  sd: number;
  median: number;
  /** The central 95% interval. */
  lower: number;
  upper: number;
}

/** The halves of all chains, end to end. */
interface Halves {
  values: Float64Array;
  length: number;
}

function moments(values: Float64Array): { mean: number; variance: number } {
  let sum = 0;
  let squares = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  const mean = sum / values.length;
  for (let i = 0; i < values.length; i++) squares += (values[i] - mean) ** 2;
  return { mean, variance: squares / (values.length - 1) };
}

export function pooled(chains: ArrayLike<number>[]): Float64Array {
  const all = new Float64Array(chains.length * chains[0].length);
  chains.forEach((chain, k) => all.set(chain, k * chain.length));
  return all;
}

/** By twice the rank, as tied draws share a rank that may end in a half. Kept, as every parameter needs the same. */
let normalScores = new Float64Array(0);

/** How many of `sorted` lie below `value`, which is one of them. The search has no branch to guess wrong. */
function countBelow(sorted: Float64Array, value: number): number {
  let low = 0;
  for (let left = sorted.length; left > 1; left -= left >> 1)
    low += (left >> 1) * +(sorted[low + (left >> 1) - 1] < value);
  return low;
}

function rankNormalised({ values, length }: Halves): Halves {
  const count = values.length;
  if (normalScores.length !== 2 * count + 1) normalScores = new Float64Array(2 * count + 1).fill(NaN);
  const sorted = values.slice().sort();
  const twiceRanks = new Int32Array(count);
  for (let first = 0, end = 0; first < count; first = end) {
    while (end < count && sorted[end] === sorted[first]) end++;
    const twice = (twiceRanks[first] = first + 1 + end);
    if (Number.isNaN(normalScores[twice]))
      normalScores[twice] = jStat.normal.inv((twice / 2 - 0.375) / (count + 0.25), 0, 1);
  }
  return { length, values: values.map((value) => normalScores[twiceRanks[countBelow(sorted, value)]]) };
}

/** The variance within halves, that of the whole, and each half's mean. */
function variances({ values, length }: Halves): { within: number; whole: number; means: Float64Array } {
  const parts = Array.from({ length: values.length / length }, (_, k) =>
    moments(values.subarray(k * length, (k + 1) * length)),
  );
  const within = parts.reduce((sum, { variance }) => sum + variance, 0) / parts.length;
  const means = Float64Array.from(parts, ({ mean }) => mean);
  return { within, whole: (within * (length - 1)) / length + moments(means).variance, means };
}

function splitRhat(halves: Halves): number {
  const { within, whole } = variances(halves);
  return Math.sqrt(whole / within);
}

/** Geyer's initial monotone sequence. It stops after a few lags where a chain mixes, so no FFT is needed. */
function effectiveSize(halves: Halves): number {
  const { length } = halves;
  const { within, whole, means } = variances(halves);
  const values = halves.values.map((value, at) => value - means[Math.floor(at / length)]);
  function correlation(lag: number): number {
    let sum = 0;
    for (let first = 0; first < values.length; first += length) {
      for (let at = first, end = first + length - lag; at < end; at++) sum += values[at] * values[at + lag];
    }
    return 1 - (within - sum / values.length) / whole;
  }
  let time = -1;
  let even = 1;
  let pair = even + correlation(1);
  for (let lag = 0, least = pair; lag < length - 5 && pair > 0;) {
    least = Math.min(least, pair);
    time += 2 * least;
    lag += 2;
    even = correlation(lag);
    pair = even + correlation(lag + 1);
  }
  if (even > 0 || pair >= 0) time += even;
  return whole > 0 ? values.length / Math.max(time, 1 / Math.log10(values.length)) : NaN;
}

/**
 * The summary and convergence diagnostics of one parameter, from its draws in each chain. The diagnostics are NaN if
 * the draws never change.
 * @example summariseDraws(nutsRun.draws.map((chain) => chain[0])).rhat
 */
export function summariseDraws(chains: ArrayLike<number>[]): Summary {
  const count = chains[0]?.length ?? 0;
  if (count < 12 || chains.some(({ length }) => length !== count)) {
    throw new InputError('Diagnostics need chains of one length, with at least 12 draws each.');
  }
  const all = pooled(chains);
  const { mean, variance } = moments(all);
  if (!all.every(Number.isFinite)) throw new InputError('Diagnostics need draws that are all finite numbers.');
  const length = Math.floor(count / 2);
  const starts = chains.flatMap((_, k) => [k * count, (k + 1) * count - length]);
  const values = pooled(starts.map((start) => all.subarray(start, start + length)));
  const [lower, low, median, high, upper] = quantiles(all, [0.025, 0.05, 0.5, 0.95, 0.975]);
  const ranks = rankNormalised({ values, length });
  const folded = rankNormalised({ values: values.map((value) => Math.abs(value - median)), length });
  const tails = [low, high].map((edge) => effectiveSize({ values: values.map((value) => +(value <= edge)), length }));
  return {
    mean,
    sd: Math.sqrt(variance),
    median,
    lower,
    upper,
    rhat: Math.max(splitRhat(ranks), splitRhat(folded)),
    essBulk: effectiveSize(ranks),
    essTail: Math.min(...tails),
  };
}
