// Why one region's forecast deserves less trust than usual.
import { dateOf } from '../../core/calendar.js';
import { counted } from '../../core/wording.js';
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

/** `start` is the first day that is forecast. */
export function forecastFlags(
  incidence: Incidence,
  origin: Origin,
  weeksOfExperience: number,
  start: number,
): string[] {
  const { lastWeek, weekBefore } = origin;
  const lastDay = lastDayOf(incidence.cases);
  const flags = incidence.faults.flatMap(({ found, routine, until }) =>
    !routine && until > incidence.end - 14 ? found : [],
  );
  const [{ dates }, { values }] = [incidence.cases, incidence.given];
  const corrections = dates.slice(-14).flatMap((date, k, { length }) => {
    const count = values[values.length - length + k] ?? 0;
    return count < -LARGE_CORRECTION * lastWeek ? `${count} on ${date}` : [];
  });
  if (corrections.length > 0)
    flags.push(`correction: ${corrections.join(', ')} is left out, so that week's total may differ from the forecast`);
  if (start - lastDay > 7) flags.push(`late: its counts end on ${dateOf(lastDay)}, so the forecast reaches further`);
  if (weeksOfExperience < ENOUGH_WEEKS) {
    const weeks = counted(weeksOfExperience, 'earlier week');
    flags.push(`little history: with ${weeks} to learn from, the forecast rests mostly on general assumptions`);
  }
  if (lastWeek + weekBefore < FEW_CASES)
    flags.push(
      `few cases: the last two weeks had ${Math.round(lastWeek + weekBefore)}, and one cluster could change all`,
    );
  else if (lastWeek > FAST * (weekBefore + FEW_CASES)) {
    flags.push(
      `fast growth: the last week had ${Math.round(lastWeek)} cases after ${Math.round(weekBefore)}. The forecast ` +
        'expects growth to slow soon, as it mostly does, and will be far too low if it does not',
    );
  }
  return flags;
}

/** The flags that all of several regions have, which are then the file's. */
export function sharedFlags(forecasts: { flags: string[] }[]): string[] {
  if (forecasts.length < 2) return [];
  return forecasts[0].flags.filter((flag) => forecasts.every(({ flags }) => flags.includes(flag)));
}

/** The forecasts with only the flags that set them apart. */
export function withOwnFlags<T extends { flags: string[] }>(forecasts: T[]): T[] {
  const shared = sharedFlags(forecasts);
  return forecasts.map((own) => ({ ...own, flags: own.flags.filter((flag) => !shared.includes(flag)) }));
}
