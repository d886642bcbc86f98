// The entry of the workers on which a kernel runs fits, agents and models. The page hands each its port to the kernel.
import { AGENT_TASKS } from '../../../analyses/agent-tasks.js';
import { FIT_TASKS } from '../../../analyses/fit-tasks.js';
import { MODEL_TASKS } from '../../../analyses/model-tasks.js';
import { answerCalls } from '../../../host/browser/threads.js';
import { serve } from '../../../host/threads.js';

const answer = serve({ ...FIT_TASKS, ...AGENT_TASKS, ...MODEL_TASKS });
addEventListener('message', ({ data }: MessageEvent<MessagePort>) => answerCalls(answer, data));
