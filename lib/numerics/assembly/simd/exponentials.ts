// Exponentials of two numbers at once, with no branch and no table.

function both(x: f64): v128 {
  return f64x2.splat(x);
}

/** a + b·x */
function line(a: f64, b: f64, x: v128): v128 {
  return f64x2.add(both(a), f64x2.mul(both(b), x));
}

/** eˣ − 1 for x from −1 to 1, to about twelve digits, and to fifteen within a third of that. */
export function expm1Near(x: v128): v128 {
  const x2 = f64x2.mul(x, x);
  const x4 = f64x2.mul(x2, x2);
  const low = f64x2.add(line(1.0 / 2, 1.0 / 6, x), f64x2.mul(x2, line(1.0 / 24, 1.0 / 120, x)));
  const middle = f64x2.add(line(1.0 / 720, 1.0 / 5040, x), f64x2.mul(x2, line(1.0 / 40320, 1.0 / 362880, x)));
  const last = f64x2.mul(x2, line(1.0 / 479001600, 1.0 / 6227020800, x));
  const high = f64x2.add(line(1.0 / 3628800, 1.0 / 39916800, x), last);
  return f64x2.add(x, f64x2.mul(x2, f64x2.add(low, f64x2.mul(x4, f64x2.add(middle, f64x2.mul(x4, high))))));
}

/** eˣ for x from −700 to 700. */
export function expWithin(x: v128): v128 {
  // Adding this rounds to a whole number, and leaves it in the lowest bits.
  const rounder = both(6755399441055744);
  const shifted = f64x2.add(f64x2.mul(x, both(Math.LOG2E)), rounder);
  const rest = f64x2.sub(x, f64x2.mul(f64x2.sub(shifted, rounder), both(Math.LN2)));
  return i64x2.add(f64x2.add(both(1), inline.always(expm1Near(rest))), i64x2.shl(shifted, 52));
}
