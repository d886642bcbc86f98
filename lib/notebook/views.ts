// Tables, scores and credits as HTML and as text, for Jupyter and the report alike.
import type { Cell } from '../core/csv.js';
import type { DatasetUse } from '../datasets/load.js';
import { sourceOf } from '../datasets/sources.js';
import { html, rowOf, tableOf, withDates, type Html } from './html.js';
import type { TableRecord } from './outputs.js';
import { FINDINGS, type Finding, type ScoreRow } from './scorecard.js';
import { formatCell } from './table-format.js';

export const STAND_IN_WARNING = 'Based on a synthetic stand-in, not on real data';
export const TO_GET_DATA =
  'For real results, run again with a network, or name a folder of the datasets in OUTBREAK_DATA.';

export function tableText(columns: string[], rows: Cell[][]): string {
  const lines = [columns, ...rows.map((row) => row.map(formatCell))];
  const widths = columns.map((_, c) => lines.reduce((most, line) => Math.max(most, line[c].length), 0));
  return lines
    .map((line) =>
      line
        .map((text, c) => text.padEnd(widths[c]))
        .join('  ')
        .trimEnd(),
    )
    .join('\n');
}

export function tableHtml({
  shown: { headings, kinds, rows, total },
  standIn,
}: Pick<TableRecord, 'shown'> & { standIn?: boolean }): Html {
  const body = rows.map((row) => rowOf(row, kinds));
  return html`<div class="scroll" tabindex="0">${tableOf(headings, body, { kinds })}</div>
    ${total > rows.length && html`<p class="aside">The first ${rows.length} of ${formatCell(total)} rows.</p>`}
    ${standIn && html`<p class="warning">${STAND_IN_WARNING}.</p>`}`;
}

export function findingHtml(finding: Finding, count?: number): Html {
  const { verdict, name, meaning } = FINDINGS[finding];
  return html`<span class="verdict ${verdict}" title="${meaning}">${name}${count !== undefined && `: ${count}`}</span>`;
}

/** `linkTo` gives the address of the place where a row was scored. */
export function scoresHtml(rows: ScoreRow[], linkTo?: (row: ScoreRow) => string | undefined): Html {
  const body = rows.map((row) => {
    const link = linkTo?.(row);
    return html`<tr data-verdict="${row.verdict}">
      <td>
        ${link ? html`<a href="${link}">${row.claim}</a>` : row.claim} <span class="where">${row.section}</span>
        ${row.reason && html`<div class="reason">${row.reason}</div>`}
      </td>
      <td data-label="Published">${withDates(formatCell(row.published))}</td>
      <td data-label="Ours">${withDates(formatCell(row.reproduced))}</td>
      <td data-label="Tolerance">${row.tolerance}</td>
      <td>${findingHtml(row.finding)}</td>
    </tr>`;
  });
  return tableOf(['Claim', 'Published', 'Ours', 'Tolerance', 'Finding'], body, { name: 'scores' });
}

export function creditText({ file, standIn }: DatasetUse): string {
  if (standIn)
    return `${file} is not available. A synthetic stand-in takes its place: what follows from it is not a real result.`;
  const { publisher, licence } = sourceOf(file);
  return `Data: ${file}, ${publisher} (${licence}).`;
}
