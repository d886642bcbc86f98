// Solves differential equations to a tolerance, by whichever of two methods gets on faster.
import { DormandPrince } from './dormand-prince.js';
import { Extrapolation } from './extrapolation.js';
import type { Method, OdeSystem, Tolerance } from './system.js';

/** In slopes. A method that has not reached its goal with so much work is set against the other. */
const FIRST_ROUND = 1500;
const MOST_SLOPES = 2e6;
/** After so much work, equations that switch with their state are taken to switch back and forth without end. */
const CHATTER = { after: 30_000, step: 1e-3 };

/**
 * A state that rises from nothing cannot be held to a relative error, and gets the absolute one. Once it has been `established`
 * times that, it is followed down to `trough`, since an outbreak grows again from whatever is left, however little.
 */
const FLOOR = { established: 1e8, trough: 1e-40 };

/** Why the solver could not go on. */
export type Halt = 'no sense' | 'too much work';

export class Solver {
  /** How far it has got. */
  t = 0;
  /** Whether it has had to step over switches that follow each other without end, and so missed its tolerance. */
  hasChattered = false;
  private readonly tolerance: Tolerance;
  private method: Method;
  private other?: Method;
  private readonly next: Float64Array;

  /** `y` is changed in place. `sums` gain the tallies. */
  constructor(
    private readonly system: OdeSystem & { switchesWithState: boolean },
    relative: number,
    private readonly absolute: number,
    readonly y: Float64Array,
    readonly sums: Float64Array,
  ) {
    this.tolerance = { relative, absolute: new Float64Array(system.size + system.tallies).fill(absolute) };
    this.method = new DormandPrince(system, this.tolerance);
    this.next = new Float64Array(system.size + system.tallies);
  }

  /** To be called when the state was changed, or the equations jump. */
  restart(): void {
    this.take(this.y);
    this.method.forget();
  }

  /** The equations must be smooth in time up to `end`. */
  advance(end: number): Halt | undefined {
    let halt = this.work(this.method, end, FIRST_ROUND, 0);
    for (let budget = FIRST_ROUND, spent = budget; !halt && this.t < end; budget *= 2) {
      if ((spent += budget) > MOST_SLOPES) return 'too much work';
      const least = this.system.switchesWithState && spent > CHATTER.after ? CHATTER.step : 0;
      const methods = [this.method, (this.other ??= new Extrapolation(this.system, this.tolerance))];
      const gains = methods.map((method) => {
        const before = this.t;
        method.forget();
        halt ??= this.work(method, end, Math.max(budget, 3 * method.cost), method instanceof DormandPrince ? least : 0);
        return this.t === before ? 0 : method.length / method.cost;
      });
      [this.method, this.other] = gains[1] > gains[0] ? [methods[1], methods[0]] : methods;
      this.method.forget();
    }
    return halt;
  }

  private take(state: Float64Array): void {
    const { y, absolute } = this;
    const floors = this.tolerance.absolute;
    const [high, low] = [FLOOR.established * absolute, FLOOR.trough * absolute];
    for (let i = 0; i < y.length; i++) {
      const value = state[i];
      y[i] = value > 0 ? value : 0;
      if (value > high) floors[i] = low;
      else if (!(value > low)) floors[i] = absolute;
    }
  }

  /** Steps of `least` are taken whatever their error is. */
  private work(method: Method, end: number, budget: number, least: number): Halt | undefined {
    const { y, sums, next } = this;
    for (let spent = 0; this.t < end && spent < budget; spent += method.cost) {
      const parts = Math.ceil((end - this.t) / Math.max(method.length, least, 1e-13 * this.t) / 1.05);
      const length = (end - this.t) / parts;
      const error = method.attempt(this.t, length, y, next);
      const isForced = length <= 1.05 * least && error > 1 && error < Infinity;
      // No step can be right across a jump in the slopes, but so short a one does no harm.
      const isShortest = length < 1e-12 * Math.max(1, this.t);
      if (error <= 1 || isForced || (isShortest && error < Infinity)) {
        this.take(next);
        for (let i = 0; i < sums.length; i++) sums[i] += Math.max(0, next[y.length + i]);
        this.t = parts === 1 ? end : this.t + length;
        this.hasChattered ||= isForced;
        method.accept();
      } else if (isShortest) return 'no sense';
      const factor = Number.isNaN(error) ? 0.25 : Math.min(5, Math.max(0.2, 0.9 * error ** (-1 / method.order)));
      // A step that was cut short at the goal says nothing against a longer one.
      method.length = parts === 1 && factor >= 1 ? Math.max(method.length, factor * length) : factor * length;
    }
    return undefined;
  }
}
