import type { Command } from 'commander';
import { BACKTEST_OPTIONS } from '../analyses/fit-options.js';
import { addDays } from '../core/calendar.js';
import type { Cases } from '../core/series.js';
import { METHODS, summariseScores, type Method } from '../inference/backtest.js';
import { LEGENDS } from '../report/commands/legends.js';
import { addDiseaseFlags, modelOptionsOf, type ModelFlags } from './model-flags.js';
import { examples, flag, flagWithDefault, jsonOption } from './options.js';
import type { OutputFlags } from './output.js';
import { addCaseFlags, type ReadFlags } from './read-flags.js';

type Flags = ReadFlags &
  ModelFlags &
  OutputFlags & { date?: string[]; horizon?: number[]; method?: Method[]; historyDays: number };

const DATES = 6;

/** Two weeks apart, back from the last date that leaves room for the longest horizon. */
function defaultDates(regions: Cases[], longest: number): string[] {
  const reported = regions
    .flatMap(({ dates, values }) => dates[values.findLastIndex((count) => count !== null)] ?? [])
    .sort();
  const [first] = regions.map(({ dates }) => dates[0]).sort();
  const dates = Array.from({ length: DATES }, (_, k) => addDays(reported[reported.length >> 1], -longest - 14 * k));
  return dates.filter((date, k) => k === 0 || date >= addDays(first, 21)).reverse();
}

async function run(file: string, given: Flags): Promise<void> {
  const { backtestAt } = await import('../analyses/backtest.js');
  const { deliver, reportFailures, settingsOf, tell } = await import('./output.js');
  const { assumedByBacktest } = await import('../inference/answer/assumptions.js');
  const { openForForecasts } = await import('./forecast-input.js');
  const { regions, messages, learnFrom } = await openForForecasts('backtest', file, given, [
    'summary',
    'forecast-scores',
  ]);
  const flags = await (await import('./timing.js')).settleTiming(given, regions, messages);
  const {
    horizon: horizons = [...BACKTEST_OPTIONS.horizons.default],
    method: methods = [...METHODS],
    historyDays,
  } = flags;
  const dates = flags.date ?? defaultDates(regions, Math.max(...horizons));
  const options = { ...modelOptionsOf(flags), cases: regions, dates, horizons, methods, historyDays };
  const { scores, failures, warnings } = await backtestAt('terminal', { ...options, learnFrom });
  reportFailures(failures, scores.length);
  tell(messages, { warnings });
  const summary = summariseScores(scores);
  tell(messages, { notes: assumedByBacktest(flags, regions[0], methods) });
  const result = {
    summary,
    scores,
    failures,
    ...messages,
    settings: settingsOf(file, { ...flags, date: dates, horizon: horizons, method: methods }),
  };
  await deliver(
    flags,
    result,
    summary.length > 0 ? summary : scores,
    async () => (await import('../report/commands/backtest-report.js')).backtestFiles(result),
    LEGENDS.backtest,
  );
}

export function addBacktest(program: Command): void {
  const { dates, horizons, methods, historyDays } = BACKTEST_OPTIONS;
  const command = addCaseFlags(
    program.command('backtest').description('score past forecasts against what then happened'),
  )
    .addOption(flag('--date <date>', 'forecast from this day; can be repeated (default: six, two weeks apart)', dates))
    .addOption(flag('--horizon <days>', 'can be repeated (default: 7, 14 and 28)', horizons))
    .addOption(flag('--method <name>', `${METHODS.join(', ')}; can be repeated (default: all)`, methods))
    .addOption(flagWithDefault('--history-days <n>', 'how far back the models look', historyDays));
  addDiseaseFlags(command)
    .option('--out <dir>', 'write a report with forecast-scores.csv')
    .addOption(jsonOption())
    .addHelpText(
      'after',
      examples(
        'outbreak backtest cases.csv --out scores',
        'outbreak backtest jhu.csv --region IT --date 2020-10-02 --horizon 14 --json',
      ),
    )
    .action(run);
}
