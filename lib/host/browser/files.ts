// A browser's files, which last as long as the page or the worker does.
import { checkFileSize } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import type { Content } from '../host.js';

const files = new Map<string, Uint8Array>();

/** Where a page's own files are, if it has any. */
interface Workplace {
  /** Relative paths start here. */
  folder: string;
  /** Follows the message that a file is missing. */
  advice: string;
  onWrite?: (path: string, bytes: Uint8Array) => void;
}

let workplace: Workplace = { folder: '/', advice: 'A browser cannot open the disk by a path.' };

export function useWorkplace(given: Workplace): void {
  workplace = given;
}

/** Brings in a file from the workplace, or with no `bytes` takes it away. */
export function placeFile(path: string, bytes?: Uint8Array): void {
  if (bytes) files.set(resolve(path), bytes);
  else files.delete(resolve(path));
}

export function bytesOf(content: Content): Uint8Array {
  return typeof content === 'string' ? new TextEncoder().encode(content) : content;
}

export function resolve(...parts: string[]): string {
  const steps: string[] = [];
  for (const part of [workplace.folder, ...parts]) {
    if (part.startsWith('/')) steps.length = 0;
    for (const step of part.split('/')) {
      if (step === '..') steps.pop();
      else if (step !== '' && step !== '.') steps.push(step);
    }
  }
  return `/${steps.join('/')}`;
}

export function exists(path: string): boolean {
  return files.has(resolve(path));
}

export function readFile(path: string, most = Infinity): Uint8Array {
  if (typeof path !== 'string')
    throw new InputError(
      'This takes a path. Only analyseCases, readCases, readSeries and readNetwork also take a File.',
    );
  const bytes = files.get(resolve(path));
  if (!bytes) throw new InputError(`Cannot read ${path}: there is no such file. ${workplace.advice}`);
  checkFileSize(path, bytes.length, most);
  return bytes;
}

export function writeFile(path: string, content: Content): void {
  const bytes = bytesOf(content);
  placeFile(path, bytes);
  workplace.onWrite?.(resolve(path), bytes);
}
