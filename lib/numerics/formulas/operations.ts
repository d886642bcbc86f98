// The operations that terms are made of, each as code. Their arguments are variables, and so can be named twice.
import { standard, type Standard } from '../assembly/standard.js';
import { pair, ZERO, type Pair } from '../assembly/instructions.js';

/** Rounding can take a rate such as 1 - S / N so far below zero. */
export const ROUNDING = -1e-7;
/** Stands for a rate that makes no sense. Unlike NaN it does no harm where nobody has it, and is plain to see elsewhere. */
const SENSELESS = 1e200;
/** So many events a day come from such a rate, or from numbers that grow without bound. */
export const TOO_MANY = 1e100;

const [ONE, LEAST, MOST] = [1, ROUNDING, SENSELESS].map(pair.of);
const truth = (mask: Pair): Pair => pair.and(mask, ONE);
const holds = (a: Pair): Pair => pair.differs(a, ZERO);

const IN_PLACE = {
  '+': pair.add,
  '-': pair.subtract,
  '*': pair.multiply,
  '/': pair.divide,
  '<': (a: Pair, b: Pair) => truth(pair.less(a, b)),
  '<=': (a: Pair, b: Pair) => truth(pair.atMost(a, b)),
  '==': (a: Pair, b: Pair) => truth(pair.equal(a, b)),
  '!=': (a: Pair, b: Pair) => truth(pair.differs(a, b)),
  and: (a: Pair, b: Pair) => truth(pair.and(holds(a), holds(b))),
  or: (a: Pair, b: Pair) => truth(pair.or(holds(a), holds(b))),
  if: (test: Pair, a: Pair, b: Pair) => pair.choose(holds(test), a, b),
  negative: pair.negative,
  min: pair.min,
  max: pair.max,
  sqrt: pair.sqrt,
  abs: pair.abs,
  floor: pair.floor,
  asRate: (a: Pair) => pair.choose(pair.and(pair.less(LEAST, a), pair.less(a, MOST)), pair.greater(ZERO, a), MOST),
};

const CALLED = {
  '^': 'pow',
  exp: 'exp',
  log: 'log',
  log1p: 'log1p',
  sin: 'sin',
  cos: 'cos',
  tanh: 'tanh',
  logistic: 'logistic',
} satisfies Record<string, Standard>;

export type Operation = keyof typeof IN_PLACE | keyof typeof CALLED;

/** Unless `isPair`, the two numbers of each argument are the same. */
export function codeOf(op: Operation, args: Pair[], isPair: boolean): Pair {
  if (op in IN_PLACE) return (IN_PLACE[op as keyof typeof IN_PLACE] as (...own: Pair[]) => Pair)(...args);
  const name = CALLED[op as keyof typeof CALLED];
  const first = pair.both(standard(name, ...args.map(pair.first)));
  return isPair ? pair.withSecond(first, standard(name, ...args.map(pair.second))) : first;
}
