// Charts of curves, alone or in a grid.
import type { Layout } from 'plotly.js-dist';
import { InputError } from '../core/errors.js';
import { axisKind, axisLayout, coordinate, extent, type Axis, type AxisValue } from './axes.js';
import { grid, type GridCell } from './grid.js';
import { alongSide } from './subplots.js';
import { baseLayout, COLOURS, label, plain, WIDTH, type Annotation, type Colour, type Figure } from './theme.js';
import { tracesOf, type Curve } from './traces.js';

/** A thin line across a panel, upright at `x` or level at `y`. */
export type Mark = ({ x: number | string } | { y: number }) & { label?: string };

export interface Panel {
  title?: string;
  /** Short lines of text under the title. */
  notes?: string[];
  /** A few words under the notes, in a colour that stands out. */
  warning?: string;
  curves: Curve[];
  marks?: Mark[];
  /** In a grid of panels, `x` and `y` replace the grid's axes for this panel. */
  x?: Axis;
  y?: Axis;
  /** Its own range for the chart's upright axis. */
  yRange?: [number, number];
}

export interface PanelChartOptions {
  panels: Panel[];
  x: Axis;
  y: Axis;
  /** A second upright axis, for curves marked `right`. */
  right?: Axis;
  /** Default: up to four. */
  columns?: number;
  /** In pixels. */
  panelHeight?: number;
}

type Shape = NonNullable<Layout['shapes']>[number];
const NOTE_HEIGHT = 14;

function valuesOf({ curves }: Panel, axis: 'x' | 'y' | 'right'): AxisValue[] {
  if (axis === 'x') return curves.flatMap(({ x }) => Array.from<AxisValue>(x));
  return curves
    .filter(({ right = false }) => right === (axis === 'right'))
    .flatMap(({ y, lower = [], upper = [] }) => [y, lower, upper].flatMap((values) => Array.from<AxisValue>(values)));
}

/** A band that a fixed range cuts off would look narrower than it is, so the panel says how far it goes. */
function withCutOffNote(panel: Panel, options: PanelChartOptions): Panel {
  const { x = options.x, y = options.y, yRange = y.range, notes = [] } = panel;
  if (!yRange) return panel;
  const [first, last] = x.range?.map((end) => coordinate(end)) ?? [];
  const inView = (at: number | string): boolean => !(coordinate(at) < first || coordinate(at) > last);
  const ends = panel.curves.flatMap((curve) =>
    [curve.lower, curve.upper].flatMap((values) =>
      values && !curve.right ? Array.from(values, (end, k) => (inView(curve.x[k]) ? (end ?? NaN) : NaN)) : [],
    ),
  );
  const [low, high] = extent(ends);
  const [bottom, top] = yRange.map(Number);
  const text = (value: number): string => value.toLocaleString('en-US', { maximumSignificantDigits: 2 });
  const beyond = [
    ...(low < bottom - 0.05 * Math.abs(bottom) ? [`down to ${text(low)}`] : []),
    ...(high > top + 0.05 * Math.abs(top) ? [`up to ${text(high)}`] : []),
  ];
  if (beyond.length === 0) return panel;
  return { ...panel, notes: [...notes, `Intervals go on beyond the scale, ${beyond.join(' and ')}.`] };
}

/** The lines under a panel's title, in Plotly's markup. */
function notesOf({ notes = [], warning }: Panel): string[] {
  const marked = warning ? [`<span style="color:#a33d00"><b>${plain(warning)}</b></span>`] : [];
  return [...notes.map(plain), ...marked];
}

function heading(panel: Panel, { x, y }: GridCell): Annotation[] {
  const { title } = panel;
  const notes = notesOf(panel);
  const lines = notes.map((note, k) =>
    label(note, x[0], y[1], {
      yshift: (notes.length - 1 - k) * NOTE_HEIGHT,
      font: { size: 11, color: '#4b5563' },
    }),
  );
  return title
    ? [label(`<b>${plain(title)}</b>`, x[0], y[1], { yshift: notes.length * NOTE_HEIGHT }), ...lines]
    : lines;
}

/** The label of a level mark, in the margin to the right, where it covers no data. */
function labelBeside(mark: Mark, { suffix }: GridCell, { log }: Axis): Annotation[] {
  if (!('y' in mark) || !mark.label) return [];
  const style = { yref: `y${suffix}`, yanchor: 'middle', xshift: 3, font: { size: 11 } } as Annotation;
  return [label(plain(mark.label), 1, coordinate(mark.y, log), style)];
}

function markLine(mark: Mark, { suffix }: GridCell, hasMargin: boolean): Shape {
  const upright = 'x' in mark;
  const place = upright
    ? { xref: `x${suffix}`, x0: mark.x, x1: mark.x, yref: `y${suffix} domain`, y0: 0, y1: 1 }
    : { xref: `x${suffix} domain`, x0: 0, x1: 1, yref: `y${suffix}`, y0: mark.y, y1: mark.y };
  const anchors = upright ? { xanchor: 'left', yanchor: 'top' } : { xanchor: 'right', yanchor: 'bottom' };
  const text = mark.label &&
    (upright || !hasMargin) && {
      text: plain(mark.label),
      textposition: 'end',
      textangle: 0,
      font: { size: 11 },
      ...anchors,
    };
  return {
    type: 'line',
    ...place,
    line: { color: COLOURS.grey, width: 1.2, dash: 'dot' },
    label: text || undefined,
  } as Shape;
}

/**
 * Small charts in a grid, with one legend.
 * @example
 * panelChart({ panels: fits.map(fitPanel), x: { title: 'Date' }, y: { title: 'Cases' }, right: { title: 'R' } })
 */
export function panelChart(options: PanelChartOptions): Figure {
  const { right, columns = Math.min(options.panels.length, 4) } = options;
  if (options.panels.length === 0) throw new InputError('A chart needs at least one panel.');
  const small = columns > 2;
  const panels = options.panels.map((panel) => (small ? panel : withCutOffNote(panel, options)));
  const names = [...new Set(panels.flatMap(({ curves }) => curves.map(({ name }) => name)))].filter(Boolean);
  const legendHeight =
    names.length > 1 ? 10 + 22 * Math.ceil(names.reduce((sum, name) => sum + 50 + 7 * name.length, 0) / 800) : 0;
  const headingHeight = Math.max(
    ...panels.map((panel) => (panel.title ? 20 : 0) + notesOf(panel).length * NOTE_HEIGHT),
  );
  // Many panels with the same axes get one title for each axis, along the edge of the figure.
  const titledX = columns === 1 || panels.length <= 3 || panels.some(({ x }) => x);
  const titledY = panels.length === 1 || panels.some(({ y }) => y);
  const tickHeight = panels.some((panel) => axisKind(valuesOf(panel, 'x')) === 'category') ? 80 : 26;
  const levelLabels = panels.flatMap(({ marks = [] }) => marks.flatMap((mark) => ('y' in mark && mark.label) || []));
  const hasMargin = columns === 1 && !right && levelLabels.every((text) => text.length <= 24);
  const besideWidth = Math.max(24, ...(hasMargin ? levelLabels.map((text) => 14 + 6 * text.length) : []));
  const margin = { l: 76, r: right ? 66 : besideWidth, t: 14 + legendHeight + headingHeight, b: tickHeight + 32 };
  const { cells, height } = grid({
    count: panels.length,
    columns,
    width: WIDTH - margin.l - margin.r,
    rowHeight: options.panelHeight ?? [340, 280, 190, 110][Math.min(columns, 4) - 1],
    gapX: (titledY ? 76 : 50) + (right ? 22 : 0),
    gapY: tickHeight + headingHeight + (titledX ? 34 : 10),
  });

  const annotations = panels.flatMap((panel, k) => heading(panel, cells[k]));
  if (hasMargin) {
    annotations.push(
      ...panels.flatMap(({ marks = [], y = options.y }, k) => marks.flatMap((mark) => labelBeside(mark, cells[k], y))),
    );
  }
  if (!titledX) annotations.push(label(plain(options.x.title), 0.5, 0, { xanchor: 'center', yshift: 6 - margin.b }));
  if (!titledY) {
    const style = { yanchor: 'middle', textangle: -90, xshift: 6 - margin.l } as const;
    annotations.push(...alongSide(label(plain(options.y.title), 0, 0.5, style), height));
  }
  if (right) {
    const style = { xanchor: 'right', yanchor: 'middle', textangle: -90, xshift: margin.r - 6 } as const;
    annotations.push(...alongSide(label(plain(right.title), 1, 0.5, style), height));
  }
  const rightSuffix = (k: number): number => panels.length + k + 1;
  const axes = panels.flatMap((panel, k) => {
    const { x, y, suffix } = cells[k];
    const across = axisLayout(panel.x ?? options.x, valuesOf(panel, 'x'), { titled: titledX, small });
    const up = axisLayout(
      { ...(panel.y ?? options.y), ...(panel.yRange && { range: panel.yRange }) },
      valuesOf(panel, 'y'),
      { titled: titledY, small },
    );
    const second = right && {
      ...axisLayout(right, valuesOf(panel, 'right'), { titled: false, small }),
      ...{
        side: 'right',
        overlaying: `y${suffix}`,
        anchor: `x${suffix}`,
        showgrid: false,
        tickmode: right.log ? 'array' : 'auto',
      },
    };
    return [
      [`xaxis${suffix}`, { ...across, domain: x, anchor: `y${suffix}` }],
      [`yaxis${suffix}`, { ...up, domain: y, anchor: `x${suffix}` }],
      ...(second ? [[`yaxis${rightSuffix(k)}`, second]] : []),
    ] as [string, object][];
  });

  const palette = Object.keys(COLOURS) as Colour[];
  const unlisted = new Set(names);
  return {
    data: panels.flatMap(({ curves, x = options.x, y = options.y }, k) =>
      curves.flatMap((curve) => {
        const colour = curve.colour ?? palette[Math.max(0, names.indexOf(curve.name)) % palette.length];
        const upright =
          curve.right && right ? { y: right, yaxis: `y${rightSuffix(k)}` } : { y, yaxis: `y${cells[k].suffix}` };
        return tracesOf(curve, { cell: cells[k], x, ...upright, colour, inLegend: unlisted.delete(curve.name), small });
      }),
    ),
    layout: {
      ...baseLayout(height + margin.t + margin.b),
      ...Object.fromEntries(axes),
      margin,
      annotations,
      shapes: panels.flatMap(({ marks = [] }, k) => marks.map((mark) => markLine(mark, cells[k], hasMargin))),
      showlegend: names.length > 1,
      legend: {
        orientation: 'h',
        x: 0,
        y: 1 + (headingHeight + 8) / height,
        yanchor: 'bottom',
        traceorder: 'normal',
      },
    },
  };
}

/**
 * One chart of lines, dots or bars.
 * @example
 * const curves = [{ name: 'Reported', x: cases.dates, y: cases.values }];
 * chart({ curves, x: { title: 'Date' }, y: { title: 'New cases (people a day)' } });
 */
export function chart(options: Panel & { x: Axis; y: Axis; right?: Axis; height?: number }): Figure {
  return panelChart({
    panels: [options],
    x: options.x,
    y: options.y,
    right: options.right,
    panelHeight: options.height,
  });
}
