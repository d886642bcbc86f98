import { expect, test } from 'vitest';
import { lagOverview } from '../../lib/report/commands/lag-answers.js';
import { rtOverview } from '../../lib/report/commands/rt-answers.js';

const week = (day, mean, more) => ({
  ...{ start: `2020-03-${day - 6}`, end: `2020-03-${day}` },
  ...{ mean, sd: 0.1, lower: mean - 0.2, upper: mean + 0.2, ...more },
});
const flag = (kind, severity, from = '2020-03-21') => ({ kind, severity, dates: [{ from, until: from }], finding: '' });
const rtAnswer = (last, flags = []) =>
  rtOverview([{ region: 'A', windows: [week(20, 1.5), last], flags }]).statements[0];

test.each([
  [1.3, 'was growing.'],
  [1.1, 'may have been growing or shrinking.'],
  [0.7, 'was shrinking.'],
])('an R of %f in the last window means that the outbreak %s', (mean, meaning) => {
  expect(rtAnswer(week(21, mean))).toEqual({
    headline: expect.stringMatching(`^A: R is ${mean}0 .* in the 7 days to 2020-03-21.$`),
    details: [expect.stringContaining(meaning)],
  });
});

test.each([
  ['too few cases', week(21, 5, { doubt: 'prior' }), []],
  ['incomplete end', week(21, 0.5), [flag('incomplete end', 'unreliable')]],
  ['no counts', week(21, null, { lower: null, upper: null }), []],
])('with %s it gives no R for the last window, but the last reliable one', (why, last, flags) => {
  expect(rtAnswer(last, flags)).toEqual({
    standing: 'unreliable',
    headline: `A: there is no reliable R for the 7 days to 2020-03-21 (${why}).`,
    details: ['The last reliable R is 1.50 (1.30 to 1.70), in the 7 days to 2020-03-20.'],
  });
});

test("a wild count among a window's sources qualifies its R, and one long before does not", () => {
  const standingWith = (date) => rtAnswer(week(21, 0.7), [flag('wild count', 'qualified', date)]).standing;
  expect([standingWith('2020-03-10'), standingWith('2020-01-10')]).toEqual(['qualified', undefined]);
});

test.each([
  [[9, 6, 12], [], 'R(t) follows the series by 9 days (6 to 12)'],
  [[-9, -12, -6], [], 'R(t) comes 9 days (6 to 12) before the series'],
  [[2, -3, 6], [], 'R(t) moves with the series, but it is not clear which comes first'],
  [[9, 6, 12], ['chance could explain it'], 'chance could explain the match between R(t) and the series'],
  [[9, 6, 12], ['not converged'], 'no lag can be relied on'],
  [[], ['no lag'], 'no lag can be relied on'],
])('the lag %j with the flags %j is told as "%s"', ([lag, lower, upper], kinds, told) => {
  const strongest = lag ? { lag, lower, upper, rho: 0.8, ofChanges: 0.7 } : null;
  const flags = kinds.map((kind) => flag(kind, 'unreliable'));
  const { statements } = lagOverview([{ region: 'A', reproduction: {}, strongest, pValue: 0.01, flags }]);
  expect(statements[0].headline).toBe(`A: ${told}.`);
});
