// A model with whole people and chance, in fixed steps.
import { standard, type Routine } from '../../numerics/assembly/assembly.js';
import { real, whole } from '../../numerics/assembly/instructions.js';
import { stateFor } from '../../numerics/random.js';
import { Departures, type Leavers } from './departures.js';
import type { Engine, Workshop } from './engine.js';
import { badRate } from './reactions.js';

/** What the stepped and the exact runs share. */
export abstract class Stochastic implements Engine {
  readonly isWhole = true;
  private readonly key: number[];

  constructor(
    protected readonly workshop: Workshop,
    seed: number,
  ) {
    this.key = stateFor([seed, 'model']);
  }

  abstract advance(from: number, to: number): void;

  /** Each day has a stream of its own, so that scenarios which have parted still draw alike. */
  startDay(run: number, day: number): void {
    this.workshop.program.assembly.standard.stream(this.key[0], this.key[1], run, day);
  }

  share(people: number, share: number): number {
    return this.workshop.program.assembly.standard.binomial(people, share);
  }

  warnings(): string[] {
    return [];
  }
}

/** The rates are those at the start of each step. */
export class Stepped extends Stochastic {
  /** Takes the steps from one number up to another. Returns the time at which a rate made no sense, or else −1. */
  private readonly stepping: Routine;

  constructor(
    workshop: Workshop,
    seed: number,
    private readonly stepsADay: number,
  ) {
    super(workshop, seed);
    const { compiled, program } = workshop;
    const [departures, length, y] = [new Departures(workshop), real.of(1 / stepsADay), program.state.address];
    const leavers: Leavers = (people, leaving) => standard('leavers', people, real.multiply(leaving, length));
    this.stepping = program.assembly.define(['real', 'real'], (code, step, end) => {
      code.repeat((leave) => {
        leave(whole.not(real.less(step, end)));
        const t = code.variable('real', real.divide(step, real.of(stepsADay)));
        const events = departures.write(code, y, { t, y }, length, leavers, t);
        if (!compiled.dependsOnTime) leave(real.equal(events, real.of(0)));
        code.set(step, real.add(step, real.of(1)));
      });
      return real.of(-1);
    });
  }

  advance(from: number, to: number): void {
    const { stepsADay, workshop } = this;
    const failed = this.stepping.run(Math.ceil(from * stepsADay - 1e-6), Math.ceil(to * stepsADay - 1e-6));
    if (failed >= 0) throw badRate(workshop.compiled, failed, workshop.program.state.values);
  }
}
