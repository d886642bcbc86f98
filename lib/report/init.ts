// Writes a working copy of the notebooks.
import { existsSync, lstatSync, mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { Drafts } from '../host/node/drafts.js';
import { readBytes } from '../host/node/files.js';
import { PACKAGE_ROOT } from '../host/node/installation.js';
import { formatNotebook, readNotebook } from '../notebook/ipynb.js';
import { withoutSolutions } from '../notebook/lessons/students.js';
import { builtInFolders } from './folders.js';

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

/** Copies the notebooks into `folder`, all or none. A file that is already there is kept as it is. */
export function initWorkingCopy(folder: string, { students = false } = {}): { written: string[]; kept: string[] } {
  const result = { written: [] as string[], kept: [] as string[] };
  const drafts = new Drafts();
  for (const { name, path, files } of builtInFolders()) {
    for (const file of files) {
      const target = join(folder, 'notebooks', name, file);
      if (existsSync(target)) {
        result.kept.push(target);
      } else {
        const source = join(path, file);
        drafts.add(target, students ? formatNotebook(withoutSolutions(readNotebook(source))) : readBytes(source));
        result.written.push(target);
      }
    }
  }
  drafts.commit();
  linkLibrary(folder);
  return result;
}
