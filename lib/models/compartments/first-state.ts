// The people in each state at t = 0.
import type { Program } from '../../numerics/formulas/program.js';
import type { Compiled } from './compiled.js';
import { ModelFault } from './faults.js';
import { cellText } from './reactions.js';

/** Gives a function for when the program has started. Those in a compartment with stages start at the first. */
export function firstStateIn(
  program: Program,
  { cells, size, system }: Compiled,
): (compiled: Compiled) => Float64Array {
  const write = program.writer(system.compartments.map(({ first }) => [first, system.terms.full]));
  return (compiled) => {
    const [state, values] = [new Float64Array(size), write(0)];
    system.compartments.forEach(({ name, blocks }, k) => {
      for (let cell = 0; cell < cells; cell++) {
        const people = values[k * cells + cell];
        if (!(people > -1e-12 && people < Infinity))
          throw new ModelFault(
            ['compartments', name],
            `its first value is ${people}${cellText(compiled, cell)}, and must be a number of people from 0 up.`,
          );
        state[blocks[0] * cells + cell] = Math.max(0, people);
      }
    });
    return state;
  };
}
