// Solves differential equations to a tolerance, by whichever of two methods gets on faster.
import type { Region, Routine } from '../assembly/assembly.js';
import type { Code, Within } from '../assembly/code.js';
import { load, pair, ZERO, type Pair } from '../assembly/instructions.js';
import { DormandPrince } from './dormand-prince.js';
import { Extrapolation } from './extrapolation.js';
import type { Method, OdeSystem, Workings } from './system.js';

/** In slopes. A method that has not reached its goal with so much work is set against the other. */
const FIRST_ROUND = 1500;
const MOST_SLOPES = 2e6;
/** After so much work, equations that switch with their state are taken to switch back and forth without end. */
const CHATTER = { after: 30_000, step: 1e-3 };

/** Below this share of the smallest first value, or of 1, a number need not be right to the tolerance. */
const NEGLIGIBLE = 1e-5;
/**
 * A state that rises from nothing cannot be held to a relative error, and gets the absolute one. Once it has been `established`
 * times that, it is followed down to `trough`, since an outbreak grows again from whatever is left, however little.
 */
const FLOOR = { established: 1e8, trough: 1e-40 };

/** Why the solver could not go on. */
export type Halt = 'no sense' | 'too much work';

interface Equations extends OdeSystem {
  switchesWithState: boolean;
  longestStep: number;
}

export class Solver {
  /** Where its last step began, until that is settled, and where it ended. */
  t = 0;
  private reached = 0;
  /** Whether it has had to step over switches that follow each other without end, and so missed its tolerance. */
  hasChattered = false;
  readonly workings: Workings;
  private readonly explicit: DormandPrince;
  private implicit?: Extrapolation;
  private method: Method;
  /** The method of a step that is not yet settled. */
  private pending?: Method;
  /** The absolute error that is allowed, and the two levels of `FLOOR`. */
  private readonly levels: Region;
  private readonly settling: Routine;

  /** `y` gets the state at each time that is asked for, and `sums` gain the tallies. */
  constructor(
    private readonly system: Equations,
    relative: number,
    private readonly y: Region,
    sums: Region,
  ) {
    const { assembly, size, tallies } = system;
    const [state, trial, next, absolute, given] = [size, size, size + tallies, size + tallies, tallies].map((length) =>
      assembly.array(length),
    );
    this.workings = { state, trial, next, absolute, relative };
    this.levels = assembly.array(3);
    /** `given` is what the sums have had of this step's gains. */
    const give = (code: Code, at: Within, gain: Pair, isWhole = false): void => {
      const upToNow = code.variable('pair', gain);
      code.add(at(sums.address), pair.greater(ZERO, pair.subtract(upToNow, load(at(given.address)))));
      code.store(at(given.address), isWhole ? ZERO : upToNow);
    };
    this.method = this.explicit = new DormandPrince(system, this.workings, { states: y, takeGain: give });
    this.settling = assembly.define([], (code) => {
      const [usual, high, low] = [0, 1, 2].map((k) => code.variable('pair', load(this.levels.at(k))));
      code.inPairs(size, (at) => {
        const value = code.variable('pair', pair.greater(ZERO, load(at(next.address))));
        const otherwise = pair.choose(pair.less(low, value), load(at(absolute.address)), usual);
        code.store(at(state.address), value);
        code.store(at(absolute.address), pair.choose(pair.less(high, value), low, otherwise));
      });
      code.inPairs(tallies, (at) => give(code, at, load(at(next.address, size)), true));
    });
  }

  /** From `y` at time 0. */
  start(): void {
    const { absolute, relative } = this.workings;
    const usual =
      relative * NEGLIGIBLE * this.y.values.reduce((least, own) => (own > 0 && own < least ? own : least), 1);
    this.levels.values.set([usual, FLOOR.established * usual, FLOOR.trough * usual]);
    absolute.values.fill(usual);
    this.t = this.reached = 0;
    this.pending = undefined;
    this.hasChattered = false;
    [this.method, this.implicit, this.explicit.length] = [this.explicit, undefined, 0.1];
    this.restart();
  }

  /** To be called at a `limit`, when `y` was changed or the equations jump. */
  restart(): void {
    this.workings.next.values.fill(0).set(this.y.values);
    this.settling.run();
    this.method.forget();
  }

  /** The equations must be smooth in time up to `limit`, and its steps may reach that far. */
  advance(end: number, limit: number): Halt | undefined {
    const halt =
      this.work(this.method, end, limit, FIRST_ROUND, 0) ?? (this.reached < end ? this.race(end, limit) : undefined);
    if (halt) return halt;
    const length = this.reached - this.t;
    if (this.reached > end) this.explicit.read((end - this.t) / length, length);
    else {
      this.settle();
      this.y.values.set(this.workings.state.values);
    }
    return undefined;
  }

  private race(end: number, limit: number): Halt | undefined {
    let halt: Halt | undefined;
    for (let budget = FIRST_ROUND, spent = budget; !halt && this.reached < end; budget *= 2) {
      if ((spent += budget) > MOST_SLOPES) return 'too much work';
      const least = this.system.switchesWithState && spent > CHATTER.after ? CHATTER.step : 0;
      this.implicit ??= new Extrapolation(this.system, this.workings);
      const methods = [this.method, this.method === this.explicit ? this.implicit : this.explicit];
      const gains = methods.map((method) => {
        const before = this.reached;
        method.forget();
        halt ??= this.work(method, end, limit, Math.max(budget, 3 * method.cost), method === this.explicit ? least : 0);
        return this.reached === before ? 0 : method.length / method.cost;
      });
      this.method = methods[Number(gains[1] > gains[0])];
      this.method.forget();
    }
    return halt;
  }

  private settle(): void {
    if (!this.pending) return;
    this.settling.run();
    this.pending.accept();
    this.pending = undefined;
    this.t = this.reached;
  }

  /** Steps of `least` are taken whatever their error is. Only the explicit method can step past `end`, and read back. */
  private work(method: Method, end: number, limit: number, budget: number, least: number): Halt | undefined {
    const goal = method === this.explicit ? limit : end;
    for (let spent = 0; this.reached < end && spent < budget; spent += method.cost) {
      this.settle();
      const wanted = Math.min(this.system.longestStep, Math.max(method.length, least, 1e-13 * this.t));
      const isLast = goal - this.t <= 1.05 * wanted;
      const length = isLast ? goal - this.t : wanted;
      const error = method.attempt(this.t, length);
      const isForced = length <= 1.05 * least && error > 1 && error < Infinity;
      // No step can be right across a jump in the slopes, but so short a one does no harm.
      const isShortest = length < 1e-12 * Math.max(1, this.t);
      if (error <= 1 || isForced || (isShortest && error < Infinity)) {
        this.pending = method;
        this.reached = isLast ? goal : this.t + length;
        this.hasChattered ||= isForced;
      } else if (isShortest) return 'no sense';
      const factor = Number.isNaN(error) ? 0.25 : Math.min(5, Math.max(0.2, 0.9 * error ** (-1 / method.order)));
      // A step that was cut short at the goal says nothing against a longer one.
      method.length = isLast && factor >= 1 ? Math.max(method.length, factor * length) : factor * length;
    }
    return undefined;
  }
}
