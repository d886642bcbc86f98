// The part of the address after # names the open file. JupyterLab's own routing would rewrite the path, and a reload
// from a static host or a disk would then find nothing.
import { ILabShell, IRouter, Router, type JupyterFrontEndPlugin } from '@jupyterlab/application';
import { Notification } from '@jupyterlab/apputils';
import { PageConfig, PathExt, URLExt } from '@jupyterlab/coreutils';
import { IDocumentManager } from '@jupyterlab/docmanager';
import { IDefaultFileBrowser } from '@jupyterlab/filebrowser';
import type { Contents } from '@jupyterlab/services';
import { exists } from './exists.js';

/** Below this width the list of files would leave no room for a notebook. */
const NARROW = '(max-width: 50rem)';

class StillRouter extends Router {
  override navigate(): void {}
}

export const routerPlugin: JupyterFrontEndPlugin<IRouter> = {
  id: 'outbreak:router',
  provides: IRouter,
  activate: ({ commands }) => new StillRouter({ base: '/', commands }),
};

function pathInAddress(): string {
  const text = location.hash.slice(1);
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** What opens at the start, if anything. */
export function firstPath(): string {
  return pathInAddress() || PageConfig.getOption('firstNotebook');
}

/** A working copy keeps its folders under `notebooks`, and one link should serve there too. */
async function find(contents: Contents.IManager, path: string): Promise<string | undefined> {
  for (const candidate of [path, `notebooks/${path}`]) if (await exists(contents, candidate)) return candidate;
  return undefined;
}

export const addressPlugin: JupyterFrontEndPlugin<void> = {
  id: 'outbreak:address',
  autoStart: true,
  requires: [ILabShell, IDocumentManager, IDefaultFileBrowser, IRouter],
  activate(app, shell: ILabShell, documents: IDocumentManager, browser: IDefaultFileBrowser, router: IRouter) {
    function record(): void {
      const path = shell.currentWidget && documents.contextForWidget(shell.currentWidget)?.path;
      if (!path) return;
      history.replaceState(null, '', `#${URLExt.encodeParts(path)}`);
      document.title = `${PathExt.basename(path)} · ${app.name}`;
      if (matchMedia(NARROW).matches) shell.collapseLeft();
    }
    async function follow(wanted: string): Promise<void> {
      const path = wanted && (await find(app.serviceManager.contents, wanted));
      if (path) {
        await app.commands.execute('docmanager:open', { path });
        await browser.model.cd(`/${PathExt.dirname(path)}`);
      } else if (wanted.endsWith('.ipynb')) Notification.warning(`There is no ${wanted} here.`, { autoClose: 8000 });
      // A link to a heading also changes the address.
      record();
    }
    shell.currentPathChanged.connect(record);
    addEventListener('hashchange', () => void follow(pathInAddress()));
    void app.restored.then(async () => {
      shell.collapseRight();
      shell.expandLeft();
      await follow(firstPath());
      // This shows the list of files, and the launcher if nothing is open.
      await (router as Router).route();
    });
  },
};
