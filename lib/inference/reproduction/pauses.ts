// Zeros that are no counts at all, but days on which nobody reported.
import { mean, median, sum } from 'simple-statistics';
import type { Completeness } from '../completeness.js';
import type { Count } from './estimation-window.js';
import { some, type Fault } from './faults.js';

/**
 * Where a count would have had so many cases, a zero is not chance. Nor are zeros in a row that would have had `run`
 * after steady counts, or `madeUp` if the next count makes up for them.
 */
const BUSY = { count: 15, run: 40, madeUp: 20 };
/** Counts are steady if they have this many cases a day, and the last three keep this share of those before. */
const STEADY = { rate: 4, share: 0.5 };
/** A pause up to this long is routine, and the next count covers it. */
const LONG_WEEKEND = 3;
const HABIT_WEEKS = 4;

export const daysOf = ({ from, to }: Count): number => to - from + 1;
const rateOf = (count: Count): number => count.cases / daysOf(count);

/** The cases a day that the last counts lead one to expect. A fall counts at once. */
function recentRate(counts: Count[]): number {
  if (counts.length === 0) return 0;
  const rates = counts.slice(-7).map(rateOf);
  const isDaily = daysOf(counts[counts.length - 1]) < 7;
  return Math.min(median(rates), isDaily ? Math.max(...rates.slice(-3)) : rates[rates.length - 1]);
}

/** Whether the last two weeks' counts give no sign of an outbreak that is about to end. */
function isSteady(counts: Count[]): boolean {
  if (counts.length < 14) return false;
  const [before, lately] = [counts.slice(-14, -3), counts.slice(-3)].map((own) => mean(own.map(rateOf)));
  return Math.min(before, lately) >= STEADY.rate && lately > STEADY.share * before;
}

/** Whether the last three counts fell ever lower, down to a few cases, so that a zero may well follow. */
function isDyingOut(counts: Count[]): boolean {
  const [a, b, c] = counts.slice(-3).map(({ cases }) => cases);
  return a > b && b > c && c <= STEADY.rate && b < BUSY.count;
}

/** A count that is still coming in may well be zero. One that is usually complete at once, and only uncertain, may not. */
export const isComingIn = (completeness?: Completeness): boolean => (completeness?.share ?? 1) < 0.9;

/** The zeros in a row from the count `first` on. */
function zerosFrom(counts: Count[], first: number): Count[] {
  let end = first;
  const follows = (k: number): boolean => k === first || counts[k].from === counts[k - 1].to + 1;
  while (counts[end]?.cases === 0 && !isComingIn(counts[end].completeness) && follows(end)) end++;
  return counts.slice(first, end);
}

/** The days, modulo 7, on which nothing is ever reported, though some weeks would have had many cases. */
function silentWeekdays(counts: Count[]): number[] {
  const rate = sum(counts.map(({ cases }) => cases)) / sum(counts.map(daysOf));
  return [0, 1, 2, 3, 4, 5, 6].filter((weekday) => {
    const own = counts.filter(({ to }) => to % 7 === weekday);
    const isSilent = own.every((count) => count.cases === 0 && daysOf(count) === 1);
    return isSilent && own.length >= HABIT_WEEKS && rate * own.length >= BUSY.madeUp;
  });
}

/** The counts with each pause joined to the count that makes up for it, or left out. */
export function withoutPauses(given: Count[], dates: string[]): { counts: Count[]; faults: Fault[] } {
  const counts: Count[] = [];
  const [covered, lost]: Count[][] = [[], []];
  const faults: Fault[] = [];
  const silent = silentWeekdays(given);
  // A first report that follows such a weekday also covers days before the series.
  const isOpenEnded = given[0]?.cases > 0 && silent.includes((given[0].from + 6) % 7);
  for (let k = Number(isOpenEnded); k < given.length; k++) {
    const zeros = zerosFrom(given, k);
    const [rate, days, end] = [recentRate(counts), sum(zeros.map(daysOf)), k + zeros.length];
    const next = given.at(end)?.from === given[k].from + days ? given[end] : undefined;
    if (zeros.length > 0 && zeros.every(({ to }) => silent.includes(to % 7))) {
      // Zeros that open the series leave it unknown how many days the first report covers.
      if (next && k > 0) counts.push({ ...next, from: zeros[0].from });
      k = next ? end : end - 1;
      continue;
    }
    const missed = rate * days;
    const makesUp = next && missed >= BUSY.madeUp && rate >= 1 && next.cases >= Math.max(BUSY.count, 0.5 * missed);
    const isBusy = rate * daysOf(given[k]) >= BUSY.count && !isDyingOut(counts);
    const stopsDead = days > LONG_WEEKEND && missed >= BUSY.run && isSteady(counts);
    if (zeros.length === 0 || !(isBusy || makesUp || stopsDead)) {
      counts.push(given[k]);
      continue;
    }
    k = end - 1;
    const stretch = { from: zeros[0].from, to: given[k].to, cases: 0 };
    if (end === given.length) {
      const isHabit = zeros.every(({ to }) => given.some((other) => other.to === to - 7 && other.cases === 0));
      const found = `the ${zeros.length} zeros after ${dates[counts[counts.length - 1].to]} look like days not yet reported`;
      if (!isHabit || days > LONG_WEEKEND)
        faults.push({ kind: 'paused', days: [stretch], found, done: 'are left out', routine: days <= LONG_WEEKEND });
    } else if (next && days <= LONG_WEEKEND) {
      counts.push({ ...given[++k], from: zeros[0].from });
    } else if (next) {
      const usual = Math.max(rate, ...given.slice(end + 1, end + 4).map(rateOf)) * daysOf(next);
      const isSwollen = next.cases > 1.5 * usual;
      const coversAll = isSwollen && next.cases > 0.5 * rate * (days + daysOf(next));
      (coversAll ? covered : lost).push(stretch);
      if (coversAll) counts.push({ ...next, from: zeros[0].from });
      // One that makes up for only some of those days is left out with them.
      if (isSwollen) k++;
    }
  }
  const named = (stretches: Count[]): string => some(stretches.map(({ from, to }) => `${dates[from]} to ${dates[to]}`));
  if (covered.length > 0) {
    const found = `nothing was reported from ${named(covered)}`;
    faults.push({ kind: 'pause', days: covered, found, done: 'the next count covers those days' });
  }
  if (lost.length > 0) {
    const found = `the zeros from ${named(lost)} look like days with no report`;
    faults.push({ kind: 'gap', days: lost, found, done: 'are left out' });
  }
  return { counts, faults };
}
