// Where the values of a shape lie. A matrix keeps only the pairs that can be other than zero, so that work grows with its links.
import { InputError } from '../../core/errors.js';
import { BY_MEMBER, BY_PAIR, SAME, termsUnder, type Shape, type Term } from './terms.js';

export const MAX_VALUES = 5e6;

/** The pairs of one stratum, row by row. */
export interface Links {
  row: Int32Array;
  column: Int32Array;
  /** Those of member k are from `rowStart[k]` to `rowStart[k + 1]`. */
  rowStart: Int32Array;
}

const ZERO_IF_BOTH = ['+', '-', 'min', 'max'];
const ZERO_IF_FIRST = ['/', 'negative', 'abs', 'sqrt', 'tanh'];

/** Whether a term is zero wherever all of a stratum's matrices are. */
function zeroOffLinks(all: Term[], stratum: number): Set<Term> {
  const zero = new Set<Term>();
  for (const term of all) {
    const { op, args } = term;
    const isZero = (k: number): boolean => zero.has(args[k]);
    const holds =
      op === 'number'
        ? term.value === 0
        : op === 'data'
          ? term.shape[stratum] === BY_PAIR
          : op === '*'
            ? isZero(0) || isZero(1)
            : op === 'if'
              ? isZero(1) && isZero(2)
              : (ZERO_IF_BOTH.includes(op) && isZero(0) && isZero(1)) || (ZERO_IF_FIRST.includes(op) && isZero(0));
    if (holds) zero.add(term);
  }
  return zero;
}

const lengthAlong = (kind: number, size: number, pairs: number): number =>
  kind === SAME ? 1 : kind === BY_MEMBER ? size : pairs;

/** A place in the full array of a shape, as a place along each stratum. That of a pair is row × size + column. */
function placesOf(index: number, shape: Shape, sizes: number[]): number[] {
  const places = shape.map(() => 0);
  for (let k = shape.length - 1; k >= 0; k--) {
    const length = lengthAlong(shape[k], sizes[k], sizes[k] ** 2);
    places[k] = index % length;
    index = Math.floor(index / length);
  }
  return places;
}

function pairsOf(roots: Term[], all: Term[], sizes: number[], stratum: number): number[] {
  const matrices = all.filter(({ shape }) => shape[stratum] === BY_PAIR);
  if (matrices.length === 0) return [];
  const zero = zeroOffLinks(all, stratum);
  const summed = all.flatMap(({ op, value, args }) => (op === 'rowSum' && value === stratum ? args : []));
  if ([...roots, ...summed].some((term) => term.shape[stratum] === BY_PAIR && !zero.has(term))) {
    const count = sizes[stratum] ** 2;
    if (count > MAX_VALUES)
      throw new InputError(`a full matrix would have ${count} values, and the limit is ${MAX_VALUES}.`);
    return Array.from({ length: count }, (_, k) => k);
  }
  const pairs = new Set<number>();
  for (const { entries, shape } of matrices)
    for (const index of entries?.keys() ?? []) pairs.add(placesOf(index, shape, sizes)[stratum]);
  return [...Float64Array.from(pairs).sort()];
}

export class Layout {
  readonly links: Links[];
  private readonly pairs: Map<number, number>[];

  /** `roots` are all terms whose values will be asked for. */
  constructor(
    readonly sizes: number[],
    roots: Term[],
  ) {
    const all = termsUnder(roots);
    const pairs = sizes.map((_, stratum) => pairsOf(roots, all, sizes, stratum));
    this.pairs = pairs.map((own) => new Map(own.map((pair, k) => [pair, k])));
    this.links = pairs.map((own, k) => {
      const row = Int32Array.from(own, (pair) => Math.floor(pair / sizes[k]));
      const rowStart = new Int32Array(sizes[k] + 1);
      for (const member of row) rowStart[member + 1]++;
      for (let member = 0; member < sizes[k]; member++) rowStart[member + 1] += rowStart[member];
      return { row, column: Int32Array.from(own, (pair) => pair % sizes[k]), rowStart };
    });
  }

  lengths(shape: Shape): number[] {
    return shape.map((kind, k) => lengthAlong(kind, this.sizes[k], this.links[k].row.length));
  }

  count(shape: Shape): number {
    return this.lengths(shape).reduce((product, length) => product * length, 1);
  }

  strides(shape: Shape): number[] {
    const strides = this.lengths(shape);
    for (let k = strides.length - 1, stride = 1; k >= 0; k--) [strides[k], stride] = [stride, stride * strides[k]];
    return strides;
  }

  /** Writes the values of a term that is given, and not worked out. */
  fill({ op, value: stratum, entries, shape }: Term, memory: Float64Array): void {
    if (op === 'elsewhere') {
      const { row, column } = this.links[stratum];
      row.forEach((member, link) => (memory[link] = Number(member !== column[link])));
    }
    const strides = this.strides(shape);
    for (const [index, value] of entries ?? []) {
      const places = placesOf(index, shape, this.sizes);
      const along = (k: number): number =>
        shape[k] === BY_PAIR ? (this.pairs[k].get(places[k]) as number) : places[k];
      memory[strides.reduce((at, stride, k) => at + stride * along(k), 0)] = value;
    }
  }
}
