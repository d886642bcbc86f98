// One Markov chain of the random-walk model, from warm-up to its last draw.
import { randomStream } from '../../../numerics/random.js';
import type { ChainSettings } from '../../../numerics/sampling/chain.js';
import type { WalkSpecification } from '../model-specification.js';
import type { ParameterChain } from '../posterior.js';
import { WalkDensity } from './density.js';
import { walkParameterNames, WalkParameters, type Path } from './parameters.js';
import { WalkSampler } from './sampler.js';
import { Scales, type ScaleValues } from './scales.js';
import { walkMode } from './start.js';

/** The most draws, over all chains, that keep their path. */
const PATHS = 1000;
/** The curvature is taken anew at the mean of the draws since the last of these shares of the warm-up. */
const RECENTRING = [0.03, 0.08, 0.17, 0.35, 0.7];

export interface WalkChain extends ParameterChain {
  paths: Path[];
  thin: number;
  /** Where it stopped. */
  end: { x: Float64Array; scales: ScaleValues };
}

/**
 * With an `earlier` run of as many draws, whose `thin` divides this one's, it goes on from that one's end, after tuning
 * itself anew. The earlier draws are thinned further, and come first.
 */
export function runWalkChain(
  problem: WalkSpecification,
  settings: ChainSettings,
  chains: number,
  earlier?: WalkChain,
): WalkChain {
  const { warmup, thin } = settings;
  const random = randomStream(settings.seed, 'chain', settings.chain);
  const density = new WalkDensity(problem);
  const scales = new Scales(density, random);
  if (earlier) scales.restore(earlier.end.scales);
  else {
    // Each chain starts from the mode at scales of its own, so that they start apart.
    scales.logBend += 1 + 0.5 * random.normal();
    scales.logNoise += 0.5 * random.normal();
    scales.apply();
  }
  const x = earlier?.end.x.slice() ?? walkMode(density);
  const sampler = new WalkSampler(density, scales, random, settings.targetAcceptance, x);

  const ends = RECENTRING.map((share) => Math.round(share * warmup));
  const sum = new Float64Array(x.length);
  for (let count = 1, since = 0; count <= warmup; count++) {
    sampler.advance(true);
    for (let i = 0; i < x.length; i++) sum[i] += x[i];
    if (!ends.includes(count)) continue;
    sampler.centreOn(sum.map((total) => total / (count - since)));
    sum.fill(0);
    since = count;
  }

  const parameters = new WalkParameters(density, random);
  const draws = walkParameterNames(problem).map(() => new Float64Array(settings.draws));
  const stride = Math.ceil((chains * settings.draws) / PATHS);
  const firstDraw = settings.chain * settings.draws;
  const paths: Path[] = [];
  const logR = new Float64Array(density.days);
  let { divergences = 0, transitions = 0 } = earlier ?? {};
  let k = 0;
  for (let from = 0; earlier && from < settings.draws; from += thin / earlier.thin, k++) {
    for (let i = 0; i < draws.length; i++) draws[i][k] = earlier.draws[i][from];
    if (k % stride === 0) paths.push(earlier.paths[from / stride].with(0, firstDraw + k));
  }
  for (; k < settings.draws; k++, transitions += thin) {
    for (let count = 0; count < thin; count++) {
      sampler.advance(false);
      if (sampler.diverged) divergences++;
    }
    density.filter.draw(logR, random);
    parameters.at(x, logR, scales.logBend).forEach((value, i) => (draws[i][k] = value));
    if (k % stride > 0) continue;
    const path = new Float32Array(2 + 2 * logR.length);
    path[0] = firstDraw + k;
    path.set(x.subarray(0, 1 + logR.length), 1);
    path.set(logR, 2 + logR.length);
    paths.push(path);
  }
  const counts = { divergences, depthLimitHits: 0, transitions, gradients: sampler.gradients };
  return { draws, points: [], paths, ...counts, thin, end: { x, scales: scales.values() } };
}
