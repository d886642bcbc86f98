// A run of the agents, shared among threads.
import { host } from '#host';
import { withProgress } from '../host/progress.js';
import { ownThread, stoppablePause, type Program } from '../host/threads.js';
import type { AgentRun } from '../models/agents/census.js';
import type { Assignment } from '../models/agents/crowd.js';
import type { Setup } from '../models/agents/layout.js';
import { runAgents, type Leader, type RunPlan } from '../models/agents/run.js';
import type { AGENT_TASKS } from './agent-tasks.js';

const PROGRAM: Program<typeof AGENT_TASKS> = { worker: 'analyses/agent-worker.js' };

/** With no threads, all runs on the calling one. */
export async function runOnThreads(
  setup: Setup,
  count: number,
  { frames, onDay, until }: Omit<RunPlan, 'threads'>,
): Promise<AgentRun> {
  const threads: { close(): Promise<void> }[] = [];
  const pause = stoppablePause();
  function start(assignment: Assignment): Leader {
    const thread = ownThread(PROGRAM);
    threads.push(thread);
    return async (day, conditions) => {
      if (day === 0) await thread.call('takeAgents', assignment);
      return thread.call('liveDay', day, conditions);
    };
  }
  try {
    return await withProgress('Days', setup.scenario.days + 1, (advance) =>
      runAgents(setup, {
        frames,
        until,
        threads: count > 0 ? { count, start, shareMemory: host.sharesMemory } : undefined,
        async onDay(run) {
          advance(1);
          await (onDay ? onDay(run) : pause());
        },
      }),
    );
  } finally {
    await Promise.all(threads.map((thread) => thread.close()));
  }
}
