import type { Transmission } from '../../models/dynamic-seir.js';
import type { Random } from '../../numerics/random.js';
import { normalPrior, R_MEAN, uniformIn } from './priors.js';
import type { RtModel } from './rt.js';

/** The paper's constant R. */
export class ConstantRt implements RtModel {
  readonly names = ['R0'];

  constructor(
    private readonly at: number,
    private readonly priorSd: number,
  ) {}

  parametersAt(x: Float64Array): number[] {
    return [x[this.at]];
  }

  guess(random: Random): number[] {
    return [uniformIn(random, 0.7, 3)];
  }

  begin(x: Float64Array, reproduction: Float64Array, gradient: Float64Array): number {
    reproduction.fill(x[this.at]);
    return normalPrior(x, gradient, this.at, R_MEAN, this.priorSd);
  }

  finish(_: Float64Array, { reproductionSlopes }: Transmission, gradient: Float64Array): void {
    for (let day = 0; day < reproductionSlopes.length; day++) gradient[this.at] += reproductionSlopes[day];
  }

  curve([value]: number[], days: number): number[] {
    return new Array<number>(days).fill(value);
  }
}
