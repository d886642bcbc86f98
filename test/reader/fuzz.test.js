// bench/parsers.ts times the same files.
import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { awkwardFile } from '../../bench/awkward-files.ts';
import { randomStream } from '../../lib/numerics/random.js';
import { parseCases } from '../../lib/reader/cases.js';
import { parseNetwork } from '../../lib/reader/network.js';

const ENCODINGS = ['utf8', 'utf8', 'latin1', 'utf16le'];

test.each([
  [200, 1],
  [100, 30],
  [6, 300_000],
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

const PACKED = new URL('../fixtures/packed/', import.meta.url);

test.each(readdirSync(PACKED))(
  '%s with a damaged byte gives a result or an InputError',
  { tags: 'slow' },
  async (name) => {
    const clean = readFileSync(new URL(name, PACKED));
    const random = randomStream(1);
    const below = (limit) => Math.floor(random.uniform() * limit);
    const endings = new Set();
    for (let run = 0; run < 100; run++) {
      const bytes = Buffer.from(clean);
      // A letter keeps the base64 of a schema valid.
      bytes[below(bytes.length)] = run % 2 ? below(256) : 65 + below(26);
      await parseCases(bytes, name).catch((error) =>
        endings.add(error.name === 'InputError' ? error.name : error.stack),
      );
    }
    expect([...endings]).toEqual(['InputError']);
  },
);
