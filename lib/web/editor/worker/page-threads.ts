// The page starts a kernel's threads for it. While a debugger watches workers, Firefox's `new Worker` inside a worker
// now and then never returns.
import type { Answer, StartThread } from '../../../host/browser/threads.js';
import type { FromWorker } from '../messages.js';

const onFailures = new Map<number, (message?: string) => void>();
let count = 0;

/** Calls and answers go through a channel of their own, and so do not wait for the page. */
export const startThreadInPage: StartThread = (onAnswer, onFailure) => {
  const [id, { port1, port2 }] = [count++, new MessageChannel()];
  onFailures.set(id, onFailure);
  port1.onmessage = ({ data }: MessageEvent<Answer>) => onAnswer(data);
  postMessage({ kind: 'start-thread', id, port: port2 } satisfies FromWorker, { transfer: [port2] });
  return {
    postMessage: (call) => port1.postMessage(call),
    terminate() {
      onFailures.delete(id);
      port1.close();
      postMessage({ kind: 'end-thread', id } satisfies FromWorker);
    },
  };
};

export function threadFailed(id: number, message?: string): void {
  onFailures.get(id)?.(message);
}
