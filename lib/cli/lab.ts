import type { Command } from 'commander';
import { existsSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { examples } from './options.js';
import { printMessages } from './output.js';

interface Flags {
  out: string;
  notebooks?: string[];
  course?: string;
}

async function run({ out, notebooks = [], course = basename(resolve(out)) }: Flags): Promise<void> {
  const { labFiles } = await import('../report/lab/files.js');
  const { CLASS_PAGE, classEditorFiles } = await import('../report/editor/for-class.js');
  const { onDatasetLoaded } = await import('../datasets/load.js');
  const { findFolders } = await import('../report/folders.js');
  const { claimOutputFolder, writeOutputFolder } = await import('../host/node/output-folder.js');
  const { checkReplacing, contentsOf } = await import('../report/editor/replacing.js');
  const { folders, notes } = findFolders(notebooks, { forClass: true });
  // It can join a report, of which it is a part.
  await claimOutputFolder(out, 'reproduce', ['lab/index.html', 'editor/index.html']);
  const warnings = checkReplacing(out, course, folders);
  const editor = await classEditorFiles(course, folders, console.warn);
  // That has fetched each dataset that can be had, and named the others.
  process.env.OUTBREAK_OFFLINE = '1';
  onDatasetLoaded(() => {});
  const files = new Map([...(await labFiles()), ...editor]);
  if (!existsSync(join(out, 'index.html'))) files.set('index.html', CLASS_PAGE);
  await writeOutputFolder(out, files, console.warn, { keepOthers: true });
  if (existsSync(join(out, 'notebooks')))
    warnings.push(`${join(out, 'notebooks')} may hold solutions. Give students only the folders "lab" and "editor".`);
  printMessages({ notes, warnings });
  console.log(['The class gets these notebooks:', ...contentsOf(folders)].join('\n  '));
  console.log(`Lab: ${resolve(out, 'lab', 'index.html')}`);
  console.log(`Editor: ${resolve(out, 'editor', 'index.html')}`);
}

export function addLab(program: Command): void {
  program
    .command('lab')
    .description('write a site for a class: the page with sliders, and the notebooks in an editor, without solutions')
    .option('--out <dir>', 'where its folders "lab" and "editor" go', 'report')
    .option(
      '--notebooks <folder...>',
      'some of our folders by name, or paths to notebooks of your own (default: the working copy here, or all of ours)',
    )
    .option(
      '--course <name>',
      "the name under which a browser keeps a student's work (default: that of the --out folder)",
    )
    .addHelpText(
      'after',
      examples(
        'outbreak lab --out for-my-class',
        'outbreak lab --notebooks classroom your-data --out site --course epi-101',
      ),
    )
    .action(run);
}
