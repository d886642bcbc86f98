// The server behind "outbreak open": the editor's page and files, Jupyter's API, and a WebSocket for each kernel.
import { once } from 'node:events';
import { open } from 'node:fs/promises';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { pipeline } from 'node:stream/promises';
import { lookup } from 'mrmime';
import { WebSocketServer } from 'ws';
import { InputError, messageOf } from '../../core/errors.js';
import { fileError } from '../../host/node/files.js';
import { jupyterApi } from './api.js';
import { Contents } from './contents.js';
import { Folder } from './folder.js';
import { Guard } from './guard.js';
import { HttpError, MAX_BODY_BYTES, readBody, sendJson } from './http.js';
import { Sessions } from './sessions.js';

const LOOPBACK = '127.0.0.1';
const NO_ROOM = ['ENOSPC', 'EDQUOT', 'EFBIG'];
const ASSETS = '/static/';
const FILES = '/files/';
const HEADERS = {
  'Cache-Control': 'no-store',
  'Content-Security-Policy': "frame-ancestors 'none'",
  'Cross-Origin-Resource-Policy': 'same-origin',
  // The page's address holds the token.
  'Referrer-Policy': 'same-origin',
  'X-Content-Type-Options': 'nosniff',
};

export interface ServerOptions {
  /** What the editor shows. */
  folder: string;
  /** Default: any that is free. */
  port?: number;
  /** The folder of the editor's own files. */
  assets: string;
  page(this: void, settings: { token: string; assetsUrl: string }): string;
}

export interface EditorServer {
  /** With the token. */
  address: string;
  /** Leads to `address`, once. */
  launchAddress: string;
  close(): Promise<void>;
}

function targetOf({ url = '' }: IncomingMessage): { path: string; query: URLSearchParams } {
  const [path, ...query] = url.split('?');
  try {
    return { path: decodeURIComponent(path), query: new URLSearchParams(query.join('?')) };
  } catch {
    throw new HttpError(400, 'The address is not encoded properly.');
  }
}

function failureOf(error: unknown, what: string): { status: number; message: string } {
  if (error instanceof HttpError) return error;
  if (error instanceof Error && 'syscall' in error) return failureOf(fileError('use', what, error), what);
  if (error instanceof InputError) {
    const { code = '' } = (error.cause ?? {}) as NodeJS.ErrnoException;
    return { status: NO_ROOM.includes(code) ? 507 : code ? 500 : 400, message: error.message };
  }
  console.error(error);
  return { status: 500, message: messageOf(error) };
}

async function sendFile(response: ServerResponse, file: string): Promise<void> {
  const stream = (await open(file)).createReadStream();
  response.writeHead(200, { 'Content-Type': lookup(file) ?? 'application/octet-stream' });
  // It fails when the reader has left, and then there is nobody to tell.
  await pipeline(stream, response).catch(() => {});
}

async function listen(server: Server, port: number): Promise<number> {
  try {
    await once(server.listen(port, LOOPBACK), 'listening');
    return (server.address() as AddressInfo).port;
  } catch (error) {
    const cause = (error as NodeJS.ErrnoException).code === 'EADDRINUSE' ? 'it is in use' : messageOf(error);
    throw new InputError(`Cannot listen on port ${port}: ${cause}. Choose another, or leave --port out.`);
  }
}

export async function startServer(options: ServerOptions): Promise<EditorServer> {
  const folder = new Folder(options.folder);
  const [contents, assets] = [folder, new Folder(options.assets)].map((root) => new Contents(root));
  const sessions = new Sessions(folder);
  const api = jupyterApi(contents, sessions);
  const server = createServer();
  const port = await listen(server, options.port ?? 0);
  const guard = new Guard(port);
  const origin = `http://${LOOPBACK}:${port}`;
  const address = `${origin}/?token=${guard.token}`;

  async function answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
    guard.checkSender(request);
    const { method = '' } = request;
    const { path, query } = targetOf(request);
    const reads = method === 'GET' || method === 'HEAD';
    if (reads && path === '/' && guard.takesTicket(query))
      return void response.writeHead(302, { Location: address }).end();
    if (reads && (path.startsWith(ASSETS) || path.startsWith(FILES))) {
      guard.checkReader(request, query);
      if (path.startsWith(ASSETS)) return sendFile(response, assets.existing(path.slice(ASSETS.length), 'file').file);
      // A page among the user's files must not run as ours.
      response.setHeader('Content-Security-Policy', 'sandbox');
      return sendFile(response, contents.existing(path.slice(FILES.length), 'file').file);
    }
    guard.checkToken(request, query);
    if (reads && path === '/') {
      response.setHeader('Set-Cookie', `${guard.cookie}; Path=/; HttpOnly; SameSite=Strict`);
      response.setHeader('Content-Type', 'text/html; charset=utf-8');
      return void response.end(options.page({ token: guard.token, assetsUrl: ASSETS }));
    }
    if (!path.startsWith('/api/')) throw new HttpError(404, `This server has no ${path}.`);
    const answered = await api({ method, path: path.slice('/api'.length), query, body: await readBody(request) });
    sendJson(response, answered?.[0] ?? 204, answered?.[1]);
  }

  server.on('request', (request, response) => {
    response.setHeaders(new Map(Object.entries(HEADERS)));
    answer(request, response).catch((error: unknown) => {
      const { status, message } = failureOf(error, request.url?.replace(/^\/(api\/contents|files)\/|\?.*/g, '') ?? '');
      // The sender hears why only if what it still sends is taken.
      request.resume();
      sendJson(response, status, { message });
    });
  });

  const sockets = new WebSocketServer({
    noServer: true,
    maxPayload: MAX_BODY_BYTES,
    // A client that offers Jupyter's binary protocol then falls back on JSON.
    handleProtocols: () => false,
  });
  server.on('upgrade', (request, socket, head) => {
    socket.on('error', () => socket.destroy());
    try {
      guard.checkSender(request);
      const { path, query } = targetOf(request);
      guard.checkToken(request, query);
      const kernel = sessions.kernel(/^\/api\/kernels\/([^/]+)\/channels$/.exec(path)?.[1] ?? path);
      sockets.handleUpgrade(request, socket, head, (client) => kernel.connect(client, query));
    } catch (error) {
      socket.end(`HTTP/1.1 ${failureOf(error, 'a kernel').status} Refused\r\nConnection: close\r\n\r\n`);
    }
  });

  return {
    address,
    launchAddress: `${origin}/?ticket=${guard.ticket}`,
    async close() {
      await Promise.all([...sessions.kernels.keys()].map((id) => sessions.stopKernel(id)));
      server.close().closeAllConnections();
    },
  };
}
