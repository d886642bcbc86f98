// The chains summarised: estimates, convergence, modes and flags.
import { convergenceOf, MAX_DIVERGENT } from '../../numerics/sampling/convergence.js';
import { pooled, summariseDraws } from '../../numerics/sampling/diagnostics.js';
import { climb } from '../../numerics/sampling/modes.js';
import { drawRuns } from './draw-runs.js';
import { contradictionFlags, dataFlags, misfitFlag, unreliable } from './goodness-of-fit.js';
import { LogPosterior } from './log-posterior.js';
import type { ModeSearch } from './mode-search.js';
import type { ModelSpecification, WalkSpecification } from './model-specification.js';
import { SECOND_MODE, type ParameterChain, type Posterior, type PosteriorMode } from './posterior.js';
import { walkParameterNames } from './walk/parameters.js';
import { distinctPatterns, WEEKDAYS } from './weekdays.js';

export type Assessment = Omit<Posterior, keyof ModelSpecification | 'sampling' | 'gradients' | 'cpuSeconds'>;

/** Above this, some chain has not found the posterior yet, or is stuck. */
const SOUND_RHAT = 1.1;
const NOTABLE_SHARE = 0.02;
/** Enough for the typical fit to each count. */
const CHECKED_DRAWS = 100;

export function totalOf(
  chains: ParameterChain[],
  key: 'divergences' | 'depthLimitHits' | 'transitions' | 'gradients',
): number {
  return chains.reduce((sum, chain) => sum + chain[key], 0);
}

function summarised(names: string[], chains: ParameterChain[], fixed: string[] = []): Omit<Assessment, 'modes'> {
  const columns = names.map((_, k) => chains.map(({ draws }) => draws[k]));
  const count = chains.length * columns[0][0].length;
  const summaries = columns
    .map(summariseDraws)
    .map((own, k) => (fixed.includes(names[k]) ? { ...own, rhat: 1, essBulk: count, essTail: count } : own));
  const divergent = totalOf(chains, 'divergences') / totalOf(chains, 'transitions');
  const { rhat, essBulk, faults } = convergenceOf(names, summaries, divergent);
  return {
    parameters: Object.fromEntries(names.map((name, k) => [name, summaries[k]])),
    draws: Object.fromEntries(names.map((name, k) => [name, pooled(columns[k])])),
    rhat,
    essBulk,
    essTail: Math.min(...summaries.map(({ essTail }) => essTail || 0)),
    divergences: totalOf(chains, 'divergences'),
    depthLimitHits: totalOf(chains, 'depthLimitHits'),
    converged: faults.length === 0,
    flags: faults.length > 0 ? [unreliable('not converged', faults.join(', '))] : [],
  };
}

/** Whether chains lack nothing but length, so that their draws are worth keeping. */
export function areSound({ rhat, divergences }: Assessment, chains: ParameterChain[]): boolean {
  return rhat <= SOUND_RHAT && divergences <= MAX_DIVERGENT * totalOf(chains, 'transitions');
}

function modesOf(density: LogPosterior, { modes }: ModeSearch, chains: ParameterChain[]): PosteriorMode[] {
  const points = chains.flatMap((chain) => chain.points);
  const peaks = modes.length > 1 ? points.map((x) => climb(density, x, modes)) : points.map(() => modes[0]);
  return modes.map((mode) => ({
    parameters: Object.fromEntries(density.parametersAt(mode.x).map((value, k) => [density.names[k], value])),
    share: peaks.filter((peak) => peak === mode).length / points.length,
    relativeMass: Math.exp(mode.logMass - modes[0].logMass),
  }));
}

export function assess(
  problem: ModelSpecification,
  found: ModeSearch,
  chains: ParameterChain[],
  withShares: boolean,
): Assessment {
  const density = new LogPosterior(problem, found.linearised);
  const { flags, ...summary } = summarised(density.names, chains);
  const modes = withShares ? modesOf(density, found, chains) : [];
  const expected = density.newCasesAt(found.modes[0].x);
  const misfit = density.rt.held === undefined && misfitFlag(problem.window, expected);
  const [, ...lesser] = modes.map(({ share }) => share).sort((a, b) => b - a);
  const elsewhere = lesser.reduce((sum, share) => sum + share, 0);
  if (misfit) flags.push(misfit);
  else if (problem.renewal) flags.push(...contradictionFlags(problem, summary.parameters, expected));
  flags.push(...dataFlags(problem));
  if (elsewhere >= NOTABLE_SHARE)
    flags.push(unreliable(SECOND_MODE, `${Math.round(100 * elsewhere)}% of draws lie outside the main one`));
  return { ...summary, modes, flags };
}

export function assessWalk(problem: WalkSpecification, chains: ParameterChain[], seed: number): Assessment {
  const fixed = distinctPatterns(problem.window).length > 0 ? [] : [...WEEKDAYS];
  if (problem.renewal.generationTimeError?.mean === 0) fixed.push('generationMean');
  if (problem.renewal.generationTimeError?.sd === 0) fixed.push('generationSd');
  const { flags, ...summary } = summarised(walkParameterNames(problem), chains, fixed);
  const paths = chains.flatMap((chain) => chain.paths ?? []);
  const drawn = { ...problem, ...summary, paths, sampling: { seed } };
  const runs = Array.from(drawRuns(drawn, { draws: CHECKED_DRAWS }), ({ newCases }) => newCases.slice());
  const expected = runs[0].map((_, day) => runs.reduce((sum, run) => sum + run[day], 0) / runs.length);
  const misfit = misfitFlag(problem.window, expected, true);
  if (misfit) flags.push(misfit);
  flags.push(...contradictionFlags(problem, summary.parameters, expected), ...dataFlags(problem));
  const medians = Object.entries(summary.parameters).map(([name, { median }]) => [name, median] as const);
  return { ...summary, paths, modes: [{ parameters: Object.fromEntries(medians), share: 1, relativeMass: 1 }], flags };
}
