// Gets jobs into Slurm's queue, in arrays as large as it will take.
import { InputError } from '../core/errors.js';
import { counted } from '../core/wording.js';
import type { Lock } from '../host/node/lock.js';
import type { Job, Places } from './job.js';
import { folderOf, hasLogs, newArrayName, removeArray, writeArray, writeClusters } from './slurm-arrays.js';
import type { JobArray } from './slurm-arrays.js';
import { cancel, chosenClusters, isActive, readQueue, submit } from './slurm-commands.js';
import type { Limits, Queue, Refusal } from './slurm-commands.js';
import type { Resources } from './slurm-script.js';
import { activeIn, patiently, watch, type Log, type Watched } from './slurm-watch.js';
import { readResult } from './store.js';

/** How long to wait for room that no job of the user's will make, beyond the time for which ended jobs linger. */
const PATIENCE_MS = 3_600_000;
/** Between offers to a full queue, unless one of our tasks has ended. */
const RETRY_MS = 10_000;

export interface SlurmSettings extends Resources {
  /** The most tasks that may be pending or running at once. */
  maxQueued?: number;
}

/** What the submitter shares with the loop that watches the tasks. */
export interface SlurmRun {
  places: Places;
  settings: SlurmSettings;
  lock: Lock;
  /** The jobs that are still to be submitted. */
  waiting: Job[];
  watched: Set<Watched>;
  ended: (job: Job, reason?: string) => void;
  /** It says nothing twice. */
  log: Log;
}

export class Submitter {
  /** Of the next array. It halves when one is refused, and doubles when one is taken. */
  private size: number;
  private hasBegun: boolean;
  private stuckSince?: number;
  /** When the queue was last found full, and how many of our tasks it then held. */
  private full = { at: -Infinity, active: 0 };
  /** Arrays that were given up while the controller may still have had them in hand. */
  private readonly withdrawn = new Set<Pick<JobArray, 'name' | 'clusters'>>();

  constructor(
    private readonly run: SlurmRun,
    private readonly limits: Limits,
  ) {
    this.size = limits.tasks;
    this.hasBegun = run.watched.size > 0;
  }

  /** Submits what Slurm and the cap have room for now. */
  async fill(): Promise<void> {
    const { watched, settings, log } = this.run;
    if (Date.now() - this.full.at < RETRY_MS && activeIn(watched) >= this.full.active) return;
    let refused: Refusal | undefined;
    for (;;) {
      const jobs = this.take(Math.min(this.size, (settings.maxQueued ?? Infinity) - activeIn(watched)));
      if (jobs.length === 0) return;
      const refusal = await this.offer(jobs);
      if (!refusal) {
        this.hasBegun = true;
        this.stuckSince = undefined;
        // More than half of the room is now used. The rest can wait for the next look at the queue.
        if (refused) return log(`${refused.message}. Submitting smaller arrays, as there is room.`);
        this.size = Math.min(this.limits.tasks, Math.max(this.size, 2 * jobs.length));
        continue;
      }
      refused = refusal;
      this.run.waiting = jobs.concat(this.run.waiting);
      if (refusal.cause === 'silent') return this.waitOrGiveUp(refusal);
      this.size = Math.ceil(jobs.length / 2);
      if (jobs.length === 1) return this.waitOrGiveUp(refusal);
    }
  }

  /** Takes note of a look at the queue. */
  see(queue: Queue): void {
    for (const array of this.withdrawn) if (queue.has(array.name) && cancel(array)) this.withdrawn.delete(array);
    // Any job of the user's makes room when it ends.
    if ([...queue.values()].some((tasks) => [...tasks.values()].some(isActive))) this.stuckSince = undefined;
  }

  /** The next jobs, but for those whose result has turned up since the plan was made. */
  private take(count: number): Job[] {
    const { waiting, places, ended } = this.run;
    const jobs: Job[] = [];
    while (jobs.length < count && waiting.length > 0) {
      for (const job of waiting.splice(0, count - jobs.length)) {
        if (readResult(places.store, job)) ended(job);
        else jobs.push(job);
      }
    }
    return jobs;
  }

  private async offer(jobs: Job[]): Promise<Refusal | undefined> {
    const { places, settings, watched, lock, log } = this.run;
    const threads = settings.threads ?? 1;
    const array: JobArray = { ...places, name: newArrayName(), jobs, threads, clusters: chosenClusters() };
    const tasks = counted(jobs.length, 'task');
    lock.check();
    writeArray(array);
    // Before the answer, so that Ctrl-C cancels it.
    const own = watch(array);
    watched.add(own);
    const answer = await submit(array.name, folderOf(array), jobs.length, settings);
    if ('id' in answer) {
      if (answer.clusters !== array.clusters) writeClusters(Object.assign(array, { clusters: answer.clusters }));
      log(`Submitted ${tasks} as Slurm job ${answer.id}${array.clusters && ` on ${array.clusters}`} (${array.name}).`);
      return undefined;
    }
    if (!answer.isSure) {
      const queue = await patiently(() => readQueue([array.clusters]), log, { isFirst: answer.cause === 'other' });
      if (queue.has(array.name) || hasLogs(array)) {
        log(`Submitted ${tasks} as ${array.name}, although ${answer.message}.`);
        return undefined;
      }
      this.withdrawn.add({ name: array.name, clusters: array.clusters });
    }
    // If the array turns up after all, its tasks find no jobs to run.
    lock.check();
    removeArray(array);
    watched.delete(own);
    return answer;
  }

  private waitOrGiveUp({ message, cause }: Refusal): void {
    const { waiting, watched, ended, log } = this.run;
    const patience = this.limits.lingerMs + PATIENCE_MS;
    if (cause !== 'silent') this.full = { at: Date.now(), active: activeIn(watched) };
    if (activeIn(watched) > 0) return log(`${message}. Trying again as tasks end.`);
    this.stuckSince ??= Date.now();
    if (cause !== 'other' && Date.now() - this.stuckSince < patience) {
      const until = cause === 'full' ? 'the queue has room' : 'Slurm answers';
      return log(`${message}. Trying again until ${until}.`);
    }
    if (!this.hasBegun) throw new InputError(message);
    for (const job of waiting.splice(0)) ended(job, message);
  }
}
