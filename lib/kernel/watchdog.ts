// Ends the kernel when its owner has gone, even by SIGKILL. It runs on the sockets' thread, as a cell may be stuck.
import { rmdirSync, rmSync } from 'node:fs';
import { dirname } from 'node:path';

const LOOK_MS = 200;

function lives(parent: number): boolean {
  try {
    // Unix gives an orphan a new parent. Windows does not, but there the signal fails.
    return process.ppid === parent && process.kill(parent, 0);
  } catch {
    return false;
  }
}

export function endWith({ pid, file }: { pid: number; file: string }): void {
  setInterval(() => {
    if (lives(pid)) return;
    try {
      rmSync(file);
      rmdirSync(dirname(file));
    } finally {
      process.kill(process.pid, 'SIGKILL');
    }
  }, LOOK_MS);
}
