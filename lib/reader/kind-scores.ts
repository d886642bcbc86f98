// The scale on which the kinds of value are weighed: the logarithm of the odds.
import type { Kind } from './counts.js';

/** New counts, running totals, rolling sums, levels such as beds in use, and rates or concentrations. */
export type Scores = Record<Kind | 'rolling' | 'level' | 'rate', number>;
export type Candidate = keyof Scores;

/** Each value is the sum of so many days, or with `isMean` their mean. */
export interface Window {
  days: number;
  isMean: boolean;
}

/** What a sign adds that states a kind, that mostly goes with it, and that only leans to it. */
export const [STATES, USUALLY, LEANS] = [25, 12, 3];
