import * as v from 'valibot';
import { host } from '#host';
import { InputError } from '../core/errors.js';
import { checkOptions, trueOrFalse, type Given } from '../core/options.js';
import { loadAgentSetup } from '../datasets/agent-map.js';
import { cached } from '../host/cache.js';
import { ownThreadCount, THREADS } from '../host/threads.js';
import type { AgentRun } from '../models/agents/census.js';
import { bytesPerAgent, STATES, type Setup } from '../models/agents/layout.js';
import type { RunPlan } from '../models/agents/run.js';
import { agentScenario, type ScenarioOptions } from '../models/agents/scenario.js';
import { runOnThreads } from './agent-threads.js';

const AGENT_OPTIONS = {
  /** Default: one for each core. The result does not depend on it. */
  threads: THREADS,
  /** Keep a map frame of each day. */
  frames: v.optional(trueOrFalse, false),
  /**
   * Ends the run on the first day whose counts pass this test. Its `scenario.days` is then that day. Such a run is not
   * cached.
   */
  until: v.optional(
    v.custom<NonNullable<RunPlan['until']>>((test) => typeof test === 'function', 'must be a function'),
  ),
  /** Default: true. */
  cache: v.optional(trueOrFalse, true),
};

/** Below this many agent-days, starting threads takes longer than they save. */
const WORTH_THREADS = 1.5e8;
const BYTES_PER_THREAD = 50e6;

function checkMemory({ scenario: { agents, days, movement }, map }: Setup, threads: number, frames: boolean): void {
  const cells = map.country.length;
  const tables = threads * (BYTES_PER_THREAD + 3 * 4 * STATES * cells);
  const needed = bytesPerAgent(movement) * agents + tables + (frames ? cells * (days + 1) : 0);
  const available = host.availableBytes();
  if (needed <= available) return;
  const [wanted, free] = [needed, available].map((bytes) => `${(bytes / 1e9).toFixed(1)} GB`);
  throw new InputError(
    `${agents.toLocaleString('en-US')} agents need ${wanted} of memory, and ${free} is available. Use fewer agents.`,
  );
}

/**
 * Runs the agent model of the what-if-europe paper. With no options: 15 million agents for 200 days, as its text has
 * it.
 * @example (await simulateAgents({ agents: 1e6, days: 20, movement: { longJumpChance: 0 } })).days[20].infectious
 */
export async function simulateAgents(
  scenario: ScenarioOptions = {},
  options: Given<typeof AGENT_OPTIONS> = {},
): Promise<AgentRun> {
  const { frames, until, cache, threads: asked } = checkOptions(AGENT_OPTIONS, options);
  const checked = agentScenario(scenario);
  const threads = host.hasThreads()
    ? ownThreadCount(asked ?? (checked.agents * checked.days < WORTH_THREADS ? 1 : undefined))
    : 1;
  const setup = await loadAgentSetup(checked);
  const compute = async (): Promise<Omit<AgentRun, Exclude<keyof Setup, 'scenario'>>> => {
    checkMemory(setup, threads, frames);
    const run = await runOnThreads(setup, threads > 1 ? threads : 0, { frames, until });
    const { days, countries, ages, arrival, warnings } = run;
    return { scenario: run.scenario, days, countries, ages, arrival, frames: run.frames, warnings };
  };
  const map = [setup.map.population, setup.map.country].map(({ buffer }) => host.sha256(new Uint8Array(buffer)));
  const result = await (cache && !until ? cached('agents', [checked, map, setup.flows, frames], compute) : compute());
  for (const warning of result.warnings) console.warn(`warning: ${warning}`);
  return { ...setup, ...result };
}
