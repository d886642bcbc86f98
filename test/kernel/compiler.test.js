import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { ownThread } from '../../lib/host/threads.js';
import { readNotebook, sourceText } from '../../lib/notebook/ipynb.js';
import { builtInFolders } from '../../lib/report/folders.js';
import { codeHash, readRecord } from '../../lib/report/record.js';

const compiler = ownThread({ worker: 'kernel/compiler-worker.js', manyObjects: true });
afterAll(() => compiler.close());

const notebooks = builtInFolders().flatMap(({ name, path, files }) =>
  files.map((file) => [`${name}/${file}`, readNotebook(join(path, file))]),
);

test('the record names the code of each of our notebooks as it is now, and no other', () => {
  expect(readRecord().notebooks.toSorted()).toEqual(notebooks.map(([, notebook]) => codeHash(notebook)).toSorted());
});

test('a type error is found only where types are checked', { tags: 'slow' }, async () => {
  const sources = ["import { DISEASES } from 'outbreak-workbook';", 'const count: number = DISEASES;'];
  expect(await compiler.call('compileNotebook', sources, true)).toBeUndefined();
  expect(await compiler.call('compileNotebook', sources, false)).toHaveLength(2);
});

test.for(notebooks)('%s is well typed, and compiles to the same unchecked', { tags: 'slow' }, async ([, { cells }]) => {
  const sources = cells.filter((cell) => cell.cell_type === 'code').map(sourceText);
  const compiled = async (checksTypes) =>
    (await compiler.call('compileNotebook', sources, checksTypes))?.map((cell) => ({ ...cell, declOutput: '' }));
  const checked = await compiled(true);
  expect(checked).toHaveLength(sources.length);
  expect(await compiled(false)).toEqual(checked);
});
