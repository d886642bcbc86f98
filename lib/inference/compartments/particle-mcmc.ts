// The posterior of a stochastic model, with as many particles as it needs.
import { sampleVariance } from 'simple-statistics';
import { ModelFault } from '../../models/compartments/faults.js';
import type { Random } from '../../numerics/random.js';
import type { Target } from '../../numerics/sampling/target.js';
import type { ParticleFilter } from './particle-filter.js';

const [FEWEST, MOST] = [32, 20_000];
const TRIALS = 24;
/** A chain does most for its cost where the log-likelihood has about this variance (Doucet and others 2015). */
export const BEST_VARIANCE = 1;

/** Enough for the log-likelihood at `x` to have this variance, if that takes no more than the most allowed. */
export function particlesFor(
  filter: ParticleFilter,
  x: ArrayLike<number>,
  wanted: number,
  random: Random,
): { particles: number; variance: number } {
  for (let particles = 2 * FEWEST; ; particles = Math.min(MOST, 4 * particles)) {
    const values = Array.from({ length: TRIALS }, () => filter.logLikelihood(x, particles, random));
    const variance = values.every(Number.isFinite) ? sampleVariance(values) : Infinity;
    // Only a small variance falls in proportion to the particles.
    if (variance > 2 && particles < MOST) continue;
    const needed = Math.min(MOST, FEWEST * Math.max(1, Math.ceil((particles * variance) / wanted / FEWEST)));
    return { particles: needed, variance: (variance * particles) / needed };
  }
}

export function noisyPosterior(filter: ParticleFilter, particles: number, random: Random): Target {
  return {
    dimension: filter.packer.dimension,
    logDensity(x) {
      try {
        return filter.logLikelihood(x, particles, random) + filter.packer.logPrior();
      } catch (error) {
        // Far out in a prior, a first value or a rate may make no sense.
        if (error instanceof ModelFault) return NaN;
        throw error;
      }
    },
  };
}
