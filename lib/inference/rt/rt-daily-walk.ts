// The paper's random walk, with the priors of its Table 2.
import type { Transmission } from '../../models/dynamic-seir.js';
import type { Random } from '../../numerics/random.js';
import { normalPrior, R_MEAN } from './priors.js';
import { walkNames, type RtModel } from './rt.js';

/**
 * A step a day, with drift μ and precision τ = τ1 / (1 − s). The paper gives no prior for the first day: we take that
 * of R0. The data see τ alone, so the coordinates are μ, log τ and log(s / (1 − s)).
 */
export class DailyWalkRt implements RtModel {
  readonly names: string[];
  readonly held: number;

  constructor(
    private readonly at: number,
    private readonly priorSd: number,
    private readonly rough: number[],
  ) {
    this.names = ['mu', 'tau1', 's', ...walkNames(rough.map((_, day) => day))];
    this.held = at + 1;
  }

  parametersAt(x: Float64Array): number[] {
    const [drift, logPrecision, logOdds, ...values] = x.subarray(this.at);
    const rest = 1 / (1 + Math.exp(logOdds));
    return [drift, Math.exp(logPrecision) * rest, 1 - rest, ...values];
  }

  guess(): number[] {
    return [0, 2.5, 1, ...this.rough];
  }

  begin(x: Float64Array, reproduction: Float64Array, gradient: Float64Array): number {
    const { at } = this;
    const first = at + 3;
    const steps = reproduction.length - 1;
    const precision = Math.exp(x[at + 1]);
    const rest = 1 / (1 + Math.exp(x[at + 2]));
    const priors = normalPrior(x, gradient, at, 0, 2) + normalPrior(x, gradient, first, R_MEAN, this.priorSd);
    reproduction[0] = x[first];
    let squares = 0;
    for (let day = 1; day <= steps; day++) {
      reproduction[day] = x[first + day];
      const surprise = reproduction[day] - reproduction[day - 1] - x[at];
      squares += surprise * surprise;
      gradient[first + day] = -precision * surprise;
      gradient[first + day - 1] += precision * surprise;
      gradient[at] += precision * surprise;
    }
    // τ1 is exponential with rate ½ and s uniform; the Jacobian is τ1·s·(1 − s).
    const tau1 = precision * rest;
    gradient[at + 1] = steps / 2 + 1 - (precision * squares + tau1) / 2;
    gradient[at + 2] = 1 + (tau1 / 2 - 3) * (1 - rest);
    return priors + (steps / 2 + 1) * x[at + 1] - (precision * squares + tau1) / 2 + x[at + 2] + 3 * Math.log(rest);
  }

  finish(_: Float64Array, { reproductionSlopes }: Transmission, gradient: Float64Array): void {
    for (let day = 0; day < reproductionSlopes.length; day++) gradient[this.at + 3 + day] += reproductionSlopes[day];
  }

  curve([drift, tau1, smoothing, ...values]: number[], days: number, random: Random): number[] {
    const step = Math.sqrt((1 - smoothing) / tau1);
    while (values.length < days) values.push(values[values.length - 1] + drift + step * random.normal());
    return values;
  }
}
