// What `outbreak fit --model seir` writes.
import { panelChart } from '../../charts/panels.js';
import { kindsOf } from '../../core/flags.js';
import type { Series } from '../../core/series.js';
import type { Files } from '../../host/node/output-folder.js';
import type { SeirFit } from '../../inference/fit-seir.js';
import { showFigure, showTable } from '../../notebook/display.js';
import { analysisFiles, type Context } from './common-sections.js';
import { drawnNote } from './figures.js';

const DRAWN = 36;

export function seirFiles(
  context: Context,
  done: { fit: SeirFit; active: Series }[],
  table: object[],
  legend: string,
): Promise<Files> {
  return analysisFiles('SEIR fit', context, async ({ section }) => {
    section('Fits');
    showTable(table, {
      name: 'fits',
      maxRows: 300,
      headings: { d0: 'first day, d₀' },
      caption: legend,
    });
    const panels = done.slice(0, DRAWN).map(({ fit, active }) => {
      const first = active.dates.indexOf(fit.start);
      const { dates, infectious } = fit.curve;
      const reported = {
        name: 'Reported',
        x: dates,
        y: active.values.slice(first, first + dates.length),
        style: 'dots',
        colour: 'black',
      } as const;
      return {
        title: fit.region,
        warning: kindsOf(fit).join(', '),
        curves: [reported, { name: 'Fitted', x: dates, y: infectious }],
      };
    });
    await showFigure(
      panelChart({
        panels,
        x: { title: 'Date' },
        y: { title: 'Active cases (people)' },
        columns: Math.min(panels.length, 3),
      }),
      {
        name: 'fits',
        caption: `Each region's active cases from d₀ on, and the model's.${drawnNote(done.length, DRAWN)}`,
      },
    );
  });
}
