// The host in Node.js.
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import type { Host } from '../host.js';
import { borrowedPool, borrowerCount, inTurn, isBorrowing } from './borrowing.js';
import { keep, recall } from './cache.js';
import { availableBytes, processors } from './capacity.js';
import { writeAtomically } from './drafts.js';
import { readBytes, sha256 } from './files.js';
import { cacheFolder, PACKAGE_ROOT } from './installation.js';
import { progressOnStderr } from './progress.js';
import { fetchThroughProxy } from './proxy.js';
import { openPool } from './threads.js';

export const host: Host = {
  setting: (name) => process.env[name],
  resolve,
  exists: existsSync,
  readFile: readBytes,
  writeFile: writeAtomically,
  folders: () => ({ package: PACKAGE_ROOT, cache: cacheFolder() }),
  sha256,
  fetch: fetchThroughProxy,
  recall,
  keep,
  inTurn: (kind, key, work) => (isBorrowing() ? inTurn(sha256(`${kind} ${key}`), work) : work()),
  processors,
  ownProcessors: () => Math.ceil(processors() / borrowerCount()),
  availableBytes,
  hasThreads: () => true,
  sharesMemory: true,
  openPool: (worker, size) => (isBorrowing() && !size.holdState ? borrowedPool : openPool)(worker, size),
  cpuSeconds() {
    const { user, system } = process.cpuUsage();
    return (user + system) / 1e6;
  },
  pause: () => setImmediate(),
  progressView: progressOnStderr,
};
