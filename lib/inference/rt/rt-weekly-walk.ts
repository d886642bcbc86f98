import type { Transmission } from '../../models/dynamic-seir.js';
import { studentT4, type Random } from '../../numerics/random.js';
import { normalPrior } from './priors.js';
import { walkNames, type RtModel } from './rt.js';

const WEEK = 7;
const TYPICAL_STEP = 0.12;
/** No disease has more, and a heavy-tailed step must not overflow a projection. */
const HIGHEST = 20;
/**
 * Past the data, each week keeps this much of the distance from the R at which cases hold steady, and its step is
 * widened. We chose both on forecasts of the European Union's countries whose outcomes end by June 2020.
 */
const MEMORY = 0.75;
const WIDENING = 1.5;

/** The first day, and every seventh counted back from the last. */
export function weeklyKnots(days: number): number[] {
  const weeks = Math.max(1, Math.round((days - 1) / WEEK));
  return Array.from({ length: weeks + 1 }, (_, k) => (k === 0 ? 0 : days - 1 - WEEK * (weeks - k)));
}

/** Adds days to a curve, straight on the log scale up to `to`. */
function extend(curve: number[], to: number, days: number): void {
  const from = curve[curve.length - 1];
  const factor = (to / from) ** (1 / days);
  for (let day = 0, value = from; day < days; day++) curve.push((value *= factor));
}

/** A walk carried on to `days` days. `balance` is the R at which cases hold steady, and `step` the scale of a week. */
export function walkedOn(curve: number[], days: number, step: number, balance: number, random: Random): number[] {
  while (curve.length < days) {
    const drawn =
      balance * (curve[curve.length - 1] / balance) ** MEMORY * Math.exp(WIDENING * step * studentT4(random));
    extend(curve, Math.min(HIGHEST, drawn), WEEK);
  }
  return curve.slice(0, days);
}

/**
 * The walk of SEIR: for the paper's likelihood, and for saved fits of version 1.
 *
 * log R has a step a week, counted back from the last day, and straight between. The steps follow a
 * Student-t with 4 degrees of freedom, so that calm months and a sudden lockdown can share one scale, `step`.
 */
export class WeeklyWalkRt implements RtModel {
  readonly names: string[];
  readonly held: number;
  private readonly knots: number[];

  constructor(
    private readonly at: number,
    private readonly rough: number[],
    /** The R at which cases hold steady on the last day. */
    private readonly balance: number,
  ) {
    this.knots = weeklyKnots(rough.length);
    this.names = ['step', ...walkNames(this.knots)];
    this.held = at;
  }

  parametersAt(x: Float64Array): number[] {
    return Array.from(x.subarray(this.at), Math.exp);
  }

  guess(): number[] {
    return [TYPICAL_STEP, ...this.knots.map((day) => this.rough[day])].map(Math.log);
  }

  begin(x: Float64Array, reproduction: Float64Array, gradient: Float64Array): number {
    const { at, knots } = this;
    const variance = Math.exp(2 * x[at]);
    let sum =
      normalPrior(x, gradient, at, Math.log(TYPICAL_STEP), 0.5) + normalPrior(x, gradient, at + 1, Math.log(1.5), 0.7);
    let value = (reproduction[0] = Math.exp(x[at + 1]));
    for (let k = 1; k < knots.length; k++) {
      const days = knots[k] - knots[k - 1];
      const change = x[at + k + 1] - x[at + k];
      const factor = Math.exp(change / days);
      for (let day = knots[k - 1] + 1; day <= knots[k]; day++) reproduction[day] = value *= factor;
      const width = (4 * variance * days) / WEEK;
      const pull = (5 * change) / (width + change * change);
      sum -= x[at] + 2.5 * Math.log1p((change * change) / width);
      gradient[at] += pull * change - 1;
      gradient[at + k] += pull;
      gradient[at + k + 1] = -pull;
    }
    return sum;
  }

  finish(_: Float64Array, { reproduction, reproductionSlopes }: Transmission, gradient: Float64Array): void {
    const { at, knots } = this;
    gradient[at + 1] += reproductionSlopes[0] * reproduction[0];
    for (let k = 1; k < knots.length; k++) {
      let all = 0;
      let late = 0;
      for (let day = knots[k - 1] + 1; day <= knots[k]; day++) {
        const slope = reproductionSlopes[day] * reproduction[day];
        all += slope;
        late += slope * (day - knots[k - 1]);
      }
      late /= knots[k] - knots[k - 1];
      gradient[at + k] += all - late;
      gradient[at + k + 1] += late;
    }
  }

  curve([step, ...values]: number[], days: number, random: Random): number[] {
    const curve = [values[0]];
    for (let k = 1; k < values.length; k++) extend(curve, values[k], this.knots[k] - this.knots[k - 1]);
    return walkedOn(curve, days, step, this.balance, random);
  }
}
