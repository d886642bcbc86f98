import type { Command } from 'commander';
import { join } from 'node:path';
import { initWorkingCopy } from '../report/init.js';
import { examples } from './options.js';

const quoted = (path: string): string => (/\s/.test(path) ? `"${path}"` : path);

function run(folder: string, options: { students?: boolean }): void {
  const { written, models, kept } = initWorkingCopy(folder, options);
  for (const file of kept) console.warn(`Kept your ${file}`);
  if (options.students && kept.some((file) => file.endsWith('.ipynb')))
    console.warn('Files that were kept may still hold solutions.');
  console.log(`Wrote ${written.length} notebooks and ${models.length} models to ${folder}.`);
  console.log(`To run a model: outbreak simulate ${quoted(join(folder, 'models', 'sir.yaml'))}`);
  console.log(`To edit and run the notebooks: outbreak open ${quoted(folder)}`);
  console.log('To open them in Jupyter or VS Code, first run: outbreak kernel install');
  if (options.students) return console.log(`The lessons are in ${join(folder, 'notebooks', 'classroom')}.`);
  console.log(`To run them all and get a report: outbreak reproduce ${quoted(folder)}`);
}

export function addInit(program: Command): void {
  program
    .command('init')
    .description('write a copy of the notebooks and models for you to change; files already there are kept')
    .argument('<dir>', 'where the copy goes')
    .option('--students', 'leave the solutions out of the lessons')
    .addHelpText('after', examples('outbreak init my-copy', 'outbreak init for-my-class --students'))
    .action(run);
}
