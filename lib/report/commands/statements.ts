// The answer in words with which a command's page and its text in the terminal begin.
import type { Flag } from '../../core/flags.js';
import { tally } from '../../inference/answer/rows.js';
import { html, withDates, type Html } from '../../notebook/html.js';

export interface Statement {
  /** That of the gravest flag on it. */
  standing?: Flag['severity'];
  headline: string;
  details?: string[];
}

/** A few regions get a statement each. More get one that counts them, and each has its answer in its row. */
export interface Overview {
  statements: Statement[];
  rows: object[];
}

export function tallyOf(verdicts: string[], failed: number, order: string[]): Statement {
  return { headline: tally(verdicts, failed, order, (verdict) => `with ${verdict}`) };
}

export function statementsHtml(statements: Statement[]): Html {
  return html`${statements.map(
    ({ standing, headline, details = [] }) =>
      html`<div class="answer ${standing}">
        <p class="headline">${withDates(headline)}</p>
        ${details.map((line) => html`<p>${withDates(line)}</p>`)}
      </div>`,
  )}`;
}

export function statementsText(statements: Statement[]): string {
  return statements.map(({ headline, details = [] }) => [headline, ...details].join('\n  ')).join('\n\n');
}
