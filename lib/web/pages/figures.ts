// Draws a page's figures to the width that they have. A notebook's figure stands in for its picture; a live chart has none.
import type * as PlotlyTypes from 'plotly.js-dist';
import { chartAt, figureAt } from '../../charts/narrow.js';
import type { PanelChartOptions } from '../../charts/panels.js';
import { PLOT_CONFIG, WIDTH, type Figure } from '../../charts/theme.js';

declare const Plotly: typeof PlotlyTypes;

let queue = Promise.resolve();

/** One at a time, so that the page stays responsive. */
function inTurn(work: () => Promise<unknown>): void {
  queue = queue
    .then(() => new Promise((resolve) => setTimeout(resolve)))
    .then(work)
    .then(() => {}, console.error);
}

/** With a view box the style sheet can scale a chart to a sheet of paper. */
function makeScalable(holder: HTMLElement, { layout: { width, height } }: Figure): void {
  holder.style.setProperty('--aspect', String(Number(width) / Number(height)));
  for (const layer of holder.querySelectorAll('.main-svg')) layer.setAttribute('viewBox', `0 0 ${width} ${height}`);
}

export function startFigure(holder: HTMLElement): void {
  const json = holder.querySelector('script')?.textContent ?? '';
  const picture = holder.querySelector('img');
  const plot = holder.querySelector<HTMLElement>('.plot') ?? holder;
  // Read anew each time, as Plotly writes into what it is given.
  function at(width: number): Figure {
    if (!picture) return chartAt(JSON.parse(json) as PanelChartOptions, width);
    const figure = JSON.parse(json) as Figure;
    // Where there is room, it stays exactly as its notebook made it.
    return width >= (figure.layout.width ?? Infinity) ? figure : figureAt(figure, width);
  }
  let wanted = 0;

  function fit(): void {
    const width = Math.min(WIDTH, holder.clientWidth);
    if (width === wanted || width === 0 || matchMedia('print').matches) return;
    wanted = width;
    const { data, layout } = at(width);
    // It takes its room at once, or a link to a place below would miss when the drawing is done.
    holder.style.setProperty('--height', `${layout.height ?? picture?.getAttribute('height')}px`);
    inTurn(async () => {
      if (wanted !== width) return;
      plot.hidden = false;
      await Plotly.newPlot(plot, data, layout, PLOT_CONFIG);
      if (picture) picture.hidden = true;
      else makeScalable(holder, { data, layout });
    });
  }
  fit();
  // In a later task, as a change of size inside an observer is reported as an error.
  new ResizeObserver(() => setTimeout(fit)).observe(holder);
  if (picture) return;
  // A browser prints without waiting. Plotly has drawn a chart of curves by the time that it returns.
  addEventListener('beforeprint', () => {
    const figure = at(WIDTH);
    void Plotly.newPlot(plot, figure.data, figure.layout, PLOT_CONFIG);
    makeScalable(holder, figure);
    wanted = 0;
  });
  addEventListener('afterprint', () => setTimeout(fit));
}
