// Runs the notebooks of several folders side by side, a folder's before those of the next.
import { setImmediate } from 'node:timers/promises';
import { host } from '#host';
import { mapInParallel } from '../core/concurrency.js';
import { cached } from '../host/cache.js';
import { isSwitchedOn } from '../host/settings.js';
import { ownThread, type Program } from '../host/threads.js';
import type { COMPILER_TASKS } from '../kernel/compiler-worker.js';
import { runNotebook, type RunOptions } from '../kernel/run-notebook.js';
import type { Notebook } from '../notebook/ipynb.js';
import { loadRenderer } from '../notebook/pictures/node/index.js';
import { builtInFolders } from './folders.js';
import { codeHash } from './record.js';
import type { NotebookRun } from './results.js';
import { effortOf, TimeLeft } from './time-left.js';

export interface Progress {
  /** A line that stays. */
  log(this: void, message: string): void;
  /** What a task is doing now, or nothing once it is over. */
  status(this: void, task: string, text?: string): void;
}

interface Task {
  folder: string;
  /** Of the folder. */
  path: string;
  file: string;
  notebook: Notebook;
}

interface Options {
  /** Whether one of our notebooks may be taken from the cache. */
  reuse: boolean;
  timeoutSeconds: number;
  /** The hashes of notebooks whose types the tests have checked. */
  typeChecked: string[];
}

const COMPILER: Program<typeof COMPILER_TASKS> = { worker: 'kernel/compiler-worker.js', manyObjects: true };
const MAX_KERNELS = 5;
const TIME_LEFT = 'Time left';

const nameOf = ({ folder, file }: Task): string => `${folder}/${file}`;

/** Calls `onEnd` as each notebook ends. The longest of a folder start first, so that none holds up its end alone. */
async function runAll(
  tasks: Task[],
  { reuse, timeoutSeconds, typeChecked }: Options,
  progress: Progress,
  onEnd: (task: Task, run: NotebookRun) => void,
): Promise<void> {
  const place = ({ folder }: Task): number => tasks.findIndex((task) => task.folder === folder);
  const queue = tasks.toSorted((a, b) => place(a) - place(b) || effortOf(nameOf(b)) - effortOf(nameOf(a)));
  // One more than the processors, as a kernel often waits for the threads that all of them share.
  const lanes = Math.min(host.processors() + 1, MAX_KERNELS);
  const timeLeft = new TimeLeft(tasks.map(nameOf), lanes);
  let compiler: ReturnType<typeof ownThread<typeof COMPILER_TASKS>> | undefined;
  let finished = 0;

  async function runTask(task: Task): Promise<void> {
    const { folder, path, file, notebook } = task;
    const name = nameOf(task);
    const started = performance.now();
    function onProgress(text: string): void {
      progress.status(name, text);
      progress.status(TIME_LEFT, timeLeft.text());
    }
    const compile: RunOptions['compile'] = (sources) =>
      (compiler ??= ownThread(COMPILER)).call('compileNotebook', sources, !typeChecked.includes(codeHash(notebook)));
    const isOurs = builtInFolders().some((own) => own.path === path);
    function run(): ReturnType<typeof runNotebook> {
      // A user's notebook may have no figure.
      if (isOurs && !compiler) loadRenderer();
      timeLeft.start(name);
      onProgress('starting');
      return runNotebook(notebook, { folder: path, timeoutSeconds, compile, onProgress });
    }
    // Ours read nothing but the pinned datasets. A user's may read any file, so it always runs.
    const isReusable = reuse && isOurs;
    const inputs = [notebook, isSwitchedOn('OUTBREAK_FULL')];
    const result = await (isReusable ? cached('notebooks', inputs, run, ({ failure }) => !failure) : run());
    const seconds = (performance.now() - started) / 1000;
    timeLeft.end(name);
    progress.status(name);
    progress.log(
      `[${++finished}/${tasks.length}] ${name} ${result.failure ? 'FAILED' : 'done'} in ${seconds.toFixed(1)} s`,
    );
    onEnd(task, { folder, file, seconds, ...result });
  }

  try {
    await mapInParallel(queue, lanes, runTask);
  } finally {
    progress.status(TIME_LEFT);
    void compiler?.close();
  }
}

/** Each time that folders have ended, yields their runs, in the order of `tasks`. */
export async function* runFolders(tasks: Task[], options: Options, progress: Progress): AsyncGenerator<NotebookRun[]> {
  const runs = new Map<Task, NotebookRun>();
  let wake = (): void => {};
  const running = runAll(tasks, options, progress, (task, run) => (runs.set(task, run), wake()));
  const hasEnded = ({ folder }: Task): boolean => tasks.every((task) => task.folder !== folder || runs.has(task));
  for (let left = tasks; left.length > 0;) {
    while (!left.some(hasEnded)) await Promise.race([running, new Promise<void>((resolve) => (wake = resolve))]);
    // Folders from the cache end all at once, and then go out together.
    await setImmediate();
    const ended = left.filter(hasEnded);
    left = left.filter((task) => !ended.includes(task));
    yield ended.map((task) => runs.get(task) as NotebookRun);
  }
}
