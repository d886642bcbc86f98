// What `outbreak rt` writes.
import { panelChart, type Panel } from '../../charts/panels.js';
import type { Files } from '../../host/node/output-folder.js';
import { firmBand } from '../../inference/cori.js';
import { showFigure, showTable } from '../../notebook/display.js';
import { html } from '../../notebook/html.js';
import { analysisFiles, type Context } from './common-sections.js';
import { drawnNote } from './figures.js';
import { DETAILED } from './fit-tables.js';
import type { RtRegion } from './rt-answers.js';
import { statementsHtml, type Overview } from './statements.js';

/** From the first window that can be drawn. */
function panelOf({ region, windows }: RtRegion): Panel {
  const first = firmBand(windows).y.findIndex((mean) => mean !== null);
  const drawn = windows.slice(Math.max(0, first));
  return {
    title: region,
    warning: first < 0 ? 'no window to draw' : undefined,
    marks: [{ y: 1 }],
    curves: [{ name: '', x: drawn.map(({ end }) => end), ...firmBand(drawn) }],
  };
}

export function rtFiles(
  result: Context & { regions: RtRegion[] },
  { statements, rows }: Overview,
  legend: string,
): Promise<Files> {
  const { regions } = result;
  return analysisFiles('R in sliding windows', result, async ({ section, add, save }) => {
    add(statementsHtml(statements));
    section('The last windows');
    showTable(rows, { maxRows: rows.length, caption: legend });
    const all = regions.flatMap(({ region, windows }) => windows.map((window) => ({ region, ...window })));
    add(html`<p>All windows are in ${save('rt', all)}.</p>`);
    section('R over time');
    const panels = regions.slice(0, DETAILED).map(panelOf);
    const axes = { x: { title: 'Last day of the window' }, y: { title: 'Reproduction number', log: true } };
    await showFigure(panelChart({ panels, ...axes, columns: Math.min(panels.length, 3) }), {
      name: 'rt',
      caption: `Means with 95% intervals, on a log scale, with a dotted line at 1. Windows with too few cases to tell are not drawn.${drawnNote(regions.length, DETAILED)}`,
    });
  });
}
