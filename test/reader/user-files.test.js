import fc from 'fast-check';
import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { dateRange } from '../../lib/core/calendar.js';
import { between } from '../../lib/core/series.js';
import { countryOf } from '../../lib/geography/regions.js';
import { fitWindow } from '../../lib/inference/rt/estimation-window.js';
import { parseCases, parseSeries } from '../../lib/reader/cases.js';
import { isEditOf } from '../../lib/reader/edited-file.js';
import { parseNetwork } from '../../lib/reader/network.js';
import { DAILY, DATES, FORMS, LAYOUTS, saved } from '../support/files.js';
import { bytesOf, read, series } from '../support/reading.js';

const daily = async (given, options) =>
  Object.fromEntries((await read(given, options)).regions.map(({ region, values }) => [region, values]));
const column = (header, values) => series(`date,${header}`, values);

describe.each(Object.keys(LAYOUTS))('the layout of %s', (layout) => {
  test.each(Object.keys(FORMS))('saved as: %s', async (form) => {
    const { regions, warnings } = await read(saved(LAYOUTS[layout], FORMS[form]));
    expect(warnings).toEqual([]);
    expect(regions).toMatchObject(Object.entries(DAILY).map(([region, values]) => ({ region, dates: DATES, values })));
  });
});

test('the New York Times: running totals, counties summed, and Georgia is no country', async () => {
  const lines = [
    'date,county,state,fips,cases,deaths',
    '2020-03-01,Lee,Georgia,13177,2,0',
    '2020-03-02,Lee,Georgia,13177,5,0',
    '2020-03-02,Hall,Georgia,13139,1,0',
    '2020-03-02,Lee,Iowa,19111,4,0',
  ];
  expect(await daily(lines)).toEqual({ Georgia: [2, 4], Iowa: [4] });
  expect((await read(lines)).regions[0].population).toBe(11_029_227);
  expect(await daily(lines, { regionColumn: 'county' })).toEqual({
    Hall: [1],
    'Lee, Georgia': [2, 3],
    'Lee, Iowa': [4],
  });
});

test("ECDC's weekly file: cases without deaths, on the Sunday of each ISO week", async () => {
  const rows = [
    ['2020-52', 70],
    ['2020-53', 140],
    ['2021-01', 210],
  ].flatMap(([week, count]) => [
    `Malta,MLT,514564,cases,${count},${week},1.5`,
    `Malta,MLT,514564,deaths,3,${week},0.1`,
  ]);
  const [malta] = (
    await read(['country,country_code,population,indicator,weekly_count,year_week,rate_14_day', ...rows])
  ).regions;
  expect(
    malta.dates.flatMap((date, k) => (malta.values[k] === null ? [] : [[date, malta.values[k], malta.spans[k]]])),
  ).toEqual([
    ['2020-12-27', 70, 7],
    ['2021-01-03', 140, 7],
    ['2021-01-10', 210, 7],
  ]);
  expect(malta.population).toBe(514_564);
});

test.each([
  [
    {
      AUT: {
        location: 'Austria',
        population: 9e6,
        data: [
          { date: '2020-03-01', new_cases: 4 },
          { date: '2020-03-02', new_cases: 6 },
        ],
      },
    },
  ],
  [
    {
      Austria: [
        { date: '2020-3-1', confirmed: 4, deaths: 0 },
        { date: '2020-3-2', confirmed: 10, deaths: 0 },
      ],
    },
    { counts: 'cumulative' },
  ],
  [{ Austria: { '2020-03-01': 4, '2020-03-02': 6 } }, { counts: 'daily' }],
  [{ date: { 0: 1583020800000, 1: 1583107200000 }, country: { 0: 'AT', 1: 'AT' }, new_cases: { 0: 4, 1: 6 } }],
  [
    {
      version: 1,
      regions: [{ region: 'Austria', dates: ['2020-03-01', '2020-03-02'], daily: [4, 6], cumulative: [4, 10] }],
      notes: ['x'],
    },
  ],
])('nested JSON %#', async (value, options) =>
  expect(await daily([JSON.stringify(value)], options)).toEqual({ Austria: [4, 6] }),
);

describe('what happens in real files', () => {
  test('a correction keeps the total, and is reported', async () => {
    for (const lines of [column('cumulative', [900, 860, 910]), column('new cases', [900, -40, 50])]) {
      const { regions, notes } = await read(lines);
      expect(regions[0]).toMatchObject({ values: [900, -40, 50], cumulative: [900, 860, 910] });
      expect(notes.join()).toMatch(/correction.*2020-03-02 by -40/);
    }
  });

  test('an absent day or an empty cell is missing, and a gap in totals is one count over several days', async () => {
    expect(await daily(column('daily', [5, undefined, null, 0, 'n/a', 7]))).toEqual({
      All: [5, null, null, 0, null, 7],
    });
    expect((await read(column('total', [5, undefined, null, 20, 22]))).regions[0]).toMatchObject({
      values: [5, null, null, 15, 2],
      spans: [1, 1, 1, 3, 1],
    });
  });

  test.each(['zeros', 'flat totals', 'absent days'])(
    'one total every seventh day, with %s between, is weekly',
    async (between) => {
      const counts = [9, 8, 7, ...[70, 140, 0, 210, 90].flatMap((count) => [0, 0, 0, 0, 0, 0, count]), 0, 0];
      let total = 0;
      const lines = {
        zeros: column('new', counts),
        'flat totals': column(
          'total',
          counts.map((count) => (total += count)),
        ),
        'absent days': column(
          'new',
          counts.map((count, k) => (k < 3 || k % 7 === 2 ? count : undefined)),
        ),
      }[between];
      const [{ values, spans }] = (await read(lines)).regions;
      expect(values.flatMap((count, k) => (count === null ? [] : [[count, spans[k]]]))).toEqual([
        [9, 1],
        [8, 1],
        [7, 1],
        [70, 7],
        [140, 7],
        [0, 7],
        [210, 7],
        [90, 7],
      ]);
    },
  );

  test('NA is Namibia, and each country has one name', async () => {
    const names = [
      'NA',
      'NA',
      '"Korea, South"',
      'Republic of Korea',
      'EL',
      'GR',
      'Congo',
      'Congo (Brazzaville)',
      'Congo (Kinshasa)',
      'COD',
    ];
    const lines = ['date,country,new_cases', ...names.map((name, k) => `2020-03-0${1 + (k % 2)},${name},${k}`)];
    expect(await daily(lines)).toEqual({
      Namibia: [0, 1],
      'South Korea': [2, 3],
      Greece: [4, 5],
      Congo: [6, 7],
      'Democratic Republic of the Congo': [8, 9],
    });
    expect(Object.keys(await daily(lines, { regions: ['kor', 'el'] }))).toEqual(['South Korea', 'Greece']);
    expect(countryOf('N/A')).toBeUndefined();
    expect(Object.keys(await daily(['date,state,new_cases', '2020-03-01,CA,1', '2020-03-01,DE,2']))).toEqual([
      'CA',
      'DE',
    ]);
  });

  test("a country's own row counts alone, and provinces alone are summed", async () => {
    const lines = [
      'Province/State,Country/Region,3/1/20,3/2/20,3/13/20',
      ',France,10,30,40',
      'Reunion,France,1,2,3',
      'Ontario,Canada,1,3,4',
      'Quebec,Canada,2,6,6',
    ];
    expect((await read(lines)).regions.map(({ region, cumulative }) => [region, cumulative.filter(Boolean)])).toEqual([
      ['Canada', [3, 9, 10]],
      ['France', [10, 30, 40]],
    ]);
  });

  test('age groups and sexes are summed, but not their total, nor exact duplicates', async () => {
    const rows = [
      'date,age,sex,new_cases',
      '2020-03-01,0,f,3',
      '2020-03-01,0,m,3',
      '2020-03-01,60,f,4',
      '2020-03-01,60,f,4',
    ];
    const { regions, notes } = await read(rows);
    expect(regions[0].values).toEqual([10]);
    expect(notes.join()).toMatch(/split by "age" were summed.*"sex" were summed.*duplicates were counted once/);
    expect(await daily([...rows, '2020-03-01,Total,all,10'])).toEqual({ All: [10] });
  });

  test('a column that merely ends in "age", or a label that changes over time, splits nothing', async () => {
    const lines = [
      'date,total_cases,7-day average,fips',
      '2020-03-01,5,1.5,1',
      '2020-03-02,8,2.5,2',
      '2020-03-03,9,3.5,2',
    ];
    expect(await daily(lines)).toEqual({ All: [5, 3, 1] });
  });

  test('dates such as 03/04/2020 are settled by the sequence', async () => {
    const first = async (dates, options) =>
      (await read(['date,new_cases', ...dates.map((date) => `${date},1`)], options)).regions[0].dates[0];
    expect(await first(['03/04/2020', '04/04/2020', '05/04/2020'])).toBe('2020-04-03');
    expect(await first(['03/04/2020', '03/05/2020', '03/06/2020'])).toBe('2020-03-04');
    expect(await first(['20/03/01', '20/03/02', '20/03/03'])).toBe('2020-03-01');
    await expect(first(['03/04/2020', '07/09/2020'])).rejects.toThrow(/--date-order dmy or --date-order mdy/);
    expect(await first(['03/04/2020', '07/09/2020'], { dateOrder: 'mdy' })).toBe('2020-03-04');
  });

  test('a file that begins in mid-outbreak keeps the earlier cases apart', async () => {
    const [cases] = (await read(['date,new_cases,total_cases', '2020-06-01,5,1005', '2020-06-02,7,1012'])).regions;
    expect(cases).toMatchObject({ values: [5, 7], cumulative: [1005, 1012], earlier: 1000 });
  });

  test('the population comes from a flag, the file or the table, in that order', async () => {
    const lines = ['date,country,new_cases,population', '2020-03-01,AT,1,5000', '2020-03-01,IN,1,'];
    const populations = async (options) => (await read(lines, options)).regions.map(({ population }) => population);
    expect([await populations(), await populations({ population: 7 })]).toEqual([
      [5000, 1_352_617_328],
      [7, 7],
    ]);
  });
});

const polish = Buffer.from('date,region,new_cases\n2020-03-01,\xa3\xf3d\x9f,4', 'latin1');
test.each([
  [polish, /Windows-1252 it has the name .* --encoding windows-1250/, { encoding: 'windows-1250' }, { Łódź: [4] }],
  [
    column('new', ['12.000', '15.000']),
    /"12.000" can be 12000 or 12.*--decimal/,
    { decimal: 'point' },
    { All: [12, 15] },
  ],

  [['date,new', '2020-03-01,4', '2020-03-01,5'], /Rows 2 and 3.*--repeats/, { repeats: 'last' }, { All: [5] }],
  [
    ['date,country,source,new', '2020-03-01,AT,WHO,4', '2020-03-01,AT,JHU,4'],
    /--where "source=WHO"/,
    { where: ['source=jhu'] },
    { Austria: [4] },
  ],
  [
    ['date,Nord,Süd', '2020-03-01,4,9'],
    /--value-column, or add --regions-in-columns/,
    { regionsInColumns: true, counts: 'daily' },
    { Nord: [4], Süd: [9] },
  ],
  [column('new_deaths', [1, 2]), /not counts of cases.*--value-column/, { valueColumn: 'New Deaths' }, { All: [1, 2] }],
  [
    ['seen,sampled,new', '2020-03-01,2020-03-04,4'],
    /all hold dates.*--date-column/,
    { dateColumn: 'seen' },
    { All: [4] },
  ],
])('an ambiguous file names the flag that settles it (%#)', async (lines, message, options, expected) => {
  await expect(read(lines)).rejects.toThrow(message);
  expect(await daily(lines, options)).toEqual(expected);
});

const lying = Buffer.from(zipSync({ 'xl/worksheets/sheet1.xml': new Uint8Array(210e6) }, { level: 1 }));
const bomb = Buffer.from(lying);
for (const at of [22, lying.lastIndexOf('PK\x01\x02') + 24]) lying.writeUInt32LE(1000, at);
test.each([
  [column('new', ['1,234', 5]), /Row 2 has 3 cells, and the header 2/],
  [column('new', [4, 'about 5', 6]), /Row 3: "about 5" is not a number/],
  [['date,new', '2020-02-28,1', '2020-02-30,1', '2020-03-01,1'], /Row 3 has "2020-02-30" for a date/],
  [['date,new', '2020-02-28,1', ',1', ',2', ',3', ',4', '2020-03-01,1'], /Row 3 has no date/],
  [['date,new', '13/03/2020,1', '03/14/2020,1'], /no one order/],
  [['date,new', '2020-03-01,1', '2020-03-02,1', '2002-03-03,1'], /jump from 2002-03-03 .* mistyped/],
  [['ward,new', '1,5', '2,6'], /no column or row of dates/],
  [['<!DOCTYPE html><html>'], /web page/],
  [bomb, /unpacks to more than 200 MB/],
  [lying, /damaged/],
])('a faulty file is refused with the cause (%#)', async (lines, message) => {
  await expect(read(lines)).rejects.toThrow(message);
});

test('any bytes give a result or a message, and never a crash', async () => {
  const clean = saved(LAYOUTS.ECDC).subarray(0, 400);
  const edits = fc.array(fc.tuple(fc.nat(399), fc.constantFrom(...Buffer.from(',;"\n\r\t -/.09ex\0'))), {
    maxLength: 12,
  });
  await fc.assert(
    fc.asyncProperty(edits, fc.nat(400), async (changes, length) => {
      const bytes = Buffer.from(clean);
      for (const [at, byte] of changes) bytes[at] = byte;
      for (const parse of [parseCases, parseSeries, parseNetwork]) {
        await parse(bytes.subarray(0, length), 'x').catch((error) =>
          expect(error.name, error.stack).toBe('InputError'),
        );
      }
    }),
    { numRuns: 400 },
  );
});

test('a row of a matrix that ends before its name is refused by its number', async () => {
  const rows = ['A,B,C,from', '0,1,2,A', '1,0,3,B', '2,3,0,C', '4,5'];
  await expect(parseNetwork(bytesOf(rows), 'x')).rejects.toThrow('Row 5 lacks the name of a region');
});

test('another series keeps its fractions, signs and percentages', async () => {
  const { regions } = await parseSeries(
    bytesOf(['Tag;Änderung', '01.03.2020;-1,45 %', '02.03.2020;', '13.03.2020;7,5 %']),
    'x',
  );
  expect(regions[0].values.filter((value) => value !== null)).toEqual([-1.45, 7.5]);
});

describe('a network', () => {
  const flows = [
    { from: 'Rome', to: 'Paris', weight: 12000.5 },
    { from: 'Paris', to: 'Oslo', weight: 340 },
  ];
  const SHAPES = {
    edges: [['origin', 'destination', 'passengers'], ...flows.map(Object.values)],
    matrix: [
      ['', 'Rome', 'Paris', 'Oslo'],
      ['Rome', 5, 12000.5, 0],
      ['Paris', 0, 0, 340],
      ['Oslo', 0, '', 0],
    ],
  };
  const forms = Object.keys(FORMS).filter((form) => !/upper case|JSON|twice/.test(form));
  test.each(Object.keys(SHAPES).flatMap((shape) => forms.map((form) => [shape, form])))(
    'as %s, saved as: %s',
    async (shape, form) => {
      const network = await parseNetwork(saved(SHAPES[shape], FORMS[form]), 'x');
      expect(network.flows.toSorted((a, b) => b.weight - a.weight)).toEqual(flows);
    },
  );

  test.each([
    ['about 5', /Row 2: "about 5" is not a number/],
    ['-5', /negative/],
  ])('with the weight %s is refused', async (weight, message) => {
    await expect(parseNetwork(bytesOf(['from,to,weight', `A,B,${weight}`, 'B,C,2']), 'x')).rejects.toThrow(message);
  });

  const routes = async (lines, options) =>
    (await parseNetwork(bytesOf(lines), 'x', options)).flows.map(({ from, to, weight }) => `${from} ${to} ${weight}`);
  test.each([
    ['a year over the weights', ['from,to,2019', 'Alba,Brae,5', 'Brae,Cove,2'], {}],
    ['a column of text before the ends', ['airline,dep,arr,n', 'Jet,Alba,Brae,5', 'Fly,Brae,Cove,2'], {}],
    ['a year beside unknown words', ['dep,arr,2019', 'Alba,Brae,5', 'Brae,Cove,2'], {}],
    ['a row of totals', ['airline,from,to,n', 'Jet,Alba,Brae,5', 'Fly,Brae,Cove,2', 'Total,,,7'], {}],
    ['no header', ['Jet,Alba,Brae,5', 'Fly,Brae,Cove,2'], {}],
    ['ends that are named', ['b,a,n', 'Brae,Alba,5', 'Cove,Brae,2'], { fromColumn: 'a', toColumn: 'b' }],
    [
      'two measures and a total',
      ['meas,geo,partner,2019', 'ALL,Alba,Brae,5', 'ALL,Brae,Cove,2', 'ALL,EU28,Cove,7', 'DEP,Alba,Brae,3'],
      { where: ['meas=ALL'] },
    ],
    [
      'routes that a later row replaces, once by zero',
      [
        'status,from,to,n',
        'draft,Alba,Brae,9',
        'draft,Brae,Alba,4',
        'final,Alba,Brae,5',
        'final,Brae,Alba,0',
        'final,Brae,Cove,2',
      ],
      { repeats: 'last' },
    ],
  ])('with %s', async (_, lines, options) => {
    expect(await routes(lines, options)).toEqual(['Alba Brae 5', 'Brae Cove 2']);
  });

  test.each([
    [/--from-column and --to-column/, ['airline,dep,arr,n', 'Jet,Alba,Brae,5', 'Fly,Cove,Dale,2'], {}],
    [/--where "meas=ALL", or add them up/, ['meas,from,to,n', 'ALL,Alba,Brae,5', 'DEP,Alba,Brae,3'], {}],
    [/no row has "none"/, ['meas,from,to,n', 'ALL,Alba,Brae,5', 'ALL,Brae,Cove,3'], { where: ['meas=none'] }],
  ])('that can mean two things is refused with %s', async (message, lines, options) => {
    await expect(routes(lines, options)).rejects.toThrow(message);
  });
});

describe('parts of a region', () => {
  const twice = (header, ...rows) => [
    `date,${header},new_cases`,
    ...['2020-03-01', '2020-03-02'].flatMap((date) => rows.map((row) => `${date},${row}`)),
  ];
  test.each([
    ['a county named like its state', twice('state,county', 'Utah,Utah,300', 'Utah,Davis,30'), 330],
    ['a small row with no province', twice('country,province', 'ES,Madrid,20', 'ES,Galicia,9', 'ES,,1'), 30],
    [
      'a territory with no counties',
      twice('country,province,county', 'US,Guam,,1', 'US,Ohio,Lake,20', 'US,Ohio,Erie,9'),
      30,
    ],
    [
      'a total in one province alone',
      twice('country,province,age', 'ES,Madrid,all,10', 'ES,Galicia,0-59,20', 'ES,Galicia,60+,5'),
      35,
    ],
    ['an age band that holds the others', twice('age', '00+,35', '00-59,20', '60+,15'), 35],
    ['age bands within others', twice('age', '00_29,5', '30_59,7', '00_59,12', '60+,3'), 15],
    ['a total under another name', twice('sex', 'Hombres,12', 'Mujeres,12', 'Todos los sexos,25'), 25],
    ['ages and sexes, each adding up to all', twice('age,sex', '0-59,,20', '60+,,10', ',f,16', ',m,14'), 30],
  ])('%s', async (_, lines, count) => expect(Object.values(await daily(lines))).toEqual([[count, count]]));

  test.each([
    [twice('age', '00_29,5', '20_59,7', '60+,3'), /overlap/],
    [
      ['date,sex,new_cases', '2020-03-01,Total,9', '2020-03-01,f,4', '2020-03-02,f,4', '2020-03-02,m,4'],
      /total .* on some dates only/,
    ],
    [twice('ward_id', '1,5', '2,5'), /in "ward_id".* --repeats sum/],
    [
      ['region,date,new_cases', 'North,2020-03-01,1', ',2020-03-02,2', 'South,2020-03-03,3', ',2020-03-04,4'],
      /have no region/,
    ],
  ])('are refused where a sum could be wrong (%#)', (lines, message) => expect(read(lines)).rejects.toThrow(message));
});

test.each([
  [
    [0, 7, 15, 21, 28],
    [7, 7, 8, 6, 7],
  ],
  [
    [0, 14, 28, 42],
    [14, 14, 14, 14],
  ],
  [
    [0, 7, 21, 28],
    [7, 7, 7, 7],
  ],
])('reports on the days %j cover %j days', async (days, expected) => {
  const [{ spans }] = (await read(['date,new_cases', ...days.map((day) => `${dateRange('2020-03-01', 50)[day]},3500`)]))
    .regions;
  expect(days.map((day) => spans[day])).toEqual(expected);
});

test.each(['incidence', 'daily_positivity', 'new_reinfections', 'new_cases_7day_sum', 'weekly_cases'])(
  'cases are read, and not %s',
  async (other) => {
    expect(await daily([`date,cases,${other}`, '2020-03-01,4,1', '2020-03-02,2,3'], { counts: 'daily' })).toEqual({
      All: [4, 2],
    });
  },
);

test('what only looks familiar is not taken for it', async () => {
  expect(
    Object.keys(
      await daily(['date,region,new_cases', ...['CA', 'GA', 'IL', 'NY'].map((code) => `2020-03-01,${code},1`)]),
    ),
  ).toEqual(['CA', 'GA', 'IL', 'NY']);
  expect(
    await daily(['date,new_cases,total', '2020-03-01,9,12', '2020-03-02,,30', '2020-03-03,15,21', '2020-03-04,30,45']),
  ).toEqual({ All: [9, null, 15, 30] });
  expect((await read(column('cases', [2, 3, 5, 8, 7, 14, 20, 31, 44, 60]))).warnings.join()).toMatch(
    /194 .* 60 .*--counts/,
  );
  await expect(read(['date,new', '2020-12-30,1', '2020-12-31,1', '2020-01-01,1', '2021-01-02,1'])).rejects.toThrow(
    /2020-01-01 is far from all others, and out of order/,
  );
  expect(await daily(column('cumulative', [900, 860, 910, 950, 940, 990, 1100, 1200]))).toEqual({
    All: [900, -40, 50, 40, -10, 50, 110, 100],
  });
});

test("an index takes the country's own row, however small beside its provinces", async () => {
  const rows = DATES.slice(0, 5).flatMap((date) =>
    [',10', 'North,60', 'South,70', 'West,130'].map((rest) => `${date},Canada,${rest}`),
  );
  const { regions } = await parseSeries(bytesOf(['date,country,province,index', ...rows]), 'index.csv');
  expect(regions[0].values).toEqual([10, 10, 10, 10, 10]);
});

test.each(['dmy', 'mdy'])('the first of each month over two years, as %s, is monthly', async (order) => {
  const rows = Array.from({ length: 15 }, (_, k) => {
    const [month, year] = [String(1 + (k % 12)).padStart(2, '0'), 2020 + Math.floor(k / 12)];
    return `${order === 'dmy' ? `01/${month}` : `${month}/01`}/${year},${100 + k}`;
  });
  const [{ dates, values, spans }] = (await read(['date,new_cases', ...rows])).regions;
  expect([dates.at(-1), values[29], spans[29]]).toEqual(['2021-03-31', 101, 29]);
});

test('a part of a file keeps its weeks, its totals and its earlier cases, and is fitted as with "from"', async () => {
  // Ten daily totals, and then one each week.
  const totals = Array.from({ length: 80 }, (_, day) => (day < 10 || day % 7 === 2 ? 500 + 20 * day : undefined));
  const [cases] = (await read(column('total_cases', totals))).regions;
  const from = '2020-03-05';
  const part = between(cases, { from, until: '2020-05-12' });
  expect(part).toMatchObject({ earlier: 560, cumulative: cases.cumulative.slice(4, 73) });
  expect([part.opensWithTotal, part.values[12], part.spans[12]]).toEqual([undefined, 140, 7]);
  expect(fitWindow(part, {})).toEqual(fitWindow(cases, { from, until: '2020-05-12' }));
});

test('an edited file is told from another with the same header and dates', async () => {
  const counts = [3, 5, 8, 13, 21, 34];
  const isEdit = (earlier, later) => isEditOf(bytesOf(earlier), bytesOf(later), {});
  const first = column('cases', counts);
  expect(await isEdit(first, column('new cases', counts.with(2, 9)))).toBe(true);
  expect(await isEdit(first, column('cases', [...counts, ...counts, ...counts]))).toBe(true);
  expect(
    await isEdit(
      first,
      first.map((line) => line.replace(',', ';')),
    ),
  ).toBe(true);
  expect(await isEdit(first, column('cases', counts.toReversed()))).toBe(false);
  expect([await isEdit([], first), await isEdit(first, [])]).toEqual([true, false]);
});
