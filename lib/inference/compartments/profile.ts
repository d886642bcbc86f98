// Intervals from the profile of a posterior: how far a quantity can go before the best that the others can do falls too low.
import { climb, type Mode } from '../../numerics/sampling/modes.js';
import type { Target } from '../../numerics/sampling/target.js';
import type { ModelPosterior } from './log-posterior.js';

/** The root of twice the fall in log density that bounds 95%. */
const LEVEL = 1.959964;
const [ROUNDS, DIFFERENCE] = [30, 1e-6];

/** Of the quantity at this place among the packer's series, whose sd is roughly known. An end that was not found is NaN. */
export function profileInterval(posterior: ModelPosterior, mode: Mode, place: number, sd: number): number[] {
  const { packer, dimension } = posterior;
  const valueAt = (x: ArrayLike<number>): number => (packer.unpack(x), packer.values()[place]);
  const [middle, work] = [valueAt(mode.x), new Float64Array(dimension)];
  /** Whatever pulls on the quantity alone, the highest point lies on its profile. */
  const pulledTo = (goal: number): Target => ({
    dimension,
    logDensity(x, gradient) {
      const [height, value] = [posterior.logDensity(x, gradient), valueAt(x)];
      const pull = (9 * (goal - value)) / (sd * sd);
      for (let i = 0; i < dimension; i++)
        gradient[i] +=
          (pull * (valueAt(x.with(i, x[i] + DIFFERENCE)) - valueAt(x.with(i, x[i] - DIFFERENCE)))) / (2 * DIFFERENCE);
      return height - (pull * (goal - value)) / 2;
    },
  });
  return [-1, 1].map((side) => {
    let [near, far, reach, x] = [0, Infinity, LEVEL, mode.x];
    for (let round = 0; round < ROUNDS; round++) {
      const top = climb(pulledTo(middle + side * reach * sd), x);
      const level = top
        ? Math.sqrt(2 * Math.max(0, mode.logDensity - posterior.logDensity((x = top.x), work)))
        : Infinity;
      if (Math.abs(level - LEVEL) < 2e-3) return valueAt(x);
      if (level < LEVEL) near = reach;
      else far = reach;
      const guess = reach * Math.min(3, LEVEL / level);
      reach = guess > near && guess < far && (round < 6 || far === Infinity) ? guess : (near + far) / 2;
    }
    return NaN;
  });
}
