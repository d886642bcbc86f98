// The files that a batch leaves for the user.
import { writeOutputFolder, type Files } from '../host/node/output-folder.js';
import { Spool } from '../host/node/spool.js';
import { ForecastTable } from './forecast-table.js';
import type { Job } from './job.js';
import { readResult, storeOf } from './store.js';

export const RESULTS = 'results.json';
export const STATUS = 'status.json';
export const FORECASTS = 'forecast.csv';

export function isForecast([command]: string[]): boolean {
  return command === 'forecast';
}

export interface Status {
  version: 1;
  jobs: string[][];
  /** `job` is a place in `jobs`, from 0. */
  failures: { job: number; args: string[]; reason: string }[];
  /** The jobs whose results rest on a stand-in for a dataset. */
  synthetic: number[];
  /** The jobs whose results list `failures` of their own. */
  partial: number[];
  /** The jobs whose results list `warnings`. */
  warned: number[];
  /** The jobs whose forecasts contradict those of an earlier job. If there is any, no forecast.csv is written. */
  clashing: number[];
}

/** Writes results.json, status.json and any forecast.csv. `reasons` says, by key, why a job has no result. */
export async function merge(out: string, jobs: Job[], reasons: Map<string, string>): Promise<Status> {
  const forecasts = new ForecastTable(out);
  const status: Status = {
    version: 1,
    jobs: jobs.map(({ args }) => args),
    failures: [],
    synthetic: [],
    partial: [],
    warned: [],
    clashing: forecasts.clashes,
  };
  const results = new Spool(out);
  for (const [k, job] of jobs.entries()) {
    const result = readResult(storeOf(out), job);
    if (result?.synthetic) status.synthetic.push(k);
    if (result?.partial) status.partial.push(k);
    if (result?.warned) status.warned.push(k);
    if (result && isForecast(job.args)) forecasts.add(k, result.json);
    if (!result)
      status.failures.push({ job: k, args: job.args, reason: reasons.get(job.key) ?? 'Its result is gone.' });
    results.add(`${k === 0 ? '[' : ','}\n${result?.json ?? 'null'}`);
  }
  const files: Files = new Map();
  files.set(RESULTS, results.add('\n]\n')).set(STATUS, `${JSON.stringify(status)}\n`);
  const table = forecasts.content();
  if (table) files.set(FORECASTS, table);
  await writeOutputFolder(out, files, console.warn);
  return status;
}
