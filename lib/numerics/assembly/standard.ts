// The functions of simd/loops.ts, which every module can call.
import binary from '#standard-functions';
import type { Type } from './code.js';
import { unsigned } from './instructions.js';

const of = (takes: Type[], ...gives: Type[]): { takes: Type[]; gives: Type[] } => ({ takes, gives });
const [UNARY, BINARY] = [of(['real'], 'real'), of(['real', 'real'], 'real')];

export const STANDARD = {
  exp: UNARY,
  log: UNARY,
  log1p: UNARY,
  logGamma: UNARY,
  digamma: UNARY,
  sin: UNARY,
  cos: UNARY,
  tanh: UNARY,
  logistic: UNARY,
  pow: BINARY,
  poisson: UNARY,
  binomial: BINARY,
  startStream: of(['whole', 'whole', 'whole', 'whole', 'whole']),
  useStream: of(['whole']),
  drawEvents: of(['whole', 'whole']),
  drawLeavers: of(['whole', 'whole', 'whole', 'whole']),
};
export type Standard = keyof typeof STANDARD;
export type StandardFunctions = Record<Standard | 'firstFree', (...args: number[]) => number>;
export const STANDARD_NAMES = Object.keys(STANDARD) as Standard[];

/** The code of a call. */
export const standard = (name: Standard, ...args: string[]): string =>
  args.join('') + '\x10' + unsigned(STANDARD_NAMES.indexOf(name));

/** So many runs can have random numbers of their own at one time. */
export const MOST_COPIES = 32;
/** The functions' own tables lie below this. */
export const FIRST_ADDRESS = 24_576;

let compiled: WebAssembly.Module | undefined;

export function standardFunctions(memory: WebAssembly.Memory): StandardFunctions {
  compiled ??= new WebAssembly.Module(binary);
  return new WebAssembly.Instance(compiled, { env: { memory } }).exports as StandardFunctions;
}
