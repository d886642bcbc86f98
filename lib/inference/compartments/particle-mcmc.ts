// The posterior of a stochastic model, with as many particles as it needs.
import { mean, sampleVariance } from 'simple-statistics';
import { ModelFault } from '../../models/compartments/faults.js';
import { randomStream, type Random } from '../../numerics/random.js';
import { normalLike, type Mode } from '../../numerics/sampling/modes.js';
import { runNoisyChain } from '../../numerics/sampling/pseudo-marginal.js';
import type { Target } from '../../numerics/sampling/target.js';
import type { ParticleFilter } from './particle-filter.js';
import { vectorsOf, type Preparation } from './preparation.js';

const [FEWEST, MOST] = [32, 20_000];
const [SCREENING, MOST_IN_PILOT] = [256, 2000];
const TRIALS = 32;
const PILOT = { chain: -1, warmup: 300, draws: 200, thin: 1 };
/** With no mode to go by, the first proposals are so much narrower than the prior. */
const NARROWING = 0.2;
/** A chain does most for its cost where the log-likelihood has about this variance (Doucet and others 2015). */
const BEST_VARIANCE = 1;

/** Enough for the log-likelihood at these points to have this variance on average, if that takes no more than the most allowed. */
export function particlesFor(
  filter: ParticleFilter,
  points: ArrayLike<number>[],
  wanted: number,
  random: Random,
): number {
  for (let particles = 2 * FEWEST; ; particles = Math.min(MOST, 4 * particles)) {
    const trials = points.map((x) =>
      Array.from({ length: TRIALS / points.length }, () => filter.logLikelihood(x, particles, random)),
    );
    const variance = trials.flat().every(Number.isFinite) ? mean(trials.map((own) => sampleVariance(own))) : Infinity;
    // Only a small variance falls in proportion to the particles.
    if (variance <= 2 || particles === MOST)
      return Math.min(MOST, FEWEST * Math.max(1, Math.ceil((particles * variance) / wanted / FEWEST)));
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

/** Where the chains start, and with how many particles, from a short chain that begins at the best of the guesses. */
export function pilotOf(
  filter: ParticleFilter,
  preparation: Preparation,
  seed: number,
  given?: number,
): { guess: Mode; particles: number } {
  const [random, guesses] = [randomStream(seed, 'pilot'), preparation.guesses()];
  const heightsWith = (count: number): number[] =>
    guesses.map(
      (x) => noisyPosterior(filter, count, random).logDensity(Float64Array.from(x), new Float64Array(0)) || -Infinity,
    );
  let heights = heightsWith(given ?? SCREENING);
  if (Math.max(...heights) === -Infinity) heights = heightsWith(Math.max(given ?? 0, MOST));
  const x = Float64Array.from(guesses[heights.indexOf(Math.max(...heights))]);
  if (Math.max(...heights) === -Infinity) filter.logLikelihoodOrRefusal(x, given ?? MOST, random);
  const prior = normalLike(preparation.priorVectors);
  const shape = preparation.modes[0] ?? { ...prior, root: prior.root.map((own) => own * NARROWING) };
  const first = given ?? Math.min(MOST_IN_PILOT, particlesFor(filter, [x], BEST_VARIANCE, random));
  const visited = vectorsOf(runNoisyChain(noisyPosterior(filter, first, random), { ...shape, x }, { ...PILOT, seed }));
  const typical = visited.filter((_, k) => k % (PILOT.draws / 4) === 0);
  return {
    guess: normalLike(visited, shape),
    particles: given ?? particlesFor(filter, typical, BEST_VARIANCE, random),
  };
}
