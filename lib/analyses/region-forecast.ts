// The default forecast beside a fit: the weeks that `forecastWeeks` gives, and the days after the fit.
import { addDays } from '../core/calendar.js';
import type { Flag } from '../core/flags.js';
import { between, type Cases } from '../core/series.js';
import { dailyForecast, daysFrom } from '../inference/forecasting/days.js';
import { lateFlags } from '../inference/forecasting/flags.js';
import { isOutOfDate } from '../inference/forecasting/forecaster.js';
import type { Period } from '../inference/forecasting/periods.js';
import { weeklyForecast } from '../inference/forecasting/weeks.js';
import type { Posterior } from '../inference/rt/posterior.js';
import { failureOf } from './failures.js';
import { MOST_WEEKS_AHEAD, type AnalysisSettings } from './fit-options.js';
import { forecasterFor, weeksToForecast } from './forecast-weeks.js';
import type { RegionForecast } from './region-analysis.js';
import type { Regions } from './rewinding.js';

export interface RegionForecaster {
  weeks: Period[];
  forecast(this: void, cases: Cases, fit: Posterior): Promise<RegionForecast & { late: Flag[] }>;
}

type Made = Pick<RegionForecast, 'forecast' | 'dailyForecast' | 'whyNoForecast'>;

const none = (whyNoForecast: string): Made => ({ forecast: null, dailyForecast: null, whyNoForecast });

export function regionForecaster(given: Regions, options: AnalysisSettings): RegionForecaster {
  const { until, daysAhead, weekEnds } = options;
  // Counts that are cut short stand as of their last day, whenever they were published.
  const upToFit = (cases: Cases): Cases => {
    const part = until ? between(cases, { until }) : cases;
    return part.dates.length < cases.dates.length ? { ...part, revisions: undefined } : cases;
  };
  // The forecaster knows the regions that it has learnt from by their identity, so each is cut only once.
  const parts = new Map([...new Set([...given.cases, ...given.learnFrom])].map((cases) => [cases, upToFit(cases)]));
  const partOf = (cases: Cases): Cases => parts.get(cases) ?? upToFit(cases);
  const regions = { cases: given.cases.map(partOf), learnFrom: given.learnFrom.map(partOf) };
  const forecaster = forecasterFor(regions.learnFrom, options);
  const weeks = weeksToForecast(regions, { weekEnds, weeksAhead: Math.ceil(daysAhead / 7) });

  async function forecastOf(cases: Cases, first: string): Promise<Made> {
    if (weeks.length > MOST_WEEKS_AHEAD)
      return none(`${cases.region}: a forecast reaches ${MOST_WEEKS_AHEAD} weeks at most.`);
    try {
      const { quantiles, flags } = await forecaster.forecast(cases, [...weeks, ...daysFrom(first, daysAhead)]);
      return {
        forecast: weeklyForecast(cases, weeks, quantiles, flags),
        dailyForecast: dailyForecast(first, quantiles.slice(weeks.length)),
        whyNoForecast: null,
      };
    } catch (error) {
      return none(failureOf(cases.region, error).error);
    }
  }

  return {
    weeks,
    async forecast(whole, { window: { dates } }) {
      const [cases, start] = [partOf(whole), weeks[0].from];
      const made = await forecastOf(cases, addDays(dates[dates.length - 1], 1));
      return { ...made, daysAhead, isOutOfDate: isOutOfDate(cases, start), late: lateFlags(cases, start) };
    },
  };
}
