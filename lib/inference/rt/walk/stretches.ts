// The filter's log density as a function of the variances of a few days alone. What the days before and after say of the
// walk is summed up once, so each stretch costs only its own days (Gerlach, Carter and Kohn 2000).
import type { WalkFilter } from './filter.js';
import { WALK_PRIORS } from './priors.js';

const { memory, firstR } = WALK_PRIORS;
/** A level and a trend, and the three entries of a symmetric matrix over them. */
const WIDTH = 5;

export class Stretches {
  /** For each day, the likelihood of the later days as a function of its level and trend: a slope and a curvature. */
  private readonly later: Float64Array;
  /** The mean and covariance of the level and trend, given the days before `from`, and given a stretch more. */
  private readonly earlier = new Float64Array(WIDTH);
  private readonly reached = new Float64Array(WIDTH);
  private from = 0;

  constructor(
    private readonly filter: WalkFilter,
    private readonly seen: Float64Array,
  ) {
    this.later = new Float64Array(WIDTH * seen.length);
  }

  /** Starts a pass from the first day to the last. */
  begin(): void {
    const { later, seen } = this;
    const { chance, jumpVariance, bendVariance } = this.filter;
    for (let day = seen.length - 1, level = 0, trend = 0, ofLevel = 0, shared = 0, ofTrend = 0; day > 0; day--) {
      level += seen[day] / chance[day] + 0.5;
      ofLevel += 1 / chance[day];
      let kept = 1 / (1 + jumpVariance[day] * ofLevel);
      trend -= jumpVariance[day] * kept * shared * level;
      ofTrend -= jumpVariance[day] * kept * shared * shared;
      level *= kept;
      ofLevel *= kept;
      shared *= kept;
      kept = 1 / (1 + bendVariance[day] * ofTrend);
      level -= bendVariance[day] * kept * shared * trend;
      ofLevel -= bendVariance[day] * kept * shared * shared;
      const at = WIDTH * (day - 1);
      later[at] = level;
      later[at + 1] = trend = level + memory * kept * trend;
      later[at + 2] = ofLevel;
      later[at + 4] = ofTrend = ofLevel + memory * kept * (2 * shared + memory * ofTrend);
      later[at + 3] = shared = ofLevel + memory * kept * shared;
    }
    this.earlier.fill(0);
    this.earlier[0] = Math.log(firstR.median);
    this.earlier[2] = firstR.sd ** 2;
    this.from = 0;
  }

  /** Takes the variances of the days before `day` as settled. */
  settle(day: number): void {
    this.run(day, this.earlier);
    this.from = day;
  }

  /** But for a constant, if only the variances from the settled days up to the day before `end` have changed. */
  logDensity(end: number): number {
    const { later, reached } = this;
    const own = this.run(end, reached);
    const at = WIDTH * (end - 1);
    const level = reached[0];
    const trend = reached[1];
    const perLevel = later[at] - later[at + 2] * level - later[at + 3] * trend;
    const perTrend = later[at + 1] - later[at + 3] * level - later[at + 4] * trend;
    // The identity plus the covariance times the curvature, row by row.
    const a = 1 + reached[2] * later[at + 2] + reached[3] * later[at + 3];
    const b = reached[2] * later[at + 3] + reached[3] * later[at + 4];
    const c = reached[3] * later[at + 2] + reached[4] * later[at + 3];
    const d = 1 + reached[3] * later[at + 3] + reached[4] * later[at + 4];
    const toLevel = reached[2] * perLevel + reached[3] * perTrend;
    const toTrend = reached[3] * perLevel + reached[4] * perTrend;
    const determinant = a * d - b * c;
    const gained = (perLevel * (d * toLevel - b * toTrend) + perTrend * (a * toTrend - c * toLevel)) / determinant;
    const atMean = level * (later[at] + perLevel) + trend * (later[at + 1] + perTrend);
    return own + 0.5 * (atMean + gained - Math.log(determinant));
  }

  /** Filters from the settled days up to the day before `end`. Returns the log density of those days. */
  private run(end: number, result: Float64Array): number {
    const { earlier, seen } = this;
    const { chance, jumpVariance, bendVariance } = this.filter;
    let level = earlier[0];
    let trend = earlier[1];
    let ofLevel = earlier[2];
    let shared = earlier[3];
    let ofTrend = earlier[4];
    let squares = 0;
    let product = 1;
    for (let day = this.from; day < end; day++) {
      ofLevel += 2 * shared + ofTrend + jumpVariance[day];
      shared = memory * (shared + ofTrend);
      const precision = 1 / (ofLevel + chance[day]);
      const surprise = seen[day] + 0.5 * chance[day] - level - trend;
      level += trend + ofLevel * precision * surprise;
      trend = memory * trend + shared * precision * surprise;
      ofTrend = memory * memory * ofTrend + bendVariance[day] - shared * shared * precision;
      ofLevel *= precision * chance[day];
      shared *= precision * chance[day];
      squares += precision * surprise * surprise;
      product *= precision;
    }
    result[0] = level;
    result[1] = trend;
    result[2] = ofLevel;
    result[3] = shared;
    result[4] = ofTrend;
    return 0.5 * (Math.log(product) - squares);
  }
}
