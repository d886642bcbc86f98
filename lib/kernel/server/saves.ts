// Saving a file without losing a change that another program has made to it.
import { accessSync, constants, copyFileSync, existsSync } from 'node:fs';
import { Drafts } from '../../host/node/drafts.js';
import { hashOfFile, sha256 } from '../../host/node/files.js';
import type { Folder, Place } from './folder.js';
import { HttpError } from './http.js';

export function isWritable(file: string): boolean {
  try {
    accessSync(file, constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

/**
 * Before each save JupyterLab asks for the file's hash, and asks the user if that is not the hash of what it loaded. So a
 * save may replace only the version whose hash the editor has last been told.
 */
export class Saves {
  /** Hashes by path: of what the editor was last told, and of what it last had in full. */
  private readonly known = new Map<string, { told: string; held?: string }>();

  constructor(private readonly folder: Folder) {}

  tell({ path }: Place, hash: string, withContent: boolean): void {
    this.known.set(path, { told: hash, held: withContent ? hash : this.known.get(path)?.held });
  }

  /** After `from` was renamed, or with no `to` deleted. It may be a folder. */
  move(from: Place, to?: Place): void {
    for (const [path, hashes] of [...this.known]) {
      if (path !== from.path && !path.startsWith(`${from.path}/`)) continue;
      this.known.delete(path);
      if (to) this.known.set(to.path + path.slice(from.path.length), hashes);
    }
  }

  save(place: Place, bytes: Buffer): void {
    const { told, held } = this.known.get(place.path) ?? {};
    const onDisk = existsSync(place.file) ? hashOfFile(place.file) : undefined;
    if (onDisk && told && onDisk !== told)
      throw new HttpError(
        409,
        `${place.path} has just changed on the disk, so it was not overwritten. Save or open it again to choose a version.`,
      );
    this.replace(place, bytes, onDisk !== held);
  }

  /** The file appears whole or not at all. With `keepsOld`, what it replaces goes to the trash. */
  replace(place: Place, bytes: Buffer, keepsOld: boolean): void {
    const exists = existsSync(place.file);
    // A rename would replace it all the same.
    if (exists && !isWritable(place.file))
      throw new HttpError(403, `${place.path} is read-only. Save it under another name.`);
    const drafts = new Drafts();
    try {
      // First, or each autosave that fails on a full disk would add a copy to the trash.
      drafts.add(place.file, bytes);
      if (exists && keepsOld) copyFileSync(place.file, this.folder.trashFor(place));
      drafts.commit();
    } finally {
      drafts.discard();
    }
    this.tell(place, sha256(bytes), true);
  }
}
