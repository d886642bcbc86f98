import { createRequire } from 'node:module';
import type * as Pools from 'piscina';
import type { Call, Pool, PoolSize, Reply } from '../host.js';
import { builtFile } from './installation.js';

const IDLE_MS = 30_000;

export interface AbortablePool extends Pool {
  /** `signal` takes the call out of the queue, or ends the thread that has it. */
  run(call: Call, signal?: AbortSignal): Promise<Reply>;
}

export function openPool(
  worker: string,
  { threads, holdState, manyObjects }: PoolSize,
  idleMs = IDLE_MS,
): AbortablePool {
  // Loaded here, as most commands, and the threads themselves, start none.
  const { Piscina } = createRequire(import.meta.url)('piscina') as typeof Pools;
  const pool = new Piscina<Call, Reply>({
    filename: builtFile(worker),
    minThreads: holdState ? threads : 0,
    maxThreads: threads,
    idleTimeout: idleMs,
    // None, as flags of the calling program, such as --input-type, can stop a worker from starting.
    execArgv: [],
    // Left alone, V8 keeps enlarging this in a long run, by tens of MB for each thread and to no gain for numbers.
    resourceLimits: { maxYoungGenerationSizeMb: manyObjects ? 192 : 12 },
  });
  return { run: (call, signal) => pool.run(call, { signal }), close: () => pool.destroy() };
}
