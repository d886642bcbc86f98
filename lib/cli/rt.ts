import type { Command } from 'commander';
import { flagWarnings } from '../inference/answer/flag-warnings.js';
import { estimateRt, RT_OPTIONS, SERIAL_INTERVAL } from '../inference/cori.js';
import { LEGENDS } from '../report/commands/legends.js';
import { statementsText } from '../report/commands/statements.js';
import { examples, flag, flagWithDefault, jsonOption } from './options.js';
import type { OutputFlags } from './output.js';
import { addCaseFlags, type ReadFlags } from './read-flags.js';

type Flags = ReadFlags &
  OutputFlags & { siMean: number; siSd: number; window: number; from?: string; until?: string; epiestim?: boolean };

async function run(file: string, flags: Flags): Promise<void> {
  const { deliver, forEachRegion, openCases, settingsOf, tableLines, tell } = await import('./output.js');
  const { regions, ...messages } = await openCases('rt', file, flags, ['rt']);
  const { siMean: mean, siSd: sd, window: windowDays, from, until, epiestim } = flags;
  const options = { serialInterval: { mean, sd }, windowDays, from, until, epiestim };
  const { done, failures } = forEachRegion(regions, (cases) => estimateRt(cases, options));
  tell(messages, { warnings: flagWarnings(done) });
  const result = { version: 2, regions: done, failures, ...messages, settings: settingsOf(file, flags) };
  const legend = epiestim ? LEGENDS.epiestim : LEGENDS.rt;
  const { rtOverview } = await import('../report/commands/rt-answers.js');
  const overview = rtOverview(done, failures.length);
  await deliver(
    flags,
    result,
    `${statementsText(overview.statements)}\n\n${tableLines(overview.rows, legend)}`,
    async () => (await import('../report/commands/rt-report.js')).rtFiles(result, overview, legend),
  );
}

export function addRt(program: Command): void {
  addCaseFlags(program.command('rt').description('estimate R in sliding windows, by the method of Cori and others'))
    .addOption(flag('--si-mean <days>', 'the mean of the serial interval', SERIAL_INTERVAL.mean).makeOptionMandatory())
    .addOption(flag('--si-sd <days>', 'its standard deviation', SERIAL_INTERVAL.sd).makeOptionMandatory())
    .addOption(flagWithDefault('--window <days>', 'the length of a window', RT_OPTIONS.windowDays))
    .addOption(flag('--from <date>', 'the first day of the first window', RT_OPTIONS.from))
    .addOption(flag('--until <date>', 'the last day to use', RT_OPTIONS.until))
    .addOption(flag('--epiestim', "give EpiEstim's figures, which allow for Poisson noise alone", RT_OPTIONS.epiestim))
    .option('--out <dir>', 'write a report with all windows; the terminal shows the latest')
    .addOption(jsonOption())
    .addHelpText(
      'after',
      examples(
        'outbreak rt cases.csv --si-mean 4.7 --si-sd 2.9',
        'outbreak rt who.csv --region Kenya --si-mean 4.7 --si-sd 2.9 --out kenya',
      ),
    )
    .action(run);
}
