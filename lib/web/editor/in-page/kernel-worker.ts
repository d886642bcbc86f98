// One life of a kernel: its worker and threads, and the files and datasets that pass in and out.
import { sleep } from '../../../core/concurrency.js';
import { messageOf } from '../../../core/errors.js';
import type { Content } from '../../../kernel/wire.js';
import type { FromWorker, ToWorker } from '../messages.js';
import type { Disk, Entry } from './disk.js';
import { parcel } from './parcels.js';

/** On a slow network the lesson shows first. */
const HEAD_START_MS = 1500;

export interface Surroundings {
  disk: Disk;
  /** The files that the site carries. */
  datasets: string[];
  onWritten(entry: Entry): void;
}

export class KernelWorker {
  /** Gets all output. */
  publish: (type: string, content: object) => void = () => {};
  readonly worker: Promise<Worker>;
  /** The revision of each file that the worker has. */
  private readonly known = new Map<string, string>();
  /** worker/page-threads.ts says why they are the page's. */
  private readonly threads = new Map<number, Worker>();
  private threadScript = '';
  private writing = Promise.resolve();
  private onReply?: (content?: Content) => void;
  private fail: (error: Error) => void = () => {};
  private readonly failure = new Promise<never>((_, reject) => (this.fail = reject));

  constructor(
    readonly folder: string,
    private readonly surroundings: Surroundings,
  ) {
    this.failure.catch(() => {});
    this.worker = Promise.all(['kernel', 'types', 'threads'].map(parcel)).then(([script, types, threads]) => {
      this.threadScript = URL.createObjectURL(threads);
      const worker = new Worker(URL.createObjectURL(script));
      worker.onmessage = ({ data }: MessageEvent<FromWorker>) => this.take(data);
      worker.onerror = ({ message }) => this.end(new Error(`The kernel has failed. ${message ?? ''}`));
      worker.postMessage({ kind: 'start', folder, types } satisfies ToWorker);
      return worker;
    });
    this.worker.catch(this.fail);
  }

  /** One at a time. It fails with the error that ends the worker. */
  async ask(type: string, content: Content): Promise<Content | undefined> {
    if (type === 'execute_request') await this.sendFiles();
    const reply = new Promise<Content | undefined>((resolve) => (this.onReply = resolve));
    this.send({ kind: 'request', type, content });
    return Promise.race([this.failure, reply]).finally(() => this.writing);
  }

  /** Heard only while the cell awaits something. */
  interrupt(): void {
    this.send({ kind: 'interrupt' });
  }

  end(reason: Error): void {
    this.fail(reason);
    this.withWorker((worker) => {
      worker.onmessage = null;
      worker.terminate();
      for (const id of this.threads.keys()) this.endThread(id);
    });
  }

  private withWorker(use: (worker: Worker) => void): void {
    this.worker.then(use).catch(this.fail);
  }

  private send(message: ToWorker): void {
    this.withWorker((worker) => worker.postMessage(message));
  }

  private take(message: FromWorker): void {
    if (message.kind === 'reply') this.onReply?.(message.content);
    else if (message.kind === 'print') this.publish('stream', { name: message.name, text: message.text });
    else if (message.kind === 'publish') this.publish(message.type, JSON.parse(message.json) as object);
    else if (message.kind === 'needs') void this.sendDataset(message.file);
    else if (message.kind === 'start-thread') this.startThread(message.id, message.port);
    else if (message.kind === 'end-thread') this.endThread(message.id);
    else if (message.kind === 'wrote') this.writing = this.writing.then(() => this.keep(message.path, message.bytes));
  }

  private startThread(id: number, port: MessagePort): void {
    const thread = new Worker(this.threadScript);
    thread.onerror = ({ message }) => this.send({ kind: 'thread-failed', id, message });
    thread.postMessage(port, [port]);
    this.threads.set(id, thread);
  }

  private endThread(id: number): void {
    this.threads.get(id)?.terminate();
    this.threads.delete(id);
  }

  private async keep(path: string, bytes: Uint8Array): Promise<void> {
    try {
      const entry = await this.surroundings.disk.write(path, bytes);
      if (!path.endsWith('.ipynb')) this.known.set(path, entry.revision);
      this.surroundings.onWritten(entry);
    } catch (error) {
      this.publish('stream', { name: 'stderr', text: `Cannot keep ${path}: ${messageOf(error)}\n` });
    }
  }

  /** A cell reads files without waiting, so the worker gets them all beforehand. Notebooks are large, and left out. */
  private async sendFiles(): Promise<void> {
    const { disk } = this.surroundings;
    const files = (await disk.entries((path) => !path.endsWith('.ipynb'))).filter(({ isFolder }) => !isFolder);
    for (const path of this.known.keys())
      if (!files.some((file) => file.path === path) && this.known.delete(path)) this.send({ kind: 'file', path });
    for (const { path, revision } of files) {
      if (this.known.get(path) !== revision) this.send({ kind: 'file', path, bytes: await disk.read(path) });
      this.known.set(path, revision);
    }
  }

  private async sendDataset(file: string): Promise<void> {
    try {
      const content = this.surroundings.datasets.includes(file) ? await parcel(`data/${file}`) : undefined;
      this.send({ kind: 'dataset', file, content });
    } catch (error) {
      this.send({ kind: 'dataset', file, error: messageOf(error) });
    }
  }
}

/**
 * Gives a function that starts a worker in a folder. One is started at once in `likelyFolder`, so that its compiler
 * gets ready while JupyterLab does.
 */
export async function workerStarter(
  likelyFolder: string,
  surroundings: Surroundings,
): Promise<(folder: string) => KernelWorker> {
  let early: KernelWorker | undefined = new KernelWorker(likelyFolder, surroundings);
  // Unpacking takes turns on this thread, and would get few once JupyterLab is starting.
  await Promise.race([early.worker.catch(() => {}), sleep(HEAD_START_MS)]);
  return (folder) => {
    const spare = early;
    early = undefined;
    if (spare?.folder === folder) return spare;
    spare?.end(new Error('It is not needed.'));
    return new KernelWorker(folder, surroundings);
  };
}
