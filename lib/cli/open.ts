import type { Command } from 'commander';
import { existsSync, realpathSync } from 'node:fs';
import { resolve } from 'node:path';
import { InputError, messageOf } from '../core/errors.js';
import { number } from '../core/options.js';
import { PACKAGE_ROOT } from '../host/node/installation.js';
import { exitOnSignals } from '../host/node/signals.js';
import { isFolder, isWorkingCopy } from '../report/folders.js';
import { initWorkingCopy } from '../report/init.js';
import { examples, flag } from './options.js';

const WORKING_COPY = 'my-workbook';
const PORT = number({ min: 0, max: 65_535, whole: true });

/** The notebooks of the working copy that we stand in, or else of one that is made here the first time. */
function ownNotebooks(): string {
  if (isWorkingCopy('.') && realpathSync('.') !== realpathSync(PACKAGE_ROOT)) return resolve('notebooks');
  const notebooks = resolve(WORKING_COPY, 'notebooks');
  if (!isFolder(notebooks)) {
    const { written } = initWorkingCopy(WORKING_COPY);
    console.warn(`Made your own copy of the ${written.length} notebooks.`);
  }
  return notebooks;
}

function givenFolder(path: string): string {
  if (isFolder(path)) return resolve(path);
  if (existsSync(path)) throw new InputError(`${path} is a file. Name the folder that holds it.`);
  throw new InputError(`There is no folder ${path}. To make one with our notebooks in it, use "outbreak init".`);
}

async function startBrowser(address: string): Promise<void> {
  const apologise = (error: unknown): void => console.warn(`No browser could be started: ${messageOf(error)}`);
  const { default: open } = await import('open');
  await open(address).then((child) => child.on('error', apologise), apologise);
}

async function run(given: string | undefined, { port, browser }: { port?: number; browser: boolean }): Promise<void> {
  const folder = given === undefined ? ownNotebooks() : givenFolder(given);
  const [{ startServer }, { editorAssets }, { serverEditorPage }] = await Promise.all([
    import('../kernel/server/server.js'),
    import('../report/editor/assets.js'),
    import('../report/editor/page.js'),
  ]);
  const { address, launchAddress } = await startServer({
    folder,
    port,
    assets: await editorAssets(),
    page: serverEditorPage,
  });
  // So that a save which is under way is finished.
  exitOnSignals();
  console.warn(`The editor shows ${folder}, until you press Ctrl-C.`);
  console.warn('Keep its address to yourself: whoever has it can run code as you.');
  console.log(address);
  if (browser) await startBrowser(launchAddress);
}

export function addOpen(program: Command): void {
  program
    .command('open')
    .description('edit and run notebooks in JupyterLab, in your browser')
    .argument('[dir]', `the folder to show (default: your own copy of our notebooks, made in ${WORKING_COPY})`)
    .addOption(flag('--port <n>', 'on 127.0.0.1 (default: any that is free)', PORT))
    .option('--no-browser', 'only print the address')
    .addHelpText('after', examples('outbreak open', 'outbreak open my-notebooks --port 8888 --no-browser'))
    .action(run);
}
