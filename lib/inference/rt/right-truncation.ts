// Counts that are dated by an event, such as onset, and have no second date. Their last days are nearly always incomplete,
// though nothing says by how much. So a far smaller shortfall than in other counts is put down to that.
import { sum } from 'simple-statistics';
import type { Cases } from '../../core/series.js';
import type { Count } from './estimation-window.js';
import { endsWithWave } from './wild-counts.js';

/** The last `days` fall short if they hold less than this `share` of what the trend gives, by so many `sds`. */
const SHORT = { days: 3, share: 0.8, sds: 1.5 };
/** The days before those have at most this share of their shortfall. */
const STEEPENS = 0.65;
/** Reports trail off slowly, so more days are in doubt than show it. */
const DOUBTED_DAYS = 7;

/** Whether the counts up to `until` may well lack cases that are still to be reported, with nothing to correct them by. */
export function isRightTruncated({ datedBy, revisions, dates }: Cases, until = dates[dates.length - 1]): boolean {
  const isByEvent = datedBy !== undefined && ['infection', 'onset', 'specimen', 'death'].includes(datedBy);
  return isByEvent && !revisions && until >= (dates.at(-DOUBTED_DAYS) ?? '');
}

/** The last week's counts, if they end below the trend. It compares like weekdays. */
export function truncatedEnd(counts: Count[]): Count[] {
  const last = counts[counts.length - 1].to;
  const byEnd = new Map(counts.map((count) => [count.to, count]));
  /** The cases of the counts that end in a span of days, and those of the same days a week before. */
  const withWeekBefore = (from: number, to: number): number[] => {
    const pairs = counts.flatMap((own) => {
      const earlier = byEnd.get(own.to - 7);
      return own.to >= from && own.to <= to && earlier?.from === own.from - 7 ? { own, earlier } : [];
    });
    return [sum(pairs.map(({ own }) => own.cases)) + 0.5, sum(pairs.map(({ earlier }) => earlier.cases)) + 0.5];
  };
  const [lately, weekAgo] = withWeekBefore(last + 1 - SHORT.days, last);
  const [before, earlier] = withWeekBefore(last - DOUBTED_DAYS - 6, last - DOUBTED_DAYS);
  const shortfall = Math.log((weekAgo * (before / earlier)) / lately);
  // The chance in the last days is that of the cases that they would have had.
  const sd = Math.sqrt(earlier / (weekAgo * before) + 1 / weekAgo + 1 / before + 1 / earlier);
  const isShort = shortfall > Math.max(-Math.log(SHORT.share), SHORT.sds * sd);
  // Lacking reports take ever more towards the end. A true turn has had most of its effect some days before.
  const [middle, middleAgo] = withWeekBefore(last + 1 - DOUBTED_DAYS, last - SHORT.days);
  const steepens = Math.log((middleAgo * (before / earlier)) / middle) < STEEPENS * shortfall;
  return isShort && steepens && !endsWithWave(counts) ? counts.filter(({ to }) => to > last - DOUBTED_DAYS) : [];
}
