// The program that each task of an array runs: node slurm-task.js LIST INDEX.
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { writeAtomically } from '../host/node/drafts.js';
import { runJob } from './run-job.js';
import { reasonFile, type JobArray } from './slurm-arrays.js';
import { readResult } from './store.js';

if (!existsSync(process.argv[2])) {
  console.error(
    `error: ${process.argv[2]} is not there. The array was withdrawn, or this node does not see its folder.`,
  );
  process.exit(1);
}
const array = JSON.parse(readFileSync(process.argv[2], 'utf8')) as JobArray;
const index = Number(process.argv[3]);
const job = array.jobs[index];

// Slurm may be running the task a second time, after preempting it or losing a node.
rmSync(reasonFile(array, index), { force: true });
const reason = readResult(array.store, job) ? undefined : await runJob(job, array, array.threads);
if (reason !== undefined) {
  writeAtomically(reasonFile(array, index), reason, { clears: false });
  process.exitCode = 1;
}
