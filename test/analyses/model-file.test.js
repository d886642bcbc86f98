// Covariates from the tables beside a model.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readModel } from '../../lib/analyses/model-file.js';
import { newFolder, write } from '../support/index.js';

async function read(keys, table) {
  const folder = newFolder();
  write(join(folder, 'x.csv'), table.replaceAll(' ', '\n'));
  const text = `strata: { age: [young, old] }\nparameters: { x: { file: x.csv, ${keys} } }\ncompartments: { I: 1 }`;
  const { byDay, value } = (await readModel(write(join(folder, 'model.yaml'), text))).parameters.x;
  return byDay ?? { value };
}

test.each([
  ['by t, with a gap', '', 't,x 0,1.5 1, 4,-2', { 0: 1.5, 4: -2 }],
  [
    'by uneven dates',
    '',
    'date,x 2026-01-13,1 2026-01-16,2 2026-02-20,3',
    { '2026-01-13': 1, '2026-01-16': 2, '2026-02-20': 3 },
  ],
  ['by named weeks, from their Mondays', '', 'week,x 2026-W02,1 2026-W03,2', { '2026-01-05': 1, '2026-01-12': 2 }],
  [
    'by named months',
    '',
    'month,x 2026-01,1 2026-02,2 2026-03,3',
    { '2026-01-01': 1, '2026-02-01': 2, '2026-03-01': 3 },
  ],
  ['by a named column', 'column: b', 'date,a,b 2026-01-13,1,2 2026-01-14,3,4', { '2026-01-13': 2, '2026-01-14': 4 }],
  [
    'by week, from the date that is written',
    '',
    'date,x 2026-01-04,1 2026-01-11,2 2026-01-18,3 2026-01-25,4',
    { '2026-01-04': 1, '2026-01-11': 2, '2026-01-18': 3, '2026-01-25': 4 },
  ],
  [
    'by member, of which one begins late',
    'over: age',
    't,age,x 0,young,1 2,young,3 2,old,4',
    { 0: { young: 1, old: 4 }, 2: { young: 3, old: 4 } },
  ],
  [
    'not, with one row for each member',
    'over: age',
    'date,age,x 2021-03-21,young,1 2021-03-21,old,2',
    { value: { young: 1, old: 2 } },
  ],
])('a covariate is read: %s', async (_, keys, table, expected) => {
  expect(await read(keys, table)).toEqual(expected);
});

test.each([
  ['', 'age,x young,1 old,2', /x\.csv: "over" must name/],
  ['column: c', 't,a,b 0,1,2 1,3,4', /x\.csv: .*"c"/],
  ['', 't,region,x 0,Aland,1 0,Borland,2 1,Aland,1 1,Borland,2', /2 regions/],
  ['over: age', 't,x 0,1 1,2', /not by age/],
])('{ %s } with the table %s is refused', async (keys, table, message) => {
  await expect(read(keys, table)).rejects.toThrow(message);
});
