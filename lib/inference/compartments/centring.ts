// How far to centre the numbers that share an estimated prior. Uncentred ones suit weak data and centred ones strong data, and the
// wrong form makes a funnel. Each is centred by the share of its prior's variance that the data take away in a short chain. If all
// were normal, its spread would then not depend on the prior's sd.
import { mean, variance } from 'simple-statistics';
import { runChain } from '../../numerics/sampling/chain.js';
import { normalLike, type Mode } from '../../numerics/sampling/modes.js';
import { vectorsOf, type Preparation } from './preparation.js';

const PILOT = {
  chain: -1,
  warmup: 100,
  draws: 120,
  thin: 1,
  metric: 'dense',
  targetAcceptance: 0.8,
  maxDepth: 6,
} as const;

/** The weights, and roughly where the mass lies with them. The posterior is left uncentred. */
export function centringOf({ posterior, modes, best }: Preparation, seed: number): { weights: number[]; guess: Mode } {
  const { packer } = posterior;
  const vectors = vectorsOf(runChain(posterior, { ...PILOT, seed, modes: modes.slice(0, 1), start: best }).draws);
  const moments = vectors.map((x) => (packer.unpack(x), packer.groupMoments().slice()));
  const weights = packer.grouped.map((position, k) => {
    const [means, sds] = [k, packer.grouped.length + k].map((place) => moments.map((own) => own[place]));
    const centred = (weight: number): number[] =>
      vectors.map((x, n) => weight * means[n] + sds[n] ** weight * x[position]);
    const weight = Math.max(0, 1 - variance(centred(1)) / mean(sds.map((sd) => sd * sd))) || 0;
    centred(weight).forEach((value, n) => (vectors[n][position] = value));
    return weight;
  });
  return { weights, guess: normalLike(vectors) };
}
