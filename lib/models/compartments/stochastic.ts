// A model with whole people and chance, in fixed steps.
import type { Routine } from '../../numerics/assembly/assembly.js';
import type { Type } from '../../numerics/assembly/code.js';
import { pair, real, whole } from '../../numerics/assembly/instructions.js';
import { standard } from '../../numerics/assembly/standard.js';
import { Departures, type Hazard } from './departures.js';
import type { Engine, Workshop } from './engine.js';
import { badRate } from './reactions.js';

/** What the stepped and the exact runs share. */
export abstract class Stochastic implements Engine {
  readonly isWhole = true;
  private readonly starting: Routine;

  constructor(protected readonly workshop: Workshop) {
    const parameters = new Array<Type>(5).fill('whole');
    this.starting = workshop.program.assembly.define(parameters, (code, high, low, day, run, lastRun) => {
      code.write(standard('useStream', whole.of(0)));
      code.countTo(whole.of(workshop.copies), 1, (copy) => {
        code.write(standard('startStream', copy, high, low, run, day));
        code.set(run, whole.add(run, whole.less(run, lastRun)));
      });
    });
  }

  abstract advance(from: number, to: number, limit: number, hasJumped: boolean): void;

  /** Each day has a stream of its own, so that scenarios which have parted still draw alike. */
  startDay(day: number, key: number[], firstRun: number, lastRun: number): void {
    this.starting.run(key[0], key[1], day, firstRun, lastRun);
  }

  share(people: number, share: number, copy: number): number {
    const { useStream, binomial } = this.workshop.program.assembly.standard;
    useStream(copy);
    return binomial(people, share);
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
    private readonly stepsADay: number,
  ) {
    super(workshop);
    const { compiled, program } = workshop;
    const [length, y] = [real.of(1 / stepsADay), program.state.address];
    const hazard: Hazard = (leaving) => pair.multiply(leaving, program.assembly.number(1 / stepsADay));
    this.stepping = program.assembly.define(['real', 'real'], (code, step, end) => {
      code.repeat((leave) => {
        leave(whole.not(real.less(step, end)));
        const t = code.variable('real', real.divide(step, real.of(stepsADay)));
        const events = new Departures(workshop, code).write({ t, y }, length, hazard, t);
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
