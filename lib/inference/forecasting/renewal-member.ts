// The mechanistic member: a short fit of the default model to the last nine weeks, run on.
import { dateOf, dateRange, dayNumber } from '../../core/calendar.js';
import { InputError } from '../../core/errors.js';
import { between, type Cases } from '../../core/series.js';
import { quantilesOf } from '../forecast-scores.js';
import { forecastTotals } from '../rt/forecast.js';
import { specifyModel, type ModelOptions, type WalkSpecification } from '../rt/model-specification.js';
import { daysOf } from '../rt/pauses.js';
import { runWalkChain } from '../rt/walk/chain.js';
import { walkParameterNames } from '../rt/walk/parameters.js';
import type { Incidence } from './incidence.js';
import type { Stretch } from './regression.js';

const DAYS = 63;
/** It always runs on for so many days, so that a week's numbers do not depend on what else is asked. */
const RUN_DAYS = 98;
/** A fifth of a forecast needs far fewer draws than a posterior does. */
const CHAIN = {
  warmup: 50,
  draws: 150,
  thin: 1,
  chain: 0,
  targetAcceptance: 0.8,
  metric: 'dense',
  maxDepth: 9,
} as const;

/** What the member is fitted to: the sound counts of the last weeks. */
export function recentCases({ cases, counts: all, end }: Incidence): Cases {
  const counts = all.filter(({ from }) => from > end - DAYS);
  const first = counts[0]?.from ?? end;
  const dates = dateRange(dateOf(first), end + 1 - first);
  const [values, spans]: [Cases['values'], number[]] = [dates.map(() => null), dates.map(() => 1)];
  for (const count of counts) [values[count.to - first], spans[count.to - first]] = [count.cases, daysOf(count)];
  const { region, population, datedBy, labels } = cases;
  const { earlier } = between({ ...cases, earlier: cases.earlier ?? 0, revisions: undefined }, { from: dates[0] });
  return { region, dates, values, spans, population, earlier, datedBy, labels };
}

/** The quantiles of each stretch's cases, or nothing if the model cannot be fitted, as with too few reports or cases. */
export function renewalQuantiles(
  cases: Cases,
  options: ModelOptions,
  seed: number,
  stretches: Stretch[],
): number[][] | undefined {
  try {
    const problem = specifyModel(cases, { ...options, allCounts: true }) as WalkSpecification;
    const { draws, paths } = runWalkChain(problem, { ...CHAIN, seed: JSON.stringify([seed, cases.region]) }, 1);
    const named = Object.fromEntries(walkParameterNames(problem).map((name, k) => [name, draws[k]]));
    const [lastFitted, last] = [problem.window.dates, cases.dates].map((dates) => dayNumber(dates[dates.length - 1]));
    const late = last - lastFitted;
    const daysAhead = late + Math.max(RUN_DAYS, ...stretches.map(([, to]) => to));
    const totals = forecastTotals({ ...problem, draws: named, paths, sampling: { seed } }, { daysAhead });
    return stretches.map(([from, to]) =>
      quantilesOf(totals.map((own) => own[late + to - 1] - (own[late + from - 2] ?? 0))),
    );
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
