// Series that move like a given one, but at other times and in other directions: what chance could have given instead.
import { median } from 'simple-statistics';
import type { Random } from './random.js';

/** A swing moves by up to about so many places. Moved anywhere, a lone step would seem to have picked its date. */
const REACH = 21;

/**
 * Cuts a series of changes into swings, which are its stretches on one side of the median. Each call then turns each swing
 * over or not, and lets it change places with its neighbours. A swing keeps its length and shape, so a step stays a step,
 * a trend a trend, and the surrogates are as smooth as the series. A NaN stays in its place.
 */
export function swingSurrogates(changes: Float64Array, random: Random): () => Float64Array {
  const places = [...changes.keys()].filter((at) => !Number.isNaN(changes[at]));
  const centre = places.length > 0 ? median(places.map((at) => changes[at])) : 0;
  const swings: { middle: number; values: number[] }[] = [];
  let side = NaN;
  for (const at of places) {
    const value = changes[at] - centre;
    if (Math.sign(value) !== side) swings.push({ middle: at, values: [] });
    side = Math.sign(value);
    swings[swings.length - 1].values.push(value);
    swings[swings.length - 1].middle += 0.5;
  }
  return () => {
    const surrogate = changes.slice();
    const moved = swings.map(({ middle, values }) => ({ to: middle + REACH * (2 * random.uniform() - 1), values }));
    let next = 0;
    for (const { values } of moved.sort((a, b) => a.to - b.to)) {
      const sign = random.uniform() < 0.5 ? 1 : -1;
      for (const value of values) surrogate[places[next++]] = centre + sign * value;
    }
    return surrogate;
  };
}
