import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { addDays, analyseCases, readCases } from '../../dist/index.js';
import { planAnalysis } from '../../lib/analyses/analysis.js';
import { regionForecaster } from '../../lib/analyses/region-forecast.js';
import { Forecaster } from '../../lib/inference/forecasting/forecaster.js';
import { newFolder, outbreak, readCsv, readJson, write } from '../support/index.js';
import { fileOf, unevenFile } from '../support/uneven-files.js';

const QUICK = { chains: 2, warmup: 50, draws: 50, retries: 0, threads: 1 };

describe('a file whose regions end on different days', { tags: 'slow' }, () => {
  const [file, out] = [unevenFile(), newFolder()];
  let fit, forecast, printed;
  beforeAll(async () => {
    printed = await outbreak(['fit', file, '--disease', 'influenza', '--out', out]);
    fit = readJson(out, 'results.json');
    const args = ['forecast', file, '--disease', 'influenza', '--past-forecasts', '0', '--json'];
    forecast = JSON.parse((await outbreak(args)).stdout);
  });
  const regionOf = (name) => fit.regions.find(({ region }) => region === name);
  const pageOf = (slug) => readFileSync(join(out, `regions/${slug}.html`), 'utf8');

  test('has the same forecasts, and the same refusals, from fit and from forecast', () => {
    expect(fit.regions.flatMap((own) => own.forecast ?? [])).toEqual(forecast.regions);
    expect(forecast.regions.map(({ region }) => region)).toEqual(['Behind', 'Gappy', 'Long']);
    expect(regionOf('Stale').whyNoForecast).toBe(forecast.failures.find(({ region }) => region === 'Stale').error);
  });

  test('shows nothing of the future for the stale region, and flags both that end early', () => {
    const days = readCsv(out, 'daily.csv').filter(({ quantity }) => quantity === 'forecast');
    expect([...new Set(days.map(({ region }) => region))]).toEqual(['Behind', 'Gappy', 'Long']);
    expect(pageOf('4-stale')).toMatch(/late: its counts end on 2024-03-20[^]*There is no forecast\./);
    expect(pageOf('4-stale')).not.toMatch(/week to|new cases by|Scenarios:/);
    expect(pageOf('1-behind')).toMatch(/late: its counts end on 2024-05-14[^]*week to/);
    expect(pageOf('3-long')).not.toContain('late:');
  });

  test('counts every region in its headline', () => {
    expect(fit.headline).toMatch(/^Of 5 regions: .*1 out of date, 1 that could not be fitted\.$/);
    for (const text of [printed.stdout, readFileSync(join(out, 'index.html'), 'utf8')])
      expect(text).toContain(fit.headline);
    expect(readFileSync(join(out, 'index.html'), 'utf8')).toContain('Results are missing for Tiny.');
  });

  test('has the same analysis in the library, also of one region of those already read', async () => {
    const brief = ({ answer, flags, forecast, whyNoForecast }) => [answer.details, flags, forecast, whyNoForecast];
    const whole = await analyseCases(file, { disease: 'influenza' });
    expect(whole.regions.map(brief)).toEqual(fit.regions.map(brief));
    expect([whole.headline, whole.failures, whole.warnings.length]).toEqual([
      fit.headline,
      fit.failures,
      fit.warnings.length,
    ]);
    const one = await analyseCases(await readCases(file), { disease: 'influenza', regions: ['Behind'] });
    expect(one.regions.map(brief)).toEqual([brief(regionOf('Behind'))]);
  });
});

test('a short file has an answer, and the reason why it has no forecast', async () => {
  const { regions, text } = await analyseCases(fileOf('short.csv', ['A', 0, 11]), QUICK);
  expect(regions[0]).toMatchObject({ forecast: null, isOutOfDate: false, answer: { trend: { date: '2024-01-11' } } });
  expect(text).toContain('There is no forecast. A forecast needs the counts of the last two weeks.');
});

test('a delay that the dates cannot have is left out, with a warning that names no flag', async () => {
  const people = Array.from({ length: 300 }, (_, k) => addDays('2024-01-01', Math.floor(k / 10)));
  const file = write(
    join(newFolder(), 'ebola.csv'),
    ['id,onset', ...people.map((day, k) => `p${k},${day}`)].join('\n'),
  );
  const { regions, warnings, notes } = await analyseCases(file, { ...QUICK, onsetToReport: { mean: 3, sd: 2 } });
  expect(regions[0].answer.assumed.delayFrom).toBe('incubation');
  expect(warnings[0]).toMatch(/dated by onset, so the delay from onset to report was not added \(the option delay/);
  expect([...notes, ...warnings].join()).not.toContain('--');
});

test('a series that is too long for one fit starts late, unless the first day is given', async () => {
  const { regions } = await readCases(fileOf('long.csv', ['A', 0, 1600]));
  const notesOf = (options) => planAnalysis({ regions, learnFrom: [] }, options, 'library').notes;
  expect(notesOf({})).toEqual([expect.stringContaining(`starts on ${addDays('2024-01-01', 130)}.`)]);
  expect([notesOf({ until: addDays('2024-01-01', 1499) }), notesOf({ from: '2024-01-01' })]).toEqual([[], []]);
  const { failures } = await analyseCases({ regions }, { from: '2024-01-01' });
  expect(failures[0].error).toContain('a fit takes up to 1500 days, and there are 1600');
});

test('a region that is cut short is forecast from what the forecaster has learnt of it', async () => {
  const { regions } = await readCases(fileOf('a.csv', ['A', 0, 60]));
  const until = regions[0].dates[49];
  const { settings } = planAnalysis({ regions, learnFrom: [] }, { ...QUICK, until }, 'library');
  const { forecast } = regionForecaster({ cases: regions, learnFrom: regions }, settings);
  const spy = vi.spyOn(Forecaster.prototype, 'forecast');
  onTestFinished(() => spy.mockRestore());
  await forecast(regions[0], { window: { dates: [until] } });
  const [[cases]] = spy.mock.calls;
  expect([cases.dates.at(-1), spy.mock.contexts[0].teachers.has(cases)]).toEqual([until, true]);
});

test('options that could not act are refused', async () => {
  const read = await readCases(fileOf('a.csv', ['A', 0, 11]));
  await expect(analyseCases(read, { asOf: '2024-01-05' })).rejects.toThrow('asOf says how to read a file');
  await expect(analyseCases(read, { diseas: 'rsv' })).rejects.toThrow('Did you mean "disease"?');
  await expect(analyseCases(read, { regions: ['B'] })).rejects.toThrow('no region "B"');
  await expect(analyseCases({ regions: [] })).rejects.toThrow(/region/);
});
