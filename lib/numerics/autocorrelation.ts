import { mean } from 'simple-statistics';
import { dot } from './dense.js';

/** How many values of a series are worth one independent value: the sum of its autocorrelations up to their first zero. */
export function correlationTime(values: number[]): number {
  const centre = mean(values);
  const centred = values.map((value) => value - centre);
  const variance = dot(centred, centred);
  let time = 1;
  for (let lag = 1; lag < values.length; lag++) {
    const correlation = dot(centred.slice(lag), centred) / variance;
    if (!(correlation > 0)) break;
    time += 2 * correlation;
  }
  return time;
}

/**
 * A weighted sum of errors that have a variance of 1, and of which each correlates with the one before by `memory`, is also
 * a weighted sum of independent errors. This gives those weights, whose squares add up to the variance of the sum.
 */
export function independentWeights(weights: ArrayLike<number>, memory: number): Float64Array {
  const result = new Float64Array(weights.length);
  const fresh = Math.sqrt(1 - memory ** 2);
  for (let at = weights.length - 1, later = 0; at >= 0; at--) {
    later = weights[at] + memory * later;
    result[at] = at > 0 ? fresh * later : later;
  }
  return result;
}

/** Weights that add up to 1, from their logarithms. */
export function normalisedWeights(logs: number[]): number[] {
  const most = logs.reduce((a, b) => Math.max(a, b));
  const weights = logs.map((log) => Math.exp(log - most));
  const total = weights.reduce((a, b) => a + b);
  return weights.map((weight) => weight / total);
}
