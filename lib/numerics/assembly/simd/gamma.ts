// Stirling's series for the logarithm of the gamma function and for its slope, to about twelve digits. Both are NaN below 0.

export function logGamma(x: f64): f64 {
  if (!(x >= 0)) return NaN;
  let product: f64 = 1;
  for (; x < 10; x++) product *= x;
  const r = 1 / x;
  const q = r * r;
  const series = r * (1.0 / 12 - q * (1.0 / 360 - q * (1.0 / 1260 - q * (1.0 / 1680))));
  return (x - 0.5) * Math.log(x) - x + 0.9189385332046728 + series - (product == 1 ? 0 : Math.log(product));
}

export function digamma(x: f64): f64 {
  if (!(x >= 0)) return NaN;
  let reciprocals: f64 = 0;
  for (; x < 10; x++) reciprocals += 1 / x;
  const r = 1 / x;
  const q = r * r;
  return Math.log(x) - r / 2 - q * (1.0 / 12 - q * (1.0 / 120 - q * (1.0 / 252 - q * (1.0 / 240)))) - reciprocals;
}
