// All the code that the runs of a model need.
import type { Program } from '../../numerics/formulas/program.js';
import { borrow, type Loan } from '../../numerics/formulas/reuse.js';
import type { Compiled } from './compiled.js';
import { Deterministic } from './deterministic.js';
import { workshopFor, type Engine, type Workshop } from './engine.js';
import { Exact } from './exact.js';
import { firstStateIn } from './first-state.js';
import { Recorder } from './recorder.js';
import { Stepped } from './stochastic.js';
import { switchFinder } from './switches.js';

export interface Method {
  stochastic: boolean;
  /** Without it, a stochastic run is exact. */
  stepsADay?: number;
  tolerance: number;
}

/** What moves people. */
export interface Mover {
  program: Program;
  workshop: Workshop;
  engine: Engine;
  /** For each pulse. */
  sizes: ((t: number) => Float64Array)[];
  firstState(this: void, compiled: Compiled): Float64Array;
  switchTimes(this: void, days: number): number[];
}

export interface Machine extends Mover {
  recorder: Recorder;
}

/** Its program has yet to start. */
export function moverOf(compiled: Compiled, copies: number, { stochastic, stepsADay, tolerance }: Method): Mover {
  const workshop = workshopFor(compiled, copies);
  const [{ program }, { terms, pulses }] = [workshop, compiled.system];
  return {
    program,
    workshop,
    engine: !stochastic
      ? new Deterministic(workshop, tolerance)
      : stepsADay
        ? new Stepped(workshop, stepsADay)
        : new Exact(workshop),
    sizes: pulses.map(({ rate }) => program.writer([[rate, terms.full]])),
    firstState: firstStateIn(program, compiled),
    switchTimes: switchFinder(program, compiled),
  };
}

export function borrowMachine(compiled: Compiled, copies: number, method: Method): Loan<Machine> {
  const purpose = ['runs', copies, method.stochastic, method.stepsADay, method.tolerance, compiled.outline()];
  const loan = borrow(compiled.system.terms, compiled.layout, purpose, () => {
    const mover = moverOf(compiled, copies, method);
    return { ...mover, recorder: new Recorder(mover.workshop) };
  });
  loan.made.workshop.compiled = compiled;
  return loan;
}
