// The thread that shows other commands that the holder of a lock is alive.
import { writeFileSync } from 'node:fs';
import { workerData } from 'node:worker_threads';

const { path, everyMs } = workerData as { path: string; everyMs: number };

let beats = 0;
function beat(): void {
  try {
    // With this flag it never makes the file, which would bring back a lock that was taken over.
    writeFileSync(path, String(++beats), { flag: 'r+' });
  } catch {
    // The holder finds out for itself that its file is gone, and any other fault may pass.
  }
}
beat();
setInterval(beat, everyMs);
