// Each array has a folder with its list of jobs and its logs. The list is written before the array is submitted, so a
// later run finds the array whenever this one is killed. A task runs nothing without that list, so to take it away
// withdraws an array wherever it may be.
import { randomBytes } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { writeAtomically } from '../host/node/drafts.js';
import type { Job, Places } from './job.js';
import type { TaskState } from './slurm-commands.js';

export interface JobArray extends Places {
  /** Its name in Slurm, and that of its folder. */
  name: string;
  /** By task index. */
  jobs: Job[];
  threads: number;
  /** As `chosenClusters` has them, until Slurm has said which one took the array. */
  clusters: string;
}

type Address = Pick<JobArray, 'store' | 'name'>;

export function newArrayName(): string {
  return `outbreak-${randomBytes(6).toString('hex')}`;
}

export function folderOf({ store, name }: Address): string {
  return join(store, 'slurm', name);
}

function listOf(array: Address): string {
  return join(folderOf(array), `${array.name}.json`);
}

function clustersFile(array: Address): string {
  return join(folderOf(array), 'clusters');
}

/** Again once Slurm has chosen one. In a file of its own, as on NFS to replace the list could fail a task that is reading it. */
export function writeClusters(array: JobArray): void {
  writeAtomically(clustersFile(array), array.clusters);
}

export function writeArray(array: JobArray): void {
  writeClusters(array);
  writeAtomically(listOf(array), JSON.stringify({ ...array, clusters: undefined }));
}

function readArray(address: Address): JobArray[] {
  try {
    const listed = JSON.parse(readFileSync(listOf(address), 'utf8')) as Omit<JobArray, 'clusters'>;
    // The address, as the folder may have been moved.
    return [{ ...listed, ...address, clusters: textOf(clustersFile(address)) }];
  } catch {
    // The array is closed, or its list is damaged, and either way no task can run from it.
    return [];
  }
}

/** The arrays that may still be in a queue. */
export function openArrays(store: string): JobArray[] {
  const folder = join(store, 'slurm');
  return existsSync(folder) ? readdirSync(folder).flatMap((name) => readArray({ store, name })) : [];
}

/** Keeps the logs, with the list under a name at which no task looks. */
export function closeArray(array: Address): void {
  if (existsSync(listOf(array))) renameSync(listOf(array), join(folderOf(array), 'jobs.json'));
}

export function removeArray(array: Address): void {
  rmSync(folderOf(array), { recursive: true, force: true, maxRetries: 3 });
}

export function reasonFile(array: Address, index: number): string {
  return join(folderOf(array), `${index}.error`);
}

function logFile(array: Address, index: number): string {
  return join(folderOf(array), `${index}.log`);
}

function textOf(path: string): string {
  return existsSync(path) ? readFileSync(path, 'utf8').trim() : '';
}

/** What the task itself gave as the reason for its failure, if anything. */
export function ownReason(array: Address, index: number): string {
  return textOf(reasonFile(array, index));
}

/** For a task that Slurm has forgotten: the state that its log tells of, if that is no fault of the job's. */
export function mishapInLog(array: Address, index: number): string | undefined {
  const log = textOf(logFile(array, index));
  if (/DUE TO PREEMPTION/i.test(log)) return 'PREEMPTED';
  return /DUE TO NODE FAILURE/i.test(log) ? 'NODE_FAIL' : undefined;
}

export function hasLogs(array: Address): boolean {
  return readdirSync(folderOf(array)).some((file) => file.endsWith('.log'));
}

/** Why a task left no result. Slurm forgets a task minutes after its end, but its log still names a time limit. */
export function reasonOfTask(array: JobArray, index: number, task?: TaskState): string {
  const own = ownReason(array, index);
  const log = logFile(array, index);
  const lines = textOf(log).split('\n');
  // A job that Slurm cuts short may yet leave a reason, which names only the signal.
  if (own && (task ? task.state === 'FAILED' : !lines.some((line) => line.includes('CANCELLED AT')))) return own;
  const said = lines.find((line) => /error/i.test(line)) ?? lines.at(-1);
  const ending = task ? `Slurm ended the task as ${task.state}.` : 'The task left the queue without a result.';
  if (said) return `${ending} Its log says: ${said}`;
  const neverRan = !existsSync(log) && (task?.state === 'FAILED' || task?.state === 'COMPLETED');
  return neverRan ? `${ending} It wrote no log: is the output folder shared with the nodes?` : ending;
}
