// Download, for the open file and for those chosen in the list. JupyterLab's own needs a server to name the file.
import type { JupyterFrontEndPlugin } from '@jupyterlab/application';
import { PathExt } from '@jupyterlab/coreutils';
import { IDocumentManager } from '@jupyterlab/docmanager';
import type { DocumentRegistry } from '@jupyterlab/docregistry';
import { IDefaultFileBrowser } from '@jupyterlab/filebrowser';
import { NotebookModel } from '@jupyterlab/notebook';
import { bytesOf, fileOf } from './file-bytes.js';

export const DOWNLOAD = 'outbreak:download';
const DOWNLOAD_CHOSEN = 'outbreak:download-chosen';
/** The browser may still be asking where to put the file. */
const KEEP_MS = 600_000;

function offer(path: string, bytes: Uint8Array<ArrayBuffer>): void {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(new Blob([bytes], { type: 'application/octet-stream' }));
  link.download = PathExt.basename(path);
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), KEEP_MS);
}

export const downloadPlugin: JupyterFrontEndPlugin<void> = {
  id: 'outbreak:download',
  autoStart: true,
  requires: [IDocumentManager, IDefaultFileBrowser],
  activate({ commands, shell, contextMenu }, documents: IDocumentManager, browser: IDefaultFileBrowser) {
    const contextOf = (widget = shell.currentWidget): DocumentRegistry.Context | undefined =>
      widget ? documents.contextForWidget(widget) : undefined;

    /** A notebook goes as it stands on the screen, so this also rescues work that cannot be saved. */
    async function download(path: string): Promise<void> {
      const open = contextOf(documents.findWidget(path, null) ?? null);
      if (open?.isReady && open.model instanceof NotebookModel) return offer(path, bytesOf(fileOf(open)));
      if (open?.model.dirty) await open.save();
      offer(path, bytesOf(await documents.services.contents.get(path, { content: true })));
    }

    commands.addCommand(DOWNLOAD, {
      label: 'Download',
      caption: 'Save a copy of this file, to keep or to hand in',
      isEnabled: () => contextOf() !== undefined,
      execute: () => download(contextOf()?.path ?? ''),
    });
    commands.addCommand(DOWNLOAD_CHOSEN, {
      label: 'Download',
      async execute() {
        for (const { type, path } of [...browser.selectedItems()]) if (type !== 'directory') await download(path);
      },
    });
    contextMenu.addItem({ command: DOWNLOAD_CHOSEN, selector: '.jp-DirListing-item[data-isdir="false"]', rank: 0 });
  },
};
