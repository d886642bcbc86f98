import { expect, test } from 'vitest';
import { addDays } from '../../lib/core/calendar.js';
import { knownOn } from '../../lib/core/known-on.js';
import { parseSeries } from '../../lib/reader/cases.js';
import { bytesOf, read, sum } from '../support/reading.js';

const ONSETS = [0, 2, 3, 3, 5, 6, 6, 6, 7, 9, 9, 10];
const DAILY = [1, 0, 1, 2, 0, 1, 3, 1, 0, 2, 1];
const on = (day) => addDays('2025-03-01', day);
const list = (header, row) => [header, ...ONSETS.map((day, k) => row(on(day), k, day))];

test.each([
  ['onset', (date) => date],
  ['date of onset', (date) => `${date} 1${date.at(-1)}:30`],
  ['id,source,date', (date, k) => `${k + 1},${k >> 1},${date}`],
  ['case_number,report_date', (date, k) => `${2025001 + 3 * k},${date}`],
  ['id,date,age', (date, k) => `${k + 1},${date},${20 + 3 * k}`],
  ['case,dt_onset,sex,weight', (date, k) => `${k + 101},${date},${'mf'[k % 2]},${60 + k}`],
  [
    'date_of_birth,date_reported,date_onset,date_of_death',
    (date, k, day) => `19${50 + k}-01-02,${on(day + 2)},${date},`,
  ],
  [
    'NU_NOTIFIC,DT_NOTIFIC,DT_SIN_PRI,CS_SEXO,FEBRE',
    (date, k, day) => `${7000 + 13 * k},${on(day + 1)},${date},F,${1 + (k % 2)}`,
  ],
  [
    'uniquekey,ill,dateonset,sex,age,beer,salmon,pork',
    (date, k) => `${(k * 37) % 101},1,${date},${k % 2},${18 + k},${k % 2},0,1`,
  ],
  ['patient_id,case_status,fecha_inicio_sintomas,confirmed', (date, k) => `p${k},confirmed,${date},1`],
  ['date,district,outcome', (date, k) => `${date},${['North', 'South'][k % 2]},recovered`],
  ['id,onset_date,days_in_hospital,contacts', (date, k) => `${k + 1},${date},${(k * 5) % 7},${(k * 3) % 11}`],
])('a list with %s is counted by row', async (header, row) => {
  const { regions } = await read(list(header, row));
  expect(regions.map(({ region, dates, values }) => [region, dates[0], values])).toEqual([
    ['All', '2025-03-01', DAILY],
  ]);
});

test.each([
  ['id,date,region,dengue', (k) => `${k + 1},${on(k >> 1)},${'AB'[k % 2]}x,${3 + ((k * 7) % 5)}`],
  ['date,age,sex,admissions', (k) => `${on(k >> 1)},${['0-17', '18+'][k % 2]},all,${3 + ((k * 7) % 5)}`],
  ['id,onset_date,sex,ill', (k) => `${k + 1},${on(k >> 1)},${'mf'[k % 2]},${3 + ((k * 7) % 5)}`],
])('a table with %s is no list', async (header, row) => {
  const { regions } = await read([header, ...Array.from({ length: 20 }, (_, k) => row(k))], { counts: 'daily' });
  expect(sum(regions.flatMap(({ values }) => values))).toBe(100);
});

const PEOPLE = list(
  'case_id,name,address,date_onset,date_reported,district,origin,infector',
  (date, k, day) =>
    `${k + 1},Secret${k},Secret Road ${k},${date},${k === 2 ? '' : on(day + (k % 3))},${k < 4 ? 'North' : 'South'},${k < 2 ? 'imported' : 'local'},${k >> 1}`,
);

test('any column can be the region, and every region has every day', async () => {
  const { regions, warnings } = await read(PEOPLE, { regionColumn: 'district' });
  expect([regions.map(({ values }) => [values.length, sum(values)]), warnings]).toEqual([
    [
      [11, 4],
      [11, 8],
    ],
    [],
  ]);
  expect(regions[0]).toMatchObject({ datedBy: 'onset', imported: [1, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0] });
  expect((await read(PEOPLE, { regions: ['north'] })).regions).toEqual([regions[0]]);
});

test('the second date says what was known when', async () => {
  const [all] = (await read(PEOPLE)).regions;
  expect(all.revisions.changes.slice(0, 2)).toEqual([
    { date: on(0), reported: on(0), change: 1 },
    { date: on(2), reported: on(3), change: 1 },
  ]);
  expect(knownOn(all, on(6)).values).toEqual([1, 0, 1, 2, 0, 1, 1]);
  for (let day = 0; day < 14; day++)
    expect((await read(PEOPLE, { asOf: on(day) })).regions[0].values).toEqual(knownOn(all, on(day)).values);
  const byReport = await read(PEOPLE, { dateColumn: 'date_reported' });
  expect([byReport.regions[0].datedBy, byReport.warnings.join()]).toEqual([
    'report',
    expect.stringMatching(/1 case with no date .* imputed/),
  ]);
});

test('cases with no date, a far one or a doubtful status or id are told in warnings', async () => {
  const rows = list('case_id,onset,status', (date, k) => `${k + 1},${date},confirmed`);
  const lines = [
    rows[0],
    ...[20, 21, 22, 23, 24].map((id) => `${id},NA,confirmed`),
    ...rows.slice(1),
    '30,2052-03-04,confirmed',
    `31,${on(10)},discarded`,
    `12,${on(10)},confirmed`,
    `1,${on(10)},confirmed`,
  ];
  const { regions, warnings } = await read(lines);
  expect(sum(regions[0].values)).toBe(13);
  expect(warnings.join('\n')).toMatch(
    /5 cases with no date.*\n.*1 case with a date years.*\n.*rules out 1 row.*\nLeft out as repeating.*\n.*"case_id" repeats/,
  );
  expect(sum((await read(lines, { asWritten: true })).regions[0].values)).toBe(15);
});

test('no personal field reaches a result or a message, whatever is asked', async () => {
  const faulty = [
    PEOPLE,
    [...PEOPLE, 'Secret,Secret', '99,Secret,Secret,Secret,,North,local,1'],
    PEOPLE.map((line) => line.replaceAll('2025-', '')),
    PEOPLE.map((line) => line.replace(/^[^,]*,/, '')),
  ];
  const asked = [
    {},
    { regionColumn: 'name' },
    { regionColumn: 'address' },
    { valueColumn: 'name' },
    { dateColumn: 'name' },
    { rows: 'counts' },
    { rows: 'counts', valueColumn: 'infector' },
    { regionsInColumns: true },
    { regions: ['West'] },
    { where: ['name=x'] },
  ];
  for (const lines of faulty) {
    for (const options of asked) {
      for (const outcome of [() => read(lines, options), () => parseSeries(bytesOf(lines), 'x', options)])
        expect(await outcome().then(JSON.stringify, ({ message }) => message), JSON.stringify(options)).not.toMatch(
          /secret/i,
        );
    }
  }
});

test.each(['infector', 'case_id'])('%s is never summed', async (valueColumn) => {
  for (const options of [{}, { repeats: 'sum', counts: 'daily' }])
    await expect(read(PEOPLE, { valueColumn, ...options })).rejects.toThrow(/its sum means nothing/);
});
