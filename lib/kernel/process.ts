// Starts and ends a kernel's process.
import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { draftFolder, writeAtomically } from '../host/node/drafts.js';
import { PACKAGE_ROOT } from '../host/node/installation.js';
import { lendTo } from '../host/node/lending.js';
import { ROOMY_HEAP } from '../host/node/optimiser.js';
import { CHANNELS, type Connection } from './connection.js';
import type { Purpose } from './kernel.js';

export const LAUNCHER = join(PACKAGE_ROOT, 'dist', 'kernel', 'launcher.js');
const LOOPBACK = '127.0.0.1';

export interface KernelProcess {
  connection: Connection;
  /** Resolves when it has ended, with how, and what it last printed. */
  ended: Promise<string>;
  kill(this: void): void;
}

async function freePorts(count: number): Promise<number[]> {
  const servers = Array.from({ length: count }, () => createServer().listen(0, LOOPBACK));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const ports = servers.map((server) => (server.address() as AddressInfo).port);
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  return ports;
}

export interface KernelOptions {
  /** Its working folder. */
  folder: string;
  purpose?: Purpose;
}

/** Starts a kernel that never outlives this process. */
export async function spawnKernel({ folder, purpose }: KernelOptions): Promise<KernelProcess> {
  const ports = await freePorts(CHANNELS.length);
  const connection = {
    transport: 'tcp',
    ip: LOOPBACK,
    key: randomBytes(32).toString('hex'),
    signature_scheme: 'hmac-sha256',
    ...Object.fromEntries(CHANNELS.map((channel, k) => [`${channel}_port`, ports[k]])),
  } as unknown as Connection;
  const temporary = draftFolder(tmpdir());
  const file = join(temporary, 'connection.json');
  writeAtomically(file, JSON.stringify(connection));
  const child = spawn(
    process.execPath,
    [...ROOMY_HEAP, LAUNCHER, file, String(process.pid), ...(purpose ? [purpose] : [])],
    {
      cwd: folder,
      env: { ...process.env, FORCE_COLOR: '0' },
      stdio: ['ignore', 'ignore', 'pipe', purpose ? 'ipc' : 'ignore'],
      serialization: 'advanced',
      windowsHide: true,
    },
  );
  if (purpose) lendTo(child);
  let printed = '';
  child.stderr?.on('data', (chunk) => (printed = (printed + String(chunk)).slice(-2000)));
  function kill(): void {
    process.off('exit', kill);
    child.kill('SIGKILL');
    child.stderr?.destroy();
    rmSync(temporary, { recursive: true, force: true });
  }
  process.setMaxListeners(0).on('exit', kill);
  const ended = new Promise<string>((resolve) => {
    child.on('error', (error) => resolve(error.message));
    child.on('exit', (code, signal) => resolve(`${signal ?? `exit code ${code}`}\n${printed}`.trim()));
  });
  return { connection, ended, kill };
}
