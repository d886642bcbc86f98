// From bytes to rows: what other programs write around a table.
import * as xlsx from '@e965/xlsx';
import { Uint8ArrayReader, Uint8ArrayWriter, ZipWriter } from '@zip.js/zip.js';
import { unzipSync, zipSync } from 'fflate';
import { readFileSync } from 'node:fs';
import { brotliCompressSync, constants, gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { withoutEmptyColumns } from '../../lib/reader/formats/empty-columns.js';
import { codecsWithinLimit } from '../../lib/reader/formats/parquet-codecs.js';
import { cleanCell, firstRows, sheetOf } from '../../lib/reader/sheet.js';
import { bytesOf, read, series, sum } from '../support/reading.js';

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

const packed = (name) => readFileSync(new URL(`../fixtures/packed/${name}`, import.meta.url));

// pyarrow and Python's zipfile wrote these, from the same made-up counts.
test.each([
  'brotli.parquet',
  'gzip.parquet',
  'lz4.parquet',
  'zstd.parquet',
  'auckland-pandas-only.parquet',
  'india-midnight.parquet',
  'los-angeles-evening.parquet',
  'streamed.zip',
  'streamed-stored.zip',
  'streamed-zip64.zip',
])('%s gives each count on its own day', async (name) => {
  const [{ dates, values }] = (await read(packed(name))).regions;
  expect([dates[0], values]).toEqual(['2020-03-01', Array.from({ length: 60 }, (_, k) => (k * 37) % 101)]);
});

test("pandas' midnights in Berlin are not a day earlier", async () =>
  expect((await read(packed('berlin-midnight.parquet'))).regions[0].dates.at(-1)).toBe('2024-02-09'));

describe('a gzip of several members', () => {
  const members = ['date,cases', ...rows].map((line) => gzipSync(`${line}\n`));

  test('is read to its end', async () => {
    expect(await valuesIn(Buffer.concat([...members, Buffer.alloc(512)]))).toEqual(COUNTS);
    expect(sum(await valuesIn(packed('two-members.csv.gz')))).toBe(846);
  });

  test.each([
    ['is cut short', (last) => last.subarray(0, -3)],
    ['has the wrong checksum', (last) => Buffer.concat([last.subarray(0, -8), Buffer.alloc(4), last.subarray(-4)])],
    ['has lost its start', (last) => Buffer.concat([Buffer.alloc(4), last.subarray(4)])],
  ])('is refused if the last one %s', (_, spoil) =>
    expect(read(Buffer.concat([...members.slice(0, -1), spoil(members.at(-1))]))).rejects.toThrow(
      'damaged or cut short',
    ),
  );
});

describe('a zip archive', () => {
  async function zipped(files, options) {
    const writer = new ZipWriter(new Uint8ArrayWriter(), { useWebWorkers: false, ...options });
    for (const [name, bytes] of Object.entries(files)) await writer.add(name, new Uint8ArrayReader(bytes));
    return writer.close();
  }
  const text = bytesOf(['date,cases', ...rows]);

  test('that is a workbook may be streamed, in zip64', async () => {
    const sheet = xlsx.utils.aoa_to_sheet(['date,cases', ...rows].map((row) => row.split(',')));
    const files = unzipSync(xlsx.write(xlsx.utils.book_new(sheet), { type: 'buffer' }));
    expect(await valuesIn(await zipped(files, { zip64: true, dataDescriptor: true }))).toEqual(COUNTS);
  });

  test('with a password says so', async () =>
    expect(read(await zipped({ 'a.csv': text }, { password: 'x', zipCrypto: true }))).rejects.toThrow(
      'locked with a password',
    ));

  test.each([
    ['a.csv', 301e6, 'unpacks to more than 300 MB'],
    ['xl/workbook.xml', 201e6, 'unpacks to more than 200 MB'],
    ['a.csv', 100, 'damaged'],
  ])('whose %s declares %d bytes is refused', (name, size, message) => {
    const bytes = Buffer.from(zipSync({ [name]: Buffer.concat(Array(1000).fill(text)) }));
    for (const at of [22, bytes.lastIndexOf('PK\x01\x02') + 24]) bytes.writeUInt32LE(size, at);
    return expect(read(bytes)).rejects.toThrow(message);
  });
});

test('a Parquet page gives no more than it declares, and the pages no more than the limit', () => {
  const large = Buffer.alloc(1e6, 'a');
  const { BROTLI, GZIP } = codecsWithinLimit();
  const brotli = brotliCompressSync(large, { params: { [constants.BROTLI_PARAM_QUALITY]: 2 } });
  expect(Buffer.from(BROTLI(brotli, 3)).toString()).toBe('aaa');
  expect(() => GZIP(gzipSync(large), 3)).toThrow('damaged');
  expect(() => BROTLI(brotli, 300e6)).toThrow('more than 300 MB');
});

test('very long cells stay apart, and spaces round a number do not make it one of them', async () => {
  const outline = '1,000'.repeat(1000);
  expect(new Set(['a', 'b', 'a'].map((end) => cleanCell(outline + end))).size).toBe(2);
  expect(
    await valuesIn(['date,cases,outline', ...rows.map((row) => `${row}${' '.repeat(3000)},"${outline}"`)]),
  ).toEqual(COUNTS);
});

test.each([
  ['a cell', () => `date,cases,note\n${rows.join(',\n')},"1${',000'.repeat(8e6)}x"`],
  [
    'a JSON string',
    () =>
      `{"note":"${'\\n'.repeat(8e6)}","rate":NaN,"data":${JSON.stringify(rows.map((row) => ({ date: row.slice(0, 10), cases: row.slice(11) })))}}`,
  ],
])('millions of repeats in %s overflow no stack', { tags: 'slow' }, async (_, text) =>
  expect(await valuesIn(Buffer.from(text()))).toEqual(COUNTS),
);
