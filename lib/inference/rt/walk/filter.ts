// log R as a level with a trend, seen through the chance of transmission: each day's infections over its pressure is R,
// apart from the demographic noise of a few cases. A Kalman filter integrates the walk out, and draws it when it is wanted.
import { fillNormal, type Random } from '../../../numerics/random.js';
import { WALK_PRIORS } from './priors.js';

const { memory, firstR } = WALK_PRIORS;

export class WalkFilter {
  /** Set these, and call `prepare`: the variances of each day's jump of log R, and of its bend, the change of its trend. */
  readonly jumpVariance: Float64Array;
  readonly bendVariance: Float64Array;
  /** The shares of each day's surprise that the level and the trend take on, and one over the surprise's variance. */
  readonly gain: Float64Array;
  readonly trendGain: Float64Array;
  readonly precision: Float64Array;
  /** The terms of the log density that depend on the variances alone. */
  constant = NaN;
  /** On each day, given the days up to it. */
  private readonly level: Float64Array;
  private readonly trend: Float64Array;
  private readonly trendVariance: Float64Array;
  private readonly normals: Float64Array;

  /** `chance` is the variance of each day's demographic noise, on the log scale. */
  constructor(readonly chance: Float64Array) {
    const perDay = (): Float64Array => new Float64Array(chance.length);
    this.normals = new Float64Array(2 * chance.length);
    [this.jumpVariance, this.bendVariance] = [0, 1].map(perDay);
    [this.gain, this.trendGain, this.precision] = [0, 1, 2].map(perDay);
    [this.level, this.trend, this.trendVariance] = [0, 1, 2].map(perDay);
  }

  prepare(): void {
    const { chance, jumpVariance, bendVariance, gain, trendGain, precision, trendVariance } = this;
    let sum = 0;
    let product = 1;
    for (let day = 0, ofLevel = firstR.sd ** 2, shared = 0, ofTrend = 0; day < chance.length; day++) {
      ofLevel += 2 * shared + ofTrend + jumpVariance[day];
      shared = memory * (shared + ofTrend);
      ofTrend = memory * memory * ofTrend + bendVariance[day];
      const own = (precision[day] = 1 / (ofLevel + chance[day]));
      trendVariance[day] = ofTrend -= shared * shared * own;
      ofLevel = (gain[day] = ofLevel * own) * chance[day];
      shared = (trendGain[day] = shared * own) * chance[day];
      product *= own;
      if (day % 16 < 15) continue;
      sum += Math.log(product);
      product = 1;
    }
    this.constant = 0.5 * (sum + Math.log(product));
  }

  /** The rest of the log density of `seen`, the logarithms of infections over pressure. It writes their slopes. */
  logDensity(seen: Float64Array, slopes: Float64Array): number {
    const { chance, gain, trendGain, precision, level, trend } = this;
    let sum = 0;
    for (let day = 0, ahead = Math.log(firstR.median), pace = 0; day < seen.length; day++) {
      // Half the variance, as that noise has a mean of 1 before the logarithm.
      const surprise = seen[day] + 0.5 * chance[day] - ahead;
      level[day] = ahead += gain[day] * surprise;
      trend[day] = pace += trendGain[day] * surprise;
      ahead += pace;
      pace *= memory;
      sum += surprise * (slopes[day] = -precision[day] * surprise);
    }
    for (let day = seen.length - 1, perLevel = 0, perTrend = 0; day >= 0; day--) {
      perTrend = perLevel + memory * perTrend;
      perLevel -= slopes[day] += gain[day] * perLevel + trendGain[day] * perTrend;
    }
    return 0.5 * sum;
  }

  /** Draws log R from the last day back, given what `logDensity` last saw. */
  draw(logR: Float64Array, random: Random): void {
    const { chance, jumpVariance, bendVariance, gain, trendGain, normals } = this;
    fillNormal(normals, random);
    for (let day = logR.length - 1, laterTrend = NaN; day >= 0; day--) {
      let level = this.level[day];
      let trend = this.trend[day];
      let ofLevel = gain[day] * chance[day];
      let shared = trendGain[day] * chance[day];
      let ofTrend = this.trendVariance[day];
      // The next day's level and trend are two more observations of this day's.
      for (let k = 0; k < 2 && day < logR.length - 1; k++) {
        const withLevel = k ? memory * shared : ofLevel + shared;
        const withTrend = k ? memory * ofTrend : shared + ofTrend;
        const precision =
          1 / (k ? memory * withTrend + bendVariance[day + 1] : withLevel + withTrend + jumpVariance[day + 1]);
        const pull = precision * (k ? laterTrend - memory * trend : logR[day + 1] - level - trend);
        level += withLevel * pull;
        trend += withTrend * pull;
        ofLevel -= withLevel * withLevel * precision;
        shared -= withLevel * withTrend * precision;
        ofTrend -= withTrend * withTrend * precision;
      }
      const change = Math.sqrt(ofTrend) * normals[2 * day];
      const share = shared / ofTrend;
      laterTrend = trend + change;
      logR[day] = level + share * change + Math.sqrt(Math.max(0, ofLevel - share * shared)) * normals[2 * day + 1];
    }
  }
}
