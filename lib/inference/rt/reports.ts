// Draws of what will be reported, with the noise and the weekdays of the daily likelihood.
import { randomGamma, randomPoisson } from 'd3-random';
import type { Random } from '../../numerics/random.js';
import type { Count, Window } from './estimation-window.js';
import { LONGEST_PAUSE } from './pauses.js';
import { usableCounts } from './screening.js';
import { weekdayOf, WEEKDAYS, withWeekdays } from './weekdays.js';

/** What one draw of a posterior expects. */
export interface Expectation {
  noise: number;
  /** The factors of Monday to Saturday. */
  weekdays: number[];
  newCases: ArrayLike<number>;
}

export function expectationOf(
  draws: Record<string, Float64Array>,
  at: number,
  newCases: ArrayLike<number>,
): Expectation {
  return { noise: draws.noise[at], weekdays: WEEKDAYS.map((name) => draws[name][at]), newCases };
}

export class Reports {
  /** The last days, if their zeros are a pause in reporting. Their cases are still to come. */
  private readonly unreported: number[];
  private readonly firstWeekday: number;

  constructor(private readonly window: Window) {
    const last = (window.pending?.at(-1) ?? usableCounts(window).at(-1))?.to ?? Infinity;
    const zeros = window.newCases.flatMap((count, day) => (count === 0 && day > last ? day : []));
    this.unreported = zeros.length > LONGEST_PAUSE ? [] : zeros;
    this.firstWeekday = weekdayOf(window.dates[0]);
  }

  /** The count of each day after the window. */
  ahead(expectation: Expectation, random: Random): number[] {
    const { noise, newCases, weekdays } = expectation;
    const [from, expected] = [this.window.dates.length, withWeekdays(newCases, weekdays, this.firstWeekday)];
    const source = (): number => random.uniform();
    const [factor, poisson] = [randomGamma.source(source)(noise ** -2, noise ** 2), randomPoisson.source(source)];
    const draw = (day: number): number => poisson(Math.min(1e15, expected(day) * factor()))();
    const counts = Array.from({ length: newCases.length - from }, (_, k) => draw(from + k));
    for (const day of this.unreported) counts[0] += draw(day);
    return counts;
  }

  /** What a count will be in the end, if `share` of it has come in. The count itself tells of its days' overdispersion. */
  completed({ from, to, cases }: Count, share: number, expectation: Expectation, random: Random): number {
    if (share >= 1) return cases / share;
    const mean = withWeekdays(expectation.newCases, expectation.weekdays, this.firstWeekday)(from, to);
    const size = (to - from + 1) / expectation.noise ** 2;
    const source = (): number => random.uniform();
    const rate = randomGamma.source(source)(size + cases, 1 / (size / mean + share))();
    return cases + randomPoisson.source(source)(Math.min(1e15, rate * (1 - share)))();
  }
}
