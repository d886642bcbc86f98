// What the fine grain of a series shows, with no model of its course.
import { median, sum } from 'simple-statistics';
import { dot } from '../numerics/dense.js';

export const stepsOf = (values: number[]): number[] => values.slice(1).map((value, k) => value - values[k]);

const differences = (values: number[], order: number): number[] =>
  order === 0 ? values : differences(stepsOf(values), order - 1);

const usualSize = (values: number[]): number => median([0, ...values.map(Math.abs)]);

/** The usual size of the differences of an order, over the square root of the values. */
const sizeOverRoot = (values: number[], order: number): number =>
  usualSize(differences(values, order).map((own, k) => own / Math.sqrt(Math.max(1, values[k + order / 2]))));

/** Whether the finest scatter is just that of Poisson counts, whose fourth differences have 70 times their variance. */
export function isPoisson(values: number[]): boolean {
  const size = sizeOverRoot(values, 4) / Math.sqrt(70);
  return size > 0.45 && size < 1;
}

/** Each further difference of a smooth curve is smaller, down to its rounding. Those of anything counted grow. */
export function isSmooth(values: number[]): boolean {
  const [second, third] = [2, 3].map((order) => usualSize(differences(values, order)));
  return third <= 2 || third < 0.7 * second;
}

/** The correlation of values with those `lag` before them, each pair scaled by its neighbours, and the number of pairs. */
function autocorrelation(values: number[], lag: number): { r: number; pairs: number } {
  let [products, squares, pairs] = [0, 0, 0];
  for (let k = lag; k < values.length; k++) {
    const near = values.slice(Math.max(0, k - lag - 5), k + 6);
    const scale = dot(near, near);
    if (scale === 0) continue;
    pairs++;
    products += (values[k] * values[k - lag]) / scale;
    squares += (values[k] ** 2 + values[k - lag] ** 2) / (2 * scale);
  }
  return { r: products / squares || 0, pairs };
}

/** Whether it goes in equal steps, or repeats itself other than by the week, as an example does that was made up. */
export function hasPattern(values: number[]): boolean {
  const [steps, bends] = [1, 2].map((order) => differences(values, order));
  if (bends.filter((bend, k) => bend === 0 && steps[k] !== 0).length > 0.3 * bends.length) return true;
  // The fourth differences, as any smooth curve resembles itself a few days later.
  const fine = differences(bends, 2);
  const lags = Array.from({ length: Math.max(0, Math.min(24, Math.floor(fine.length / 2)) - 2) }, (_, k) => k + 3);
  return lags.some((lag) => lag % 7 !== 0 && autocorrelation(fine, lag).r > 0.8);
}

/** Whether chance has had a hand in it. Only then can its noise tell a level or a rolling sum from counts. */
export function isRandom(values: number[]): boolean {
  const isSmall = median(values) < 30;
  const [fourth, sixth] = [4, 6].map((order) => sizeOverRoot(values, order));
  // The differences of noise go on growing, where those of a curve shrink to its rounding.
  return (
    !hasPattern(values) && (isSmall || (sixth > 2 * fourth && fourth > 0.5 && usualSize(differences(values, 4)) > 4))
  );
}

/** The logarithm of the odds against a running total that falls as these values do. Corrections are few and small. */
export function costOfFalls(values: number[]): number {
  return sum(
    values.map((value, k) => (value < values[k - 1] ? 1.5 + 6 * Math.min(1, 1 - value / values[k - 1] || 1) : 0)),
  );
}

/**
 * The logarithm of the odds for a rolling sum, by two signs that hold even where reports are too erratic for any model.
 * A jump comes back with the opposite sign one window later, and a step is not undone by the next, as that of a count is.
 */
export function signsOfRolling(values: number[], window: number): number {
  const { r, pairs } = autocorrelation(differences(values, 2), window);
  const echo = (pairs * (Math.min(0, r) ** 2 - Math.max(0, r + 0.42) ** 2)) / 2.5;
  const persistence = 10 * (autocorrelation(stepsOf(values), 1).r + 0.2);
  // The steps of Poisson counts persist too, where their curve is steep.
  return echo + Math.max(-4, Math.min(isPoisson(values) ? 0 : 3.5, persistence));
}
