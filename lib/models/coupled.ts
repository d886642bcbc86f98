// Regions that each follow the dynamic SEIR model, and exchange travellers in equal numbers both ways.
//
// This is not left to the model core. The regions' posteriors were fitted in the second paper's forward Euler steps of a day,
// and give the reported cases only in those steps.
import type { Disease } from './seir.js';

/** People who turn exposed and infectious at the start of a day, from outside the model. */
export interface Seed {
  day: number;
  exposed: number;
  infectious: number;
}

export interface CoupledInputs extends Disease {
  days: number;
  regions: { population: number; seed: Seed; reproduction: ArrayLike<number> }[];
  /** By the regions' places in the list, with the people who go each way on each day. */
  routes: { from: number; to: number; travellers: ArrayLike<number> }[];
  /** A seed then adds only what is still missing of its numbers, and the result says how much that was. */
  topUp?: boolean;
}

export interface CoupledRun {
  /** For each region and day: its seeded infectious, and all who have become infectious there. */
  cumulative: Float64Array[];
  /** The exposed and infectious share of the people there. */
  prevalence: Float64Array[];
  /** Exposed and infectious arrivals over the whole run. */
  imported: number[];
  seeds: Seed[];
  /** S, E, I and R of each region at the end. */
  state: Float64Array;
}

/** Each day is a forward Euler step in every region, and then a day's travel. Travellers are a fair sample of a region. */
export function runCoupled({
  regions,
  routes,
  days,
  latentPeriod,
  infectiousPeriod,
  topUp,
}: CoupledInputs): CoupledRun {
  const state = new Float64Array(4 * regions.length);
  const shares = state.slice();
  regions.forEach(({ population }, k) => (state[4 * k] = population));
  const [cumulative, prevalence] = [0, 1].map(() => regions.map(() => new Float64Array(days)));
  const seeds = regions.map(({ seed }) => ({ ...seed }));
  const imported = regions.map(() => 0);

  for (let day = 0; day < days; day++) {
    for (let k = 0, at = 0; k < regions.length; k++, at += 4) {
      const { population, reproduction } = regions[k];
      const seed = seeds[k];
      let total = day > 0 ? cumulative[k][day - 1] : 0;
      if (day === seed.day) {
        if (topUp)
          Object.assign(seed, {
            exposed: Math.max(0, seed.exposed - state[at + 1]),
            infectious: Math.max(0, seed.infectious - state[at + 2]),
          });
        const room = Math.min(1, state[at] / (seed.exposed + seed.infectious)) || 0;
        state[at] -= room * (seed.exposed + seed.infectious);
        state[at + 1] += room * seed.exposed;
        state[at + 2] += room * seed.infectious;
        total += room * seed.infectious;
      }
      const infected = state[at] * Math.min(1, (reproduction[day] * state[at + 2]) / infectiousPeriod / population);
      const matured = state[at + 1] / latentPeriod;
      const recovered = state[at + 2] / infectiousPeriod;
      state[at] -= infected;
      state[at + 1] += infected - matured;
      state[at + 2] += matured - recovered;
      state[at + 3] += recovered;
      cumulative[k][day] = total + matured;
      for (let c = 0; c < 4; c++) shares[at + c] = state[at + c] / population;
      prevalence[k][day] = shares[at + 1] + shares[at + 2];
    }
    for (const { from, to, travellers } of routes) {
      const count = travellers[day];
      const here = 4 * from;
      const there = 4 * to;
      for (let c = 0; c < 4; c++) {
        const net = count * (shares[here + c] - shares[there + c]);
        state[here + c] -= net;
        state[there + c] += net;
      }
      imported[to] += count * (shares[here + 1] + shares[here + 2]);
      imported[from] += count * (shares[there + 1] + shares[there + 2]);
    }
  }
  return { cumulative, prevalence, imported, seeds, state };
}
