import { beforeAll, describe, expect, test } from 'vitest';
import { answerOf, answerRows, fitReproduction, forecastChart } from '../../dist/index.js';
import { dateRange } from '../../lib/core/calendar.js';
import { assumedBy } from '../../lib/inference/answer/assumptions.js';
import { chanceText, doublingText } from '../../lib/inference/answer/phrases.js';
import { specifyModel } from '../../lib/inference/rt/model-specification.js';

const dates = dateRange('2024-01-01', 30);
const rising = { region: 'A', dates, values: dates.map((_, day) => Math.round(200 * Math.exp(0.05 * day))) };

test.each([
  [1, 'over 99%'],
  [0.9499, '94%'],
  [0.95, '95%'],
  [0.0501, '6%'],
  [0, 'under 1%'],
])('a chance of %d is said as %s', (chance, text) => expect(chanceText(chance)).toBe(text));

test.each([
  [[0.05, 0.1, 0.2], 'doubling in 6.9 days (3.5 to 14)'],
  [[-0.2, -0.1, -0.001], 'halving in 6.9 days (3.5 to over 365)'],
  [[-0.05, 0.01, 0.1], 'from halving in 14 days to doubling in 6.9'],
])('growth of %j is %s', ([lower, median, upper], text) => expect(doublingText({ lower, median, upper })).toBe(text));

test.each([
  [{}, undefined, false, /^No disease is assumed, so there is no R.*--disease.*growth is dated as the file is/],
  [{ delay: { mean: 5, sd: 2 } }, undefined, true, /^No disease.*growth is dated by infection/],
  [{ model: 'constant' }, undefined, false, /^Assumed COVID-19 with the 2020 paper's periods.* 9 days.*--disease/],
  [{ disease: 'flu' }, undefined, false, /^Assumed influenza.* 3.6 days.*trails.*unless the dates are of onset/],
  [{ disease: 'ebola' }, 'report', false, /trails by the time from onset to report \(/],
  [{ disease: 'ebola' }, 'onset', true, /10.3 days.*dated by infection/],
  [{ disease: 'ebola', onsetToReport: { mean: 5, sd: 2 } }, 'report', true, /15.\d days.*dated by infection/],
  [{ generationTime: { mean: 5, sd: 2 } }, undefined, false, /^Assumed a disease .* 5 days \(sd 2\).*no delay/],
  [{ model: 'tanh', likelihood: 'paper', latentPeriod: 4 }, undefined, false, /4 days latent.*single step.*too narrow/],
])('what %j assumes of cases dated by %s', (options, datedBy, datedByInfection, text) => {
  expect(assumedBy(specifyModel({ ...rising, datedBy }, options), 'terminal')).toMatchObject({
    datedByInfection,
    text: expect.stringMatching(text),
  });
});

describe('the answer for cases that grow by 0.05 a day', () => {
  let fit, faulty;
  beforeAll(async () => {
    const other = { ...rising, values: rising.values.with(15, 20_000), imported: dates.map(() => 10) };
    const options = { model: 'constant', disease: 'influenza', chains: 2, draws: 500, threads: 1, cache: false };
    [fit, faulty] = (await fitReproduction({ cases: [rising, other], ...options })).fits;
  });

  test('is that they grow, and double in two weeks', () => {
    expect(answerOf(fit)).toMatchObject({
      standing: 'sound',
      headline: expect.stringMatching(/^The outbreak is growing as of 2024-01-2\d \(over 99% probability/),
      text: expect.stringMatching(/^Assumed influenza[^]*doubling in 14 days/),
    });
  });

  test('is no verdict if the fit is in doubt, also for a flag that is new', () => {
    const answer = answerOf({
      ...fit,
      flags: [
        { kind: 'gap', severity: 'qualified', finding: 'a day' },
        { kind: 'odd', severity: 'unreliable', finding: 'in a new way' },
      ],
    });
    expect(answer.headline).toMatch(/^No reliable verdict \(gap, odd\)[^%]*$/);
    expect(answerRows([answer])[0]).toMatchObject({ verdict: 'no reliable verdict', 'chance of growth': '' });
  });

  test('names a count that was set aside and the imports, and the figure shows both', () => {
    expect(answerOf(faulty).headline).toMatch(/^If .*\(wild count\), local transmission is growing/);
    const curves = Object.fromEntries(forecastChart(faulty).data.map((trace) => [trace.name, trace]));
    expect(curves['Set aside'].text[curves['Set aside'].x.indexOf(dates[15])]).toBe('20,000');
    expect([curves.Reported.y[0], curves['Of those, imported'].y[0]]).toEqual([200, 10]);
    expect(curves['R(t) on little data'].x[0]).toBe(answerOf(faulty).trend.date);
  });
});
