// The exposed and the infectious on the first day.
import type { Setting, Transmission } from '../../models/dynamic-seir.js';
import { transmissionOf } from '../../models/transmission.js';
import { dot } from '../../numerics/dense.js';
import type { Window } from './estimation-window.js';

/**
 * Coordinates for the initial state that straighten the ridge between E0, I0 and R(t).
 *
 * The data fix the level of the whole curve far better than its start. So coordinate 0 is the logarithm of that level,
 * a weighted sum of the cases, and coordinate 1 is log(E0 / I0). With the susceptible share taken from the data the
 * model is linear, and one extra run from I0 = 1 tells which I0 gives the level. The change from (log E0, log I0) is a
 * shear, so its Jacobian is 1 and the posterior stays as it is.
 */
export class InitialConditions {
  /** log I0 at the latest point. */
  logInfectious = NaN;
  private readonly unit: Transmission;
  private readonly susceptible: Float64Array;
  private unitLevel = NaN;

  /** The level is `startWeight`·I0 plus each day's new cases times its weight. */
  constructor(
    window: Window,
    setting: Setting,
    weights: number[],
    private readonly startWeight: number,
  ) {
    this.unit = transmissionOf({ ...setting, population: Infinity }, weights.length, true);
    this.unit.caseSlopes.set(weights);
    this.unit.infectious = 1;
    let total = window.earlier;
    this.susceptible = Float64Array.from(window.newCases, (count) => 1 - (total += count ?? 0) / setting.population);
  }

  /** Sets the initial state of a model that has its R(t). */
  begin(x: Float64Array, model: Transmission): void {
    const { unit, susceptible } = this;
    for (let day = 0; day < susceptible.length; day++)
      unit.reproduction[day] = model.reproduction[day] * susceptible[day];
    unit.exposed = Math.exp(x[1]);
    unit.run();
    this.unitLevel = this.startWeight + dot(unit.caseSlopes, unit.newCases);
    this.logInfectious = x[0] - Math.log(this.unitLevel);
    model.infectious = Math.exp(this.logInfectious);
    model.exposed = model.infectious * unit.exposed;
  }

  /**
   * After the model's backward run. `gradient` comes with the direct slopes with respect to log E0 and log I0 in its
   * first two places, and leaves with the whole slopes with respect to our coordinates.
   */
  finish(model: Transmission, gradient: Float64Array): void {
    const { unit, susceptible } = this;
    const exposed = gradient[0] + model.exposedSlope * model.exposed;
    const both = exposed + gradient[1] + model.infectiousSlope * model.infectious;
    const perLevel = both / this.unitLevel;
    unit.runBackward();
    gradient[0] = both;
    gradient[1] = exposed - perLevel * unit.exposedSlope * unit.exposed;
    for (let day = 0; day < susceptible.length; day++) {
      model.reproductionSlopes[day] -= perLevel * unit.reproductionSlopes[day] * susceptible[day];
    }
  }
}
