// Servers on the loopback address, which end with the test that started them.
import { once } from 'node:events';
import { existsSync, readFileSync, statSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { sha256 } from '../../lib/host/node/files.js';

export const CONTENT = 'day,cases\n1,2\n';

export const good = (response) => response.end(CONTENT);
export const status = (code, headers) => (response) => response.writeHead(code, headers).end();

/** Returns the server's host and port. */
export async function listening(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return `127.0.0.1:${server.address().port}`;
}

export const sourceAt = (...urls) => ({ file: 'own.csv', bytes: CONTENT.length, sha256: sha256(CONTENT), urls });

/** A source with two addresses on one server, which gives the answers in turn and then repeats the last. */
export async function served(...answers) {
  const [requests, times] = [[], []];
  const at = await listening(
    createServer((request, response) => {
      times.push(performance.now());
      answers[Math.min(requests.push(request.url), answers.length) - 1](response);
    }),
  );
  return { requests, times, source: sourceAt(`http://${at}/first`, `http://${at}/second`) };
}

/**
 * Serves a folder as plain hosts do: with Last-Modified, from which a browser guesses how long to keep a file. Each is a
 * month old, so that is three days. `sent` gets the path of each file that is sent whole.
 */
export function plainHost(folder, sent = []) {
  return createServer(({ url, headers }, response) => {
    const path = decodeURIComponent(url.split('?')[0]);
    const file = join(folder, path);
    if (!existsSync(file)) return response.writeHead(404).end();
    const modified = new Date(statSync(file).mtimeMs - 30 * 86_400_000).toUTCString();
    if (headers['if-modified-since'] === modified) return response.writeHead(304).end();
    const type = { html: 'text/html', css: 'text/css', js: 'text/javascript' }[path.split('.').at(-1)];
    sent.push(path);
    response.writeHead(200, { 'content-type': type, 'last-modified': modified }).end(readFileSync(file));
  });
}
