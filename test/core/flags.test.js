import { describe, expect, test } from 'vitest';
import * as library from '../../dist/index.js';
import { withFlagWarnings } from '../../lib/analyses/user-files.js';
import { savedFlags } from '../../lib/analyses/saved-flags.js';
import { dateRange } from '../../lib/core/calendar.js';
import { flagAt, flagText } from '../../lib/core/flags.js';
import { flagWarnings } from '../../lib/inference/answer/flag-warnings.js';

const { between, describeFlag, knownOn, sumSeries } = library;
const dates = dateRange('2024-01-01', 60);
const flagOn = (from, until, rest) => ({
  kind: 'fewer reporting',
  severity: 'unreliable',
  dates: [{ from: dates[from], until: dates[until] }],
  finding: 'fewer hospitals reported',
  ...rest,
});
const series = (flags, region = 'A') => ({ region, dates, values: dates.map((_, day) => 200 + 4 * day), flags });

test.each([
  [{ option: 'allCounts' }, '--all-counts', 'allCounts: true'],
  [{ option: 'until', value: '2024-01-05' }, '--until 2024-01-05', "until: '2024-01-05'"],
  [{ option: 'population', value: 500 }, '--population 500', 'population: 500'],
  [{ option: 'valueColumn', value: "it's new" }, `--value-column "it's new"`, `valueColumn: "it's new"`],
  [{ option: 'disease', placeholder: 'NAME' }, '--disease NAME', 'the option disease'],
])('each door words the remedy %j in its own way', (setting, terminal, notebook) => {
  const flag = { kind: 'odd', finding: 'it is: odd (--very)', remedy: { ...setting, effect: 'helps' } };
  expect([flag].map(flagText)).toEqual([`odd: it is: odd (--very) (${terminal} helps)`]);
  expect([flag].map(describeFlag)).toEqual([`odd: it is: odd (--very) (${notebook} helps)`]);
  expect(flagAt({ [setting.option]: 'Knob' }, flag)).toMatch(/\(the setting “Knob(: .+)?” helps\)$/);
  expect(flagAt({ other: 'the knob' }, flag)).toBe('odd: it is: odd (--very)');
});

describe('the flags of a series', () => {
  test('stay with the days that they concern', () => {
    const [dated, always] = [flagOn(10, 20), flagOn(0, 0, { dates: undefined })];
    const cases = series([dated, always]);
    expect(between(cases, { from: dates[21] }).flags).toEqual([always]);
    expect(between(cases, { from: dates[20] }).flags).toEqual([flagOn(20, 20), always]);
    expect(knownOn(cases, dates[9]).flags).toEqual([always]);
    expect(knownOn(cases, dates[12]).flags).toEqual([flagOn(10, 12), always]);
  });

  test('stay with a weekly count that covers their days', () => {
    const spans = dates.map((_, day) => (day % 7 === 6 ? 7 : 1));
    expect(between({ ...series([flagOn(7, 8)]), spans }, { from: dates[12] }).flags).toEqual([flagOn(7, 8)]);
    expect(between({ ...series([flagOn(7, 8)]), spans }, { from: dates[14] }).flags).toEqual([]);
  });

  test('and its labels are no lists by day, even if they are as many', () => {
    const two = { region: 'A', dates: dates.slice(0, 2), values: [1, 2], labels: ['flu', 'a.csv'] };
    const flags = [flagOn(1, 1), flagOn(0, 1)];
    expect(between({ ...two, flags }, { from: dates[1] })).toMatchObject({
      labels: two.labels,
      flags: [flagOn(1, 1), flagOn(1, 1)],
    });
  });

  test('pass into a sum, once if all parts have them, and otherwise with the name of their part', () => {
    const [shared, own] = [flagOn(50, 59), flagOn(3, 4, { finding: 'a ward closed' })];
    const parts = [
      { ...series([shared]), labels: ['flu', 'a.csv'] },
      { ...series([own, shared], 'B'), labels: ['rsv', 'a.csv'] },
    ];
    expect(sumSeries(parts)).toMatchObject({
      flags: [shared, { ...own, finding: 'in B, a ward closed' }],
      labels: ['a.csv'],
    });
    expect(flagWarnings(parts)).toEqual([
      'All regions: fewer reporting: fewer hospitals reported.',
      'B: fewer reporting: a ward closed.',
    ]);
  });

  test('are warnings of whoever only reads the file', () => {
    const read = { regions: [series([flagOn(0, 1, { remedy: { option: 'asWritten', effect: 'keeps them' } })])] };
    expect(withFlagWarnings({ ...read, warnings: [] }, 'library').warnings).toEqual([
      'A: fewer reporting: fewer hospitals reported (asWritten: true keeps them).',
    ]);
  });

  test('set the standing of a fit that uses their days, and of no other', async () => {
    const cases = [[flagOn(55, 59)], [flagOn(55, 59, { severity: 'qualified' })], [flagOn(0, 19)]].map((own) =>
      series(own),
    );
    const options = { model: 'constant', from: dates[20], until: dates[56], chains: 2, draws: 500, threads: 1 };
    const { fits } = await library.fitReproduction({ cases, ...options, cache: false });
    expect(fits.map((fit) => library.answerOf(fit).standing)).toEqual(['unreliable', 'qualified', 'sound']);
    expect(fits[0].flags).toEqual([flagOn(55, 56)]);
  });

  test('reach a forecast, a backtest and the sliding windows', async () => {
    const cases = series([flagOn(55, 59)]);
    const said = 'A: fewer reporting: fewer hospitals reported.';
    const { warnings } = await library.forecastWeeks({ cases: [cases], pastForecasts: 0, threads: 1 });
    expect(warnings.filter((line) => line === said)).toHaveLength(1);
    const scoredOn = (day) =>
      library.backtest({ cases: [cases], dates: [dates[day]], horizons: [7], methods: ['baseline'] });
    expect([(await scoredOn(47)).warnings, (await scoredOn(48)).warnings]).toEqual([[], [said]]);
    const windowsTo = (day) =>
      library.estimateRt(cases, { serialInterval: { mean: 4, sd: 2 }, from: dates[30], until: dates[day] });
    expect([windowsTo(54).flags, windowsTo(59).flags]).toEqual([[], cases.flags]);
  });
});

test.each([
  ['gap: the zeros from 2020-03-01 to 2020-03-09 look like days with no report, and are left out', 'qualified'],
  [
    'wild count: 9 on 2020-03-01 is far, and the fit does without (--all-counts keeps every count)',
    'qualified',
    'allCounts',
  ],
  ['falling end: the fit takes the fall as real (--until 2020-03-09 leaves it out)', 'qualified', 'until'],
  ['too sharp: so check the generation time and the delay (--disease), and try --model tanh', 'unreliable'],
])('a fit that was saved with the sentence "%s" still says it', (sentence, severity, option) => {
  const [flag] = savedFlags([sentence], 2);
  expect([flagText(flag), flag.severity, flag.remedy?.option]).toEqual([sentence, severity, option]);
  expect(savedFlags([flag], 3)).toEqual([flag]);
  expect(() => savedFlags([sentence], 3)).toThrow('its flags');
});
