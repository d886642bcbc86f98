// One region's fit as tasks on plain data, so that any thread can take any of them.
import * as v from 'valibot';
import { checkNumber } from '../../core/checks.js';
import { checkPart, number, type Given } from '../../core/options.js';
import { SEED } from '../../numerics/random.js';
import { runChain, type ChainSettings } from '../../numerics/sampling/chain.js';
import { LogPosterior } from './log-posterior.js';
import { searchModes, type ModeSearch } from './mode-search.js';
import { isRenewalWalk, type ModelSpecification } from './model-specification.js';
import { areSound, assess, assessWalk, totalOf, type Assessment } from './assessment.js';
import type { ParameterChain, Posterior } from './posterior.js';
import { runWalkChain, type WalkChain } from './walk/chain.js';

export const SAMPLING_OPTIONS = {
  /** The seed of the random numbers. Default: 1. */
  seed: SEED,
  /** How many Markov chains to run. Default: 4. */
  chains: v.optional(number({ min: 2, max: 64, whole: true }), 4),
  /** How many steps each chain takes before it keeps draws. Default: 300. */
  warmup: v.optional(number({ min: 0, max: 100_000, whole: true }), 300),
  /** How many draws each chain keeps. Default: 1,000. */
  draws: v.optional(number({ min: 12, whole: true }), 1000),
  /** How often a fit that has not converged is run again, each time for longer. Default: 2. */
  retries: v.optional(number({ min: 0, max: 4, whole: true }), 2),
};
export interface SamplingOptions extends Given<typeof SAMPLING_OPTIONS> {}

const POINTS_PER_CHAIN = 100;
const ACCEPTANCE = [0.8, 0.9, 0.95];
/**
 * By what factor each run is longer than the last, the gradients times days above which it is not made (some minutes of
 * one core), and whether it goes on from the last. The walk's gradients come with factorisations. It seldom misses by
 * much, so its first retry is short, and its second long enough to end well inside the limits.
 */
const RETRY = {
  nuts: { longer: [4, 4, 4, 4], mostWork: 4e9, goesOn: false },
  walk: { longer: [2, 3, 2, 2], mostWork: 2e8, goesOn: true },
};

function chain(
  problem: ModelSpecification,
  { linearised, anchors, jumps }: ModeSearch,
  settings: ChainSettings,
): ParameterChain {
  const density = new LogPosterior(problem, linearised);
  const result = runChain(density, { ...settings, modes: anchors, jumps });
  const { draws } = result;
  const x = new Float64Array(density.dimension);
  const points: Float64Array[] = [];
  for (let k = 0; k < settings.draws; k++) {
    for (let i = 0; i < x.length; i++) x[i] = draws[i][k];
    if (k % Math.ceil(settings.draws / POINTS_PER_CHAIN) === 0) points.push(x.slice());
    density.parametersAt(x).forEach((value, i) => (draws[i][k] = value));
  }
  return { ...result, points };
}

const TASKS = { searchModes, chain, assess, runWalkChain, assessWalk };
type Tasks = typeof TASKS;

export interface Task<K extends keyof Tasks = keyof Tasks> {
  name: K;
  args: Parameters<Tasks[K]>;
}

export interface Done<K extends keyof Tasks = keyof Tasks> {
  value: ReturnType<Tasks[K]>;
  seconds: number;
}

export function performTask({ name, args }: Task): Done {
  const started = performance.now();
  const value = (TASKS[name] as (...args: unknown[]) => Done['value'])(...args);
  return { value, seconds: (performance.now() - started) / 1000 };
}

interface Sampler {
  chain(this: void, settings: ChainSettings, earlier?: ParameterChain): Promise<ParameterChain>;
  assess(this: void, chains: ParameterChain[]): Promise<Assessment>;
  longer: number[];
  mostWork: number;
  goesOn: boolean;
}

export function samplingSettings(options: SamplingOptions): Required<SamplingOptions> {
  const settings = checkPart(SAMPLING_OPTIONS, options);
  checkNumber('chains × draws', settings.chains * settings.draws, { max: 400_000 });
  return settings;
}

/**
 * Finds the modes of, samples and assesses one posterior. `perform` decides on which thread each task runs. To tell
 * the modes' shares takes a third of the time of a short run, which a caller who will not read them can save.
 */
export async function samplePosterior(
  problem: ModelSpecification,
  options: SamplingOptions,
  perform: (task: Task) => Done | Promise<Done> = performTask,
  withShares = true,
): Promise<Posterior> {
  const { seed, chains, warmup, draws, retries } = samplingSettings(options);
  const spent = { gradients: 0, cpuSeconds: 0 };
  async function run<K extends keyof Tasks>(name: K, ...args: Parameters<Tasks[K]>): Promise<Done<K>['value']> {
    const { value, seconds } = (await perform({ name, args })) as Done<K>;
    spent.cpuSeconds += seconds;
    return value;
  }

  async function sampler(): Promise<Sampler> {
    if (isRenewalWalk(problem)) {
      return {
        chain: (settings, earlier) => run('runWalkChain', problem, settings, chains, earlier as WalkChain | undefined),
        assess: (runs) => run('assessWalk', problem, runs, seed),
        ...RETRY.walk,
      };
    }
    const found = await run('searchModes', problem, seed);
    return {
      chain: (settings) => run('chain', problem, found, settings),
      assess: (runs) => run('assess', problem, found, runs, withShares),
      ...RETRY.nuts,
    };
  }

  const { longer, mostWork, goesOn, ...own } = await sampler();
  let earlier: ParameterChain[] | undefined;
  for (let attempt = 0, thin = 1; ; thin *= longer[attempt++]) {
    const lengths = { warmup: earlier ? warmup : warmup * 2 ** attempt, draws, thin };
    const settings = {
      ...lengths,
      seed: JSON.stringify([seed, problem.region, attempt]),
      metric: 'dense',
      targetAcceptance: ACCEPTANCE[Math.min(attempt, ACCEPTANCE.length - 1)],
      maxDepth: 9,
    } as const;
    const runs = await Promise.all(
      Array.from({ length: chains }, (_, k) => own.chain({ ...settings, chain: k }, earlier?.[k])),
    );
    const gradients = totalOf(runs, 'gradients');
    spent.gradients += gradients;
    const assessment = await own.assess(runs);
    const nextWork = longer[attempt] * gradients * problem.window.dates.length;
    if (assessment.converged || attempt === retries || nextWork > mostWork) {
      return { ...problem, ...assessment, sampling: { seed, chains, ...lengths }, ...spent };
    }
    earlier = goesOn && areSound(assessment, runs) ? runs : undefined;
  }
}
