// The chain rule from the results back to the inputs, which gives all derivatives for a few times the cost of the values. They are
// terms like any others.
import type { Operation } from './operations.js';
import { BY_PAIR, SAME, termsUnder, type Shape, type Term, type Terms } from './terms.js';

/** The derivative of some quantity by each value of a term, as it stands in an array of this shape. */
export interface Seed {
  term: Term;
  shape: Shape;
  slope: Term;
}

/** From the slope by a term's values, that by each of its arguments. It may still have to be added up. */
function slopesOfArguments(terms: Terms, term: Term, slope: Term): (() => Term)[] {
  const [[a, b], of] = [term.args, terms.apply.bind(terms)];
  const [zero, one] = [terms.number(0), terms.number(1)];
  // Where the slope is 0, as in the branch of an `if` that is not taken, the factor need not be a number.
  const times = (factor: () => Term) => () => of('weighted', slope, factor());
  const split = (test: Term): (() => Term)[] => [() => of('if', test, slope, zero), () => of('if', test, zero, slope)];
  const [same, opposite] = [(): Term => slope, (): Term => of('negative', slope)];
  const inverse = (own: Term): Term => of('/', one, own);
  const rules: Partial<Record<Term['op'], () => (() => Term)[]>> = {
    '+': () => [same, same],
    '-': () => [same, opposite],
    negative: () => [opposite],
    '*': () => [times(() => b), times(() => a)],
    weighted: () => [times(() => b), times(() => a)],
    '/': () => [times(() => inverse(b)), times(() => of('negative', of('*', term, inverse(b))))],
    '^': () => [
      times(() => of('weighted', b, of('^', a, of('-', b, one)))),
      times(() => of('weighted', term, of('log', a))),
    ],
    if: () => [() => zero, ...split(a)],
    min: () => split(of('<=', a, b)),
    max: () => split(of('<=', b, a)),
    abs: () => [() => of('if', of('<', a, zero), opposite(), slope)],
    sqrt: () => [times(() => of('/', terms.number(0.5), term))],
    exp: () => [times(() => term)],
    log: () => [times(() => inverse(a))],
    log1p: () => [times(() => inverse(of('+', one, a)))],
    logGamma: () => [times(() => of('digamma', a))],
    sin: () => [times(() => of('cos', a))],
    cos: () => [times(() => of('negative', of('sin', a)))],
    tanh: () => [times(() => of('-', one, of('*', term, term)))],
    logistic: () => [times(() => of('*', term, of('-', one, term)))],
    asRate: () => [same],
    spread: () => [same],
    total: () => [same],
    rowSum: () => [same],
    columnSum: () => [() => terms.column(slope, term.value)],
    column: () => [() => terms.columnSum(terms.spread(slope, term.shape), term.value)],
  };
  return rules[term.op]?.() ?? [];
}

/** A value that is used all along a stratum gets the sum of the slopes there. */
function addedUp(terms: Terms, slope: Term, used: Shape, own: Shape): Term {
  const along = own.flatMap((kind, k) => (kind < used[k] ? k : []));
  const whole = terms.spread(
    slope,
    slope.shape.map((kind, k) => (along.includes(k) ? used[k] : kind)),
  );
  return along.reduce(
    (part, k) => (own[k] !== SAME && used[k] === BY_PAIR ? terms.rowSum(part, k) : terms.total(part, k)),
    whole,
  );
}

/** Those whose value stays the same when their arguments change a little. */
const FLAT: Term['op'][] = ['<', '<=', '==', '!=', 'and', 'or', 'floor'] satisfies Operation[];

/** The terms under the roots that change smoothly with any of the sources. */
export function dependents(roots: Term[], isSource: (term: Term) => boolean): Set<Term> {
  const found = new Set<Term>();
  for (const term of termsUnder(roots)) {
    const args = FLAT.includes(term.op) ? [] : term.args.slice(Number(term.op === 'if'));
    if (isSource(term) || args.some((arg) => found.has(arg))) found.add(term);
  }
  return found;
}

/** The slope by each term at which the way back stops, of those that rest on a source. It stops at the sources too. */
export function slopesBack(
  terms: Terms,
  seeds: Seed[],
  isSource: (term: Term) => boolean,
  stopsAt: (term: Term) => boolean,
): Map<Term, Term> {
  const roots = seeds.map(({ term }) => term);
  const [active, parts, ends] = [dependents(roots, isSource), new Map<Term, Term[]>(), new Map<Term, Term>()];
  const add = (term: Term, slope: Term): void => void parts.set(term, [...(parts.get(term) ?? []), slope]);
  for (const { term, shape, slope } of seeds) if (active.has(term)) add(term, addedUp(terms, slope, shape, term.shape));
  for (const term of termsUnder(roots).reverse()) {
    if (!parts.has(term)) continue;
    const slope = terms.sum(parts.get(term) as Term[]);
    if (isSource(term) || stopsAt(term)) ends.set(term, slope);
    else
      slopesOfArguments(terms, term, slope).forEach((make, k) => {
        const arg = term.args[k];
        if (active.has(arg)) add(arg, term.op === 'column' ? make() : addedUp(terms, make(), term.shape, arg.shape));
      });
  }
  return ends;
}
