// How much more than Poisson counts a series varies, and what that does to the variance of a window's R.
//
// The R of a few days, less the mean of the R on either side, is mostly noise. Such contrasts, over blocks of several
// lengths, tell how large the noise is and of which kind. Every kind and size then counts by how well it explains them.
import { mean, sum } from 'simple-statistics';
import { independentWeights, normalisedWeights } from '../numerics/autocorrelation.js';
import { dot } from '../numerics/dense.js';
import type { RenewalCounts } from './cori-counts.js';

/** How much an error of reporting may correlate with the day before. */
const MEMORIES = [0, 0.35, 0.6, 0.8];
/** Two kinds of noise in transmission come before those of reporting. */
const KINDS = 2 + MEMORIES.length;
/** The noise's variance, relative to the square of a count: an sd from 0.3% to 170%. */
const SIZES = Array.from({ length: 27 }, (_, k) => 1e-5 * 1.62 ** k);
/** The variance that real changes of R give a contrast of weeks. */
const BENDS = [1e-5, 1e-4, 5e-4, 2e-3, 8e-3, 3e-2];
const CANDIDATES = Array.from({ length: KINDS }, (_, kind) =>
  SIZES.flatMap((size) => BENDS.map((bend) => ({ kind, size, bend }))),
).flat();

/** In reports. */
const BLOCKS = [1, 2, 4, 7];
const LONGEST_BLOCK_DAYS = 14;
/** Contrasts overlap, so each is worth less than an independent one. */
const WORTH = 0.5;
/** A contrast is taken as Student's t, so that a sudden change of R is not read as noise. */
const FREEDOM = 6;
/** The square of the scale of that t which fits a standard normal best. */
const T_SCALE = 0.76;
/** The noise is learnt from the nearest so many groups of seven reports, as reporting changes over the months. */
const NEARBY = 17;

/** Of the sum of `weights` times the counts from the day `from` on: that of Poisson counts, and that of each kind of noise. */
interface Variances {
  poisson: number;
  byKind: number[];
}

function variancesFor(counts: RenewalCounts): (from: number, weights: number[], reproduction: number) => Variances {
  const { pressure, sources, weekday, reports, weights: serial } = counts;
  const typical = Math.exp(mean(sources.map(Math.log1p)));
  const reportOf = new Map(reports.map((report) => [report.from, report]));
  let reach = 0;
  for (let share = 0; reach < serial.length && share < 0.995; reach++) share += serial[reach];
  return (from, weights, reproduction) => {
    const expected = weights.map((_, k) => reproduction * pressure[from + k]);
    const relative = weights.map((weight, k) => weight * expected[k]);
    const poisson = dot(weights, relative);
    // An error of reporting is also in the pressure of the next days, where it pulls the other way.
    const first = Math.max(0, from - reach);
    const effects = new Float64Array(from + weights.length - first);
    weights.forEach((weight, k) => {
      const day = from + k;
      effects[day - first] += relative[k];
      for (let back = 1; back < reach && back <= day; back++)
        effects[day - back - first] -= weight * reproduction * weekday[day] * serial[back] * sources[day - back];
    });
    // The days of one report share one error.
    for (let at = 0; at < effects.length; at++) {
      const end = Math.min(effects.length, (reportOf.get(first + at)?.to ?? 0) + 1 - first);
      if (end > at + 1) effects.fill(effects.subarray(at, end).reduce((a, b) => a + b) / (end - at), at, end);
    }
    const ofReporting = MEMORIES.map((memory) => independentWeights(effects, memory)).map((own) => dot(own, own));
    // Superspreading multiplies the Poisson variance. Days that are good or bad for spread add one like the count's square.
    return { poisson, byKind: [typical * poisson, dot(relative, relative), ...ofReporting] };
  };
}

/** For each group of seven reports, the log likelihood of each candidate. */
function evidenceOf(counts: RenewalCounts, variancesOf: ReturnType<typeof variancesFor>): Float64Array[] {
  const { local, pressure, unseen, reports } = counts;
  const evidence = Array.from({ length: Math.ceil(reports.length / 7) }, () => new Float64Array(CANDIDATES.length));
  for (const length of BLOCKS) {
    for (let k = 0; k + 3 * length <= reports.length; k += Math.ceil(length / 2)) {
      const edges = [0, 1, 2].map((block) => reports[k + block * length].from);
      edges.push(reports[k + 3 * length - 1].to + 1);
      const blockDays = (edges[3] - edges[0]) / 3;
      const totals = (list: number[]): number[] =>
        [0, 1, 2].map((block) =>
          sum(list.slice(edges[block], edges[block + 1]).filter((_, at) => local[edges[block] + at] >= 0)),
        );
      const [cases, pressures] = [totals(local), totals(pressure)];
      const reproduction = sum(cases) / sum(pressures);
      const isTelling = reproduction * Math.min(...pressures) >= 2 && totals(unseen)[0] < 0.05 * pressures[0];
      if (!isTelling || (length > 1 && blockDays > LONGEST_BLOCK_DAYS)) continue;
      const factors = [-0.5, 1, -0.5].map((sign, block) => sign / (reproduction * pressures[block]));
      const weights = local
        .slice(edges[0], edges[3])
        .map((count, at) => (count >= 0 ? factors[edges.findLastIndex((edge) => edge <= edges[0] + at)] : 0));
      const { poisson, byKind } = variancesOf(edges[0], weights, reproduction);
      const [square, bending] = [dot(factors, cases) ** 2 / (FREEDOM * T_SCALE), (blockDays / 7) ** 3];
      const own = evidence[Math.floor((k + 1.5 * length) / 7)];
      for (let at = 0; at < CANDIDATES.length; at++) {
        const { kind, size, bend } = CANDIDATES[at];
        const variance = poisson + size * byKind[kind] + bend * bending;
        // A power costs more than the rest of the loop.
        let product = variance;
        for (let power = 0, ratio = 1 + square / variance; power <= FREEDOM; power++) product *= ratio;
        own[at] -= (WORTH / 2) * Math.log(product);
      }
    }
  }
  return evidence;
}

/** Gives the variance of the R of the days `from` to `to`, as a multiple of what it is with Poisson counts. */
export function varianceInflation(counts: RenewalCounts): (from: number, to: number, reproduction: number) => number {
  const { local, reports } = counts;
  const variancesOf = variancesFor(counts);
  const evidence = evidenceOf(counts, variancesOf);
  const sizes = evidence.map((_, group) => {
    const first = Math.max(0, Math.min(group - (NEARBY >> 1), evidence.length - NEARBY));
    const nearby = evidence.slice(first, first + NEARBY);
    const chances = normalisedWeights(CANDIDATES.map((_, at) => nearby.reduce((total, own) => total + own[at], 0)));
    const byKind = new Float64Array(KINDS);
    CANDIDATES.forEach(({ kind, size }, at) => (byKind[kind] += chances[at] * size));
    return byKind;
  });
  return (from, to, reproduction) => {
    const weights = local.slice(from, to + 1).map((count) => Number(count >= 0));
    const { poisson, byKind } = variancesOf(from, weights, reproduction);
    const group = Math.floor(reports.findLastIndex((report) => report.from <= to) / 7);
    return poisson > 0 ? 1 + dot(sizes[group], byKind) / poisson : 1;
  };
}
