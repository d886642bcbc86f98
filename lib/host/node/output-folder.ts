// A folder that we write results into, again and again, without ever costing the user a file.
import { existsSync, renameSync, rmSync, statSync } from 'node:fs';
import { dirname, extname, join, resolve } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { InputError } from '../../core/errors.js';
import { parse, version } from '../../core/options.js';
import type { Content } from '../host.js';
import { clearDrafts, Drafts, writeAtomically } from './drafts.js';
import { hashOfFile, readBytes, sha256, type Pieces } from './files.js';
import { lockFolder, type Lock } from './lock.js';
import { exitingOnSignals } from './signals.js';

const MANIFEST = '.outbreak-files.json';

/** By their paths in the folder. */
export type Files = Map<string, Content | Pieces>;

interface Manifest {
  /** Whose output this is. */
  command?: string;
  /** Each file that we wrote, with its sha256. While a run is writing, a file may have its old hash or its new one. */
  files: Map<string, string[]>;
}

/** Those that this process holds, by the folder's full path. */
const locks = new Map<string, Lock>();

function readManifest(folder: string): Manifest {
  const path = join(folder, MANIFEST);
  if (!existsSync(path)) return { files: new Map() };
  try {
    const stored = JSON.parse(readBytes(path).toString()) as {
      version: unknown;
      command?: string;
      files: Record<string, string[]>;
    };
    parse(version(1), stored.version, `The version of ${path}`);
    const inside = Object.entries(stored.files).filter(([file]) => !file.split(/[\\/]/).includes('..'));
    return { command: stored.command, files: new Map(inside) };
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(
      `${path} is damaged, so we cannot tell our files from yours. Choose another folder with --out.`,
    );
  }
}

function textOf({ command, files }: Manifest): string {
  return JSON.stringify({ version: 1, command, files: Object.fromEntries(files) });
}

function setAside(path: string): string {
  const ending = extname(path);
  for (let copy = 1; ; copy++) {
    const aside = `${path.slice(0, path.length - ending.length)}.yours-${copy}${ending}`;
    if (existsSync(aside)) continue;
    renameSync(path, aside);
    return aside;
  }
}

function adopt(folder: string, command: string, files: string[]): void {
  const { command: owner = command, files: written } = readManifest(folder);
  const refuse = (cause: string): never => {
    throw new InputError(`${cause}. Choose another folder with --out.`);
  };
  if (owner !== command && [...written.keys()].some((file) => existsSync(join(folder, file))))
    refuse(`${folder} holds the output of "outbreak ${owner}", which would be lost`);
  const foreign = files.find((file) => !written.has(file) && existsSync(join(folder, file)));
  if (foreign) refuse(`${join(folder, foreign)} exists, and we did not write it`);
  for (const file of written.keys()) clearDrafts(dirname(resolve(folder, file)));
  writeAtomically(join(folder, MANIFEST), textOf({ command, files: written }));
}

/**
 * Locks the folder until this process ends. Refuses, before any work is done, one that we cannot write, that another
 * command is using or has its output in, or in which one of `files` is not ours.
 */
export async function claimOutputFolder(folder: string, command: string, files: string[]): Promise<Lock> {
  if (existsSync(folder) && !statSync(folder).isDirectory()) throw new InputError(`${folder} is a file, not a folder.`);
  const held = locks.get(resolve(folder));
  const lock = held ?? (await lockFolder(resolve(folder), console.warn));
  try {
    adopt(folder, command, files);
  } catch (error) {
    if (!held) lock.release();
    throw error;
  }
  locks.set(resolve(folder), lock);
  return lock;
}

/**
 * Replaces the last run's files by `files`, or leaves them all if one cannot be written or a signal comes. One that the
 * user has changed or added is kept, and `warn` says where.
 */
export async function writeOutputFolder(
  folder: string,
  files: Files,
  warn: (message: string) => void,
  { keepOthers = false } = {},
): Promise<void> {
  const lock = locks.get(resolve(folder));
  lock?.check();
  const { command, files: before } = readManifest(folder);
  const after = new Map([...files].map(([file, content]) => [file, [sha256(content)]]));
  const all = [...new Set([...before.keys(), ...after.keys()])];
  const either = new Map(all.map((file) => [file, [...(before.get(file) ?? []), ...(after.get(file) ?? [])]]));
  const [drafts, outdated, theirs] = [new Drafts(), [] as string[], [] as string[]];

  async function replace(): Promise<void> {
    for (const file of keepOthers ? files.keys() : all) {
      const path = join(folder, file);
      const present = existsSync(path) ? hashOfFile(path) : undefined;
      const ours = present !== undefined && before.get(file)?.includes(present);
      const content = files.get(file);
      if (content === undefined) {
        if (ours) outdated.push(path);
      } else if (present !== after.get(file)?.[0]) {
        if (present !== undefined && !ours) theirs.push(path);
        drafts.add(path, content);
      }
      // Lets a signal be heard.
      await setImmediate();
    }
    const manifest = join(folder, MANIFEST);
    drafts.add(manifest, textOf({ command, files: keepOthers ? new Map([...before, ...after]) : after }));
    lock?.check();
    writeAtomically(manifest, textOf({ command, files: either }));
    for (const path of theirs) warn(`${path} was not as we wrote it. Your version is now ${setAside(path)}.`);
    for (const path of outdated) rmSync(path, { force: true });
    drafts.commit();
  }

  const discard = (): void => drafts.discard();
  process.on('exit', discard);
  try {
    await exitingOnSignals(replace);
  } finally {
    process.off('exit', discard);
    discard();
  }
}
