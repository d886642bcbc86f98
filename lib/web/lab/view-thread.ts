// A thread for one kind of a view's work, which can be ended while the other kinds go on.
import { ownThread, type OnThread } from '../../host/threads.js';
import { LAB_WORKER } from './program.js';
import type { LAB_TASKS } from './tasks.js';

export interface ViewThread {
  /** It starts the thread if there is none. */
  call: OnThread<typeof LAB_TASKS>;
  end(this: void): void;
}

export function viewThread(until: AbortSignal): ViewThread {
  let thread: ReturnType<typeof ownThread<typeof LAB_TASKS>> | undefined;
  function end(): void {
    void thread?.close();
    thread = undefined;
  }
  until.addEventListener('abort', end);
  return { call: (name, ...args) => (thread ??= ownThread(LAB_WORKER)).call(name, ...args), end };
}
