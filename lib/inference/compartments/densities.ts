// The log density of each distribution that a model can name, as a term. It is NaN where the arguments make no sense.
import type { Operation } from '../../numerics/formulas/operations.js';
import type { Term, Terms } from '../../numerics/formulas/terms.js';

export const COUNTS = ['poisson', 'negativeBinomial', 'binomial'];
const HALF_LOG_TWO_PI = Math.log(2 * Math.PI) / 2;

/** `logFactorial` is that of `x`, which a distribution of counts needs. */
export function logDensityOf(terms: Terms, family: string, x: Term, [a, b, c]: Term[], logFactorial = x): Term {
  type Part = Term | number;
  const of = (op: Operation, ...args: Part[]): Term =>
    terms.apply(op, ...args.map((own) => (typeof own === 'number' ? terms.number(own) : own)));
  const less = (first: Part, ...rest: Part[]): Term =>
    rest.reduce<Term>((part, own) => of('-', part, own), first as Term);
  const [log, logGamma] = [(own: Part): Term => of('log', own), (own: Part): Term => of('logGamma', own)];
  const square = (own: Term): Term => of('*', own, own);
  /** Nothing times the log of nothing is nothing. */
  const timesLog = (factor: Part, own: Part): Term => of('weighted', factor, log(own));
  const provided = (test: Term, value: Term): Term => of('if', test, value, NaN);
  const normal = (own: Term): Term => less(-HALF_LOG_TWO_PI, log(b), of('*', 0.5, square(of('/', less(own, a), b))));
  const makers: Record<string, () => Term> = {
    normal: () => normal(x),
    lognormal: () => less(normal(log(x)), log(x)),
    studentT() {
      const half = of('*', 0.5, of('+', a, 1));
      const scale = less(logGamma(half), logGamma(of('*', 0.5, a)), of('*', 0.5, log(of('*', Math.PI, a))));
      return less(scale, log(c), of('*', half, of('log1p', of('/', square(of('/', less(x, b), c)), a))));
    },
    exponential: () => less(log(a), of('*', a, x)),
    gamma: () => less(of('+', of('*', a, log(b)), timesLog(less(a, 1), x)), logGamma(a), of('*', b, x)),
    beta() {
      const scale = less(logGamma(of('+', a, b)), logGamma(a), logGamma(b));
      return terms.sum([scale, timesLog(less(a, 1), x), timesLog(less(b, 1), less(1, x))]);
    },
    uniform: () => provided(of('and', of('<=', a, x), of('<=', x, b)), less(0, log(less(b, a)))),
    poisson: () => provided(of('<=', 0, a), less(timesLog(x, a), a, logFactorial)),
    negativeBinomial() {
      const ways = less(logGamma(of('+', x, b)), logGamma(b), logFactorial);
      const chances = less(timesLog(x, of('/', a, of('+', a, b))), of('*', b, of('log1p', of('/', a, b))));
      return provided(of('<=', 0, a), of('+', ways, chances));
    },
    binomial() {
      const others = less(a, x);
      const ways = less(logGamma(of('+', a, 1)), logGamma(of('+', others, 1)), logFactorial);
      const isPossible = of('and', of('<=', 0, others), of('and', of('<=', 0, b), of('<=', b, 1)));
      return provided(
        isPossible,
        terms.sum([ways, timesLog(x, b), of('weighted', others, of('log1p', of('negative', b)))]),
      );
    },
  };
  return makers[family]();
}
