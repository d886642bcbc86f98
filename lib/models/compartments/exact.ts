// A model with whole people and chance, event by event (Gillespie 1977). Where events are too many for that, it leaps over
// short spans with the rates of their middles (Anderson, Ganguly and Kurtz 2011), whose error falls with the span's square.
import type { Region, Routine } from '../../numerics/assembly/assembly.js';
import type { Code } from '../../numerics/assembly/code.js';
import { load, loadReal, pair, real, storeReal, whole, ZERO, type Real, type Whole } from '../../numerics/assembly/instructions.js';
import { standard } from '../../numerics/assembly/standard.js';
import { codeOf } from '../../numerics/formulas/operations.js';
import type { Body, Loop } from '../../numerics/formulas/program.js';
import { Departures, MOST_EVENTS, writeTransfer, type Hazard } from './departures.js';
import type { Workshop } from './engine.js';
import { ModelFault } from './faults.js';
import { badRate, timeText } from './reactions.js';
import { writeSlopes } from './slopes.js';
import { Stochastic } from './stochastic.js';

/** Rates that depend on time are held at their middle value over spans no longer than this, in days. So long is a leap at most. */
const LONGEST_SPAN = 1 / 16;
/** In a leap, at most this share of any state's people is expected to leave it. */
const MOST_LEAVING = 0.02;
const MOST_LEAPS_A_DAY = 20_000;
/** The random numbers of so many events are drawn together, and so many such rounds count as one leap toward that limit. */
const [EVENTS_A_ROUND, ROUNDS] = [16, 32];

export class Exact extends Stochastic {
  /** With more events than this in the span of a leap, it leaps. Each event costs as much as all rates do. */
  private readonly mostEvents: number;
  /** From one time to another, at the rates of the middle. Returns how far it got before the events a day passed its third argument. */
  private readonly events: Routine;
  /** Returns the events a day at a time, and leaves in `fastest` the highest sum of anyone's rates. */
  private readonly weighing: Routine;
  private readonly fastest: Region;
  /** From a time, by a length. Returns 1 if the rates made sense in the state `middle`. */
  private readonly leaping: Routine;
  private readonly middle: Region;

  constructor(workshop: Workshop, seed: number) {
    super(workshop, seed);
    const [{ assembly }, { size }] = [workshop.program, workshop.compiled];
    this.mostEvents = Math.max(4, Math.min(100, 4000 / size));
    [this.fastest, this.middle] = [assembly.array(1), assembly.array(size)];
    this.events = assembly.define(['real', 'real', 'real'], (code, t, end, most) =>
      this.writeEvents(code, t, end, most),
    );
    this.weighing = assembly.define(['real'], (code, t) => this.writeWeighing(code, t));
    this.leaping = assembly.define(['real', 'real'], (code, t, length) => this.writeLeap(code, t, length));
  }

  advance(from: number, to: number): void {
    const { mostEvents } = this;
    const { compiled, program } = this.workshop;
    for (let t = from, leaps = 0; t < to; leaps++) {
      if (leaps > MOST_LEAPS_A_DAY)
        throw new ModelFault(
          ['flows'],
          `${timeText(compiled, t)} the rates are too high for an exact run. Give it a step.`,
        );
      const spans = compiled.dependsOnTime ? Math.ceil((to - t) / LONGEST_SPAN - 1e-6) : 1;
      const end = spans > 1 ? t + (to - t) / spans : to;
      const start = t;
      t = this.events.run(t, end, mostEvents / LONGEST_SPAN);
      if (t > start) continue;
      const total = this.weighing.run((t + end) / 2);
      if (!(total < MOST_EVENTS)) throw badRate(compiled, (t + end) / 2, program.state.values);
      const longest = Math.min(LONGEST_SPAN, MOST_LEAVING / this.fastest.values[0]);
      if (total * longest <= mostEvents) t = this.events.run(t, end, (2 * mostEvents) / longest);
      else {
        const parts = Math.ceil((to - t) / longest);
        const length = (to - t) / parts;
        if (this.leaping.run(t, length) === 0) throw badRate(compiled, t + length / 2, this.middle.values);
        t = parts > 1 ? t + length : to;
      }
    }
  }

  private writeEvents(code: Code, t: Real, end: Real, most: Real): Real {
    const { compiled, program } = this.workshop;
    const moment = { t: code.variable('real', real.multiply(real.add(t, end), real.of(0.5))), y: program.state.address };
    const drawn = program.assembly.array(2 * EVENTS_A_ROUND).address;
    const writeEvent = (at: Whole, done: () => void): void =>
      program.evaluate(code, moment, (loop) => {
        const total = code.variable('real', real.of(0));
        const weigh: Body = (_, value) => code.set(total, real.add(total, pair.first(value(compiled.events))));
        loop(compiled.system.terms.full, weigh, true);
        code.returnWhen(whole.not(real.less(total, most)), t);
        code.returnWhen(real.equal(total, real.of(0)), end);
        code.when(whole.not(at), () => code.write(standard('drawEvents', whole.of(drawn), whole.of(EVENTS_A_ROUND))));
        const [wait, choice] = [0, 8].map((offset) => loadReal({ at, offset: drawn + offset, gap: 0 }));
        code.set(t, real.add(t, real.divide(wait, total)));
        code.returnWhen(whole.not(real.less(t, end)), end);
        this.writeChoice(code, loop, code.variable('real', real.multiply(choice, total)), done);
      });
    code.countTo(whole.of(ROUNDS), 1, () =>
      code.countTo(whole.of(16 * EVENTS_A_ROUND), 16, (at) => code.block((done) => writeEvent(at, done))),
    );
    return t;
  }

  /** Moves one person by the reaction at which the events a day add up to `rest`. */
  private writeChoice(code: Code, loop: Loop, rest: Real, done: () => void): void {
    const { compiled, program } = this.workshop;
    for (const along of new Set(compiled.transitions.map((own) => own.along))) {
      const group = compiled.transitions.filter((own) => own.along === along);
      const choose: Body = (here, value) => {
        for (const own of group) {
          code.set(rest, real.subtract(rest, pair.first(value(compiled.flux(own)))));
          code.when(real.less(rest, real.of(0)), () => {
            writeTransfer(this.workshop, code, own, here, program.state.address, real.of(1));
            done();
          });
        }
      };
      loop(compiled.loopOf(group[0]), choose, true);
    }
  }

  private writeWeighing(code: Code, t: Real): Real {
    const { compiled, program } = this.workshop;
    const { terms } = compiled.system;
    const [total, fastest] = [code.variable('pair', ZERO), code.variable('pair', ZERO)];
    const weigh: Body = (_, value) => {
      code.set(total, pair.add(total, value(compiled.events)));
      compiled.leaving.forEach((leaving, block) => {
        const isHad = pair.less(ZERO, value(terms.state(block)));
        code.set(fastest, pair.greater(fastest, pair.and(isHad, value(leaving))));
      });
    };
    program.evaluate(code, { t, y: program.state.address }, (loop) => loop(terms.full, weigh, true));
    code.write(storeReal(this.fastest.at(0), pair.first(fastest)));
    return pair.first(total);
  }

  private writeLeap(code: Code, t: Real, length: Real): Real {
    const { compiled, program } = this.workshop;
    const [y, middle] = [program.state.address, this.middle.address];
    const slopes = program.assembly.array(compiled.size + compiled.tallies).address;
    const half = code.variable('real', real.multiply(length, real.of(0.5)));
    code.set(t, real.add(t, half));
    code.when(whole.not(writeSlopes(this.workshop, code, { t, y }, slopes)), () => {
      code.inPairs(compiled.size, (at) => code.store(at(middle), load(at(y))));
      code.returnWhen(whole.of(1), real.of(0));
    });
    code.inPairs(compiled.size, (at) =>
      code.store(
        at(middle),
        pair.greater(ZERO, pair.add(load(at(y)), pair.multiply(pair.both(half), load(at(slopes))))),
      ),
    );
    const hazard: Hazard = (leaving, weighed, people) => {
      const expected = pair.multiply(pair.multiply(leaving, weighed), pair.both(length));
      const chance = pair.divide(expected, pair.max(pair.of(1), pair.max(people, expected)));
      return pair.negative(codeOf('log1p', [code.variable('pair', pair.negative(chance))], true));
    };
    new Departures(this.workshop, code).write({ t, y: middle }, length, hazard, real.of(0));
    return real.of(1);
  }
}
