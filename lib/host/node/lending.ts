// One set of threads for all kernels of a report, which so load and compile their code once. `borrowing.ts` is the
// kernels' end.
import type { ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import type { PoolSize, Reply } from '../host.js';
import type { Request, ToBorrower, ToLender } from './borrowing.js';
import { openPool, type AbortablePool } from './threads.js';

const borrowers = new Set<(message: ToBorrower) => void>();
const pools = new Map<string, AbortablePool>();
/** By key, when all who have asked for a turn so far will have had it. */
const turns = new Map<string, Promise<unknown>>();

/** Its threads stay warm for as long as the run lasts. */
export function lentPool(worker: string, size: PoolSize): AbortablePool {
  const key = `${worker} ${size.threads}`;
  const pool = pools.get(key) ?? openPool(worker, size, Infinity);
  pools.set(key, pool);
  return pool;
}

/** `ended` says that the kernel has given the request up, or has died. */
async function grant(request: Request, ended: AbortSignal): Promise<Reply | undefined> {
  if (request.kind === 'turn') {
    const earlier = turns.get(request.key);
    turns.set(request.key, Promise.all([earlier, once(ended, 'abort')]));
    await earlier;
    return undefined;
  }
  return lentPool(request.worker, request.size).run(request.call, ended);
}

function announceCount(): void {
  for (const send of borrowers) send({ borrowers: borrowers.size });
}

/** `child` needs an IPC channel with the "advanced" serialization, which carries typed arrays. */
export function lendTo(child: ChildProcess): void {
  const open = new Map<number, AbortController>();
  // The callback takes the error of a child that has died meanwhile.
  const send = (message: ToBorrower): void => void child.send(message, () => {});
  borrowers.add(send);
  announceCount();
  child.on('message', ({ id, request }: ToLender) => {
    if (!request) {
      open.get(id)?.abort();
      open.delete(id);
      return;
    }
    const controller = new AbortController();
    open.set(id, controller);
    grant(request, controller.signal).then(
      (reply) => send({ id, reply }),
      (error: Error) => send({ id, error }),
    );
  });
  child.on('disconnect', () => {
    for (const controller of open.values()) controller.abort();
    borrowers.delete(send);
    announceCount();
  });
}
