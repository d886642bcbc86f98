// What the values show of whether groups hold the same cases. Counts of different people differ by at least the chance
// in each. Counts that agree far better than that have cases in common.
import { sum } from 'simple-statistics';
import { dot } from '../numerics/dense.js';

/** A group's count in each cell, such as each day. It is NaN where it is unknown. */
export type Counts = Float64Array;

/** Two sets of groups, by their places in a list. */
export type Sides = [number[], number[]];

export interface Equality {
  sides: Sides;
  /** Otherwise one side lacks a few cases, as of unknown sex. */
  exact: boolean;
}

/** The logarithm of the odds against chance that make a finding. */
const EVIDENCE = 7;
/** A breakdown holds at least this share of the cases. */
export const NEARLY_ALL = 0.8;
/** Sums of rounded fractions differ by less. */
const ROUNDING = 0.1;
/** Among more groups than this, only the sides that the caller proposes are tried. */
const MOST_SEARCHED = 60;

export const sizeOf = (counts: Counts): number => counts.reduce((total, count) => total + (count || 0), 0);

export function sumOf(all: Counts[], places: number[]): Counts {
  const total = new Float64Array(all[0].length);
  for (const k of places) for (let cell = 0; cell < total.length; cell++) total[cell] += all[k][cell];
  return total;
}

type Pair = [number, number];

/** The cells that both know and that have cases. Of running totals the steps are taken, as only those are independent. */
function pairsOf(a: Counts, b: Counts, asSteps: boolean): Pair[] {
  const known = Array.from(a, (count, cell): Pair => [count, b[cell]]).filter(([x, y]) => !Number.isNaN(x + y));
  const steps = known.slice(1).map(([x, y], k): Pair => [x - known[k][0], y - known[k][1]]);
  const [rises, falls] = [1, -1].map((sign) => steps.filter(([x, y]) => sign * (x + y) > 0).length);
  return (asSteps && falls < 0.1 * rises && known.length > 8 ? steps : known).filter(
    ([x, y]) => x >= 0 && y >= 0 && x + y > 0,
  );
}

/** How unlikely it is that different people gave equal counts so often. It is zero unless nearly all are equal. */
function oddsOfEqual(a: Counts, b: Counts): number {
  const isEqual = ([x, y]: Pair): boolean => Math.abs(x - y) < ROUNDING;
  const pairs = pairsOf(a, b, false);
  if (pairs.filter(isEqual).length < 0.9 * pairs.length) return 0;
  const equal = pairsOf(a, b, true).filter(isEqual);
  // A large count that is given again was not counted again.
  return sum(
    equal.map(([x], k) => (x > 3 && x === equal[k - 1]?.[0] ? 0 : 0.5 * Math.log(4 * Math.PI * Math.max(1, x)))),
  );
}

export const areEqual = (a: Counts, b: Counts): boolean => oddsOfEqual(a, b) > EVIDENCE;

interface Scatter {
  share: number;
  /** The mean squared miss of that share, over that of Poisson counts of different people. */
  dispersion: number;
  /** The correlation of each miss with the one before. */
  memory: number;
  /** The logarithm of the odds against so low a dispersion. */
  odds: number;
  /** It misses only by rounding, as a number does that was worked out and not counted. */
  isWorkedOut: boolean;
}

function scatterIn(pairs: Pair[]): Scatter {
  const [cases, all] = [0, 1].map((side) => sum(pairs.map((pair) => pair[side])));
  const share = cases / all;
  const misses = pairs.map(([x, y]) => x - share * y);
  const scaled = misses.map((miss, k) => miss / Math.sqrt(share * sum(pairs[k])));
  const dispersion = Math.max(0.01, dot(scaled, scaled) / (pairs.length - 1));
  // Misses that last for days, as those of rolling sums do, are worth fewer.
  const memory = Math.max(0, dot(scaled.slice(1), scaled) / dot(scaled, scaled) || 0);
  const freedom = Math.min(((pairs.length - 1) * (1 - memory)) / (1 + memory), cases / 2);
  const areCounts = pairs.every((pair) => pair.every(Number.isInteger));
  return {
    share,
    dispersion,
    memory,
    odds: areCounts && dispersion < 1 ? (freedom / 2) * (dispersion - 1 - Math.log(dispersion)) : 0,
    isWorkedOut: all > 10 * pairs.length && dot(misses, misses) < 0.5 * pairs.length,
  };
}

/** Counts that only rise may be totals, which show it in their steps, or may not. */
function scatterOf(part: Counts, whole: Counts): Scatter {
  const [ofValues, ofSteps] = [false, true].map((asSteps) => scatterIn(pairsOf(part, whole, asSteps)));
  // The misses of totals last, which shows more clearly the more there are.
  return ofValues.memory < Math.min(0.5, 0.1 + part.length / 150) && ofValues.odds > ofSteps.odds ? ofValues : ofSteps;
}

export function fitsWithin(part: Counts, whole: Counts): boolean {
  const pairs = pairsOf(part, whole, false);
  return pairs.filter(([x, y]) => x > y).length <= 0.02 * pairs.length;
}

/** Whether the cases of `part` are among those of `whole`. `otherwise` is what speaks for that beside the values. */
export function isPartOf(part: Counts, whole: Counts, otherwise = 0): boolean {
  if (!fitsWithin(part, whole)) return false;
  const { odds, isWorkedOut } = scatterOf(part, whole);
  return odds + otherwise > EVIDENCE && !isWorkedOut;
}

function equalityOf(all: Counts[], sides: Sides, searched: boolean): Equality | undefined {
  if (sides.some(({ length }) => length === 0)) return undefined;
  const [less, more] = sides.map((side) => sumOf(all, side)).sort((a, b) => sizeOf(a) - sizeOf(b));
  // A search among many sums finds some that agree by chance.
  const needed = EVIDENCE + (searched ? Math.log(3) * all.length : 0);
  if (oddsOfEqual(less, more) > needed) return { sides, exact: true };
  const { share, dispersion, odds } = scatterOf(less, more);
  // Of two that are about as large, the same one is seldom the larger every time.
  const isAlwaysLess = !searched && less.length >= 8 && fitsWithin(less, more);
  const isClose = share >= NEARLY_ALL && share <= 1 / NEARLY_ALL && dispersion < 0.25;
  if (!(isClose && odds > (isAlwaysLess ? 1.5 : needed))) return undefined;
  const [one, other] = sides.toSorted((a, b) => a.length - b.length);
  // A total is not smaller than its parts.
  if (one.length === 1 && other.length > 1 && sizeOf(all[one[0]]) < 0.98 * sizeOf(more)) return undefined;
  // Fixed shares of one number add up to each other by mere arithmetic.
  const several = sides.flatMap((side) => (side.length > 1 ? side : []));
  const varies = several.some((k) => !scatterOf(all[k], more).isWorkedOut);
  return several.length === 0 || varies ? { sides, exact: false } : undefined;
}

/** For each group, the sum of smaller ones that comes closest to it, by Gram-Schmidt with rounded coefficients. */
function* closestSums(all: Counts[], places: number[]): Generator<Sides> {
  const totals = sumOf(all, places);
  const scaled = (k: number): Counts =>
    all[k].map((count, cell) => (totals[cell] > 0 ? count / Math.sqrt(totals[cell]) : 0));
  const basis: { residual: Counts; square: number; recipe: Float64Array }[] = [];
  for (const k of places.toSorted((a, b) => sizeOf(all[a]) - sizeOf(all[b]))) {
    const residual = scaled(k);
    const recipe = new Float64Array(all.length).fill(1, k, k + 1);
    for (const earlier of basis) {
      const slope = dot(residual, earlier.residual) / earlier.square;
      residual.forEach((value, cell) => (residual[cell] = value - slope * earlier.residual[cell]));
      recipe.forEach((value, other) => (recipe[other] = value - slope * earlier.recipe[other]));
    }
    yield [places.filter((other) => recipe[other] > 0.5), places.filter((other) => recipe[other] < -0.5)];
    const square = dot(residual, residual);
    if (square > 1e-9) basis.push({ residual, square, recipe });
  }
}

/** Each two sets among the groups at `places` that have the same cases, the exact ones first. Some may be `proposed`. */
export function equalities(all: Counts[], places: number[], proposed: Sides[] = []): Equality[] {
  const sizes = all.map(sizeOf);
  const largest = places.reduce((a, b) => (sizes[b] > sizes[a] ? b : a));
  const expected: Sides[] = [[[largest], places.filter((k) => k !== largest)], ...proposed];
  const searched = places.length <= MOST_SEARCHED ? [...closestSums(all, places)] : [];
  return [...expected, ...searched]
    .flatMap((sides, k) => equalityOf(all, sides, k >= expected.length) ?? [])
    .sort((a, b) => Number(b.exact) - Number(a.exact));
}
