// The operators and functions of the language, in terms of the few that code is made for.
import { InputError } from '../../core/errors.js';
import type { Operation } from '../../numerics/formulas/operations.js';
import { BY_MEMBER, BY_PAIR, SAME, type Term, type Terms } from '../../numerics/formulas/terms.js';
import { hintFor } from './hints.js';
import type { Stratum } from './strata.js';

interface Context {
  terms: Terms;
  strata: Stratum[];
  /** Those that follow the first argument of `sum` or `column`. */
  named: number[];
}

/** The one stratum along which a term is of this kind. */
export function onlyStratum(term: Term, kind: number, complaint: string): number {
  if (term.shape.filter((own) => own === kind).length !== 1) throw new InputError(complaint);
  return term.shape.indexOf(kind);
}

export function refuseMatrix(term: Term, what: string): Term {
  if (term.shape.includes(BY_PAIR))
    throw new InputError(
      `${what} has a value for each pair of a stratum's members. To apply a matrix, write mix(matrix, x).`,
    );
  return term;
}

function sum([x]: Term[], { terms, strata, named }: Context): Term {
  const absent = named.find((k) => x.shape[k] === SAME);
  if (absent !== undefined)
    throw new InputError(`the strata do not match: what is summed does not vary by ${strata[absent].name}.`);
  const over = named.length > 0 ? new Set(named) : x.shape.flatMap((kind, k) => (kind === SAME ? [] : k));
  return [...over].reduce((part, k) => terms.total(part, k), x);
}

function mix([matrix, x]: Term[], { terms, strata }: Context): Term {
  const k = onlyStratum(
    matrix,
    BY_PAIR,
    'the first argument of mix must be a matrix, which is over one stratum twice.',
  );
  if (refuseMatrix(x, 'the second argument of mix').shape[k] === SAME && x.shape.includes(BY_MEMBER))
    throw new InputError(`the strata do not match: the matrix is over ${strata[k].name}, and what it mixes is not.`);
  return terms.mix(matrix, x, k);
}

function column([x]: Term[], { terms, named }: Context): Term {
  refuseMatrix(x, 'the argument of column');
  if (named.length === 0 && !x.shape.includes(BY_MEMBER)) return x;
  return terms.column(x, named[0] ?? onlyStratum(x, BY_MEMBER, 'name the stratum, as in column(x, town).'));
}

/** The share of each one's demand that is met, where those of rank 1 come first, equals share alike, and rank 0 gets nothing. */
function ration([supply, demand, rank]: Term[], context: Context): Term {
  const { terms } = context;
  const k = onlyStratum(
    refuseMatrix(rank, 'the rank'),
    BY_MEMBER,
    'the third argument of ration must be a rank for each member of one stratum.',
  );
  const [zero, other] = [terms.number(0), terms.column(rank, k)];
  // A supply that varies by another stratum is that stratum's own.
  const pooled = refuseMatrix(demand, 'the demand').shape.reduce(
    (part, kind, j) => (j !== k && kind === BY_MEMBER && supply.shape[j] === SAME ? terms.total(part, j) : part),
    demand,
  );
  const ahead = terms.mix(terms.apply('and', terms.apply('<', zero, other), terms.apply('<', other, rank)), pooled, k);
  const level = terms.mix(terms.apply('==', other, rank), pooled, k);
  const left = terms.apply('max', zero, terms.apply('-', supply, ahead));
  const share = terms.apply('/', left, terms.apply('max', terms.number(1e-300), terms.apply('max', level, left)));
  return terms.apply('if', terms.apply('<', zero, rank), share, zero);
}

function equal([a, b]: Term[], { terms }: Context): Term {
  if (a.op === 'time' || b.op === 'time')
    throw new InputError(
      't equals a number only for an instant, in which nobody moves. Use a pulse, or a span such as 10 <= t < 11.',
    );
  return terms.apply('==', a, b);
}

type Maker = (args: Term[], context: Context) => Term;

/** Those with one, two and three arguments. */
const PLAIN: Operation[][] = [
  ['negative', 'exp', 'log', 'sqrt', 'sin', 'cos', 'tanh', 'logistic', 'abs', 'floor'],
  ['+', '-', '*', '/', '^', '<', '<=', '!=', 'and', 'or'],
  ['if'],
];
/** Each with its fewest and most arguments, not counting strata. */
const DERIVED: Record<string, [number, number, Maker]> = {
  '>': [2, 2, ([a, b], { terms }) => terms.apply('<', b, a)],
  '>=': [2, 2, ([a, b], { terms }) => terms.apply('<=', b, a)],
  min: [2, Infinity, (args, { terms }) => args.reduce((a, b) => terms.apply('min', a, b))],
  max: [2, Infinity, (args, { terms }) => args.reduce((a, b) => terms.apply('max', a, b))],
  mod: [
    2,
    2,
    ([a, b], { terms }) => terms.apply('-', a, terms.apply('*', b, terms.apply('floor', terms.apply('/', a, b)))),
  ],
  '==': [2, 2, equal],
  sum: [1, 1, sum],
  mix: [2, 2, mix],
  column: [1, 1, column],
  ration: [3, 3, ration],
};
const FUNCTIONS = new Map<string, [number, number, Maker]>([
  ...PLAIN.flatMap((ops, k) =>
    ops.map((op): [string, [number, number, Maker]] => [
      op,
      [k + 1, k + 1, (args, { terms }) => terms.apply(op, ...args)],
    ]),
  ),
  ...Object.entries(DERIVED),
]);

/** The functions that only the end of a day knows. */
export const LOOK_BACK = ['delayed', 'lastDays', 'previous'];
/** The functions whose later arguments are the names of strata. */
export const TAKE_STRATA = ['sum', 'column'];

export function functionNamed(name: string, count: number): Maker {
  if (LOOK_BACK.includes(name)) throw new InputError(`${name} can be used only under daily and observe.`);
  const [least, most, make] = FUNCTIONS.get(name) ?? [];
  if (!make)
    throw new InputError(
      `there is no function "${name}".${hintFor(
        name,
        [...FUNCTIONS.keys()].filter((own) => /^[a-z]/.test(own)),
      )}`,
    );
  if (count < Number(least) || count > Number(most))
    throw new InputError(
      `${name} takes ${least}${most === least ? '' : ' or more'} argument${least === 1 ? '' : 's'}, and has ${count}.`,
    );
  return make;
}
