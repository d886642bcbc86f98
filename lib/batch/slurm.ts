// Runs jobs as Slurm arrays, and takes over those that an earlier run left in the queue.
import { messageOf } from '../core/errors.js';
import { counted } from '../core/wording.js';
import type { Lock } from '../host/node/lock.js';
import type { Engine, Job } from './job.js';
import { stopPrograms } from './programs.js';
import { closeArray, newArrayName, removeArray } from './slurm-arrays.js';
import { cancel, cancelCommand, chosenClusters, readLimits, readQueue, type Queue } from './slurm-commands.js';
import { sbatchScript } from './slurm-script.js';
import { Submitter, type SlurmRun, type SlurmSettings } from './slurm-submitter.js';
import { findEarlier } from './slurm-takeover.js';
import { holds, patiently, pause, takeEnded, type Log, type Watched } from './slurm-watch.js';

const DEFAULT_MAX_ARRAY_SIZE = 1001;
/** Ends that are no fault of the job's. Where Slurm requeues such a task, we never see them. */
const MISHAPS = ['PREEMPTED', 'NODE_FAIL', 'BOOT_FAIL'];
const MAX_MISHAPS = 3;

/** The script of each array that a run would submit, if Slurm refused none. It also works away from the cluster. */
export async function slurmScripts(jobs: Job[], store: string, settings: SlurmSettings, log: Log): Promise<string[]> {
  let [limit, count] = [DEFAULT_MAX_ARRAY_SIZE, jobs.length];
  try {
    limit = (await readLimits()).tasks;
    count = (await findEarlier(jobs, store)).waiting.length;
  } catch (error) {
    log(`${messageOf(error)} Assuming an empty queue, and a MaxArraySize of ${limit}.`);
  }
  if (count < jobs.length) log(`It would wait for ${counted(jobs.length - count, 'task')} of an earlier run.`);
  const size = Math.min(limit, settings.maxQueued ?? limit);
  return Array.from({ length: Math.ceil(count / size) }, (_, k) =>
    sbatchScript(newArrayName(), Math.min(size, count - k * size), settings),
  );
}

function cancelAll({ watched, lock, log }: SlurmRun): void {
  // Otherwise the arrays belong to the command that took over.
  if (!lock.isHeld()) return;
  // An sbatch that is under way would submit after the cancel.
  stopPrograms();
  // Each try at a silent controller takes long.
  const silent = new Set<string>();
  for (const { array } of watched) {
    if (silent.has(array.clusters) || !cancel(array)) silent.add(array.clusters);
    log(silent.has(array.clusters) ? `Could not cancel. Run: ${cancelCommand(array)}` : `Cancelled ${array.name}.`);
  }
}

/** Passes on the ends of an array's tasks, or puts their jobs back in line. `mishaps` counts them by the job's key. */
function collect(run: SlurmRun, own: Watched, queue: Queue, mishaps: Map<string, number>): void {
  for (const reason of holds(own, queue))
    run.log(
      `Slurm is holding tasks back: ${reason}. If that lasts, check --threads, --time and --memory against the partition's limits.`,
    );
  for (const { job, state = '', reason } of takeEnded(own, queue)) {
    const earlier = mishaps.get(job.key) ?? 0;
    if (reason === undefined) {
      run.ended(job);
    } else if (own.isInherited) {
      // That task may have been cancelled or short of time, so this run has its own try.
      run.waiting.push(job);
    } else if (MISHAPS.includes(state) && earlier < MAX_MISHAPS) {
      mishaps.set(job.key, earlier + 1);
      run.log(`Slurm ended a task as ${state}. Such a job is submitted again, up to ${MAX_MISHAPS} times.`);
      run.waiting.push(job);
    } else {
      run.ended(job, reason);
    }
  }
  if (own.open.size > 0) return;
  run.watched.delete(own);
  // An earlier array may still be running jobs of another spec. Logs are kept where something failed.
  if (!own.isInherited) (own.hasFailures ? closeArray : removeArray)(own.array);
}

async function follow(run: SlurmRun, submitter: Submitter): Promise<void> {
  const started = Date.now();
  const mishaps = new Map<string, number>();
  for (;;) {
    await submitter.fill();
    if (run.watched.size === 0 && run.waiting.length === 0) return;
    await pause(started);
    const clusters = [...run.watched].map(({ array }) => array.clusters);
    const queue = await patiently(() => readQueue(clusters.length > 0 ? clusters : [chosenClusters()]), run.log);
    run.lock.check();
    submitter.see(queue);
    for (const own of run.watched) collect(run, own, queue, mishaps);
  }
}

export function slurmEngine(settings: SlurmSettings, lock: Lock, logAll: Log): Engine {
  const said = new Set<string>();
  const log: Log = (message) => {
    if (!said.has(message)) logAll(message);
    said.add(message);
  };

  return async (jobs, places, ended) => {
    const limits = await patiently(readLimits, log, { isFirst: true });
    const { earlier, waiting, spent } = await patiently(() => findEarlier(jobs, places.store), log, { isFirst: true });
    // The sbatch of a command that was killed may still be trying to submit one of these.
    spent.forEach(closeArray);
    for (const { array, open } of earlier)
      log(`Waiting for ${counted(open.size, 'task')} of ${array.name}, from an earlier run.`);
    const run: SlurmRun = { places, settings, lock, waiting, watched: new Set(earlier), ended, log };
    const onExit = (): void => cancelAll(run);
    // First, while the lock is still held.
    process.prependListener('exit', onExit);
    try {
      await follow(run, new Submitter(run, limits));
    } finally {
      process.off('exit', onExit);
    }
  };
}
