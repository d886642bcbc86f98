// A figure for the width at hand. Its text keeps its size: the panels stand in fewer columns, and notes take more lines.
import type { ColorBar, Layout, LayoutAxis } from 'plotly.js-dist';
import { grid, type GridCell, type GridSize } from './grid.js';
import { panelChart, type PanelChartOptions } from './panels.js';
import { alongSide, arrangementOf, isUpright, type Arrangement, type Subplot } from './subplots.js';
import { WIDTH, type Annotation, type Figure } from './theme.js';
import { wrapFoot, wrapHeading, wrapLabel, wrapLegend, wrapMarkup } from './wrapping.js';

/** Below this width a finger on a chart scrolls the page, and the margins hold no labels. */
const PHONE = 560;
/** A panel may shrink to this share of its width, and a wide one further, to so many pixels. */
const LEAST_PANEL = { share: 0.8, width: 260 };
/** In pixels: the least margins, and the room that a slanted name on an axis needs. */
const [AXIS_MARGIN, PLAIN_MARGIN, MAP_MARGIN, SLANTED_NAME] = [66, 24, 4, 20];

type Parts = Record<string, Partial<LayoutAxis> & { colorbar?: Partial<ColorBar> }>;
type Size = Record<'width' | 'height', number>;

const WHOLE: Pick<Subplot, 'x' | 'y'> = { x: [0, 1], y: [0, 1] };

const isInFoot = (note: Annotation): boolean => note.y === 0 && note.yref === 'paper' && (note.yshift ?? 0) < 0;
const isBeside = (note: Annotation): boolean => note.x === 1 && note.yref !== 'paper';

function sideMargins({ margin, isMap }: Arrangement, notes: Annotation[], width: number, lost: number): number[] {
  const hasRightAxis = notes.some((note) => isUpright(note) && note.x === 1);
  const keepsLabels = width >= PHONE && notes.some(isBeside);
  const right = keepsLabels ? margin.r : hasRightAxis ? AXIS_MARGIN - 12 : PLAIN_MARGIN;
  const least = isMap ? [MAP_MARGIN, MAP_MARGIN] : [AXIS_MARGIN, right];
  return [margin.l, margin.r].map((own, side) => Math.min(own, Math.max(least[side], own - lost / 2)));
}

/** As many columns as fit into a plotting area of that width. A map keeps its shape, and a chart its height. */
function panelSize(
  old: Arrangement,
  width: number,
  keepsShape: boolean,
): Pick<GridSize, 'columns' | 'gapX' | 'rowHeight'> {
  const [{ x, y }, second] = [old.rows[0][0], old.rows[0].at(1)];
  const [oldWidth, oldHeight] = [(x[1] - x[0]) * old.width, (y[1] - y[0]) * old.height];
  const gapX = second ? (second.x[0] - x[1]) * old.width : 0;
  const least = Math.min(LEAST_PANEL.share * oldWidth, LEAST_PANEL.width);
  const columns = Math.max(1, Math.min(old.rows[0].length, Math.floor((width + gapX) / (least + gapX))));
  return { columns, gapX, rowHeight: oldHeight * (keepsShape ? ((width + gapX) / columns - gapX) / oldWidth : 1) };
}

/** Above its own title, the first map of a row may have that of the whole row. */
const titlesRow = ({ isMap }: Arrangement, { heading }: Subplot): boolean => isMap && heading.length > 1;

/** The panels in rows of `columns`. A row with a title still starts a row, which may leave gaps. */
function slotsOf(old: Arrangement, columns: number): (Subplot | undefined)[] {
  const filled = (row: Subplot[]): number => Math.ceil(row.length / columns) * columns;
  return old.rows.flatMap((row) =>
    titlesRow(old, row[0]) ? Array.from({ length: filled(row) }, (_, k) => row.at(k)) : row,
  );
}

/** From the bottom of one row to the top of the next. With one row, it is what stands under it and over it. */
function rowGap({ rows, height, margin, headingHeight }: Arrangement, foot: Annotation[], isBare: boolean): number {
  if (rows.length > 1) return (rows[0][0].y[0] - rows[1][0].y[1]) * height;
  return headingHeight + 6 + (isBare ? 0 : Math.min(margin.b, ...foot.map(({ yshift = 0 }) => -yshift)));
}

/** A panel's map, or its two axes, in a new cell. `names` is how many an axis of names has to show. */
function movedPanel(parts: Parts, { suffix }: Subplot, { x, y, width }: GridCell, names: number, room: number): object {
  if ('geo' in parts) return { [`geo${suffix}`]: { ...parts[`geo${suffix}`], domain: { x, y } } };
  const axis = parts[`xaxis${suffix}`];
  return {
    [`xaxis${suffix}`]: {
      ...axis,
      domain: x,
      ...(axis.title?.text && { title: { ...axis.title, text: wrapMarkup(axis.title.text, room).text } }),
      ...(axis.type === 'category' && width < SLANTED_NAME * names && { tickangle: -90, tickfont: { size: 10 } }),
    },
    [`yaxis${suffix}`]: { ...parts[`yaxis${suffix}`], domain: y },
  };
}

/** A colour bar keeps its distance under what it belongs to, and its length if there is room. */
function movedBar(axis: Parts[string], from: Pick<Subplot, 'y'>, to: Pick<GridCell, 'x' | 'y'>, growth: Size): object {
  const { len = 1, y = 0 } = axis.colorbar ?? {};
  const place = {
    x: (to.x[0] + to.x[1]) / 2,
    y: to.y[0] - (from.y[0] - y) / growth.height,
    len: Math.min(0.9 * (to.x[1] - to.x[0]), len / growth.width),
  };
  return { ...axis, colorbar: { ...axis.colorbar, ...place } };
}

/** The titles along the sides, and the labels of level lines, which on a phone move in from the margin. */
function sideNotes(
  notes: Annotation[],
  { l, r }: Record<'l' | 'r', number>,
  height: number,
  isPhone: boolean,
): Annotation[] {
  const titles = new Map(notes.filter(isUpright).map((note) => [note.x, note]));
  const inside = { xanchor: 'right', yanchor: 'bottom', xshift: 0 } as const;
  return [
    ...[...titles].flatMap(([side, note]) => alongSide({ ...note, xshift: side ? r - 2 : 2 - l }, height)),
    ...notes
      .filter((note) => !isUpright(note))
      .map((note) => (isPhone && isBeside(note) ? { ...note, ...inside } : note)),
  ];
}

/** A figure that is not a grid of ours only gets the new width. */
export function figureAt(figure: Figure, available: number): Figure {
  const { layout } = figure;
  const designed = layout.width ?? WIDTH;
  const width = Math.min(designed, available);
  const old = arrangementOf(layout);
  if (!old) return { ...figure, layout: { ...layout, width } };
  const [parts, notes, subplots] = [layout as Parts, layout.annotations ?? [], old.rows.flat()];
  const [l, r] = sideMargins(old, notes, width, designed - width);
  const area = width - l - r;
  const size = panelSize(old, area, old.isMap || Boolean(layout.images?.length));

  // How far a text may run: from the left edge of a panel, or to both sides of the middle.
  const [pitch, centred] = [(area + size.gapX) / size.columns, area + 2 * Math.min(l, r) - 8];
  const titleRoom = size.columns === 1 ? centred : pitch;
  const headings = subplots.map((own) =>
    wrapHeading(own.heading, size.columns === 1 || titlesRow(old, own) ? area + r : pitch),
  );
  const raised = Math.max(...headings.map(({ added }) => added));
  const lowered = Math.max(
    ...subplots.map(({ suffix }) => wrapMarkup(parts[`xaxis${suffix}`]?.title?.text ?? '', titleRoom).added),
  );
  const foot = wrapFoot(notes.filter(isInFoot), layout.shapes ?? [], centred);
  const legend = wrapLegend(figure.data, area);

  const hasOwnBars = subplots.every(({ suffix }) => parts[`coloraxis${suffix}`]?.colorbar);
  const slots = slotsOf(old, size.columns);
  const gapY = rowGap(old, notes.filter(isInFoot), old.isMap && !hasOwnBars) + raised + lowered;
  const { cells, height } = grid({ ...size, count: slots.findLastIndex(Boolean) + 1, width: area, gapY });
  const placed = subplots.map((subplot) => ({ subplot, cell: cells[slots.indexOf(subplot)] }));
  const growth = { width: area / old.width, height: height / old.height };
  const names = new Set(figure.data.flatMap((trace) => ('x' in trace ? (trace.x as unknown[]) : []))).size;
  const moved = placed.map(({ subplot, cell }) => {
    const bar = `coloraxis${subplot.suffix}`;
    return {
      ...movedPanel(parts, subplot, cell, names, titleRoom),
      ...(hasOwnBars && { [bar]: movedBar(parts[bar], subplot, cell, growth) }),
    };
  });
  if (!hasOwnBars && parts.coloraxis?.colorbar)
    moved.push({ coloraxis: movedBar(parts.coloraxis, WHOLE, WHOLE, growth) });

  const others = notes.filter((note) => !isInFoot(note) && !subplots.some(({ heading }) => heading.includes(note)));
  const over = old.headingHeight + raised;
  const t = Math.max(old.margin.t + raised, layout.showlegend ? 12 + legend.height + over : 0);
  const b = old.margin.b + foot.added + lowered;
  const fitted: Partial<Layout> = {
    ...layout,
    ...Object.fromEntries(moved.flatMap((own) => Object.entries(own))),
    width,
    height: Math.round(height + t + b),
    margin: { l, r, t, b },
    annotations: [
      ...placed.flatMap(({ cell: { x, y } }, k) => headings[k].notes.map((note) => ({ ...note, x: x[0], y: y[1] }))),
      ...foot.notes,
      ...sideNotes(others, { l, r }, height, width < PHONE),
    ],
    shapes: width < PHONE ? foot.shapes.map((shape) => wrapLabel(shape, area / 3)) : foot.shapes,
    legend: { ...layout.legend, y: 1 + (over + 8) / height, ...(width < designed && { font: { size: legend.size } }) },
    ...(width < PHONE && { dragmode: false }),
  };
  return { data: legend.data, layout: fitted };
}

export function chartAt(options: PanelChartOptions, available: number): Figure {
  return figureAt(panelChart(options), available);
}
