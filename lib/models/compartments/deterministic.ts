// A model as differential equations.
import type { Routine } from '../../numerics/formulas/program.js';
import { Solver } from '../../numerics/ode/solver.js';
import type { Compiled } from './compiled.js';
import type { Engine } from './engine.js';
import { ModelFault } from './faults.js';
import { badRate, timeText } from './reactions.js';

/** The rates are taken so far inside a stretch, so that at its ends they are those of its own side of a switch. */
const INSIDE = 2e-8;
/** Below this share of the smallest first value, or of one person, a number need not be right to the tolerance. */
const NEGLIGIBLE = 1e-5;

export class Deterministic implements Engine {
  readonly isWhole = false;
  readonly y: Float64Array;
  readonly sums: Float64Array;
  readonly size: number;
  readonly tallies: number;
  readonly blocks: number;
  readonly switchesWithState: boolean;
  private readonly solver: Solver;
  private readonly slopes: Routine;
  private earliest = 0;
  private latest = 0;
  private bad?: { t: number; y: Float64Array };

  constructor(
    private readonly compiled: Compiled,
    first: Float64Array,
    relative: number,
  ) {
    ({ size: this.size, tallies: this.tallies, switchesWithState: this.switchesWithState } = compiled);
    this.blocks = compiled.system.blocks;
    [this.y, this.sums, this.slopes] = [first.slice(), new Float64Array(this.tallies), compiled.slopes()];
    const smallest = first.reduce((least, value) => (value > 0 ? Math.min(least, value) : least), 1);
    this.solver = new Solver(this, relative, relative * NEGLIGIBLE * smallest, this.y, this.sums);
  }

  slope(time: number, y: Float64Array, out: Float64Array): boolean {
    const t = Math.min(this.latest, Math.max(this.earliest, time));
    if (this.compiled.dependsOnTime) this.compiled.program.setTime(t);
    if (this.slopes(t, y, out) === 1) return true;
    this.bad = { t, y: y.slice(0, this.size) };
    return false;
  }

  startDay(): void {}

  advance(from: number, to: number, hasJumped: boolean): void {
    const { solver, compiled } = this;
    this.earliest = from + INSIDE;
    this.latest = to - INSIDE;
    if (hasJumped) solver.restart();
    const halt = solver.advance(to);
    if (!halt) return;
    const { t, y } = (halt === 'no sense' && this.bad) || { t: solver.t, y: this.y };
    compiled.program.setTime(t);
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
