import jStat from 'jstat';
import { sampleRankCorrelation } from 'simple-statistics';
import { InputError } from '../core/errors.js';

export interface RankCorrelation {
  /** Spearman's ρ. NaN if one of the two never changes. */
  rho: number;
  /** Two-sided, from Student's t. It is for independent pairs, such as countries. For days, use `laggedCorrelation`. */
  pValue: number;
  pairs: number;
}

/**
 * Spearman's rank correlation over the pairs in which both values are there.
 * @example rankCorrelation([1, 2, 3, 4], [9, 4, null, 1]).pairs // 3
 */
export function rankCorrelation(x: ArrayLike<number | null>, y: ArrayLike<number | null>): RankCorrelation {
  if (x.length !== y.length)
    throw new InputError(`A correlation needs pairs, but has ${x.length} and ${y.length} values.`);
  // simple-statistics would rank a NaN like any other value.
  const kept = Array.from(x, (_, k) => k).filter((k) => Number.isFinite(x[k]) && Number.isFinite(y[k]));
  if (kept.length < 3) throw new InputError(`A correlation needs 3 complete pairs, and there are ${kept.length}.`);
  const [xs, ys] = [x, y].map((values) => kept.map((k) => values[k] as number));
  if (new Set(xs).size === 1 || new Set(ys).size === 1) return { rho: NaN, pValue: NaN, pairs: kept.length };
  const rho = Math.min(1, Math.max(-1, sampleRankCorrelation(xs, ys)));
  return { rho, pValue: jStat.ibeta(1 - rho * rho, (kept.length - 2) / 2, 0.5), pairs: kept.length };
}
