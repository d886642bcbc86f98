import { quantileSorted } from 'simple-statistics';

const MOST_SPLITS = 40;

/**
 * Moves the values below `limit` to the start of a stretch, and returns where the others begin. It has no branch that
 * depends on a value, as the processor would guess half of those wrong.
 */
function partition(values: Float64Array, from: number, to: number, limit: number, withEqual: boolean): number {
  let end = from;
  for (let k = from; k < to; k++) {
    const value = values[k];
    values[k] = values[end];
    values[end] = value;
    end += withEqual ? +(value <= limit) : +(value < limit);
  }
  return end;
}

/** Puts at each of `places` what a sort would put there. If its `tries` run out, the splits are poor, and it sorts. */
function select(values: Float64Array, from: number, to: number, places: number[], tries: number): void {
  if (to - from < 2 || !places.some((place) => place >= from && place < to)) return;
  if (tries === 0) return void values.subarray(from, to).sort();
  const quarter = (to - from) >> 2;
  const a = values[from + quarter];
  const b = values[to - 1 - quarter];
  const pivot = Math.max(Math.min(a, b), Math.min(Math.max(a, b), values[(from + to) >> 1]));
  const split = partition(values, from, to, pivot, false);
  select(values, from, split, places, tries - 1);
  select(values, split > from ? split : partition(values, from, to, pivot, true), to, places, tries - 1);
}

/** Quantiles, interpolated as R and NumPy do by default. It changes the order of `values`. */
export function quantiles(values: Float64Array, probabilities: number[]): number[] {
  // Only the neighbours of each quantile need be in their places.
  const places: number[] = [];
  for (const p of probabilities) places.push(Math.floor(p * (values.length - 1)), Math.ceil(p * (values.length - 1)));
  if (values.includes(NaN)) values.sort();
  else select(values, 0, values.length, places, MOST_SPLITS);
  return probabilities.map((probability) => quantileSorted(values as unknown as number[], probability));
}
