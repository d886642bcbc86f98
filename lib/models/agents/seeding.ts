// Where each agent lives, and who is infected on day 0.
import { chanceOf, hash, keyFor, lot, type Key } from './counter-random.js';
import type { Lattice, Setup } from './layout.js';
import { firstAgents } from './map.js';
import type { Scenario } from './scenario.js';

/** The one agent that is infected if the scenario's seeding reaches nobody. */
export interface LoneCase {
  agent: number;
  /** From its home to the origin. */
  distanceKm: number;
}

export class Seeding {
  /** The number of the first agent of each cell of the map, and then the total. */
  readonly firsts: Uint32Array;
  private readonly homeKey: Key;
  private readonly seedKey: Key;
  private readonly chance: number;
  /** In the lattice's units. */
  private readonly origin: Record<'east' | 'north' | 'radius', number>;

  constructor(
    private readonly setup: Setup,
    private readonly lattice: Lattice,
  ) {
    const { scenario, map, origin } = setup;
    const [east, north, radius] = [origin.eastKm, origin.northKm, scenario.origin.radiusKm].map(
      (km) => km / lattice.unitKm,
    );
    this.firsts = firstAgents(map, scenario.agents);
    this.homeKey = keyFor(scenario.seed, 0, 'home');
    this.seedKey = keyFor(scenario.seed, 0, 'origin');
    this.chance = chanceOf(scenario.origin.chance);
    this.origin = { east, north, radius };
  }

  /** Fills `homes` for the agents from `firstAgent` on, who all live in `cell`, uniformly within it. */
  scatter(homes: Int32Array, firstAgent: number, cell: number): void {
    const { homeKey } = this;
    const { bits, columns } = this.lattice;
    const corner = ((cell % columns) | (Math.floor(cell / columns) << 16)) << bits;
    const within = ((1 << bits) - 1) * 0x10001;
    for (let k = 0; k < homes.length; k++) homes[k] = corner | (hash(firstAgent + k, homeKey) & within);
  }

  /** Whether any part of the cell lies within the origin's radius. */
  reaches(cell: number): boolean {
    return this.gapTo(cell) <= this.origin.radius ** 2;
  }

  infects(agent: number, home: number): boolean {
    return this.squaredDistance(home) <= this.origin.radius ** 2 && lot(agent, this.seedKey) < this.chance;
  }

  /** The cells with people of which some part lies within the origin's radius. */
  inhabitedCells(): number[] {
    const { population } = this.setup.map;
    const cells = [];
    for (let cell = 0; cell < population.length; cell++)
      if (population[cell] > 0 && this.reaches(cell)) cells.push(cell);
    return cells;
  }

  /** Nothing if the seeding infects somebody, or if the map has no people round the origin. */
  loneCase(): LoneCase | undefined {
    const { firsts } = this;
    const reached = this.inhabitedCells();
    if (reached.length === 0) return undefined;
    for (const cell of reached)
      for (const [agent, home] of this.residents(cell)) if (this.infects(agent, home)) return undefined;

    const occupied = [...this.setup.map.population.keys()]
      .filter((cell) => firsts[cell + 1] > firsts[cell])
      .sort((a, b) => this.gapTo(a) - this.gapTo(b));
    let [nearest, least] = [0, Infinity];
    for (const cell of occupied) {
      if (this.gapTo(cell) > least) break;
      for (const [agent, home] of this.residents(cell)) {
        if (this.squaredDistance(home) < least) [nearest, least] = [agent, this.squaredDistance(home)];
      }
    }
    return { agent: nearest, distanceKm: Math.sqrt(least) * this.lattice.unitKm };
  }

  private *residents(cell: number): Generator<[agent: number, home: number]> {
    const home = new Int32Array(1);
    for (let agent = this.firsts[cell]; agent < this.firsts[cell + 1]; agent++) {
      this.scatter(home, agent, cell);
      yield [agent, home[0]];
    }
  }

  private squaredDistance(place: number): number {
    return ((place & 0xffff) - this.origin.east) ** 2 + ((place >>> 16) - this.origin.north) ** 2;
  }

  /** The squared distance from the origin to the nearest point of a cell. */
  private gapTo(cell: number): number {
    const { bits, columns } = this.lattice;
    const gap = (index: number, at: number): number => Math.max(0, (index << bits) - at, at - ((index + 1) << bits));
    return gap(cell % columns, this.origin.east) ** 2 + gap(Math.floor(cell / columns), this.origin.north) ** 2;
  }
}

export function loneCaseWarning({ origin }: Scenario, { distanceKm }: LoneCase): string {
  return (
    `By chance the seeding infected nobody within ${origin.radiusKm} km of the origin, so the nearest agent was infected ` +
    `instead, ${Number(distanceKm.toPrecision(2))} km away. An outbreak from one case starts late, and may die out. ` +
    'Use more agents, or a larger origin.radiusKm.'
  );
}
