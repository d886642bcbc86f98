// A model with whole people and chance, event by event (Gillespie 1977). Where events are too many for that, it leaps over
// short spans with the rates of their middles (Anderson, Ganguly and Kurtz 2011), whose error falls with the span's square.
import type { Region, Routine } from '../../numerics/assembly/assembly.js';
import type { Code } from '../../numerics/assembly/code.js';
import { load, pair, real, storeReal, whole, ZERO, type Real } from '../../numerics/assembly/instructions.js';
import { codeOf } from '../../numerics/formulas/operations.js';
import type { Body } from '../../numerics/formulas/evaluation.js';
import { Departures, MOST_EVENTS, type Hazard } from './departures.js';
import type { Workshop } from './engine.js';
import { writeEvents } from './events.js';
import { ModelFault } from './faults.js';
import { badRate, timeText } from './reactions.js';
import { writeSlopes } from './slopes.js';
import { Stochastic } from './stochastic.js';

/** Rates that depend on time are held at their middle value over spans no longer than this, in days. So long is a leap at most. */
const LONGEST_SPAN = 1 / 16;
/** In a leap, at most this share of any state's people is expected to leave it. */
const MOST_LEAVING = 0.02;
/** Some 500 events count as one. */
const MOST_LEAPS_A_DAY = 20_000;

export class Exact extends Stochastic {
  /** With more events than this in the span of a leap, it leaps. Each event costs as much as all rates do. */
  private readonly mostEvents: number;
  private readonly events: Routine;
  /** Returns the events a day at a time, and leaves in `fastest` the highest sum of anyone's rates. */
  private readonly weighing: Routine;
  private readonly fastest: Region;
  /** From a time, by a length. Returns 1 if the rates made sense in the state `middle`. */
  private readonly leaping: Routine;
  private readonly middle: Region;
  /** Whether nothing can happen until the next pulse. */
  private isIdle = false;

  constructor(workshop: Workshop) {
    super(workshop);
    const [{ assembly }, { size }] = [workshop.program, workshop.compiled];
    this.mostEvents = Math.max(4, Math.min(100, 4000 / size));
    [this.fastest, this.middle] = [assembly.array(1), assembly.array(size)];
    this.events = assembly.define(['real', 'real', 'real'], (code, t, end, most) =>
      writeEvents(workshop, code, t, end, most),
    );
    this.weighing = assembly.define(['real'], (code, t) => this.writeWeighing(code, t));
    this.leaping = assembly.define(['real', 'real'], (code, t, length) => this.writeLeap(code, t, length));
  }

  advance(from: number, to: number, _: number, hasJumped: boolean): void {
    if ((this.isIdle &&= from > 0 && !hasJumped)) return;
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
      t = this.eventsUntil(t, end, mostEvents / LONGEST_SPAN);
      if (t > start) continue;
      const total = this.weighing.run((t + end) / 2);
      if (!(total < MOST_EVENTS)) throw badRate(compiled, (t + end) / 2, program.state.values);
      const longest = Math.min(LONGEST_SPAN, MOST_LEAVING / this.fastest.values[0]);
      if (total * longest <= mostEvents) t = this.eventsUntil(t, end, (2 * mostEvents) / longest);
      else {
        const parts = Math.ceil((to - t) / longest);
        const length = (to - t) / parts;
        if (this.leaping.run(t, length) === 0) throw badRate(compiled, t + length / 2, this.middle.values);
        t = parts > 1 ? t + length : to;
      }
    }
  }

  private eventsUntil(t: number, end: number, most: number): number {
    const next = this.events.run(t, end, most);
    this.isIdle = next === Infinity && !this.workshop.compiled.dependsOnTime;
    return Math.min(next, end);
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
      const chance = pair.divide(expected, pair.max(program.assembly.number(1), pair.max(people, expected)));
      return pair.negative(codeOf(program.assembly, 'log1p', [code.variable('pair', pair.negative(chance))], true));
    };
    new Departures(this.workshop, code).write({ t, y: middle }, length, hazard, real.of(0));
    return real.of(1);
  }
}
