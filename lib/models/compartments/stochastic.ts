// A model with whole people and chance, in fixed steps.
import { CountDraws } from '../../numerics/count-draws.js';
import type { Routine } from '../../numerics/formulas/program.js';
import { ROUNDING, type Compiled } from './compiled.js';
import type { Engine } from './engine.js';
import { badRate, reactionsOf, type Reactions } from './reactions.js';
import { NONE } from './system.js';

/** What the stepped and the exact runs share. The state after the last is the world outside, which counts as one person. */
export abstract class Stochastic implements Engine {
  readonly isWhole = true;
  readonly y: Float64Array;
  readonly sums: Float64Array;
  protected readonly size: number;
  protected readonly draws: CountDraws;
  protected readonly reactions: Reactions;
  protected readonly rates: Float64Array;
  /** For each state, the sum of its rates. */
  protected readonly leaving: Float64Array;
  protected readonly changes: Float64Array;
  private readonly writeRates: Routine;

  constructor(
    protected readonly compiled: Compiled,
    seed: number,
  ) {
    const { size, tallies, starts } = compiled;
    this.size = size;
    [this.y, this.leaving, this.changes] = [0, 1, 2].map(() => new Float64Array(size + 1));
    this.y[size] = 1;
    [this.sums, this.rates] = [tallies, starts[starts.length - 1]].map((length) => new Float64Array(length));
    [this.draws, this.reactions, this.writeRates] = [
      new CountDraws(seed, 'model'),
      reactionsOf(compiled),
      compiled.rates(),
    ];
  }

  abstract advance(from: number, to: number): void;

  /** Each day has a stream of its own, so that scenarios which have parted still draw alike. */
  startDay(run: number, day: number): void {
    this.draws.start(run, day);
  }

  share(people: number, share: number): number {
    return this.draws.binomial(people, share);
  }

  warnings(): string[] {
    return [];
  }

  /** Fills `rates` and `leaving` for a state, and returns the events a day. The program's time must be set. */
  protected weigh(t: number, y: Float64Array): number {
    const { rates, leaving, size } = this;
    const { firsts, rate } = this.reactions;
    this.writeRates(t, y, rates);
    let total = 0;
    for (let source = 0; source <= size; source++) {
      let sum = 0;
      const people = y[source];
      if (people > 0) {
        for (let n = firsts[source], end = firsts[source + 1]; n < end; n++) {
          const own = rates[rate[n]];
          if (own > 0) sum += own;
          else if (own > ROUNDING) rates[rate[n]] = 0;
          else sum = NaN;
        }
        total += sum * people;
      }
      leaving[source] = sum;
    }
    if (total < 1e20) return total;
    throw badRate(this.compiled, t, y);
  }

  /** Shares out by the rates those who leave one state. They arrive once `settle` is called. */
  protected send(source: number, count: number): void {
    const { rates, changes, sums, draws } = this;
    const { firsts, rate, to, tally } = this.reactions;
    changes[source] -= count;
    let last = firsts[source + 1] - 1;
    while (rates[rate[last]] === 0) last--;
    for (let n = firsts[source], rest = this.leaving[source]; count > 0; n++) {
      const own = rates[rate[n]];
      const taken = n === last ? count : own > 0 ? draws.binomial(count, own / rest) : 0;
      if (to[n] !== NONE) changes[to[n]] += taken;
      if (tally[n] !== NONE) sums[tally[n]] += taken;
      count -= taken;
      rest = Math.max(rest - own, Number.MIN_VALUE);
    }
  }

  protected settle(): void {
    const { y, changes, size } = this;
    for (let source = 0; source < size; source++) {
      y[source] += changes[source];
      changes[source] = 0;
    }
  }
}

/** The rates are those at the start of each step. */
export class Stepped extends Stochastic {
  constructor(
    compiled: Compiled,
    seed: number,
    private readonly stepsADay: number,
  ) {
    super(compiled, seed);
  }

  advance(from: number, to: number): void {
    const { y, leaving, size, draws, stepsADay, compiled } = this;
    const length = 1 / stepsADay;
    const end = Math.ceil(to * stepsADay - 1e-6);
    for (let step = Math.ceil(from * stepsADay - 1e-6); step < end; step++) {
      const t = step / stepsADay;
      if (compiled.dependsOnTime) compiled.program.setTime(t);
      if (this.weigh(t, y) === 0 && !compiled.dependsOnTime) return;
      for (let source = 0; source <= size; source++) {
        const hazard = leaving[source] * length;
        if (hazard === 0) continue;
        const count = source < size ? draws.leavers(y[source], hazard) : draws.poisson(hazard);
        if (count > 0) this.send(source, count);
      }
      this.settle();
    }
  }
}
