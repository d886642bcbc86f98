import { AGENT_TASKS } from '../../analyses/agent-tasks.js';
import { FIT_TASKS } from '../../analyses/fit-tasks.js';
import { MODEL_TASKS } from '../../analyses/model-tasks.js';
import { simulateModel } from '../../analyses/simulate-model.js';
import { casesIn } from '../../analyses/user-files.js';
import { isEditOf } from '../../reader/edited-file.js';
import { MODEL_FIT_TASKS } from './views/model-fit-tasks.js';

/** All that the lab's workers can be asked to do. */
export const LAB_TASKS = {
  ...FIT_TASKS,
  ...AGENT_TASKS,
  ...MODEL_TASKS,
  ...MODEL_FIT_TASKS,
  casesIn,
  isEditOf,
  simulateModel,
};
