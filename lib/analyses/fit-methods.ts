// The ways to fit a model file.
import { host } from '#host';
import { mapInParallel } from '../core/concurrency.js';
import { InputError } from '../core/errors.js';
import { withProgress } from '../host/progress.js';
import { onThreads, stoppablePause, threadCount } from '../host/threads.js';
import { centringOf } from '../inference/compartments/centring.js';
import { chainOf, type ChainPlan, type ModelChain } from '../inference/compartments/chains.js';
import type { ModelPosterior } from '../inference/compartments/log-posterior.js';
import type { ModelFit } from '../inference/compartments/model-fit.js';
import { ParticleFilter } from '../inference/compartments/particle-filter.js';
import { particlesFor, pilotOf } from '../inference/compartments/particle-mcmc.js';
import { drawsNear, vectorsOf, type Preparation } from '../inference/compartments/preparation.js';
import { profileInterval } from '../inference/compartments/profile.js';
import { namedDraws, summariesOf } from '../inference/compartments/summaries.js';
import { randomStream } from '../numerics/random.js';
import { MAX_DIVERGENT } from '../numerics/sampling/convergence.js';
import type { ModelFitSettings } from './model-options.js';
import { MODEL_PROGRAM, type FitJob } from './model-tasks.js';

export interface Found extends Pick<
  ModelFit,
  'method' | 'stochastic' | 'parameters' | 'draws' | 'logLikelihood' | 'converged' | 'sampling' | 'warnings'
> {
  vectors: Float64Array[];
  /** The daily reports of so many runs of the fitted model. */
  reports: { count: number; of(this: void, draw: number): Float64Array | undefined };
}

/** A chain that is likely to take less than this is done before a thread could start. */
const WORTH_THREADS_MS = 700;
const GRADIENTS_A_TRANSITION = 12;
/** Below so many numbers in a pass, starting up costs more than the draws do. */
const LITTLE_WORK = 1000;
const ATTEMPTS = 3;
/** Chains that have done so much work, which takes a minute or so, are not run again at three times the length unasked. */
const MOST_WORK = 3e9;
/** So many draws are run again for the checks of the fit, but fewer where that would make more than so many log-likelihoods. */
const CHECKED = { draws: 1000, least: 200, values: 5e5 };
const REPLICATES = 400;
const MOST_PROFILES = 40;

const spaced = <T>(all: T[], count: number): T[] =>
  Array.from(
    { length: Math.min(count, all.length) },
    (_, k) => all[Math.floor((k * all.length) / Math.min(count, all.length))],
  );

function millisecondsOf(work: () => unknown, times: number): number {
  const started = performance.now();
  for (let k = 0; k < times; k++) work();
  return (performance.now() - started) / times;
}

/** `each` is the time of a transition. The result is the same here and on threads. */
function chainsOf(
  density: ModelPosterior | ParticleFilter,
  plan: ChainPlan,
  each: number,
  settings: ModelFitSettings,
  job: FitJob,
): Promise<ModelChain[]> {
  const [numbers, pause] = [Array.from({ length: settings.chains }, (_, k) => k), stoppablePause()];
  const isLong = host.hasThreads() && each * (plan.warmup + plan.draws * plan.thin) > WORTH_THREADS_MS;
  const threads = isLong ? threadCount(settings.threads) : 1;
  return withProgress('Chains', settings.chains, (advance) =>
    mapInParallel(numbers, threads, async (number) => {
      await pause();
      const chain = isLong
        ? await onThreads(MODEL_PROGRAM, threads)('runModelChain', job, plan, number)
        : chainOf(density, plan, number);
      return (advance(1), chain);
    }),
  );
}

/** It samples again, with longer chains, until they have converged. `isSound` may find a fault of its own, and mend it. */
async function sampled(
  preparation: Preparation,
  plan: ChainPlan,
  settings: ModelFitSettings,
  run: (plan: ChainPlan) => Promise<ModelChain[]>,
  isSound: (vectors: Float64Array[]) => boolean = () => true,
): Promise<Omit<Found, 'method' | 'stochastic' | 'reports'>> {
  for (let attempt = 1; ; attempt++) {
    const chains = await run(plan);
    const { packer, problem, stepsADay } = preparation.posterior;
    packer.centre(plan.centring);
    const vectors = chains.flatMap(({ draws }) => vectorsOf(draws));
    const [draws, divergences] = [namedDraws(packer, vectors), chains.reduce((sum, own) => sum + own.divergences, 0)];
    const divergent = divergences / (vectors.length * plan.thin);
    const estimated = problem.reported.flatMap(({ series, estimated: own }) => (own ? series : []));
    const { parameters, faults, essBulk } = summariesOf(draws, chains.length, estimated, divergent);
    const isAccurate = isSound(vectors);
    if (!isAccurate) faults.push("the solver's steps were too long");
    // Chains that lie far apart, or too few draws, are not mended by running longer.
    const isHopeless = vectors.length < 800 || (attempt > 1 && essBulk < 40);
    const isCostly = chains.reduce((sum, { work }) => sum + work, 0) > MOST_WORK;
    if (faults.length === 0 || attempt === ATTEMPTS || (isAccurate && (isHopeless || isCostly))) {
      const { warmup, thin, seed } = plan;
      const sampling = { chains: chains.length, warmup, draws: plan.draws, thin, seed, divergences, stepsADay };
      const warning = `The chains have not converged: ${faults.join(', ')}. Take more draws, narrow the priors, or estimate fewer parameters.`;
      return {
        vectors,
        draws,
        parameters,
        sampling,
        logLikelihood: null,
        converged: faults.length === 0,
        warnings: faults.length > 0 ? [warning] : [],
      };
    }
    if (!isAccurate) continue;
    const targetAcceptance = divergent > MAX_DIVERGENT ? (3 + plan.targetAcceptance) / 4 : plan.targetAcceptance;
    plan = {
      ...plan,
      warmup: 2 * plan.warmup,
      thin: (divergent > MAX_DIVERGENT && essBulk > 400 ? 1 : 3) * plan.thin,
      targetAcceptance,
    };
  }
}

function reportsOf({ posterior, observations }: Preparation, vectors: Float64Array[]): Found['reports'] {
  const checked = spaced(
    vectors,
    Math.max(CHECKED.least, Math.min(CHECKED.draws, Math.floor(CHECKED.values / observations.length))),
  );
  return { count: checked.length, of: (draw) => posterior.reports(checked[draw]) };
}

export async function byNuts(preparation: Preparation, settings: ModelFitSettings, job: FitJob): Promise<Found> {
  const { dimension, packer, work } = preparation.posterior;
  const { seed, draws = work < LITTLE_WORK ? 2500 : 1000 } = settings;
  const centred = packer.grouped.length > 0 ? centringOf(preparation, seed) : undefined;
  const modes = centred ? [centred.guess] : preparation.modes;
  const warmup = settings.warmup ?? (modes.length === 0 ? 1000 : Math.min(1000, 200 + 4 * dimension));
  const plan = {
    seed,
    warmup,
    draws,
    thin: 1,
    targetAcceptance: 0.8,
    modes,
    start: preparation.best,
    centring: centred?.weights ?? [],
  };
  const gradient = preparation.best.slice();
  const each =
    GRADIENTS_A_TRANSITION * millisecondsOf(() => preparation.posterior.logDensity(preparation.best, gradient), 10);
  const found = await sampled(
    preparation,
    plan,
    settings,
    (own) =>
      chainsOf(preparation.posterior, { ...own, stepsADay: preparation.posterior.stepsADay }, each, settings, job),
    (vectors) => preparation.isAccurateAt(spaced(vectors, 40), 5) || !preparation.halveSteps(),
  );
  preparation.posterior.packer.centre(plan.centring);
  return { ...found, method: 'nuts', stochastic: null, reports: reportsOf(preparation, found.vectors) };
}

const UNSAMPLED = { chains: 0, warmup: 0, draws: 0, thin: 1, divergences: 0 };

export function byProfile(preparation: Preparation, { seed }: ModelFitSettings): Found {
  const [{ posterior }, [mode]] = [preparation, preparation.modes];
  if (!mode)
    throw new InputError(
      'The search found no single best point, as the posterior is flat or has a kink there. Sample it in place of the profile.',
    );
  const { packer, stepsADay } = posterior;
  const vectors = drawsNear(mode, CHECKED.draws, randomStream(seed, 'approximation'));
  const [draws, best] = [namedDraws(packer, vectors), namedDraws(packer, [mode.x])];
  if (packer.series.length > MOST_PROFILES)
    throw new InputError(
      `A profile is for up to ${MOST_PROFILES} parameters and definitions, and the model has ${packer.series.length}. Sample it in its place.`,
    );
  const rough = summariesOf(draws, 1, [], 0).parameters;
  const entries = packer.series.map((name, place) => {
    const [[value], spread] = [best[name], (rough[name].upper - rough[name].lower) / 4];
    const [lower, upper] = spread > 0 ? profileInterval(posterior, mode, place, spread) : [value, value];
    return [
      name,
      { mean: value, sd: rough[name].sd, median: value, lower, upper, rhat: NaN, essBulk: NaN, essTail: NaN },
    ] as const;
  });
  const open = entries.filter(([, { lower, upper }]) => Number.isNaN(lower + upper)).map(([name]) => name);
  return {
    method: 'profile',
    stochastic: null,
    parameters: Object.fromEntries(entries),
    draws,
    vectors,
    logLikelihood: preparation.logLikelihoodAt(mode.x),
    converged: true,
    sampling: { ...UNSAMPLED, seed, stepsADay },
    warnings:
      open.length > 0
        ? [`The profile has no end on one side for ${open.join(', ')}. Sample the posterior for its interval.`]
        : [],
    reports: reportsOf(preparation, vectors),
  };
}

const stepsOf = ({ step }: ModelFitSettings): number | undefined => step && Math.round(1 / step);

const roomFor = (filter: ParticleFilter, { posterior }: Preparation, count: number): Float64Array[] =>
  Array.from({ length: count }, () => new Float64Array(filter.width * (posterior.problem.table.days + 1)));

export async function byParticles(preparation: Preparation, settings: ModelFitSettings, job: FitJob): Promise<Found> {
  const { seed, draws = 2000, warmup = 400, step = null } = settings;
  const [filter, random] = [
    new ParticleFilter(preparation.posterior.problem, stepsOf(settings)),
    randomStream(seed, 'particles'),
  ];
  const { guess, particles } = pilotOf(filter, preparation, seed, settings.particles);
  const plan = {
    seed,
    warmup,
    draws,
    thin: 1,
    targetAcceptance: 0,
    modes: [guess],
    start: guess.x,
    centring: [],
    stepsADay: stepsOf(settings),
    particles,
  };
  const each = millisecondsOf(() => filter.logLikelihood(guess.x, particles, random), 2);
  const found = await sampled(preparation, plan, settings, (own) => chainsOf(filter, own, each, settings, job));
  const reports = spaced(found.vectors, REPLICATES / 4).flatMap((x) => {
    const own = roomFor(filter, preparation, 4);
    return filter.logLikelihood(x, particles, random, own) > -Infinity ? own : [];
  });
  return {
    ...found,
    method: 'particle-mcmc',
    stochastic: { step, particles },
    reports: { count: reports.length, of: (draw) => reports[draw] },
  };
}

export function withNothingToEstimate(preparation: Preparation, settings: ModelFitSettings): Found {
  const { seed, step = null } = settings;
  const found = { method: 'none' as const, parameters: {}, draws: {}, vectors: [], converged: true, warnings: [] };
  if (!settings.stochastic) {
    const logLikelihood = preparation.accurateLogLikelihood();
    const [sampling, reports] = [
      { ...UNSAMPLED, seed, stepsADay: preparation.posterior.stepsADay },
      preparation.posterior.reports([]),
    ];
    return { ...found, stochastic: null, logLikelihood, sampling, reports: { count: 1, of: () => reports } };
  }
  const [filter, random] = [
    new ParticleFilter(preparation.posterior.problem, stepsOf(settings)),
    randomStream(seed, 'particles'),
  ];
  const [particles, reports] = [
    settings.particles ?? particlesFor(filter, [[]], 0.05 ** 2, random),
    roomFor(filter, preparation, REPLICATES),
  ];
  const logLikelihood = filter.logLikelihoodOrRefusal([], particles, random, reports);
  const sampling = { ...UNSAMPLED, seed, stepsADay: 0 };
  return {
    ...found,
    stochastic: { step, particles },
    logLikelihood,
    sampling,
    reports: { count: REPLICATES, of: (draw) => reports[draw] },
  };
}
