// Tables, and charts that go into a page as data for the browser to draw.
import type { PanelChartOptions } from '../../charts/panels.js';
import { cellsOf } from '../../datasets/tables.js';
import { html, scriptJson, type Html } from '../../notebook/html.js';
import { presentTable } from '../../notebook/table-format.js';
import { tableHtml } from '../../notebook/views.js';

export function tableFigure(rows: object[], caption: string, maxRows = 40): Html {
  const shown = presentTable(cellsOf(rows), { maxRows });
  // Numbers that come as text, such as "17%", line up like the others.
  const kinds = shown.kinds.map((kind, c) =>
    shown.rows.every((row) => /^-?[\d.,]+%?$/.test(row[c])) ? 'number' : kind,
  );
  return html`<figure>
    ${tableHtml({ shown: { ...shown, kinds } })}
    <figcaption>${caption}</figcaption>
  </figure>`;
}

/** Five digits are more than a screen shows. */
function shortened(chart: PanelChartOptions): unknown {
  return JSON.parse(JSON.stringify(chart), (_, value: unknown) =>
    typeof value === 'number' ? Number(value.toPrecision(5)) : value,
  );
}

export function liveChart(chart: PanelChartOptions, label: string): Html {
  return html`<div class="live-chart" role="img" aria-label="${label}">
    <script type="application/json">
      ${scriptJson(shortened(chart))}
    </script>
  </div>`;
}

export function chartFigure(chart: PanelChartOptions, caption: string, more = ''): Html {
  return html`<figure>
    ${liveChart(chart, caption)}
    <figcaption>${caption}${more}</figcaption>
  </figure>`;
}

/** A text such as "1.20 (1.10 to 1.30)", with its interval on a line of its own. */
export function stacked(text: string): Html {
  const [, first = text, second] = /^(.*) (\(.*\)|to doubling.*)$/.exec(text) ?? [];
  return html`${first} <small>${second}</small>`;
}

/** To end a caption. */
export function drawnNote(regions: number, most: number): string {
  return regions > most ? ` The first ${most} regions are drawn. Choose others with --region.` : '';
}
