// Whether a file is a new version of another, which its name cannot tell: many downloads are called data.csv.
import { InputError } from '../core/errors.js';
import { findHeader } from './header.js';
import { Notes } from './notes.js';
import { openSheet } from './open.js';
import type { ReadOptions } from './options.js';
import { hashOf } from './sheet.js';

/** A hash of each distinct row, or nothing if the file cannot be opened. */
async function rowsIn(bytes: Uint8Array, options: ReadOptions): Promise<Set<number> | undefined> {
  const rows = new Set<number>();
  try {
    const sheet = await openSheet(bytes, options, (own) => Boolean(findHeader(own)), new Notes());
    sheet.scan((cells) => void rows.add(hashOf(cells, [...cells.keys()])));
    return rows;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** Whether over half of the shorter file's rows are in the other. One that could not be opened is taken to be mended. */
export async function isEditOf(earlier: Uint8Array, later: Uint8Array, options: ReadOptions): Promise<boolean> {
  const before = await rowsIn(earlier, options);
  if (!before) return true;
  const after = await rowsIn(later, options);
  if (!after) return false;
  let shared = 0;
  for (const row of after) shared += Number(before.has(row));
  return 2 * shared > Math.min(before.size, after.size);
}
