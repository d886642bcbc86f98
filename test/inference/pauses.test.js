// One rule tells the zeros of days with no report from real ones, for the reader, the fits and the forecast.
import { randomGamma, randomPoisson } from 'd3-random';
import { sum } from 'simple-statistics';
import { expect, test } from 'vitest';
import { dateRange, dayNumber } from '../../lib/core/calendar.js';
import { Incidence } from '../../lib/inference/forecasting/incidence.js';
import { specifyModel } from '../../lib/inference/rt/model-specification.js';
import { findPauses } from '../../lib/inference/rt/pauses.js';
import { usableCounts } from '../../lib/inference/rt/screening.js';
import { randomStream } from '../../lib/numerics/random.js';
import { unreportedFrom } from '../../lib/reader/final-zeros.js';

const FIRST = '2026-03-02';
const seriesOf = (values, more) => ({ region: 'A', dates: dateRange(FIRST, values.length), values, ...more });
const countsOf = (values) => values.map((cases, day) => ({ from: day, to: day, cases }));
const windowOf = (values, options, more) => specifyModel(seriesOf(values, more), { from: FIRST, ...options }).window;
const repeated = (days, count) => new Array(days).fill(count);
/** The cases of each day, held back until the next day with a report. */
function reportedOn(isReportDay, daily) {
  let owed = 0;
  return daily.map((count, day) => ((owed += count), isReportDay(day) ? [owed, (owed = 0)][0] : 0));
}

test.each([
  ['one zero after 200 a day', [...repeated(30, 200), 0], 29, 30],
  ['two zeros after 12 a day', [...repeated(30, 12), 0, 0], 29, 30],
  ['two weeks of zeros after 5 a day', [...repeated(30, 5), ...repeated(14, 0)], 29, 30],
  ['zeros on both sides of a missing day', [...repeated(30, 200), 0, null, 0], 29, 30],
  ['a missed weekly report', [...reportedOn((day) => day % 7 === 6, repeated(56, 5)), ...repeated(8, 0)], 55, 56],
  ['two zeros after 2 a day', [...repeated(30, 2), 0, 0], 31, -1],
  ['the zeros after an outbreak', [2, 5, 14, 30, 41, 33, 20, 11, 5, 2, 1, ...repeated(12, 0)], 22, -1],
  // It is no report, but nothing for the reader to repair or to warn of.
  ['the usual weekend', reportedOn((day) => day % 7 < 5, repeated(35, 200)), 32, -1],
])('the reader, both kinds of fit and the forecast agree on %s', (_, values, lastReport, unreported) => {
  const [renewal, seir] = [{}, { model: 'tanh', stepsPerDay: 1 }].map((own) => usableCounts(windowOf(values, own)));
  const forecast = new Incidence(seriesOf(values)).end - dayNumber(FIRST);
  expect([renewal.at(-1).to, seir.at(-1).to, forecast]).toEqual(repeated(3, lastReport));
  expect(unreportedFrom(values)).toBe(unreported);
});

test('with all counts, last zeros are believed, but not those of the usual weekend', () => {
  const ends = [[...repeated(30, 200), ...repeated(5, 0)], reportedOn((day) => day % 7 < 5, repeated(35, 200))];
  expect(windowOf(ends[0]).faults).toMatchObject([{ kind: 'paused', remedy: { option: 'allCounts' } }]);
  expect(ends.map((values) => windowOf(values, { allCounts: true }).counts.at(-1).to)).toEqual([34, 32]);
});

test('a habit that begins midway is no fault', () => {
  const { counts, faults } = windowOf(reportedOn((day) => day < 28 || day % 7 === 6, repeated(63, 100)));
  expect([faults, counts.slice(28).map(({ from, to, cases }) => [to - from + 1, cases])]).toEqual([
    [],
    repeated(5, [7, 700]),
  ]);
});

test('batches on no fixed weekday are spread over their days, also after a start with few cases', () => {
  const days = [2, 5, 9, 12, 14, 18, 21, 26, 28, 31, 36, 38, 41, 46, 48, 52];
  const daily = Array.from({ length: 53 }, (_, day) => (day < 15 ? 1 : 30));
  const { counts } = findPauses(countsOf(reportedOn((day) => days.includes(day), daily)));
  const later = counts.filter(({ from }) => from > 18);
  expect(later.map(({ from, to, cases }) => cases / (to - from + 1))).toEqual(repeated(10, 30));
});

test('a smaller batch after a larger one covers its days too', () => {
  const { counts, lost } = findPauses(countsOf([200, ...repeated(4, 0), 1000, ...repeated(8, 0), 180]));
  expect([counts.at(-1), lost]).toEqual([{ from: 6, to: 14, cases: 180 }, []]);
});

test('the chance zeros of small, noisy counts are next to never taken for pauses', () => {
  const { uniform } = randomStream(1);
  const [poisson, gamma] = [randomPoisson, randomGamma].map((law) => law.source(uniform));
  const tallies = Array.from({ length: 300 }, () => {
    const [level, phase] = [0.2 * 50 ** uniform(), 6 * uniform()];
    const values = Array.from({ length: 90 }, (_, day) =>
      poisson(level * Math.exp(Math.sin(day / 12 + phase)) * gamma(5, 0.2)())(),
    );
    return [values, findPauses(countsOf(values)).counts.map(({ cases }) => cases)].map(
      (own) => own.filter((count) => count === 0).length,
    );
  });
  expect(sum(tallies.map(([, kept]) => kept)) / sum(tallies.map(([all]) => all))).toBeGreaterThan(0.99);
});

test('a mild shortfall at the end is left out of counts by onset, as they come in late', () => {
  const values = [...repeated(40, 300), ...[0.95, 0.9, 0.85, 0.8, 0.72, 0.65].map((share) => Math.round(300 * share))];
  const lastUsed = (own, more, options) => windowOf(own, options, more).counts.at(-1).to;
  expect(windowOf(values, {}, { datedBy: 'onset' }).faults).toMatchObject([{ kind: 'incomplete end' }]);
  expect([lastUsed(values, { datedBy: 'onset' }), lastUsed(values, { datedBy: 'report' })]).toEqual([38, 45]);
  expect(new Incidence(seriesOf(values, { datedBy: 'onset' })).end - dayNumber(FIRST)).toBe(38);
  // A steady decline is the trend, and days long before the file's end are complete.
  const declining = Array.from({ length: 46 }, (_, day) => Math.round(3000 * Math.exp(-0.08 * day)));
  expect(lastUsed(declining, { datedBy: 'onset' })).toBe(45);
  expect(lastUsed([...values, ...repeated(20, 190)], { datedBy: 'onset' }, { until: '2026-04-16' })).toBe(45);
});
