// One chain of a model's posterior, by the method that suits it.
import { randomStream } from '../../numerics/random.js';
import { runChain } from '../../numerics/sampling/chain.js';
import type { Mode } from '../../numerics/sampling/modes.js';
import { runNoisyChain } from '../../numerics/sampling/pseudo-marginal.js';
import type { ModelPosterior } from './log-posterior.js';
import { ParticleFilter } from './particle-filter.js';
import { noisyPosterior } from './particle-mcmc.js';

/** All that a chain needs beside its density, as plain data. */
export interface ChainPlan {
  seed: number;
  warmup: number;
  draws: number;
  thin: number;
  targetAcceptance: number;
  modes: Mode[];
  /** Where it starts if there are no modes. */
  start: Float64Array;
  centring: number[];
  /** Those of the solver, or of the particles, which with none go event by event. */
  stepsADay?: number;
  /** With none, the chain is by NUTS. */
  particles?: number;
}

export interface ModelChain {
  /** By position in the sampler's vector. */
  draws: Float64Array[];
  divergences: number;
  /** Roughly how many numbers it has worked out. */
  work: number;
}

const MOST_DENSE = 150;

export function chainOf(density: ModelPosterior | ParticleFilter, plan: ChainPlan, chain: number): ModelChain {
  const { modes, seed } = plan;
  density.packer.centre(plan.centring);
  if (density instanceof ParticleFilter) {
    const target = noisyPosterior(density, plan.particles as number, randomStream(seed, 'particles', chain));
    const work = (plan.warmup + plan.draws * plan.thin) * Number(plan.particles) * density.work;
    return { draws: runNoisyChain(target, modes[0], { ...plan, chain }), divergences: 0, work };
  }
  const metric = density.dimension <= MOST_DENSE ? 'dense' : 'diagonal';
  const start = modes.length > 0 ? undefined : plan.start;
  const { draws, divergences, gradients } = runChain(density, {
    ...plan,
    chain,
    start,
    metric,
    maxDepth: 10,
    jumps: modes.length > 1 ? 2 : 0,
  });
  return { draws, divergences, work: gradients * density.work };
}
