import { describe, expect, test } from 'vitest';
import { utils, write } from '@e965/xlsx';
import { openObservationFile } from '../../lib/analyses/user-files.js';
import { parseObservations } from '../../lib/reader/observations.js';

const AGE = { name: 'age', members: ['child', 'adult'] };
const TOWN = { name: 'town', members: ['port', 'market'] };

/** In `text`, a bar ends a line. */
const read = (text, columns, { strata = [], ...options } = {}) =>
  parseObservations(new TextEncoder().encode(text.replaceAll('|', '\n')), 'a.csv', { columns, strata }, options);

/** The values of each row of the only region, in the order of its fields. */
async function rows(...given) {
  const { regions, warnings } = await read(...given);
  expect([regions.length, warnings]).toEqual([1, []]);
  return regions[0].rows.map((row) => Object.values(row).map(String).join(' '));
}

describe('columns', () => {
  test('values are as written, an empty row is kept, and a lacking date has none', async () => {
    const file = new File(['Date,In bed,Tested,x\n2020-03-06,0,NA,1\n2020-03-03,-99,2.5,1\n2020-03-04,,,\n'], 'a.csv');
    const { regions, warnings } = await openObservationFile(file, { columns: ['in_bed', 'tested'], strata: [] });
    expect(warnings).toEqual([]);
    expect(regions).toEqual([
      {
        region: 'All',
        rows: [
          { date: '2020-03-03', in_bed: -99, tested: 2.5 },
          { date: '2020-03-04', in_bed: null, tested: null },
          { date: '2020-03-06', in_bed: 0, tested: null },
        ],
      },
    ]);
  });

  test.each(['onset', 'population', 'age', 'weight', 'Italy', 'week', 'id', 'region', 'T', 'imported', 'issue'])(
    'a model may call a column %s',
    async (name) => {
      const text = `date,${name},b|2020-03-03,43900,1|2020-03-04,43901,2|2020-03-05,43902,1`;
      const expected = ['2020-03-03 43900 1', '2020-03-04 43901 2', '2020-03-05 43902 1'];
      expect(await rows(text, [name, 'b'])).toEqual(expected);
      expect(await rows(text, ['b', name])).toHaveLength(3);
    },
  );

  test('an exact header wins, unless --value-column names another', async () => {
    const text = 'date,i,I|2020-03-03,1,2|2020-03-04,3,4';
    expect(await rows(text, ['I'])).toEqual(['2020-03-03 2', '2020-03-04 4']);
    expect(await rows(text, ['I', 'i'])).toEqual(['2020-03-03 2 1', '2020-03-04 4 3']);
    expect(await rows(text, ['I'], { valueColumn: 'i' })).toEqual(['2020-03-03 1', '2020-03-04 3']);
  });

  test('a long file names its measures in a column', async () => {
    const text =
      'date,what,unit,value|2020-03-03,Cases,a,5|2020-03-03,deaths,b,1|2020-03-03,tests,c,9|2020-03-04,Cases,a,6';
    expect(await rows(text, ['cases', 'deaths'])).toEqual(['2020-03-03 5 1', '2020-03-04 6 null']);
    await expect(read(text, ['cases', 'death'])).rejects.toThrow('no row has it in "what". Did you mean "deaths"?');
  });

  test('a line list has zeros on its days with no case', async () => {
    const text = 'case_id,onset,age|a1,2020-03-03,child|a2,2020-03-03,child|a3,2020-03-05,adult';
    expect(await rows(text, ['onset'])).toEqual(['2020-03-03 2', '2020-03-04 0', '2020-03-05 1']);
    expect((await rows(text, ['cases'], { strata: [AGE] })).slice(0, 2)).toEqual([
      '2020-03-03 child 2',
      '2020-03-03 adult 0',
    ]);
    const { regions, warnings } = await read(`${text}|a4,2020-03-04,`, ['cases'], { strata: [AGE] });
    expect([regions[0].rows.length, warnings[0]]).toEqual([6, expect.stringMatching(/no member.*row 5/)]);
  });

  test('totals become counts only on request', async () => {
    const text = 'Province/State,Country/Region,3/13/20,3/14/20,3/15/20|,Italy,2,5,9|,Spain,0,1,1';
    const plain = await read(text, ['cases']);
    expect(plain.regions[0].rows.map(({ cases }) => cases)).toEqual([2, 5, 9]);
    expect(plain.warnings).toEqual([expect.stringContaining('--counts cumulative')]);
    const { regions } = await read(text, ['cases'], { counts: 'cumulative' });
    expect(regions.map((own) => [own.region, ...own.rows.map(({ cases }) => cases)])).toEqual([
      ['Italy', null, 3, 4],
      ['Spain', 0, 1, 0],
    ]);
  });

  test('the count after an empty total covers the gap', async () => {
    const text = 'date,a,b|2020-03-03,0,0|2020-03-04,,1|2020-03-05,7,3|2020-03-06,8,3';
    expect(await rows(text, ['a', 'b'], { counts: 'cumulative' })).toEqual([
      '2020-03-03 0 0',
      '2020-03-04 null 1',
      '2020-03-05 7 null 2',
      '2020-03-05 null 2 1',
      '2020-03-06 1 0',
    ]);
  });
});

test('a merged cell covers all its days', async () => {
  const sheet = utils.aoa_to_sheet([
    ['t', 'a', 'b'],
    [1, 1, 5],
    [2, 2, 9],
    [3, 3],
    [4, 4, 6],
  ]);
  sheet['!merges'] = [utils.decode_range('C3:C4')];
  const bytes = new Uint8Array(write(utils.book_new(sheet), { type: 'array', bookType: 'xlsx' }));
  const { regions } = await parseObservations(bytes, 'a.xlsx', { columns: ['a', 'b'], strata: [] });
  expect(regions[0].rows.filter(({ b }) => b === 9)).toEqual([{ t: 3, a: null, b: 9, periodDays: 2 }]);
});

describe('time', () => {
  test.each([
    ['t,y|14,3|0,1|7,2', {}, ['0 1', '7 2', '14 3']],
    ['date,t,y|2020-03-03,0.00,1|2020-03-04,2000,2', {}, ['0 1', '2000 2']],
    ['day,y|-1,1|0,2|1,', {}, ['-1 1', '0 2', '1 null']],
    ['t,y|0,1|1,2', { dayOne: '2020-03-04' }, ['2020-03-03 1', '2020-03-04 2']],
    ['week,y|1,1|2,2', {}, ['7 1 7', '14 2 7']],
    ['week,y|2020-W10,1|2020-W12,2', {}, ['2020-03-08 1 7', '2020-03-22 2 7']],
    ['month,y|2020-01,1|2020-02,2', {}, ['2020-01-31 1 31', '2020-02-29 2 29']],
    ['start,end,y|2020-03-01,2020-03-03,1|2020-03-06,2020-03-10,2', {}, ['2020-03-03 1 3', '2020-03-10 2 5']],
    ['date,y|2020-03-03,1|2020-03-06,2', { absentDays: 'missing' }, ['2020-03-03 1 1', '2020-03-06 2 1']],
    ['date,y|2020-03-03,1|2020-03-04,2', { asOf: '2020-03-03' }, ['2020-03-03 1']],
    ['date,as_of,y|2020-03-03,2020-03-04,1|2020-03-03,2020-03-05,2', {}, ['2020-03-03 2']],
    ['t,y|1,1|1,2|2,5', { repeats: 'sum' }, ['1 3', '2 5']],
    ['t,y|1,1|1,2|2,5', { repeats: 'last' }, ['1 2', '2 5']],
  ])('%s %j', async (text, options, expected) => expect(await rows(text, ['y'], options)).toEqual(expected));
});

describe('strata and regions', () => {
  test.each([
    't,Age,cases|1,ADULT,2|1,Child,1|1,all,4',
    't,band,cases|1,adult,2|1,child,1|1,,4',
    't,cases[adult],cases[child],cases|1,2,1,4',
    't,cases_child,Cases adult,cases[total]|1,1,2,4',
    't,child,adult,total|1,1,2,4',
    't,series,value|1,cases[child],1|1,cases[adult],2|1,cases,4',
    't,region,code,cases|1,child,c,1|1,adult,a,2|1,Total,x,4',
  ])('%s', async (text) => {
    const { regions } = await read(text, ['cases'], { strata: [AGE] });
    const expected = [
      { t: 1, age: 'child', cases: 1 },
      { t: 1, age: 'adult', cases: 2 },
      { t: 1, cases: 4 },
    ];
    expect(regions).toEqual([{ region: 'All', rows: expected }]);
  });

  test('two strata', async () => {
    const [strata, expected] = [[AGE, TOWN], [{ t: 0, age: 'child', town: 'port', I: 1 }]];
    for (const text of ['t,"I[child,port]"|0,1', 't,town,I[child]|0,port,1', 't,town,age,I|0,port,child,1'])
      expect((await read(text, ['I'], { strata })).regions[0].rows).toEqual(expected);
  });

  test('a table with a column for each date may name its measures and members', async () => {
    const text = 'what,age,2020-03-03,2020-03-04|cases,child,1,2|deaths,child,0,|cases,adult,3,4';
    expect(await rows(text, ['cases', 'deaths'], { strata: [AGE] })).toEqual([
      '2020-03-03 child 1 0',
      '2020-03-03 adult 3 null',
      '2020-03-04 child 2 null',
      '2020-03-04 adult 4 null',
    ]);
  });

  test('age bands differ by their signs', async () => {
    const strata = [{ name: 'age', members: ['<5', '5+'] }];
    expect(await rows('t,age,y|1,5 +,2|1,under 5,1', ['y'], { strata })).toEqual(['1 <5 1', '1 5+ 2']);
  });

  test('regions are entries, or the members of a stratum', async () => {
    const strata = [{ name: 'land', members: ['italy', 'spain'] }];
    for (const text of ['t,Italy,Spain,France|1,1,2,3', 't,country,y|1,Italy,1|1,Spain,2|1,France,3']) {
      expect((await read(text, ['y'])).regions.map(({ region }) => region)).toEqual(['France', 'Italy', 'Spain']);
      expect(await rows(text, ['y'], { strata, regions: ['Italy', 'Spain'] })).toEqual(['1 italy 1', '1 spain 2']);
      await expect(read(text, ['y'], { strata })).rejects.toThrow('"France", which is no member of "land"');
    }
  });

  test('a breakdown that the model lacks is summed, with a note', async () => {
    const text = 't,age,sex,a,b|1,child,f,1,10|1,child,m,2,20|1,adult,f,3,30|1,adult,m,4,';
    const { regions, notes } = await read(`${text}|2,adult,f,0,1|2,adult,m,0,1`, ['a', 'b'], { strata: [AGE] });
    expect(regions[0].rows.slice(0, 2)).toEqual([
      { t: 1, age: 'child', a: 3, b: 30 },
      { t: 1, age: 'adult', a: 7, b: null },
    ]);
    expect(notes).toContain('Rows split by "sex" were summed: All.');
  });
});

test.each([
  ['date,in_bad|2020-03-03,1|2020-03-04,2', ['in_bed'], {}, 'Did you mean "in_bad"? There are "date", "in_bad".'],
  ['t,a,b|1,1,2', ['a', 'deaths'], {}, 'The model needs "deaths"'],
  ['t,a,b|1,1,2', ['a', 'b'], { valueColumn: 'a' }, 'Leave out --value-column'],
  ['t,In bed,in-bed|1,1,2', ['in_bed'], {}, 'can each be "in_bed"'],
  ['t,y|0.5,1|1.5,2', ['y'], {}, 'Row 2 has "0.5" for t, which is not a plain whole number'],
  ['t,y|0,1|0,1', ['y'], {}, 'Rows 2 and 3 both give "All" at t = 0'],
  ['t,a,b|0,1,|0,,1', ['a', 'b'], {}, 'Rows 2 and 3 both give'],
  ['t,y|0,1|1,<5', ['y'], {}, '"<5" is not a number'],
  ['t,y|0,|1,', ['y'], {}, 'All its values are empty'],
  ['t,source,y|0,lab,5|0,clinic,3|1,lab,6|1,clinic,9', ['y'], {}, 'with "lab" and "clinic" in "source"'],
  ['t,age,y|0,child,1|0,old,2', ['y'], { strata: [AGE] }, 'Row 3, in "age", has "old", which is no member of "age"'],
  ['t,child,adult,old|0,1,2,3', ['y'], { strata: [AGE] }, '"old", which is no member'],
  ['t,y|0,1|0,2', ['y'], { strata: [AGE] }, 'No column has their "age"'],
  ['t,y[old]|0,1', ['y'], { strata: [AGE] }, '"old", which is no member'],
  ['t,y[child]|0,1', ['y'], {}, 'the model has no stratum'],
  ['t,y[child,port],z|0,1,2', ['z'], {}, 'cut off at a comma'],
  ['t,y|0,1', ['y'], { asOf: '2020-01-01' }, '--as-of needs dates'],
  ['t,y|0,1', ['y'], { rollingDays: 7 }, 'Leave out --rolling-days'],
])('%s is refused for %j %j', (text, columns, options, cause) =>
  expect(read(text, columns, options)).rejects.toThrow(cause),
);
