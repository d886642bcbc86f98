// What is worked out at the end of each day: recursions, and formulas that look back on earlier days.
import { InputError } from '../../core/errors.js';
import { namesIn, type Formula } from '../../numerics/formulas/syntax.js';
import { BY_MEMBER, type Term } from '../../numerics/formulas/terms.js';
import type { Model } from './definition.js';
import { delayOf, earlierWeights, LAG, longestOf } from './delays.js';
import { within } from './faults.js';
import { LOOK_BACK, refuseMatrix } from './functions.js';
import { formulaOf, type Meaning, type Scope } from './scope.js';

/** Something that one day hands on to the next. Before the first day it is 0. */
export interface Carried {
  before: Term;
  after: Term;
}

export interface DayEnd {
  /** For each tally that is asked for, the input that has its total of the day. */
  totals: Map<number, Term>;
  carried: Carried[];
  /** Those under `daily`. One that builds on its own previous value is a level, and the others are counts of the day. */
  values: { name: string; term: Term; isLevel: boolean }[];
}

function callsIn(formula: Formula, names: string[]): (Formula & { kind: 'call' })[] {
  if (formula.kind !== 'call') return [];
  return [...(names.includes(formula.name) ? [formula] : []), ...formula.args.flatMap((arg) => callsIn(arg, names))];
}

/** How many days any formula looks back. */
export function longestLag(model: Model): number {
  const lags = (['define', 'daily', 'observe'] as const).flatMap((section) =>
    Object.entries(model[section] ?? {}).flatMap(([name, text]) =>
      within([section, name], () =>
        callsIn(formulaOf(text), ['delayed', 'lastDays']).map((own) =>
          longestOf(delayOf(model, own.name, own.args.slice(1))),
        ),
      ),
    ),
  );
  return Math.max(0, ...lags);
}

export class Daily implements DayEnd {
  readonly totals = new Map<number, Term>();
  readonly carried: Carried[] = [];
  readonly values: DayEnd['values'] = [];
  /** In it, a flow is its total of the day. */
  readonly scope: Scope;
  private readonly memories = new Map<string, Term>();
  /** A recursion can look back on itself, so what it hands on is worked out last. */
  private readonly pending: (() => void)[] = [];

  constructor(
    private readonly model: Model,
    base: Scope,
    tallied: string[],
  ) {
    const { terms } = base;
    const totalOf = (tally: number): Term => this.totals.set(tally, terms.input(terms.full)).get(tally) as Term;
    const recursions = Object.entries(model.daily ?? {});
    this.scope = base.with(
      [
        ...tallied.map((name, tally): [string, Meaning] => [
          name,
          { path: ['flows', name], term: () => totalOf(tally) },
        ]),
        ...recursions.map(([name, text]): [string, Meaning] => [
          name,
          {
            path: ['daily', name],
            term: (own) => terms.spread(refuseMatrix(own.term(formulaOf(text)), 'it'), terms.full),
          },
        ]),
      ],
      { call: (name, args) => (LOOK_BACK.includes(name) ? this.lookBack(name, args) : undefined) },
    );
    for (const [name, text] of recursions) {
      const isLevel = callsIn(formulaOf(text), ['previous']).some((own) => namesIn(own).includes(name));
      this.values.push({ name, term: this.scope.named(name), isLevel });
    }
    this.settle();
  }

  /** To be called once no more formulas will look back. */
  settle(): void {
    while (this.pending.length > 0) this.pending.shift()?.();
  }

  /** `next` makes what is handed on, from that of the day before. */
  carry(key: string, shape: number[], next: (before: Term) => Term): Term {
    if (!this.memories.has(key)) {
      const before = this.scope.terms.input(shape);
      this.memories.set(key, before);
      this.pending.push(() => this.carried.push({ before, after: next(before) }));
    }
    return this.memories.get(key) as Term;
  }

  private lookBack(name: string, [source, ...rest]: Formula[]): Term {
    const { scope, model } = this;
    const { terms, times } = scope;
    if (!source || (name === 'previous' && rest.length > 0))
      throw new InputError(`${name} takes ${name === 'previous' ? '1 argument' : 'more arguments'}.`);
    const today = (): Term => refuseMatrix(scope.term(source), `the first argument of ${name}`);
    const isRecursion = source.kind === 'name' && Object.hasOwn(model.daily ?? {}, source.name);
    const [key, shape] = isRecursion ? [source.name, terms.full] : [today().id, today().shape];
    if (name === 'previous') return this.carry(`previous ${key}`, shape, today);
    const delay = delayOf(model, name, rest);
    const ofToday = Array.isArray(delay) && delay[0] > 0 ? [terms.apply('*', terms.number(delay[0]), today())] : [];
    if (longestOf(delay) === 0) return terms.sum(ofToday);
    const lag = times.placeOf(LAG);
    const earlier = this.carry(`earlier ${key}`, shape.with(lag, BY_MEMBER), (before) =>
      terms.apply(
        '+',
        terms.mix(this.shift().matrix, before, lag),
        terms.apply('weighted', this.shift().first, today()),
      ),
    );
    return terms.sum([...ofToday, terms.total(terms.apply('*', earlierWeights(delay, scope), earlier), lag)]);
  }

  private shifting?: Record<'matrix' | 'first', Term>;

  /** What moves each earlier value back by a day, and what marks the place that this leaves free. */
  private shift(): Record<'matrix' | 'first', Term> {
    const { times } = this.scope;
    return (this.shifting ??= {
      matrix: times.matrix(LAG, (row, column) => Number(row === column + 1)),
      first: times.list(LAG, (k) => Number(k === 0)),
    });
  }
}
