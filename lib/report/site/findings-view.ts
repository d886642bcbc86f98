// The scorecard on the home page: each paper's main claims and its counts by group, and then every row.
import { Html, html, rowOf, tableOf } from '../../notebook/html.js';
import {
  byGroup,
  countFindings,
  FINDINGS,
  mainClaims,
  VERDICTS,
  type Finding,
  type ScoreRow,
} from '../../notebook/scorecard.js';
import { findingHtml, scoresHtml } from '../../notebook/views.js';
import { RECORDED_LABEL, type PaperFindings } from '../findings.js';
import { folderTitle } from './layout.js';

export type RowLink = (row: ScoreRow) => string | undefined;

const FILTERS = { reproduced: 'hold', differs: 'differ', 'not-checked': 'neither' };

const anchorOf = (paper: string, group: number): string => `${paper}-${group + 1}`;

function recordedNote({ recorded }: PaperFindings): Html | false {
  return (
    recorded &&
    html`<p class="recorded" role="note"><strong>${RECORDED_LABEL}.</strong> This run had stand-ins for the data.</p>`
  );
}

export function paperSummary(findings: PaperFindings, link: RowLink): Html {
  const { paper, rows, recorded } = findings;
  const claims = mainClaims(rows).map((row) => {
    const address = !recorded && link(row);
    return html`<dt>
        ${address ? html`<a href="${address}">${row.claim}</a>` : row.claim} ${findingHtml(row.finding)}
      </dt>
      <dd>${row.answer ?? row.reason}</dd>`;
  });
  const groups = byGroup(rows).map(([name, own], k) =>
    rowOf([
      html`<a href="#${anchorOf(paper, k)}">${name}</a>`,
      countFindings(own).map(([finding, count]) => html`${findingHtml(finding, count)} `),
    ]),
  );
  return html`${recordedNote(findings)}
    <h3>Main claims</h3>
    <dl class="main-claims">${claims}</dl>
    <h3>All numbers, by group</h3>
    ${tableOf(['Group', 'Findings'], groups, { name: 'groups' })}`;
}

export function allClaims(papers: PaperFindings[], link: RowLink): Html {
  const choices = VERDICTS.map(
    (verdict) => html`<label><input type="radio" name="verdict" value="${verdict}" /> ${FILTERS[verdict]}</label>`,
  );
  const meanings = (Object.keys(FINDINGS) as Finding[]).map((finding) =>
    rowOf([findingHtml(finding), FINDINGS[finding].meaning]),
  );
  const tables = papers.map((findings) => {
    const { paper, rows, recorded } = findings;
    const groups = byGroup(rows).map(
      ([name, own], k) =>
        html`<section class="group-scores" id="${anchorOf(paper, k)}">
          <h4>${name}</h4>
          ${scoresHtml(own, recorded ? {} : { linkTo: link })}
        </section>`,
    );
    return html`<section class="paper-scores">
      <h3>${folderTitle(paper)}</h3>
      ${recordedNote(findings)} ${groups}
    </section>`;
  });
  return html`<h2>Every claim</h2>
    <p class="aside">
      One rule sets all tolerances: two published standard deviations where the paper gives one for that estimate, and
      otherwise 10%; ±0.05 for a correlation; ±2 days for a delay; exact for a date, a count, a name or a yes or no; and
      a range as the paper states it. None is less than half a unit of the last printed digit. Many rows can share one
      cause, so their counts do not grade a paper. This run's rows are also in
      <a href="scorecard.json">scorecard.json</a>.
    </p>
    ${tableOf(['Finding', 'Meaning'], meanings)}
    <div class="all-scores">
      <form class="filter" autocomplete="off" hidden>
        <label><input type="radio" name="verdict" value="all" checked /> all</label> ${choices}
        <input type="search" name="search" placeholder="Find a claim" aria-label="Find a claim" />
        <output class="aside"></output>
      </form>
      ${tables}
    </div>`;
}
