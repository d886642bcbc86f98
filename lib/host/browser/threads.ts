// Web Workers. A bundle cannot know its own address, so there are none until a page names the script for them.
import { messageOf } from '../../core/errors.js';
import type { Call, Pool, PoolSize, Reply } from '../host.js';

export type Answer = Reply | { error: string };

interface Job {
  call: Call;
  settle(this: void, answer: Answer): void;
}

interface Thread {
  postMessage(call: Call): void;
  terminate(): void;
}

export type StartThread = (onAnswer: (answer: Answer) => void, onFailure: (message?: string) => void) => Thread;

let startThread: StartThread | undefined;

export function startThreadsWith(start: StartThread): void {
  startThread = start;
}

/** The script at `address` must call `answerCalls` for all tasks that the page will ask for. */
export function useWorkerScript(address: string): void {
  startThreadsWith((onAnswer, onFailure) => {
    const worker = new Worker(address);
    worker.addEventListener('message', ({ data }: MessageEvent<Answer>) => onAnswer(data));
    worker.addEventListener('error', ({ message }) => onFailure(message));
    return worker;
  });
}

export function hasThreads(): boolean {
  return startThread !== undefined;
}

/** Inside a worker. The calls come from whoever started it, or else through `port`. */
export function answerCalls(answer: (call: Call) => Promise<Reply>, port?: MessagePort): void {
  const send = (own: Answer): void => (port ? port.postMessage(own) : postMessage(own));
  (port ?? self).onmessage = ({ data }: MessageEvent<Call>) => {
    answer(data)
      .then(send)
      .catch((error: unknown) => send({ error: messageOf(error) }));
  };
}

export function openPool(_: string, { threads }: PoolSize): Pool {
  const waiting: Job[] = [];
  /** Each worker, with the job that it has. */
  const workers = new Map<Thread, Job | undefined>();

  function finish(worker: Thread, answer: Answer): void {
    workers.get(worker)?.settle(answer);
    if (workers.has(worker)) workers.set(worker, undefined);
  }
  function end(worker: Thread, error: string): void {
    finish(worker, { error });
    worker.terminate();
    workers.delete(worker);
  }
  function start(): Thread {
    if (!startThread) throw new Error('This page has no script for workers.');
    const worker: Thread = startThread(
      (answer) => (finish(worker, answer), dispatch()),
      (message) => (end(worker, message || 'A worker could not start.'), dispatch()),
    );
    workers.set(worker, undefined);
    return worker;
  }
  function dispatch(): void {
    while (waiting.length > 0) {
      const [idle] = [...workers].find(([, job]) => !job) ?? [];
      if (!idle && workers.size >= threads) return;
      const job = waiting.shift() as Job;
      try {
        const worker = idle ?? start();
        worker.postMessage(job.call);
        workers.set(worker, job);
      } catch (error) {
        job.settle({ error: messageOf(error) });
      }
    }
  }

  return {
    run: (call) =>
      new Promise((resolve, reject) => {
        waiting.push({
          call,
          settle: (answer) => ('error' in answer ? reject(new Error(answer.error)) : resolve(answer)),
        });
        dispatch();
      }),
    close() {
      const error = 'The work was stopped.';
      for (const { settle } of waiting.splice(0)) settle({ error });
      for (const worker of workers.keys()) end(worker, error);
      return Promise.resolve();
    },
  };
}
