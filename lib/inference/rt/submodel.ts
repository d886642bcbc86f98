// What a model of R(t) and an observation model have in common. Each owns a run of the sampler's coordinates.
import type { Random } from '../../numerics/random.js';

export interface Submodel {
  /** Its parameters as users see them. There is one coordinate for each. */
  names: string[];
  /** The parameters at the sampler's point `x`, once R(t) has been filled there. */
  parametersAt(x: Float64Array): number[];
  /** Coordinates from which to search for a mode. */
  guess(random: Random): number[];
}
