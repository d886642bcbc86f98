import { inOrder, mapInParallel } from '../core/concurrency.js';
import { checkOptions } from '../core/options.js';
import type { Cases } from '../core/series.js';
import { cached } from '../host/cache.js';
import { withProgress } from '../host/progress.js';
import { onThreads, threadCount, type OnThread } from '../host/threads.js';
import { modelSettings, specifyModel, type ModelOptions } from '../inference/rt/model-specification.js';
import type { Posterior } from '../inference/rt/posterior.js';
import { samplePosterior, samplingSettings, type Done, type Task } from '../inference/rt/sampling.js';
import { failureOf, type Failure } from './failures.js';
import { FIT_OPTIONS, type FitOptions } from './fit-options.js';
import { FIT_TASKS } from './fit-tasks.js';

export const FIT_PROGRAM = { worker: 'analyses/fit-worker.js', tasks: FIT_TASKS };

/** A region to fit, with any options of its own. */
export interface FitJob extends Partial<ModelOptions> {
  cases: Cases;
  /** Added to the message if it fails. */
  label?: string;
}

export interface FitHandlers<Job, T> {
  /** Makes of a posterior, as soon as it is there, what is to be kept. */
  digest(this: void, fit: Posterior, job: Job, onThread: OnThread<typeof FIT_TASKS>): T | Promise<T>;
  /** Gets those in the order of the jobs. */
  keep(this: void, digested: T): void;
  /** `digest` then gets posteriors with no modes, and they are not cached. */
  ignoresModes?: boolean;
}

/** Fits each job, and holds no posterior for longer than it takes to digest it. Returns the jobs that failed. */
export async function fitEach<Job extends FitJob, T>(
  jobs: Job[],
  options: Omit<FitOptions, 'cases'>,
  { digest, keep, ignoresModes }: FitHandlers<Job, T>,
): Promise<Failure[]> {
  modelSettings(options);
  const sampling = samplingSettings(options);
  const { cache = jobs.length <= 300 } = options;
  const threads = threadCount(options.threads);
  const onThread = onThreads(FIT_PROGRAM, threads);
  const failures: Failure[] = [];
  const finish = inOrder((outcome: { digested: T } | Failure) =>
    'error' in outcome ? failures.push(outcome) : keep(outcome.digested),
  );

  async function fit(job: Job, advance: (steps: number) => void): Promise<{ digested: T } | Failure> {
    let left = 1;
    const perform = async (task: Task): Promise<Done> => {
      const done = await onThread('performTask', task);
      const step = task.name === 'chain' ? left / (sampling.chains + 1) : 0;
      left -= step;
      advance(step);
      return done;
    };
    try {
      const problem = specifyModel(job.cases, { ...options, ...job });
      const sample = (): Promise<Posterior> => samplePosterior(problem, sampling, perform, !ignoresModes);
      const posterior = await (cache && !ignoresModes ? cached('posteriors', [problem, sampling], sample) : sample());
      return { digested: await digest(posterior, job, onThread) };
    } catch (error) {
      return failureOf(job.cases.region, error, job.label);
    } finally {
      advance(left);
    }
  }

  await withProgress('Fits', jobs.length, (advance) =>
    mapInParallel(jobs, threads + 1, async (job, index) => finish(index, await fit(job, advance))),
  );
  return failures;
}

/**
 * Estimates R(t) for each region as a Bayesian posterior, by Markov chains on worker threads. Results are cached. A region that
 * cannot be fitted is listed in `failures` with the cause, and the others still finish.
 * @example const { fits, failures } = await fitReproduction({ cases: [cases], model: 'tanh', until: '2020-04-24' })
 */
export async function fitReproduction(given: FitOptions): Promise<{ fits: Posterior[]; failures: Failure[] }> {
  const { cases, ...options } = checkOptions(FIT_OPTIONS, given);
  const fits: Posterior[] = [];
  const jobs = cases.map((series) => ({ cases: series }));
  const failures = await fitEach(jobs, options, { digest: (fit) => fit, keep: (fit) => fits.push(fit) });
  return { fits, failures };
}
