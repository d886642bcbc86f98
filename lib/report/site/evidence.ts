// From a row of the scorecard to the table or figure that shows its result.
import { html, type Html } from '../../notebook/html.js';
import type { Labelled, TableRecord } from '../../notebook/outputs.js';
import type { ScoreRow } from '../../notebook/scorecard.js';
import { rowNameColumn } from '../../notebook/table-format.js';
import { rowAnchor } from '../../notebook/views.js';
import { recordsOf, type NotebookRun } from '../results.js';
import { address, pagePath } from './layout.js';

export type Evidence = (row: ScoreRow) => Html[];

/** A table and a figure may share a name, and a figure's is its anchor. */
export const tableAnchor = (name: string): string => `${name}.csv`;

function titleOf({ caption = '' }: Labelled, kind: string): string {
  return `our ${/^(Table|Figure) \d+\b/.exec(caption)?.[0] ?? kind}`;
}

/** The anchor of the one row that the claim names, as it does a country. Failing that, of the table. */
function placeIn({ shown }: TableRecord, anchor: string, claim: string): string {
  const column = rowNameColumn(shown);
  const wordsOf = (text: string): string => ` ${text.match(/[\p{L}\p{N}]+/gu)?.join(' ')} `;
  const isNamed = (name: string): boolean => /\p{L}{4}/u.test(name) && wordsOf(claim).includes(wordsOf(name));
  const named = shown.rows.flatMap((row, k) => (isNamed(row[column]) ? k : []));
  return named.length === 1 ? rowAnchor(anchor, named[0]) : anchor;
}

/** For the page of `from`. A name stands for the outputs that have it in any notebook of the same folder. */
export function evidenceLinks(from: NotebookRun, runs: NotebookRun[]): Evidence {
  const outputs = runs
    .filter(({ folder }) => folder === from.folder)
    .flatMap((run) => {
      const page = run === from ? '' : address(pagePath(from), pagePath(run));
      return [...recordsOf([run], 'table'), ...recordsOf([run], 'figure')].map((record) => ({ page, record }));
    });
  return ({ shownIn, claim }) =>
    outputs.flatMap(({ page, record }) => {
      if (!shownIn || record.name !== shownIn) return [];
      const anchor = record.kind === 'table' ? placeIn(record, tableAnchor(shownIn), claim) : shownIn;
      return html`<a class="evidence" href="${page}#${anchor}">See ${titleOf(record, record.kind)}</a>`;
    });
}
