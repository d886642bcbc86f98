// How far to centre the numbers that share an estimated prior. Uncentred ones suit weak data and centred ones strong data, and the
// wrong form makes a funnel. A short chain shows, for each number, the form in which its spread depends least on the prior's sd.
import { mean, standardDeviation } from 'simple-statistics';
import { runChain } from '../../numerics/sampling/chain.js';
import { normalLike, type Mode } from '../../numerics/sampling/modes.js';
import { vectorsOf, type Preparation } from './preparation.js';

const PILOT = {
  chain: -1,
  warmup: 120,
  draws: 120,
  thin: 1,
  metric: 'dense',
  targetAcceptance: 0.8,
  maxDepth: 6,
} as const;
const WEIGHTS = Array.from({ length: 11 }, (_, k) => k / 10);

/** The weights, and roughly where the mass lies with them. The posterior is left uncentred. */
export function centringOf({ posterior, modes, best }: Preparation, seed: number): { weights: number[]; guess: Mode } {
  const { packer } = posterior;
  const count = packer.grouped.length;
  const vectors = vectorsOf(runChain(posterior, { ...PILOT, seed, modes: modes.slice(0, 1), start: best }).draws);
  const moments = vectors.map((x) => (packer.unpack(x), packer.groupMoments().slice()));
  const weights = packer.grouped.map((position, k) => {
    const centred = (weight: number): number[] =>
      vectors.map((x, n) => weight * moments[n][k] + moments[n][count + k] ** weight * x[position]);
    const meanLogSd = mean(moments.map((own) => Math.log(own[count + k])));
    // The distance from a normal distribution, but for a part that does not depend on the weight.
    const losses = WEIGHTS.map((weight) => Math.log(standardDeviation(centred(weight))) - weight * meanLogSd);
    const weight = WEIGHTS[losses.indexOf(Math.min(...losses))] ?? 0;
    centred(weight).forEach((value, n) => (vectors[n][position] = value));
    return weight;
  });
  return { weights, guess: normalLike(vectors) };
}
