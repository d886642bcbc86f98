// What passes between the page and a kernel's worker, beside what passes between the threads of a kernel in Node.js.
import type { ToCells, ToSockets } from '../../kernel/thread-messages.js';

export type ToWorker =
  | ToCells
  /** The first message. `folder` is the notebook's, and the parcel is the build's. */
  | { kind: 'start'; folder: string; types: Blob }
  /** A file of the student's has changed, or with no `bytes` has gone. */
  | { kind: 'file'; path: string; bytes?: Uint8Array }
  /** With neither `content` nor `error`, the site does not carry it. */
  | { kind: 'dataset'; file: string; content?: Blob; error?: string }
  | { kind: 'thread-failed'; id: number; message?: string };

export type FromWorker =
  | ToSockets
  | { kind: 'wrote'; path: string; bytes: Uint8Array }
  | { kind: 'needs'; file: string }
  /** The thread is to answer calls through `port`. */
  | { kind: 'start-thread'; id: number; port: MessagePort }
  | { kind: 'end-thread'; id: number };
