// The entry of a thread that runs models.
import { serve } from '../host/threads.js';
import { MODEL_TASKS } from './model-tasks.js';

export default serve(MODEL_TASKS);
