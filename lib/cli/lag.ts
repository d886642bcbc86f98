import type { Command } from 'commander';
import { InputError } from '../core/errors.js';
import { reworded, type Messages } from '../core/messages.js';
import type { Series } from '../core/series.js';
import { flagWarnings } from '../inference/answer/flag-warnings.js';
import { COMPARISON_OPTIONS, type Comparison } from '../inference/lag.js';
import { NO_REGION } from '../reader/groups.js';
import { SERIES_HINTS } from '../reader/options.js';
import { LEGENDS } from '../report/commands/legends.js';
import { statementsText } from '../report/commands/statements.js';
import { addModelFlags, modelOptionsOf, type ModelFlags } from './model-flags.js';
import { examples, flagWithDefault, jsonOption } from './options.js';
import type { OutputFlags } from './output.js';
import { addCaseFlags, addFileFlags, hintsIn, type ReadFlags } from './read-flags.js';

type Flags = ReadFlags & ModelFlags & OutputFlags & { model: 'random-walk' | 'tanh'; maxLag: number };

/** The reader's messages name the flags of the first file. */
const OWN_FLAGS = 'For this file, each flag begins with --series-, as in --series-value-column.';

async function readLeaders(file: string, flags: Flags): Promise<{ regions: Series[] } & Messages> {
  const { openSeriesFile } = await import('../analyses/user-files.js');
  const hints = hintsIn(flags, SERIES_HINTS, 'series-');
  try {
    const { regions, ...messages } = await openSeriesFile(file, { ...hints, asOf: hints.asOf ?? flags.asOf });
    const own = {
      notes: [...messages.notes, OWN_FLAGS],
      warnings: messages.warnings.map((text) => `${text} ${OWN_FLAGS}`),
    };
    return { regions, ...reworded(own, (text) => `${file}: ${text}`) };
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${error.message} ${OWN_FLAGS}`) : error;
  }
}

async function run(file: string, seriesFile: string, given: Flags): Promise<void> {
  const { pick } = await import('../core/series.js');
  const { assumedBy } = await import('../inference/answer/assumptions.js');
  const { fitEach } = await import('../analyses/fit-reproduction.js');
  const { deliver, forEachRegion, openCases, reportFailures, settingsOf, tableLines, tell } =
    await import('./output.js');
  const { regions, ...messages } = await openCases('lag', file, given, ['lags', 'correlations']);
  const flags = await (await import('./timing.js')).settleTiming(given, regions, messages);
  const leaders = await readLeaders(seriesFile, flags);
  tell(messages, leaders);
  const [only] = leaders.regions;
  const isForAll = leaders.regions.length === 1 && (only.region === NO_REGION || regions[0].region === NO_REGION);
  const paired = forEachRegion(regions, (own) => {
    if (isForAll || leaders.regions.some(({ region }) => region === own.region))
      return { cases: own, leader: isForAll ? only : pick(leaders.regions, own.region) };
    throw new InputError(
      `${own.region}: ${seriesFile} has no such region. Choose its rows with --series-where, or name both alike.`,
    );
  });
  const options = { ...modelOptionsOf(flags), model: flags.model };
  const kept: Comparison[] = [];
  let assumed: string | undefined;
  const failures = await fitEach(paired.done, options, {
    digest(fit, { leader }, onThread) {
      assumed ??= assumedBy(fit, 'terminal').text;
      return onThread('compareWithSeries', fit, leader, { maxLag: flags.maxLag });
    },
    keep: (comparison) => kept.push(comparison),
  });
  reportFailures(failures, kept.length);
  tell(messages, { notes: assumed ? [assumed] : [], warnings: flagWarnings(kept, 'terminal', Infinity) });
  const settings = { ...settingsOf(file, flags), series: settingsOf(seriesFile, {}) };
  const result = {
    version: 2,
    regions: kept,
    failures: [...paired.failures, ...failures],
    ...messages,
    settings,
  };
  const { lagOverview } = await import('../report/commands/lag-answers.js');
  const overview = lagOverview(kept, result.failures.length);
  await deliver(
    flags,
    result,
    `${statementsText(overview.statements)}\n\n${tableLines(overview.rows, LEGENDS.lag)}`,
    async () => (await import('../report/commands/lag-report.js')).lagFiles(result, overview),
  );
}

export function addLag(program: Command): void {
  const command = addCaseFlags(
    program.command('lag').description('set R(t) against a series of mobility or of measures'),
  );
  addModelFlags(command.argument('<series>', 'the other series, in any of the same formats'), ['random-walk', 'tanh'])
    .addOption(flagWithDefault('--max-lag <days>', 'in both directions', COMPARISON_OPTIONS.maxLag))
    .option('--out <dir>', 'write a report')
    .addOption(jsonOption());
  addFileFlags(command, 'Likewise for the series:', SERIES_HINTS, 'series-')
    .addHelpText(
      'after',
      examples(
        'outbreak lag cases.csv stringency.csv --region Italy --out italy',
        'outbreak lag cases.csv flights.csv --series-value-column change --model tanh --until 2020-04-24',
      ),
    )
    .action(run);
}
