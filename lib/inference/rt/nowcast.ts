// What the last counts will be once all their cases are reported.
import { checkOptions, type Given } from '../../core/options.js';
import { randomStream } from '../../numerics/random.js';
import { BAND_OPTIONS, bandOf, type Band } from './credible-bands.js';
import { drawRuns } from './draw-runs.js';
import type { Posterior } from './posterior.js';
import { expectationOf, Reports } from './reports.js';

const NOWCAST_OPTIONS = { probability: BAND_OPTIONS.probability };

export interface Nowcast {
  region: string;
  /** The last day of each count that is still changing. There are none for a series without revisions. */
  dates: string[];
  /** Those counts as they stand. */
  reported: number[];
  /** The share of each that had come in, for earlier counts of that age. */
  completeness: number[];
  final: Band;
}

/**
 * The counts that are still coming in, and what each will be in the end. It needs a series with revisions, as `readCases`
 * gives for a file of snapshots or a line list with two dates.
 * @example nowcast(fit).final.median.at(-1)
 */
export function nowcast(fit: Posterior, given: Given<typeof NOWCAST_OPTIONS> = {}): Nowcast {
  const { probability } = checkOptions(NOWCAST_OPTIONS, given);
  const { region, window, draws } = fit;
  const counts = [...(window.counts ?? []), ...(window.pending ?? [])]
    .flatMap(({ completeness, ...count }) => (completeness ? { ...count, ...completeness } : []))
    .sort((a, b) => a.to - b.to);
  const imported = counts.map(({ from, to }) => (window.imported ?? []).slice(from, to + 1).reduce((a, b) => a + b, 0));
  const reports = new Reports(window);
  const random = randomStream(fit.sampling.seed, 'nowcast', region);
  const runs = Array.from(drawRuns(fit, counts.length > 0 ? {} : { draws: 1 }), ({ at, newCases }) => {
    const shift = draws.completenessShift?.[at] ?? random.normal();
    return counts.map((count, k) => {
      const share = count.share * Math.exp(count.logSd * shift);
      const most = count.neverFalls ? 1 : Infinity;
      return imported[k] + reports.completed(count, Math.min(most, share), expectationOf(draws, at, newCases), random);
    });
  });
  return {
    region,
    dates: counts.map(({ to }) => window.dates[to]),
    reported: counts.map(({ cases }, k) => cases + imported[k]),
    completeness: counts.map(({ share }) => share),
    final: bandOf(runs, probability),
  };
}
