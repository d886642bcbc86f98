// The engine that runs jobs on this machine.
import { mapInParallel } from '../core/concurrency.js';
import { threadCount } from '../host/threads.js';
import type { Lock } from '../host/node/lock.js';
import type { Engine } from './job.js';
import { runJob } from './run-job.js';
import { refuseIfQueued } from './slurm-takeover.js';

/** Runs `threads` jobs at once. Fewer jobs than that share the threads among them. */
export function localEngine(threads: number | undefined, lock: Lock): Engine {
  const total = threadCount(threads);
  return async (jobs, places, ended) => {
    await refuseIfQueued(jobs, places.store);
    const each = Math.max(1, Math.floor(total / jobs.length));
    await mapInParallel(jobs, total, async (job) => {
      lock.check();
      ended(job, await runJob(job, places, each));
    });
  };
}
