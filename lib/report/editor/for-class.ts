// The editor as students get it.
import { InputError } from '../../core/errors.js';
import { allSources } from '../../datasets/sources.js';
import type { Files } from '../../host/node/output-folder.js';
import { join } from 'node:path';
import { readNotebook, sourceText, type Notebook } from '../../notebook/ipynb.js';
import { withoutSolutions } from '../../notebook/lessons/students.js';
import { html } from '../../notebook/html.js';
import { plainPage } from '../site/plain-page.js';
import type { NotebookFolder } from '../folders.js';
import { editorFiles, gatherDatasets } from './files.js';
import { CLASS } from './replacing.js';

/** So that the address of the site itself leads somewhere. */
export const CLASS_PAGE = plainPage(
  'Epidemic models for your class',
  html`<dl>
    <dt><a href="lab/index.html">The lab</a></dt>
    <dd>Move sliders, and see an outbreak change.</dd>
    <dt><a href="editor/index.html">The lessons</a></dt>
    <dd>Edit and run notebooks. Your work stays in this browser, so download it before you leave.</dd>
  </dl>`,
);

/** What is left of a solution or an answer whose mark was mistyped. */
const LEFTOVER = /^\s*(\/\/\s*(solution\s*[.:]|solution\s*$|end of solution)|\*\*answer[.:]?\*\*)/im;

function forStudents(path: string): Notebook {
  const notebook = withoutSolutions(readNotebook(path));
  const line = notebook.cells.flatMap((cell) => sourceText(cell).split('\n')).find((text) => LEFTOVER.test(text));
  if (line === undefined) return notebook;
  throw new InputError(
    `${path} would give away a solution at "${line.trim()}". One runs from "// Solution. Students get: CODE" to ` +
      '"// End of solution.", and an answer is a cell that begins with "**Answer.**".',
  );
}

export async function classEditorFiles(
  course: string,
  folders: NotebookFolder[],
  warn: (message: string) => void,
): Promise<Files> {
  const notebooks = folders.flatMap(({ name, path, files }) =>
    files.map((file): [string, Notebook] => [`${name}/${file}`, forStudents(join(path, file))]),
  );
  const datasets = await gatherDatasets(allSources(), {});
  const lacking = allSources().filter((wanted) => !datasets.some(({ source }) => source === wanted));
  if (lacking.length > 0)
    warn(
      `warning: These datasets could not be had, so the lab and the lessons use synthetic stand-ins: ${lacking.map(({ file }) => file).join(', ')}. ` +
        'For the real data, run this again with a network, or name a folder of the datasets in OUTBREAK_DATA.',
    );
  return editorFiles(CLASS + course, notebooks, datasets);
}
