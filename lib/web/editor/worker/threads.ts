// The entry of the workers that a kernel starts for fits, agents and models.
import { AGENT_TASKS } from '../../../analyses/agent-tasks.js';
import { FIT_TASKS } from '../../../analyses/fit-tasks.js';
import { MODEL_TASKS } from '../../../analyses/model-tasks.js';
import { answerCalls } from '../../../host/browser/threads.js';
import { serve } from '../../../host/threads.js';

answerCalls(serve({ ...FIT_TASKS, ...AGENT_TASKS, ...MODEL_TASKS }));
