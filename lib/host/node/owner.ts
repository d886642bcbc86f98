// Locks and drafts are named after the process that made them, so that another can tell when they are left over.
import { randomBytes } from 'node:crypto';
import { existsSync, readdirSync, readlinkSync } from 'node:fs';
import { hostname } from 'node:os';

/** The machine, its set of process numbers, the process, and a random part. */
const OWNER = /^([^+]+)\+(\d*)\+(\d+)\+[\da-f]+$/;

export interface Owned {
  file: string;
  machine: string;
  /** A container can have its machine's name, and yet other process numbers. */
  processes: string;
  pid: number;
}

function thisMachine(): string {
  const link = '/proc/self/ns/pid';
  const processes = existsSync(link) ? readlinkSync(link).replace(/\D/g, '') : '';
  return `${hostname().replace(/[^\w.-]/g, '_') || '_'}+${processes}`;
}

/** No name is given twice. */
export function ownName(prefix: string): string {
  return `${prefix}${thisMachine()}+${process.pid}+${randomBytes(6).toString('hex')}`;
}

/** The files of a folder that `ownName` has named, in any process. */
export function ownedIn(folder: string, prefix: string): Owned[] {
  return readdirSync(folder).flatMap((file) => {
    const parts = file.startsWith(prefix) && OWNER.exec(file.slice(prefix.length));
    return parts ? { file, machine: parts[1], processes: parts[2], pid: Number(parts[3]) } : [];
  });
}

/** Undefined for a process on another machine, where there is no telling. */
export function hasEnded({ machine, processes, pid }: Owned): boolean | undefined {
  if (`${machine}+${processes}` !== thisMachine()) return undefined;
  try {
    return !process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'ESRCH';
  }
}
