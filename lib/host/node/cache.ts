// Results on disk, each under a hash of its key, of the library's code and of Node's version.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { messageOf } from '../../core/errors.js';
import { writeAtomically } from './drafts.js';
import { sha256 } from './files.js';
import { buildInfo, cacheFolder } from './installation.js';

const CHECKSUM_LENGTH = 64;
/** The variable by which a run that wants nothing from earlier ones gives its kernels an empty folder. */
export const RESULTS_FOLDER = 'OUTBREAK_RUN_RESULTS';

function pathOf(kind: string, key: string): string {
  const folder = process.env[RESULTS_FOLDER] ?? join(cacheFolder(), 'results');
  return join(folder, kind, sha256(`${buildInfo().code} ${process.version} ${key}`));
}

export function recall(kind: string, key: string): { value: unknown } | undefined {
  try {
    const bytes = readFileSync(pathOf(kind, key));
    const body = bytes.subarray(CHECKSUM_LENGTH);
    if (bytes.toString('latin1', 0, CHECKSUM_LENGTH) === sha256(body)) return { value: deserialize(body) };
  } catch {
    // A missing or unreadable entry is computed again.
  }
  return undefined;
}

export function keep(kind: string, key: string, value: unknown): void {
  const body = serialize(value);
  try {
    writeAtomically(pathOf(kind, key), Buffer.concat([Buffer.from(sha256(body)), body]));
  } catch (error) {
    console.warn(`The result was not cached. ${messageOf(error)}`);
  }
}
