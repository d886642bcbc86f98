// Which folders of notebooks a command means.
import { accessSync, constants, existsSync, readdirSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { InputError } from '../core/errors.js';
import { PACKAGE_ROOT } from '../host/node/installation.js';
import { isKeptVersion } from '../notebook/kept-versions.js';

export interface NotebookFolder {
  name: string;
  path: string;
  files: string[];
}

/** A notebook that a command means, or with a `reason` one that it passes over. */
interface Found {
  path: string;
  reason?: string;
}

/** The folders that come with the package, in reading order. */
const BUILT_IN = ['travel-restrictions', 'reproduction-number', 'what-if-europe', 'your-data', 'classroom', 'beyond'];
const ORDER = new Intl.Collator('en', { numeric: true });
/** What JupyterLab calls a new notebook, and a duplicate. */
const UNNAMED = /(^Untitled\d*|-Copy\d+)\.ipynb$/;

/** The lab comes with any folder of ours, or a copy of one. A report of a user's own notebooks needs no datasets. */
export function hasLab(names: string[]): boolean {
  return names.some((name) => BUILT_IN.includes(name));
}

function notebooksIn(folder: string): string[] {
  return readdirSync(folder)
    .filter((file) => file.endsWith('.ipynb') && !file.startsWith('.'))
    .sort((a, b) => ORDER.compare(a, b))
    .map((file) => join(folder, file));
}

export function isFolder(path: string): boolean {
  return existsSync(path) && statSync(path).isDirectory();
}

function inFolders(notebooks: string[]): NotebookFolder[] {
  const all = [...new Set(notebooks)];
  return [...new Set(all.map((file) => dirname(file)))].map((path) => ({
    name: basename(path),
    path,
    files: all.filter((file) => dirname(file) === path).map((file) => basename(file)),
  }));
}

function builtInNotebooks(name: string): string[] {
  return notebooksIn(join(PACKAGE_ROOT, 'notebooks', name));
}

export function builtInFolders(): NotebookFolder[] {
  return inFolders(BUILT_IN.flatMap(builtInNotebooks));
}

export function isWorkingCopy(folder: string): boolean {
  return BUILT_IN.some((name) => isFolder(join(folder, 'notebooks', name)));
}

/** Such as a disk's lost+found, which must not stop a command. */
function isClosed(folder: string): boolean {
  try {
    accessSync(folder, constants.R_OK);
    return false;
  } catch {
    return true;
  }
}

function foldersIn(folder: string): string[] {
  const rank = (name: string): number => (BUILT_IN.includes(name) ? BUILT_IN.indexOf(name) : BUILT_IN.length);
  return readdirSync(folder)
    .filter((name) => !name.startsWith('.') && isFolder(join(folder, name)) && !isClosed(join(folder, name)))
    .sort((a, b) => rank(a) - rank(b))
    .map((name) => join(folder, name));
}

function judge(path: string, forClass: boolean): Found {
  if (isKeptVersion(basename(path))) return { path, reason: 'it is a version that the editor has kept' };
  return forClass && UNNAMED.test(basename(path)) ? { path, reason: 'it has no name of its own yet' } : { path };
}

/** The notebooks in a folder, or those in its folders, which may stand under notebooks/. */
function notebooksUnder(folder: string, forClass: boolean): Found[] {
  const own = notebooksIn(folder).map((path) => judge(path, forClass));
  const inner = isFolder(join(folder, 'notebooks'))
    ? notebooksUnder(join(folder, 'notebooks'), forClass)
    : foldersIn(folder)
        .flatMap(notebooksIn)
        .map((path) => judge(path, forClass));
  const passOver = (all: Found[], reason: string): Found[] => all.map((one) => ({ reason, ...one }));
  const [top, below] = [own, inner].map((all) => all.find(({ reason }) => !reason)?.path);
  if (!top || !below) return [...inner, ...own];
  if (hasLab(inner.map(({ path }) => basename(dirname(path)))))
    return [...inner, ...passOver(own, 'it stands beside the folders of notebooks, and not in one')];
  if (!forClass) return [...own, ...passOver(inner, `${folder} has notebooks of its own`)];
  throw new InputError(
    `${folder} has notebooks both at its top (${basename(top)}) and in folders (${basename(dirname(below))}), and ` +
      'either may be private. Name the folders or the notebooks that the class should get, after --notebooks.',
  );
}

function notebooksNamed(given: string, forClass: boolean): Found[] {
  const found = isFolder(given) ? notebooksUnder(resolve(given), forClass) : [];
  if (found.length > 0) return found;
  if (BUILT_IN.includes(given)) return builtInNotebooks(given).map((path) => ({ path }));
  if (isFolder(given)) throw new InputError(`There are no notebooks in ${given}.`);
  if (given.endsWith('.ipynb') && existsSync(given)) return [{ path: resolve(given) }];
  throw new InputError(`"${given}" is not a folder, nor one of ours: ${BUILT_IN.join(', ')}.`);
}

/**
 * The folders and notebooks that a user names, by path or by the name of a folder of ours. With none named: the working
 * copy that we stand in, or else all of ours. The `notes` name what is left out. What is `forClass` will be published, so
 * nothing is taken on a guess.
 */
export function findFolders(
  names: string[],
  { forClass = false } = {},
): { folders: NotebookFolder[]; notes: string[] } {
  if (names.length === 0 && !isWorkingCopy('.')) return { folders: builtInFolders(), notes: [] };
  const found = (names.length > 0 ? names : ['.']).flatMap((name) => notebooksNamed(name, forClass));
  const taken = found.filter(({ reason }) => !reason).map(({ path }) => path);
  const notes = found
    .filter(({ path }) => !taken.includes(path))
    .map(({ path, reason }) => `${path} is left out, as ${reason}. To include it, name it too.`);
  if (taken.length === 0) throw new InputError(`No notebook is left. ${notes[0]}`);
  const folders = inFolders(taken);
  const twin = folders.find(
    ({ name }, k) => folders.findIndex((other) => other.name.toLowerCase() === name.toLowerCase()) !== k,
  );
  if (twin) throw new InputError(`Two of the folders are called "${twin.name}", and the report can hold only one.`);
  return { folders, notes };
}
