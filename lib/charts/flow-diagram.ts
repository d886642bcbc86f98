// A model's compartments and daily values as boxes, and its flows as arrows.
import type { Layout } from 'plotly.js-dist';
import type { Model } from '../models/compartments/definition.js';
import { explaining } from '../models/compartments/faults.js';
import { parseFlow, parseMove, parsePulse, type Ends } from '../models/compartments/statements.js';
import { systemOf } from '../models/compartments/system.js';
import { modelOf } from '../models/compartments/text.js';
import { dailyGraph } from './daily-graph.js';
import { baseLayout, COLOURS, plain, translucent, WIDTH, type Annotation, type Colour, type Figure } from './theme.js';

type Point = [x: number, y: number];
type Shape = NonNullable<Layout['shapes']>[number];
type Arrow = Ends & { name: string; dash: 'solid' | 'dot' | 'dash' };
type Box = { key: string; name: string; notes: string[]; colour: Colour };

/** Half the width and height of a box, where columns and rows are 1 apart. */
const BOX: Point = [0.23, 0.2];
const ROW_PIXELS = 115;
const MOST_ROWS = 12;

/** Each compartment stands to the right of those that lead to it, unless that would be going back. Unlinked groups get rows of their own. */
function placesOf(names: string[], arrows: Arrow[]): Map<string, Point> {
  const places = new Map<string, Point>();
  let top = 0;
  for (const root of names) {
    if (places.has(root)) continue;
    const group = new Set([root]);
    for (const name of group)
      for (const { from, to } of arrows) if (from && to && [from, to].includes(name)) group.add(from).add(to);
    const [order, seen] = [[] as string[], new Set<string>()];
    const visit = (name: string): void => {
      if (seen.has(name)) return;
      seen.add(name);
      for (const { from, to } of arrows.toReversed()) if (from === name && to) visit(to);
      order.unshift(name);
    };
    names.filter((name) => group.has(name)).forEach(visit);
    const rows: number[] = [];
    for (const name of order) {
      const column = Math.max(
        0,
        ...arrows.map(({ from, to }) =>
          to === name && from && places.has(from) ? (places.get(from) as Point)[0] + 1 : 0,
        ),
      );
      places.set(name, [column, top + (rows[column] ?? 0)]);
      rows[column] = (rows[column] ?? 0) + 1;
    }
    top += Math.max(...rows) + 0.1;
  }
  return places;
}

/** The start, the bend and the end of an arrow. `rank` counts the earlier arrows with the same ends. */
function courseOf(from: Point | undefined, to: Point | undefined, rank: number): [Point, Point, Point] {
  const [w, h] = BOX;
  const straight = (a: Point, b: Point): [Point, Point, Point] => [a, [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2], b];
  if (!from || !to) {
    const [x, y] = (from ?? to) as Point;
    const aside = 0.3 * rank;
    return from
      ? straight([x + 0.1, y + h], [x + 0.2 + aside, y + h + 0.22 + aside / 2])
      : straight([x - 0.2 - aside, y - h - 0.22 - aside / 2], [x - 0.1, y - h]);
  }
  const span = to[0] - from[0];
  if (rank === 0 && (span === 1 || (span > 1 && from[1] !== to[1])))
    return straight([from[0] + w, from[1]], [to[0] - w, to[1]]);
  // Forward above the boxes, and back below them.
  const side = span > 0 ? -1 : 1;
  const edge = side < 0 ? Math.min(from[1], to[1]) : Math.max(from[1], to[1]);
  const shift = span === 0 ? 0.1 : 0;
  return [
    [from[0] + shift, from[1] + side * h],
    [(from[0] + to[0]) / 2, edge + side * (h + 0.3 + 0.06 * Math.abs(span) + 0.25 * rank)],
    [to[0] - shift, to[1] + side * h],
  ];
}

/** Plotly's own arrows cannot be drawn without a browser. */
function arrowhead(from: Point, [x, y]: Point, columnPixels: number): Shape {
  const angle = Math.atan2((from[1] - y) * ROW_PIXELS, (x - from[0]) * columnPixels);
  const corners = [-0.38, 0.38].map((turn) =>
    [Math.cos(angle + turn), Math.sin(angle + turn)].map((own) => (-10 * own).toFixed(1)).join(),
  );
  const place = { xsizemode: 'pixel', ysizemode: 'pixel', xanchor: x, yanchor: y } as const;
  return {
    type: 'path',
    path: `M0,0 L${corners.join(' L')} Z`,
    ...place,
    fillcolor: COLOURS.black,
    line: { width: 0 },
  };
}

function textAt([x, y]: Point, text: string, more: Annotation = {}): Annotation {
  return { x, y, xref: 'x', yref: 'y', text, showarrow: false, ...more };
}

/**
 * The flow diagram of a model. A pulse is dotted. Daily values are green, the columns that observe them are grey, and a dashed
 * arrow says that one is worked out from another.
 * @example modelDiagram('compartments: { S: 99, I: 1 }\nflows: { infection: S -> I at 0.3 * I / 100, recovery: I -> S at 0.1 }')
 */
export function modelDiagram(given: Model | string): Figure {
  const model = modelOf(given);
  const { compartments } = explaining(model, () => systemOf(model));
  const daily = dailyGraph(model);
  const arrows: Arrow[] = [
    ...Object.entries(model.flows ?? {}).map(([name, text]) => ({ name, dash: 'solid' as const, ...parseFlow(text) })),
    ...Object.entries(model.pulses ?? {}).map(([name, text]) => ({ name, dash: 'dot' as const, ...parsePulse(text) })),
    ...daily.links.map((own) => ({ ...own, dash: 'dash' as const })),
  ];
  const moves = Object.entries(model.moves ?? {}).map(([name, text]) => ({ name, ...parseMove(text) }));
  const boxes = [
    ...compartments.map(({ name, blocks }): Box => {
      const notes = [
        blocks.length > 1 ? `${blocks.length} stages` : [],
        moves.filter((own) => own.compartments.includes(name)).map((own) => `↔ ${own.name}`),
      ].flat();
      return { key: name, name, notes, colour: 'blue' };
    }),
    ...daily.nodes.map(({ isObserved, ...own }): Box => ({ ...own, colour: isObserved ? 'grey' : 'green' })),
  ];
  if (boxes.length === 0) boxes.push({ key: '', name: 'No compartments', notes: [], colour: 'grey' });
  const places = placesOf(
    boxes.map(({ key }) => key),
    arrows,
  );
  const [shapes, annotations, heights] = [[] as Shape[], [] as Annotation[], [] as number[]];
  const right = Math.max(...[...places.values()].map(([x]) => x));
  const margin = Math.max(0.45, (4 - right) / 2);
  for (const { key, name, notes, colour } of boxes) {
    const [x, y] = places.get(key) as Point;
    const box = { x0: x - BOX[0], x1: x + BOX[0], y0: y - BOX[1], y1: y + BOX[1] };
    shapes.push({
      type: 'rect',
      ...box,
      line: { color: COLOURS[colour], width: 1.5 },
      fillcolor: translucent(colour, 0.1),
    });
    const small = notes.length > 0 ? `<br><span style="font-size:10px">${plain(notes.join(', '))}</span>` : '';
    annotations.push(textAt([x, y], `<b>${plain(name)}</b>${small}`, { font: { size: name.length > 7 ? 11 : 14 } }));
    heights.push(box.y0, box.y1);
  }
  arrows.forEach(({ name, from, to, dash }, k) => {
    const rank = arrows.slice(0, k).filter((own) => own.from === from && own.to === to).length;
    const [start, bend, end] = courseOf(places.get(from as string), places.get(to as string), rank);
    const along = (share: number): Point =>
      [0, 1].map((c) => (1 - share) ** 2 * start[c] + 2 * share * (1 - share) * bend[c] + share ** 2 * end[c]) as Point;
    const line = { color: COLOURS.black, width: 1.3, dash };
    shapes.push({ type: 'path', path: `M${start.join()} Q${bend.join()} ${end.join()}`, line });
    shapes.push(arrowhead(bend, end, WIDTH / (right + 2 * margin)));
    const at = from && to ? along(0.5) : from ? end : start;
    if (name)
      annotations.push(
        textAt(at, plain(name), {
          font: { size: 11, color: '#4b5563' },
          bgcolor: '#fff',
          borderpad: 0,
          yshift: 1,
          yanchor: at[1] > start[1] && (!to || end[0] <= start[0]) ? 'top' : 'bottom',
        }),
      );
    heights.push(at[1] - 0.15, at[1] + 0.15);
  });
  const [top, bottom] = [Math.min(...heights) - 0.05, Math.max(...heights) + 0.05];
  const hidden = { visible: false, fixedrange: true };
  return {
    data: [{ type: 'scatter', x: [0], y: [0], mode: 'none', hoverinfo: 'skip', showlegend: false }],
    layout: {
      ...baseLayout(ROW_PIXELS * Math.min(MOST_ROWS, bottom - top) + 10),
      margin: { l: 5, r: 5, t: 5, b: 5 },
      xaxis: { ...hidden, range: [-margin, right + margin] },
      yaxis: { ...hidden, range: [bottom, top] },
      shapes,
      annotations,
    },
  };
}
