import { decode } from 'fast-png';
import { expect, test } from 'vitest';
import { encodePng } from '../../lib/notebook/pictures/node/png.js';
import { previewOf } from '../../lib/notebook/pictures/node/preview.js';

const read = (bytes) => decode(bytes, { checkCrc: true });

test('another decoder reads the pixels of a PNG', () => {
  const data = Uint8Array.from({ length: 4 * 7 * 3 }, (_, k) => 37 * k);
  expect(read(encodePng({ width: 7, height: 3, data }, 3))).toMatchObject({ width: 7, height: 3, channels: 4, data });
});

test('each pixel of a preview is the mean of four, and an odd edge is dropped', () => {
  const [red, blue, white, black] = [
    [255, 0, 0, 255],
    [0, 0, 255, 255],
    [255, 255, 255, 255],
    [0, 0, 0, 255],
  ];
  const rows = [
    [red, red, white, white, black],
    [red, blue, white, white, black],
    [black, black, black, black, black],
  ];
  const { width, height, data, palette } = read(
    previewOf({ width: 5, height: 3, data: Uint8Array.from(rows.flat(2)) }),
  );
  expect([width, height, palette[data[0]], palette[data[1]]]).toEqual([2, 1, [191, 0, 64], [255, 255, 255]]);
});
