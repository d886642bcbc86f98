// Parts of a region that stop reporting while the others go on. Their sum is then incomplete, and not smaller.
import { mean, sum } from 'simple-statistics';
import { dateOf } from '../core/calendar.js';
import type { Flag } from '../core/flags.js';
import { isThere, type Kind, type Values } from './counts.js';
import { unreportedFrom } from './final-zeros.js';
import { quotedList } from './notes.js';
import type { Track } from './tracks.js';

export interface Lapse {
  part: number;
  /** Days of the region. */
  from: number;
  until: number;
  /** The part's share of the cases around then. */
  share: number;
  /** Whether the region's count is unknown on those days. Otherwise it stands, and is a little too low. */
  voids: boolean;
}

/** A smaller part is lost in the noise. One below `large` is not worth giving up more than `days` of the others' counts for. */
const SHARE = { least: 0.02, large: 0.1, days: 28 };
/** So many reports beside a gap show what is usual. */
const NEARBY = 56;
/** In a file that shows its zeros, a lacking row that would have had so many cases is no zero. */
const MISSED = 4;

export interface LapseContext {
  kind: Kind;
  showsZero: boolean;
  /** Zeros that the file gives are to be believed. */
  believesZeros: boolean;
}

type Stretch = [from: number, end: number];

function stretchesOf(test: (k: number) => boolean, length: number): Stretch[] {
  const found: Stretch[] = [];
  for (let k = 0; k < length; k++) {
    if (!test(k)) continue;
    if (found.at(-1)?.[1] === k) found[found.length - 1][1]++;
    else found.push([k, k + 1]);
  }
  return found;
}

/** A part's new cases on each of `days`, with none where it has no row. */
function newCasesOn(track: Track, days: number[], kind: Kind): number[] {
  if (kind === 'daily') return days.map((day) => track[day] || 0);
  let last: number | undefined;
  return days.map((day) => (isThere(track[day]) ? -(last ?? track[day]) + (last = track[day]) : 0));
}

/** Whether a part would have had cases in a stretch, by its counts before it, or after it if none come before. */
function isMissed(counts: number[], [from, end]: Stretch, isLacking: boolean): boolean {
  const beside = from > 0 ? counts.slice(Math.max(0, from - NEARBY), from) : counts.slice(end, end + NEARBY).reverse();
  if (beside.length === 0) return false;
  const zeros: Values = Array.from({ length: Math.min(end - from, 28) }, () => 0);
  const usual = Math.min(mean(beside.slice(-7)), mean(beside.slice(-3)));
  return (
    (isLacking && from > 0 && usual * Math.min(3, zeros.length) >= MISSED) || unreportedFrom([...beside, ...zeros]) >= 0
  );
}

export function lapsesOf(tracks: Track[], { kind, showsZero, believesZeros }: LapseContext): Lapse[] {
  if (tracks.length < 2) return [];
  const days = [...tracks[0].keys()].filter((day) => tracks.some((track) => isThere(track[day])));
  const all = tracks.map((track) => newCasesOn(track, days, kind));
  const totals = days.map((_, k) => all.reduce((total, counts) => total + counts[k], 0));
  const absences = tracks.map((track) => stretchesOf((k) => track[days[k]] === undefined, days.length));
  // A part that ends as another begins was renamed, or split.
  const opens = new Set(absences.flatMap(([first]) => (first?.[0] === 0 ? first[1] : [])));
  const closes = new Set(absences.flatMap((own) => (own.at(-1)?.[1] === days.length ? own[own.length - 1][0] : [])));
  return all.flatMap((counts, part) => {
    const own = absences[part];
    const quiet: Stretch = [counts.findLastIndex(Boolean) + 1, days.length];
    const endsInZeros =
      !believesZeros && quiet[0] < (own.at(-1)?.[1] === days.length ? own[own.length - 1][0] : days.length);
    const stops = endsInZeros && totals.slice(quiet[0]).some(Boolean) && isMissed(counts, quiet, false);
    const lacking = own.filter(([from, end], at) => {
      const habit =
        own
          .slice(Math.max(0, at - 3), at + 4)
          .map(([a, b]) => b - a)
          .sort((a, b) => b - a)[2] ?? 0;
      if (from === 0 ? kind === 'cumulative' || closes.has(end) : end === days.length && opens.has(from)) return false;
      if (
        end - from <= habit ||
        (stops && from >= quiet[0]) ||
        !isMissed(counts, [from, end], showsZero || kind === 'cumulative')
      )
        return false;
      // The next count may make up for them, as a running total always does.
      const usual = from > 0 ? mean(counts.slice(Math.max(0, from - 7), from)) : Infinity;
      return kind === 'cumulative' || end === days.length || counts[end] < usual * (1 + 0.6 * (end - from));
    });
    return [...lacking, ...(stops ? [quiet] : [])].flatMap(([from, end]): Lapse[] => {
      const [mine, everyones] = [counts, totals].map((list) =>
        sum(from > 0 ? list.slice(Math.max(0, from - 14), from) : list.slice(end, end + 14)),
      );
      const share = mine / everyones;
      const voids = share >= SHARE.large || days[end - 1] - days[from] < SHARE.days;
      return share >= SHARE.least ? [{ part, from: days[from], until: days[end - 1], share, voids }] : [];
    });
  });
}

/** The tracks with an empty cell, which makes their sum unknown, on each day that a lapse voids. */
export function withLapses(tracks: Track[], lapses: Lapse[]): Track[] {
  const marked = [...tracks];
  for (const { part, from, until } of lapses.filter(({ voids }) => voids))
    marked[part] = [...marked[part]].fill(NaN, from, until + 1);
  return marked;
}

/** `names` are those of the parts, and `start` is the region's first day. */
export function lapseFlags(lapses: Lapse[], names: string[], start: number): Flag[] {
  return [true, false].flatMap((voids): Flag[] => {
    const own = lapses.filter((lapse) => lapse.voids === voids).sort((a, b) => a.until - b.until);
    if (own.length === 0) return [];
    const dates = own.map(({ from, until }) => ({ from: dateOf(start + from), until: dateOf(start + until) }));
    const [{ from, until }, { share }] = [dates[dates.length - 1], own[own.length - 1]];
    const parts = quotedList([...new Set(own.toReversed().map(({ part }) => names[part]))], 3);
    const when = `${from === until ? `on ${from}` : `from ${from} to ${until}`}${own.length > 1 ? ' and earlier' : ''}`;
    const done = voids
      ? 'so the sum is incomplete and those days are missing'
      : `so the sum is about ${Math.round(100 * share)}% too low`;
    return [
      {
        kind: 'part not reporting',
        severity: 'qualified',
        dates,
        finding: `${parts} did not report ${when}, ${done}`,
        remedy: { option: 'absentDays', value: 'zero', effect: 'takes it to have had no cases' },
      },
    ];
  });
}
