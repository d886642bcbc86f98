// PNG files through Node's own zlib, which takes a third of the time of the libraries' on a figure.
import crc32 from 'crc-32';
import { deflateSync } from 'node:zlib';
import type { Pixels } from '../../../core/pixels.js';

const SIGNATURE = Buffer.from('\x89PNG\r\n\x1a\n', 'latin1');
const COLOUR_TYPES = { indexed: 3, withOpacity: 6 };

function chunk(type: string, data: Uint8Array): Buffer {
  const whole = Buffer.concat([Buffer.alloc(4), Buffer.from(type), data, Buffer.alloc(4)]);
  whole.writeUInt32BE(data.length);
  whole.writeInt32BE(crc32.buf(whole.subarray(4, -4)), whole.length - 4);
  return whole;
}

/** With a palette, `data` has one index for each pixel. */
export function encodePng({ width, height, data }: Pixels, level: number, palette?: number[][]): Buffer {
  const header = Buffer.alloc(13);
  header.writeUInt32BE(width);
  header.writeUInt32BE(height, 4);
  header.set([8, palette ? COLOUR_TYPES.indexed : COLOUR_TYPES.withOpacity], 8);
  // Each row starts with a zero, for no filter. Flat colours need none.
  const length = data.length / height;
  const rows = new Uint8Array(height + data.length);
  for (let y = 0; y < height; y++) rows.set(data.subarray(y * length, (y + 1) * length), 1 + y * (length + 1));
  return Buffer.concat([
    SIGNATURE,
    chunk('IHDR', header),
    ...(palette ? [chunk('PLTE', Uint8Array.from(palette.flat()))] : []),
    chunk('IDAT', deflateSync(rows, { level })),
    chunk('IEND', new Uint8Array()),
  ]);
}
