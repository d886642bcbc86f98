import type { Program } from '../../host/threads.js';
import type { LAB_TASKS } from './tasks.js';

/** The page names the tasks by their type alone, and so holds none of their code. */
export const LAB_WORKER: Program<typeof LAB_TASKS> = { worker: 'web/lab/worker.js' };
