import { readPaper } from '../../datasets/published.js';
import { html, type Html } from '../../notebook/html.js';
import { claimAnchor } from '../../notebook/views.js';
import type { Findings, PaperFindings } from '../findings.js';
import { recordsOf, standInsOf, type NotebookRun } from '../results.js';
import { allClaims, paperSummary, type RowLink } from './findings-view.js';
import { address, folderTitle, pagePath, standInBanner, type Page, type TitledRun } from './layout.js';

const PATH = 'index.html';

const pageLink = (run: NotebookRun): string => address(PATH, pagePath(run));

/** For each row, its place in the notebook that scored it in this run. */
function scoreLinks(runs: NotebookRun[]): RowLink {
  const links = new Map<string, string>();
  for (const run of runs) {
    for (const row of recordsOf([run], 'scores').flatMap(({ rows }) => rows))
      links.set(`${row.paper}/${row.id}`, `${pageLink(run)}#${claimAnchor(row)}`);
  }
  return ({ paper, id }) => links.get(`${paper}/${id}`);
}

/** The paper's numbered figures. */
function gallery(runs: NotebookRun[]): Html {
  const figures = runs.flatMap((run) =>
    recordsOf([run], 'figure').flatMap(({ name }) => (name && /^figure-\d+$/.test(name) ? { run, name } : [])),
  );
  const items = figures
    .sort((a, b) => a.name.localeCompare(b.name, 'en', { numeric: true }))
    .map(
      ({ run, name }) =>
        html`<a href="${pageLink(run)}#${name}"
          ><img
            src="${address(PATH, `figures/${run.folder}/${name}.png`)}"
            alt=""
          />${name.replace('figure-', 'Figure ')}</a
        >`,
    );
  return html`<div class="gallery">${items}</div>`;
}

function folderCard(folder: string, runs: TitledRun[], link: RowLink, findings?: PaperFindings): Html {
  const heading = (title: string): Html => html`<h2><a href="${pageLink(runs[0])}">${title}</a></h2>`;
  if (!findings) {
    const items = runs.map((run) => html`<li><a href="${pageLink(run)}">${run.title}</a></li>`);
    return html`<section class="card">
      ${heading(folderTitle(folder))}
      <ul>
        ${items}
      </ul>
    </section>`;
  }
  const { title, citation } = readPaper(folder);
  return html`<section class="card">
    ${heading(title)}
    <p class="aside">${citation}</p>
    ${paperSummary(findings, link)}
    <h3>${findings.recorded ? 'Figures of this run, from stand-ins' : 'Figures'}</h3>
    ${gallery(runs)}
  </section>`;
}

export function homePage(runs: TitledRun[], { papers, agreement }: Findings, unfinished: string[]): Page {
  const link = scoreLinks(runs);
  const failures = runs.map(
    (run) =>
      run.failure &&
      html`<p class="failure">
        <a href="${pageLink(run)}#cell-${run.failure.cell}">${run.folder}/${run.file}</a> failed in cell
        ${run.failure.cell}: ${run.failure.error.split('\n')[0]}
      </p>`,
  );
  const cards = [...new Set(runs.map(({ folder }) => folder))].map((folder) =>
    folderCard(
      folder,
      runs.filter((run) => run.folder === folder),
      link,
      papers.find(({ paper }) => paper === folder),
    ),
  );
  const opening =
    papers.length === 0
      ? html`<h1>Notebooks</h1>`
      : html`<h1>Which published numbers hold?</h1>
          <p class="lead">
            We rebuilt each model from its paper's text, ran it on public data, and set every result beside the printed
            one. Where a text leaves a choice open, we took the reading that comes closest to the published numbers.
            Where the two still differ, we say why as far as we can show.
          </p>`;
  const match = agreement && html`<p class="${agreement.matches === 'no' ? 'warning' : 'aside'}">${agreement.text}</p>`;
  const toCome =
    unfinished.length > 0 &&
    html`<p class="warning" role="note">
      <strong>This report is not complete.</strong> Still to come: ${unfinished.map(folderTitle).join('; ')}. Reload the
      page to see more, or run the command again if it was stopped.
    </p>`;
  const body = html`${opening} ${toCome} ${standInBanner(standInsOf(runs))} ${failures} ${match} ${cards}
  ${papers.length > 0 && allClaims(papers, link)}`;
  return { path: PATH, title: 'Scorecard', body };
}
