// The numbers of a trend as they are said, in a sentence or in a table.
import type { Interval } from '../rt/trend.js';

const YEAR = 365;

/** Draws cannot show that something is certain. It rounds toward a half, so as never to reach a stronger verdict. */
export function chanceText(probability: number): string {
  if (probability > 0.99) return 'over 99%';
  if (probability < 0.01) return 'under 1%';
  return `${50 + Math.trunc(Number((100 * probability - 50).toFixed(6)))}%`;
}

export function intervalText({ median, lower, upper }: Interval, format: (value: number) => string): string {
  return `${format(median)} (${format(lower)} to ${format(upper)})`;
}

export const reproductionText = (R: number): string => R.toFixed(2);

export function rateText(rate: number): string {
  const digits = Math.abs(rate).toFixed(3);
  return Number(digits) === 0 ? digits : `${rate > 0 ? '+' : '-'}${digits}`;
}

function daysAt(rate: number): string {
  const days = Math.LN2 / Math.abs(rate);
  return days > YEAR ? `over ${YEAR}` : days.toFixed(days < 9.95 ? 1 : 0);
}

/** An interval of growth that holds zero has no one doubling time: it runs from halving, through no change, to doubling. */
export function doublingText({ median, lower, upper }: Interval): string {
  if (lower > 0) return `doubling in ${daysAt(median)} days (${daysAt(upper)} to ${daysAt(lower)})`;
  if (upper < 0) return `halving in ${daysAt(median)} days (${daysAt(lower)} to ${daysAt(upper)})`;
  return `from halving in ${daysAt(lower)} days to doubling in ${daysAt(upper)}`;
}
