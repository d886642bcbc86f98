// Every file is written as a hidden draft beside its place, and takes that place only once it is whole.
import {
  closeSync,
  fchmodSync,
  fchownSync,
  fsyncSync,
  lstatSync,
  mkdirSync,
  openSync,
  realpathSync,
  renameSync,
  rmdirSync,
  rmSync,
  statSync,
  writeFileSync,
  type Stats,
} from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { InputError } from '../../core/errors.js';
import type { Content } from '../host.js';
import { fileError, isWhole, type Pieces } from './files.js';
import { hasEnded, ownedIn, ownName } from './owner.js';

const PREFIX = '.outbreak-draft-';
/** No command works on a draft for this long. */
const ABANDONED_MS = 7 * 86_400_000;

const cleared = new Set<string>();

/** For what is only a courtesy, and must not fail a write or hide why one has failed. */
function attempt(work: () => void): void {
  try {
    work();
  } catch {
    // It may be another user's, or another process may have been quicker.
  }
}

/** Removes the drafts that killed commands have left in a folder. */
export function clearDrafts(folder: string): void {
  if (cleared.has(folder)) return;
  cleared.add(folder);
  attempt(() => {
    for (const draft of ownedIn(folder, PREFIX)) {
      const path = join(folder, draft.file);
      attempt(() => {
        const { mtimeMs, uid } = lstatSync(path);
        // Another user's folder could turn into a link while we empty it.
        const recursive = uid === (process.getuid?.() ?? uid);
        if (hasEnded(draft) ?? Date.now() - mtimeMs > ABANDONED_MS) rmSync(path, { recursive });
      });
    }
  });
}

/** A private folder in `parent`. If this process is killed before it can remove it, the next to want one does. */
export function draftFolder(parent: string): string {
  clearDrafts(parent);
  const folder = join(parent, ownName(PREFIX));
  try {
    mkdirSync(folder, { mode: 0o700 });
  } catch (error) {
    throw fileError('write', `a temporary folder in ${parent}`, error);
  }
  return folder;
}

function fill(file: string, content: Content | Pieces, old?: Stats): void {
  const descriptor = openSync(file, 'wx', old?.mode);
  try {
    // Unlike writeSync, this goes on after a short write, and so meets the error behind it.
    for (const piece of isWhole(content) ? [content] : content) writeFileSync(descriptor, piece);
    if (!old) return;
    attempt(() => fchownSync(descriptor, old.uid, old.gid));
    attempt(() => fchmodSync(descriptor, old.mode));
    // Otherwise a power failure could leave neither version.
    fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/** Files that are replaced together, or not at all if one of them cannot be written. */
export class Drafts {
  private readonly waiting = new Map<string, { path: string; target: string }>();
  private readonly newFolders: string[] = [];

  /** Without `clears` it does not look for old drafts, which takes long in a folder of very many files. */
  constructor(private readonly clears = true) {}

  add(path: string, content: Content | Pieces): void {
    try {
      this.makeFolder(dirname(resolve(path)));
      const old = statSync(path, { throwIfNoEntry: false });
      if (old && !old.isFile())
        throw new InputError(`Cannot write ${path}: it is a ${old.isDirectory() ? 'folder' : 'pipe or a device'}.`);
      // A link stays a link.
      const target = old ? realpathSync.native(path) : resolve(path);
      if (this.clears) clearDrafts(dirname(target));
      const draft = join(dirname(target), ownName(PREFIX));
      this.waiting.set(draft, { path, target });
      fill(draft, content, old);
    } catch (error) {
      this.discard();
      throw error instanceof InputError ? error : fileError('write', path, error);
    }
  }

  commit(): void {
    for (const [draft, { path, target }] of this.waiting) {
      try {
        renameSync(draft, target);
      } catch (error) {
        this.discard();
        throw fileError('write', path, error);
      }
    }
    this.waiting.clear();
    this.newFolders.length = 0;
  }

  discard(): void {
    for (const draft of this.waiting.keys()) attempt(() => rmSync(draft));
    this.waiting.clear();
    for (const folder of this.newFolders.splice(0)) attempt(() => rmdirSync(folder));
  }

  /** Notes the folders that it makes, the deepest first. */
  private makeFolder(folder: string): void {
    const missing: string[] = [];
    for (let own = folder; own !== dirname(own) && !statSync(own, { throwIfNoEntry: false }); own = dirname(own))
      missing.push(own);
    this.newFolders.unshift(...missing);
    mkdirSync(folder, { recursive: true });
  }
}

/** The file appears whole. Otherwise this throws with the cause, and the old file stays. */
export function writeAtomically(path: string, content: Content | Pieces, { clears = true } = {}): void {
  const drafts = new Drafts(clears);
  drafts.add(path, content);
  drafts.commit();
}
