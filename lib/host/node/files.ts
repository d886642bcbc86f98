import { createHash } from 'node:crypto';
import { closeSync, existsSync, openSync, readFileSync, readSync, statSync } from 'node:fs';
import { checkFileSize } from '../../core/checks.js';
import { InputError, messageOf } from '../../core/errors.js';
import type { Content } from '../host.js';

/** Content that is too large to hold at once. A piece is good only until the next is asked for. */
export interface Pieces extends Iterable<Uint8Array> {
  sha256(): string;
}

const PIECE_BYTES = 65_536;

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a folder',
  ENOTDIR: 'a part of the path is a file, not a folder',
  EEXIST: 'a part of the path is a file, not a folder',
  EACCES: 'permission is denied',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
  EDQUOT: 'your quota on the disk is used up',
  EFBIG: 'it would be larger than a file may be here',
};

export function fileError(action: string, path: string, error: unknown): InputError {
  const cause = CAUSES[(error as NodeJS.ErrnoException).code ?? ''] ?? messageOf(error);
  return Object.assign(new InputError(`Cannot ${action} ${path}: ${cause}.`), { cause: error });
}

export function isWhole(content: Content | Pieces): content is Content {
  return typeof content === 'string' || content instanceof Uint8Array;
}

export function sha256(content: Content | Pieces): string {
  return isWhole(content) ? createHash('sha256').update(content).digest('hex') : content.sha256();
}

/** An open file from its start, through one buffer. */
export function* piecesOf(descriptor: number): Generator<Uint8Array> {
  const buffer = Buffer.alloc(PIECE_BYTES);
  for (let at = 0, size; (size = readSync(descriptor, buffer, 0, PIECE_BYTES, at)) > 0; at += size)
    yield buffer.subarray(0, size);
}

function withFile<T>(path: string, use: (descriptor: number) => T): T {
  const descriptor = openSync(path, 'r');
  try {
    return use(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/** Opening a pipe a second time could wait for ever, and would give other bytes. */
export function isPipeOrDevice(path: string): boolean {
  const found = existsSync(path) && statSync(path);
  return found && !found.isFile() && !found.isDirectory();
}

export function hashOfFile(path: string): string {
  const hash = createHash('sha256');
  try {
    withFile(path, (descriptor) => {
      for (const piece of piecesOf(descriptor)) hash.update(piece);
    });
  } catch (error) {
    throw fileError('read', path, error);
  }
  return hash.digest('hex');
}

/** A pipe does not tell its size, and may have no end. */
function readPipe(path: string, most: number): Buffer {
  return withFile(path, (descriptor) => {
    const [buffer, pieces] = [Buffer.alloc(PIECE_BYTES), [] as Buffer[]];
    for (let total = 0, size; (size = readSync(descriptor, buffer)) > 0;) {
      if ((total += size) > most)
        throw new InputError(`Cannot read ${path}: it has more than ${most / 1e6} MB, which is the limit.`);
      pieces.push(Buffer.from(buffer.subarray(0, size)));
    }
    return Buffer.concat(pieces);
  });
}

/** A file larger than `most` bytes is refused unread, and a pipe as soon as it passes that size. */
export function readBytes(path: string, most = Infinity): Buffer {
  try {
    if (isPipeOrDevice(path)) return readPipe(path, most);
    checkFileSize(path, statSync(path).size, most);
    return readFileSync(path);
  } catch (error) {
    throw error instanceof InputError ? error : fileError('read', path, error);
  }
}
