// The services of the editor that needs no server: files in the browser's storage, and kernels in workers.
import { PathExt } from '@jupyterlab/coreutils';
import { KernelManager, KernelSpecManager, ServerConnection, SessionManager, type Session } from '@jupyterlab/services';
import { KernelSpecs, LiteKernelClient, LiteKernelSpecClient, LiteSessionClient } from '@jupyterlite/services';
import { WebSocket as Imitation } from 'mock-socket';
import { KERNEL_NAME } from '../../../notebook/ipynb.js';
import type { Course } from '../../../report/editor/course-script.js';
import { firstPath } from '../address.js';
import { servicesWith, type Backend } from '../services.js';
import { turnsPlugin } from '../turns.js';
import { coursePlugin } from './course.js';
import { Disk } from './disk.js';
import { Drive } from './drive.js';
import { workerStarter } from './kernel-worker.js';
import { PageKernel } from './kernel.js';
import { bringInOriginals } from './originals.js';
import { saveSparingly, savingPlugin } from './saving.js';
import { openStore } from './store.js';

/** The sockets are imitations, and never reach a network. They want an address that a page on a disk does not have. */
const SOCKETS = 'ws://kernels.invalid/';
const SPEC = { name: KERNEL_NAME, display_name: 'TypeScript', language: 'typescript', argv: [], resources: {} };

class Kernels extends LiteKernelClient {
  override async interrupt(id: string): Promise<void> {
    ((await this.getModel(id)) as PageKernel | undefined)?.interrupt();
  }
}

/** JupyterLite would give one kernel to two notebooks that have the same name in different folders. */
class Sessions extends LiteSessionClient {
  override async startNew(options: Session.ISessionOptions): Promise<Session.IModel> {
    const { id } = await super.startNew({ ...options, name: options.path });
    return this.update({ id, name: options.name });
  }
}

export async function inPageBackend(course: Course): Promise<Backend> {
  const { store, lasts } = await openStore(course.name);
  const disk = new Disk(store);

  Object.assign(LiteKernelClient, { WS_BASE_URL: SOCKETS });
  const serverSettings = {
    ...ServerConnection.makeSettings(),
    WebSocket: Imitation as typeof WebSocket,
    wsUrl: SOCKETS,
  };
  const defaultDrive = new Drive(disk, serverSettings);
  const startWorker = await workerStarter(PathExt.dirname(firstPath()), {
    disk,
    datasets: course.datasets,
    onWritten: (entry) => defaultDrive.announce('new', entry),
  });
  const arrival = await bringInOriginals(disk, course);
  const kernelSpecs = new KernelSpecs();
  kernelSpecs.register({ spec: SPEC, create: (options) => Promise.resolve(new PageKernel(options, startWorker)) });
  const kernelClient = new Kernels({ kernelSpecs, serverSettings });
  const kernelSpecAPIClient = new LiteKernelSpecClient({ kernelSpecs, serverSettings });
  const kernels = new KernelManager({ kernelAPIClient: kernelClient, kernelSpecAPIClient, serverSettings });
  const sessionAPIClient = new Sessions({ kernelClient, serverSettings });
  return {
    serviceManager: servicesWith({
      serverSettings,
      defaultDrive,
      kernels,
      kernelspecs: new KernelSpecManager({ kernelSpecAPIClient, serverSettings }),
      sessions: new SessionManager({ kernelManager: kernels, sessionAPIClient, serverSettings }),
    }),
    plugins: [turnsPlugin(saveSparingly), savingPlugin(lasts), coursePlugin(course, disk, arrival)],
  };
}
