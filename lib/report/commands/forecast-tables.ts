// Weekly forecasts and their track record as rows to read, for the terminal and the pages alike.
import { kindsOf, withOwnFlags } from '../../core/flags.js';
import { countText } from '../../core/wording.js';
import { intervalText } from '../../inference/answer/phrases.js';
import type { TrackRecord } from '../../inference/forecasting/track-record.js';
import type { WeeklyForecast } from '../../inference/forecasting/weeks.js';

/** A row for each region, with the last whole week beside those to come. */
export function forecastRows(given: WeeklyForecast[]): Record<string, string>[] {
  const forecasts = withOwnFlags(given);
  const hasFlags = forecasts.some(({ flags }) => flags.length > 0);
  return forecasts.map(({ region, weeks, past, flags }) => {
    const last = past.at(-1);
    return {
      region,
      'last week, as reported': last ? countText(last.cases) : '',
      ...Object.fromEntries(weeks.map((week) => [`to ${week.end}`, intervalText(week, countText)])),
      ...(hasFlags && { flags: kindsOf({ flags }).join(', ') }),
    };
  });
}

export function trackRecordRows(record: TrackRecord[]): object[] {
  const percent = (share: number): string => `${Math.round(100 * share)}%`;
  return record.map((own) => ({
    'weeks ahead': own.weeksAhead,
    forecasts: own.forecasts,
    'score in cases': own.relativeWis?.toFixed(2) ?? 'no baseline',
    'score on the log scale': own.relativeLogWis?.toFixed(2) ?? 'no baseline',
    'within the 50% interval': percent(own.coverage50),
    'within the 95% interval': percent(own.coverage95),
  }));
}
