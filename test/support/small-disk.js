// A disk of 32 MB, which a test can fill.
import { spawnSync } from 'node:child_process';
import { readdirSync, rmSync, statfsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeEach } from 'vitest';
import { newFolder } from './index.js';

function asRoot(...words) {
  const [program, ...args] = process.env.CI && process.getuid?.() !== 0 ? ['sudo', '-n', ...words] : words;
  return spawnSync(program, args).status === 0;
}

/** Undefined where no tmpfs can be mounted. It is empty at the start of each test. */
export function smallDisk() {
  const path = newFolder();
  if (process.platform !== 'linux' || !asRoot('mount', '-t', 'tmpfs', '-o', 'size=32m', 'tmpfs', path))
    return undefined;
  afterAll(() => void asRoot('umount', '--lazy', path));
  beforeEach(() => readdirSync(path).forEach((name) => rmSync(join(path, name), { recursive: true })));
  return {
    path,
    leaveFree(bytes) {
      rmSync(join(path, 'filler'), { force: true });
      const { bavail, bsize } = statfsSync(path);
      writeFileSync(join(path, 'filler'), Buffer.alloc(bavail * bsize - bytes));
    },
  };
}
