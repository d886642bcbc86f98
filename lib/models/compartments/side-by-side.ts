// Many runs of a small model go side by side, so that each loop has enough to do. The runs are one more stratum, and the last.
import { MOST_COPIES } from '../../numerics/assembly/standard.js';
import type { Term } from '../../numerics/formulas/terms.js';
import type { System } from './system.js';

/** So many states in all still fit in the processor's nearest cache. */
const MOST_STATES = 1024;

/** A power of 2. */
export function copiesFor(states: number, runs: number): number {
  return 2 ** Math.floor(Math.log2(Math.max(1, Math.min(MOST_COPIES, MOST_STATES / states, runs))));
}

/** Its `strata` and its `scope` are still those of one run. */
export function sideBySide(system: System, copies: number): System & { widen(this: void, term: Term): Term } {
  const { terms, widen } = system.terms.sideBySide(copies);
  const { totals, carried, values } = system.dayEnd;
  return {
    ...system,
    terms,
    widen,
    dayEnd: {
      totals: new Map([...totals].map(([tally, term]) => [tally, widen(term)])),
      carried: carried.map(({ before, after }) => ({ before: widen(before), after: widen(after) })),
      values: values.map((own) => ({ ...own, term: widen(own.term) })),
    },
    compartments: system.compartments.map((own) => ({ ...own, first: widen(own.first) })),
    transitions: system.transitions.map((own) => ({ ...own, rate: widen(own.rate) })),
    pulses: system.pulses.map((own) => ({ ...own, rate: widen(own.rate) })),
    definitions: system.definitions.map((own) => ({ ...own, term: widen(own.term) })),
  };
}
