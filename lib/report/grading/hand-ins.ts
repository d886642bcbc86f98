// The files of a class, and whose each is.
import { closeSync, openSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../core/errors.js';
import { fileError, piecesOf } from '../../host/node/files.js';
import { startsAsNotebook, withoutEndings } from '../../notebook/ipynb.js';
import { isKeptVersion, withoutVersionLabels } from '../../notebook/kept-versions.js';
import { isFolder } from '../folders.js';
import type { Lesson } from './lessons.js';

/** As a browser or a mail program may leave it. */
const NOTEBOOK = /\.ipynb(\.json|\.txt)?$/i;
/** What a browser, JupyterLab or a file manager adds to the name of a second file. */
const AGAIN = /( ?\(\d+\)|-Copy\d+| \(copy( \d+)?\)| - Copy| copy( \d+)?)+$/;
const ARCHIVE = /\.(zip|7z|rar|tar|t?gz)$/i;
const SKIPPED = /^(\..*|node_modules|__MACOSX)$/;
const ORDER = new Intl.Collator('en', { numeric: true });

function filesUnder(root: string, folder = ''): { path: string; isFile: boolean }[] {
  return readdirSync(join(root, folder), { withFileTypes: true })
    .filter(({ name }) => !SKIPPED.test(name))
    .flatMap((entry) =>
      entry.isDirectory()
        ? filesUnder(root, `${folder}${entry.name}/`)
        : { path: folder + entry.name, isFile: entry.isFile() },
    );
}

function isNotebook(folder: string, path: string): boolean {
  if (NOTEBOOK.test(path)) return true;
  const descriptor = openSync(join(folder, path), 'r');
  try {
    const [start] = piecesOf(descriptor);
    return start !== undefined && startsAsNotebook(start);
  } finally {
    closeSync(descriptor);
  }
}

/**
 * Paths within `folder`, at any depth. A student's own versions come before those that the editor has kept. `unread`
 * has the archives and links, which may hide someone's work.
 */
export function findHandIns(folder: string): { notebooks: string[]; unread: string[]; others: string[] } {
  if (!isFolder(folder)) throw new InputError(`${folder} is not a folder.`);
  try {
    const found = { notebooks: [] as string[], unread: [] as string[], others: [] as string[] };
    for (const { path, isFile } of filesUnder(folder).sort((a, b) => ORDER.compare(a.path, b.path)))
      found[!isFile || ARCHIVE.test(path) ? 'unread' : isNotebook(folder, path) ? 'notebooks' : 'others'].push(path);
    found.notebooks.sort((a, b) => Number(isKeptVersion(a)) - Number(isKeptVersion(b)));
    return found;
  } catch (error) {
    throw fileError('read', (error as NodeJS.ErrnoException).path ?? folder, error);
  }
}

/** The path, less the names that we and the editor gave, and what a second copy gets. */
export function studentOf(path: string, lessons: Lesson[]): string {
  const whole = withoutEndings(withoutVersionLabels(path));
  const own = whole
    .replace(AGAIN, '')
    .replace(new RegExp(`[-_ .]*(${lessons.map(({ name }) => name).join('|')})`, 'gi'), '')
    .split('/')
    .map((part) => part.replace(/^[-_ .]+/, ''))
    .filter((part) => !['', 'notebooks', 'classroom'].includes(part));
  return own.join('/') || whole;
}
