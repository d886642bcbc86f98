// The counts that a forecast rests on. Unlike a fit it need not decide whether a zero amid cases was a day with no
// report: joining it to the next count changes little if it was not.
import { median, sum } from 'simple-statistics';
import type { Count } from '../reproduction/estimation-window.js';
import { lastDayOfFault, type Fault } from '../reproduction/faults.js';
import { daysOf, isComingIn } from '../reproduction/pauses.js';
import { soundCounts } from '../reproduction/screening.js';

/** In days: the most zeros that a count makes up for, and the most that can still be waiting for one. */
export const LONGEST_PAUSE = { ended: 13, open: 28 };
/** Zeros at the end are no chance after a count of `last` cases, if they would have had `missed`. */
const BUSY = { last: 15, missed: 20 };
/** Screening is slow, so it has only the last days. The regression is robust to what remains in the earlier ones. */
const SCREENED_DAYS = 70;

export interface Screened {
  counts: Count[];
  faults: Fault[];
  /** The sd of the logarithm of the last count, where that is a guess. */
  doubt: number;
}

const rateOf = (count: Count): number => (count.cases + 0.5) / daysOf(count);

/** Each count with the daily zeros before it. Those at the end stay apart, in `waiting`. */
function joined(reported: Count[]): { counts: Count[]; waiting: Count[] } {
  const counts: Count[] = [];
  let waiting: Count[] = [];
  for (const count of reported) {
    const follows = count.from === (waiting.at(-1) ?? counts.at(-1) ?? { to: NaN }).to + 1;
    if (count.cases === 0 && daysOf(count) === 1 && !isComingIn(count.completeness) && follows) {
      waiting.push(count);
      continue;
    }
    const covers = follows && count.cases > 0 && waiting.length <= LONGEST_PAUSE.ended && counts.at(-1)?.cases;
    if (covers) counts.push({ ...count, from: count.from - waiting.length });
    else counts.push(...waiting, count);
    waiting = [];
  }
  return { counts, waiting };
}

/** Whether the zeros at the end are days with no report: by the habit of their weekdays, or by their number. */
function pauseAtEnd(counts: Count[], waiting: Count[]): 'habit' | 'unusual' | undefined {
  const last = counts.at(-1);
  if (!last || waiting.length === 0 || waiting.length > LONGEST_PAUSE.open) return undefined;
  const recent = counts.filter(({ to }) => to > last.to - 14);
  const wasSilent = ({ to: day }: Count): boolean => recent.some(({ from, to }) => from <= day - 7 && day - 7 < to);
  if (waiting.every(wasSilent) && sum(recent.map(({ cases }) => cases)) >= BUSY.last) return 'habit';
  return last.cases >= BUSY.last && rateOf(last) * waiting.length >= BUSY.missed ? 'unusual' : undefined;
}

/** `dates` are those of the days that the counts name. */
export function screenedCounts(reported: Count[], dates: string[], allCounts: boolean): Screened {
  const { counts: all, waiting } = joined(reported);
  const pause = pauseAtEnd(all, waiting);
  const counts = pause ? all : all.concat(waiting);
  const last = counts.at(-1);
  if (!last) return { counts, faults: [], doubt: 0 };
  const recent = counts.filter(({ to }) => to > last.to - SCREENED_DAYS);
  const isOver = waiting.length > LONGEST_PAUSE.open;
  const { counts: sound, faults } = isOver
    ? { counts: recent, faults: [] as Fault[] }
    : soundCounts(recent, dates, allCounts);
  if ((pause === 'unusual' && waiting.length > 3) || (isOver && all[all.length - 1].cases >= BUSY.last)) {
    const zeros = `the ${waiting.length} zeros after ${dates[waiting[0].from - 1]}`;
    const found = isOver
      ? `${zeros} are taken as real, but reports may have ended`
      : `${zeros} look like days not yet reported`;
    faults.push({
      kind: isOver ? 'stopped' : 'paused',
      days: [{ from: waiting[0].from, to: waiting[waiting.length - 1].to }],
      found,
      done: '',
    });
  }

  const earlier = counts.slice(0, -recent.length);
  const doubted = recent.filter(({ to }) => to > (sound.at(-1)?.to ?? Infinity));
  const kept = { counts: [...earlier, ...sound], faults, doubt: 0 };
  const believed = {
    ...kept,
    counts: [...kept.counts, ...doubted],
    faults: faults.filter((fault) => lastDayOfFault(fault) < last.to),
  };
  if (doubted.length === 0) return kept;
  // Out of next to nothing, a jump is no backlog but the start of an outbreak.
  const before = sum(sound.filter(({ to }) => to >= doubted[0].from - 14).map(({ cases }) => cases));
  if (before < BUSY.last && doubted[0].cases > before) return believed;
  // Daily counts at the end can be spared, but not the only news of a week. Several in a row are a trend, and a lone
  // one is half believed.
  if (last.cases === 0 || median(recent.slice(-8).map(daysOf)) === 1) return kept;
  if (doubted.length > 1) return believed;
  const [older, newer] = sound.slice(-2).map(rateOf);
  const jump = Math.log(rateOf(last) / (newer * Math.sqrt(newer / older)));
  const halfway = { ...last, cases: last.cases * Math.exp(-jump / 2) };
  return { counts: [...earlier, ...sound, halfway], faults, doubt: Math.abs(jump) / 2 };
}
