// Where the panels of a figure lie.
import { checkNumber } from '../core/checks.js';

export interface GridCell {
  x: [number, number];
  y: [number, number];
  /** In pixels. */
  width: number;
  height: number;
  /** What Plotly adds to the names of this cell's axes: '', '2', '3' and so on. */
  suffix: string;
}

export interface GridSize {
  count: number;
  columns: number;
  /** All in pixels. */
  width: number;
  rowHeight: number;
  gapX: number;
  gapY: number;
}

const MAX_PANELS = 300;
export const MAX_COLUMNS = 8;

/** Panels in rows from the top left, as fractions of the plotting area, and that area's height in pixels. */
export function grid({ count, columns, width, rowHeight, gapX, gapY }: GridSize): {
  cells: GridCell[];
  height: number;
} {
  checkNumber('The number of panels', count, { min: 1, max: MAX_PANELS });
  checkNumber('columns', columns, { min: 1, max: MAX_COLUMNS, whole: true });
  const height = Math.ceil(count / columns) * (rowHeight + gapY) - gapY;
  const pitch = (width + gapX) / columns;
  const cells = Array.from({ length: count }, (_, k): GridCell => {
    const left = (k % columns) * pitch;
    const top = Math.floor(k / columns) * (rowHeight + gapY);
    return {
      x: [left / width, Math.min(1, (left + pitch - gapX) / width)],
      y: [Math.max(0, 1 - (top + rowHeight) / height), 1 - top / height],
      width: pitch - gapX,
      height: rowHeight,
      suffix: k === 0 ? '' : String(k + 1),
    };
  });
  return { cells, height };
}
