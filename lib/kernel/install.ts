// Registers the kernel with Jupyter and VS Code.
import { existsSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { InputError } from '../core/errors.js';
import { Drafts } from '../host/node/drafts.js';
import { readBytes } from '../host/node/files.js';
import { PLOTLY_FILE } from '../host/node/packages.js';
import { KERNEL_NAME } from '../notebook/ipynb.js';
import { KERNEL_SPEC } from './kernel-info.js';
import { LAUNCHER } from './process.js';

/** Jupyter's folder for this user, where VS Code looks too. */
function jupyterFolder(): string {
  const { JUPYTER_DATA_DIR, APPDATA, XDG_DATA_HOME } = process.env;
  if (JUPYTER_DATA_DIR) return JUPYTER_DATA_DIR;
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Jupyter');
  if (process.platform === 'win32') return join(APPDATA || join(homedir(), 'AppData', 'Roaming'), 'jupyter');
  return join(XDG_DATA_HOME || join(homedir(), '.local', 'share'), 'jupyter');
}

/** What a user has added to an earlier kernel.json, such as `env`, is kept. */
function earlierSpec(path: string): object {
  if (!existsSync(path)) return {};
  const text = readBytes(path).toString();
  try {
    return JSON.parse(text) as object;
  } catch {
    throw new InputError(`${path} is not valid JSON. Mend it or move it away.`);
  }
}

/** Registers the kernel under a name of its own, beside any other tslab. Returns the folder. */
export function installKernel(prefix?: string): string {
  const folder = join(prefix ? join(prefix, 'share', 'jupyter') : jupyterFolder(), 'kernels', KERNEL_NAME);
  const path = join(folder, 'kernel.json');
  const spec = {
    ...KERNEL_SPEC,
    ...earlierSpec(path),
    argv: [process.execPath, LAUNCHER, '{connection_file}'],
  };
  const drafts = new Drafts();
  drafts.add(join(folder, 'plotly.js'), readFileSync(PLOTLY_FILE));
  drafts.add(path, `${JSON.stringify(spec, null, 2)}\n`);
  drafts.commit();
  return folder;
}
