// JupyterLab's view of the disk. JupyterLite's own drive will not do: there a new or renamed file replaces another
// of that name without a word, and a name with % in it cannot be read.
import { PathExt } from '@jupyterlab/coreutils';
import { ServerConnection, type Contents } from '@jupyterlab/services';
import { Signal } from '@lumino/signaling';
import { toBase64 } from '../../../core/base64.js';
import { parseNotebook, type Notebook } from '../../../notebook/ipynb.js';
import { bytesOf } from '../file-bytes.js';
import type { Disk, Entry } from './disk.js';

type Body = Pick<Contents.IModel, 'format' | 'content'>;
type Checkpoint = Contents.ICheckpointModel & { bytes: Uint8Array };

const EMPTY_NOTEBOOK = { nbformat: 4, nbformat_minor: 5, metadata: {}, cells: [] };

/** JupyterLab tells one failure from another by its status. */
function refusal(status: number, message: string): Error {
  return new ServerConnection.ResponseError(new Response(null, { status }), message);
}

function modelOf({ path, isFolder, size, modified, revision }: Entry): Contents.IModel {
  const type = isFolder ? 'directory' : path.endsWith('.ipynb') ? 'notebook' : 'file';
  const times = { created: modified, last_modified: modified };
  const name = PathExt.basename(path);
  return {
    name,
    path,
    type,
    size,
    ...times,
    hash: revision,
    writable: true,
    mimetype: '',
    format: null,
    content: null,
  };
}

/** An uploaded notebook may claim that its outputs are trusted, and their scripts would then run as it opens. */
function untrusted(notebook: Notebook): Notebook {
  for (const { metadata } of notebook.cells) delete (metadata as { trusted?: boolean } | undefined)?.trusted;
  return notebook;
}

function bodyOf(bytes: Uint8Array, path: string, type: string, format?: Contents.FileFormat): Body {
  if (type === 'notebook') return { format: 'json', content: untrusted(parseNotebook(bytes, path)) };
  if (format === 'base64' || !format) return { format: 'base64', content: toBase64(bytes) };
  let text: string;
  try {
    text = new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    throw refusal(400, 'This file is not text in UTF-8. A cell can still read it.');
  }
  return { format, content: format === 'text' ? text : (JSON.parse(text) as unknown) };
}

export class Drive implements Contents.IDrive {
  readonly name = 'browser';
  readonly fileChanged: Signal<Contents.IDrive, Contents.IChangedArgs> = new Signal(this);
  readonly isDisposed = false;
  /** The pieces so far of each large upload. */
  private readonly uploads = new Map<string, Uint8Array<ArrayBuffer>[]>();

  constructor(
    private readonly disk: Disk,
    readonly serverSettings: ServerConnection.ISettings,
  ) {}

  dispose(): void {}

  async get(path: string, options: Contents.IFetchOptions = {}): Promise<Contents.IModel> {
    const entry = await this.disk.entry(PathExt.removeSlash(path));
    if (!entry) throw refusal(404, `There is no ${path}.`);
    const model = modelOf(entry);
    if (options.content === false) return model;
    if (!entry.isFolder)
      return {
        ...model,
        ...bodyOf(await this.disk.read(entry.path), path, options.type ?? model.type, options.format),
      };
    const inside = await this.disk.entries((other) => PathExt.dirname(other) === entry.path);
    return { ...model, format: 'json', content: inside.map(modelOf) };
  }

  async getDownloadUrl(path: string): Promise<string> {
    const type = path.endsWith('.svg') ? 'image/svg+xml' : '';
    return `data:${type};base64,${toBase64(await this.disk.read(path))}`;
  }

  async save(
    path: string,
    { type, format = null, content, chunk }: Partial<Contents.IModel> = {},
  ): Promise<Contents.IModel> {
    // As a plain file, which keeps a notebook's film.
    let bytes =
      type === 'directory' ? undefined : bytesOf({ type: 'file', format, content: (content as unknown) ?? '' });
    if (chunk && bytes) {
      const pieces = [...(chunk === 1 ? [] : (this.uploads.get(path) ?? [])), bytes];
      this.uploads.set(path, pieces);
      if (chunk > 0)
        return modelOf({ path, isFolder: false, size: 0, modified: new Date().toISOString(), revision: '' });
      this.uploads.delete(path);
      bytes = new Uint8Array(await new Blob(pieces).arrayBuffer());
    }
    return this.announce('save', await this.disk.write(path, bytes));
  }

  async newUntitled({
    path = '',
    type = 'file',
    ext = '.txt',
  }: Contents.ICreateOptions = {}): Promise<Contents.IModel> {
    const [stem, ending] = { directory: ['Untitled Folder', ''], notebook: ['Untitled', '.ipynb'] }[type] ?? [
      'untitled',
      PathExt.normalizeExtension(ext),
    ];
    const free = await this.disk.freePath((count) => PathExt.join(path, `${stem}${count > 1 ? count : ''}${ending}`));
    const text = type === 'notebook' ? JSON.stringify(EMPTY_NOTEBOOK) : '';
    return this.announce(
      'new',
      await this.disk.write(free, type === 'directory' ? undefined : new TextEncoder().encode(text)),
    );
  }

  async rename(from: string, to: string): Promise<Contents.IModel> {
    if (await this.disk.entry(to)) throw refusal(409, `${to} exists already.`);
    await this.disk.copy(from, to);
    await this.disk.remove(from);
    const newValue = await this.get(to, { content: false });
    this.fileChanged.emit({ type: 'rename', oldValue: { path: from }, newValue });
    return newValue;
  }

  async copy(from: string, folder: string): Promise<Contents.IModel> {
    const wanted = PathExt.join(folder, PathExt.basename(from));
    const to = (await this.disk.entry(wanted)) ? await this.disk.pathBeside(wanted, 'copy') : wanted;
    await this.disk.copy(from, to);
    return this.announce('new', (await this.disk.entry(to)) as Entry);
  }

  async delete(path: string): Promise<void> {
    await this.disk.remove(path);
    this.fileChanged.emit({ type: 'delete', oldValue: { path }, newValue: null });
  }

  /** One for each file, as Jupyter's server has. */
  async createCheckpoint(path: string): Promise<Contents.ICheckpointModel> {
    const model = { id: 'checkpoint', last_modified: new Date().toISOString() };
    await this.disk.store.setItem(`checkpoint ${path}`, { ...model, bytes: await this.disk.read(path) });
    return model;
  }

  async listCheckpoints(path: string): Promise<Contents.ICheckpointModel[]> {
    const kept = await this.disk.store.getItem<Checkpoint>(`checkpoint ${path}`);
    return kept ? [{ id: kept.id, last_modified: kept.last_modified }] : [];
  }

  async restoreCheckpoint(path: string): Promise<void> {
    const kept = await this.disk.store.getItem<Checkpoint>(`checkpoint ${path}`);
    if (kept) await this.disk.write(path, kept.bytes);
  }

  async deleteCheckpoint(path: string): Promise<void> {
    await this.disk.store.removeItem(`checkpoint ${path}`);
  }

  /** Tells JupyterLab of a file that has been written. */
  announce(type: 'new' | 'save', entry: Entry): Contents.IModel {
    const newValue = modelOf(entry);
    this.fileChanged.emit({ type, oldValue: null, newValue });
    return newValue;
  }
}
