// How reported counts arise from the model's cases. The files observation-*.ts hold the choices.
import type { Transmission } from '../../models/dynamic-seir.js';
import { InitialConditions } from './initial-conditions.js';
import type { Submodel } from './submodel.js';

/** Its coordinates follow the two of the initial conditions, and its guess has those too. */
export interface ObservationModel extends Submodel {
  initial: InitialConditions;
  /**
   * After the run: returns the log likelihood with the log prior of E0, I0 and its own parameters. It fills
   * `caseSlopes` and its own gradient, after the direct slopes with respect to log E0 and log I0.
   */
  evaluate(x: Float64Array, model: Transmission, gradient: Float64Array): number;
  /** After the run: its predictions, on a scale where the noise of each has a standard deviation of about 1. */
  standardised(x: Float64Array, model: Transmission): number[];
  /** The running total just before the first day, given I0. */
  totalBefore(infectious: number): number;
}
