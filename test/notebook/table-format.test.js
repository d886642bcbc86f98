import { expect, test } from 'vitest';
import { presentTable, rowNameColumn } from '../../lib/notebook/table-format.js';
import { rowsText } from '../../lib/notebook/views.js';

const column = (cells, options) =>
  presentTable({ columns: ['a'], rows: cells.map((cell) => [cell]) }, { maxRows: 9, ...options }).rows.flat();

test.each([
  [
    [4.6234, 0.7, null],
    ['4.62', '0.70', '–'],
  ],
  [
    [25107, 9502],
    ['25,107', '9,502'],
  ],
  [
    [3467, 2021],
    ['3,467', '2,021'],
  ],
  [
    [7018.4, 0.05],
    ['7,018', '0.05'],
  ],
  [
    [123.456, 7.04],
    ['123.5', '7.0'],
  ],
  [
    [0.00002, 5.12345],
    ['2.00e-5', '5.123'],
  ],
  [
    [0, 0],
    ['0', '0'],
  ],
  [
    ['<b>', true],
    ['<b>', 'true'],
  ],
])('%j is shown as %j', (cells, texts) => expect(column(cells)).toEqual(texts));

test('digits and headings can be chosen, and a misspelt column is refused', () => {
  expect(column([-0.001, 2], { decimals: { a: 1 } })).toEqual(['0.0', '2.0']);
  const table = { columns: ['tStar_sd', 'R0', 'dateRep', 'constructor', 'b'], rows: [[1, 2, 3, 4, 5]] };
  expect(presentTable(table, { headings: { b: 'b (days)' }, maxRows: 1 }).headings).toEqual([
    'sd of t*',
    'R₀',
    'dateRep',
    'constructor',
    'b (days)',
  ]);
  expect(() => presentTable(table, { headings: { daterep: 'Date' }, maxRows: 1 })).toThrow('Did you mean "dateRep"?');
});

test.each([
  ['year', [2020, 2021], ['2020', '2021']],
  ['countyFips', [1001, 36061], ['1001', '36061']],
  ['passengers a year', [2020, 28905290], ['2,020', '28,905,290']],
  ['rhat', [1.006, 1.0096, 1.0104, 1.2], ['1.006', '1.0096', '1.0104', '1.200']],
  ['essBulk', [3467.3, 96.2], ['3,467', '96']],
  ['parameter', ['generationSd', 'Monday'], ['sd of the generation time', 'Monday']],
])('the column %s shows %j as %j', (name, cells, texts) => {
  const { rows } = presentTable({ columns: [name], rows: cells.map((cell) => [cell]) }, { maxRows: 9 });
  expect(rows.flat()).toEqual(texts);
});

test('the terminal has the headings and digits of a page', () => {
  const rows = [
    { method: 'default', meanLogWis: 0.131, meanWis: 4318.2, rhat: 1.006 },
    { method: 'tanh', meanLogWis: 0.2417, meanWis: 13206, rhat: 1.1 },
  ];
  expect(rowsText(rows).split('\n')).toEqual([
    'method   mean log WIS  mean WIS  R-hat',
    'default         0.131     4,318  1.006',
    'tanh            0.242    13,206  1.100',
  ]);
});

test.each([
  [0, ['Italy', 'growing'], ['Spain', 'shrinking']],
  [1, [7, 'default'], [7, 'tanh']],
  [1, ['Italy', '2020-04-25'], ['Italy', '2020-04-26']],
  [0, ['Italy', '0.9 ± 0.1'], ['Italy', '0.8 ± 0.1']],
])('column %i names the rows %j and %j', (names, ...rows) => {
  expect(rowNameColumn(presentTable({ columns: ['a', 'b'], rows }, { maxRows: 9 }))).toBe(names);
});
