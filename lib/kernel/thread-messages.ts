// What passes between a kernel's two threads: the main one, which runs cells, and the one that holds the sockets.
import type { Connection } from './connection.js';
import type { Content } from './wire.js';

/** The values of `interrupt[0]`. */
export const NO_INTERRUPT = 0;
export const INTERRUPT_ASKED = 1;
export const INTERRUPT_HEARD = 2;

export interface SocketsData {
  connection: Connection;
  /** Shared, so that a loop which never yields can see it. */
  interrupt: Int32Array;
  /** Shared. How many modules the main thread is in the middle of loading. */
  loading: Int32Array;
  /** Shared. It turns 1 when the last output has left. */
  closed: Int32Array;
  /** A process that the kernel must not outlive, and the connection file that it made. */
  owner?: { pid: number; file: string };
}

export type ToCells = { kind: 'request'; type: string; content: Content } | { kind: 'interrupt' | 'shutdown' };

export type ToSockets =
  | { kind: 'print'; name: 'stdout' | 'stderr'; text: string }
  /** As JSON, since not all that JSON can write can pass between threads. */
  | { kind: 'publish'; type: string; json: string }
  /** A request that we do not know gets no content. */
  | { kind: 'reply'; content?: Content }
  | { kind: 'close' };
