// Random counts, for simulations that draw them by the million.

/** Below this mean, adding up the chances of 0, 1, 2 and so on is faster than rejection. */
const SMALL_MEAN: f64 = 25;
/** Rounding could otherwise keep a sum of chances from ever reaching the number that was drawn. */
const MOST_TERMS: f64 = 255;
const GOLDEN: u64 = 0x9e3779b97f4a7c15;

let state: u64 = 0;

/** The generator is SplitMix64 (Steele, Lea and Flood 2014), which can start a stream at no cost. */
function mixed(z: u64): u64 {
  z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9;
  z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
  return z ^ (z >> 31);
}

export function stream(high: u32, low: u32, one: u32, other: u32): void {
  state = mixed(((u64(high) << 32) | u64(low)) + mixed(((u64(one) << 32) | u64(other)) + GOLDEN));
}

/** Between 0 and 1, and neither. */
export function uniform(): f64 {
  state += GOLDEN;
  return reinterpret<f64>((inline.always(mixed(state)) >> 12) | 0x3ff0000000000000) - (1 - f64.EPSILON / 2);
}

export function exponential(): f64 {
  return -Math.log(inline.always(uniform()));
}

/** By Stirling's series. */
function logFactorial(k: f64): f64 {
  let product: f64 = 1;
  for (k++; k < 10; k++) product *= k;
  const r = 1 / k;
  const series = r * (1.0 / 12 - r * r * (1.0 / 360 - (r * r) / 1260));
  return (k - 0.5) * Math.log(k) - k + 0.9189385332046728 + series - (product == 1 ? 0 : Math.log(product));
}

/** eˣ − 1, by its series for a small x. */
function expm1(x: f64): f64 {
  if (abs(x) > 0.25) return Math.expm1(x);
  const x2 = x * x;
  const x4 = x2 * x2;
  const low = 1.0 / 2 + x * (1.0 / 6) + x2 * (1.0 / 24 + x * (1.0 / 120));
  const high = 1.0 / 720 + x * (1.0 / 5040) + x2 * (1.0 / 40320 + x * (1.0 / 362880));
  return x + x2 * (low + x4 * (high + x4 * (1.0 / 3628800 + x * (1.0 / 39916800))));
}

/** `chance` is that of none. */
function inverted(u: f64, n: f64, chance: f64, odds: f64): f64 {
  let k: f64 = 0;
  for (const most = n < MOST_TERMS ? n : MOST_TERMS; u > chance && k < most; k++) {
    u -= chance;
    chance *= (odds * (n - k)) / (k + 1);
  }
  return k;
}

/** How many of `n` leave if each does so with the probability 1 − exp(−hazard). */
export function leavers(n: f64, hazard: f64): f64 {
  const mean = n * hazard;
  if (mean >= SMALL_MEAN || hazard > 1) return binomial(n, -expm1(-hazard));
  const u = inline.always(uniform());
  if (u < 1 - mean) return 0;
  return inline.always(inverted(u, n, inline.always(Math.exp(-mean)), inline.always(expm1(hazard))));
}

export function binomial(n: f64, p: f64): f64 {
  if (p > 0.5) return p >= 1 ? n : n - binomial(n, 1 - p);
  if (n * p >= SMALL_MEAN) return binomialByRejection(n, p);
  if (!(p > 0)) return 0;
  const u = inline.always(uniform());
  return u < 1 - n * p ? 0 : inverted(u, n, Math.exp(n * Math.log1p(-p)), p / (1 - p));
}

/** Transformed rejection (Hörmann 1993). */
function binomialByRejection(n: f64, p: f64): f64 {
  const sd = sqrt(n * p * (1 - p));
  const b = 1.15 + 2.53 * sd;
  const a = -0.0873 + 0.0248 * b + 0.01 * p;
  for (;;) {
    const u = uniform() - 0.5;
    const v = uniform();
    const edge = 0.5 - abs(u);
    const k = floor(((2 * a) / edge + b) * u + n * p + 0.5);
    if (k < 0 || k > n) continue;
    if (edge >= 0.07 && v <= 0.92 - 4.2 / b) return k;
    const mode = floor((n + 1) * p);
    const height = logFactorial(mode) + logFactorial(n - mode) - logFactorial(k) - logFactorial(n - k);
    const scaled = (v * (2.83 + 5.1 / b) * sd) / (a / (edge * edge) + b);
    if (!(Math.log(scaled) > height + (k - mode) * Math.log(p / (1 - p)))) return k;
  }
  return unreachable();
}

export function poisson(mean: f64): f64 {
  if (mean >= SMALL_MEAN) return poissonByRejection(mean);
  let u = uniform();
  if (u < 1 - mean) return 0;
  let k: f64 = 0;
  for (let chance = Math.exp(-mean); u > chance && k < MOST_TERMS; chance *= mean / ++k) u -= chance;
  return k;
}

/** Likewise. */
function poissonByRejection(mean: f64): f64 {
  const b = 0.931 + 2.53 * sqrt(mean);
  const a = -0.059 + 0.02483 * b;
  for (;;) {
    const u = uniform() - 0.5;
    const v = uniform();
    const edge = 0.5 - abs(u);
    const k = floor(((2 * a) / edge + b) * u + mean + 0.43);
    if (edge >= 0.07 && v <= 0.9277 - 3.6224 / (b - 2)) return k;
    if (k < 0 || (edge < 0.013 && v > edge)) continue;
    const scaled = (v * (1.1239 + 1.1328 / (b - 3.4))) / (a / (edge * edge) + b);
    if (!(Math.log(scaled) > k * Math.log(mean) - mean - logFactorial(k))) return k;
  }
  return unreachable();
}
