// The counts that a forecast rests on. They are screened as for a fit, but a forecast cannot do without the latest news.
import { median, sum } from 'simple-statistics';
import type { Count } from '../rt/estimation-window.js';
import { lastDayOfFault, type Fault } from '../rt/faults.js';
import { daysOf, findPauses, pauseFaults } from '../rt/pauses.js';
import { withoutOutliers, type Screening, type Sound } from '../rt/screening.js';

/** After so many days with no report, the best forecast is that none will come. */
const LONGEST_WAIT = 28;
/** Fewer cases in two weeks are next to nothing. */
const FEW_CASES = 15;
/** The search for outliers is slow, so it has only the last days. The regression is robust to earlier ones. */
const SCREENED_DAYS = 70;

export interface Screened extends Sound {
  /** The sd of the logarithm of the last count, where that is a guess. */
  doubt: number;
}

const rateOf = (count: Count): number => (count.cases + 0.5) / daysOf(count);

/** `dates` are those of the days that the counts name. */
export function screenedCounts(reported: Count[], dates: string[], screening: Screening): Screened {
  const pauses = findPauses(reported, screening.allCounts);
  const { counts, open } = pauses;
  if (open && daysOf(open) > LONGEST_WAIT) {
    const found = `the ${open.zeros} zeros after ${dates[open.from - 1]} are taken as real, but reports may have ended`;
    const stopped: Fault = { kind: 'stopped', days: [open], found, done: '' };
    return { counts: findPauses(reported, true).counts, faults: [stopped], doubt: 0 };
  }
  const own = withRecentOutliersJudged(counts, dates, screening);
  return { ...own, faults: [...pauseFaults(pauses, dates), ...own.faults] };
}

function withRecentOutliersJudged(counts: Count[], dates: string[], screening: Screening): Screened {
  const last = counts.at(-1);
  if (!last) return { counts, faults: [], doubt: 0 };
  const recent = counts.filter(({ to }) => to > last.to - SCREENED_DAYS);
  const { counts: sound, faults } = withoutOutliers(recent, dates, screening);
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
  if (before < FEW_CASES && doubted[0].cases > before) return believed;
  // Daily counts at the end can be spared, but not the only news of a week. Several in a row are a trend, and a lone
  // one is half believed.
  if (last.cases === 0 || median(recent.slice(-8).map(daysOf)) === 1) return kept;
  if (doubted.length > 1) return believed;
  const [older, newer] = sound.slice(-2).map(rateOf);
  const jump = Math.log(rateOf(last) / (newer * Math.sqrt(newer / older)));
  const halfway = { ...last, cases: last.cases * Math.exp(-jump / 2) };
  return { counts: [...earlier, ...sound, halfway], faults, doubt: Math.abs(jump) / 2 };
}
