// The one door to the machine. `import { host } from '#host'` gives the half for Node.js or that for a browser, as the
// `imports` of package.json decide.
export type Content = string | Uint8Array;

export interface ProgressState {
  /** What is being counted, such as "Fits". */
  label: string;
  done: number;
  total: number;
}

/** Is told of each step of one piece of work, and gets `over` with the last. */
export type ProgressView = (state: ProgressState, over: boolean) => void;

/** A function to run on a thread, by its name. */
export interface Call {
  name: string;
  args: unknown[];
}

/** An error loses its class on the way between threads, so a fault in the input comes back as a value. */
export type Reply = { value: unknown } | { inputError: string };

export interface PoolSize {
  threads: number;
  /** The threads remember things between calls, so none may be ended for being idle. */
  holdState?: boolean;
  /** The work makes a great many small objects, as a compiler does, and gets more memory for them. */
  manyObjects?: boolean;
}

export interface Pool {
  run(call: Call): Promise<Reply>;
  /** Ends the threads wherever they are. Calls that are under way fail. */
  close(): Promise<void>;
}

export interface Host {
  /** One of the OUTBREAK_ variables. */
  setting(name: string): string | undefined;

  /** The absolute path that the parts lead to. */
  resolve(...parts: string[]): string;
  exists(path: string): boolean;
  /** A file larger than `most` bytes is refused unread. */
  readFile(path: string, most?: number): Uint8Array;
  /** The file appears whole or not at all. */
  writeFile(path: string, content: Content): void;
  /** Where this copy of the package is, and where it may keep what can be had again. */
  folders(): { package: string; cache: string };
  sha256(content: Content): string;

  /** As the standard `fetch`, through the user's proxy if there is one. */
  fetch(url: string, signal: AbortSignal): Promise<Response>;

  /** A result that was kept under this key by the same code. */
  recall(kind: string, key: string): { value: unknown } | undefined;
  keep(kind: string, key: string, value: unknown): void;
  /** Runs `work` once no other notebook of the same run is at work on this key, and so may have kept its result. */
  inTurn<T>(kind: string, key: string, work: () => Promise<T>): Promise<T>;

  /** How many threads can work at once. */
  processors(): number;
  /** Of those, how many to fill with threads of one's own: fewer while other notebooks of the same run are at work. */
  ownProcessors(): number;
  availableBytes(): number;
  /** The processor time so far, on all threads. A browser can only give the time that has passed. */
  cpuSeconds(): number;
  /** Whether `openPool` can be used. */
  hasThreads(): boolean;
  /** Whether a SharedArrayBuffer can be sent to them. */
  sharesMemory: boolean;
  /** Threads that answer calls as the built file `worker` does. They start on demand, and keep no process alive. */
  openPool(worker: string, size: PoolSize): Pool;
  /** Lets signals, messages and drawing through. */
  pause(): Promise<void>;

  progressView(): ProgressView;
}
