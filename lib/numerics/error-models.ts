// The variance of a least-squares estimate whose errors are neither independent nor of one size.
import { normalisedWeights } from './autocorrelation.js';
import { cholesky, dot, logDeterminant, solveLower } from './dense.js';
import type { Linearised } from './least-squares.js';

/** A cause of errors. It turns weights on the observations into weights on independent shocks with a variance of 1. */
export type Noise = (weights: number[]) => ArrayLike<number>;

/** The errors are the sum of noises of a known size, and of one whose size is to be found. */
export interface ErrorModel {
  known: Noise[];
  /** Its variance is multiplied by something between a ten-millionth and 3. */
  scaled: Noise;
}

const LOG_SCALES = [Math.log(1e-7), Math.log(3)];
const GOLDEN = (Math.sqrt(5) - 1) / 2;
/** The models are judged on at most so many observations, as the cost grows with their cube. */
const MOST_JUDGED = 50;

/** Gram-Schmidt, in place. Returns each vector's length once the earlier ones are taken out of it. */
function orthonormalise(vectors: Float64Array[]): number[] {
  return vectors.map((vector, k) => {
    for (const earlier of vectors.slice(0, k)) {
      const share = dot(vector, earlier);
      for (let i = 0; i < vector.length; i++) vector[i] -= share * earlier[i];
    }
    const length = Math.sqrt(dot(vector, vector));
    for (let i = 0; i < vector.length; i++) vector[i] /= length || 1;
    return length;
  });
}

/** By golden sections, to within a sixth. */
function highest(height: (x: number) => number, [low, high]: number[]): { x: number; height: number } {
  const at = (x: number): { x: number; height: number } => ({ x, height: height(x) });
  let [left, right] = [at(high - GOLDEN * (high - low)), at(low + GOLDEN * (high - low))];
  while (right.x - left.x > 0.1) {
    if (left.height > right.height) [high, right, left] = [right.x, left, at(right.x - GOLDEN * (right.x - low))];
    else [low, left, right] = [left.x, right, at(left.x + GOLDEN * (high - left.x))];
  }
  return left.height > right.height ? left : right;
}

/**
 * The standard error of each estimate, averaged over the `models` by how well each explains the residuals. That is judged
 * by the restricted likelihood (REML), which allows for the part of the errors that the fit has taken up.
 */
export function standardErrorsUnder(models: ErrorModel[], { residuals, columns, influences }: Linearised): number[] {
  const size = Math.min(residuals.length, MOST_JUDGED);
  const judged = Array.from({ length: size }, (_, k) => Math.round((k * (residuals.length - 1)) / (size - 1)));
  const part = (list: number[]): Float64Array => Float64Array.from(judged, (at) => list[at]);
  const basis = columns.map(part);
  const lengths = orthonormalise(basis);
  const vectors = [...basis.filter((_, k) => lengths[k] > 0), part(residuals)];

  const noises = [...new Set(models.flatMap(({ known, scaled }) => [...known, scaled]))];
  const effects = new Map(
    noises.map((noise) => {
      const rows = judged.map((at) => noise(residuals.map((_, other) => Number(other === at))));
      const covariance = new Float64Array(size * size);
      for (let i = 0; i < size; i++) for (let j = 0; j <= i; j++) covariance[i * size + j] = dot(rows[i], rows[j]);
      return [noise, { covariance, variances: influences.map(noise).map((shocks) => dot(shocks, shocks)) }];
    }),
  );
  const effectOf = (noise: Noise): { covariance: Float64Array; variances: number[] } => effects.get(noise)!;

  const [total, root] = [new Float64Array(size * size), new Float64Array(size * size)];
  const fits = models.map(({ known, scaled }) => {
    const [base, { covariance, variances }] = [new Float64Array(size * size), effectOf(scaled)];
    for (const noise of known) effectOf(noise).covariance.forEach((value, at) => (base[at] += value));
    const { x, height } = highest((logScale) => {
      const scale = Math.exp(logScale);
      for (let at = 0; at < total.length; at++) total[at] = base[at] + scale * covariance[at];
      if (!cholesky(total, size, root)) return -Infinity;
      const whitened = vectors.map((vector) => vector.slice());
      for (const vector of whitened) solveLower(root, vector);
      const spans = orthonormalise(whitened);
      const misfit = spans.pop() as number;
      return -logDeterminant(root, size) - spans.reduce((sum, span) => sum + Math.log(span), 0) - misfit ** 2 / 2;
    }, LOG_SCALES);
    const varianceOf = (k: number): number =>
      known.reduce((sum, noise) => sum + effectOf(noise).variances[k], Math.exp(x) * variances[k]);
    return { height, errors: influences.map((_, k) => Math.sqrt(varianceOf(k))) };
  });
  const chances = normalisedWeights(fits.map(({ height }) => height));
  return influences.map((_, k) => fits.reduce((sum, { errors }, m) => sum + chances[m] * errors[k], 0));
}
