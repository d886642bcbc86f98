// Why one region's forecast deserves less trust than usual.
import { dateOf } from '../../core/calendar.js';
import { flagsBetween, type Flag } from '../../core/flags.js';
import type { Cases } from '../../core/series.js';
import { counted, countText, withCommas } from '../../core/wording.js';
import type { Incidence } from './incidence.js';
import { lastDayOf } from './periods.js';
import type { Origin } from './predictors.js';

/** With errors from fewer weeks, the intervals rest mostly on the built-in spread. */
const ENOUGH_WEEKS = 10;
/** A week's growth by more than this factor is fast. */
const FAST = 1.5;
const FEW_CASES = 10;
/** As a share of a week's cases. */
const LARGE_CORRECTION = 0.05;

/** Only in so many last days does a fault of reporting bear on a forecast. */
const RECENT_DAYS = 14;

const qualified = (kind: string, finding: string): Flag => ({ kind, severity: 'qualified', finding });

function correctionFlags({ cases: { dates }, given: { values } }: Incidence, lastWeek: number): Flag[] {
  const found = dates.slice(-RECENT_DAYS).flatMap((date, k, { length }) => {
    const count = values[values.length - length + k] ?? 0;
    return count < -LARGE_CORRECTION * lastWeek ? { date, count } : [];
  });
  if (found.length === 0) return [];
  const named = found.map(({ date, count }) => `${withCommas(count)} on ${date}`).join(', ');
  const flag = qualified('correction', `${named} is left out, so that week's total may differ from the forecast`);
  return [{ ...flag, dates: found.map(({ date }) => ({ from: date, until: date })) }];
}

/** For a region whose counts end more than a week before `start`, the first day that is forecast for its file. */
export function lateFlags(cases: Cases, start: number): Flag[] {
  const lastDay = lastDayOf(cases);
  const finding = (): string =>
    `its counts end on ${dateOf(lastDay)}, well before those of other regions, and say nothing of the time since`;
  return start - lastDay > 7 ? [qualified('late', finding())] : [];
}

/** `start` is the first day that is forecast. */
export function forecastFlags(incidence: Incidence, origin: Origin, weeksOfExperience: number, start: number): Flag[] {
  const { lastWeek, weekBefore } = origin;
  const flags = [
    ...(incidence.cases.flags ?? []),
    ...flagsBetween(incidence.faults, { from: dateOf(incidence.end + 1 - RECENT_DAYS) }),
    ...correctionFlags(incidence, lastWeek),
    ...lateFlags(incidence.cases, start),
  ];
  if (weeksOfExperience < ENOUGH_WEEKS) {
    const weeks = counted(weeksOfExperience, 'earlier week');
    flags.push(
      qualified('little history', `with ${weeks} to learn from, the forecast rests mostly on general assumptions`),
    );
  }
  if (lastWeek + weekBefore < FEW_CASES) {
    const finding = `the last two weeks had ${countText(lastWeek + weekBefore)}, and one cluster could change all`;
    flags.push(qualified('few cases', finding));
  } else if (lastWeek > FAST * (weekBefore + FEW_CASES)) {
    const finding =
      `the last week had ${countText(lastWeek)} cases after ${countText(weekBefore)}. The forecast ` +
      'expects growth to slow soon, as it mostly does, and will be far too low if it does not';
    flags.push(qualified('fast growth', finding));
  }
  return flags;
}
