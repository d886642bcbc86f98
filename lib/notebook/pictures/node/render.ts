// Plotly's own SVG and a PNG of it, with no browser.
import { JSDOM, VirtualConsole } from 'jsdom';
import { readFileSync } from 'node:fs';
import type * as Plotly from 'plotly.js-dist';
import { Resvg } from '@resvg/resvg-js';
import { WIDTH, type Figure } from '../../../charts/theme.js';
import { toBase64 } from '../../../core/base64.js';
import { InputError } from '../../../core/errors.js';
import { PLOTLY_FILE } from '../../../host/node/packages.js';
import type { Picture } from '../pictures.js';
import { FONT_OPTIONS } from './fonts.js';
import { boundingBox, clientBox } from './measure.js';
import { encodePng } from './png.js';
import { previewOf } from './preview.js';
import { speedUpSelectors } from './select.js';

/** These paint on a canvas, which jsdom lacks: the picture would be silently empty. */
const NEEDS_CANVAS =
  /gl$|3d$|map$(?<!treemap)|^(histogram2d|image|surface|splom|parcoords|cone|volume|isosurface|streamtube)$/;

/** Plotly gets these as constants, since each look-up of a global in jsdom's window is a slow call into Node.js. */
const BUILT_INS =
  'Array, ArrayBuffer, DataView, Date, Infinity, JSON, Math, NaN, Number, Object, Promise, RegExp, String, Symbol, document, isFinite, isNaN, parseFloat, parseInt';

let page: { Plotly: typeof Plotly; JSON: JSON } | undefined;

function refuseDownload(): never {
  throw new InputError('This figure needs a download, and figures must work offline. For a map, use mapChart.');
}

function openPage(): NonNullable<typeof page> {
  const { window } = new JSDOM('<!doctype html><body></body>', {
    runScripts: 'outside-only',
    virtualConsole: new VirtualConsole(),
  });
  Object.assign(window.SVGElement.prototype, {
    getBBox(this: Element) {
      return boundingBox(this);
    },
    getBoundingClientRect(this: Element) {
      return clientBox(this);
    },
    getComputedTextLength(this: Element) {
      return boundingBox(this).width;
    },
  });
  Object.assign(window.HTMLCanvasElement.prototype, { getContext: () => null });
  Object.assign(window.URL, { createObjectURL: () => '' });
  Object.assign(window, { structuredClone, TextDecoder, TextEncoder });
  Object.assign(window, { XMLHttpRequest: refuseDownload, fetch: refuseDownload });
  speedUpSelectors(window.Element.prototype);
  window.eval(`{ const { ${BUILT_INS} } = window; ${readFileSync(PLOTLY_FILE, 'utf8')} }`);
  return window as unknown as NonNullable<typeof page>;
}

/** Plotly writes coordinates on maps with 15 digits. */
function shorten(svg: string): string {
  return svg.replace(/ d="[^"]*"/g, (path) => path.replace(/(\.\d\d)\d+(?![\de])/g, '$1'));
}

/** Plotly clips a legend to the width that it measured, which cuts the last name for a viewer with a wider font. */
function withWholeLegend(svg: string): string {
  return svg.replace(/(<g class="scrollbox"[^>]*?) clip-path="[^"]*"/g, '$1');
}

export async function renderFigure(figure: Figure): Promise<Picture> {
  const painted = figure.data.find(({ type }) => NEEDS_CANVAS.test(type ?? ''));
  if (painted) throw new InputError(`A trace of type "${painted.type}" cannot be drawn without a browser.`);
  const hasMap = figure.data.some(({ type }) => type === 'choropleth' || type === 'scattergeo');
  if (hasMap && figure.layout.geo?.visible !== false) refuseDownload();
  page ??= openPage();
  const { width = WIDTH, height = 450 } = figure.layout;
  // Plotly only accepts objects made in its own window.
  const copy = page.JSON.parse(JSON.stringify(figure)) as Figure;
  const address = await page.Plotly.toImage(copy, { format: 'svg', width, height });
  const svg = withWholeLegend(shorten(decodeURIComponent(address.slice(address.indexOf(',') + 1))));
  const drawn = new Resvg(svg, {
    font: FONT_OPTIONS,
    fitTo: { mode: 'zoom', value: 2 },
    background: '#fff',
    logLevel: 'off',
  }).render();
  const pixels = { width: drawn.width, height: drawn.height, data: drawn.pixels };
  return { svg, png: encodePng(pixels, 3).toString('base64'), preview: toBase64(previewOf(pixels)) };
}
