import { accessSync, constants, mkdirSync } from 'node:fs';
import { clearDrafts } from '../host/node/drafts.js';
import { fileError } from '../host/node/files.js';
import type { Lock } from '../host/node/lock.js';
import { claimOutputFolder } from '../host/node/output-folder.js';
import { exitingOnSignals } from '../host/node/signals.js';
import { withProgress } from '../host/progress.js';
import type { Engine, Job, Places } from './job.js';
import { FORECASTS, isForecast, merge, RESULTS, STATUS, type Status } from './merge.js';
import { readResult, storeOf } from './store.js';

export interface Plan extends Places {
  out: string;
  jobs: Job[];
  /** Those with no result yet. A job that is listed twice is here once. */
  missing: Job[];
}

/** Finds what is left to do, and writes nothing. Both folders are absolute. */
export function planBatch(jobs: Job[], specFolder: string, out: string): Plan {
  const store = storeOf(out);
  const distinct = [...new Map(jobs.map((job) => [job.key, job])).values()];
  return { out, store, specFolder, jobs, missing: distinct.filter((job) => !readResult(store, job)) };
}

/** Refuses a folder that the batch cannot use, or that another command is using. */
export async function claimBatchFolder(out: string, jobs: Job[]): Promise<Lock> {
  const files = [RESULTS, STATUS].concat(jobs.some(({ args }) => isForecast(args)) ? FORECASTS : []);
  const lock = await claimOutputFolder(out, 'batch', files);
  clearDrafts(storeOf(out));
  try {
    mkdirSync(storeOf(out), { recursive: true });
    accessSync(storeOf(out), constants.W_OK);
  } catch (error) {
    throw fileError('write', out, error);
  }
  return lock;
}

export async function runBatch(
  { out, store, specFolder, jobs, missing }: Plan,
  engine: Engine,
  lock: Lock,
): Promise<Status> {
  const reasons = new Map<string, string>();
  if (missing.length > 0) {
    await withProgress('Jobs', missing.length, (advance) =>
      exitingOnSignals(() =>
        engine(missing, { specFolder, store }, ({ key }, reason) => {
          if (reason !== undefined) reasons.set(key, reason);
          advance(1);
        }),
      ),
    );
  }
  lock.check();
  return merge(out, jobs, reasons);
}
