import { spawnSync } from 'node:child_process';
import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { cellsOf, joinTables, toTable } from '../../dist/datasets/tables.js';
import { newFolder, outbreak, readCsv, ROOT, write, writeNotebook } from '../support/index.js';

const ROWS = [
  { region: 'Austria', part: 'west', R: 0.8 },
  { region: 'Malta', part: 'south', R: null },
  { region: 'Italy', part: 'south', R: 1.4 },
  { region: 'Spain', part: 'south' },
];

test('a region with no R is not below 1, and does not lower a mean', () => {
  const table = toTable(ROWS);
  expect(table.query(table.R.lt(1)).region.values).toEqual(['Austria']);
  expect(cellsOf(table.groupby(['part']).col(['R']).mean()).rows).toEqual([
    ['west', 0.8],
    ['south', 1.4],
  ]);
});

test('what arithmetic leaves missing is an empty cell', () => {
  const table = toTable(ROWS);
  expect(cellsOf(table.loc({ columns: ['R'] }).mul(2)).rows).toEqual([[1.6], [null], [2.8], [null]]);
});

test('a time is shown as text', () => {
  expect(cellsOf([{ at: new Date(Date.UTC(2020, 2, 1, 18)) }]).rows).toEqual([['2020-03-01T18:00:00.000Z']]);
});

test('a join names a column that one table lacks', () => {
  expect(() => joinTables(toTable(ROWS), toTable([{ country: 'Malta' }]), { on: ['region'] })).toThrow('"region"');
});

const DERIVED = `import { joinTables, showTable, toTable } from 'outbreak-workbook';
const table = toTable(${JSON.stringify(ROWS)});
const known = table.query(table.column('R').gt(0));
const means = table.groupby(['part']).col(['R']).mean();
showTable(known.sortValues('R'), { display: means });
showTable(joinTables(known, means, { on: ['part'] }), { name: 'joined' });
`;

test('strict TypeScript takes the tables that danfo derives', { tags: 'slow' }, () => {
  const cwd = newFolder();
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(ROOT, join(cwd, 'node_modules/outbreak-workbook'), 'junction');
  write(join(cwd, 'use.mts'), `${DERIVED}// @ts-expect-error A column is no table.\nshowTable(table.column('R'));`);
  const flags = ['--strict', '--noEmit', '--skipLibCheck', '--module', 'nodenext', 'use.mts'];
  const compiler = join(ROOT, 'node_modules/typescript/bin/tsc');
  const { status, stdout } = spawnSync(process.execPath, [compiler, ...flags], { cwd, encoding: 'utf8' });
  expect(status, stdout).toBe(0);
});

test('a cell takes them too, and those of its own danfo', { tags: 'slow' }, async () => {
  const cwd = newFolder();
  const merged = `import { merge } from 'danfojs-node';
const both = merge({ left: table, right: means, on: ['part'], how: 'left' });
showTable(joinTables(both, both.loc({ columns: ['region'] }), { on: ['region'] }), { name: 'merged' });`;
  writeNotebook(join(cwd, 'own/a.ipynb'), DERIVED, merged);
  const { status, stderr } = await outbreak(['reproduce', 'own'], { cwd });
  expect(status, stderr).toBe(0);
  expect(readCsv(cwd, 'report/tables/own/joined.csv').map(({ region }) => region)).toEqual(['Austria', 'Italy']);
  expect(readCsv(cwd, 'report/tables/own/merged.csv')).toHaveLength(4);
});
