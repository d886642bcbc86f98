// What a command prints arrives whole, or the command fails with the cause.
import { writeFileSync } from 'node:fs';
import { Socket } from 'node:net';
import type { Writable } from 'node:stream';
import { fileError } from '../host/node/files.js';

function fail(error: unknown): never {
  console.error(`error: ${fileError('write', 'the standard output', error).message}`);
  process.exit(2);
}

export function guardStdout(): void {
  const stdout: Writable = process.stdout;
  // A reader such as `head` may leave early. The command goes on, as it may still have a folder to write.
  stdout.on('error', (error: NodeJS.ErrnoException) => error.code === 'EPIPE' || fail(error));
  process.stderr.on('error', () => {});
  if (stdout instanceof Socket) return;
  // Node's own stream for a file ignores a short write.
  stdout._write = (chunk: Buffer, _, done) => {
    try {
      writeFileSync(1, chunk);
    } catch (error) {
      fail(error);
    }
    done();
  };
}
