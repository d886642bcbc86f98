import { expect, test } from 'vitest';
import { writeOutputFolder } from '../../lib/host/node/output-folder.js';
import { compareWithRecord, readRecord, recordFiles, recordOfRun } from '../../lib/report/record.js';
import { newFolder } from '../support/index.js';

const run = ({ finding = 'holds', reproduced = 4.67, table = 'region,R0\nAustria,9.5\n', node = '20.20.0' } = {}) => ({
  node,
  scorecard: [{ paper: 'p', id: 'r0', finding, reproduced }],
  tables: new Map([['tables/p/fits.csv', table]]),
  notebooks: [],
});

test.each([
  [
    { reproduced: 4.67 + 1e-9, table: 'region,R0\nAustria,9.500000001\n' },
    'all',
    /matches the record, in 1 claim and 1 table/,
  ],
  [{ reproduced: 4.68 }, 'findings', /some numbers do: p\/r0\.$/],
  [{ table: 'region,R0\nAustria,9.6\n', node: '24.1.0' }, 'findings', /tables\/p\/fits\.csv\. .*Node\.js 20, and 24/],
  [{ table: 'region,R0\n' }, 'findings', /fits\.csv/],
  [{ finding: 'too-close', reproduced: 4.7 }, 'findings', /p\/r0/],
  [{ finding: 'unexplained' }, 'no', /differs from the record in 1 finding: p\/r0/],
  [{ finding: 'no-data', reproduced: null }, 'no', /p\/r0/],
])('a run with %j matches: %s', (changes, matches, text) => {
  expect(compareWithRecord(run(changes), run(), ['p'])).toMatchObject({ matches, text: expect.stringMatching(text) });
});

test('a folder of which there is no record is not compared', () => {
  expect(compareWithRecord(run(), run(), ['mine'])).toBeUndefined();
});

test("a record is read as it was written, without figures and without the publishers' data", async () => {
  const files = new Map([
    ...run().tables,
    ['figures/p/a.svg', '<svg/>'],
    ['tables/travel-restrictions/edges.csv', 'a'],
  ]);
  const folder = newFolder();
  await writeOutputFolder(folder, recordFiles(recordOfRun(files, run().scorecard)), () => {});
  expect(readRecord(folder)).toEqual(run({ node: process.versions.node }));
});
