import type { Command } from 'commander';
import { resolve } from 'node:path';
import { number } from '../core/options.js';
import { examples, flag } from './options.js';
import { terminalProgress } from './progress.js';

interface Flags {
  out: string;
  offline?: boolean;
  requireData?: boolean;
  cache: boolean;
  full?: boolean;
  timeout?: number;
  record?: string;
}

async function run(folders: string[], { timeout, ...flags }: Flags): Promise<void> {
  // Loaded here, so that the other commands and --help start at once.
  const { reproduce } = await import('../report/reproduce.js');
  const { standInsOf } = await import('../report/results.js');
  const { TO_GET_DATA } = await import('../notebook/views.js');
  const { findingsText } = await import('./findings-text.js');
  const { runs, findings } = await reproduce(
    {
      ...flags,
      folders,
      requireData: flags.requireData || flags.record !== undefined,
      timeoutSeconds: timeout ?? (flags.full ? 7200 : 600),
    },
    terminalProgress(),
  );

  for (const { folder, file, failure } of runs) {
    if (!failure) continue;
    console.error(`\n${folder}/${file} failed in cell ${failure.cell} (${failure.firstLine}):\n${failure.error}`);
    process.exitCode = 1;
  }
  if (findings.papers.length > 0) console.log(`\nScorecard\n\n${findings.papers.map(findingsText).join('\n\n')}`);
  if (findings.agreement) console.log(`\n${findings.agreement.text}`);
  const standIns = standInsOf(runs);
  if (standIns.length > 0) {
    console.log(`\nA synthetic stand-in took the place of ${standIns.join(', ')}.`);
    console.log('Claims that need these were not checked, and the figures drawn from them are not real results.');
    console.log(TO_GET_DATA);
  }
  console.log(`\nReport: ${resolve(flags.out, 'index.html')}`);
}

export function addReproduce(program: Command): void {
  program
    .command('reproduce')
    .description('run the notebooks and write the report with its scorecard')
    .argument(
      '[folder...]',
      'one of our folders by name, or a path to notebooks of your own (default: the working copy here, or all of ours)',
    )
    .option('--out <dir>', 'where the report goes', 'report')
    .option('--offline', 'never download; use a labelled stand-in for a dataset that is missing')
    .option('--require-data', 'stop if a dataset cannot be had')
    .option('--no-cache', 'compute everything afresh')
    .option(
      '--record <dir>',
      'also write the scorecard and the tables there, as data/recorded has them; needs the real data',
    )
    .option('--full', 'run the larger sweeps, which take four or five times as long')
    .addOption(
      flag(
        '--timeout <seconds>',
        'the longest that one cell may run (default: 600, or 7200 with --full)',
        number({ above: 0, max: 1e6 }),
      ),
    )
    .addHelpText(
      'after',
      examples(
        'outbreak reproduce',
        'outbreak reproduce travel-restrictions --require-data',
        'outbreak reproduce my-copy --out my-report',
      ),
    )
    .action(run);
}
