// What is learnt of a posterior before any chain runs: where its modes are, and in which coordinates it is straight.
import { InputError } from '../../core/errors.js';
import { randomStream, type Random } from '../../numerics/random.js';
import { findModes, type Mode } from '../../numerics/sampling/modes.js';
import type { Target } from '../../numerics/sampling/target.js';
import type { LinearisedLikelihood } from './linearised-likelihood.js';
import { LogPosterior } from './log-posterior.js';
import type { ModelSpecification } from './model-specification.js';

export interface ModeSearch {
  linearised?: LinearisedLikelihood;
  /** Heaviest first. */
  modes: Mode[];
  /** Where chains start and where they jump to. */
  anchors: Mode[];
  /** Attempts after each transition. In the many dimensions of a walk none would succeed. */
  jumps: number;
}

const MAX_MODES = 8;
/** In log mass. A lighter mode is listed, but no chain would ever stay there. */
const NEGLIGIBLE = 15;

function search(
  density: LogPosterior,
  starts: number,
  random: Random,
  { region, likelihood }: ModelSpecification,
): Mode[] {
  const guesses = Array.from({ length: starts }, () => [
    ...density.observation.guess(random),
    ...density.rt.guess(random),
  ]);
  const { held } = density.rt;
  const target: Target = {
    dimension: density.dimension,
    logDensity(x, gradient) {
      const logDensity = density.logDensity(x, gradient);
      if (held === undefined) return logDensity;
      const pull = 10 * density.dimension * (x[held] - guesses[0][held]);
      gradient[held] -= pull;
      return logDensity - 0.5 * pull * (x[held] - guesses[0][held]);
    },
  };
  // A mode's last digits decide every draw, and a seed is to give the paper's Table 3 as it did in earlier releases.
  const modes = findModes(target, guesses, likelihood === 'paper' ? 0 : undefined).slice(0, MAX_MODES);
  if (modes.length > 0) return modes;
  const finite = guesses.some((guess) =>
    Number.isFinite(target.logDensity(Float64Array.from(guess), Float64Array.from(guess))),
  );
  throw new InputError(
    `${region}: ${finite ? 'the model has no best fit to these cases' : 'the log density is not finite at any starting point'}. ` +
      'Check the counts and the population, or try other dates or another model.',
  );
}

/** Round the best mode, but with t* and b as wide as their priors: it reaches plateaus that hold no mode of their own. */
function wideAnchor(best: Mode): Mode {
  const size = best.x.length;
  const x = best.x.slice();
  const root = new Float64Array(size * size);
  const sds = Array.from(x, (_, i) => 1.3 * Math.hypot(...best.root.subarray(i * size, i * size + i + 1)));
  x.set([0, 0, 10, Math.log(3)], size - 4);
  sds.splice(size - 4, 4, 1, 1, 10, 1.5);
  sds.forEach((sd, i) => (root[i * size + i] = sd));
  return { x, root, logDensity: NaN, logMass: best.logMass };
}

export function searchModes(problem: ModelSpecification, seed: number): ModeSearch {
  const { region, model } = problem;
  const random = randomStream(seed, 'survey', region);
  const plain = new LogPosterior(problem);
  const first = search(plain, plain.rt.held === undefined ? 8 : 2, random, problem);
  if (plain.rt.held !== undefined) return { modes: first.slice(0, 1), anchors: first.slice(0, 1), jumps: 0 };
  const linearised = model === 'tanh' ? plain.lineariseAt(first[0].x) : undefined;
  const modes = linearised ? search(new LogPosterior(problem, linearised), 40, random, problem) : first;
  const anchors = modes.filter(({ logMass }) => logMass > modes[0].logMass - NEGLIGIBLE);
  if (linearised) anchors.splice(1, 0, wideAnchor(modes[0]));
  return { linearised, modes, anchors, jumps: 3 };
}
