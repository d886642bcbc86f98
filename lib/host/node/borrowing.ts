// In the kernels of a report, which use the threads of the command that started them. `lending.ts` is the other end.
import type { Call, Pool, PoolSize, Reply } from '../host.js';

export type Request = { kind: 'call'; worker: string; size: PoolSize; call: Call } | { kind: 'turn'; key: string };

/** One with no request ends the request of that id: it gives up a call, or a turn. */
export interface ToLender {
  id: number;
  request?: Request;
}

interface Answer {
  id: number;
  reply?: Reply;
  error?: Error;
}

export type ToBorrower = Answer | { borrowers: number };

let send: ((message: ToLender) => void) | undefined;
let requests = 0;
let borrowers = 1;
const listeners = new Map<number, (message: Answer) => void>();

export function borrowFromParent(): void {
  send = process.send?.bind(process);
  // Some packages take a process that has this for a worker of their own, and would send us their messages.
  delete process.send;
  process.on('message', (message: ToBorrower) => {
    if ('id' in message) listeners.get(message.id)?.(message);
    else borrowers = message.borrowers;
  });
}

export function isBorrowing(): boolean {
  return send !== undefined;
}

/** How many kernels are running, this one included. */
export function borrowerCount(): number {
  return borrowers;
}

function ask(request: Request): { answer: Promise<Reply | undefined>; end(this: void): void } {
  const id = requests++;
  const answer = new Promise<Reply | undefined>((resolve, reject) => {
    send?.({ id, request });
    listeners.set(id, ({ reply, error }) => (error ? reject(error) : resolve(reply)));
  });
  function end(): void {
    listeners.get(id)?.({ id, error: new Error('The work was stopped.') });
    if (listeners.delete(id)) send?.({ id });
  }
  return { answer, end };
}

export function borrowedPool(worker: string, size: PoolSize): Pool {
  const underWay = new Set<() => void>();
  return {
    run(call) {
      const { answer, end } = ask({ kind: 'call', worker, size, call });
      underWay.add(end);
      return (answer as Promise<Reply>).finally(() => underWay.delete(end) && end());
    },
    close: () => Promise.resolve(underWay.forEach((end) => end())),
  };
}

/** Of all kernels that ask with one key, one at a time runs its `work`. */
export function inTurn<T>(key: string, work: () => Promise<T>): Promise<T> {
  const { answer, end } = ask({ kind: 'turn', key });
  return answer.then(work).finally(end);
}
