// The curvature of the density round one point, for any scales, with its far entries left out.
//
// It only chooses the sampler's coordinates. However rough it is, the posterior does not change.
import { Skyline, type SparseRow } from '../../../numerics/skyline.js';
import { sizeOf } from '../estimation-window.js';
import { WEEKDAY_SD } from '../weekdays.js';
import type { WalkDensity } from './density.js';
import { WALK_PRIORS } from './priors.js';
import { countSlopes, realisedSlopes } from './slopes.js';

/** The share of a generation time or a delay that a row leaves out. The cost grows with the square of its length. */
const LEFT_OUT = { generationTime: 0.1, delay: 0.02 };
/** The filter looks further back than a generation time does. */
const MEMORY_DAYS = 5;
const SHORTEST_ROW = 20;
/** The counts' part is computed at sizes this far apart, on the log scale, and interpolated. */
const SIZE_GRID = 0.5;

/** How many of `weights`, from the start, hold less than `share` of them all. */
function lightStart(weights: Float64Array, share: number): number {
  let left = share * weights.reduce((sum, weight) => sum + Math.abs(weight), 0);
  return weights.findIndex((weight) => (left -= Math.abs(weight)) < 0);
}

/** A row without its earliest days. Their weight goes to the others. */
function shortened(row: SparseRow): SparseRow {
  const cut = row.first === 0 ? 0 : Math.max(0, lightStart(row.values, LEFT_OUT.delay));
  const values = row.values.slice(cut);
  const kept = values.reduce((sum, slope) => sum + slope);
  return cut > 0 ? { first: row.first + cut, values: values.map((slope) => slope / kept), border: row.border } : row;
}

export class Curvature {
  readonly skyline: Skyline;
  private readonly counts: SparseRow[];
  /** The density's, at the point. */
  private readonly latent: Float64Array;
  private readonly expected: Float64Array;
  /** Each day's slopes over the columns of its surprise, and their sum over all days' infections. */
  private readonly realised: { values: Float64Array; sum: number }[];
  /** Each day's row, less what the earlier days foretell of it. */
  private readonly surprises: SparseRow[];
  private readonly foretold: Float64Array;
  private readonly foretoldTrend: Float64Array;
  private readonly ofWalk: Float64Array;
  private readonly ofCounts = new Map<number, Float64Array>();

  constructor(
    private readonly density: WalkDensity,
    readonly point: Float64Array,
  ) {
    const { dimension, nuisance, generationTime } = density;
    density.logDensity(point, point.slice());
    this.latent = density.latent.slice();
    this.expected = density.expected.slice();
    this.counts = countSlopes(density).map(shortened);
    const realised = realisedSlopes(density);
    const reach = generationTime.length - lightStart(generationTime.toReversed(), LEFT_OUT.generationTime);
    this.surprises = realised.map((_, day) => {
      const first = Math.max(0, day + 2 - Math.max(SHORTEST_ROW, reach + MEMORY_DAYS));
      return { first, values: new Float64Array(day + 2 - first) };
    });
    this.realised = realised.map((row, day) => {
      const { first, values } = this.surprises[day];
      const sum = row.values.subarray(row.first === 0 ? 1 : 0).reduce((total, slope) => total + slope);
      return { values: values.map((_, k) => row.values[first + k - row.first] ?? 0), sum };
    });
    [this.foretold, this.foretoldTrend] = [0, 1].map(() => new Float64Array(dimension));
    this.skyline = new Skyline(dimension, [...this.counts, ...this.surprises], nuisance);
    this.ofWalk = new Float64Array(this.skyline.entries);
  }

  /** Writes the density's gradient at the point, for the present scales. */
  fillGradient(gradient: Float64Array): void {
    this.density.latent.set(this.latent);
    this.density.weigh(this.point, gradient, false);
  }

  /** Takes in the present variances of the steps, by running the filter on the rows. */
  weighWalk(): void {
    const { realised, surprises, foretold, foretoldTrend, skyline, ofWalk } = this;
    const { gain, trendGain, precision } = this.density.filter;
    const { memory } = WALK_PRIORS;
    ofWalk.fill(0);
    foretold.fill(0);
    foretoldTrend.fill(0);
    for (let day = 0, allForetold = 0, allTrend = 0; day < realised.length; day++) {
      const { first, values } = surprises[day];
      const { values: own, sum } = realised[day];
      const share = gain[day];
      const trendShare = trendGain[day];
      let all = sum - allForetold;
      allTrend += trendShare * all;
      allForetold += share * all + allTrend;
      allTrend *= memory;
      for (let k = 0; k < values.length; k++) {
        const surprise = (values[k] = own[k] - foretold[first + k]);
        const trend = foretoldTrend[first + k] + trendShare * surprise;
        foretold[first + k] += share * surprise + trend;
        foretoldTrend[first + k] = memory * trend;
        all -= surprise;
      }
      // What is left out is spread over the rest, so that a change of all infections alike stays no surprise.
      const each = first > 0 ? all / values.length : 0;
      for (let k = 0; k < values.length; k++) values[k] += each;
    }
    skyline.addProducts(ofWalk, surprises, precision);
  }

  /** Writes the Cholesky factor at the present noise and the walk as last weighed. Returns its log determinant. */
  factorise(root: Float64Array): number {
    const place = Math.log(this.density.dailySize) / SIZE_GRID;
    const share = place - Math.floor(place);
    const sides = [this.countsAt(Math.floor(place)), this.countsAt(Math.floor(place) + 1)];
    root.set(this.ofWalk);
    this.skyline.addMatrices(root, sides, [1 - share, share]);
    return this.skyline.factorise(root);
  }

  /** The part of the counts, and of the priors that have no scale. */
  private countsAt(place: number): Float64Array {
    const known = this.ofCounts.get(place);
    if (known) return known;
    const { skyline, expected } = this;
    const { counts, dimension, nuisance, patterns } = this.density;
    const matrix = new Float64Array(skyline.entries);
    const priors = [
      [0, this.density.growthSd(this.point[0])],
      [1, WALK_PRIORS.firstLevelSd],
      ...Array.from({ length: nuisance }, (_, k) => [dimension - nuisance + k, k < patterns.length ? WEEKDAY_SD : 1]),
    ];
    const sizes = counts.map((count) => sizeOf(count, Math.exp(SIZE_GRID * place)));
    skyline.addProducts(
      matrix,
      [...priors.map(([first]) => ({ first, values: Float64Array.of(1) })), ...this.counts],
      [...priors.map(([, sd]) => sd ** -2), ...expected.map((mean, k) => mean / (1 + mean / sizes[k]))],
    );
    this.ofCounts.set(place, matrix);
    return matrix;
  }
}
