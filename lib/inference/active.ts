// Active cases, estimated from new ones. A day with no report is missing.
import type { Cases, Series } from '../core/series.js';
import { alongTrend, earlierCases, filledIn, incidenceOf } from './daily-cases.js';

/** As the SEIR equations have them: cases join throughout their day, and leave at the rate of the infectious period. */
export function activeFromNew(cases: Cases, infectiousPeriod: number): Series['values'] {
  const { incidence, reports } = incidenceOf(cases);
  const daily = filledIn(alongTrend(incidence, reports));
  const first = reports[0]?.from ?? 0;
  const earlier = earlierCases(daily, first);
  const staying = Math.exp(-1 / infectiousPeriod);
  const result: Series['values'] = [];
  // Those who fell ill before the series began are still active in its first days.
  for (let day = -Math.ceil(10 * infectiousPeriod), active = 0; day < daily.length; day++) {
    active = staying * active + infectiousPeriod * (1 - staying) * (day < first ? earlier(day) : daily[day]);
    if (day >= 0) result.push(cases.values[day] === null ? null : active);
  }
  return result;
}

/** As the paper's steps of a day have them. */
export function activeInDailySteps({ values }: Series, infectiousPeriod: number): Series['values'] {
  let active = 0;
  return values.map((count) => {
    active = Math.max(0, active + (count ?? 0)) / (1 + 1 / infectiousPeriod);
    return count === null ? null : active;
  });
}
