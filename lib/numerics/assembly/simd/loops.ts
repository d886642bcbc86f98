// The functions that the code of a model calls, in AssemblyScript. Unlike those of JavaScript, they give the same bits in every
// browser, and so does a run with a seed.
export { binomial, poisson } from './draws';
export { digamma, logGamma } from './gamma';
export { drawLeavers } from './leavers';
export { drawEvents, startStream, useStream } from './streams';

/** The first address that none of these functions uses. */
export function firstFree(): usize {
  return __heap_base;
}

export function log1p(x: f64): f64 {
  return Math.log1p(x);
}

export function exp(x: f64): f64 {
  return Math.exp(x);
}

export function log(x: f64): f64 {
  return Math.log(x);
}

export function sin(x: f64): f64 {
  return Math.sin(x);
}

export function cos(x: f64): f64 {
  return Math.cos(x);
}

export function tanh(x: f64): f64 {
  return Math.tanh(x);
}

export function logistic(x: f64): f64 {
  return 1 / (1 + Math.exp(-x));
}

export function pow(x: f64, y: f64): f64 {
  return Math.pow(x, y);
}
