import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { median } from 'simple-statistics';
import { built, library } from './library.js';
import { seconds, type Finding } from './measure.js';
import type { plainAgents } from './peers/plain-agents.js';

const DAYS = 200;
const ROUNDS = 3;

const COMMAND = fileURLToPath(new URL('../dist/cli/main.js', import.meta.url));

interface Timing {
  readonly rate: number;
  readonly seconds: number;
  readonly peak: number;
}

interface Round {
  readonly plain: number;
  readonly plainPeak: number;
  readonly one: Timing;
  readonly two: Timing;
  readonly larger: Timing;
}

/** From the start of the command's process to its end. */
function timed(agents: number, threads: number): Timing {
  const flags = ['--agents', agents, '--days', DAYS, '--threads', threads, '--json'].map(String);
  let printed = '';
  const taken = seconds(
    () => (printed = execFileSync(process.execPath, [COMMAND, 'agents', ...flags], { encoding: 'utf8' })),
  );
  const { days } = JSON.parse(printed) as { days: { infectious: number }[] };
  return { seconds: taken, rate: (agents * DAYS) / taken / 1e6, peak: Math.max(...days.map((day) => day.infectious)) };
}

async function cpuSeconds(law: 'printed' | 'as-coded'): Promise<number> {
  const before = process.cpuUsage();
  await library.simulateAgents({ days: DAYS, movement: { law } }, { threads: 1, cache: false });
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1e6;
}

/**
 * The paper's scenario against a plain loop. Ours is timed from command to output, and the loop is spared the start-up and
 * the map. A shared machine changes its speed within minutes, so the runs take turns, and each figure is a median of rounds.
 */
export default async function agents(): Promise<Finding[]> {
  const { loadAgentSetup } = await built<typeof import('../lib/datasets/agent-map.js')>('datasets/agent-map.js');
  const setup = await loadAgentSetup(library.agentScenario({ agents: 15e6, days: DAYS }));
  const rounds: Round[] = [];
  for (let round = 0; round < ROUNDS; round++) {
    // A copy for each round, as V8 compiles the loop less well once it has been run with other arrays.
    const peer = (await import(`./peers/plain-agents.js?${round}`)) as { plainAgents: typeof plainAgents };
    let plainPeak = NaN;
    const plain = (15 * DAYS) / seconds(() => (plainPeak = Math.max(...peer.plainAgents(setup))));
    rounds.push({ plain, plainPeak, two: timed(15e6, 2), larger: timed(60e6, 2), one: timed(15e6, 1) });
  }
  const typical = (of: (round: Round) => number): number => median(rounds.map(of));
  const gains = rounds.map(({ two, plain }) => two.rate / plain);
  const codedCost = (await cpuSeconds('as-coded')) / (await cpuSeconds('printed'));
  return [
    { what: 'plain loop, million agent-days a second', value: typical(({ plain }) => plain) },
    { what: 'ours on one thread, million agent-days a second', value: typical(({ one }) => one.rate) },
    { what: 'ours on two threads, million agent-days a second', value: typical(({ two }) => two.rate) },
    { what: '15 million agents for 200 days, seconds', value: typical(({ two }) => two.seconds) },
    { what: 'times the plain loop', value: median(gains), atLeast: 5 },
    { what: 'times the plain loop, in the worst round', value: Math.min(...gains) },
    { what: 'times the plain loop, in the best round', value: Math.max(...gains) },
    {
      what: 'relative difference in the peak',
      value: Math.max(...rounds.map(({ two, plainPeak }) => Math.abs(two.peak / plainPeak - 1))),
      atMost: 0.02,
    },
    {
      what: 'cost of four times the agents',
      value: typical(({ larger, two }) => larger.seconds / two.seconds),
      atMost: 4.5,
    },
    { what: 'CPU time as coded, over that of the text', value: codedCost, atMost: 1.25 },
  ];
}
