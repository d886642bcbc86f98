// How much of each day's infections the counts have seen. The last days' are mostly still to be reported.
import type { ModelSpecification } from './model-specification.js';
import { usableCounts } from './screening.js';
import { timingOf } from './timing.js';

export function reportedShares({ window, renewal, latentPeriod, infectiousPeriod }: ModelSpecification): number[] {
  const { delay } = renewal ?? timingOf({ latentPeriod, infectiousPeriod });
  const seen = window.dates.map(() => 0);
  for (const { from, to, completeness } of usableCounts(window))
    seen.fill(Math.min(1, completeness?.share ?? 1), from, to + 1);
  return seen.map((_, day) => delay.reduce((sum, chance, k) => sum + chance * (seen[day + k] ?? 0), 0));
}

/** The last day of whose infections at least half are in the counts, or else the first day. */
export function firmDay(problem: ModelSpecification): number {
  return Math.max(
    0,
    reportedShares(problem).findLastIndex((share) => share >= 0.5),
  );
}
