// Faults of reporting, found before a fit so that it does not take them for transmission. Each is named in a flag.
import { sum } from 'simple-statistics';
import type { Flag } from '../../core/flags.js';
import { countText } from '../../core/wording.js';
import type { Completeness } from '../completeness.js';
import type { Count, ScreenedWindow, Window } from './estimation-window.js';
import { ALL_COUNTS, flagOfFault, some, type Fault } from './faults.js';
import { findPauses, pauseFaults } from './pauses.js';
import { truncatedEnd } from './right-truncation.js';
import { DROP, Scatter } from './wild-counts.js';

/** A count of which less has come in says next to nothing, and the least error in its completeness would mislead. */
const LEAST_SHARE = 0.15;
/** With fewer counts there is no telling what is usual. */
const FEWEST_COUNTS = 8;
/** How far the window goes on after the last count that it uses. */
const MOST_DAYS_AFTER = 28;

/** A correction says nothing of the days that it is dated by, nor does a first total that holds earlier cases. */
export function reportedCounts(
  window: Pick<Window, 'dates' | 'newCases' | 'spans' | 'backlog' | 'imported'>,
  completeness: Map<string, Completeness>,
): Count[] {
  const { dates, newCases, spans, backlog, imported = [] } = window;
  return newCases.flatMap((cases, to) => {
    const from = to + 1 - spans[to];
    if (cases === null || cases < 0 || from < 0 || (to === 0 && backlog > 0)) return [];
    const local = Math.max(0, cases - Number(sum(imported.slice(from, to + 1)).toPrecision(12)));
    const own = completeness.get(dates[to]);
    return { from, to, cases: local, ...(own && { completeness: own }) };
  });
}

const isPending = (count: Count): boolean => (count.completeness?.share ?? 1) < LEAST_SHARE;

/** The counts that say how many fell ill on days of the window. One that was screened has its own list. */
export function usableCounts(window: Window): Count[] {
  return window.counts ?? findPauses(reportedCounts(window, new Map())).counts;
}

function flagsOf(faults: Fault[], dates: string[]): Flag[] {
  return faults.flatMap((fault) =>
    fault.routine ? [] : flagOfFault(fault, dates, `${fault.found}, and ${fault.done}`, fault.remedy),
  );
}

/** The flags for what `usableCounts` leaves out. */
export function reportingFlags(window: Window): Flag[] {
  if (window.faults) return window.faults;
  // SEIR has no way to keep them.
  const faults = pauseFaults(findPauses(reportedCounts(window, new Map())), window.dates);
  return flagsOf(
    faults.map((fault) => ({ ...fault, remedy: undefined })),
    window.dates,
  );
}

export interface Screening {
  allCounts?: boolean;
  /** Whether the last counts are of a kind that is nearly always incomplete. */
  isTruncated?: boolean;
}

export interface Sound {
  counts: Count[];
  faults: Fault[];
}

/** The counts that can be trusted, and what is wrong with the others. */
export function soundCounts(reported: Count[], dates: string[], screening: Screening = {}): Sound {
  const pauses = findPauses(
    reported.filter((count) => !isPending(count)),
    screening.allCounts,
  );
  const { counts, faults } = withoutOutliers(pauses.counts, dates, screening);
  return { counts, faults: [...pauseFaults(pauses, dates), ...faults] };
}

/** Its second step, for counts that have no pauses: wild counts, and an end that drops away. */
export function withoutOutliers(counts: Count[], dates: string[], { allCounts, isTruncated }: Screening): Sound {
  const result: Sound = { counts, faults: [] };
  const leaveOut = (
    find: (scatter: Scatter) => Count[],
    fault: (found: Count[]) => Pick<Fault, 'kind' | 'days' | 'found'>,
  ): void => {
    const found = allCounts || result.counts.length < FEWEST_COUNTS ? [] : find(new Scatter(result.counts));
    if (found.length === 0) return;
    result.counts = result.counts.filter((count) => !found.includes(count));
    result.faults.push({ ...fault(found), done: 'the fit does without', remedy: ALL_COUNTS });
  };
  leaveOut(
    (scatter) => {
      // The high ones first, as beside one of them an ordinary count looks low.
      const high = scatter.wild(1);
      const low = new Scatter(result.counts.filter((count) => !high.includes(count))).wild(-1);
      return [...high, ...low].sort((a, b) => a.to - b.to);
    },
    (found) => ({
      kind: 'wild count',
      days: found,
      found:
        `${some(found.map(({ to, cases }) => `${countText(cases)} on ${dates[to]}`))} ` +
        `${found.length > 1 ? 'are' : 'is'} far from the days around, as with a backlog or a holiday`,
    }),
  );
  const last = result.counts.at(-1);
  leaveOut(
    (scatter) => {
      const steep = last?.completeness ? [] : scatter.incompleteEnd();
      const slow = isTruncated ? truncatedEnd(result.counts) : [];
      return slow.length > steep.length ? slow : steep;
    },
    (found) => ({
      kind: 'incomplete end',
      days: [{ from: found[0].from, to: found[found.length - 1].to }],
      found: `from ${dates[found[0].from]} on the cases drop away as if not all were reported yet`,
    }),
  );
  if (allCounts || result.counts.length < FEWEST_COUNTS) return result;
  const scatter = new Scatter(result.counts);
  // A milder fall may as well be real, so its counts stay.
  const [sagging] = last === result.counts.at(-1) && !last?.completeness ? scatter.incompleteEnd(DROP.mild) : [];
  if (sagging && last) {
    result.faults.push({
      kind: 'falling end',
      days: [{ from: sagging.from, to: last.to }],
      found: `from ${dates[sagging.from]} on the cases sink below their trend and may be incomplete`,
      done: 'the fit takes the fall as real',
      remedy: { option: 'until', value: dates[sagging.from - 1], effect: 'leaves it out' },
    });
  }
  result.counts = scatter.weighed();
  return result;
}

export function screened(
  window: Window,
  completeness: Map<string, Completeness>,
  screening: Screening,
): ScreenedWindow {
  const { dates } = window;
  const reported = reportedCounts(window, completeness);
  const { counts, faults } = soundCounts(reported, dates, screening);
  const end = (counts.at(-1)?.to ?? Infinity) + 1 + MOST_DAYS_AFTER;
  const cut = <T>(byDay: T[]): T[] => byDay.slice(0, end);
  return {
    ...window,
    dates: cut(dates),
    newCases: cut(window.newCases),
    spans: cut(window.spans),
    cumulative: cut(window.cumulative),
    ...(window.imported && { imported: cut(window.imported) }),
    counts,
    pending: reported.filter((count) => isPending(count) && count.to < end),
    faults: flagsOf(faults, dates),
  };
}
