// What `outbreak forecast` does, once its flags are read.
import { parse } from 'node:path';
import { WEEKLY_OPTIONS, type WeeklyOptions } from '../analyses/fit-options.js';
import { forecastWithRecord, type WeeklyForecasts } from '../analyses/forecast-weeks.js';
import { dayNumber } from '../core/calendar.js';
import type { Cases } from '../core/series.js';
import { QUANTILE_LEVELS } from '../inference/forecast-scores.js';
import { lastDayOf } from '../inference/forecasting/periods.js';
import { DEFAULT_TARGET, WEEK_ENDS } from '../inference/forecasting/weeks.js';
import { forecastRows, trackRecordRows } from '../report/commands/forecast-tables.js';
import { LEGENDS } from '../report/commands/legends.js';
import { openForForecasts } from './forecast-input.js';
import type { ModelFlags } from './model-flags.js';
import { deliver, reportFailures, settingsOf, tableLines, tell, type OutputFlags } from './output.js';
import type { ReadFlags } from './read-flags.js';
import { settleTiming } from './timing.js';

export type ForecastFlags = ReadFlags &
  ModelFlags &
  OutputFlags &
  Required<Pick<WeeklyOptions, 'weeksAhead' | 'weekEnds' | 'pastForecasts'>> & { targetName?: string };

const TESTED_WEEKS = 4;

function notesOn([first]: Cases[], { weeksAhead, weekEnds }: ForecastFlags): string[] {
  const last = lastDayOf(first);
  const own = WEEK_ENDS[last % 7];
  const isWeekly = first.spans?.[last - dayNumber(first.dates[0])] === 7;
  return [
    isWeekly &&
      own !== weekEnds &&
      `The file's weeks end on another day than the forecast's, so its counts are shared out. --week-ends ${own} keeps them.`,
    weeksAhead > TESTED_WEEKS && `The method is tested up to ${TESTED_WEEKS} weeks ahead. Later weeks say little.`,
  ].filter((note) => note !== false);
}

function terminalText({ assumed, forecasts, trackRecord }: WeeklyForecasts): string {
  const record = trackRecord.length > 0 && tableLines(trackRecordRows(trackRecord), LEGENDS.trackRecord);
  return [
    assumed,
    tableLines(forecastRows(forecasts), LEGENDS.forecast),
    record ? `Track record on this file:\n${record}` : 'There is no track record.',
  ].join('\n\n');
}

export async function runForecast(file: string, given: ForecastFlags): Promise<void> {
  const out = given.out ?? (given.json ? undefined : `${parse(file).name}-forecast`);
  const input = await openForForecasts('forecast', file, { ...given, out }, ['forecast', 'track-record']);
  const { regions, messages } = input;
  const flags = await settleTiming({ ...given, out }, regions, messages);
  const options = Object.fromEntries(Object.entries(flags).filter(([name]) => name in WEEKLY_OPTIONS));
  const learnFrom = await input.allRegions();
  const made = await forecastWithRecord({ ...options, cases: regions, learnFrom }, 'terminal');
  const { assumed, forecasts, trackRecord, pastForecasts, failures, warnings } = made;
  reportFailures(failures, forecasts.length);
  const referenceDate = forecasts[0].weeks[0].end;
  if (flags.asOf && flags.asOf > referenceDate)
    warnings.unshift(
      `The counts end well before ${flags.asOf}, so the first week, to ${referenceDate}, was already over by then.`,
    );
  tell(messages, { notes: notesOn(regions, given), warnings });

  const result = {
    version: 2,
    referenceDate,
    quantileLevels: QUANTILE_LEVELS,
    regions: forecasts,
    trackRecord,
    pastForecasts,
    assumed,
    failures,
    ...messages,
    target: flags.targetName ?? messages.target ?? DEFAULT_TARGET,
    settings: settingsOf(file, flags),
  };
  await deliver(flags, result, terminalText(made), async () =>
    (await import('../report/commands/forecast-report.js')).forecastFiles(result),
  );
}
