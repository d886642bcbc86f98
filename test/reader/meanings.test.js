// What the rows of a table of counts mean.
import * as xlsx from '@e965/xlsx';
import { describe, expect, test } from 'vitest';
import { addDays } from '../../lib/core/calendar.js';
import { knownOn } from '../../lib/core/known-on.js';
import { between, sumSeries } from '../../lib/core/series.js';
import { historyOn } from '../../lib/inference/backtest.js';
import { read, reportsOf, series, sum } from '../support/reading.js';

const SEASON = [21, 34, 56, 81, 90, 76, 64, 52, 43, 35, 30];
const first = async (lines, options) => (await read(lines, options)).regions[0];
const counts = async (lines, options) => Object.values(reportsOf(await first(lines, options)));
const warned = async (lines, options) => (await read(lines, options)).warnings.join('\n');
const totals = (values, total = 0) => values.map((value) => (total += value));

describe('snapshots', () => {
  /** Week `k` first has 10k + 5 cases, and a week later 10k + 10. */
  const snapshots = (row, every = () => true) =>
    [1, 2, 3].flatMap((seen) =>
      [1, 2, 3].flatMap((k) => (k <= seen && every(seen, k) ? row(seen, k, 10 * k + (k < seen ? 10 : 5)) : [])),
    );
  const saturday = (k) => addDays('2025-01-04', 7 * (k - 1));
  const HUB = [
    'as_of,target,target_end_date,location,observation',
    ...snapshots((seen, k, count) => [
      `${addDays(saturday(seen), 4)},wk inc rsv hosp,${saturday(k)},US,${count}`,
      `${addDays(saturday(seen), 4)},wk inc rsv prop ed visits,${saturday(k)},US,0.01`,
    ]),
  ];
  test.each([
    ['a hub', HUB],
    ['a hub, newest first', [HUB[0], ...HUB.slice(1).reverse()]],
    [
      "Delphi's issues, with changes only",
      [
        'region,epiweek,issue,lag,num_cases',
        ...snapshots(
          (seen, k, count) => `nat,20250${k},20250${seen},${seen - k},${count}`,
          (seen, k) => seen - k < 2,
        ),
      ],
    ],
    [
      'numbered versions',
      ['version,week_ending,new_cases', ...snapshots((seen, k, count) => `v${seen + 8},${saturday(k)},${count}`)],
    ],
    [
      'any second date',
      ['pulled,date,new_cases', ...snapshots((seen, k, count) => `${saturday(seen)},${saturday(k)},${count}`)],
    ],
    [
      'a date of report',
      [
        'reference_date,report_date,new_cases',
        ...snapshots((seen, k, count) => `${saturday(k)},${saturday(seen)},${count}`),
      ],
    ],
    [
      'totals',
      [
        'Datenstand,date,cumulative_cases',
        ...snapshots((seen, k, count) => `${saturday(seen)},${saturday(k)},${[0, 20, 50][k - 1] + count}`),
      ],
    ],
    [
      'a column for each date',
      [
        'vintage,region,2025-01-04,2025-01-11,2025-01-18',
        '2025-01-08,North,15,,',
        '2025-01-15,North,20,25,',
        '2025-01-22,North,20,30,35',
      ],
    ],
  ])('of %s give the latest counts', async (_, lines) => {
    expect(reportsOf(await first(lines, { counts: /cumul/.test(lines[0]) ? undefined : 'daily' }))).toEqual({
      '2025-01-04': 20,
      '2025-01-11': 30,
      '2025-01-18': 35,
    });
  });

  test('are all kept, with the target and the code', async () => {
    const { regions, target, warnings } = await read(HUB);
    expect([target, warnings]).toEqual(['wk inc rsv hosp', []]);
    expect(regions[0]).toMatchObject({ code: 'US', datedBy: 'admission' });
    expect(regions[0].revisions.asOf).toEqual(['2025-01-08', '2025-01-15', '2025-01-22']);
    expect(regions[0].revisions.changes.map(({ change }) => change)).toEqual([15, 5, 25, 5, 35]);
  });

  test('give what was known on a date, to the reader and to a backtest', async () => {
    const all = await first(HUB);
    const then = { '2025-01-04': 20, '2025-01-11': 25 };
    expect(reportsOf(await first(HUB, { asOf: '2025-01-20' }))).toEqual(then);
    expect(reportsOf(historyOn(all, '2025-01-20', 60))).toEqual(then);
    expect(knownOn(all, '2025-01-20').cumulative.at(-1)).toBe(45);
    await expect(read(HUB, { asOf: '2025-01-05' })).rejects.toThrow(/nothing in it was known on 2025-01-05/);
  });

  test('survive a cut and a sum', async () => {
    const all = await first(HUB);
    expect(reportsOf(knownOn(between(all, { from: '2025-01-05' }), '2025-01-20'))).toEqual({ '2025-01-11': 25 });
    const twice = sumSeries([all, all]);
    expect([reportsOf(knownOn(twice, '2025-01-20')), twice.spans[7]]).toEqual([
      { '2025-01-04': 40, '2025-01-11': 50 },
      7,
    ]);
  });

  test('that are complete drop what they no longer have', async () => {
    const rows = (asOf, ages) =>
      ['03-01', '03-02', '03-03'].flatMap((day) => ages.map((age) => `${asOf},2025-${day},${age}`));
    const lines = [
      'as_of,date,age,new_cases',
      ...rows('2025-03-04', ['0-17,5', '18-64,8', '65+,2', 'unknown,1']),
      ...rows('2025-03-05', ['0-17,5', '18-64,8', '65+,3']),
    ];
    expect(await counts(lines)).toEqual([16, 16, 16]);
  });

  test('are told from the cases that each report added', async () => {
    const lines = [
      'onset_date,report_date,n',
      ...[0, 1, 2].flatMap((day) =>
        [9, 4, 1].map((n, late) => `${addDays('2025-03-01', day)},${addDays('2025-03-01', day + late)},${n + day}`),
      ),
    ];
    const { regions, warnings } = await read(lines);
    expect([regions[0].values, knownOn(regions[0], '2025-03-02').values]).toEqual([
      [14, 17, 20],
      [13, 10],
    ]);
    expect(warnings.join()).toMatch(/summed.*--repeats/);
    expect(await counts(lines, { repeats: 'last', counts: 'daily' })).toEqual([1, 2, 3]);
  });
});

test('--as-of drops later rows and columns before any guess', async () => {
  const lines = series('date,cases', [3, 5, 9, 14, 22, 35, 50, 80, 60, 30, 10, 'junk']);
  const [cut, short] = [await read(lines, { asOf: '2020-03-08' }), await read(lines.slice(0, 9))];
  expect([cut.regions, cut.warnings]).toEqual([short.regions, short.warnings]);
  expect(
    await counts(['Province/State,Country/Region,3/13/20,3/14/20,3/15/20', ',Chad,4,9,x y'], { asOf: '2020-03-14' }),
  ).toEqual([4, 5]);
});

describe('new cases or totals', () => {
  const RISING = [120, 135, 150, 190, 240, 330, 470, 700, 1010];
  test.each([
    ['a header that says so', series('date,weekly_admissions', RISING, '2025-10-04', 7)],
    [
      'the publisher',
      [
        'target_end_date,location,observation',
        ...series(
          '',
          RISING.map((count) => `06,${count}`),
          '2025-10-04',
          7,
        ).slice(1),
      ],
    ],
    [
      'a column of totals',
      series(
        'date,positive,total',
        RISING.map((count, k) => `${count},${totals(RISING)[k]}`),
      ),
    ],
    [
      'the other regions',
      [
        'date,region,cases',
        ...series(
          '',
          RISING.map((count) => `A,${count}`),
        ).slice(1),
        ...series(
          '',
          [900, 40, 800, 30, 700, 90, 800, 20, 600].map((count) => `B,${count}`),
        ).slice(1),
      ],
    ],
  ])('a rise is settled by %s', async (_, lines) => {
    const { regions, warnings } = await read(lines, { regions: /,region,/.test(lines[0]) ? ['A'] : undefined });
    expect([sum(regions[0].values), warnings]).toEqual([sum(RISING), []]);
  });

  test.each([
    ['date,cases', 1],
    ['date,value', 7],
    ['date,total', 1],
    ['date,Total Influenza Admissions', 7],
    ['date,total_cases', 7, true],
    ['date,total_cases', 1, false],
  ])('a rise under %s, %i days apart, is not settled in silence', async (header, step, doubt = true) => {
    expect(/3,345 cases .* 1,010 .*--counts/.test(await warned(series(header, RISING, '2025-10-04', step)))).toBe(
      doubt,
    );
  });

  test.each([
    [
      'a calendar year',
      series('date,cases_ytd', [400, 420, 450, 12, 30], '2025-12-13', 7),
      [400, 20, 30, 12, 18],
      /^$/,
    ],
    [
      'a season',
      series('date,cum_cases', [300, 340, 380, 400, 420, 450, 12, 30, 41], '2025-08-23', 7),
      [300, 40, 40, 20, 20, 30, 12, 18, 11],
      /new season.*--as-written/,
    ],
  ])('totals that start again with %s are continued', async (_, lines, expected, warning) => {
    expect([await counts(lines), await warned(lines)]).toEqual([expected, expect.stringMatching(warning)]);
    expect(Math.min(...(await counts(lines, { asWritten: true })))).toBe(-438);
  });
});

describe('weeks and months', () => {
  const weeks = (header, row) => [header, ...SEASON.map((count, k) => `${row(k + 1)},${count}`)];
  const two = (k) => String(k).padStart(2, '0');
  test.each([
    ['Current MMWR Year,MMWR WEEK,cases', (k) => `2026,${k}`, '2026-01-10'],
    ['ano,semana_epidemiologica,casos', (k) => `2026,${k}`, '2026-01-10'],
    ['mmwr_year,mmwr_week,cases', (k) => `2026.0,${k}.0`, '2026-01-10'],
    ['SE,casos', (k) => `2026${two(k)}`, '2026-01-10'],
    ['ISO_YEAR,ISO_WEEK,cases', (k) => `2026,${k}`, '2026-01-04'],
    ['Meldewoche,Fälle', (k) => `2026-W${two(k)}`, '2026-01-04'],
    ['year,week,cases', (k) => `2024,${k}`, '2024-01-07'],
    ['year,week,cases', (k) => (k < 4 ? `2025,${49 + k}` : `2026,${k - 3}`), '2025-12-14'],
    ['week_start,cases', (k) => addDays('2025-12-28', 7 * k), '2026-01-10'],
    ['week,cases', (k) => addDays('2025-12-29', 7 * k), '2026-01-11'],
    ['geo_value,time_value,value', (k) => `pa,${addDays('2025-12-28', 7 * k)}`, '2026-01-10'],
    ['from,to,cases', (k) => `${addDays('2025-12-28', 7 * k)},${addDays('2026-01-03', 7 * k)}`, '2026-01-10'],
    ['month,cases', (k) => `2024-${two(k + 1)}`, '2024-02-29', 29],
    ['year,month,cases', (k) => `2024,${k}`, '2024-01-31', 31],
    [
      'period,cases',
      (k) => `${'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov'.split(' ')[k - 1]} 2024`,
      '2024-01-31',
      31,
    ],
    ['month,cases', (k) => `01/${two(k)}/2024`, '2024-01-31', 31],
  ])('%s (%#)', async (header, row, end, span = 7) => {
    const { regions, warnings } = await read(weeks(header, row));
    expect([regions[0].dates[0], regions[0].spans[0], sum(regions[0].values), warnings]).toEqual([
      end,
      span,
      sum(SEASON),
      [],
    ]);
  });

  test.each([
    ['epi_year,epi_week,cases', (k) => `2026,${k}`, /MMWR.*--weeks/, { weeks: 'iso' }, '2026-01-04'],
    [
      'date,cases',
      (k) => addDays('2025-12-29', 7 * k),
      /Mondays.*--period-dates/,
      { periodDates: 'start' },
      '2026-01-11',
    ],
    ['date,cases', (k) => `01/${two(k)}/2024`, /first of each month.*--date-order/, { dateOrder: 'dmy' }, '2024-01-31'],
  ])('%s can be read in two ways (%#)', async (header, row, warning, options, end) => {
    expect(await warned(weeks(header, row))).toMatch(warning);
    expect([(await first(weeks(header, row), options)).dates[0], await warned(weeks(header, row), options)]).toEqual([
      end,
      '',
    ]);
  });

  test('a week 53 that does not exist is refused', () =>
    expect(read(['year,week,new', '2025,52,4', '2025,53,5'], { weeks: 'iso' })).rejects.toThrow(
      /2025 has no ISO week 53/,
    ));

  test('periods that overlap are not counted twice', async () => {
    const lines = [
      'calendar_start_date,calendar_end_date,dengue_total',
      '2021-01-01,2021-12-31,500',
      '2022-01-01,2022-01-20,70',
      '2021-06-06,2021-06-12,9',
      '2022-01-02,2022-01-08,30',
      '2022-01-09,2022-01-15,40',
    ];
    const { regions, warnings } = await read(lines);
    expect([reportsOf(regions[0]), regions[0].spans[0]]).toEqual([
      { '2021-12-31': 500, '2022-01-08': 30, '2022-01-15': 40 },
      365,
    ]);
    expect(warnings.join()).toMatch(/overlap.*2022-01-01 to 2022-01-20.*2021-06-06/);
  });

  test('numbered days start where the user says', async () =>
    expect(reportsOf(await first(['t,new', '0,4', '1,6', '2,5'], { dayOne: '2024-05-02' }))).toEqual({
      '2024-05-01': 4,
      '2024-05-02': 6,
      '2024-05-03': 5,
    }));
});

describe('days with no count', () => {
  const weekdays = (monday) =>
    series(
      'date,new_cases',
      Array.from({ length: 35 }, (_, day) => (day % 7 > 4 ? undefined : (day % 7 === 0 ? monday : 50) + (day % 3))),
      '2025-03-03',
    );
  test('are in a Monday that is three times as high, and otherwise missing', async () => {
    expect([(await first(weekdays(150))).spans[7], await warned(weekdays(150))]).toEqual([
      3,
      expect.stringMatching(/--absent-days/),
    ]);
    expect([(await first(weekdays(50))).spans, await warned(weekdays(50))]).toEqual([undefined, '']);
  });

  test('are weeks with no cases in a weekly tally', async () => {
    const lines = series('week_ending,new_cases', [2, 1, undefined, 3, undefined, undefined, 1], '2025-03-01', 7);
    expect(await counts(lines)).toEqual([2, 1, 0, 3, 0, 0, 1]);
    expect(await counts(lines, { absentDays: 'missing' })).toEqual([2, 1, 3, 1]);
  });

  test.each(['<5', '*', '1-4', 'suppressed', '-999', '-9', '999'])(
    '%s is a hidden count, and never zero',
    async (code) => {
      const lines = series('date,new_cases', [7, code, 9, code, 6, 8]);
      for (const options of [{}, { absentDays: 'zero' }])
        expect((await first(lines, options)).values).toEqual([7, null, 9, null, 6, 8]);
      expect(await warned(lines)).toMatch(/hidden count/);
    },
  );

  test('-99 among other corrections is one too', async () =>
    expect(await counts(series('date,new_cases', [700, -99, 900, -12]))).toEqual([700, -99, 900, -12]));

  test('a count that is merged over days, down or across, covers them', async () => {
    const book = (rows, merge) => {
      const sheet = { ...xlsx.utils.aoa_to_sheet(rows), '!merges': [xlsx.utils.decode_range(merge)] };
      return xlsx.write(xlsx.utils.book_new(sheet, 'Data'), { type: 'buffer', bookType: 'xlsx' });
    };
    const dates = ['2025-03-07', '2025-03-08', '2025-03-09', '2025-03-10'];
    const down = book([['date', 'new'], ...dates.map((date, k) => [date, [5, 14, '', 6][k]])], 'B3:B4');
    const across = book(
      [
        ['region', ...dates],
        ['North', 5, 14, '', 6],
      ],
      'C2:D2',
    );
    for (const bytes of [down, across])
      expect(await first(bytes, { counts: 'daily' })).toMatchObject({ values: [5, null, 14, 6], spans: [1, 1, 2, 1] });
  });

  test('a last row with no date is a sum only if it is as large as one', async () => {
    const lines = series('date,new', [5, 7, 6]);
    expect([await warned([...lines, ',18']), await warned([...lines, ',2'])]).toEqual([
      '',
      expect.stringMatching(/2 cases with no date/),
    ]);
  });
});

describe('columns', () => {
  test.each([
    ['case_definition,count', (count) => `confirmed,${count}`],
    ['cases,holiday', (count, k) => `${count},${k % 4 ? 'no' : 'yes'}`],
    ['cases,revised', (count) => `${count},no`],
    ['cases,quality', (count, k) => `${count},${k < 8 ? 'final' : 'provisional'}`],
    ['specimens,n', (count, k) => `${1000 + 7 * k},${count}`],
    ['incidence,count', (count) => `${count / 7.3},${count}`],
    ['ill,total', (count, k) => `${count},${k === 10 ? sum(SEASON) : ''}`],
    ['id,dengue', (count, k) => `${k + 1},${count}`],
    ['confirmed,total_cases', (count, k) => `${count},${k === 10 ? sum(SEASON) : ''}`],
  ])('of date,%s give one series of the counts', async (header, row) => {
    const { regions, warnings } = await read(series(`date,${header}`, SEASON.map(row)));
    expect([regions.map(({ region, values }) => [region, values]), warnings]).toEqual([[['All', SEASON]], []]);
  });

  test.each([
    ['as columns beside their sum', ['date,cases,local_cases,imported_cases', '2025-03-01,5,2,3', '2025-03-02,4,4,0']],
    ['as a part of all', ['date,new_cases,travel_associated', '2025-03-01,5,3', '2025-03-02,4,0']],
    ['with empty cells', ['date,n_local,n_imported', '2025-03-01,2,3', '2025-03-02,4,']],
    ['as totals', ['date,cum_local,cum_imported', '2025-03-01,2,3', '2025-03-02,6,3']],
    [
      'as rows',
      ['date,origin,n', '2025-03-01,Local,2', '2025-03-01,Imported,3', '2025-03-02,Local,4', '2025-03-02,Imported,0'],
    ],
    [
      'as rows with a total',
      [
        'date,tipo,casos',
        '2025-03-01,autóctono,2',
        '2025-03-01,importado,3',
        '2025-03-01,Total,5',
        '2025-03-02,autóctono,4',
        '2025-03-02,importado,0',
        '2025-03-02,Total,4',
      ],
    ],
    ['as a flag', ['date,imported,n', '2025-03-01,0,2', '2025-03-01,1,3', '2025-03-02,0,4', '2025-03-02,1,0']],
  ])('imported cases %s are part of one series', async (_, lines) => {
    const { regions } = await read(lines, { counts: /cum/.test(lines[0]) ? undefined : 'daily' });
    expect(regions).toMatchObject([{ region: 'All', values: [5, 4], imported: [3, 0] }]);
  });

  test('each of "Cases_Guinea" and its like is a region', async () => {
    const { regions } = await read(['date,New cases Guinea,New cases Mali,Deaths Guinea', '2014-03-01,4,1,2']);
    expect(regions.map(({ region, values }) => [region, values])).toEqual([
      ['Guinea', [4]],
      ['Mali', [1]],
    ]);
  });

  test("one disease's total does not stand for all", () =>
    expect(
      read([
        'date,country,subtype,pathogen,new',
        '2025-03-01,AT,total,Flu,9',
        '2025-03-01,AT,A,Flu,9',
        '2025-03-01,AT,RSV,RSV,4',
      ]),
    ).rejects.toThrow(/--where "pathogen=Flu"/));

  test.each([
    ['percent_positive', [2.1, 3.4, 12.5]],
    ['value', [0.5, 1.25, 3.4]],
  ])('%s of %j are no counts', (header, values) =>
    expect(read(series(`date,${header}`, values))).rejects.toThrow(/not counts/),
  );
});

describe('regions', () => {
  const places = async (header, rows, options) =>
    (
      await read(
        [`date,${header},new_cases`, ...rows.map((row, k) => `2025-03-0${1 + Math.floor(k / 3)},${row},5`)],
        options,
      )
    ).regions.map(({ region, code, population }) => [region, code, population]);
  test('states have their names, codes and populations, and Georgia is one', async () => {
    const states = [
      ['California', '06', 38_965_193],
      ['Georgia', '13', 11_029_227],
      ['United States', 'US', 334_914_895],
    ];
    expect(await places('location', ['06', '13', 'US', '6'])).toEqual(states);
    expect(await places('location,location_name', ['06,California', '13,Georgia', 'US,US', '6,California'])).toEqual(
      states,
    );
    for (const name of ['6', '06', 'ca', 'California'])
      expect(await places('location', ['06', '13', 'US'], { regions: [name] })).toEqual([states[0]]);
    expect(await places('geo_value', ['ca'])).toEqual([['ca', 'ca', 38_965_193]]);
  });

  test.each([
    ['2025-03-02', 1],
    ['2025-03-01', 2],
  ])('two spellings of one name are one region, unless they share a date (%s)', async (date, count) => {
    const { regions, warnings } = await read(['date,region,new', '2025-03-01,Perú Norte,4', `${date},Peru Norte.,5`]);
    expect([regions.length, warnings.join()]).toEqual([count, expect.stringMatching(/differ only in accents/)]);
  });

  test('other codes are not taken for states', async () =>
    expect(await places('region', ['01', '02', '04', '1.0'])).toEqual(
      ['01', '02', '04'].map((code) => [code, code, undefined]),
    ));

  test('a code beside a name finds it, and keeps two of one name apart', async () => {
    const rows = ['E01,Newport', 'W22,Newport', 'E07,Leeds'];
    expect((await places('areaCode,areaName', rows)).map(([region]) => region)).toEqual([
      'Leeds',
      'Newport (E01)',
      'Newport (W22)',
    ]);
    expect(await places('areaCode,areaName', rows, { regions: ['e07'] })).toEqual([['Leeds', 'E07', undefined]]);
  });
});
