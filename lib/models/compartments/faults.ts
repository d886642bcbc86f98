// An error in a model says where it is, and quotes that line.
import { isMap, isScalar, isSeq, parseDocument, type Node } from 'yaml';
import { InputError } from '../../core/errors.js';
import type { Model } from './definition.js';

/** The keys that lead to a part of a model, such as `flows` and `infection`. */
export type Path = (string | number)[];

export class ModelFault extends InputError {
  constructor(
    readonly path: Path,
    message: string,
  ) {
    super(message);
  }
}

/** A complaint that has no place yet gets this one. */
export function within<T>(path: Path, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof InputError && !(error instanceof ModelFault) ? new ModelFault(path, error.message) : error;
  }
}

const LONGEST_QUOTE = 200;
const printable = (text: string): string => text.replace(/\p{Cc}/gu, ' ');
const quoteOf = (line: string): string =>
  `\n  ${printable(line.trim().slice(0, LONGEST_QUOTE))}${line.trim().length > LONGEST_QUOTE ? '…' : ''}`;

export function faultAt({ name, text }: NonNullable<Model['source']>, offset: number, message: string): InputError {
  const before = text.slice(0, offset).split('\n');
  const line = text.split('\n', before.length)[before.length - 1];
  return new InputError(`${name}, line ${before.length}: ${printable(message)}${line.trim() && quoteOf(line)}`);
}

/** That of the deepest key on the path that the text has. */
function offsetOf(text: string, path: Path): number {
  let [node, offset] = [parseDocument(text, { uniqueKeys: false }).contents as unknown, 0];
  for (const key of path) {
    const pair = isMap(node)
      ? node.items.find((own) => isScalar(own.key) && String(own.key.value) === String(key))
      : undefined;
    node = isSeq(node) ? node.items[Number(key)] : pair?.value;
    offset = ((pair?.key ?? node) as Node | undefined)?.range?.[0] ?? offset;
  }
  return offset;
}

export function explain(model: Model, error: unknown): unknown {
  if (!(error instanceof ModelFault)) return error;
  const { path } = error;
  const message = `${path.length > 0 ? `${path.join('.')}: ` : ''}${error.message}`;
  if (model?.source) return faultAt(model.source, offsetOf(model.source.text, path), message);
  const written = path.reduce<unknown>((part, key) => (part as Record<string, unknown> | undefined)?.[key], model);
  return new InputError(printable(message) + (typeof written === 'string' ? quoteOf(written) : ''));
}

export function explaining<T>(model: Model, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw explain(model, error);
  }
}
