// What stands behind the front end. Files and kernels come from a backend, and all else is answered in the page.
import { ServerConnection, ServiceManager, UserManager, type Event } from '@jupyterlab/services';
import { Stream } from '@lumino/signaling';
import type { JupyterFrontEndPlugin } from '@jupyterlab/application';
import { connectionNoticePlugin } from './connection-notice.js';
import { KernelSocket } from './kernel-socket.js';
import { restartOfferPlugin } from './restart-offer.js';
import { turnsPlugin } from './turns.js';

export interface Backend {
  serviceManager: ServiceManager;
  plugins: JupyterFrontEndPlugin<unknown>[];
}

class NoUser extends UserManager {
  protected override async requestUser(): Promise<void> {}
}

function noEvents(serverSettings: ServerConnection.ISettings): Event.IManager {
  const stream = new Stream<Event.IManager, Event.Emission>({} as Event.IManager);
  return { serverSettings, stream, isDisposed: false, dispose: () => {}, emit: async () => {} };
}

/** What `parts` leaves out is asked of a Jupyter server at the page's own origin. */
export function servicesWith(parts: Partial<ServiceManager.IOptions>): ServiceManager {
  const serverSettings = parts.serverSettings ?? ServerConnection.makeSettings();
  const user = new NoUser({ serverSettings });
  return new ServiceManager({ serverSettings, events: noEvents(serverSettings), user, ...parts });
}

/** JupyterLab would show the browser's own words, such as "Failed to fetch". */
async function askServer(request: RequestInfo, options?: RequestInit): Promise<Response> {
  try {
    return await fetch(request, options);
  } catch {
    throw new TypeError('"outbreak open" does not answer. Download what is not saved, and then start it again.');
  }
}

export function serverBackend(): Backend {
  const serverSettings = ServerConnection.makeSettings({
    WebSocket: KernelSocket,
    fetch: askServer,
    appendToken: true,
  });
  return {
    serviceManager: servicesWith({ serverSettings }),
    plugins: [turnsPlugin(), restartOfferPlugin, connectionNoticePlugin],
  };
}
