// A model's people from the start of a day to its end, through its pulses and switches.
import { ModelFault } from './faults.js';
import type { Mover } from './machine.js';
import { cellText, timeText } from './reactions.js';
import { NONE, type System } from './system.js';

/** Beyond this a count of people is no longer sure to be whole, and its chances lose their digits. */
export const MOST_PEOPLE = 1e11;

/** A switch, or the pulse at this place in the model's list. */
export interface Break {
  t: number;
  pulse?: number;
}

/** In order, and ending with one that never comes. */
export function breaksOf({ pulses }: System, switchTimes: number[], days: number): Break[] {
  const due = pulses.flatMap(({ day, every }, pulse) =>
    Array.from({ length: Math.ceil(Math.max(0, days - day) / Math.min(every, days)) }, (_, k) => ({
      t: day + (k && k * every),
      pulse,
    })),
  );
  return [...switchTimes.map((t) => ({ t })), ...due, { t: Infinity }].sort((a, b) => a.t - b.t);
}

export class Days {
  private readonly breaks: Break[];
  /** For each day, the place of the first break that is not before it. */
  private readonly firsts: Int32Array;

  constructor(
    private readonly mover: Mover,
    private readonly count: number,
  ) {
    this.breaks = breaksOf(mover.workshop.compiled.system, mover.switchTimes(count), count);
    this.firsts = new Int32Array(count);
    for (let day = 0, next = 0; day < count; this.firsts[day++] = next) while (this.breaks[next].t < day) next++;
  }

  /** The engine's day must have been started. With `isNew`, the people are not those that the last call left. */
  pass(day: number, isNew = false): void {
    const { breaks } = this;
    for (let t = day, next = this.firsts[day]; t < day + 1;) {
      const hasJumped = isNew || breaks[next].t <= t;
      for (; breaks[next].t <= t; next++)
        if (breaks[next].pulse !== undefined) this.apply(breaks[next].pulse as number, t);
      const to = Math.min(day + 1, breaks[next].t);
      this.mover.engine.advance(t, to, Math.min(this.count, breaks[next].t), hasJumped);
      t = to;
    }
  }

  private apply(pulse: number, t: number): void {
    const { engine, workshop, sizes } = this.mover;
    const { compiled, copies } = workshop;
    const { path, from, to, tally } = compiled.system.pulses[pulse];
    const [{ cells }, y, sums] = [compiled, workshop.program.state.values, workshop.sums.values];
    const values = sizes[pulse](t);
    const most = from[0] === NONE ? MOST_PEOPLE : 1;
    for (let cell = 0; cell < cells; cell++) {
      const size = values[cell];
      for (const block of from.filter((own) => own === NONE || y[own * cells + cell] > 0)) {
        if (!(size >= 0 && size <= most))
          throw new ModelFault(
            path,
            `its size is ${size}${cellText(compiled, cell)} ${timeText(compiled, t)}, and must be ${most === 1 ? 'a share from 0 to 1' : 'a number of people'}.`,
          );
        const fraction = engine.isWhole ? size % 1 : 0;
        const taken =
          block === NONE
            ? size - fraction + engine.share(1, fraction, cell % copies)
            : engine.share(y[block * cells + cell], size, cell % copies);
        if (block !== NONE) y[block * cells + cell] -= taken;
        if (to !== NONE) y[to * cells + cell] += taken;
        sums[tally * cells + cell] += taken;
      }
    }
  }
}
