// Tables, scores and credits as HTML and as text, for Jupyter and the report alike.
import type { Cell } from '../core/csv.js';
import type { DatasetUse } from '../datasets/load.js';
import { sourceOf } from '../datasets/sources.js';
import { cellsOf } from '../datasets/tables.js';
import { html, rowOf, tableOf, withDates, type Html } from './html.js';
import type { TableRecord } from './outputs.js';
import { FINDINGS, type Finding, type ScoreRow } from './scorecard.js';
import { formatCell, presentTable, rowNameColumn, type ShownTable } from './table-format.js';

export const STAND_IN_WARNING = 'Based on a synthetic stand-in, not on real data';
export const TO_GET_DATA =
  'For real results, run again with a network, or name a folder of the datasets in OUTBREAK_DATA.';

/** Longer texts than this are set in several lines. */
const LONG_TEXT = 30;

/** Columns of the kind `number` are flush right. */
export function tableText(columns: string[], rows: Cell[][], kinds: ShownTable['kinds'] = []): string {
  const lines = [columns, ...rows.map((row) => row.map(formatCell))];
  const widths = columns.map((_, c) => lines.reduce((most, line) => Math.max(most, line[c].length), 0));
  return lines
    .map((line) =>
      line
        .map((text, c) => (kinds[c] === 'number' ? text.padStart(widths[c]) : text.padEnd(widths[c])))
        .join('  ')
        .trimEnd(),
    )
    .join('\n');
}

/** All of a list of rows, for a terminal, with the headings and digits that a page gives them. */
export function rowsText(list: object[]): string {
  const { headings, rows, kinds } = presentTable(cellsOf(list), { maxRows: Infinity });
  return tableText(headings, rows, kinds);
}

export const rowAnchor = (table: string, index: number): string => `${table}-${index + 1}`;
export const claimAnchor = ({ id }: ScoreRow): string => `claim-${id}`;

/** If the table has an `anchor`, each of its rows gets one too. */
export function tableHtml(
  { shown, standIn }: Pick<TableRecord, 'shown'> & { standIn?: boolean },
  anchor?: string,
): Html {
  const { headings, rows, total } = shown;
  const names = rowNameColumn(shown);
  const kinds = shown.kinds.map((kind, c) =>
    [kind, c === names && 'row-name', rows.some((row) => row[c].length > LONG_TEXT) && 'long']
      .filter(Boolean)
      .join(' '),
  );
  const body = rows.map((row, k) => rowOf(row.map(withDates), kinds, anchor && rowAnchor(anchor, k)));
  return html`<div class="scroll" tabindex="0">${tableOf(headings, body, { kinds })}</div>
    ${total > rows.length && html`<p class="aside">The first ${rows.length} of ${formatCell(total)} rows.</p>`}
    ${standIn && html`<p class="warning">${STAND_IN_WARNING}.</p>`}`;
}

export function findingHtml(finding: Finding, count?: number): Html {
  const { verdict, name, meaning } = FINDINGS[finding];
  return html`<span class="verdict ${verdict}" title="${meaning}">${name}${count !== undefined && `: ${count}`}</span>`;
}

function valueHtml(value: Cell): Html {
  return withDates(typeof value === 'boolean' ? (value ? 'yes' : 'no') : formatCell(value));
}

interface ScoreLinks {
  /** On the home page: the address of the row in the notebook that scored it. */
  linkTo?: (row: ScoreRow) => string | undefined;
  /** On that notebook's page, where each row has an anchor: links to what shows its result. */
  evidenceOf?: (row: ScoreRow) => Html[];
}

export function scoresHtml(rows: ScoreRow[], { linkTo, evidenceOf }: ScoreLinks = {}): Html {
  const body = rows.map((row) => {
    const link = linkTo?.(row);
    return html`<tr data-verdict="${row.verdict}" ${evidenceOf && html`id="${claimAnchor(row)}"`}>
      <td>
        ${link ? html`<a href="${link}">${row.claim}</a>` : row.claim} <span class="where">${row.section}</span>
        ${evidenceOf?.(row).map((own) => html`${own} `)} ${row.reason && html`<div class="reason">${row.reason}</div>`}
      </td>
      <td data-label="Published">${valueHtml(row.published)}</td>
      <td data-label="Ours">${valueHtml(row.reproduced)}</td>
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
