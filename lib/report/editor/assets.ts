// The editor's built files. A package brings them. A clone builds them when they are first wanted, so that neither its
// ordinary build nor its first results wait for them.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { builtFile, PACKAGE_ROOT } from '../../host/node/installation.js';
import { exitingOnSignals } from '../../host/node/signals.js';

const BUILD = join(PACKAGE_ROOT, 'scripts', 'build-editor.ts');

let building: Promise<void> | undefined;

async function build(): Promise<void> {
  if (!existsSync(BUILD)) throw new Error('This copy of the package was packed without its editor. Install it again.');
  const child = spawn(process.execPath, ['--import', 'tsx', BUILD], { cwd: PACKAGE_ROOT, stdio: ['ignore', 2, 2] });
  process.on('exit', () => child.kill('SIGKILL'));
  const [status] = (await exitingOnSignals(() => once(child, 'exit'))) as [number | null];
  if (status !== 0) throw new Error('Building the editor failed: see the messages above.');
}

/** The folder of those files. It appears whole, and goes with the rest of `dist` when a source or a package changes. */
export async function editorAssets(): Promise<string> {
  const folder = builtFile('editor');
  if (!existsSync(folder)) await (building ??= build());
  return folder;
}
