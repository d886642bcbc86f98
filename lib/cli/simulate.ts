import type { Command } from 'commander';
import { DEFAULT_DAYS, SIMULATE_OPTIONS } from '../analyses/model-options.js';
import { scenarioOption, setOption } from './model-file-flags.js';
import { examples, flag, flagWithDefault, jsonOption, seedOption, threadsOption, typedFlags } from './options.js';
import type { SimulateFlags } from './run-simulate.js';

export function addSimulate(program: Command): void {
  const { days, stochastic, step, runs, tolerance } = SIMULATE_OPTIONS;
  program
    .command('simulate')
    .description('run a compartment model from its text, with its scenarios')
    .argument('<model>', 'a YAML or JSON file, as "outbreak init" writes some; or a saved fit, from "outbreak fit"')
    .addOption(flag('--days <n>', `how long (default: the model's days, or ${DEFAULT_DAYS})`, days))
    .addOption(setOption('another value for a parameter'))
    .addOption(flag('--stochastic', 'with whole people and chance', stochastic))
    .addOption(flag('--step <days>', 'of a stochastic run, such as 0.25 (default: event by event)', step))
    .addOption(flagWithDefault('--runs <n>', 'how many stochastic runs', runs))
    .addOption(scenarioOption())
    .addOption(flagWithDefault('--tolerance <share>', 'the relative error of a deterministic step', tolerance))
    .addOption(seedOption())
    .addOption(threadsOption())
    .option('--out <dir>', 'where the report goes (default: NAME-simulation, and none with --json)')
    .addOption(jsonOption())
    .addHelpText(
      'after',
      examples(
        'outbreak simulate sir.yaml --set R0=1.8',
        'outbreak simulate ages.yaml --set "uptake[old]=0.01" --set campaign=2026-11-01',
        'outbreak simulate sir.yaml --stochastic --runs 1000 --json',
        'outbreak simulate cases-fit/fits/all.json --days 200',
      ),
    )
    .action(async (file: string, flags: SimulateFlags, command: Command) =>
      (await import('./run-simulate.js')).runSimulate(file, flags, typedFlags(command)),
    );
}
