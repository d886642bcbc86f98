// What `outbreak forecast` does, once its flags are read.
import { parse } from 'node:path';
import { WEEKLY_OPTIONS, type WeeklyOptions } from '../analyses/fit-options.js';
import { forecastWithRecord, weeksToForecast, type WeeklyForecasts } from '../analyses/forecast-weeks.js';
import { QUANTILE_LEVELS } from '../inference/forecast-scores.js';
import { weekMessages } from '../inference/forecasting/week-messages.js';
import { DEFAULT_TARGET } from '../inference/forecasting/weeks.js';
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
  const { regions, learnFrom, messages } = input;
  const flags = await settleTiming({ ...given, out }, regions, messages);
  const options = Object.fromEntries(Object.entries(flags).filter(([name]) => name in WEEKLY_OPTIONS));
  const made = await forecastWithRecord({ ...options, cases: regions, learnFrom }, 'terminal');
  const { assumed, forecasts, trackRecord, pastForecasts, failures, warnings } = made;
  reportFailures(failures, forecasts.length);
  const referenceDate = forecasts[0].weeks[0].end;
  tell(messages, weekMessages(regions, weeksToForecast({ cases: regions, learnFrom }, given), flags.asOf, 'terminal'));
  tell(messages, { warnings });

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
