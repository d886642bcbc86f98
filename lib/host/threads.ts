// Functions that run on other threads, called as if they were here.
import * as v from 'valibot';
import { host } from '#host';
import { InputError } from '../core/errors.js';
import { number } from '../core/options.js';
import type { Call, Pool, PoolSize, Reply } from './host.js';

type Tasks = Record<string, (...args: never[]) => unknown>;

export interface Program<T extends Tasks> extends Pick<PoolSize, 'manyObjects'> {
  /** The built file that serves the tasks, by its path within lib. */
  worker: string;
  /** If given, they run on the calling thread where the host has no others. */
  tasks?: T;
}

export type OnThread<T extends Tasks> = <K extends keyof T & string>(
  name: K,
  ...args: Parameters<T[K]>
) => Promise<Awaited<ReturnType<T[K]>>>;

const MAX_THREADS = 256;

export const THREADS = v.optional(number({ min: 1, max: MAX_THREADS, whole: true }));

/** As many as were asked for, or else one for each processor that we may use. */
export function threadCount(threads?: number): number {
  return threads ?? Math.min(host.processors(), MAX_THREADS);
}

/** The same for threads that are the caller's own, which leave their share of the processors to other notebooks. */
export function ownThreadCount(threads?: number): number {
  return threads ?? Math.min(host.ownProcessors(), MAX_THREADS);
}

/** What a worker does with each call. */
export function serve(tasks: Tasks): (call: Call) => Promise<Reply> {
  return async ({ name, args }) => {
    try {
      return { value: await tasks[name](...(args as never[])) };
    } catch (error) {
      if (error instanceof InputError) return { inputError: error.message };
      throw error;
    }
  };
}

function onThisThread(tasks: Tasks): Pool {
  const answer = serve(tasks);
  return { run: (call) => host.pause().then(() => answer(call)), close: async () => {} };
}

const open = new Set<Pool>();
const shared = new Map<string, Pool>();
const STOPPED = 'The work was stopped.';
let stops = 0;

function openPool({ worker, tasks, manyObjects }: Program<Tasks>, size: PoolSize): Pool {
  const pool = tasks && !host.hasThreads() ? onThisThread(tasks) : host.openPool(worker, { ...size, manyObjects });
  open.add(pool);
  return pool;
}

async function close(pool: Pool): Promise<void> {
  if (open.delete(pool)) await pool.close();
}

function callerOf<T extends Tasks>(pool: Pool): OnThread<T> {
  return (async (name, ...args) => {
    if (!open.has(pool)) throw new Error(STOPPED);
    const reply = await pool.run({ name, args });
    if ('inputError' in reply) throw new InputError(reply.inputError);
    return reply.value;
  }) as OnThread<T>;
}

/** Has each task done by one of `threads` threads. They wait a while for the next call, which finds their code compiled. */
export function onThreads<T extends Tasks>(program: Program<T>, threads: number): OnThread<T> {
  const key = `${program.worker} ${threads}`;
  const pool = shared.get(key) ?? openPool(program, { threads });
  shared.set(key, pool);
  return callerOf(pool);
}

/** One thread for the caller alone, whose tasks may keep state between calls. */
export function ownThread<T extends Tasks>(program: Program<T>): { call: OnThread<T>; close(): Promise<void> } {
  const pool = openPool(program, { threads: 1, holdState: true });
  return { call: callerOf(pool), close: () => close(pool) };
}

/** For long work on the calling thread: a pause that lets messages through, and fails once `stopThreads` is called. */
export function stoppablePause(): () => Promise<void> {
  const before = stops;
  return async () => {
    await host.pause();
    if (stops !== before) throw new Error(STOPPED);
  };
}

/** Ends all threads. Work that was using them fails, and new work gets new ones. */
export async function stopThreads(): Promise<void> {
  stops++;
  shared.clear();
  await Promise.all([...open].map(close));
}
