// Whenever one version of a file takes the place of another, the other is kept beside it. JupyterLab asks first, and
// then destroys it. If it cannot be kept, it is not replaced.
import type { JupyterFrontEndPlugin } from '@jupyterlab/application';
import { Notification } from '@jupyterlab/apputils';
import { PathExt } from '@jupyterlab/coreutils';
import { IDocumentManager, IDocumentWidgetOpener } from '@jupyterlab/docmanager';
import type { DocumentRegistry } from '@jupyterlab/docregistry';
import type { Contents } from '@jupyterlab/services';
import { toBase64 } from '../../core/base64.js';
import { pathBeside, type VersionLabel } from '../../notebook/kept-versions.js';
import { exists } from './exists.js';
import { bytesOf, fileOf, fromBase64 } from './file-bytes.js';
import { wordsIn } from './words.js';

type Context = DocumentRegistry.Context;

const AS_BYTES = { type: 'file', format: 'base64' } as const;

class Keeper {
  /** The document whose save is under way. Saves take turns. */
  private saving?: Context;
  /** Rename and Save As overwrite a file by deleting it first. */
  private isMakingRoom = false;
  private readonly contents: Contents.IManager;
  private readonly write: Contents.IManager['save'];

  constructor(private readonly documents: IDocumentManager) {
    const contents = (this.contents = documents.services.contents);
    this.write = contents.save.bind(contents);
    const [remove, restore] = [contents.delete.bind(contents), contents.restoreCheckpoint.bind(contents)];
    const overwrite = documents.overwrite.bind(documents);
    contents.save = (path, file = {}) => (file.format === 'base64' ? this.upload(path, file) : this.save(path, file));
    contents.delete = (path) => (this.isMakingRoom ? this.moveAside(path) : remove(path));
    contents.restoreCheckpoint = (path, id) => this.keepLatest(path, 'before revert').then(() => restore(path, id));
    documents.overwrite = (from, to) => this.makingRoom(() => overwrite(from, to));
  }

  watch(context: Context): void {
    const [save, saveAs, revert] = [
      context.save.bind(context),
      context.saveAs.bind(context),
      context.revert.bind(context),
    ];
    context.save = () => {
      this.saving = context;
      return save().finally(() => (this.saving = undefined));
    };
    context.saveAs = () => this.makingRoom(saveAs);
    context.revert = async () => {
      if (context.model.dirty) await this.keepUnsaved(context);
      return revert();
    };
  }

  private async save(path: string, file: Partial<Contents.IModel>): Promise<Contents.IModel> {
    const held = this.saving?.path === path ? this.saving.contentsModel?.hash : undefined;
    if (await exists(this.contents, path)) {
      const stored = await this.contents.get(path, { content: false, hash: true });
      // Save As writes twice after an overwrite, and the second time would pass for a change by someone else.
      if (!held && this.isMakingRoom) return stored;
      if (stored.hash !== held) await this.keep(path, 'before overwrite', await this.read(path));
    }
    return this.write(path, file);
  }

  /** A large file comes in parts, and only the last one replaces anything. */
  private async upload(path: string, file: Partial<Contents.IModel>): Promise<Contents.IModel> {
    if ((file.chunk ?? -1) !== -1 || !(await exists(this.contents, path))) return this.write(path, file);
    await this.keepLatest(path, 'before overwrite', file.content);
    const written = await this.write(path, file);
    // JupyterLab says so itself if it cannot show the new file.
    await this.contextOf(path)
      ?.revert()
      .catch(() => {});
    return written;
  }

  private makingRoom<T>(work: () => Promise<T>): Promise<T> {
    this.isMakingRoom = true;
    return work().finally(() => (this.isMakingRoom = false));
  }

  /** With what has been typed since the last save. There is nothing to keep if `next` is the same. */
  private async keepLatest(path: string, label: VersionLabel, next?: unknown): Promise<void> {
    const open = this.contextOf(path);
    if (open?.model.dirty) await open.save();
    const content = await this.read(path);
    if (content !== next) await this.keep(path, label, content);
  }

  private async keepUnsaved(context: Context): Promise<void> {
    const own = bytesOf(fileOf(context));
    if (wordsIn(own) !== wordsIn(fromBase64(await this.read(context.path))))
      await this.keep(context.path, 'before revert', toBase64(own));
  }

  private keep(path: string, label: VersionLabel, content: string): Promise<void> {
    return this.putBeside(path, label, (beside) => this.write(beside, { ...AS_BYTES, content }));
  }

  /** If it is open, its tab goes with it. */
  private moveAside(path: string): Promise<void> {
    return this.putBeside(path, 'before overwrite', (beside) => this.contents.rename(path, beside));
  }

  private async putBeside(path: string, label: VersionLabel, put: (beside: string) => Promise<unknown>): Promise<void> {
    const beside = await pathBeside(path, label, (other) => exists(this.contents, other));
    await put(beside);
    Notification.info(`The other version is now ${PathExt.basename(beside)}.`, { autoClose: 8000 });
  }

  private async read(path: string): Promise<string> {
    return (await this.contents.get(path, { ...AS_BYTES, content: true })).content as string;
  }

  private contextOf(path: string): Context | undefined {
    const widget = this.documents.findWidget(path, null);
    return widget && this.documents.contextForWidget(widget);
  }
}

export const keepingPlugin: JupyterFrontEndPlugin<void> = {
  id: 'outbreak:keeping',
  autoStart: true,
  requires: [IDocumentManager, IDocumentWidgetOpener],
  activate(_, documents: IDocumentManager, opener: IDocumentWidgetOpener) {
    const [keeper, known] = [new Keeper(documents), new WeakSet<Context>()];
    opener.opened.connect((__, { context }) => {
      if (!known.has(context)) keeper.watch(context);
      known.add(context);
    });
  },
};
