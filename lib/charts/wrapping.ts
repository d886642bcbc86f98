// A figure's texts in more lines, and the room that those take.
import type { Data, Layout } from 'plotly.js-dist';
import { FONT, type Annotation } from './theme.js';

type Shape = NonNullable<Layout['shapes']>[number];

/** As shares of the font's size. */
const [LETTER, LINE] = [0.5, 1.3];
const LEGEND = { size: 11, symbol: 44, line: 19 };

const pen = typeof OffscreenCanvas === 'function' ? new OffscreenCanvas(1, 1).getContext('2d') : null;

/** A browser knows which font it has. Elsewhere it is an estimate. */
function widthOf(line: string, size: number, isBold = false): number {
  if (!pen) return LETTER * size * line.length;
  pen.font = `${isBold ? 'bold ' : ''}${size}px ${FONT}`;
  return pen.measureText(line).width;
}

const linesIn = (text: string): number => text.split('<br>').length;

/** Plotly's markup in lines of at most `width` pixels, and the height that this adds. */
export function wrapMarkup(text: string, width: number, size = 13): { text: string; added: number } {
  const [, opening, words, closing] = /^((?:<[^>]+>)*)(.*?)((?:<\/\w+>)*)$/s.exec(text) as string[];
  const fits = (line: string): boolean => widthOf(line, size, opening.includes('<b>')) <= width;
  if (words.split('<br>').every(fits)) return { text, added: 0 };
  const lines: string[] = [];
  for (const word of words.split(/ |<br>/)) {
    if (lines.length > 0 && fits(`${lines.at(-1)} ${word}`)) lines[lines.length - 1] += ` ${word}`;
    else lines.push(word);
  }
  return { text: opening + lines.join('<br>') + closing, added: (lines.length - linesIn(words)) * LINE * size };
}

/** The lines of a heading come from the lowest up, and each lifts those above it. */
export function wrapHeading(heading: Annotation[], width: number): { notes: Annotation[]; added: number } {
  let added = 0;
  const notes = heading.map((note): Annotation => {
    const own = wrapMarkup(note.text ?? '', width, note.font?.size);
    const yshift = (note.yshift ?? 0) + added;
    added += own.added;
    return { ...note, text: own.text, yshift };
  });
  return { notes, added };
}

/** Each note under a figure pushes down the notes and the symbols of a key below it. */
export function wrapFoot(
  foot: Annotation[],
  shapes: Shape[],
  width: number,
): { notes: Annotation[]; shapes: Shape[]; added: number } {
  const wraps = foot.map(({ text = '', xshift = 0, font }) => wrapMarkup(text, width - xshift, font?.size));
  const addedAbove = (level: number): number =>
    wraps.reduce((sum, { added }, k) => sum + ((foot[k].yshift ?? 0) > level ? added : 0), 0);
  return {
    notes: foot.map((note, k): Annotation => {
      const { yshift = 0, yanchor } = note;
      const own = wraps[k].added * (yanchor === 'top' ? 0 : yanchor === 'middle' ? 0.5 : 1);
      return { ...note, text: wraps[k].text, yshift: yshift - addedAbove(yshift) - own };
    }),
    shapes: shapes.map((shape) => {
      if (shape.ysizemode !== 'pixel') return shape;
      const down = addedAbove(Number(shape.y1));
      return { ...shape, y0: Number(shape.y0) - down, y1: Number(shape.y1) - down };
    }),
    added: addedAbove(-Infinity),
  };
}

/** The label of a line across a panel. */
export function wrapLabel(shape: Shape, width: number): Shape {
  const { label } = shape;
  return label?.text
    ? { ...shape, label: { ...label, text: wrapMarkup(label.text, width, label.font?.size).text } }
    : shape;
}

/** Plotly sets a legend in one line if it can, and otherwise in columns as wide as the longest name. */
export function wrapLegend(traces: Data[], width: number): { data: Data[]; height: number; size: number } {
  const { size, symbol, line } = LEGEND;
  const isListed = (trace: Data): boolean => Boolean(trace.name) && !('showlegend' in trace && !trace.showlegend);
  const data = traces.map((trace) =>
    isListed(trace) ? { ...trace, name: wrapMarkup(trace.name ?? '', width - symbol, size).text } : trace,
  );
  const names = data.filter(isListed).map(({ name = '' }) => name);
  const widths = names.map((name) => symbol + Math.max(...name.split('<br>').map((own) => widthOf(own, size))));
  const isOneLine = widths.reduce((sum, own) => sum + own, 0) <= width;
  const across = isOneLine ? names.length : Math.max(1, Math.floor(width / Math.max(...widths)));
  const broken = names.reduce((sum, name) => sum + linesIn(name) - 1, 0);
  return { data, size, height: 10 + line * (Math.ceil(names.length / (across || 1)) + broken) };
}
