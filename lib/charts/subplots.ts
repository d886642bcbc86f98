// Where the panels of a finished figure lie, read back from its layout.
import type { Layout } from 'plotly.js-dist';
import { MAX_COLUMNS } from './grid.js';
import { WIDTH, type Annotation } from './theme.js';

type Span = [number, number];

export interface Subplot {
  /** What Plotly adds to the names of its axes or its map: '', '2', '3' and so on. */
  suffix: string;
  /** In fractions of the plotting area. */
  x: Span;
  y: Span;
  /** The title and the notes, which hang on its top left corner, from the lowest up. */
  heading: Annotation[];
}

export interface Arrangement {
  /** From the top left. */
  rows: Subplot[][];
  isMap: boolean;
  margin: Record<'l' | 'r' | 't' | 'b', number>;
  /** Of the plotting area, in pixels. */
  width: number;
  height: number;
  /** From the top of a panel to the top of the tallest heading, in pixels. */
  headingHeight: number;
}

const TITLE_HEIGHT = 20;

export const isUpright = ({ textangle }: Annotation): boolean => textangle === -90;

/** Nothing, unless the panels are of one size and in a grid, as those of all our charts are. */
export function arrangementOf(layout: Partial<Layout>): Arrangement | undefined {
  const parts = layout as Record<string, { domain?: unknown } | undefined>;
  const { l, r, t, b } = layout.margin ?? {};
  if (l === undefined || r === undefined || t === undefined || b === undefined || !layout.height) return undefined;
  const isMap = 'geo' in layout;
  const subplots: Subplot[] = [];
  for (let suffix = ''; `${isMap ? 'geo' : 'xaxis'}${suffix}` in parts; suffix = String(subplots.length + 1)) {
    const domain = isMap
      ? parts[`geo${suffix}`]?.domain
      : { x: parts[`xaxis${suffix}`]?.domain, y: parts[`yaxis${suffix}`]?.domain };
    const { x, y } = (domain ?? {}) as { x?: Span; y?: Span };
    if (!x || !y) return undefined;
    const heading = (layout.annotations ?? [])
      .filter((note) => note.yref === 'paper' && note.x === x[0] && note.y === y[1])
      .sort((lower, upper) => (lower.yshift ?? 0) - (upper.yshift ?? 0));
    subplots.push({ suffix, x, y, heading });
  }
  const differs = (a: Span, other: Span): boolean => Math.abs(a[1] - a[0] - (other[1] - other[0])) > 1e-6;
  if (subplots.length === 0 || subplots.some(({ x, y }) => differs(x, subplots[0].x) || differs(y, subplots[0].y)))
    return undefined;
  const tops = [...new Set(subplots.map(({ y }) => y[1]))].sort((a, other) => other - a);
  const heights = subplots.flatMap(({ heading }) => heading.map(({ yshift = 0 }) => yshift + TITLE_HEIGHT));
  const rows = tops.map((top) => subplots.filter(({ y }) => y[1] === top));
  const isInOrder = (row: Subplot[]): boolean => row.slice(1).every(({ x }, k) => x[0] >= row[k].x[1]);
  if (!rows.every((row) => row.length <= MAX_COLUMNS && isInOrder(row))) return undefined;
  return {
    rows,
    isMap,
    margin: { l, r, t, b },
    width: (layout.width ?? WIDTH) - l - r,
    height: layout.height - t - b,
    headingHeight: Math.max(0, ...heights),
  };
}

const TITLE_EVERY = 650;

/** The title of an axis that all panels share, once for each screen's height of a plotting area. */
export function alongSide(title: Annotation, height: number): Annotation[] {
  const count = Math.max(1, Math.round(height / TITLE_EVERY));
  return Array.from({ length: count }, (_, k) => ({ ...title, y: (k + 0.5) / count }));
}
