// Jupyter's notebook format, version 4: the part of it that we read and write.
import { host } from '#host';
import { isRecord } from '../core/checks.js';
import { InputError } from '../core/errors.js';
import { decodeText, unicodeOf } from '../core/text.js';
import { FILES_TYPE, RECORD_TYPE, type Bundle, type OutputRecord } from './outputs.js';

export const KERNEL_NAME = 'outbreak-tslab';

export type Output =
  | { output_type: 'stream'; name: 'stdout' | 'stderr'; text: string }
  | { output_type: 'display_data'; data: Partial<Bundle>; metadata: object }
  | { output_type: 'error'; ename: string; evalue: string; traceback: string[] };

export interface NotebookCell {
  cell_type: 'markdown' | 'code' | 'raw';
  source: string | string[];
  metadata: object;
  execution_count?: number | null;
  outputs?: Output[];
  /** The pictures in a cell of prose, by name. */
  attachments?: Record<string, object>;
}

export interface Notebook {
  nbformat: 4;
  nbformat_minor: number;
  metadata: object;
  cells: NotebookCell[];
}

export function sourceText({ source }: NotebookCell): string {
  return (Array.isArray(source) ? source.join('') : source).replaceAll('\r\n', '\n');
}

export function recordOf(output: Output): OutputRecord | undefined {
  return output.output_type === 'display_data' ? output.data[RECORD_TYPE] : undefined;
}

function isCell(cell: Partial<NotebookCell> | null): boolean {
  const lines: unknown[] = [cell?.source].flat();
  return ['markdown', 'code', 'raw'].includes(cell?.cell_type ?? '') && lines.every((line) => typeof line === 'string');
}

export function readNotebook(path: string): Notebook {
  return parseNotebook(host.readFile(path), path);
}

/** Jupyter stores a text as a list of its lines. In JSON's own types a list is data. */
function joinLines(texts: unknown, keys = isRecord(texts) ? Object.keys(texts) : []): void {
  if (!isRecord(texts)) return;
  for (const key of keys.filter((type) => !/^application\/(.*\+)?json$/.test(type))) {
    const lines = texts[key];
    if (Array.isArray(lines) && lines.every((line) => typeof line === 'string')) texts[key] = lines.join('');
  }
}

/** As nbformat does on reading. A source is left as it is, for `sourceText`. */
function joinOutputs({ outputs, attachments }: NotebookCell): void {
  for (const output of [outputs].flat()) {
    joinLines(output, ['text']);
    joinLines((output as { data?: unknown } | null)?.data);
  }
  for (const bundle of Object.values(attachments ?? {})) joinLines(bundle);
}

/** A notebook's name without ".ipynb", and without what a browser or a mail program may put after that. */
export function withoutEndings(name: string): string {
  return name.replace(/\.ipynb|\.(json|txt)$/gi, '');
}

/** Whether a file starts as a notebook does, whatever its name. */
export function startsAsNotebook(bytes: Uint8Array): boolean {
  const start = new TextDecoder(unicodeOf(bytes)).decode(bytes.subarray(0, 10_000));
  return /^\s*\{/.test(start) && /"(cell_type|nbformat|kernelspec)"\s*:/.test(start);
}

function jsonIn(bytes: Uint8Array, path: string): unknown {
  try {
    return JSON.parse(decodeText(bytes, path));
  } catch (error) {
    const text = new TextDecoder(unicodeOf(bytes)).decode(bytes).trim();
    // The encoding is not to blame if the file ends within a character.
    if (error instanceof InputError && text.endsWith('}')) throw error;
    const fault = !text ? 'empty' : text.startsWith('{') ? 'cut off or damaged' : 'another kind of file';
    throw new InputError(`${path} is not a notebook: it is ${fault}. Download or copy it again.`);
  }
}

/** `path` names it in errors. */
export function parseNotebook(bytes: Uint8Array, path: string): Notebook {
  const notebook = jsonIn(bytes, path) as Partial<Notebook> | null;
  if (notebook?.nbformat !== 4 || !Array.isArray(notebook.cells)) {
    throw new InputError(`${path} is not a notebook in Jupyter's format 4.`);
  }
  const bad = notebook.cells.findIndex((cell) => !isCell(cell));
  if (bad >= 0) throw new InputError(`${path}: cell ${bad + 1} lacks a type or a source.`);
  notebook.cells.forEach(joinOutputs);
  return notebook as Notebook;
}

/** The text of the first heading, if there is one. */
export function titleOf({ cells }: Notebook): string | undefined {
  const prose = cells.filter((cell) => cell.cell_type === 'markdown').map(sourceText);
  return /^# +(.+)$/m.exec(prose.join('\n'))?.[1].trim();
}

/** As Jupyter lays it out, but with each output's JSON on one line, where Jupyter would give each number its own. */
function layOut(value: unknown, indent: string): string {
  if (typeof value !== 'object' || value === null) return JSON.stringify(value ?? null);
  const inner = `${indent} `;
  const lines = Array.isArray(value)
    ? value.map((item) => layOut(item, inner))
    : Object.entries(value).flatMap(([key, own]) =>
        own === undefined || key === FILES_TYPE
          ? []
          : `${JSON.stringify(key)}: ${key.endsWith('+json') ? JSON.stringify(own) : layOut(own, inner)}`,
      );
  const [open, close] = Array.isArray(value) ? '[]' : '{}';
  return lines.length > 0 ? `${open}\n${inner}${lines.join(`,\n${inner}`)}\n${indent}${close}` : open + close;
}

export function formatNotebook(notebook: Notebook): string {
  return `${layOut(notebook, '')}\n`;
}
