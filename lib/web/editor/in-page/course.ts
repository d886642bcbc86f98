// What the editor says and offers about the course's own notebooks.
import type { JupyterFrontEndPlugin } from '@jupyterlab/application';
import { Dialog, Notification, showDialog } from '@jupyterlab/apputils';
import { PathExt } from '@jupyterlab/coreutils';
import { IDefaultFileBrowser } from '@jupyterlab/filebrowser';
import { INotebookTracker, type NotebookPanel } from '@jupyterlab/notebook';
import type { Course } from '../../../report/editor/course-script.js';
import { IBar, type Bar } from '../bar.js';
import type { Disk } from './disk.js';
import { resetToOriginal, type Arrival } from './originals.js';

const RESET = 'outbreak:reset';

export function coursePlugin({ notebooks }: Course, disk: Disk, arrival: Arrival): JupyterFrontEndPlugin<void> {
  async function reset({ context, sessionContext }: NotebookPanel): Promise<void> {
    const { path } = context;
    const { button } = await showDialog({
      title: 'Reset to the original?',
      body: `${PathExt.basename(path)} will be as you first got it. If you have changed it, your version is kept beside it as a copy.`,
      buttons: [Dialog.cancelButton(), Dialog.warnButton({ label: 'Reset' })],
      defaultButton: 0,
    });
    if (!button.accept) return;
    if (sessionContext.session?.kernel) await sessionContext.restartKernel();
    await context.save();
    const aside = await resetToOriginal(disk, path, notebooks[path]);
    await context.revert();
    if (aside) Notification.info(`Your version is now ${PathExt.basename(aside)}.`, { autoClose: 8000 });
  }

  return {
    id: 'outbreak:course',
    autoStart: true,
    requires: [INotebookTracker, IDefaultFileBrowser, IBar],
    activate({ commands, restored, shell }, tracker: INotebookTracker, browser: IDefaultFileBrowser, bar: Bar) {
      commands.addCommand(RESET, {
        label: 'Reset to original',
        isEnabled: () =>
          shell.currentWidget === tracker.currentWidget &&
          Object.hasOwn(notebooks, tracker.currentWidget?.context.path ?? ''),
        execute: () => reset(tracker.currentWidget as NotebookPanel).then(() => browser.model.refresh()),
      });
      bar.addButton(RESET);
      void restored.then(() => {
        if (arrival.isOlder)
          Notification.warning(
            'This copy of the course is older than one you have used. Your notebooks are unchanged.',
            {
              autoClose: false,
            },
          );
        for (const { path, beside } of arrival.updates)
          Notification.info(`${PathExt.basename(path)} has a new version. Your work is unchanged.`, {
            autoClose: false,
            actions: [
              {
                label: 'Open the new version',
                callback: () => void commands.execute('docmanager:open', { path: beside }),
              },
            ],
          });
      });
    },
  };
}
