import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readCases, readNetwork, readSeries } from '../../dist/index.js';
import { adviceFor } from '../../lib/reader/advice.js';
import { newFolder, outbreak, ROOT, write } from '../support/index.js';

const PAGE = { counts: 'Counts', where: 'Where', asWritten: 'As written' };

test.each([
  ['Add --counts daily.', "Add counts: 'daily'.", 'Add the setting “Counts: daily”.'],
  ['So add --as-written.', 'So add asWritten: true.', 'So add the setting “As written”.'],
  ['Use --where "a=b. --c".', "Use where: ['a=b. --c'].", 'Use the setting “Where: a=b. --c”.'],
  ['Zero (--absent-days).', 'Zero (the option absentDays).', 'Zero.'],
  ['It has 1.5 more. Choose with --region.', 'It has 1.5 more. Choose with the option regions.', 'It has 1.5 more.'],
  ['Add --as-of with the day before.', 'Add the option asOf with the day before.', ''],
  ['No counts. Run outbreak read --as series. Then go.', 'No counts. Then go.', 'No counts. Then go.'],
  ...['a --final.csv: it has "--counts daily" and "b. c".'].map((text) => [text, text, text]),
])('the advice "%s" is spelt for each door', (message, library, page) => {
  expect(['terminal', 'library', PAGE].map((door) => adviceFor(door, message))).toEqual([message, library, page]);
});

test('no message outside the commands names a flag that a notebook would be shown', () => {
  const named = ['reader', 'inference', 'analyses'].flatMap((folder) =>
    readdirSync(join(ROOT, 'lib', folder), { recursive: true })
      .filter((file) => file.endsWith('.ts') && !/^(advice|saved-flags)\.ts$/.test(file))
      .flatMap((file) => readFileSync(join(ROOT, 'lib', folder, file), 'utf8').split('\n'))
      .filter((line) => !/^\s*(\/\/|\/?\*)/.test(line))
      .flatMap((line) => line.match(/(?<=[\s('`])--[a-z][a-z-]*/g) ?? [])
      .map((flag) => (folder === 'reader' ? adviceFor('library', flag) : flag)),
  );
  expect(named.length).toBeGreaterThan(100);
  expect(named.filter((text) => text.includes('--'))).toEqual([]);
});

test('each reader of the library names options, and the command names flags', async () => {
  const file = (text) => write(join(newFolder(), 'a.csv'), text);
  const twice = file('date,cases\n2024-01-01,4\n2024-01-01,5\n2024-01-02,6\n2024-01-03,3');
  await expect(readCases(twice)).rejects.toThrow("Add repeats: 'sum' if");
  await expect(readSeries(twice)).rejects.toThrow("Add repeats: 'sum' if");
  await expect(readNetwork(file('from,to,spring,autumn\nA,B,1,2\nB,C,3,4\nC,A,5,6'))).rejects.toThrow(
    'with the option valueColumn',
  );
  expect((await outbreak(['read', twice, '--as', 'series'])).stderr).toContain('Add --repeats sum if');
});
