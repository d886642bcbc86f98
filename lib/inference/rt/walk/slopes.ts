// The model made linear round the point at which its density was last evaluated, as rows of slopes.
import { dot } from '../../../numerics/dense.js';
import type { SparseRow } from '../../../numerics/skyline.js';
import type { WalkDensity } from './density.js';

/** A row for the infections of the days `from` to `to`, where the history follows from the first two coordinates. */
function emptyRow(from: number, to: number): SparseRow {
  const first = from < 0 ? 0 : 1 + from;
  return { first, values: new Float64Array(2 + to - first) };
}

/** Adds `factor` times the slopes of a convolution on one day, with respect to the logarithms of the infections. */
function addConvolution(row: SparseRow, density: WalkDensity, kernel: Float64Array, day: number, factor: number): void {
  for (let k = 0; k < kernel.length; k++) {
    const slope = factor * kernel[k] * density.infections[density.history + day - k];
    row.values[1 + Math.max(0, day - k) - row.first] += slope;
    if (k > day) row.values[0] += (day - k) * slope;
  }
}

/** Of the logarithm of each expected count. */
export function countSlopes(density: WalkDensity): SparseRow[] {
  const { delay, newCases, factors, firstWeekday, patterns } = density;
  const { lead } = density.problem.renewal;
  const centres = patterns.map((pattern) => dot(pattern, factors) / 7);
  return density.counts.map(({ from, to, completeness }) => {
    const weekdays = Array.from({ length: to - from + 1 }, (_, k) => (firstWeekday + from + k) % 7);
    const whole = weekdays.reduce((sum, weekday, k) => sum + newCases[from + k] * factors[weekday], 0);
    const row = emptyRow(lead + from + 1 - delay.length, lead + to);
    const border = new Float64Array(density.nuisance);
    weekdays.forEach((weekday, k) => {
      const share = factors[weekday] / whole;
      addConvolution(row, density, delay, lead + from + k, share);
      for (let p = 0; p < patterns.length; p++)
        border[p] += share * newCases[from + k] * (patterns[p][weekday] - centres[p]);
    });
    if (completeness) border[patterns.length] = completeness.logSd;
    return { first: row.first, values: row.values, border };
  });
}

/** Of the logarithm of each day's infections over its pressure. */
export function realisedSlopes(density: WalkDensity): SparseRow[] {
  return Array.from(density.pressure, (pressure, day) => {
    const row = emptyRow(day + 1 - density.generationTime.length, day);
    addConvolution(row, density, density.generationTime, day, -1 / pressure);
    row.values[row.values.length - 1]++;
    return row;
  });
}
