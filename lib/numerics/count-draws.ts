// Random counts, for simulations that draw them by the million.
import { logGammaWithSlope } from './gamma.js';
import { mix, stateFor } from './random.js';

/** Below this mean, adding up the chances of 0, 1, 2 and so on is faster than rejection. */
const SMALL_MEAN = 25;
const LOG_FACTORIALS = new Float64Array(1024);
for (let k = 2; k < LOG_FACTORIALS.length; k++) LOG_FACTORIALS[k] = LOG_FACTORIALS[k - 1] + Math.log(k);
const RECIPROCALS = Float64Array.from({ length: 256 }, (_, k) => 1 / k);
const pair = new Float64Array(2);

function logFactorial(k: number): number {
  return k < LOG_FACTORIALS.length ? LOG_FACTORIALS[k] : (logGammaWithSlope(k + 1, pair), pair[0]);
}

/** eˣ − 1 by its series for a small x, which saves a call in the innermost loop. */
function expm1(x: number): number {
  if (x > 0.25 || x < -0.25) return Math.expm1(x);
  const tail = 1 / 720 + x * (1 / 5040 + x * (1 / 40320 + x * (1 / 362880 + x * (1 / 3628800 + x / 39916800))));
  return x + x * x * (1 / 2 + x * (1 / 6 + x * (1 / 24 + x * (1 / 120 + x * tail))));
}

/** The generator is xoshiro128++ (Blackman and Vigna 2021), written out since a library's call costs more than the draw. */
export class CountDraws {
  private readonly key = new Int32Array(4);
  private readonly state = new Int32Array(4);

  constructor(...keys: (number | string)[]) {
    this.key.set(stateFor(keys));
    this.start(0, 0);
  }

  /** Starts the stream of these two numbers, such as a run and a day, whatever was drawn before. */
  start(one: number, other: number): void {
    const { key, state } = this;
    for (let word = 0; word < 4; word++) {
      state[word] = mix(mix(key[word] ^ one) + Math.imul(other, key[3 - word] | 1));
    }
  }

  /** Between 0 and 1, and neither. */
  uniform(): number {
    const s = this.state;
    const a = s[0];
    const b = s[1];
    const c = s[2] ^ a;
    const d = s[3] ^ b;
    const sum = (a + s[3]) | 0;
    s[0] = a ^ d;
    s[1] = b ^ c;
    s[2] = c ^ (b << 9);
    s[3] = (d << 11) | (d >>> 21);
    return ((((sum << 7) | (sum >>> 25)) + a) | 0) * 2 ** -32 + (0.5 + 2 ** -33);
  }

  /** How many of `n` leave if each does so with the probability 1 − exp(−hazard). */
  leavers(n: number, hazard: number): number {
    const mean = n * hazard;
    if (mean >= SMALL_MEAN || hazard > 1) return this.binomial(n, -expm1(-hazard));
    const u = this.uniform();
    return u < 1 - mean ? 0 : this.inverted(u, n, Math.exp(-mean), expm1(hazard));
  }

  binomial(n: number, p: number): number {
    if (p > 0.5) return p >= 1 ? n : n - this.binomial(n, 1 - p);
    if (n * p >= SMALL_MEAN) return this.binomialByRejection(n, p);
    const u = this.uniform();
    return u < 1 - n * p ? 0 : this.inverted(u, n, Math.exp(n * Math.log1p(-p)), p / (1 - p));
  }

  /** `chance` is that of none. */
  private inverted(u: number, n: number, chance: number, odds: number): number {
    let k = 0;
    for (; u > chance && k < n && k < RECIPROCALS.length - 1; k++) {
      u -= chance;
      chance *= odds * (n - k) * RECIPROCALS[k + 1];
    }
    return k;
  }

  /** Transformed rejection (Hörmann 1993). */
  private binomialByRejection(n: number, p: number): number {
    const sd = Math.sqrt(n * p * (1 - p));
    const b = 1.15 + 2.53 * sd;
    const a = -0.0873 + 0.0248 * b + 0.01 * p;
    for (;;) {
      const u = this.uniform() - 0.5;
      const v = this.uniform();
      const edge = 0.5 - Math.abs(u);
      const k = Math.floor(((2 * a) / edge + b) * u + n * p + 0.5);
      if (k < 0 || k > n) continue;
      if (edge >= 0.07 && v <= 0.92 - 4.2 / b) return k;
      const mode = Math.floor((n + 1) * p);
      const height = logFactorial(mode) + logFactorial(n - mode) - logFactorial(k) - logFactorial(n - k);
      if (
        Math.log((v * (2.83 + 5.1 / b) * sd) / (a / (edge * edge) + b)) <=
        height + (k - mode) * Math.log(p / (1 - p))
      )
        return k;
    }
  }

  poisson(mean: number): number {
    if (mean >= SMALL_MEAN) return this.poissonByRejection(mean);
    let [u, k] = [this.uniform(), 0];
    if (u < 1 - mean) return 0;
    for (let chance = Math.exp(-mean); u > chance && k < RECIPROCALS.length - 1; chance *= mean * RECIPROCALS[++k])
      u -= chance;
    return k;
  }

  /** Likewise. */
  private poissonByRejection(mean: number): number {
    const b = 0.931 + 2.53 * Math.sqrt(mean);
    const a = -0.059 + 0.02483 * b;
    for (;;) {
      const u = this.uniform() - 0.5;
      const v = this.uniform();
      const edge = 0.5 - Math.abs(u);
      const k = Math.floor(((2 * a) / edge + b) * u + mean + 0.43);
      if (edge >= 0.07 && v <= 0.9277 - 3.6224 / (b - 2)) return k;
      if (k < 0 || (edge < 0.013 && v > edge)) continue;
      const scaled = (v * (1.1239 + 1.1328 / (b - 3.4))) / (a / (edge * edge) + b);
      if (Math.log(scaled) <= k * Math.log(mean) - mean - logFactorial(k)) return k;
    }
  }
}
