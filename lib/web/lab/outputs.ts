// The parts in which a view shows its results.
import type * as PlotlyTypes from 'plotly.js-dist';
import { WIDTH, type Figure } from '../../charts/theme.js';
import { formatCsv, type Cell } from '../../core/csv.js';
import { button, download, element, shortNumber } from './dom.js';

declare const Plotly: typeof PlotlyTypes;

export interface Output<T> {
  node: HTMLElement;
  show(this: void, value: T): void;
}

const MAX_ROWS = 60;

function format(cell: Cell): string {
  return typeof cell === 'number' ? shortNumber(cell) : String(cell ?? '–');
}

export function warningLines(warnings: string[]): HTMLElement[] {
  return warnings.map((text) => element('p', { class: 'warning' }, `Warning: ${text}`));
}

/** A few results in large type. Each keeps its full value in `data-value`. */
export function headlines(): Output<Record<string, Cell>> {
  const node = element('dl', { class: 'headlines' });
  const item = ([label, value]: [string, Cell]): HTMLElement =>
    element('div', {}, element('dt', {}, label), element('dd', { 'data-value': String(value) }, format(value)));
  return { node, show: (values) => node.replaceChildren(...Object.entries(values).map(item)) };
}

/** A figure, or a function that lays it out for a width. */
type Drawable = Figure | ((width: number) => Figure);

export function plot(name: string, description: string): Output<Drawable> {
  const holder = element('div', { role: 'img', 'aria-label': description });
  let latest: Drawable | undefined;
  const save = button('Download chart', () => {
    const figure = typeof latest === 'function' ? latest(WIDTH) : latest;
    if (figure)
      void Plotly.toImage(figure, { format: 'png', width: WIDTH, height: figure.layout.height ?? null, scale: 2 }).then(
        (png) => download(`${name}.png`, png),
      );
  });
  const node = element('figure', { class: 'lab-plot', hidden: '' }, holder, save);
  function show(figure: Drawable): void {
    latest = figure;
    node.hidden = false;
    const width = node.clientWidth;
    if (typeof figure === 'function') {
      const { data, layout } = figure(width);
      return void Plotly.react(holder, data, { ...layout, dragmode: false }, { displayModeBar: false });
    }
    const { margin, legend, height = 400, font } = figure.layout;
    // On a phone the legend takes several lines, and the margins must give way.
    const narrow = width < 560 && {
      margin: { ...margin, l: 56, r: 18 },
      legend: { ...legend, x: -0.15, font: { size: 11 } },
      height: height + 30,
    };
    const layout = { ...figure.layout, font: { ...font, size: 14 }, width, dragmode: false as const, ...narrow };
    void Plotly.react(holder, figure.data, layout, { displayModeBar: false });
  }
  let width = 0;
  new ResizeObserver(() => {
    if (latest && node.isConnected && node.clientWidth > 0 && width !== node.clientWidth)
      requestAnimationFrame(() => show(latest as Drawable));
    width = node.clientWidth;
  }).observe(node);
  return { node, show };
}

/** Shows the first rows once it is opened, and downloads them all. `warning` goes into the file too. */
export function table(name: string, warning: string, open = false): Output<Record<string, Cell>[]> {
  let rows: Record<string, Cell>[] = [];
  const holder = element('div', { class: 'scroll', tabindex: 0, role: 'group', 'aria-label': `Table of ${name}` });
  const details = element('details', open ? { open: '' } : {}, element('summary', {}, `Table of ${name}`), holder);
  const save = button('Download table', () => {
    const marked = rows.map((row) => (warning ? { ...row, data: warning } : row));
    download(
      `${name.replaceAll(' ', '-')}.csv`,
      new Blob(
        [
          formatCsv(
            Object.keys(marked[0]),
            marked.map((row) => Object.values(row)),
          ),
        ],
        { type: 'text/csv' },
      ),
    );
  });
  const node = element('div', { class: 'lab-table', hidden: '' }, details, save);
  function draw(): void {
    if (!details.open || rows.length === 0) return;
    const head = element('tr', {}, ...Object.keys(rows[0]).map((column) => element('th', { scope: 'col' }, column)));
    const body = rows
      .slice(0, MAX_ROWS)
      .map((row) => element('tr', {}, ...Object.values(row).map((cell) => element('td', {}, format(cell)))));
    const more =
      rows.length > MAX_ROWS ? [element('p', { class: 'aside' }, `The first ${MAX_ROWS} of ${rows.length} rows.`)] : [];
    holder.replaceChildren(element('table', {}, element('thead', {}, head), element('tbody', {}, ...body)), ...more);
  }
  details.addEventListener('toggle', draw);
  return { node, show: (given) => void ((rows = given), (node.hidden = given.length === 0), draw()) };
}
