// One checkpoint for each file, kept where Jupyter keeps it.
import { existsSync, mkdirSync, renameSync, rmSync, statSync } from 'node:fs';
import { dirname, join, parse } from 'node:path';
import { writeAtomically } from '../../host/node/drafts.js';
import { readBytes } from '../../host/node/files.js';
import type { Folder, Place } from './folder.js';
import { HttpError } from './http.js';

const ID = 'checkpoint';

export class Checkpoints {
  constructor(private readonly folder: Folder) {}

  list(place: Place): object[] {
    const found = statSync(this.fileOf(place), { throwIfNoEntry: false });
    return found ? [{ id: ID, last_modified: found.mtime }] : [];
  }

  create(place: Place): object {
    writeAtomically(this.fileOf(place), readBytes(place.file));
    return this.list(place)[0];
  }

  read(place: Place, id: string): Buffer {
    return readBytes(this.existing(place, id));
  }

  delete(place: Place, id: string): void {
    rmSync(this.existing(place, id));
  }

  /** After `from` was renamed, or with no `to` deleted. */
  move(from: Place, to?: Place): void {
    const file = this.fileOf(from);
    if (!existsSync(file)) return;
    if (!to) return rmSync(file);
    mkdirSync(dirname(this.fileOf(to)), { recursive: true });
    renameSync(file, this.fileOf(to));
  }

  private existing(place: Place, id: string): string {
    if (id === ID && existsSync(this.fileOf(place))) return this.fileOf(place);
    throw new HttpError(404, `${place.path} has no checkpoint "${id}".`);
  }

  private fileOf({ file }: Place): string {
    const { dir, name, ext } = parse(file);
    return this.folder.own(join(dir, '.ipynb_checkpoints', `${name}-${ID}${ext}`));
  }
}
