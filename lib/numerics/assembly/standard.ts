// The functions of simd/loops.ts, which every module can call, and the memory that they share with it.
import binary from '#standard-functions';
import type { Type } from './code.js';
import { unsigned } from './instructions.js';

const of = (takes: Type[], ...gives: Type[]): { takes: Type[]; gives: Type[] } => ({ takes, gives });
const [UNARY, BINARY] = [of(['real'], 'real'), of(['real', 'real'], 'real')];

export const STANDARD = {
  exp: UNARY,
  log: UNARY,
  log1p: UNARY,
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
const PAGE = 65_536;
const MOST_SPARE_BYTES = 2e7;

export interface Memory {
  imports: { standard: StandardFunctions; env: { memory: WebAssembly.Memory } };
  all: Float64Array;
}

let compiled: WebAssembly.Module | undefined;
/** A new memory takes longer to get than a small model takes to run. */
let spare: Memory | undefined;

/** Of zeros. It is never grown, as that would detach its buffer, after which V8 slows every typed array. */
export function takeMemory(bytes: number): Memory {
  const found = spare;
  if (found && found.all.byteLength >= bytes) {
    spare = undefined;
    found.all.fill(0, FIRST_ADDRESS / 8, bytes / 8);
    return found;
  }
  const env = { memory: new WebAssembly.Memory({ initial: Math.ceil(bytes / PAGE) }) };
  const { exports } = new WebAssembly.Instance((compiled ??= new WebAssembly.Module(binary)), { env });
  return { imports: { standard: exports as StandardFunctions, env }, all: new Float64Array(env.memory.buffer) };
}

export function giveBack(memory: Memory): void {
  if (memory.all.byteLength <= MOST_SPARE_BYTES && memory.all.length > (spare?.all.length ?? 0)) spare = memory;
}
