// Settings of V8 for work that loads much code. They are those of Node.js 20, and later versions may complain of them.
import { setFlagsFromString } from 'node:v8';

const APPLY = process.versions.v8.startsWith('11.');

/** Flags for a new process. V8 would collect garbage many times while its heap grows from a few megabytes. */
export const ROOMY_HEAP = APPLY ? ['--min-semi-space-size=16', '--initial-old-space-size=300'] : [];

/** The same for the threads that this process starts from now on. */
export function startThreadsRoomy(): void {
  if (APPLY) setFlagsFromString('--initial-old-space-size=500');
}

/**
 * Has V8 wait fifteen times as long before it optimises a function, on all threads of this process. TypeScript and
 * Plotly have thousands that are only lukewarm, and optimising them takes about as long as running them. Loops of
 * numbers still get there within milliseconds.
 */
export function optimiseOnlyHotCode(): void {
  if (APPLY) setFlagsFromString('--interrupt-budget=1000000');
}
