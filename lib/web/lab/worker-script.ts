// Where the page, or one of its workers, gets further workers from.
import { useWorkerScript } from '../../host/browser/threads.js';

/** worker.js wraps the workers' code in this function, as a page opened from a file cannot start a worker from a file. */
declare const labWorker: () => void;

const addressOf = (code: string): string => URL.createObjectURL(new Blob([code], { type: 'text/javascript' }));

export function useLabWorkers(): void {
  useWorkerScript(addressOf(`(${labWorker.toString()})()`));
}

/** Not every browser lets a worker start another. */
export async function canStartWorkers(): Promise<boolean> {
  try {
    const trial = new Worker(addressOf('postMessage(0)'));
    await new Promise((onmessage, onerror) => Object.assign(trial, { onmessage, onerror }));
    trial.terminate();
    return true;
  } catch {
    return false;
  }
}
