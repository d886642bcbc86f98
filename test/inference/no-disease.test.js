// What the default model does when its options name no disease.
import { beforeAll, describe, expect, test } from 'vitest';
import * as library from '../../dist/index.js';
import { dateRange } from '../../lib/core/calendar.js';
import { assumedBy, assumedByBacktest, assumedByForecast } from '../../lib/inference/answer/assumptions.js';
import { diseaseInLabels } from '../../lib/inference/disease-in-labels.js';
import { specifyModel } from '../../lib/inference/rt/model-specification.js';
import { dailyLines, summaryOf } from '../../lib/report/commands/fit-tables.js';
import { newFolder } from '../support/index.js';

const dates = dateRange('2024-01-01', 30);
const rising = { region: 'A', dates, values: dates.map((_, day) => Math.round(200 * Math.exp(0.05 * day))) };

test.each([
  [['value', 'wk inc flu hosp'], 'influenza'],
  [['totalConfC19NewAdm'], 'covid-19'],
  [['totalConfRSVNewAdm', 'flu-covid-rsv.csv'], 'rsv'],
  [['INF_ALL', 'VIW_FNT.csv'], 'influenza'],
  [['ebola-sierra-leone-2014.csv'], 'ebola'],
  [['time_series_covid19_confirmed_global.csv'], 'covid-19'],
  [['SARS-CoV-2 positive'], 'covid-19'],
  [['Casos de sarampión'], 'measles'],
  [['MonkeyPox'], 'mpox'],
  [['Influenza A(H3N2)'], 'influenza'],
  [['measles', 'measles_rubella.xlsx'], 'measles'],
  ...[
    ['cases', 'data.csv'],
    ['parainfluenza'],
    ['ParaInfluenza 3'],
    ['Haemophilus influenzae'],
    ['Haemophilus influenza'],
    ['influenza-like illness'],
    ['avian influenza'],
    ['non-COVID admissions'],
    ['German measles'],
    ['fluid', 'influx', 'rsvp', 'new_inf', 'ICD C190', 'Corona, California'],
    ['flu and covid', 'flu.csv'],
    ['influenza', 'rsv'],
    ['covid', 'flu.csv'],
    ['adenovirus', 'influenza-surveillance.csv'],
    ['cases', 'measles_rubella.xlsx'],
  ].map((labels) => [labels, undefined]),
])('the labels %j name %s', (labels, disease) => expect(diseaseInLabels(labels)?.disease).toBe(disease));

describe('a file that names its disease', () => {
  const cases = { ...rising, labels: ['value', 'wk inc flu hosp'] };
  const onsetToReport = { mean: 3, sd: 2 };

  test.each([{}, { onsetToReport }])('is fitted as if that were given, with %j', (options) => {
    const [found, given] = [{}, { disease: 'influenza' }].map((own) => specifyModel(cases, { ...options, ...own }));
    expect(found).toEqual({ ...given, renewal: { ...given.renewal, namedBy: 'wk inc flu hosp' } });
    expect(assumedBy(found, 'terminal').text).toMatch(/^Assumed influenza, from the file's "wk inc flu hosp"/);
  });

  test.each([
    [{ disease: 'rsv' }, 7.5],
    [{ generationTime: { mean: 6, sd: 2 } }, 6],
    [{ disease: 'none' }, undefined],
    [{ model: 'tanh' }, 9],
    [{ likelihood: 'paper' }, 9],
  ])('gives way to %j', (options, mean) => {
    const { generationTime } = assumedBy(specifyModel(cases, options), 'terminal');
    expect(generationTime?.mean).toEqual(mean && expect.closeTo(mean, 1));
  });

  test('is named by a forecast and a backtest, which otherwise claim none', () => {
    expect([cases, rising].map((own) => assumedByForecast({}, [own]))).toEqual([
      expect.stringMatching(/^Assumed influenza, from the file's/),
      'No disease is assumed. The forecast needs none.',
    ]);
    expect(assumedByBacktest({}, rising, ['default', 'paper', 'baseline'])).toEqual([
      'No disease is assumed. That holds for "default".',
      expect.stringMatching(/^Assumed COVID-19 with the 2020 paper's periods.*"paper"\.$/),
    ]);
  });
});

test('what only a disease can give is refused without one', async () => {
  expect(() => specifyModel(rising, { onsetToReport: { mean: 3, sd: 2 } })).toThrow('Name the disease');
  expect(() => specifyModel(rising, { generationTimeError: { mean: 1 } })).toThrow('needs a generation time');
  await expect(library.forecastWeeks({ cases: [rising], onsetToReport: { mean: 3, sd: 2 } })).rejects.toThrow(
    'disease',
  );
});

describe('with no disease, cases that grow by 0.05 a day', () => {
  let fit, answer;
  beforeAll(async () => {
    const options = { chains: 2, warmup: 60, draws: 100, retries: 0, threads: 1, cache: false };
    [fit] = (await library.fitReproduction({ cases: [rising], ...options })).fits;
    answer = library.answerOf(fit);
  });

  test('have that growth rate and its verdict, as of their last day', () => {
    const rate = expect.closeTo(0.05, 1.7);
    expect(answer.trend).toMatchObject({ verdict: 'growing', date: dates[29], growthRate: { median: rate } });
    expect([fit.parameters.lastGrowth.median, library.posteriorBands(fit).growthRate.median[15]]).toEqual([rate, rate]);
  });

  test('have no R anywhere, and one line on how to get it', () => {
    expect(answer.text.match(/.*\bR\b(?!-hat).*/g)).toEqual([expect.stringMatching(/no R.*the option disease/)]);
    const [bands, ahead] = [library.posteriorBands(fit), library.forecast(fit)];
    expect([answer.trend.R.median, bands.reproduction.median[9], bands.effective.upper[9]]).toEqual([NaN, NaN, NaN]);
    const names = [fit.draws, library.answerRows([answer])[0], library.posteriorRows([fit])[0]].flatMap(Object.keys);
    expect(names.filter((name) => /^[REI]/.test(name))).toEqual([]);
    expect(summaryOf({ fit, answer }).trend.R).toBeNull();
    expect(dailyLines({ bands, ahead, coming: answer.nowcast })).not.toMatch(/R,|NaN/);
    expect(JSON.stringify(library.forecastChart(fit).data)).not.toContain('R(t)');
    expect(() => library.reproductionSeries(fit)).toThrow('needs R');
    expect(() => library.forecast(fit, { schedule: [{ day: 7, reproductionNumber: 2 }] })).toThrow('needs R');
  });

  test('follow a schedule of growth', () => {
    const { median } = library.posteriorBands(fit, {
      daysAhead: 40,
      schedule: [{ day: 7, growthRate: -0.1 }],
    }).newCases;
    expect(Math.log(median.at(-1) / median.at(-2))).toBeCloseTo(-0.1, 2);
  });

  test('are saved and loaded whole', () => {
    const path = `${newFolder()}/fit.json`;
    library.saveFit(fit, path);
    expect(library.answerOf(library.loadFit(path))).toEqual(answer);
  });
});
