// bench/parsers.ts times the same files.
import { expect, test } from 'vitest';
import { awkwardFile } from '../../bench/awkward-files.ts';
import { parseCases } from '../../lib/reader/cases.js';
import { parseNetwork } from '../../lib/reader/network.js';

const ENCODINGS = ['utf8', 'utf8', 'latin1', 'utf16le'];

test.each([
  [600, 1],
  [200, 30],
  [12, 300_000],
])('%d awkward files with %d odd characters each give a result or an InputError', async (count, size) => {
  const endings = new Set();
  for (let seed = size; seed < size + count; seed++) {
    const { name, isNetwork, text } = awkwardFile(seed);
    const bytes = Buffer.from(text(size), ENCODINGS[seed % ENCODINGS.length]);
    const ending = await (isNetwork ? parseNetwork : parseCases)(bytes, 'file').then(
      () => 'result',
      (error) => (error.name === 'InputError' ? error.name : `${name}: ${error.stack}`),
    );
    endings.add(ending);
  }
  expect([...endings].sort()).toEqual(['InputError', 'result']);
});
