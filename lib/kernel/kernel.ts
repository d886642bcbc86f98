// The kernel's main thread.
import { borrowFromParent } from '../host/node/borrowing.js';
import { Cells } from './cells.js';
import { captureOutput } from './outlet.js';
import { answerRequests } from './requests.js';
import { providePackages } from './resolution.js';
import type { ToCells, ToSockets } from './thread-messages.js';

/**
 * The outputs of a report's kernel also carry what is saved as files, and it shares the command's threads. If its cells
 * come compiled, they import nothing of their own, so it can load itself and the library from a bundle, which is faster.
 */
export type Purpose = 'report' | 'compiled-report';

/** Returns the function that takes each message for it. */
export function startKernel(
  send: (message: ToSockets) => void,
  interruptState: Int32Array,
  purpose?: Purpose,
): (message: ToCells) => void {
  const forReport = purpose !== undefined;
  providePackages(purpose === 'compiled-report' ? 'chunks/library.js' : 'index.js');
  const cells = new Cells(interruptState);
  const answer = answerRequests(cells, captureOutput(send, forReport));
  if (forReport) borrowFromParent();
  else cells.startCompiler();
  return (message) => {
    if (message.kind === 'request')
      void answer(message.type, message.content).then((content) => send({ kind: 'reply', content }));
    else if (message.kind === 'shutdown') process.exit(0);
    // A loop may have seen the interrupt and ended its cell before this message came.
    else if (cells.interrupts.isPending) void cells.interrupts.stop();
  };
}
