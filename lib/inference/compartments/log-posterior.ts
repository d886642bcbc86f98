// The posterior density of a deterministic model, with its gradient: one pass forward that fills a tape, and one back along it.
import { InputError } from '../../core/errors.js';
import { breaksOf, type Break } from '../../models/compartments/days.js';
import { switchFinder } from '../../models/compartments/switches.js';
import type { Region } from '../../numerics/assembly/assembly.js';
import { STATES_A_STEP } from '../../numerics/ode/fixed-steps.js';
import type { Target } from '../../numerics/sampling/target.js';
import { Packer } from './packer.js';
import { Passes } from './passes.js';
import type { Problem } from './problem.js';

const [STEP, DAY_END] = [-1, -2];
/** A step's length times a rate must stay below about 3.3. */
const STABLE = 2.5;
const MAX_TAPE = 1e8;
/** A tape of up to so many numbers costs next to nothing, and saves making the code again for finer steps. */
const SMALL_TAPE = 5e5;

/** A step, the end of a day, or the pulse of that number. The rest are addresses. */
interface Move {
  kind: number;
  t: number;
  length: number;
  state: number;
  totals: number;
  carried: number;
  report: number;
}

export class ModelPosterior implements Target {
  readonly dimension: number;
  readonly packer: Packer;
  /** The most steps a day that it has room for. */
  readonly mostSteps: number;
  /** The numbers in each day's report. */
  readonly width: number;
  stepsADay = 0;
  private readonly passes: Passes;
  private readonly breaks: Break[];
  private readonly tapes: Record<'states' | 'totals' | 'carried' | 'reports', Region>;
  private moves: Move[] = [];

  constructor(
    readonly problem: Problem,
    stepsADay = 1,
  ) {
    const [{ compiled }, { days }] = [problem, problem.table];
    const program = compiled.newProgram();
    this.packer = new Packer(program, problem);
    this.dimension = this.packer.dimension;
    this.passes = new Passes(program, problem, this.dimension);
    const { totals, carried, report } = this.passes.lengths;
    this.breaks = breaksOf(compiled.system, switchTimesOf(problem), days);
    const perStep = STATES_A_STEP * compiled.size;
    this.mostSteps = Math.max(2 * stepsADay, Math.min(1024, Math.floor(SMALL_TAPE / (perStep * days))));
    const length = perStep * (this.mostSteps * days + 2 * this.breaks.length);
    if (length + (days + 2) * (totals + carried + report) > MAX_TAPE)
      throw new InputError(
        `${compiled.size} states over ${days} days, in ${stepsADay} steps a day, are too many to fit. The limit is ${MAX_TAPE} numbers in one pass.`,
      );
    const array = (count: number): Region => program.assembly.array(count);
    this.tapes = {
      states: array(length),
      totals: array((days + 1) * totals),
      carried: array((days + 2) * carried),
      reports: array((days + 1) * report),
    };
    this.width = report;
    program.start();
    this.useSteps(stepsADay);
  }

  /** Roughly how many numbers a pass works out. */
  get work(): number {
    const [{ compiled, table }, { carried, report }] = [this.problem, this.passes.lengths];
    return table.days * (STATES_A_STEP * compiled.size * this.stepsADay + carried + report);
  }

  useSteps(stepsADay: number): void {
    const { breaks, tapes, problem } = this;
    const [{ size }, { lengths }] = [problem.compiled, this.passes];
    let state = tapes.states.address;
    const add = (kind: number, day: number, t: number, length = 0): void => {
      const [totals, carried] = [
        tapes.totals.address + 8 * day * lengths.totals,
        tapes.carried.address + 8 * day * lengths.carried,
      ];
      this.moves.push({
        kind,
        t,
        length,
        state,
        totals,
        carried,
        report: tapes.reports.address + 8 * day * lengths.report,
      });
      state += 8 * size * (kind === STEP ? STATES_A_STEP : kind === DAY_END ? 0 : 1);
    };
    [this.moves, this.stepsADay] = [[], stepsADay];
    add(DAY_END, 0, 0);
    for (let day = 1, next = 0; day <= problem.table.days; day++) {
      for (let t = day - 1; t < day && size > 0;) {
        for (; breaks[next].t <= t; next++)
          if (breaks[next].pulse !== undefined) add(breaks[next].pulse as number, day, t);
        const to = Math.min(day, breaks[next].t);
        const steps = Math.max(1, Math.ceil((to - t) * stepsADay - 1e-6));
        for (let k = 0; k < steps; k++) add(STEP, day, t + ((to - t) * k) / steps, (to - t) / steps);
        t = to;
      }
      add(DAY_END, day, day);
    }
  }

  /** Returns whether the first state and the rates made sense. */
  private forward(x: ArrayLike<number>, reports: boolean): boolean {
    const { passes, moves, tapes } = this;
    const [stepping, ending, reporting] = [passes.step.forward.run, passes.dayEnd.forward.run, passes.report.run];
    this.packer.unpack(x);
    passes.first.forward.run(tapes.states.address);
    const states = tapes.states.values;
    for (let i = 0; i < this.problem.compiled.size; i++) if (!(states[i] > -1e-12)) return false;
    tapes.totals.values.fill(0);
    for (let k = 0; k < moves.length; k++) {
      const { kind, t, length, state, totals, carried, report } = moves[k];
      if (kind === STEP) {
        if (stepping(t, length, state, totals) === 0) return false;
      } else if (kind !== DAY_END) passes.pulses[kind].forward.run(t, state, totals);
      else if (reports) reporting(t, state, totals, carried, report);
      else if (passes.lengths.carried > 0) ending(t, state, totals, carried);
    }
    return true;
  }

  logDensity(x: Float64Array, gradient: Float64Array): number {
    if (!this.forward(x, false)) return NaN;
    const { passes, moves } = this;
    const [stepping, ending] = [passes.step.backward.run, passes.dayEnd.backward.run];
    passes.reset.run();
    for (let k = moves.length - 1; k >= 0; k--) {
      const { kind, t, length, state, totals, carried } = moves[k];
      if (kind === STEP) stepping(t, length, state);
      else if (kind === DAY_END) ending(t, state, totals, carried);
      else passes.pulses[kind].backward.run(t, state);
    }
    passes.first.backward.run();
    return passes.sum.values[0] + this.finish(gradient);
  }

  private finish(gradient: Float64Array): number {
    this.passes.result.run();
    const { values } = this.passes.gradient;
    for (let i = 0; i < values.length; i++) gradient[i] = values[i];
    return this.packer.logPrior();
  }

  /** The same with no data. */
  prior(): Target {
    const { dimension, packer, passes } = this;
    return { dimension, logDensity: (x, gradient) => (packer.unpack(x), passes.reset.run(), this.finish(gradient)) };
  }

  /** Whether the steps are short enough for the rates at `x`. Longer ones give numbers that may look right, and are not. */
  isStableAt(x: ArrayLike<number>): boolean {
    const isSlow = ({ kind, t, length, state }: Move): boolean =>
      kind !== STEP || length * this.passes.fastest.run(t + length / 2, state) < STABLE;
    return this.forward(x, false) && this.moves.every(isSlow);
  }

  /** Each day's report in turn, in one array that is used again. Nothing if the rates make no sense. */
  reports(x: ArrayLike<number>): Float64Array | undefined {
    return this.forward(x, true) ? this.tapes.reports.values : undefined;
  }
}

function switchTimesOf({ compiled, table }: Problem): number[] {
  if (compiled.switches.length === 0) return [];
  const program = compiled.newProgram();
  const find = switchFinder(program, compiled);
  program.start();
  return find(table.days);
}
