// A first R(t) from the growth of the counts, from which the search for modes starts.
import type { Setting } from '../../models/dynamic-seir.js';
import type { Window } from './estimation-window.js';
import { usableCounts } from './screening.js';

/** Each day's mean count over the days within `reach` of it. Where none of them has a report, the reach grows. */
export function localMeans(window: Window, reach: number): number[] {
  const counts = usableCounts(window);
  const rates = window.dates.map(() => (counts.length > 0 ? NaN : 0));
  for (const { from, to, cases, completeness } of counts)
    rates.fill(cases / (to - from + 1) / (completeness?.share ?? 1), from, to + 1);
  return rates.map((_, day) => {
    for (let far = reach; ; far *= 2) {
      const near = rates.slice(Math.max(0, day - far), day + far + 1).filter(Number.isFinite);
      if (near.length > 0) return (near.reduce((sum, rate) => sum + rate) + 0.5) / near.length;
    }
  });
}

/** R(t) from the smoothed growth r of the counts, by R = (1 + rA)(1 + rC) / S: a start for the search, no more. */
export function rtFromGrowth(window: Window, { latentPeriod, infectiousPeriod, population }: Setting): number[] {
  const levels = localMeans(window, 3);
  let total = window.earlier + window.backlog;
  return levels.map((level, day) => {
    total += level;
    const [from, to] = [Math.max(0, day - 5), Math.min(levels.length - 1, day + 7)];
    const growth = (levels[to] / levels[from]) ** (1 / (to - from)) - 1;
    const factor = (period: number): number => Math.max(0.3, 1 + growth * period);
    return (factor(latentPeriod) * factor(infectiousPeriod)) / Math.max(0.1, 1 - total / population);
  });
}
