// How the reproduction number changes over time. The files rt-*.ts hold the choices.
import type { Transmission } from '../../models/dynamic-seir.js';
import type { Random } from '../../numerics/random.js';
import type { Submodel } from './submodel.js';

export interface RtModel extends Submodel {
  /** Fills R(t) and the gradient of the log prior, and returns the log prior. */
  begin(x: Float64Array, reproduction: Float64Array, gradient: Float64Array): number;
  /** Adds to the gradient, given the slopes with respect to each day's R. */
  finish(x: Float64Array, model: Transmission, gradient: Float64Array): void;
  /** R(t) from its parameters for `days` days, which may go past the data. */
  curve(parameters: number[], days: number, random: Random): number[];
  /** The coordinate of a walk's step size. The search holds it still: the density grows without bound as it shrinks. */
  held?: number;
}

/** `R0`, `R[1]`, `R[2]` and so on, with `Rt` for the last of the days. */
export function walkNames(days: number[]): string[] {
  return days.map((day, k) => (k === 0 ? 'R0' : k === days.length - 1 ? 'Rt' : `R[${day}]`));
}
