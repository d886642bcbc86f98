import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { xoroshiro128plusFromState } from 'pure-rand/generator/xoroshiro128plus';
import * as v from 'valibot';
import { number } from '../core/options.js';

export const SEED = v.optional(number({ whole: true }), 1);

export interface Random {
  /** Uniform on [0, 1). */
  uniform(this: void): number;
  /** Standard normal. */
  normal(this: void): number;
}

/** The finaliser of MurmurHash3: neighbouring seeds would otherwise give neighbouring first draws. */
function mix(value: number): number {
  let x = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  x = Math.imul(x ^ (x >>> 13), 0xc2b2ae35);
  return x ^ (x >>> 16);
}

/** Four words for a generator to start from. */
export function stateFor(keys: (number | string)[]): number[] {
  const text = JSON.stringify(keys);
  return [1, 2, 3, 4].map((word) => {
    let hash = Math.imul(word, 0x9e3779b9);
    for (let i = 0; i < text.length; i++) hash = mix(hash ^ text.charCodeAt(i));
    return hash;
  });
}

/**
 * A stream of random numbers that depends on its keys alone, say a seed, a region's name and a chain's number.
 * @example randomStream(1, 'Austria').normal()
 */
export function randomStream(...keys: (number | string)[]): Random {
  const generator = xoroshiro128plusFromState(stateFor(keys));
  const uniform = (): number => uniformFloat64(generator);
  return {
    uniform,
    normal: () => Math.sqrt(-2 * Math.log(1 - uniform())) * Math.cos(2 * Math.PI * uniform()),
  };
}

/** Standard normal numbers by Marsaglia's polar method, which makes two for the price of one. */
export function fillNormal(values: Float64Array, random: Random): void {
  for (let at = 0; at < values.length;) {
    const x = 2 * random.uniform() - 1;
    const y = 2 * random.uniform() - 1;
    const square = x * x + y * y;
    if (square >= 1 || square === 0) continue;
    const factor = Math.sqrt((-2 * Math.log(square)) / square);
    values[at++] = factor * x;
    if (at < values.length) values[at++] = factor * y;
  }
}

/** Student's t with 4 degrees of freedom. */
export function studentT4(random: Random): number {
  return random.normal() / Math.sqrt(-Math.log((1 - random.uniform()) * (1 - random.uniform())) / 2);
}
