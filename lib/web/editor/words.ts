// What counts as a change of a file. Running a notebook is none.
import { sourceText, type Notebook } from '../../notebook/ipynb.js';

export function wordsOf({ cells }: Notebook): string {
  return JSON.stringify(cells.map((cell) => [cell.cell_type, sourceText(cell)]).filter(([, text]) => text !== ''));
}

/** Of any other file than a notebook, its whole text. */
export function wordsIn(bytes: Uint8Array): string {
  const text = new TextDecoder().decode(bytes);
  try {
    return wordsOf(JSON.parse(text) as Notebook);
  } catch {
    return text;
  }
}
