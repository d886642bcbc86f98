import * as v from 'valibot';
import { host } from '#host';
import { InputError, messageOf } from '../core/errors.js';
import { checkOptions, trueOrFalse, type Given } from '../core/options.js';
import { decodeText } from '../core/text.js';

export const SAVE_OPTIONS = {
  /** Whether a file that is already there may be replaced. Default: false. */
  overwrite: v.optional(trueOrFalse, false),
};

export function saveFile(path: string, text: string, options: Given<typeof SAVE_OPTIONS>): void {
  const { overwrite } = checkOptions(SAVE_OPTIONS, options);
  if (!overwrite && host.exists(path))
    throw new InputError(`${path} exists. Choose another name, or pass { overwrite: true }.`);
  host.writeFile(path, text);
}

export function readJsonFile(path: string, mostBytes: number): unknown {
  const text = decodeText(host.readFile(path, mostBytes), path);
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new InputError(`${path} is not valid JSON: ${messageOf(error)}.`);
  }
}
