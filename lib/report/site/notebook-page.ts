import { html, type Html } from '../../notebook/html.js';
import { sourceText, titleOf, type NotebookCell } from '../../notebook/ipynb.js';
import { recordsOf, standInsOf, type FileLink } from '../results.js';
import { evidenceLinks, type Evidence } from './evidence.js';
import { address, editorLink, folderTitle, pagePath, standInBanner, type Page, type TitledRun } from './layout.js';
import { highlight, renderMarkdown } from './markdown.js';
import { outputView } from './output-view.js';

function cellView(cell: NotebookCell, number: number, link: FileLink, evidenceOf: Evidence): Html {
  const text = sourceText(cell);
  if (cell.cell_type === 'markdown') return html`<div class="prose">${renderMarkdown(text)}</div>`;
  if (cell.cell_type === 'raw') return html`<pre>${text}</pre>`;
  const hasFailed = cell.outputs?.some(({ output_type }) => output_type === 'error');
  return html`<details class="code" ${hasFailed && 'open'}>
      <summary>Code of cell ${number}${cell.execution_count === null && ', not run'}</summary>
      <pre tabindex="0"><code>${highlight(text)}</code></pre>
    </details>
    <div id="cell-${number}">${cell.outputs?.map((output) => outputView(output, link, evidenceOf))}</div>`;
}

export function notebookPage(run: TitledRun, runs: TitledRun[], hasEditor: boolean): Page {
  const { folder, file, notebook, failure } = run;
  const path = pagePath(run);
  const link: FileLink = (kind, name) => address(path, `${kind}/${folder}/${name}`);
  const evidenceOf = evidenceLinks(run, runs);
  const [previous, next] = [-1, 1].map((step): TitledRun | undefined => runs[runs.indexOf(run) + step]);
  const body = html`<p class="aside page-tools">
      <span>${folderTitle(folder)} · <a href="${encodeURIComponent(file)}" download>this page as a notebook</a></span>
      <label hidden><input type="checkbox" role="switch" id="show-code" /> Show the code</label>
      ${hasEditor && editorLink(path, run, 'edit')}
    </p>
    ${standInBanner(standInsOf([run]))}
    ${failure && html`<p class="failure">This notebook stopped at <a href="#cell-${failure.cell}">cell ${failure.cell}</a>.</p>`}
    ${!titleOf(notebook) && html`<h1>${file}</h1>`}
    ${notebook.cells.map((cell, k) => cellView(cell, k + 1, link, evidenceOf))}
    <nav class="pager" aria-label="Previous and next">
      ${previous && html`<a rel="prev" href="${address(path, pagePath(previous))}">← ${previous.title}</a>`}
      ${next && html`<a rel="next" href="${address(path, pagePath(next))}">${next.title} →</a>`}
    </nav>`;
  return { path, title: run.title, body, hasFigures: recordsOf([run], 'figure').length > 0 };
}
