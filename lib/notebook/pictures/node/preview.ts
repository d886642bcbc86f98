// A small picture of a figure, to be stored in a notebook.
import { createRequire } from 'node:module';
import type { Pixels } from '../../../core/pixels.js';
import { encodePng } from './png.js';

// Its build for Node.js has no names that an import could find.
const require = createRequire(import.meta.url);
const gifenc = require('gifenc') as {
  quantize(rgba: Uint8Array, colours: number): number[][];
  applyPalette(rgba: Uint8Array, palette: number[][]): Uint8Array;
};

const EVERY_SECOND = 0xff00ff;

/** Each pixel is the mean of four. */
function halved({ width, height, data }: Pixels): Pixels {
  const [across, down] = [width >> 1, height >> 1];
  const large = new Int32Array(data.buffer, data.byteOffset, width * height);
  const small = new Int32Array(across * down);
  // Every second colour at once, each with room for its carries.
  const mean = (at: number, shift: number): number => {
    const above = ((large[at] >> shift) & EVERY_SECOND) + ((large[at + 1] >> shift) & EVERY_SECOND);
    const below = ((large[at + width] >> shift) & EVERY_SECOND) + ((large[at + width + 1] >> shift) & EVERY_SECOND);
    return (((above + below + 0x20002) >> 2) & EVERY_SECOND) << shift;
  };
  for (let y = 0, to = 0; y < down; y++)
    for (let x = 0, at = 2 * y * width; x < across; x++, at += 2) small[to++] = mean(at, 0) | mean(at, 8);
  return { width: across, height: down, data: new Uint8Array(small.buffer) };
}

/** From a picture at twice the figure's size, a PNG at its own size with a palette of colours. */
export function previewOf(large: Pixels): Uint8Array {
  const { width, height, data } = halved(large);
  // White is set apart, as the mean of the lightest colours would tint the background.
  const palette = [[255, 255, 255], ...gifenc.quantize(data, 255)];
  const indices = gifenc.applyPalette(data, palette);
  return encodePng({ width, height, data: indices }, 6, palette);
}
