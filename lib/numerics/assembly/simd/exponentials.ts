// Exponentials of two numbers at once, with no branch.

/** Numbers are quicker to load than to make. These are 1/2!, 1/3! and so on. */
const SERIES = memory.data<f64>([
  1.0 / 2,
  1.0 / 6,
  1.0 / 24,
  1.0 / 120,
  1.0 / 720,
  1.0 / 5040,
  1.0 / 40320,
  1.0 / 362880,
  1.0 / 3628800,
]);

/** The terms k and k + 1 of the series, over the power of x that they share. */
function twoTerms(k: usize, x: v128): v128 {
  return f64x2.add(v128.load64_splat(SERIES + 8 * k), f64x2.mul(v128.load64_splat(SERIES + 8 * k + 8), x));
}

/** eˣ − 1 for x from −0.35 to 0.35, to twelve digits. */
export function expm1Near(x: v128): v128 {
  const x2 = f64x2.mul(x, x);
  const x4 = f64x2.mul(x2, x2);
  const low = f64x2.add(inline.always(twoTerms(0, x)), f64x2.mul(x2, inline.always(twoTerms(2, x))));
  const middle = f64x2.add(inline.always(twoTerms(4, x)), f64x2.mul(x2, inline.always(twoTerms(6, x))));
  const high = f64x2.add(middle, f64x2.mul(x4, v128.load64_splat(SERIES + 64)));
  return f64x2.add(x, f64x2.mul(x2, f64x2.add(low, f64x2.mul(x4, high))));
}

/** eˣ for x from −700 to 700. */
export function expWithin(x: v128): v128 {
  // Adding this rounds to a whole number, and leaves it in the lowest bits.
  const rounder = f64x2.splat(6755399441055744);
  const shifted = f64x2.add(f64x2.mul(x, f64x2.splat(Math.LOG2E)), rounder);
  const rest = f64x2.sub(x, f64x2.mul(f64x2.sub(shifted, rounder), f64x2.splat(Math.LN2)));
  return i64x2.add(f64x2.add(f64x2.splat(1), inline.always(expm1Near(rest))), i64x2.shl(shifted, 52));
}
