// Each single way from one state to another, listed by the state that it leaves.
import { addDays } from '../../core/calendar.js';
import { ROUNDING } from '../../numerics/formulas/operations.js';
import type { Program } from '../../numerics/formulas/program.js';
import { BY_MEMBER, BY_PAIR } from '../../numerics/formulas/terms.js';
import type { Compiled } from './compiled.js';
import { ModelFault } from './faults.js';
import { membersOf } from './strata.js';
import { NONE } from './system.js';

/** The reactions of source s are those from `firsts[s]` to `firsts[s + 1]`. The last source is the world outside. */
export interface Reactions {
  firsts: Int32Array;
  /** Where `ratesOf` writes its rate. */
  rate: Int32Array;
  /** Its state and its tally, or `NONE`. */
  to: Int32Array;
  tally: Int32Array;
}

export function reactionsOf(compiled: Compiled): Reactions {
  const { system, cells, size, starts, layout } = compiled;
  const strides = layout.strides(system.terms.full);
  const count = starts[starts.length - 1];
  const [sources, targets, tallies] = [0, 1, 2].map(() => new Int32Array(count));
  const firsts = new Int32Array(size + 3);
  system.transitions.forEach((own, k) => {
    const shape = compiled.loopOf(own);
    const lengths = layout.lengths(shape);
    for (let n = starts[k]; n < starts[k + 1]; n++) {
      let [rest, here, there] = [n - starts[k], 0, 0];
      for (let s = shape.length - 1; s >= 0; s--) {
        const place = rest % lengths[s];
        rest = (rest - place) / lengths[s];
        here += strides[s] * (shape[s] === BY_PAIR ? layout.links[s].row[place] : place);
        there += strides[s] * (shape[s] === BY_PAIR ? layout.links[s].column[place] : place);
      }
      const stays = own.along !== undefined && here === there;
      sources[n] = stays ? NONE : own.from === NONE ? size : own.from * cells + here;
      targets[n] = own.to === NONE ? NONE : own.to * cells + there;
      tallies[n] = own.tally === NONE ? NONE : own.tally * cells + here;
      if (!stays) firsts[sources[n] + 2]++;
    }
  });
  for (let s = 1; s < firsts.length; s++) firsts[s] += firsts[s - 1];
  const rate = new Int32Array(firsts[size + 2]);
  sources.forEach((source, n) => source === NONE || (rate[firsts[source + 1]++] = n));
  return {
    firsts: firsts.subarray(0, size + 2),
    rate,
    to: rate.map((n) => targets[n]),
    tally: rate.map((n) => tallies[n]),
  };
}

interface Rates {
  program: Program;
  /** Writes each reaction's rate, as the model has it, into one array. */
  ratesAt(this: void, t: number, y: Float64Array): Float64Array;
}

export function ratesOf(compiled: Compiled): Rates {
  const program = compiled.newProgram();
  const write = program.writer(compiled.system.transitions.map((own) => [own.rate, compiled.loopOf(own)]));
  return { program, ratesAt: (t, y) => (program.state.values.set(y), write(t)) };
}

export function timeText({ system }: Compiled, t: number): string {
  const { start } = system.scope;
  const rounded = Number(t.toFixed(2));
  return `at t = ${rounded}${start ? `, which is on ${addDays(start, Math.floor(rounded))}` : ''}`;
}

export function cellText({ system: { strata, terms } }: Compiled, cell: number): string {
  const copies =
    terms.full.length > strata.length && terms.full.at(-1) === BY_MEMBER ? terms.sizes[terms.sizes.length - 1] : 1;
  return strata.length > 0 ? ` for ${membersOf(strata, terms.full)[Math.floor(cell / copies)].join(', ')}` : '';
}

/** Names the first rate that makes no sense in this state. */
export function badRate(compiled: Compiled, t: number, y: Float64Array): ModelFault {
  const { system, starts, size, cells } = compiled;
  const { firsts, rate } = reactionsOf(compiled);
  const { program, ratesAt } = ratesOf(compiled);
  program.start();
  const rates = ratesAt(t, y);
  for (let source = 0; source <= size; source++) {
    const bad = rate
      .subarray(firsts[source], firsts[source + 1])
      .find((n) => !(rates[n] > ROUNDING && rates[n] < Infinity));
    if (bad === undefined || y[source] <= 0) continue;
    const k = starts.findLastIndex((start) => start <= bad);
    const what = rates[bad] < 0 ? 'turns negative' : `is ${rates[bad]}`;
    const cause =
      rates[bad] < 0
        ? 'A flow has one direction, and max(0, …) keeps it so.'
        : 'Look for a division by zero, or the log or root of a negative number.';
    const where = cellText(compiled, source < size ? source % cells : bad - starts[k]);
    return new ModelFault(system.transitions[k].path, `the rate ${what}${where} ${timeText(compiled, t)}. ${cause}`);
  }
  return new ModelFault(['flows'], `the numbers of people grow without bound ${timeText(compiled, t)}.`);
}
