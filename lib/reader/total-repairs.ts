// Running totals that drop to nothing: not yet reported, or begun again with a new year or season.
import { dateOf } from '../core/calendar.js';
import { reportedDays, type Values } from './counts.js';

export interface Repair {
  day: number;
  cause: 'unreported' | 'year' | 'season';
}

const LEAST_TOTAL = 10;

/** Weeks that lie across the turn of the year belong to either. */
function turnsYear(before: number, day: number): boolean {
  const [earlier, date] = [dateOf(before), dateOf(day)];
  return (
    earlier.slice(0, 4) !== date.slice(0, 4) ||
    date.slice(5) <= '01-14' ||
    (date.slice(5) >= '12-29' && day - before > 1)
  );
}

function fallsFar(totals: Values): boolean {
  let before = 0;
  for (const total of totals) {
    if (total !== null && total < 0.75 * before) return true;
    before = total ?? before;
  }
  return false;
}

/** The totals as they would have run on. `start` is the first day, counted from 1970. A header may say that they start again each year. */
export function repairedTotals(given: Values, start: number, isYearly = false): { totals: Values; repairs: Repair[] } {
  if (!isYearly && !fallsFar(given)) return { totals: given, repairs: [] };
  const totals = [...given];
  const repairs: Repair[] = [];
  const days = reportedDays(given);
  const at = (k: number): number => given[days[k]] as number;
  const end = days.findLastIndex((_, k) => at(k) !== 0) + 1;
  let carried = 0;
  for (let k = 1; k < days.length; k++) {
    const [before, total] = [at(k - 1), at(k)];
    if (total < (isYearly ? 1 : 0.75) * before && total >= 0) {
      const after = days.slice(k + 1, k + 3).map((day) => given[day] as number);
      const staysLow = after.every((next, j) => next >= at(k + j) && (j > 0 || next < before));
      const rose = k >= 5 && days.slice(k - 5, k - 1).every((_, j) => at(k - 5 + j) <= at(k - 4 + j)) && at(k - 5) > 0;
      const newYear = turnsYear(start + days[k - 1], start + days[k]);
      if (k === end && !(newYear && days.length - k < 3)) {
        if (before < LEAST_TOTAL) break;
        repairs.push({ day: days[k], cause: 'unreported' });
        return { totals: totals.fill(null, days[k]), repairs };
      }
      const newSeason =
        rose &&
        before >= 5 * LEAST_TOTAL &&
        total < 0.15 * before &&
        after.length > 0 &&
        at(k + after.length) < 0.5 * before;
      // A long total that loses a part in January and then creeps on was corrected.
      const corrected = total > 0.15 * before && total > 20 * (after[0] - total) && before > 100;
      // A young total is soon back where it was, but goes on at its pace.
      const pace = k >= 2 ? before - at(k - 2) : 0;
      const keepsPace = newYear && total <= 2.5 * pace && after[0] > total && after[0] - total <= 2.5 * pace;
      const isStated = isYearly && newYear && total < 0.95 * before && !(days[k] - (repairs.at(-1)?.day ?? NaN) < 300);
      if (isStated || keepsPace || (staysLow && (newYear || newSeason) && !corrected)) {
        repairs.push({ day: days[k], cause: newYear ? 'year' : 'season' });
        carried += before;
      }
    }
    totals[days[k]] = total + carried;
  }
  return { totals, repairs };
}

/** The first report of a new year, if the total does not fall about then, and so may or may not have started again. */
export function missedTurn(totals: Values, start: number): number | undefined {
  const days = reportedDays(totals);
  const yearAt = (k: number): string => dateOf(start + days[k]).slice(0, 4);
  const change = (k: number): number => (totals[days[k]] ?? NaN) - (totals[days[k - 1]] ?? NaN);
  return days.find(
    (_, k) =>
      k > 0 &&
      totals[days[k - 1]] &&
      yearAt(k) !== yearAt(k - 1) &&
      k + 1 < days.length &&
      ![k - 1, k, k + 1, k + 2].some((near) => change(near) < 0),
  );
}
