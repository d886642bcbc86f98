// The parts in which a view shows its results.
import type * as PlotlyTypes from 'plotly.js-dist';
import { figureAt } from '../../charts/narrow.js';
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

export function plot(name: string, description: string): Output<Figure> {
  const holder = element('div', { role: 'img', 'aria-label': description });
  let latest: Figure | undefined;
  const save = button('Download chart', () => {
    if (latest)
      void Plotly.toImage(latest, { format: 'png', width: WIDTH, height: latest.layout.height ?? null, scale: 2 }).then(
        (png) => download(`${name}.png`, png),
      );
  });
  const node = element('figure', { class: 'lab-plot', hidden: '' }, holder, save);
  function show(figure: Figure): void {
    latest = figure;
    node.hidden = false;
    const { data, layout } = figureAt(figure, node.clientWidth || WIDTH);
    void Plotly.react(holder, data, { ...layout, dragmode: false }, { displayModeBar: false });
  }
  let width = 0;
  new ResizeObserver(() => {
    if (latest && node.isConnected && node.clientWidth > 0 && width !== node.clientWidth)
      requestAnimationFrame(() => show(latest as Figure));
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
