// JupyterLab holds a file as JSON, as text or in base64.
import type { DocumentRegistry } from '@jupyterlab/docregistry';
import { NotebookModel } from '@jupyterlab/notebook';
import type { Contents } from '@jupyterlab/services';
import { formatNotebook, type Notebook } from '../../notebook/ipynb.js';

type HeldFile = Pick<Contents.IModel, 'type' | 'format' | 'content'>;

export function fromBase64(text: string): Uint8Array<ArrayBuffer> {
  const letters = atob(text);
  const bytes = new Uint8Array(letters.length);
  // Many times quicker than Uint8Array.from, and the kernel is megabytes long.
  for (let at = 0; at < bytes.length; at++) bytes[at] = letters.charCodeAt(at);
  return bytes;
}

/** An open document as it stands on the screen. */
export function fileOf({ model }: DocumentRegistry.Context): HeldFile {
  return model instanceof NotebookModel
    ? { type: 'notebook', format: 'json', content: model.toJSON() }
    : { type: 'file', format: 'text', content: model.toString() };
}

export function bytesOf(file: HeldFile): Uint8Array<ArrayBuffer> {
  const content: unknown = file.content;
  if (file.format === 'base64') return fromBase64(content as string);
  const encode = (text: string): Uint8Array<ArrayBuffer> => new TextEncoder().encode(text);
  if (file.format === 'text') return encode(content as string);
  return encode(file.type === 'notebook' ? formatNotebook(content as Notebook) : JSON.stringify(content));
}
