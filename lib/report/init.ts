// Writes a working copy of the notebooks, and the models to start from.
import { existsSync, lstatSync, mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { Drafts } from '../host/node/drafts.js';
import { readBytes } from '../host/node/files.js';
import { PACKAGE_ROOT } from '../host/node/installation.js';
import { formatNotebook, readNotebook } from '../notebook/ipynb.js';
import { withoutSolutions } from '../notebook/lessons/students.js';
import { builtInFolders } from './folders.js';

const GALLERY = join(PACKAGE_ROOT, 'data', 'models');

/** Our kernel finds the library without this link. Editors and plain scripts in the folder need it. */
function linkLibrary(folder: string): void {
  const link = join(folder, 'node_modules', 'outbreak-workbook');
  if (lstatSync(link, { throwIfNoEntry: false })) return;
  try {
    mkdirSync(join(folder, 'node_modules'), { recursive: true });
    symlinkSync(PACKAGE_ROOT, link, 'junction');
  } catch {
    console.warn('This disk takes no links, so an editor may not find the library. The notebooks run all the same.');
  }
}

export interface WorkingCopy {
  /** The notebooks that were written. */
  written: string[];
  /** The models that were written, without their schema. */
  models: string[];
  kept: string[];
}

/** Copies the notebooks and the models into `folder`, all or none. A file that is already there is kept as it is. */
export function initWorkingCopy(folder: string, { students = false } = {}): WorkingCopy {
  const result: WorkingCopy = { written: [], models: [], kept: [] };
  const drafts = new Drafts();
  function add(target: string, content: () => string | Uint8Array, list: string[]): void {
    if (existsSync(target)) return void result.kept.push(target);
    drafts.add(target, content());
    list.push(target);
  }
  for (const { name, path, files } of builtInFolders()) {
    for (const file of files) {
      const source = join(path, file);
      add(
        join(folder, 'notebooks', name, file),
        () => (students ? formatNotebook(withoutSolutions(readNotebook(source))) : readBytes(source)),
        result.written,
      );
    }
  }
  for (const file of readdirSync(GALLERY))
    add(
      join(folder, 'models', file),
      () => readBytes(join(GALLERY, file)),
      file.endsWith('.yaml') ? result.models : [],
    );
  drafts.commit();
  linkLibrary(folder);
  return result;
}
