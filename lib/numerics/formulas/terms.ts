// Formulas whose names are resolved: a graph in which each distinct term stands once, and knows what it varies with.
import { InputError } from '../../core/errors.js';
import type { Operation } from './operations.js';

/** How a term varies along one stratum: not at all, by member, or by pair of members, as a matrix does. */
export const [SAME, BY_MEMBER, BY_PAIR] = [0, 1, 2];
/** One of those for each stratum. */
export type Shape = number[];

/** When a term must be worked out again. */
export const [CONSTANT, WITH_TIME, WITH_STATE] = [0, 1, 2];

type Leaf = 'number' | 'time' | 'data' | 'state' | 'input' | 'elsewhere';

export interface Term {
  id: number;
  /**
   * `total` adds over the members of a stratum, and `rowSum` and `columnSum` within each row or column of a matrix. `column`
   * spreads a value by member along the columns of a matrix, where any other use of it spreads it along the rows. `elsewhere` is
   * the matrix that is 1 off its diagonal. `spread` gives its argument a wider shape. `entry` is a table's value at one member of
   * a stratum, such as a day. An `input` is read from an array that the caller names.
   */
  op: Operation | Leaf | 'total' | 'rowSum' | 'columnSum' | 'column' | 'spread' | 'entry';
  args: Term[];
  shape: Shape;
  varies: number;
  depth: number;
  /** A number's value, a state's place among the blocks of the state, or a stratum's place. */
  value: number;
  /** Of data: the entries that are not zero, by their place in the full array. The last stratum counts fastest. */
  entries?: Map<number, number>;
}

export const MAX_DEPTH = 500;
const MAX_TERMS = 50_000;
/** Those whose shape does not follow from their arguments. */
const SHAPED: Term['op'][] = ['data', 'input', 'spread'];

export class Terms {
  private readonly known = new Map<string, Term>();
  readonly scalar: Shape;
  /** The data whose values a fit looks for. */
  readonly unknowns: Term[] = [];

  /** `sizes` are the numbers of members of the strata. `full` is the shape of a state, which lacks any strata of time. */
  constructor(
    readonly sizes: number[],
    readonly full: Shape,
  ) {
    this.scalar = sizes.map(() => SAME);
  }

  private intern(op: Term['op'], args: Term[], value: number, shape: Shape, varies = CONSTANT): Term {
    const key = args.reduce(
      (own, { id }) => `${own} ${id}`,
      `${op} ${value} ${SHAPED.includes(op) ? shape.join('') : ''}`,
    );
    const found = this.known.get(key);
    if (found) return found;
    const depth = 1 + Math.max(0, ...args.map((arg) => arg.depth));
    if (depth > MAX_DEPTH)
      throw new InputError(`with its definitions, a formula can be ${MAX_DEPTH} operations deep at most.`);
    if (this.known.size >= MAX_TERMS) throw new InputError(`a model can have ${MAX_TERMS} distinct terms at most.`);
    const term = {
      id: this.known.size,
      op,
      args,
      value,
      shape,
      depth,
      varies: Math.max(varies, ...args.map((arg) => arg.varies)),
    };
    this.known.set(key, term);
    return term;
  }

  /** By their ids. */
  all(): Term[] {
    return [...this.known.values()];
  }

  /** Alike for two graphs that differ only in the values of their data. */
  signature(): string {
    return `${this.sizes.join()};${[...this.known.keys()].join(';')}`;
  }

  number(value: number): Term {
    return this.intern('number', [], value, this.scalar);
  }

  time(): Term {
    return this.intern('time', [], 0, this.scalar, WITH_TIME);
  }

  state(block: number): Term {
    return this.intern('state', [], block, this.full, WITH_STATE);
  }

  /** Its values stay out of the code, so that code which is compiled once serves for any values. */
  data(shape: Shape, entries: Map<number, number>): Term {
    return Object.assign(this.intern('data', [], this.known.size, shape), { entries });
  }

  unknown(shape: Shape): Term {
    return this.unknowns[this.unknowns.push(this.data(shape, new Map())) - 1];
  }

  input(shape: Shape): Term {
    return this.intern('input', [], this.known.size, shape, WITH_STATE);
  }

  /** `place` is cut to a whole number within the table, which must be constant. */
  entry(table: Term, stratum: number, place: Term): Term {
    return this.intern('entry', [table, place], stratum, table.shape.with(stratum, SAME));
  }

  spread(term: Term, shape: Shape): Term {
    return shape.every((kind, k) => kind === term.shape[k]) ? term : this.intern('spread', [term], 0, shape);
  }

  apply(op: Operation, ...args: Term[]): Term {
    const shape = this.sizes.map((_, k) => Math.max(...args.map((arg) => arg.shape[k])));
    return this.intern(op, args, 0, shape);
  }

  /** As a balanced tree, so that a long list is not deep. */
  sum(terms: Term[]): Term {
    if (terms.length < 2) return terms[0] ?? this.number(0);
    const half = terms.length >> 1;
    return this.apply('+', this.sum(terms.slice(0, half)), this.sum(terms.slice(half)));
  }

  total(term: Term, stratum: number): Term {
    const byMember = term.shape[stratum] === BY_PAIR ? this.rowSum(term, stratum) : term;
    return this.intern('total', [byMember], stratum, term.shape.with(stratum, SAME));
  }

  rowSum(matrix: Term, stratum: number): Term {
    return this.intern('rowSum', [matrix], stratum, matrix.shape.with(stratum, BY_MEMBER));
  }

  columnSum(matrix: Term, stratum: number): Term {
    return this.intern('columnSum', [matrix], stratum, matrix.shape.with(stratum, BY_MEMBER));
  }

  elsewhere(stratum: number): Term {
    return this.intern('elsewhere', [], stratum, this.scalar.with(stratum, BY_PAIR));
  }

  column(term: Term, stratum: number): Term {
    return term.shape[stratum] === SAME
      ? term
      : this.intern('column', [term], stratum, term.shape.with(stratum, BY_PAIR));
  }

  /** The same terms for so many runs side by side, which are one more stratum of whatever varies with the state. */
  sideBySide(copies: number): { terms: Terms; widen(this: void, term: Term): Term } {
    const [terms, widened] = [new Terms([...this.sizes, copies], [...this.full, BY_MEMBER]), [] as Term[]];
    const widen = ({ id, op, args, value, shape, varies, entries }: Term): Term => {
      const own = [...shape, varies === WITH_STATE ? BY_MEMBER : SAME];
      return (widened[id] ??= entries
        ? terms.data(own, entries)
        : terms.intern(op, args.map(widen), value, own, varies));
    };
    return { terms, widen };
  }

  /** The matrix times `x`, along one stratum. */
  mix(matrix: Term, x: Term, stratum: number): Term {
    return this.rowSum(this.apply('*', matrix, this.column(x, stratum)), stratum);
  }
}

/** Each term that the roots rest on, after those that it rests on itself. */
export function termsUnder(roots: Term[]): Term[] {
  const found = new Set<Term>();
  const visit = (term: Term): void => {
    if (found.has(term)) return;
    term.args.forEach(visit);
    found.add(term);
  };
  roots.forEach(visit);
  return [...found];
}
