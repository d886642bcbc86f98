// From bytes to rows: what other programs write around a table.
import { describe, expect, test } from 'vitest';
import { withoutEmptyColumns } from '../../lib/reader/formats/empty-columns.js';
import { firstRows, sheetOf } from '../../lib/reader/sheet.js';
import { read, series } from '../support/reading.js';

const COUNTS = [5, 9, 7, 12, 10, 14];
const rows = series('', COUNTS).slice(1);
const valuesIn = async (given, options) => (await read(given, options)).regions[0].values;

describe('a line that starts with #', () => {
  const numbered = rows.map((row, k) => `${k + 1},${row}`);
  const spaced = rows.map((row) => row.replace(',', ' '));
  const swapped = rows.map((row) => row.split(',').reverse().join(','));

  test.each([
    [['# in file,day,cases', ...numbered]],
    [['"# in file","day","cases"', ...numbered]],
    [['Ward 3', '', '# in file,day,cases', ...numbered]],
    [['# Made by "numpy', '# date,cases', '# -----', ...rows]],
    [['# of cases,date', ...swapped]],
    [['# date cases', ...spaced]],
    [['#date,cases', ...rows]],
  ])('is the header where no other is (%#)', async (lines) => {
    const { regions, notes } = await read(lines);
    expect(regions[0].values).toEqual(COUNTS);
    expect(notes[0]).toMatch(/values in "(# of )?cases"/);
  });

  test.each([
    [['# deaths, by day', 'date,cases', ...rows]],
    [['date,cases', '# day,deaths', ...rows]],
    [['date,cases', '# 2020-02-29,400', ...rows, '# 2020-03-07,500']],
    [['# 2020-02-29,400', ...rows]],
  ])('is otherwise a comment (%#)', async (lines) => expect(await valuesIn(lines)).toEqual(COUNTS));
});

describe("Excel's 16,382 empty columns", () => {
  const padded = (lines) => lines.map((line) => line + ','.repeat(16_384 - line.split(',').length));

  test('are dropped, and an empty cell in a column that is used is not', async () => {
    const plain = series('date,cases', [5, 9, null, 12]);
    expect(await read(padded(plain))).toEqual(await read(plain));
  });

  test('keep a cell that stands far down and to the right', () => {
    const lines = series('date,cases', Array(30).fill(3));
    lines[30] += ',,,x';
    const sheet = withoutEmptyColumns(
      sheetOf(
        '',
        padded(lines).map((line) => line.split(',')),
      ),
    );
    expect(
      firstRows(sheet, 40)
        .slice(-2)
        .map(({ cells }) => cells.slice(1)),
    ).toEqual([
      ['3', '', '', ''],
      ['3', '', '', 'x'],
    ]);
  });
});
