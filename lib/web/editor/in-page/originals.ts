// Brings the course's notebooks onto the student's disk, without ever replacing work.
import type { Notebook } from '../../../notebook/ipynb.js';
import type { Course } from '../../../report/editor/course-script.js';
import { wordsIn, wordsOf } from '../words.js';
import type { Disk } from './disk.js';

/** A notebook that both the teacher and the student have changed. */
interface Update {
  path: string;
  /** Where the teacher's new version is. */
  beside: string;
}

export interface Arrival {
  updates: Update[];
  /** This browser has already had a later copy of the site. */
  isOlder: boolean;
}

async function write(disk: Disk, path: string, notebook: Notebook): Promise<void> {
  await disk.write(path, new TextEncoder().encode(JSON.stringify(notebook)));
}

/** The student's notebook is now the teacher's, and follows the teacher's next change. */
async function handOut(disk: Disk, path: string, original: Notebook): Promise<void> {
  await write(disk, path, original);
  await disk.store.setItem(`original ${path}`, wordsOf(original));
}

async function bringIn(disk: Disk, path: string, original: Notebook, isOlder: boolean): Promise<Update | void> {
  if (!(await disk.entry(path))) return handOut(disk, path, original);
  const [before, now] = [await disk.store.getItem<string>(`original ${path}`), wordsOf(original)];
  if (isOlder || before === now) return;
  const own = wordsIn(await disk.read(path));
  if (own === before) return handOut(disk, path, original);
  const beside = own === now ? undefined : await disk.pathBeside(path, 'new version');
  if (beside) await write(disk, beside, original);
  await disk.store.setItem(`original ${path}`, now);
  if (beside) return { path, beside };
}

/** One that is missing is put back. One that the student has not changed follows the teacher's, but never backwards. */
export async function bringInOriginals(disk: Disk, { notebooks, written }: Course): Promise<Arrival> {
  const isOlder = written < ((await disk.store.getItem<number>('written')) ?? 0);
  const updates = await Promise.all(Object.entries(notebooks).map(([path, one]) => bringIn(disk, path, one, isOlder)));
  if (!isOlder) await disk.store.setItem('written', written);
  return { updates: updates.filter((update) => update !== undefined), isOlder };
}

/** Returns where the student's version now is, if it differed. */
export async function resetToOriginal(disk: Disk, path: string, original: Notebook): Promise<string | undefined> {
  const aside =
    wordsIn(await disk.read(path)) === wordsOf(original) ? undefined : await disk.pathBeside(path, 'before reset');
  if (aside) await disk.copy(path, aside);
  await handOut(disk, path, original);
  return aside;
}
