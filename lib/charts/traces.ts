// A curve as Plotly's traces.
import type { Data } from 'plotly.js-dist';
import { InputError } from '../core/errors.js';
import { coordinate, type Axis } from './axes.js';
import type { GridCell } from './grid.js';
import { labelSides } from './point-labels.js';
import { COLOURS, plain, translucent, type Colour } from './theme.js';

type Values = ArrayLike<number | null>;

export interface Curve {
  /** Curves of one name share a colour and an entry in the legend. An empty name gives no entry. */
  name: string;
  /** Numbers, dates or names. */
  x: ArrayLike<number | string>;
  y: Values;
  /** Default: `line`. A panel's `stacked` areas lie on one another, the first at the bottom. */
  style?: 'line' | 'thin' | 'dashed' | 'dots' | 'specks' | 'rings' | 'bars' | 'stacked';
  colour?: Colour;
  /** Drawn against the chart's `right` axis. */
  right?: boolean;
  /** An interval: a band round a line, whiskers on dots. */
  lower?: Values;
  upper?: Values;
  /** One for each point, shown on hover, and beside the point if `showLabels` is set. */
  labels?: string[];
  showLabels?: boolean;
}

export interface Placement {
  cell: GridCell;
  x: Axis;
  y: Axis;
  /** Plotly's name for the upright axis. */
  yaxis: string;
  colour: Colour;
  inLegend: boolean;
  small: boolean;
}

/** Six digits are more than a screen shows, and halve the size of a page. */
function rounded(values: Values): (number | null)[] {
  return Array.from(values, (value) =>
    value !== null && Number.isFinite(value) ? Number(value.toPrecision(6)) : null,
  );
}

/** The places of each run of values with no gap. */
function stretchesOf(values: (number | null)[]): number[][] {
  const stretches: number[][] = [];
  values.forEach((value, k) => {
    if (value === null) return;
    if ((values[k - 1] ?? null) === null) stretches.push([]);
    stretches[stretches.length - 1].push(k);
  });
  return stretches;
}

/** A closed shape for each stretch of a band. A fill between two curves would bridge their gaps. */
function outlines(
  x: (number | string)[],
  lower: (number | null)[],
  upper: (number | null)[],
): { x: (number | string | null)[]; y: (number | null)[] } {
  const stretches = stretchesOf(lower.map((value, k) => (upper[k] === null ? null : value)));
  const around = <T>(there: ArrayLike<T>, back: ArrayLike<T>): (T | null)[] =>
    stretches.flatMap((own) => [null, ...own.map((k) => there[k]), ...own.toReversed().map((k) => back[k])]).slice(1);
  return { x: around(x, x), y: around(lower, upper) };
}

/** The Plotly traces of one curve: its band, if it has one, and itself. */
export function tracesOf(curve: Curve, placement: Placement): Data[] {
  const { cell, colour, inLegend, small } = placement;
  const { style = 'line', lower, upper } = curve;
  if (curve.x.length !== curve.y.length) {
    throw new InputError(`The curve "${curve.name}" has ${curve.x.length} x values and ${curve.y.length} y values.`);
  }
  const x = Array.from(curve.x, (value) => (typeof value === 'string' ? plain(value) : value)) as number[] | string[];
  const y = rounded(curve.y).map((value) => (Number.isNaN(coordinate(value, placement.y.log)) ? null : value));
  const color = COLOURS[colour];
  const shared = { x, xaxis: `x${cell.suffix}`, yaxis: placement.yaxis, legendgroup: plain(curve.name) };
  const main = { ...shared, y, name: plain(curve.name), showlegend: inLegend, text: curve.labels?.map(plain) };
  if (style === 'bars') return [{ ...main, type: 'bar', marker: { color } }];
  if (style === 'stacked') {
    const area = { stackgroup: 'areas', line: { color, width: 0 }, fillcolor: translucent(colour, 0.85) };
    return [{ ...main, type: 'scatter', mode: 'lines', ...area }];
  }

  if (style === 'dots' || style === 'specks' || style === 'rings') {
    const distance = (ends: Values): number[] => y.map((value, k) => Math.abs((ends[k] ?? 0) - (value ?? 0)));
    const whiskers = lower && upper && { array: distance(upper), arrayminus: distance(lower) };
    return [
      {
        ...main,
        type: 'scatter',
        mode: curve.showLabels ? 'text+markers' : 'markers',
        textposition: curve.showLabels
          ? labelSides(
              x.map((value) => coordinate(value, placement.x.log)),
              y.map((value) => coordinate(value, placement.y.log)),
              curve.labels ?? [],
              cell,
              Boolean(whiskers),
            )
          : undefined,
        textfont: { size: 11 },
        cliponaxis: !curve.showLabels,
        marker: {
          color,
          size: (small ? 4 : 7) * { dots: 1, specks: 0.45, rings: 1.6 }[style],
          symbol: style === 'rings' ? 'circle-open' : 'circle',
        },
        error_y: whiskers && { type: 'data', symmetric: false, ...whiskers, color, thickness: 1.2, width: 0 },
      },
    ];
  }

  const line = {
    color,
    width: style === 'thin' ? 0.8 : small ? 1.6 : 2.2,
    dash: style === 'dashed' ? 'dash' : 'solid',
  } as const;
  const band = { ...shared, type: 'scatter', mode: 'lines', showlegend: false, hoverinfo: 'skip' } as const;
  const filled = { line: { width: 0 }, fill: 'toself', fillcolor: translucent(colour, 0.2) } as const;
  const bands = lower && upper ? [{ ...band, ...filled, ...outlines(x, rounded(lower), rounded(upper)) }] : [];
  // A line cannot show a value that has a gap on both sides.
  const lone = stretchesOf(y).flatMap((places) => (places.length === 1 ? places : []));
  const only = <T>(values: ArrayLike<T>): T[] => lone.map((k) => values[k]);
  const dots = { x: only(curve.x), y: only(y), lower: lower && only(lower), upper: upper && only(upper) };
  return [
    ...bands,
    { ...main, type: 'scatter', mode: 'lines', line },
    ...(lone.length > 0
      ? tracesOf({ name: curve.name, style: 'dots', ...dots }, { ...placement, inLegend: false, small: true })
      : []),
  ] as Data[];
}
