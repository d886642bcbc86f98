// The loop over the days.
import { checkNumber } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import { censusTaker, emptyRun, type AgentRun } from './census.js';
import { conditionsWriter, emptyConditions } from './conditions.js';
import { addCounts, crowdsOf, sumOf, type Assignment, type DayResult } from './crowd.js';
import { Flights } from './flights.js';
import { addEvents } from './health.js';
import { latticeOf, STATES, statesOf, type Conditions, type Setup } from './layout.js';
import { loneCaseWarning, Seeding } from './seeding.js';
import { BLOCK } from './simd/addresses.js';

/** Has a day lived through. */
export type Leader = (day: number, conditions: Conditions) => DayResult | Promise<DayResult>;

export interface RunPlan {
  frames?: boolean;
  /** Without them, all runs on this thread. Without shared memory, each day's tables are copied to and fro. */
  threads?: { count: number; shareMemory: boolean; start(this: void, assignment: Assignment): Leader };
  /** Gets the run so far, after each day. */
  onDay?: (run: AgentRun) => void | Promise<void>;
  /** Ends the run on the first day for which it holds. */
  until?: (day: AgentRun['days'][number]) => boolean;
}

/** Keeps a crowd's memory well within what 32-bit WebAssembly can address. */
const MAX_CROWD = 100_000_000;
/** An agent's number is a signed 32-bit word. */
const MAX_AGENTS = 2e9;

function checkOrigin({ map, origin }: Setup): void {
  const [column, row] = [origin.eastKm, origin.northKm].map((km) => Math.floor(km / map.cellKm));
  if (!(column >= 0 && column < map.columns && row >= 0 && row < map.rows)) {
    const size = `${Math.round(map.columns * map.cellKm)} by ${Math.round(map.rows * map.cellKm)} km`;
    const place = `${Math.round(origin.eastKm)} km east and ${Math.round(origin.northKm)} km north of its corner`;
    throw new InputError(`The origin is off the map, which is ${size}: it lies ${place}.`);
  }
  if (map.country[row * map.columns + column] === 0) {
    throw new InputError('The origin is at sea, or in a country for which the map has no people. Move it onto land.');
  }
}

/** Runs a scenario on a map, day by day. */
export async function runAgents(
  setup: Setup,
  { frames = false, threads, onDay, until }: RunPlan = {},
): Promise<AgentRun> {
  const { scenario, map } = setup;
  checkNumber('scenario.agents', scenario.agents, { max: MAX_AGENTS });
  checkOrigin(setup);
  // Here, so that flows that miss the map are refused before any thread starts.
  if (scenario.movement.flights) new Flights(setup);
  const lattice = latticeOf(map, scenario);
  const { cells } = lattice;
  const seeding = new Seeding(setup, lattice);
  if (seeding.inhabitedCells().length === 0) {
    throw new InputError(
      `The seeding infected nobody, as the map has no people within ${scenario.origin.radiusKm} km of the origin. ` +
        'Use a place where people live, or a larger origin.radiusKm.',
    );
  }
  const lone = seeding.loneCase();
  const allocate = (bytes: number): ArrayBufferLike =>
    new (threads?.shareMemory ? SharedArrayBuffer : ArrayBuffer)(bytes);
  const conditions = emptyConditions(cells, allocate);
  const writeConditions = conditionsWriter(setup, conditions);
  const count = Math.min(threads?.count ?? 1, Math.ceil(scenario.agents / BLOCK));
  const each = Math.ceil(scenario.agents / count / MAX_CROWD);
  const assignments = Array.from({ length: count }, (_, thread) => ({
    setup,
    parts: Array.from({ length: each }, (_, k) => ({ index: thread * each + k, of: count * each })),
    counts: new Int32Array(allocate(4 * STATES * cells)),
  }));
  const leaders = assignments.map((own) => threads?.start(own) ?? crowdsOf(own));

  const run = emptyRun(setup);
  const takeCensus = censusTaker(run, frames);
  if (lone) run.warnings.push(loneCaseWarning(scenario, lone));
  for (let day = 0; day <= scenario.days; day++) {
    const results = await Promise.all(leaders.map(async (lead) => lead(day, conditions)));
    const events = results.map((result) => result.events).reduce(addEvents);
    const [counts, ...others] = results.map((result) => result.counts);
    for (const more of others) addCounts(counts, more, statesOf(scenario));
    const atSea = sumOf(results.map((result) => result.atSea));
    takeCensus({ counts, events, atSea });
    writeConditions(day + 1, counts);
    await onDay?.(run);
    if (until?.(run.days[day])) return { ...run, scenario: { ...scenario, days: day } };
  }
  return run;
}
