// The times at which a model's rates jump or bend. No step of a run reaches across one.
import type { Program } from '../../numerics/formulas/program.js';
import type { Compiled } from './compiled.js';

/** A comparison with t that turns and turns back within less than this can be missed. */
const LOOKS_A_DAY = 8;
const PRECISION = 1e-10;
const MOST_A_DAY = 100;

/** Gives a function for when the program has started, which lists them in order, after 0 and up to `days`. */
export function switchFinder(program: Program, { switches }: Compiled): (days: number) => number[] {
  if (switches.length === 0) return () => [];
  const write = program.writer(switches.map((term) => [term, term.shape]));
  return (days) => switchTimes(write, days);
}

function switchTimes(write: (t: number) => Float64Array, days: number): number[] {
  const now = write(0);
  const before = now.slice();
  function differs(t: number): boolean {
    write(t);
    for (let k = 0; k < now.length; k++) if (!Object.is(now[k], before[k])) return true;
    return false;
  }
  const times: number[] = [];
  let from = PRECISION;
  differs(from);
  before.set(now);
  for (let look = 1; look <= LOOKS_A_DAY * days; look++) {
    const end = look / LOOKS_A_DAY;
    while (differs(end) && times.length < MOST_A_DAY * Math.ceil(end)) {
      let to = end;
      while (to - from > PRECISION) {
        const middle = (from + to) / 2;
        if (differs(middle)) to = middle;
        else from = middle;
      }
      differs((from = to));
      before.set(now);
      times.push(Number(to.toFixed(8)));
    }
    from = end;
  }
  return times;
}
