// Metropolis-Hastings on a density of which there is only an unbiased estimate (Andrieu, Doucet and Holenstein 2010).
import { InputError } from '../../core/errors.js';
import { multiplyLower } from '../dense.js';
import { fillNormal, randomStream } from '../random.js';
import type { ChainSettings } from './chain.js';
import { Jumps } from './jumps.js';
import { normalLike, type Mode } from './modes.js';
import { Point, type Target } from './target.js';

/** The best acceptance of a random walk is lower when the density is noisy. */
const ACCEPTANCE = 0.18;
const START_TRIES = 50;
/** Beyond so many dimensions, a fresh draw from a normal approximation is seldom taken. */
const MOST_FOR_FRESH_DRAWS = 8;

/** `target` need give no gradient. `guess` is roughly where its mass lies. */
export function runNoisyChain(
  target: Target,
  guess: Mode,
  { seed, chain, warmup, draws, thin }: Pick<ChainSettings, 'seed' | 'chain' | 'warmup' | 'draws' | 'thin'>,
): Float64Array[] {
  const { dimension } = target;
  const random = randomStream(seed, 'noisy chain', chain);
  const [point, proposal, noise] = [new Point(dimension), new Point(dimension), new Float64Array(dimension)];
  let [shape, scale] = [guess, 2 / Math.sqrt(dimension)];
  function propose(from: Float64Array, size: number): boolean {
    fillNormal(noise, random);
    multiplyLower(shape.root, noise, proposal.x);
    for (let i = 0; i < dimension; i++) proposal.x[i] = from[i] + size * proposal.x[i];
    return proposal.evaluate(target);
  }
  function walk(): number {
    const chance = propose(point.x, scale) ? Math.min(1, Math.exp(proposal.logDensity - point.logDensity)) : 0;
    if (random.uniform() < chance) point.take(proposal);
    return chance;
  }

  for (let tries = 0; !propose(guess.x, 0.9 ** tries); tries++)
    if (tries === START_TRIES) throw new InputError('No particle could give the data, wherever the chain started.');
  point.take(proposal);
  const visited: Float64Array[] = [];
  for (let count = 1; count <= warmup; count++) {
    scale *= Math.exp((walk() - ACCEPTANCE) / Math.sqrt(4 + count / 4));
    visited.push(point.x.slice());
    if (count === warmup >> 1 || count === warmup) shape = normalLike(visited.slice(count >> 2), shape);
  }
  const fresh = new Jumps(target, [shape], random);
  const kept = Array.from({ length: dimension }, () => new Float64Array(draws));
  for (let count = 0; count < draws * thin; count++) {
    if (random.uniform() < (dimension <= MOST_FOR_FRESH_DRAWS ? 0.7 : 0.1)) fresh.attempt(point, 1);
    else walk();
    if (count % thin === 0) for (let i = 0; i < dimension; i++) kept[i][count / thin] = point.x[i];
  }
  return kept;
}
