// A listener for a signal runs only between tasks, so it would wait for a long read or fit to end. We therefore leave
// Ctrl-C to the system, which ends the process at once, and listen only during work that must be tidied up and that
// never holds this thread for long. What else a command leaves is safe: kernels end with their owner, and the next
// command clears away its lock and its drafts.
import { constants } from 'node:os';
import { setImmediate } from 'node:timers/promises';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

let listening = 0;

function stopListening(): void {
  for (const signal of SIGNALS) process.off(signal, exit);
}

function exit(signal: NodeJS.Signals): void {
  // A second Ctrl-C then cuts the tidying short.
  stopListening();
  process.exit(128 + constants.signals[signal]);
}

/** From now on, a signal runs the listeners for "exit" before it ends the process. */
export function exitOnSignals(): void {
  if (listening++ === 0) for (const signal of SIGNALS) process.on(signal, exit);
}

/** The same, until `work` has ended. */
export async function exitingOnSignals<T>(work: () => Promise<T>): Promise<T> {
  exitOnSignals();
  try {
    return await work();
  } finally {
    // A signal that has come but not been heard would be lost. Between two immediates the event loop looks for it.
    await setImmediate();
    await setImmediate();
    if (--listening === 0) stopListening();
  }
}
