// Says in the bar when a kernel's socket is down. A running cell would otherwise just seem to hang.
import type { JupyterFrontEndPlugin } from '@jupyterlab/application';
import { INotebookTracker } from '@jupyterlab/notebook';
import { element } from '../lab/dom.js';
import { IBar, type Bar } from './bar.js';

/** A start or a restart is without a socket for a moment too. */
const GRACE_MS = 2000;
const WORDS = {
  connected: '',
  connecting: 'No connection to "outbreak open". Trying again…',
  disconnected: 'No connection to "outbreak open". Choose Kernel, and Reconnect to Kernel.',
};

export const connectionNoticePlugin: JupyterFrontEndPlugin<void> = {
  id: 'outbreak:connection-notice',
  autoStart: true,
  requires: [INotebookTracker, IBar],
  activate(_, notebooks: INotebookTracker, bar: Bar) {
    const words = bar.status.appendChild(element('span', { class: 'unsafe', role: 'status' }));
    const now = (): string =>
      WORDS[notebooks.currentWidget?.sessionContext.session?.kernel?.connectionStatus ?? 'connected'];
    let timer: ReturnType<typeof setTimeout> | undefined;
    function update(): void {
      clearTimeout(timer);
      timer = setTimeout(() => (words.textContent = now()), now() ? GRACE_MS : 0);
    }
    notebooks.currentChanged.connect(update);
    notebooks.widgetAdded.connect((__, { sessionContext }) => {
      sessionContext.connectionStatusChanged.connect(update);
      sessionContext.kernelChanged.connect(update);
    });
  },
};
