// The mode of the random-walk model at typical scales, round which the chains start.
import { InputError } from '../../../core/errors.js';
import { dot } from '../../../numerics/dense.js';
import { Curvature } from './curvature.js';
import { roughInfections, type WalkDensity } from './density.js';

const MAX_STEPS = 40;

/** Gauss-Newton steps from the smoothed counts, moved back by the delay. The density must have its scales. */
export function walkMode(density: WalkDensity): Float64Array {
  const { region } = density.problem;
  let x = new Float64Array(density.dimension);
  x.set(roughInfections(density.problem, 5).map(Math.log), 1);
  const [gradient, unused] = [x.slice(), x.slice()];
  for (let count = 0; count < MAX_STEPS; count++) {
    const curvature = new Curvature(density, x);
    const root = new Float64Array(curvature.skyline.entries);
    curvature.weighWalk();
    const height = density.logDensity(x, gradient);
    if (!Number.isFinite(height + curvature.factorise(root)))
      throw new InputError(
        `${region}: the model has no best fit to these cases. Check the counts, or try other dates.`,
      );
    curvature.skyline.solve(root, gradient);
    if (dot(gradient, gradient) < 0.1) break;
    curvature.skyline.solveTransposed(root, gradient);
    const from = x;
    for (let share = 1; share > 1e-4 && x === from; share /= 2) {
      const moved = from.map((value, at) => value + share * gradient[at]);
      if (density.logDensity(moved, unused) > height) x = moved;
    }
    if (x === from) break;
  }
  return x;
}
