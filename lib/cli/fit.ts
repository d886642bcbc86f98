import { Option, type Command } from 'commander';
import { parse } from 'node:path';
import { ANALYSIS_OPTIONS } from '../analyses/fit-options.js';
import { SEIR_OPTIONS } from '../models/seir.js';
import { TRAVEL_PAPER } from '../models/travel-paper.js';
import { addModelFileFlags, modelOption, settleFitFlags } from './fit-model-flags.js';
import { addModelFlags } from './model-flags.js';
import { examples, flag, jsonOption } from './options.js';
import { addCaseFlags } from './read-flags.js';
import { refuseTimingFlags } from './timing-flags.js';

async function run(file: string, _: object, command: Command): Promise<void> {
  const given = settleFitFlags(command, '.');
  const flags = { ...given, out: given.out ?? (given.json ? undefined : `${parse(file).name}-fit`) };
  if ('models' in flags) return (await import('./fit-model-file.js')).runModelFileFit(file, flags);
  if (flags.model === 'seir') {
    refuseTimingFlags(flags, '--model seir', ['allCounts', 'weekEnds']);
    return (await import('./fit-seir.js')).runSeirFit(file, flags);
  }
  return (await import('./fit-bayesian.js')).runBayesianFit(file, { ...flags, model: flags.model });
}

export function addFit(program: Command): void {
  const { latentPeriod, infectiousPeriod } = TRAVEL_PAPER.disease;
  const command = addCaseFlags(
    program.command('fit').description('estimate R(t) from a file of cases, and forecast; or fit a model file'),
  );
  addModelFlags(command, modelOption())
    .addOption(
      new Option('--days-ahead <n>', "the length of the forecast, or of a model file's run beyond its data").default(
        ANALYSIS_OPTIONS.daysAhead.default,
      ),
    )
    .addOption(
      flag('--week-ends <day>', "the last day of the forecast's weeks (default: saturday)", ANALYSIS_OPTIONS.weekEnds),
    )
    .option('--recovered <file>', 'for seir: the recovered, if they are in a file of their own')
    .option('--deaths <file>', 'for seir: likewise the deaths')
    .addOption(
      flag(
        '--scheme <name>',
        'for seir: how it is solved (default: accurate, or backward-euler with --likelihood paper)',
        SEIR_OPTIONS.scheme,
      ),
    )
    .option('--out <dir>', 'where the report goes (default: NAME-fit, and none with --json)')
    .addOption(jsonOption());
  addModelFileFlags(command)
    .addHelpText(
      'after',
      `\nThe default periods of --model seir are those of its paper: ${latentPeriod} and ${infectiousPeriod} days.`,
    )
    .addHelpText(
      'after',
      examples(
        'outbreak fit cases.csv',
        'outbreak fit admissions.csv --disease influenza --as-of 2025-01-11',
        'outbreak fit cases.csv --generation-time 4.7,2.9 --delay 9,4',
        'outbreak fit jhu.csv --region Austria --region CZ --from 2020-09-01 --out autumn',
        'outbreak fit ecdc.csv --model tanh --likelihood paper --until 2020-04-24 --json',
        'outbreak fit confirmed.csv --model seir --recovered recovered.csv --deaths deaths.csv',
        'outbreak fit school.csv --model school.yaml --set gamma=0.5',
        'outbreak fit school.csv --model sir.yaml --model seir.yaml',
      ),
    )
    .action(run);
}
