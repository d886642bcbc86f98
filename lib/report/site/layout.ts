// What all pages share: the head, the navigation, titles and addresses.
import { paperNames, readPaper } from '../../datasets/published.js';
import { html, type Html } from '../../notebook/html.js';
import { titleOf } from '../../notebook/ipynb.js';
import { TO_GET_DATA } from '../../notebook/views.js';
import { hasLab } from '../folders.js';
import type { NotebookRun } from '../results.js';

export interface Page {
  /** From the top of the report. */
  path: string;
  title: string;
  body: Html;
  hasFigures?: boolean;
}

/** Whatever a notebook has put on a page, the page fetches nothing from elsewhere. */
export const POLICY = "default-src 'self' file: data: blob: 'unsafe-inline' 'unsafe-eval'";

export function pagePath({ folder, file }: NotebookRun): string {
  return `notebooks/${folder}/${file.replace(/\.ipynb$/, '.html')}`;
}

export interface TitledRun extends NotebookRun {
  title: string;
}

/** A title gets its file's name if another in the folder shares it, as the copies that a class hands in do. */
export function withTitles(runs: NotebookRun[]): TitledRun[] {
  const titles = runs.map(({ notebook }) => titleOf(notebook));
  return runs.map((run, k) => {
    const title = titles[k];
    if (title === undefined) return { ...run, title: run.file };
    const isShared = runs.some(({ folder }, other) => other !== k && folder === run.folder && titles[other] === title);
    return { ...run, title: isShared ? `${run.file}: ${title}` : title };
  });
}

export function folderTitle(folder: string): string {
  const words = folder.replaceAll('-', ' ');
  return paperNames().includes(folder) ? readPaper(folder).shortTitle : words[0].toUpperCase() + words.slice(1);
}

/** The address of the file `to` from the page `from`. */
export function address(from: string, to: string): string {
  return '../'.repeat(from.split('/').length - 1) + to.split('/').map(encodeURIComponent).join('/');
}

/** From the page `from`, to the notebook of `run` if there is one. */
export function editorLink(from: string, run?: NotebookRun, kind = ''): Html {
  const notebook = run ? `#${address('', `${run.folder}/${run.file}`)}` : '';
  return html`<a class="${kind}" href="${address(from, 'editor/index.html')}${notebook}">Edit and run</a>`;
}

export function standInBanner(files: string[]): Html | false {
  return (
    files.length > 0 &&
    html`<p class="warning" role="note">
      <strong>A synthetic stand-in took the place of real data</strong> (${files.join(', ')}). What is drawn from it is
      not a real result, and the claims that need it are not checked. ${TO_GET_DATA}
    </p>`
  );
}

/** The links to all pages of a report. */
export function contents(current: string, runs: TitledRun[], hasEditor: boolean): Html {
  const link = (path: string, text: string): Html =>
    html`<a href="${address(current, path)}" ${path === current && html`aria-current="page"`}>${text}</a>`;
  const folders = [...new Set(runs.map(({ folder }) => folder))].map((folder) => [
    html`<p>${folderTitle(folder)}</p>`,
    runs
      .filter((run) => run.folder === folder)
      .map((run) => link(pagePath(run), run.title + (run.failure ? ' (failed)' : ''))),
  ]);
  return html`${link('index.html', 'Scorecard')} ${link('provenance.html', 'Provenance')}
  ${hasLab(runs.map(({ folder }) => folder)) && link('lab/index.html', 'The lab: live models')}
  ${
    hasEditor &&
    editorLink(
      current,
      runs.find((run) => pagePath(run) === current),
    )
  }
  ${folders}`;
}

/** How the head of every page begins. */
export function headOf(title: string, policy = POLICY): Html {
  return html`<meta charset="utf-8" />
    <meta name="viewport" content="width=device-width, initial-scale=1" />
    <meta http-equiv="Content-Security-Policy" content="${policy}" />
    <title>${title}</title>
    <link rel="icon" href="data:," />`;
}

export function renderPage({ path, title, body, hasFigures }: Page, links: Html): string {
  const asset = (file: string): string => address(path, `assets/${file}`);
  return html`<!doctype html>
    <html lang="en">
      <head>
        ${headOf(`${title} · Outbreak Workbook`)}
        <link rel="stylesheet" href="${asset('katex/katex.min.css')}" />
        <link rel="stylesheet" href="${asset('report.css')}" />
        ${hasFigures && html`<script defer src="${asset('plotly.js')}"></script>`}
        <script defer src="${asset('report.js')}"></script>
      </head>
      <body>
        <a class="skip" href="#main">Skip to the content</a>
        <nav class="site" aria-label="Contents">
          <a class="brand" href="${address(path, 'index.html')}">Outbreak Workbook</a>
          <details open>
            <summary>Contents</summary>
            ${links}
          </details>
        </nav>
        <main id="main">${body}</main>
      </body>
    </html>`.markup;
}
