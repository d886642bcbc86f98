// The instructions of WebAssembly that our code is made of. Each piece of code is a text with one letter for each byte, so that
// pieces are joined as texts are, and a whole module is its own key in a cache.

/** Code that gives a 32-bit integer, such as an address or the result of a test. */
export type Whole = string;
/** Code that gives a double. */
export type Real = string;
/** Code that gives two doubles, on which the processor works at once. */
export type Pair = string;

const byte = String.fromCharCode;

/** A whole number from 0 up, in LEB128. */
export function unsigned(value: number): string {
  return value < 128 ? byte(value) : byte((value & 127) | 128) + unsigned(value >>> 7);
}

function signed(value: number): string {
  return value >= -64 && value < 64 ? byte(value & 127) : byte((value & 127) | 128) + signed(value >> 7);
}

const scratch = new Float64Array(1);
const scratchBytes = new Uint8Array(scratch.buffer);
const bytesOf = (value: number): string => ((scratch[0] = value), byte(...scratchBytes));

type Unary = (a: string) => string;
type Binary = (a: string, b: string) => string;
const unary =
  (code: string): Unary =>
  (a) =>
    a + code;
const binary =
  (code: string): Binary =>
  (a, b) =>
    a + b + code;
const simd = (code: number): string => '\xfd' + unsigned(code);

export const whole = {
  of: (value: number): Whole => '\x41' + signed(value),
  add: binary('\x6a'),
  multiply: binary('\x6c'),
  less: binary('\x48'),
  truncated: unary('\xfc\x02'),
  not: unary('\x45'),
  or: binary('\x72'),
  load: (at: Whole, offset: number): Whole => at + '\x28\x00' + unsigned(offset),
};

export const real = {
  of: (value: number): Real => '\x44' + bytesOf(value),
  add: binary('\xa0'),
  subtract: binary('\xa1'),
  multiply: binary('\xa2'),
  divide: binary('\xa3'),
  abs: unary('\x99'),
  min: binary('\xa4'),
  max: binary('\xa5'),
  equal: binary('\x61'),
  less: binary('\x63'),
};

const [LOAD, LOAD_BOTH, STORE, LOAD_LANE, STORE_LANE] = [0, 10, 11, 87, 91].map((code) => simd(code) + '\x00');

/** A comparison gives a mask, whose bits are all set where it holds. */
export const pair = {
  both: unary(simd(20)),
  first: unary(simd(33) + '\x00'),
  second: unary(simd(33) + '\x01'),
  withSecond: binary(simd(34) + '\x01'),
  add: binary(simd(240)),
  subtract: binary(simd(241)),
  multiply: binary(simd(242)),
  divide: binary(simd(243)),
  min: binary(simd(244)),
  max: binary(simd(245)),
  /** Quicker than `max`, and gives the first of the two if either is NaN. */
  greater: binary(simd(247)),
  abs: unary(simd(236)),
  negative: unary(simd(237)),
  sqrt: unary(simd(239)),
  floor: unary(simd(117)),
  equal: binary(simd(71)),
  differs: binary(simd(72)),
  less: binary(simd(73)),
  atMost: binary(simd(75)),
  and: binary(simd(78)),
  or: binary(simd(80)),
  choose: (mask: Pair, a: Pair, b: Pair): Pair => a + b + mask + simd(82),
};

/** Where a pair lies in memory, in bytes. With a `gap` of 0 it is one number, which a load gives twice. */
export interface Address {
  at: Whole;
  offset: number;
  gap: number;
}

export const ORIGIN = whole.of(0);
export const ZERO = simd(12) + '\x00'.repeat(16);

export function load({ at, offset, gap }: Address): Pair {
  if (gap === 8) return at + LOAD + unsigned(offset);
  const first = at + LOAD_BOTH + unsigned(offset);
  return gap === 0 ? first : at + first + LOAD_LANE + unsigned(offset + gap) + '\x01';
}

/** With a gap of more than one number, `value` is worked out twice, and so should be a variable. */
export function store({ at, offset, gap }: Address, value: Pair): string {
  if (gap === 8) return at + value + STORE + unsigned(offset);
  const first = at + value + STORE_LANE + unsigned(offset) + '\x00';
  return gap === 0 ? first : first + at + value + STORE_LANE + unsigned(offset + gap) + '\x01';
}

export const loadReal = ({ at, offset }: Address): Real => at + '\x2b\x00' + unsigned(offset);
export const storeReal = ({ at, offset }: Address, value: Real): string => at + value + '\x39\x00' + unsigned(offset);
export const sumOfBoth = (variable: Pair): Real => real.add(pair.first(variable), pair.second(variable));
