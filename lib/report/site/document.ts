// A report of one page, for a command that runs no notebook. It is written with the same `show` functions.
import { formatCsv } from '../../core/csv.js';
import { cellsOf } from '../../datasets/tables.js';
import type { Files } from '../../host/node/output-folder.js';
import { html, type Html } from '../../notebook/html.js';
import type { Output } from '../../notebook/ipynb.js';
import { sendOutputsTo } from '../../notebook/outputs.js';
import { savedFiles } from '../results.js';
import { assets } from './assets.js';
import { renderPage } from './layout.js';
import { outputView } from './output-view.js';

export interface Writer {
  /** Starts a section, and lists it in the navigation. */
  section(this: void, title: string): void;
  add(this: void, part: Html): void;
  /** Saves a table that is too long to read as `name`.csv, and returns a link to it. */
  save(this: void, name: string, rows: object[]): Html;
}

/** `index.html` with all that `write` shows. Named tables go beside it, and named figures into `figures`. */
export async function documentFiles(title: string, write: (writer: Writer) => Promise<void>): Promise<Files> {
  const files: Files = new Map(assets());
  const parts = [html`<h1>${title}</h1>`];
  const links: Html[] = [];
  const place = (kind: string, file: string): string => (kind === 'tables' ? file : `${kind}/${file}`);
  const restore = sendOutputsTo((data) => {
    const output: Output = { output_type: 'display_data', data, metadata: {} };
    parts.push(outputView(output, place));
    for (const [path, content] of savedFiles(output, place)) files.set(path, content);
  });
  try {
    await write({
      add: (part) => void parts.push(part),
      save(name, list) {
        const { columns, rows } = cellsOf(list);
        files.set(`${name}.csv`, formatCsv(columns, rows));
        return html`<a href="${name}.csv">${name}.csv</a>`;
      },
      section(heading) {
        parts.push(html`<h2 id="section-${links.length}">${heading}</h2>`);
        links.push(html`<a href="#section-${links.length}">${heading}</a>`);
      },
    });
  } finally {
    restore();
  }
  return files.set(
    'index.html',
    renderPage({ path: 'index.html', title, body: html`${parts}`, hasFigures: true }, html`${links}`),
  );
}
