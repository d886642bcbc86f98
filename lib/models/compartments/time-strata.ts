// Beside a model's own strata, its terms can have strata of time: the days back to an earlier value, or the days of a covariate.

import { BY_MEMBER, BY_PAIR, SAME, Terms, type Term } from '../../numerics/formulas/terms.js';
import type { Stratum } from './strata.js';

/** Each has a key, and so many members. They follow the model's strata. */
export class TimeStrata {
  readonly terms: Terms;
  private readonly keys: string[];

  constructor(
    private readonly strata: Stratum[],
    sizes: Map<string, number>,
  ) {
    this.keys = [...sizes.keys()];
    this.terms = new Terms(
      [...strata.map(({ members }) => members.length), ...sizes.values()],
      [...strata.map(() => BY_MEMBER), ...this.keys.map(() => SAME)],
    );
  }

  placeOf(key: string): number {
    return this.strata.length + this.keys.indexOf(key);
  }

  /** Data along one of them. `shape` is that of each of its values, which `entriesAt` gives by their places. */
  table(key: string, shape: number[], entriesAt: (member: number) => Iterable<[number, number]>): Term {
    const [k, entries] = [this.placeOf(key), new Map<number, number>()];
    const size = this.terms.sizes[k];
    for (let member = 0; member < size; member++)
      for (const [place, value] of entriesAt(member)) entries.set(place * size + member, value);
    return this.terms.data(shape.with(k, BY_MEMBER), entries);
  }

  list(key: string, valueAt: (member: number) => number): Term {
    return this.table(key, this.terms.scalar, (member) => [[0, valueAt(member)]]);
  }

  matrix(key: string, valueAt: (row: number, column: number) => number): Term {
    const k = this.placeOf(key);
    const [size, entries] = [this.terms.sizes[k], new Map<number, number>()];
    for (let pair = 0; pair < size * size; pair++) {
      const value = valueAt(Math.floor(pair / size), pair % size);
      if (value !== 0) entries.set(pair, value);
    }
    return this.terms.data(this.terms.scalar.with(k, BY_PAIR), entries);
  }
}
