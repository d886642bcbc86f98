// The host in a page or a Web Worker.
import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex } from '@noble/hashes/utils.js';
import type { Host } from '../host.js';
import { keep, recall } from './cache.js';
import { bytesOf, exists, readFile, resolve, writeFile } from './files.js';
import { hasThreads, openPool } from './threads.js';

/** A browser does not say what is free. A tab that takes more than this risks being ended. */
const TAB_BYTES = 2e9;

/** By a message, as timers are slowed to one a second in a tab that is out of sight. */
function pause(): Promise<void> {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resume) => {
    port1.onmessage = () => (port1.close(), resume());
    port2.postMessage(null);
  });
}

export const host: Host = {
  setting: () => undefined,
  resolve,
  exists,
  readFile,
  writeFile,
  folders: () => ({ package: '/package', cache: '/cache' }),
  sha256: (content) => bytesToHex(sha256(bytesOf(content))),
  fetch: (url, signal) => fetch(url, { signal }),
  recall,
  keep,
  inTurn: (_kind, _key, work) => work(),
  processors: () => (hasThreads() && navigator.hardwareConcurrency) || 1,
  ownProcessors: () => host.processors(),
  availableBytes: () => TAB_BYTES,
  hasThreads,
  sharesMemory: globalThis.crossOriginIsolated === true,
  openPool,
  cpuSeconds: () => performance.now() / 1000,
  pause,
  progressView: () => () => {},
};
