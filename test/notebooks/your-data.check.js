import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { between, exampleFile, readCases, readSeries } from '../../dist/index.js';
import { afterCells, codeOf, printedBy } from '../support/cells.js';
import { DATA, needing, newFolder, outbreak, readCsv, ROOT, write } from '../support/index.js';

const FIRST = 'your-data/1-fit-and-forecast.ipynb';
// The table itself, as a template falls back on the reader where the two differ.
const tableOf = (notebook) => [notebook, 'byDay', 'byDay.values'];
const rowsOf = (first, ...others) =>
  first.dates.map((date, day) => [date, ...[first, ...others].map(({ values }) => values[day])]);

needing({ 'the datasets': DATA }, "the table that danfo derives equals the reader's", () => {
  let derived;
  beforeAll(async () => {
    derived = await afterCells({
      italy: tableOf(FIRST),
      germany: tableOf('your-data/2-three-estimates-of-r.ipynb'),
      stringency: tableOf('your-data/3-r-and-measures.ipynb'),
    });
  });

  test("for Italy's cases", async () => {
    const { regions } = await readCases(await exampleFile('italy-protezione-civile.csv'));
    expect(derived.italy).toEqual(rowsOf(regions[0]));
  });

  test("for Germany's cases and its R, which is missing at first", async () => {
    const path = await exampleFile('germany-rki-nowcast.csv');
    const files = [await readCases(path), await readSeries(path, { valueColumn: 'PS_7_Tage_R_Wert' })];
    const [cases, r] = files.map(({ regions }) => between(regions[0], { until: '2020-06-30' }));
    const rows = derived.germany;
    expect(rows.map(([date, count]) => [date, count])).toEqual(rowsOf(cases));
    expect(rows.map(([date, , value]) => [date, value]).filter(([date]) => date >= r.dates[0])).toEqual(rowsOf(r));
    expect(rows[0][2]).toBeNull();
  });

  test('for the stringency index', async () => {
    const { regions } = await readSeries(await exampleFile('oxcgrt-stringency.csv'), { regions: ['Italy'] });
    const known = (rows) => rows.filter(([, value]) => value !== null);
    expect(known(derived.stringency)).toEqual(known(rowsOf(regions[0])));
  });
});

/** The first template up to its fit, with only its path changed, and then a cell that prints the counts it would fit. */
function withOwnFile(text) {
  const path = write(join(newFolder(), 'cases.csv'), text);
  const sources = codeOf(FIRST).map((source) => source.replace(/await exampleFile\(.*?\)/, () => JSON.stringify(path)));
  const last = sources.findIndex((source) => /^const cases\b/m.test(source));
  const [settings] = sources[last + 1].split('const all');
  const print = `const { from, until } = { from: cases.dates[0], until: cases.dates.at(-1), ...settings };
console.log(JSON.stringify(cases.values.filter((_, day) => cases.dates[day] >= from && cases.dates[day] <= until)));`;
  return [...sources.slice(0, last + 1), settings, print];
}

const HEADER = 'data,stato,nuovi_positivi\n';
const OWN_FILES = [
  [
    'other names, separators and dates',
    'Datum;Neue Fälle\n13.03.2020;5\n14.03.2020;3\n15.03.2020;8\n',
    [5, 3, 8],
    "the reader's counts",
  ],
  [
    'a row that comes twice',
    `${HEADER}2020-03-13,ITA,5\n2020-03-14,ITA,3\n2020-03-14,ITA,3\n2020-03-15,ITA,8\n`,
    [5, 3, 8],
    "the reader's counts",
  ],
  [
    'an absent day and an NA',
    `${HEADER}2020-03-13,ITA,5\n2020-03-15,ITA,NA\n2020-03-16,ITA,3\n2020-03-17,ITA,8\n`,
    [5, null, null, 3, 8],
    'our own table',
  ],
];

describe('the first template fits the right counts of a file', () => {
  let printed;
  beforeAll(async () => void (printed = await printedBy(OWN_FILES.map(([, text]) => withOwnFile(text)))));

  OWN_FILES.forEach(([name, , counts, source], k) =>
    test(`with ${name}`, () => {
      expect(JSON.parse(printed[k].at(-1))).toEqual(counts);
      expect(printed[k].join('')).toContain(`The fit takes ${source}.`);
    }),
  );
});

/** A made-up outbreak from long after the dates of the templates' examples, in each form that they take. */
function laterFiles() {
  const days = readCsv(ROOT, 'docs/examples/cases.csv').slice(0, 50);
  const withR = days.map(({ date, new_cases }, day) => `${date},${new_cases},${day < 38 ? 1.25 - day / 1000 : 0.85}`);
  const people = days
    .slice(0, 45)
    .flatMap(({ date, new_cases }, day) =>
      Array.from({ length: new_cases >> 3 }, (_, k) => `${date},${days[day + (k % 4)].date}`),
    );
  return {
    'italy-protezione-civile.csv': ['date,new_cases', ...days.map((row) => Object.values(row).join())],
    'germany-rki-nowcast.csv': ['Datum,PS_COVID_Faelle,PS_7_Tage_R_Wert', ...withR],
    'oxcgrt-stringency.csv': ['date,trips', ...days.map(({ date }, day) => `${date},${500 + 90 * Math.sin(day / 9)}`)],
    'ebola-sierra-leone-2014.csv': ['date_of_onset,date_of_report', ...people],
  };
}

test.each([
  ['2-three-estimates-of-r', 'agreement', { method: 'Cori', correlation: expect.any(Number) }],
  ['3-r-and-measures', 'lags', { pValue: expect.any(Number) }],
  ['5-ebola-by-district', 'ebola-districts', { region: 'All' }],
])('the template %s runs to its end when only its paths are changed', async (name, table, firstRow) => {
  const [cwd, files] = [newFolder(), laterFiles()];
  let count = 0;
  const own = readFileSync(join(ROOT, `notebooks/your-data/${name}.ipynb`), 'utf8').replace(
    /await exampleFile\('(.*?)'\)/g,
    (_, file) => (write(join(cwd, `own/${++count}.csv`), files[file].join('\n')), `'${count}.csv'`),
  );
  write(join(cwd, 'own/a.ipynb'), own);
  const { status, stderr } = await outbreak(['reproduce', 'own'], { cwd });
  expect(status, stderr).toBe(0);
  expect(readCsv(cwd, `report/tables/own/${table}.csv`)[0]).toMatchObject(firstRow);
});
