// One file for each finished job. That it is there is all the state a batch has, so nothing can fall out of step.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isRecord } from '../core/checks.js';
import { writeAtomically } from '../host/node/drafts.js';
import { isSwitchedOn } from '../host/settings.js';
import type { Job } from './job.js';

export interface Result {
  /** As the command printed it. */
  json: string;
  /** It rests on a stand-in for a dataset. */
  synthetic: boolean;
  /** It lists regions or forecasts that failed, though others did not. */
  partial: boolean;
  /** It lists warnings. */
  warned: boolean;
}

export function storeOf(out: string): string {
  return join(out, 'outbreak-jobs');
}

function resultFile(store: string, { key }: Job): string {
  return join(store, `${key}.json`);
}

export function parseResult(json: string): Result | undefined {
  try {
    const value: unknown = JSON.parse(json);
    if (!isRecord(value)) return undefined;
    const [partial, warned] = [value.failures, value.warnings].map((own) => Array.isArray(own) && own.length > 0);
    return { json: json.trim(), synthetic: value.synthetic === true, partial, warned };
  } catch {
    return undefined;
  }
}

/** A file cut short by a power failure counts as missing, and so does a stand-in once real data are required. */
export function readResult(store: string, job: Job): Result | undefined {
  try {
    const result = parseResult(readFileSync(resultFile(store, job), 'utf8'));
    return result?.synthetic && isSwitchedOn('OUTBREAK_REQUIRE_DATA') ? undefined : result;
  } catch {
    return undefined;
  }
}

export function writeResult(store: string, job: Job, { json }: Result): void {
  // The batch has cleared the store once for all its jobs.
  writeAtomically(resultFile(store, job), `${json}\n`, { clears: false });
}
