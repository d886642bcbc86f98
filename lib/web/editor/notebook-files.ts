// Notebooks that would not open: one that has lost its ending, and one that is broken.
import type { JupyterFrontEndPlugin } from '@jupyterlab/application';
import { Notification } from '@jupyterlab/apputils';
import { PathExt } from '@jupyterlab/coreutils';
import { INotebookTracker } from '@jupyterlab/notebook';

export const notebookFilesPlugin: JupyterFrontEndPlugin<void> = {
  id: 'outbreak:notebook-files',
  autoStart: true,
  requires: [INotebookTracker],
  activate({ serviceManager: { contents } }, notebooks: INotebookTracker) {
    contents.fileChanged.connect((_, { type, oldValue, newValue }) => {
      const [from, to] = [oldValue, newValue].map((file) => PathExt.basename(file?.path ?? ''));
      if (type === 'rename' && from.endsWith('.ipynb') && !to.includes('.ipynb'))
        Notification.warning(`Rename ${to} to ${to}.ipynb, or it will no longer open as a notebook.`, {
          autoClose: 15_000,
        });
    });
    notebooks.widgetAdded.connect((_, { context }) => {
      // Its placeholder cell counts as a change, and JupyterLab would offer to save that when the file cannot be read.
      const markUnchanged = (): void => void (context.isReady || (context.model.dirty = false));
      context.model.stateChanged.connect(markUnchanged);
      markUnchanged();
    });
  },
};
