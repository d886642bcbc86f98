// The parts of JupyterLab that the editor is made of, and our own.
import type { JupyterFrontEndPlugin } from '@jupyterlab/application';
import application from '@jupyterlab/application-extension';
import apputils from '@jupyterlab/apputils-extension';
import cellToolbar from '@jupyterlab/cell-toolbar-extension';
import codemirror from '@jupyterlab/codemirror-extension';
import completer from '@jupyterlab/completer-extension';
import docmanager from '@jupyterlab/docmanager-extension';
import documentsearch from '@jupyterlab/documentsearch-extension';
import filebrowser from '@jupyterlab/filebrowser-extension';
import fileeditor from '@jupyterlab/fileeditor-extension';
import launcher from '@jupyterlab/launcher-extension';
import mainmenu from '@jupyterlab/mainmenu-extension';
import notebook from '@jupyterlab/notebook-extension';
import rendermime from '@jupyterlab/rendermime-extension';
import shortcuts from '@jupyterlab/shortcuts-extension';
import toc from '@jupyterlab/toc-extension';
import tooltip from '@jupyterlab/tooltip-extension';
import uiComponents from '@jupyterlab/ui-components-extension';
import { addressPlugin, routerPlugin } from './address.js';
import { barPlugin } from './bar.js';
import { downloadPlugin } from './download.js';
import { failedCellPlugin } from './failed-cell.js';
import { keepingPlugin } from './keeping.js';
import { notebookFilesPlugin } from './notebook-files.js';
import { outputsPlugin } from './outputs.js';
import { patientCellsPlugin } from './patient-cells.js';
import { equationsPlugin, markdownPlugin } from './prose.js';
import { settingsPlugin, statePlugin } from './settings.js';
import { translatorPlugin } from './wording.js';

type Plugin = JupyterFrontEndPlugin<unknown>;

/** By the end of their ids. Naming those that we take keeps out a new one that would call a server. */
function some(plugins: Plugin[], names: string): Plugin[] {
  return names.split(' ').map((name) => {
    const plugin = plugins.find(({ id }) => id.endsWith(`:${name}`));
    if (!plugin) throw new Error(`JupyterLab has no plugin "${name}".`);
    return plugin;
  });
}

export const PLUGINS: Plugin[] = [
  some(application, 'commands context-menu dirty layout shell status info paths'),
  some(apputils, 'palette notification sanitizer sessionDialogs settings toolbar-registry utilityCommands'),
  some(docmanager, 'manager plugin contexts opener dialogs'),
  some(filebrowser, 'factory default-file-browser browser settings widget'),
  some(fileeditor, 'widget-factory plugin search'),
  some(mainmenu, 'plugin'),
  some(notebook, 'factory widget-factory tracker execution-indicator completer search toc'),
  some(completer, 'base-service manager'),
  some(tooltip, 'manager notebooks'),
  some(codemirror, 'binding commands extensions languages services themes'),
  [cellToolbar, documentsearch, launcher, rendermime, shortcuts, toc, uiComponents].flat(),
  [settingsPlugin, statePlugin, translatorPlugin, routerPlugin, addressPlugin, keepingPlugin, notebookFilesPlugin],
  [markdownPlugin, equationsPlugin, outputsPlugin, patientCellsPlugin, failedCellPlugin, downloadPlugin, barPlugin],
].flat();
