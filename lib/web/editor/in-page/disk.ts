// Files and folders in a store. A file's entry is kept apart from its bytes, so that listing a folder is quick.
import { PathExt } from '@jupyterlab/coreutils';
import { pathBeside, type VersionLabel } from '../../../notebook/kept-versions.js';
import type { Store } from './store.js';

export interface Entry {
  path: string;
  isFolder: boolean;
  size: number;
  modified: string;
  /** New with each write. */
  revision: string;
}

const ROOT: Entry = { path: '', isFolder: true, size: 0, modified: new Date(0).toISOString(), revision: '' };
const ENTRY = 'entry ';

export class Disk {
  constructor(readonly store: Store) {}

  async entry(path: string): Promise<Entry | null> {
    return path === '' ? ROOT : this.store.getItem<Entry>(ENTRY + path);
  }

  async entries(isWanted: (path: string) => boolean): Promise<Entry[]> {
    const keys = (await this.store.keys()).filter((key) => key.startsWith(ENTRY) && isWanted(key.slice(ENTRY.length)));
    return (await Promise.all(keys.map((key) => this.store.getItem<Entry>(key)))).filter((entry) => entry !== null);
  }

  async read(path: string): Promise<Uint8Array<ArrayBuffer>> {
    return (await this.store.getItem<Uint8Array<ArrayBuffer>>(`bytes ${path}`)) ?? new Uint8Array();
  }

  /** With no `bytes` it makes a folder. The folders above are made too. */
  async write(path: string, bytes?: Uint8Array): Promise<Entry> {
    const earlier = await this.entry(path);
    if (earlier && earlier.isFolder !== !bytes) throw new Error(`${path} is a ${bytes ? 'folder' : 'file'}.`);
    if (earlier?.isFolder) return earlier;
    await this.write(PathExt.dirname(path));
    if (bytes) await this.store.setItem(`bytes ${path}`, bytes);
    const [modified, revision] = [new Date().toISOString(), Math.random().toString(36).slice(2)];
    const entry = { path, isFolder: !bytes, size: bytes?.length ?? 0, modified, revision };
    await this.store.setItem(ENTRY + path, entry);
    return entry;
  }

  /** With all that is in it. */
  async copy(from: string, to: string): Promise<void> {
    if (await this.entry(to)) throw new Error(`${to} exists already.`);
    if (to.startsWith(`${from}/`)) throw new Error('A folder cannot go into itself.');
    for (const entry of await this.under(from)) {
      const path = to + entry.path.slice(from.length);
      await this.write(path, entry.isFolder ? undefined : await this.read(entry.path));
      // With its revision, or JupyterLab would take a renamed file for one that was changed behind its back.
      await this.store.setItem(ENTRY + path, { ...entry, path });
    }
  }

  async remove(top: string): Promise<void> {
    for (const { path } of (await this.under(top)).reverse())
      for (const kind of [ENTRY, 'bytes ', 'checkpoint ']) await this.store.removeItem(kind + path);
  }

  /** The first that is free of `name(1)`, `name(2)` and so on. */
  async freePath(name: (count: number) => string): Promise<string> {
    for (let count = 1; ; count++) if (!(await this.entry(name(count)))) return name(count);
  }

  pathBeside(path: string, label: VersionLabel | 'copy'): Promise<string> {
    return pathBeside(path, label, (other) => this.entry(other));
  }

  private under(top: string): Promise<Entry[]> {
    return this.entries((path) => path === top || path.startsWith(`${top}/`));
  }
}
