// A model as differential equations.
import type { Region } from '../../numerics/assembly/assembly.js';
import { load, loadReal, real, storeReal } from '../../numerics/assembly/instructions.js';
import { Solver } from '../../numerics/ode/solver.js';
import type { Engine, Workshop } from './engine.js';
import { ModelFault } from './faults.js';
import { badRate, timeText } from './reactions.js';
import { writeSlopes } from './slopes.js';

/** The rates are taken so far inside a stretch, so that at its ends they are those of its own side of a switch. */
const INSIDE = 2e-8;
const [EARLIEST, LATEST, FAILED] = [0, 1, 2];

export class Deterministic implements Engine {
  readonly isWhole = false;
  private readonly solver: Solver;
  /** The ends of the stretch, and the last time at which the slopes made no sense, with `bad` the state then. */
  private readonly times: Region;
  private readonly bad: Region;

  constructor(
    private readonly workshop: Workshop,
    relative: number,
  ) {
    const { compiled, program, sums } = workshop;
    const [{ assembly }, { size, tallies, switchesWithState }] = [program, compiled];
    const [times, bad] = ([this.times, this.bad] = [assembly.array(3), assembly.array(size)]);
    const slopes = assembly.define(['real', 'whole', 'whole'], (code, t, y, out) => {
      if (compiled.dependsOnTime)
        code.set(t, real.min(loadReal(times.at(LATEST)), real.max(loadReal(times.at(EARLIEST)), t)));
      code.returnWhen(writeSlopes(workshop, code, { t, y }, out), real.of(1));
      code.write(storeReal(times.at(FAILED), t));
      code.inPairs(size, (at) => code.store(at(bad.address), load(at(y))));
    });
    // What comes and goes between the stages of a long step would not be seen.
    const longestStep = compiled.mayBump || switchesWithState ? 1 : Infinity;
    const equations = {
      assembly,
      size,
      tallies,
      blocks: compiled.system.blocks,
      slopes,
      switchesWithState,
      longestStep,
    };
    this.solver = new Solver(equations, relative, program.state, sums);
  }

  startDay(day: number): void {
    if (day > 0) return;
    this.solver.start();
    this.times.values.set([INSIDE, 0, NaN]);
  }

  advance(from: number, to: number, limit: number, hasJumped: boolean): void {
    const { solver } = this;
    const times = this.times.values;
    times[LATEST] = limit - INSIDE;
    if (hasJumped) {
      times[EARLIEST] = from + INSIDE;
      solver.restart();
    }
    const halt = solver.advance(to, limit);
    if (!halt) return;
    const { compiled } = this.workshop;
    const [t, y] =
      halt === 'no sense' && times[FAILED] >= 0
        ? [times[FAILED], this.bad.values]
        : [solver.t, solver.workings.state.values];
    if (halt === 'no sense' || y.some((people) => people > 1e20)) throw badRate(compiled, t, y);
    throw new ModelFault(
      ['flows'],
      `${timeText(compiled, t)} the equations change too fast to be solved. Look for a rate that grows without bound, as doses / S does where ration would not.`,
    );
  }

  share(people: number, share: number): number {
    return people * share;
  }

  warnings(): string[] {
    const warning =
      'A condition on the compartments switches on and off without end, as when a measure holds cases at its own threshold. ' +
      'Those days are right to about three digits only. A smooth switch, such as logistic((I - limit) / width), settles it.';
    return this.solver.hasChattered ? [warning] : [];
  }
}
