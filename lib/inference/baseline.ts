// The forecast hubs' baseline (COVIDhub-baseline, FluSight-baseline): last week again, give or take its earlier changes.
import { quantileSorted, shuffle } from 'simple-statistics';
import type { Cases } from '../core/series.js';
import { randomStream } from '../numerics/random.js';
import { quantilesOf } from './forecast-scores.js';
import { lastDayOf, type Period } from './forecasting/periods.js';
import { totalIn } from './forecasting/weeks.js';

/** Each is used with its mirror image, which keeps the median at last week's total. */
const PATHS = 2000;

/** Evenly spaced quantiles of all changes from one week to the next and of their negatives. */
function weeklyChanges(weeks: number[]): number[] | undefined {
  const changes = weeks
    .slice(1)
    .flatMap((total, k) => [total - weeks[k], weeks[k] - total])
    .filter(Number.isFinite)
    .sort((a, b) => a - b);
  if (changes.length === 0) return undefined;
  return Array.from({ length: PATHS }, (_, k) => quantileSorted(changes, (k + 0.5) / PATHS));
}

/**
 * The hubs' quantiles for the total of each period: a random walk from the last week's total, whose steps are drawn from
 * all earlier weekly changes and their negatives, cut off at zero. It needs two weeks in a row.
 *
 * Weeks are counted back from the last count, so that the baseline knows as much as the forecast that it is set against.
 * A period takes each step in proportion to its days that come after that step.
 */
export function baselineForecasts(known: Cases, periods: Period[]): number[][] | undefined {
  const last = lastDayOf(known);
  if (Number.isNaN(last)) return undefined;
  const weeks = Array.from({ length: Math.ceil(known.dates.length / 7) }, (_, back) =>
    totalIn(known, { from: last - 7 * back - 6, to: last - 7 * back }),
  );
  const [changes, latest] = [weeklyChanges(weeks), weeks.find(Number.isFinite)];
  if (!changes || latest === undefined) return undefined;
  const random = randomStream('baseline');
  const weeksAhead = Math.ceil((Math.max(...periods.map(({ to }) => to)) - last) / 7);
  const steps = Array.from({ length: weeksAhead }, () => shuffle(changes, () => random.uniform()));
  return periods.map(({ from, to }) => {
    const shares = steps.map((_, week) => Math.max(0, to - Math.max(from - 1, last + 7 * week)) / 7);
    const moves = changes.map((_, path) => steps.reduce((sum, step, week) => sum + shares[week] * step[path], 0));
    const repeated = (Math.max(0, latest) * (to + 1 - from)) / 7;
    return quantilesOf([...moves, ...moves.map((move) => -move)].map((move) => Math.max(0, repeated + move)));
  });
}
