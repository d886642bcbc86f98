import fc from 'fast-check';
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { inOrder } from '../../lib/core/concurrency.js';
import { claimOutputFolder, writeOutputFolder } from '../../lib/host/node/output-folder.js';
import { Spool } from '../../lib/host/node/spool.js';
import { newFolder, readJson, write } from '../support/index.js';

const contents = (folder) =>
  Object.fromEntries(
    readdirSync(folder)
      .filter((file) => !file.startsWith('.'))
      .map((file) => [file, readFileSync(join(folder, file), 'utf8')]),
  );

test("a second run replaces and removes our files, and keeps all of the user's", async () => {
  const folder = newFolder();
  const warnings = [];
  const save = (files) =>
    writeOutputFolder(folder, new Map(Object.entries(files)), (message) => warnings.push(message));
  await save({ 'a.csv': '1', 'b.csv': '1', 'stale.csv': '1', 'stale-edited.csv': '1' });
  for (const file of ['b.csv', 'stale-edited.csv', 'notes.txt', 'new.csv']) write(join(folder, file), 'mine');
  await save({ 'a.csv': '2', 'b.csv': '2', 'new.csv': '2' });
  expect(contents(folder)).toEqual({
    'a.csv': '2',
    'b.csv': '2',
    'b.yours-1.csv': 'mine',
    'new.csv': '2',
    'new.yours-1.csv': 'mine',
    'notes.txt': 'mine',
    'stale-edited.csv': 'mine',
  });
  expect(warnings).toHaveLength(2);
});

test("a folder with someone else's index.html is refused untouched", async () => {
  const folder = newFolder();
  write(join(folder, 'index.html'), 'mine');
  await expect(claimOutputFolder(folder, 'fit', ['index.html'])).rejects.toThrow(
    /index\.html exists, and we did not write it/,
  );
  expect(readdirSync(folder)).toEqual(['index.html']);
});

test("one command does not replace another's output", async () => {
  const folder = newFolder();
  await claimOutputFolder(folder, 'batch', ['results.json']);
  await writeOutputFolder(folder, new Map([['results.json', '[]']]));
  await claimOutputFolder(folder, 'batch', ['results.json']);
  await expect(claimOutputFolder(folder, 'rt', ['rt.csv'])).rejects.toThrow(/holds the output of "outbreak batch"/);
  rmSync(join(folder, 'results.json'));
  await claimOutputFolder(folder, 'rt', ['rt.csv']);
});

test('a folder from a later release is refused', async () => {
  const folder = newFolder();
  write(join(folder, '.outbreak-files.json'), '{"version": 2}');
  await expect(claimOutputFolder(folder, 'fit', [])).rejects.toThrow(/is 2, and this release reads up to 1/);
});

test('a spool of any size is written whole, under its true hash, and leaves nothing behind', async () => {
  await fc.assert(
    fc.asyncProperty(fc.array(fc.tuple(fc.string({ unit: 'binary' }), fc.nat(20_000))), async (parts) => {
      const folder = newFolder();
      const texts = parts.map(([text, times]) => text.repeat(times));
      const spool = texts.reduce((own, text) => own.add(text), new Spool(folder));
      await writeOutputFolder(folder, new Map([['all.txt', spool]]));
      expect(readFileSync(join(folder, 'all.txt'), 'utf8') === texts.join('')).toBe(true);
      expect(readJson(folder, '.outbreak-files.json').files).toEqual({
        'all.txt': [createHash('sha256').update(texts.join('')).digest('hex')],
      });
      expect(readdirSync(folder).sort()).toEqual(['.outbreak-files.json', 'all.txt']);
    }),
    { numRuns: 25 },
  );
});

test('results that finish in any order are passed on in order, and none is held longer than it must be', () => {
  fc.assert(
    fc.property(fc.shuffledSubarray([0, 1, 2, 3, 4, 5, 6]), (order) => {
      const taken = [];
      const finish = inOrder((value) => taken.push(value));
      for (const index of order) finish(index, index);
      const firstAbsent = [0, 1, 2, 3, 4, 5, 6, 7].find((index) => !order.includes(index));
      expect(taken).toEqual([...Array(firstAbsent).keys()]);
    }),
  );
});
