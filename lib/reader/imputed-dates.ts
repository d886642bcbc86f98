// Cases of a line list that have one of their two dates. The other is imputed from the delays of cases that have both.

/** A case is given one of the delays of so many others that are nearest to it in time. */
const NEIGHBOURS = 100;
/** Fewer cases with both dates than this show no delay. */
const FEWEST = 5;
/** Longer delays are mistyped dates. */
const LONGEST_DELAY = 90;
/** Steps of this size fill an interval evenly, so the imputed delays follow the known ones with no seed. */
const GOLDEN = (Math.sqrt(5) - 1) / 2;

/**
 * The `wanted` day of each case, filled in where only its `known` day is given. Either is NaN where it is lacking.
 * Among cases reported on one day the delays are not truncated, so recent onsets are imputed as well as early ones.
 */
export function imputedDays(wanted: Float64Array, known: Float64Array): Float64Array {
  const cases = [...wanted.keys()].filter((k) => !Number.isNaN(known[k])).sort((a, b) => known[a] - known[b]);
  const donors = cases.filter((k) => Math.abs(wanted[k] - known[k]) <= LONGEST_DELAY);
  if (donors.length < FEWEST) return wanted;
  const latest = cases.reduce((most, k) => Math.max(most, known[k], wanted[k] || -Infinity), -Infinity);
  const filled = wanted.slice();
  let [first, day, delays] = [0, NaN, [] as number[]];
  cases
    .filter((k) => Number.isNaN(wanted[k]))
    .forEach((k, turn) => {
      if (known[k] !== day) {
        day = known[k];
        const distance = (at: number): number => Math.abs(known[donors[at]] - day);
        while (first + NEIGHBOURS < donors.length && distance(first + NEIGHBOURS) <= distance(first)) first++;
        // The rows of one day may be sorted by their other date, so all of a day's are taken.
        let [from, end] = [first, Math.min(donors.length, first + NEIGHBOURS)];
        while (known[donors[from - 1]] === known[donors[from]]) from--;
        while (end < donors.length && known[donors[end]] === known[donors[end - 1]]) end++;
        const all = donors.slice(from, end).map((own) => wanted[own] - known[own]);
        // A case that is in the file was known by its last day.
        delays = all.filter((delay) => day + delay <= latest).sort((a, b) => a - b);
      }
      filled[k] = day + (delays[Math.floor(((0.5 + turn * GOLDEN) % 1) * delays.length)] ?? 0);
    });
  return filled;
}
