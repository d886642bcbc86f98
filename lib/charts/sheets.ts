// Where a figure that is too tall for a sheet of paper can be cut.
import { arrangementOf, isUpright } from './subplots.js';
import { WIDTH, type Figure } from './theme.js';

/** Heights over widths: of what fits a sheet with its caption, and of the tallest figure that is shrunk to fit. */
const [SHEET, SHRUNK] = [1.25, 1.35];
/** In pixels, of half a letter. */
const HALF_LETTER = 3.5;

/** The parts to print, as pixels from the top. A cut runs between two rows of panels, and through no title. */
export function sheetsOf({ layout }: Figure): { top: number; height: number }[] {
  const { width = WIDTH, height: whole = 0 } = layout;
  const arrangement = arrangementOf(layout);
  if (!arrangement || whole <= SHRUNK * width) return [{ top: 0, height: whole }];
  const { rows, margin, height, headingHeight } = arrangement;
  const fromTop = (y: number): number => margin.t + (1 - y) * height;
  const titles = (layout.annotations ?? []).filter(isUpright);
  const possible = rows
    .slice(1)
    .map(([{ y }]) => Math.round(fromTop(y[1]) - headingHeight - 2))
    .filter((cut) =>
      titles.every(({ y, text = '' }) => Math.abs(fromTop(Number(y)) - cut) > HALF_LETTER * text.length),
    );
  const tops = [0];
  for (let top = 0; whole - top > SHEET * width;) {
    const later = possible.filter((cut) => cut > top);
    if (later.length === 0) break;
    top = later.findLast((cut) => cut - top <= SHEET * width) ?? later[0];
    tops.push(top);
  }
  return tops.map((top, k) => ({ top, height: (tops.at(k + 1) ?? whole) - top }));
}
