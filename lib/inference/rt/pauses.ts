// Zeros that are no counts at all, but days on which nobody reported. `findPauses` is the one rule for them, which the
// reader, the fits and the forecast share.
import { mean, median, sum } from 'simple-statistics';
import type { Completeness } from '../completeness.js';
import type { Count } from './estimation-window.js';
import { ALL_COUNTS, some, type Fault } from './faults.js';

/**
 * Where a report would have had `report` cases, a zero is not chance. Nor are zeros that would have had `missed` in all,
 * with `each` to a report, on one weekday, or before a count that makes up for them. After steady counts, `run` will do.
 */
const BUSY = { report: 15, each: 10, missed: 20, run: 40 };
/** Counts are steady if they have this many cases a day, and the last three keep this share of those before. */
const STEADY = { rate: 4, share: 0.5 };
/** A pause up to this long is routine, and the next count covers it. */
const LONG_WEEKEND = 3;
/** After a longer pause, nobody can be expected to make up for the days in it. */
export const LONGEST_PAUSE = 13;
/** Fewer counts do not show what last zeros would have had. */
const FEWEST_COUNTS = 4;

type Days = Pick<Count, 'from' | 'to'>;

export const daysOf = ({ from, to }: Days): number => to - from + 1;
const rateOf = (count: Count): number => count.cases / daysOf(count);

/** A count that is still coming in may well be zero. One that is usually complete at once, and only uncertain, may not. */
export const isComingIn = (completeness?: Completeness): boolean => (completeness?.share ?? 1) < 0.9;

/** The cases a day that the last counts lead one to expect. A fall counts at once. */
function recentRate(counts: Count[]): number {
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
  return a > b && b > c && c <= STEADY.rate && b < BUSY.report;
}

/** Zeros in a row, and the count that follows them with no day between. `end` is the place after the last zero. */
interface Run {
  zeros: Count[];
  days: number;
  end: number;
  next?: Count;
}

function runFrom(counts: Count[], first: number): Run | undefined {
  let end = first;
  while (counts[end]?.cases === 0 && !isComingIn(counts[end].completeness)) end++;
  if (end === first) return undefined;
  const zeros = counts.slice(first, end);
  const days = sum(zeros.map(daysOf));
  return { zeros, days, end, next: counts[end]?.from === zeros[0].from + days ? counts[end] : undefined };
}

/** The days whose weekday has no report week after week, though it would have had many cases over those weeks. */
function silentDays(counts: Count[]): Set<number> {
  /** What each zero would have had. One in a pause of a week or more tells nothing of its weekday. */
  const owed = new Map<number, number | null>();
  for (let k = 0; k < counts.length; k++) {
    const run = runFrom(counts, k);
    if (!run) continue;
    const each = run.next ? run.next.cases / (run.days + daysOf(run.next)) : 0;
    for (const zero of run.zeros) if (daysOf(zero) === 1) owed.set(zero.to, run.days < 7 ? each : null);
    k = run.end - 1;
  }
  const silent = new Set<number>();
  for (const first of owed.keys()) {
    if (owed.has(first - 7)) continue;
    const streak: number[] = [];
    for (let day = first; owed.has(day); day += 7) if (owed.get(day) !== null) streak.push(day);
    const isHabit = streak.length > 1 && sum(streak.map((day) => owed.get(day) ?? 0)) >= BUSY.missed;
    if (isHabit) for (const day of streak) silent.add(day);
  }
  return silent;
}

/** The counts with each such day joined to the report that follows it. */
function withoutSilentDays(given: Count[]): Count[] {
  const silent = silentDays(given);
  const counts = given.flatMap((count) => {
    let { from } = count;
    if (silent.has(from)) return [];
    while (silent.has(from - 1)) from--;
    return from === count.from ? count : { ...count, from };
  });
  // A first report that follows such a weekday also covers days before the series, and it is unknown how many.
  const isOpenEnded = counts.length > 0 && counts[0].from === given[0].from && silent.has(counts[0].from + 6);
  return counts.slice(Number(isOpenEnded || silent.has(given[0]?.from)));
}

/** Whether zeros that follow the counts `before` are days with no report. */
function isPause(before: Count[], { zeros, days, next }: Run): boolean {
  const last = before.at(-1);
  if (!last) return false;
  const rate = recentRate(before);
  const missed = rate * days;
  const perReport = rate * Math.min(days, Math.max(daysOf(zeros[0]), daysOf(last)));
  const isBusy = perReport >= BUSY.report || (perReport >= BUSY.each && missed >= BUSY.missed);
  const stopsDead = days > LONG_WEEKEND && missed >= BUSY.run && isSteady(before);
  if ((isBusy && !isDyingOut(before)) || stopsDead) return true;
  if (!next || next.cases < BUSY.report) return false;
  const isMadeUp = missed >= BUSY.missed && rate >= 1 && next.cases >= 0.5 * missed;
  // Where reports come in batches, most days are zeros, and so is their median.
  return isMadeUp || (last.cases >= BUSY.report && days <= LONGEST_PAUSE);
}

export interface Pauses {
  /** With each pause joined to the count that makes up for it, or left out. */
  counts: Count[];
  /** The pauses beyond a long weekend for which a count makes up, and those for which none does. */
  covered: Days[];
  lost: Days[];
  /** Last zeros that break the series' habit, and are still waiting for a report. */
  open?: Days & { zeros: number };
}

/** With `believesEnd`, last zeros that break the habit stay in the counts all the same. */
export function findPauses(reported: Count[], believesEnd = false): Pauses {
  const given = withoutSilentDays(reported);
  const found: Pauses = { counts: [], covered: [], lost: [] };
  const { counts, covered, lost } = found;
  for (let k = 0; k < given.length; k++) {
    const run = runFrom(given, k);
    if (!run) {
      counts.push(given[k]);
      continue;
    }
    const { zeros, days, end, next } = run;
    const isLast = end === given.length;
    const stretch = { from: zeros[0].from, to: given[(k = end - 1)].to };
    if ((isLast && (believesEnd || counts.length < FEWEST_COUNTS)) || !isPause(counts, run)) {
      counts.push(...zeros);
    } else if (isLast) {
      const own = reported.filter(({ from }) => from >= stretch.from);
      found.open = { from: stretch.from, to: own[own.length - 1].to, zeros: own.length };
    } else if (!next) {
      if (days > LONG_WEEKEND) lost.push(stretch);
    } else if (days <= LONG_WEEKEND) {
      counts.push({ ...given[++k], from: stretch.from });
    } else {
      const rate = recentRate(counts);
      const isSwollen = rateOf(next) > 1.5 * Math.max(rate, ...given.slice(end + 1, end + 4).map(rateOf));
      // After one batch, a smaller one is a fall in cases.
      const isBatch = days <= LONGEST_PAUSE && daysOf(counts[counts.length - 1]) > LONG_WEEKEND * daysOf(next);
      const coversAll = isBatch || (isSwollen && next.cases > 0.5 * rate * (days + daysOf(next)));
      (coversAll ? covered : lost).push(stretch);
      if (coversAll) counts.push({ ...next, from: stretch.from });
      // One that makes up for only some of those days is left out with them.
      if (coversAll || isSwollen) k++;
    }
  }
  return found;
}

/** `dates` are those of the days that the counts name. */
export function pauseFaults({ covered, lost, open }: Pauses, dates: string[]): Fault[] {
  const named = (stretches: Days[]): string => some(stretches.map(({ from, to }) => `${dates[from]} to ${dates[to]}`));
  const faults: Fault[] = [];
  if (open) {
    const [zeros, after] = [open.zeros > 1 ? `${open.zeros} zeros` : 'zero', dates[open.from - 1]];
    const found = `the ${zeros} after ${after} ${open.zeros > 1 ? 'look' : 'looks'} like days not yet reported`;
    const done = `${open.zeros > 1 ? 'are' : 'is'} left out`;
    faults.push({
      kind: 'paused',
      days: [open],
      found,
      done,
      remedy: ALL_COUNTS,
      routine: daysOf(open) <= LONG_WEEKEND,
    });
  }
  if (covered.length > 0) {
    const found = `nothing was reported from ${named(covered)}`;
    faults.push({ kind: 'pause', days: covered, found, done: 'the next count covers those days' });
  }
  if (lost.length > 0) {
    const found = `the zeros from ${named(lost)} look like days with no report`;
    faults.push({ kind: 'gap', days: lost, found, done: 'are left out' });
  }
  return faults;
}
