// One command at a time on an output folder, also from several machines.
//
// A command makes a file of its own there, and holds the lock if it then finds no other. No name is used twice, so to
// clear away a dead command's file can never take the lock from a live one. The holder keeps changing its file, and
// others watch for that change: they compare no clocks, and need no locking from the file system.
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { sleep } from '../../core/concurrency.js';
import { InputError } from '../../core/errors.js';
import { fileError } from './files.js';
import { builtFile } from './installation.js';
import { hasEnded, ownedIn, ownName, type Owned } from './owner.js';

const PREFIX = '.outbreak-lock-';
const BEAT_MS = 1000;
const LOOK_MS = 250;
/** A file that has not changed for this long has no command behind it. */
const SILENCE_MS = 30_000;

export interface Lock {
  /** False once another command has taken over, as it does from one that is suspended. */
  isHeld(this: void): boolean;
  /** Throws if the lock is not held. */
  check(this: void): void;
  release(this: void): void;
}

/** Nothing if the file is gone. To open it anew each time makes NFS ask its server. */
function beatOf(path: string): string | undefined {
  try {
    return readFileSync(path, 'utf8');
  } catch (error) {
    if (['ENOENT', 'ESTALE'].includes((error as NodeJS.ErrnoException).code ?? '')) return undefined;
    throw error;
  }
}

/** Returns once another command's file is gone, and throws if that command is alive. */
async function outlast(folder: string, other: Owned, log: (message: string) => void): Promise<void> {
  const path = join(folder, other.file);
  const holder = `process ${other.pid} on ${other.machine}`;
  const first = beatOf(path);
  for (let waited = 0; waited < SILENCE_MS && !hasEnded(other); waited += LOOK_MS) {
    const beat = beatOf(path);
    if (beat === undefined) return;
    if (beat !== first) {
      throw new InputError(
        `Another outbreak command (${holder}) is using ${folder}. ` +
          'Wait for it, stop it, or choose another folder with --out.',
      );
    }
    if (waited === 3 * BEAT_MS)
      log(`The folder is locked by ${holder}. Taking over if it is silent for ${SILENCE_MS / 1000} seconds.`);
    await sleep(LOOK_MS);
  }
  rmSync(path, { force: true });
}

async function acquire(folder: string, own: string, log: (message: string) => void): Promise<void> {
  const others = (): Owned[] => ownedIn(folder, PREFIX).filter(({ file }) => file !== own);
  mkdirSync(folder, { recursive: true });
  for (;;) {
    await Promise.all(others().map((other) => outlast(folder, other, log)));
    // Not empty, so that its beats need no more room on a disk that fills up.
    writeFileSync(join(folder, own), '0');
    if (others().length === 0) return;
    // Two came at once. Both step back, for different times.
    rmSync(join(folder, own), { force: true });
    await sleep(Math.random() * BEAT_MS);
  }
}

/** Holds the lock until it is released or this process ends. */
export async function lockFolder(folder: string, log: (message: string) => void): Promise<Lock> {
  const own = ownName(PREFIX);
  const path = join(folder, own);
  function release(): void {
    process.off('exit', release);
    if (existsSync(path)) rmSync(path, { force: true });
  }
  process.on('exit', release);
  try {
    await acquire(folder, own, log);
  } catch (error) {
    throw error instanceof InputError ? error : fileError('write', folder, error);
  }
  // On a thread, as a long fit keeps this one busy for longer than others would wait.
  new Worker(builtFile('host/node/lock-worker.js'), { workerData: { path, everyMs: BEAT_MS }, execArgv: [] }).unref();
  const isHeld = (): boolean => beatOf(path) !== undefined;
  return {
    isHeld,
    release,
    check() {
      if (isHeld()) return;
      throw new InputError(
        `This command has lost its lock on ${folder}: another took over while it was suspended, or the folder was emptied.`,
      );
    },
  };
}
