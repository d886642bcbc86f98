// The effect of the day of the week on reports: seven factors with a mean of 1.
import { dayNumber } from '../../core/calendar.js';
import { dot } from '../../numerics/dense.js';
import type { ScreenedWindow } from './estimation-window.js';
import { endsWithWave } from './wild-counts.js';

/** Sunday's factor is what makes the seven add up to 7. */
export const WEEKDAYS = ['Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday', 'Saturday'];
export const WEEKDAY_SD = 0.6;
/** Six patterns over the week that each sum to zero, at right angles to each other. */
export const WEEKDAY_PATTERNS: Float64Array[] = WEEKDAYS.map((_, k) =>
  Float64Array.from(
    { length: 7 },
    (_, day) => Math.sqrt(2 / 7) * (k % 2 ? Math.sin : Math.cos)((2 * Math.PI * day * (1 + (k >> 1))) / 7),
  ),
);

/** From 0 for a Monday. */
export function weekdayOf(date: string): number {
  return (((dayNumber(date) + 3) % 7) + 7) % 7;
}

/**
 * Patterns like those, in which weekdays that are nearly always reported together, such as a weekend and its Monday,
 * share a factor. Weekly counts have none. Nor has a wave of under three weeks, whose shape they would take on.
 */
export function distinctPatterns({ dates, counts }: ScreenedWindow): Float64Array[] {
  if (dates.length < 21 && counts.length > 0 && endsWithWave(counts)) return [];
  const first = weekdayOf(dates[0]);
  const endings = new Array<number>(7).fill(0);
  for (const { from, to } of counts) if (to - from < 6) endings[(first + to) % 7]++;
  const ends = endings.flatMap((count, day) => (count >= Math.min(3, dates.length / 14) ? day : []));
  const patterns = [new Float64Array(7).fill(Math.sqrt(1 / 7))];
  for (let k = 1; k < ends.length; k++) {
    let own = new Float64Array(7).fill(1, ends[k - 1] + 1, ends[k] + 1);
    for (const other of patterns) own = own.map((value, day) => value - dot(own, other) * other[day]);
    patterns.push(own.map((value) => value / Math.hypot(...own)));
  }
  return patterns.slice(1);
}

/** Fills `factors` from the strengths of the patterns, which stand in `x` from `at` on. */
export function weekdayFactors(x: Float64Array, at: number, factors: Float64Array, patterns = WEEKDAY_PATTERNS): void {
  let total = 0;
  for (let day = 0; day < 7; day++) {
    let effect = 0;
    for (let k = 0; k < patterns.length; k++) effect += patterns[k][day] * x[at + k];
    total += factors[day] = Math.exp(effect);
  }
  for (let day = 0; day < 7; day++) factors[day] *= 7 / total;
}

/** The reports to expect on the days `from` to `to`, given each day's new cases and the factors of Monday to Saturday. */
export function withWeekdays(
  newCases: ArrayLike<number>,
  weekdays: number[],
  firstWeekday: number,
): (from: number, to?: number) => number {
  const factors = [...weekdays, 7 - weekdays.reduce((sum, factor) => sum + factor)];
  return (from, to = from) => {
    let sum = 0;
    for (let day = from; day <= to; day++) sum += newCases[day] * factors[(firstWeekday + day) % 7];
    return sum;
  };
}
