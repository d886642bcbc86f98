// The operations that terms are made of, each as code. Their arguments are variables, and so can be named twice.
import type { Assembly } from '../assembly/assembly.js';
import { standard, type Standard } from '../assembly/standard.js';
import { pair, ZERO, type Pair } from '../assembly/instructions.js';

/** Rounding can take a rate such as 1 - S / N so far below zero. */
export const ROUNDING = -1e-7;
/** Stands for a rate that makes no sense. Unlike NaN it does no harm where nobody has it, and is plain to see elsewhere. */
const SENSELESS = 1e200;
/** So many events a day come from such a rate, or from numbers that grow without bound. */
export const TOO_MANY = 1e100;

const holds = (a: Pair): Pair => pair.differs(a, ZERO);

/** Those whose code gives a mask, which is turned into 1 or 0. */
const TESTS = {
  '<': pair.less,
  '<=': pair.atMost,
  '==': pair.equal,
  '!=': pair.differs,
  and: (a: Pair, b: Pair) => pair.and(holds(a), holds(b)),
  or: (a: Pair, b: Pair) => pair.or(holds(a), holds(b)),
};

const IN_PLACE = {
  '+': pair.add,
  '-': pair.subtract,
  '*': pair.multiply,
  '/': pair.divide,
  /** A product that is 0 wherever its first factor is, even if the second is not a number. */
  weighted: (a: Pair, b: Pair) => pair.and(holds(a), pair.multiply(a, b)),
  if: (test: Pair, a: Pair, b: Pair) => pair.choose(holds(test), a, b),
  negative: pair.negative,
  min: pair.min,
  max: pair.max,
  sqrt: pair.sqrt,
  abs: pair.abs,
  floor: pair.floor,
};

const CALLED = {
  '^': 'pow',
  exp: 'exp',
  log: 'log',
  log1p: 'log1p',
  logGamma: 'logGamma',
  digamma: 'digamma',
  sin: 'sin',
  cos: 'cos',
  tanh: 'tanh',
  logistic: 'logistic',
} satisfies Record<string, Standard>;

/** `asRate` makes a number from 0 up of any. */
export type Operation = keyof typeof TESTS | keyof typeof IN_PLACE | keyof typeof CALLED | 'asRate';

/** Unless `isPair`, the two numbers of each argument are the same. */
export function codeOf(assembly: Assembly, op: Operation, args: Pair[], isPair: boolean): Pair {
  const [a, b] = args;
  if (op === 'asRate') {
    const [least, most] = [assembly.number(ROUNDING), assembly.number(SENSELESS)];
    return pair.choose(pair.and(pair.less(least, a), pair.less(a, most)), pair.greater(ZERO, a), most);
  }
  if (op in TESTS) return pair.and(TESTS[op as keyof typeof TESTS](a, b), assembly.number(1));
  if (op in IN_PLACE) return IN_PLACE[op as keyof typeof IN_PLACE](a, b, args[2]);
  const name = CALLED[op as keyof typeof CALLED];
  const first = pair.both(standard(name, ...args.map(pair.first)));
  return isPair ? pair.withSecond(first, standard(name, ...args.map(pair.second))) : first;
}
