import { AGENT_TASKS } from '../../analyses/agent-tasks.js';
import { FIT_TASKS } from '../../analyses/fit-tasks.js';
import { simulateModel } from '../../analyses/simulate-model.js';
import { casesIn } from '../../analyses/user-files.js';
import { isEditOf } from '../../reader/edited-file.js';

/** All that the lab's workers can be asked to do. */
export const LAB_TASKS = { ...FIT_TASKS, ...AGENT_TASKS, casesIn, isEditOf, simulateModel };
