// Random counts, for simulations that draw them by the million.
import { logGamma } from './gamma';
import { uniform } from './streams';

/** Below this mean, adding up the chances of 0, 1, 2 and so on is faster than rejection. */
const SMALL_MEAN: f64 = 25;
/** Rounding could otherwise keep a sum of chances from ever reaching the number that was drawn. */
const MOST_TERMS: f64 = 255;

function logFactorial(k: f64): f64 {
  return logGamma(k + 1);
}

export function binomial(n: f64, p: f64): f64 {
  if (p > 0.5) return p >= 1 ? n : n - binomial(n, 1 - p);
  if (n * p >= SMALL_MEAN) return binomialByRejection(n, p);
  if (!(p > 0)) return 0;
  let u = uniform();
  if (u < 1 - n * p) return 0;
  const odds = p / (1 - p);
  let k: f64 = 0;
  for (let chance = Math.exp(n * Math.log1p(-p)); u > chance && k < n && k < MOST_TERMS; k++) {
    u -= chance;
    chance *= (odds * (n - k)) / (k + 1);
  }
  return k;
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
