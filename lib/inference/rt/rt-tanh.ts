import type { Transmission } from '../../models/dynamic-seir.js';
import { fillTransition, uncheckedTanh } from '../../models/reproduction-curves.js';
import type { Random } from '../../numerics/random.js';
import { RowProducts, type LinearisedLikelihood } from './linearised-likelihood.js';
import { normalPrior, R_MEAN, uniformIn } from './priors.js';
import type { RtModel } from './rt.js';

/**
 * The paper's tanh, with the priors of its Table 2. The last two coordinates are t* and log b.
 *
 * Given those, R(t) is linear in R0 and Rt, and the data hold the pair in a thin sheet that bends as t* and b move.
 * The first two coordinates are their distances, in standard deviations, from the linear regression that the linearised
 * likelihood gives at that t* and b. Without one, that regression is the prior.
 */
export class TanhRt implements RtModel {
  readonly names = ['R0', 'Rt', 'tStar', 'b'];
  private readonly priorPrecision: number;
  private readonly shares: Float64Array;
  private readonly shareSlopes: Float64Array;
  private readonly rowSums: number[];
  /** How much each row of the linearised likelihood sees of Rt. */
  private readonly late: Float64Array;
  private readonly products: RowProducts;
  private before = NaN;
  private after = NaN;
  private width = NaN;
  // The regression, as Rt alone and R0 given Rt = beforeBase − tilt·Rt.
  private afterMean = NaN;
  private afterSd = NaN;
  private beforeBase = NaN;
  private beforeSd = NaN;
  private tilt = NaN;

  constructor(
    private readonly at: number,
    private readonly priorSd: number,
    days: number,
    private readonly linearised: LinearisedLikelihood = { rows: [], values: [] },
  ) {
    this.priorPrecision = 1 / priorSd ** 2;
    this.shares = new Float64Array(days);
    this.shareSlopes = new Float64Array(days);
    this.rowSums = linearised.rows.map((row) => row.reduce((sum, value) => sum + value));
    this.products = new RowProducts(linearised.rows);
    this.late = new Float64Array(linearised.rows.length);
  }

  parametersAt(x: Float64Array): number[] {
    return [this.before, this.after, x[this.at + 2], this.width];
  }

  guess(random: Random): number[] {
    const ranges = [uniformIn(random, 1, 4), uniformIn(random, 0.4, 1.4)].map(
      (value) => (value - R_MEAN) / this.priorSd,
    );
    const midpoint = uniformIn(random, -3, Math.min(this.shares.length, 60));
    return [...(this.late.length > 0 ? [0, 0] : ranges), midpoint, uniformIn(random, -0.5, 3)];
  }

  begin(x: Float64Array, reproduction: Float64Array, gradient: Float64Array): number {
    const { at, shares } = this;
    this.width = Math.exp(x[at + 3]);
    fillTransition(shares, x[at + 2], this.width);
    this.regress();
    const after = (this.after = this.afterMean + this.afterSd * x[at + 1]);
    const before = (this.before = this.beforeBase - this.tilt * after + this.beforeSd * x[at]);
    for (let day = 0; day < shares.length; day++) reproduction[day] = before + (after - before) * shares[day];
    return (
      Math.log(this.beforeSd * this.afterSd) -
      0.5 * this.priorPrecision * ((before - R_MEAN) ** 2 + (after - R_MEAN) ** 2) +
      normalPrior(x, gradient, at + 2, 10, 10) +
      normalPrior(x, gradient, at + 3, Math.log(3), 1.5)
    );
  }

  finish(x: Float64Array, { reproductionSlopes }: Transmission, gradient: Float64Array): void {
    const { at, shares, shareSlopes, before, after } = this;
    let beforeSlope = this.priorPrecision * (R_MEAN - before);
    let afterSlope = this.priorPrecision * (R_MEAN - after);
    for (let day = 0; day < shares.length; day++) {
      const part = reproductionSlopes[day] * shares[day];
      beforeSlope += reproductionSlopes[day] - part;
      afterSlope += part;
      shareSlopes[day] = reproductionSlopes[day] * (after - before);
    }
    afterSlope -= this.tilt * beforeSlope;
    gradient[at] = beforeSlope * this.beforeSd;
    gradient[at + 1] = afterSlope * this.afterSd;
    this.regressBackward(x, beforeSlope, afterSlope);

    let steep = 0;
    let steepByDay = 0;
    for (let day = 0; day < shares.length; day++) {
      const bend = shareSlopes[day] * shares[day] * (1 - shares[day]);
      steep += bend;
      steepByDay += bend * day;
    }
    gradient[at + 2] -= (2 * steep) / this.width;
    gradient[at + 3] -= (2 * (steepByDay - x[at + 2] * steep)) / this.width;
  }

  curve([before, after, midpoint, width]: number[], days: number): number[] {
    return uncheckedTanh({ before, after, midpoint, width }, days);
  }

  /** The normal equations [[p00, p01], [p01, p11]]·(R0, Rt) = (r0, r1), prior included. */
  private regress(): void {
    const { rows, values } = this.linearised;
    let p00 = this.priorPrecision;
    let p01 = 0;
    let p11 = this.priorPrecision;
    let r0 = this.priorPrecision * R_MEAN;
    let r1 = r0;
    this.products.multiply(this.shares);
    for (let k = 0; k < rows.length; k++) {
      const late = (this.late[k] = this.products.byRow[k]);
      const early = this.rowSums[k] - late;
      p00 += early * early;
      p01 += early * late;
      p11 += late * late;
      r0 += early * values[k];
      r1 += late * values[k];
    }
    this.tilt = p01 / p00;
    this.beforeBase = r0 / p00;
    this.beforeSd = 1 / Math.sqrt(p00);
    const variance = 1 / (p11 - this.tilt * p01);
    this.afterMean = (r1 - this.tilt * r0) * variance;
    this.afterSd = Math.sqrt(variance);
  }

  /** The chain rule through `regress` and the Jacobian, into `shareSlopes`. Each name is the slope for that sum. */
  private regressBackward(x: Float64Array, beforeSlope: number, afterSlope: number): void {
    const { at, tilt, beforeBase, beforeSd, afterSd, shareSlopes } = this;
    const { rows, values } = this.linearised;
    const own = beforeSlope * beforeSd * beforeSd;
    const r1 = afterSlope * afterSd * afterSd;
    const r0 = own - r1 * tilt;
    const p11 = -r1 * (this.after - 0.5 * afterSd * x[at + 1]) - 0.5 * afterSd * afterSd;
    const p01 = -own * this.after - r1 * beforeBase - 2 * p11 * tilt;
    const p00 =
      -own * (this.before - 0.5 * beforeSd * x[at]) - 0.5 * beforeSd * beforeSd + tilt * (r1 * beforeBase + p11 * tilt);
    for (let k = 0; k < rows.length; k++) {
      const late = this.late[k];
      const early = this.rowSums[k] - late;
      this.products.byRow[k] = 2 * (late * p11 - early * p00) + (early - late) * p01 + values[k] * (r1 - r0);
    }
    this.products.addTransposed(shareSlopes);
  }
}
