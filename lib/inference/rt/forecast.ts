import * as v from 'valibot';
import { checkOptions, number, type Given } from '../../core/options.js';
import { randomStream } from '../../numerics/random.js';
import { BAND_OPTIONS, bandOf, datesOf, type Band, type RunOptions } from './credible-bands.js';
import { drawRuns, withImported, type Drawn } from './draw-runs.js';
import { reportedByPaper } from './observation-student-t.js';
import type { Posterior } from './posterior.js';
import { expectationOf, Reports } from './reports.js';

export const FORECAST_OPTIONS = {
  ...BAND_OPTIONS,
  /** Default: 28. */
  daysAhead: v.optional(number({ min: 1, max: 1000, whole: true }), 28),
};

export interface Forecast {
  region: string;
  /** The days after the data. */
  dates: string[];
  /** What will be reported on each day, noise included. */
  newCases: Band;
  /** The sum of those from the first day ahead. */
  total: Band;
}

/** For each draw, the cases reported from the first day ahead up to each day. */
export function forecastTotals(fit: Drawn, options: RunOptions): number[][] {
  const reports = new Reports(fit.window);
  const random = randomStream(fit.sampling.seed, 'reports', fit.region);
  return Array.from(drawRuns(fit, options), ({ at, newCases, totalBefore }) => {
    const counts =
      fit.likelihood === 'daily'
        ? reports.ahead(expectationOf(fit.draws, at, withImported(fit, newCases)), random)
        : reportedByPaper(fit.window, { sigma: fit.draws.sigma[at], totalBefore, newCases }, random);
    let total = 0;
    return counts.map((count) => (total += count));
  });
}

/**
 * The cases that will be reported in the next days (default: 28) if the fitted model runs on, alone or under a
 * `schedule` for R. Without one, a random walk keeps walking, which gives a long upper tail. For the best guess at what
 * will happen, use `forecastWeeks`.
 * @example forecast(fit, { daysAhead: 14 }).total.median.at(-1)
 */
export function forecast(
  fit: Posterior,
  given: Omit<RunOptions, 'daysAhead'> & Given<typeof FORECAST_OPTIONS> = {},
): Forecast {
  const options = checkOptions(FORECAST_OPTIONS, given);
  const totals = forecastTotals(fit, options);
  const daily = totals.map((own) => own.map((total, day) => total - (own[day - 1] ?? 0)));
  const [newCases, total] = [daily, totals].map((runs) => bandOf(runs, options.probability));
  return { region: fit.region, dates: datesOf(fit, options.daysAhead).slice(fit.window.dates.length), newCases, total };
}
