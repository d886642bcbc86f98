// Starts the kernel for Jupyter or for one of our commands:  node launcher.js CONNECTION_FILE [OWNER_PID [PURPOSE]]
import { readFileSync, writeSync } from 'node:fs';
import Module from 'node:module';
import { Worker } from 'node:worker_threads';
import { optimiseOnlyHotCode } from '../host/node/optimiser.js';
import { isLocal, type Connection } from './connection.js';
import type * as Kernel from './kernel.js';
import type { SocketsData, ToCells, ToSockets } from './thread-messages.js';

const LAST_OUTPUT_MS = 1000;

/** Not through the console, which may lead to a cell by now. */
function quit(message: string, status: number): never {
  writeSync(2, `${message}\n`);
  process.exit(status);
}

function countLoads(loading: Int32Array): void {
  const loader = Module as unknown as { _load: (...args: unknown[]) => unknown };
  const load = loader._load;
  loader._load = (...args) => {
    Atomics.add(loading, 0, 1);
    try {
      return load.apply(Module, args);
    } finally {
      Atomics.sub(loading, 0, 1);
    }
  };
}

const [file, owner, purpose] = process.argv.slice(2);
const connection = JSON.parse(readFileSync(file, 'utf8')) as Connection;
if (!isLocal(connection))
  quit(`A kernel runs any code that it is sent, so this one listens on 127.0.0.1 only, not on ${connection.ip}.`, 2);

const [interrupt, loading, closed] = [0, 0, 0].map(() => new Int32Array(new SharedArrayBuffer(4)));
const workerData: SocketsData = {
  connection,
  interrupt,
  loading,
  closed,
  owner: owner ? { pid: Number(owner), file } : undefined,
};
const sockets = new Worker(new URL('./sockets-worker.js', import.meta.url), { workerData });
const send = (message: ToSockets): void => sockets.postMessage(message);
countLoads(loading);
sockets.on('error', (error) => quit(error.message, 1));
process.on('exit', () => {
  send({ kind: 'close' });
  Atomics.wait(closed, 0, 0, LAST_OUTPUT_MS);
});

optimiseOnlyHotCode();
// The compiler takes a second or two to load, during which the sockets already answer.
const loaded = import(purpose === 'compiled-report' ? './bundled.js' : './kernel.js') as Promise<typeof Kernel>;
const ready = loaded.then(({ startKernel }) => startKernel(send, interrupt, purpose as Kernel.Purpose | undefined));
sockets.on('message', (message: ToCells) => void ready.then((take) => take(message)));
// The sockets' thread breaks into a stuck cell with this signal, which must not end the kernel if it comes too late.
process.on('SIGINT', () => {});
await ready;
