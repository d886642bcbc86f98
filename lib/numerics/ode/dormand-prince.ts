// The explicit Runge-Kutta pair of orders 5 and 4 of Dormand and Prince (1980).
import type { Method, OdeSystem, Tolerance } from './system.js';

/** A tally's error is measured against its gain in one step, which is far stricter than against its sum. */
const TALLY_ALLOWANCE = 10;

export class DormandPrince implements Method {
  readonly order = 5;
  readonly cost = 6;
  length = 0.1;
  private readonly slopes: Float64Array[];
  private readonly trial: Float64Array;
  private hasFirst = false;

  constructor(
    private readonly system: OdeSystem,
    private readonly tolerance: Tolerance,
  ) {
    this.slopes = Array.from({ length: 7 }, () => new Float64Array(system.size + system.tallies));
    this.trial = new Float64Array(system.size);
  }

  attempt(t: number, h: number, y: Float64Array, next: Float64Array): number {
    const { system, trial, slopes } = this;
    const { size } = system;
    const [k1, k2, k3, k4, k5, k6, k7] = [slopes[0], slopes[1], slopes[2], slopes[3], slopes[4], slopes[5], slopes[6]];
    if (!(this.hasFirst ||= system.slope(t, y, k1))) return NaN;
    for (let i = 0; i < size; i++) trial[i] = y[i] + h * (1 / 5) * k1[i];
    if (!system.slope(t + h / 5, trial, k2)) return NaN;
    for (let i = 0; i < size; i++) trial[i] = y[i] + h * ((3 / 40) * k1[i] + (9 / 40) * k2[i]);
    if (!system.slope(t + 0.3 * h, trial, k3)) return NaN;
    for (let i = 0; i < size; i++) trial[i] = y[i] + h * ((44 / 45) * k1[i] - (56 / 15) * k2[i] + (32 / 9) * k3[i]);
    if (!system.slope(t + 0.8 * h, trial, k4)) return NaN;
    for (let i = 0; i < size; i++)
      trial[i] =
        y[i] + h * ((19372 / 6561) * k1[i] - (25360 / 2187) * k2[i] + (64448 / 6561) * k3[i] - (212 / 729) * k4[i]);
    if (!system.slope(t + (8 / 9) * h, trial, k5)) return NaN;
    for (let i = 0; i < size; i++)
      trial[i] =
        y[i] +
        h *
          ((9017 / 3168) * k1[i] -
            (355 / 33) * k2[i] +
            (46732 / 5247) * k3[i] +
            (49 / 176) * k4[i] -
            (5103 / 18656) * k5[i]);
    if (!system.slope(t + h, trial, k6)) return NaN;
    for (let i = 0; i < next.length; i++)
      next[i] =
        (i < size ? y[i] : 0) +
        h *
          ((35 / 384) * k1[i] + (500 / 1113) * k3[i] + (125 / 192) * k4[i] - (2187 / 6784) * k5[i] + (11 / 84) * k6[i]);
    if (!system.slope(t + h, next, k7)) return NaN;

    const { relative, absolute } = this.tolerance;
    let worst = 0;
    for (let i = 0; i < next.length; i++) {
      const error =
        h *
        Math.abs(
          (71 / 57600) * k1[i] -
            (71 / 16695) * k3[i] +
            (71 / 1920) * k4[i] -
            (17253 / 339200) * k5[i] +
            (22 / 525) * k6[i] -
            k7[i] / 40,
        );
      const allowed =
        absolute[i] + relative * (i < size ? (y[i] + Math.abs(next[i])) / 2 : TALLY_ALLOWANCE * Math.abs(next[i]));
      if (!(error <= worst * allowed)) worst = Math.max(worst, error / allowed);
    }
    return worst;
  }

  /** The last slope of one step is the first of the next. */
  accept(): void {
    const first = this.slopes[0];
    this.slopes[0] = this.slopes[6];
    this.slopes[6] = first;
  }

  forget(): void {
    this.hasFirst = false;
  }
}
