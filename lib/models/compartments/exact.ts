// A model with whole people and chance, event by event (Gillespie 1977). Where events are too many for that, it leaps over
// short spans with the rates of their middles (Anderson, Ganguly and Kurtz 2011), whose error falls with the span's square.
import type { Routine } from '../../numerics/formulas/program.js';
import type { Compiled } from './compiled.js';
import { ModelFault } from './faults.js';
import { badRate, timeText } from './reactions.js';
import { Stochastic } from './stochastic.js';
import { NONE } from './system.js';

/** Rates that depend on time are held at their middle value over spans no longer than this, in days. So long is a leap at most. */
const LONGEST_SPAN = 1 / 16;
/** In a leap, at most this share of any state's people is expected to leave it. */
const MOST_LEAVING = 0.02;
const MOST_LEAPS_A_DAY = 20_000;

export class Exact extends Stochastic {
  /** With more events than this in the span of a leap, it leaps. Each event costs as much as all rates do. */
  private readonly mostEvents: number;
  private readonly middle: Float64Array;
  private readonly slope: Float64Array;
  private slopes?: Routine;

  constructor(compiled: Compiled, seed: number) {
    super(compiled, seed);
    this.mostEvents = Math.max(4, Math.min(100, 4000 / this.size));
    this.middle = this.y.slice();
    this.slope = new Float64Array(this.size + compiled.tallies);
  }

  advance(from: number, to: number): void {
    const { compiled, y, leaving, mostEvents } = this;
    let leaps = 0;
    for (let t = from; t < to;) {
      const spans = compiled.dependsOnTime ? Math.ceil((to - t) / LONGEST_SPAN - 1e-6) : 1;
      const end = spans > 1 ? t + (to - t) / spans : to;
      if (compiled.dependsOnTime) compiled.program.setTime((t + end) / 2);
      const total = this.weigh((t + end) / 2, y);
      let longest = LONGEST_SPAN;
      if (total * longest > mostEvents)
        for (let source = 0; source < this.size; source++) longest = Math.min(longest, MOST_LEAVING / leaving[source]);
      if (total * longest <= mostEvents) t = this.events(t, end, total, (2 * mostEvents) / longest);
      else {
        const parts = Math.ceil((to - t) / longest);
        this.leap(t, (to - t) / parts);
        t = parts > 1 ? t + (to - t) / parts : to;
      }
      if (++leaps > MOST_LEAPS_A_DAY) throw this.tooFast(t);
    }
  }

  private tooFast(t: number): ModelFault {
    return new ModelFault(
      ['flows'],
      `${timeText(this.compiled, t)} the rates are too high for an exact run. Give it a step.`,
    );
  }

  /** Returns the time that it has reached: `end`, unless the events a day have passed `most`. */
  private events(from: number, end: number, total: number, most: number): number {
    const { y, leaving, rates, sums, draws, size } = this;
    const { firsts, rate, to, tally } = this.reactions;
    const middle = (from + end) / 2;
    for (let t = from, count = 0; ; count++) {
      if (total > most || count > 500) return t;
      t -= Math.log(draws.uniform()) / total;
      if (t >= end) return end;
      let [rest, source] = [draws.uniform() * total, 0];
      while (source < size && rest >= leaving[source] * y[source]) rest -= leaving[source] * y[source++];
      while (leaving[source] === 0) source--;
      let n = firsts[source];
      for (const last = firsts[source + 1] - 1; n < last && (rest -= rates[rate[n]] * y[source]) >= 0;) n++;
      if (source < size) y[source]--;
      if (to[n] !== NONE) y[to[n]]++;
      if (tally[n] !== NONE) sums[tally[n]]++;
      total = this.weigh(middle, y);
    }
  }

  private leap(t: number, length: number): void {
    const { compiled, y, middle, slope, leaving, draws, size } = this;
    const halfway = t + length / 2;
    compiled.program.setTime(halfway);
    if ((this.slopes ??= compiled.slopes())(halfway, y, slope) === 0) throw badRate(compiled, halfway, y);
    for (let source = 0; source < size; source++)
      middle[source] = Math.max(0, y[source] + (slope[source] * length) / 2);
    this.weigh(halfway, middle);
    for (let source = 0; source <= size; source++) {
      const expected = leaving[source] * middle[source] * length;
      if (expected === 0 || y[source] === 0) continue;
      const count = source < size ? draws.binomial(y[source], expected / y[source]) : draws.poisson(expected);
      if (count > 0) this.send(source, count);
    }
    this.settle();
  }
}
