// Upload, into the open notebook's own folder, where a cell finds a file by its bare name.
import { Notification, showErrorMessage } from '@jupyterlab/apputils';
import { PathExt } from '@jupyterlab/coreutils';
import type { FileBrowserModel } from '@jupyterlab/filebrowser';
import { messageOf } from '../../core/errors.js';
import { startsAsNotebook, withoutEndings } from '../../notebook/ipynb.js';

/** A mail program or a student may have changed a notebook's ending. */
async function withEnding(file: File): Promise<File> {
  if (!startsAsNotebook(new Uint8Array(await file.slice(0, 10_000).arrayBuffer()))) return file;
  return new File([file], `${withoutEndings(file.name)}.ipynb`);
}

async function take(files: FileBrowserModel, file: File): Promise<void> {
  // JupyterLab asks before it replaces one.
  const { name, path } = await files.upload(await withEnding(file));
  if (name.endsWith('.ipynb')) files.manager.openOrReveal(path);
  else Notification.success(`${name} is uploaded. A cell can read it as '${name}'.`, { autoClose: 6000 });
}

export function upload(files: FileBrowserModel, notebook?: string): void {
  const picker = Object.assign(document.createElement('input'), { type: 'file', multiple: true });
  picker.onchange = async () => {
    if (notebook) await files.cd(`/${PathExt.dirname(notebook)}`);
    for (const file of Array.from(picker.files ?? [])) {
      try {
        await take(files, file);
      } catch (error) {
        // Plain text is how JupyterLab says that the user has declined.
        if (typeof error !== 'string') await showErrorMessage(`${file.name} is not uploaded`, messageOf(error));
      }
    }
  };
  picker.click();
}
