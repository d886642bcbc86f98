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
  /** The share of the cases that it and any others lack. */
  share: number;
  /** Whether the region's count is unknown on those days. Otherwise it stands, and is a little too low. */
  voids: boolean;
}

/** A smaller part is lost in the noise. One below `large` is not worth giving up more than `days` of the others' counts for. */
const SHARE = { least: 0.02, large: 0.1, days: 28 };
/** So many reports beside a gap show what is usual. */
const NEARBY = 56;
/** So many cases do not fail to come by chance: in lacking `row`s of a file that shows its zeros, and after `steady` counts. */
const MISSED = { row: 4, steady: 12 };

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

const before = (counts: number[], from: number): number[] => counts.slice(Math.max(0, from - NEARBY), from);

/** The cases that the last of these counts lead one to expect of the next. A fall counts at once. */
const usualOf = (counts: number[]): number =>
  counts.length > 0 ? Math.min(mean(counts.slice(-7)), mean(counts.slice(-3))) : 0;

/** Whether zeros in a stretch would be days with no report, by the counts before it, or after it if none come before. */
function isPause(counts: number[], [from, end]: Stretch): boolean {
  const beside = from > 0 ? before(counts, from) : counts.slice(end, end + NEARBY).reverse();
  const zeros: Values = Array.from({ length: Math.min(end - from, 28) }, () => 0);
  return beside.length > 0 && unreportedFrom([...beside, ...zeros]) >= 0;
}

/** Whether a part that has kept up its counts would have had so many in a stretch that none at all is no chance. */
function isOverdue(counts: number[], [from, end]: Stretch): boolean {
  const earlier = before(counts, from).slice(-14);
  const isSteady = earlier.length === 14 && usualOf(earlier) > 0.5 * mean(earlier);
  return (
    isSteady &&
    earlier.filter(Boolean).length >= 12 &&
    mean(earlier.slice(-7)) * Math.min(14, end - from) >= MISSED.steady
  );
}

interface Gap {
  part: number;
  stretch: Stretch;
}

/** The stretches in which a part has no rows, though it would have had cases. */
function lackingRows(all: number[][], absences: Stretch[][], { kind, showsZero }: LapseContext): Gap[] {
  const { length } = all[0];
  // A part that ends as another begins was renamed, or split.
  const opens = new Set(absences.flatMap(([first]) => (first?.[0] === 0 ? first[1] : [])));
  const closes = new Set(absences.flatMap((own) => (own.at(-1)?.[1] === length ? own[own.length - 1][0] : [])));
  return absences.flatMap((own, part) =>
    own.flatMap((stretch, at): Gap[] => {
      const [[from, end], counts] = [stretch, all[part]];
      if (from === 0 ? kind === 'cumulative' || closes.has(end) : end === length && opens.has(from)) return [];
      const around = own.slice(Math.max(0, at - 3), at + 4).map(([a, b]) => b - a);
      const habit = around.sort((a, b) => b - a)[2] ?? 0;
      if (end - from <= habit) return [];
      const usual = usualOf(before(counts, from));
      const isNoZero = (showsZero || kind === 'cumulative') && usual * Math.min(3, end - from) >= MISSED.row;
      // The next count may make up for them. In running totals it does, but the sum before it is still too low.
      const isMadeUp = kind === 'daily' && from > 0 && counts[end] >= usual * (1 + 0.6 * (end - from));
      return !isMadeUp && (isNoZero || isOverdue(counts, stretch) || isPause(counts, stretch))
        ? [{ part, stretch }]
        : [];
    }),
  );
}

/** The last zeros of parts that have stopped. Small ones that stop about together are judged by their sum. */
function finalZeros(all: number[][], totals: number[], taken: Set<number>): Gap[] {
  const quiet = all.flatMap((counts, part): Gap[] => {
    const stretch: Stretch = [counts.findLastIndex(Boolean) + 1, counts.length];
    return !taken.has(part) && stretch[0] > 0 && totals.slice(stretch[0]).some(Boolean) ? [{ part, stretch }] : [];
  });
  const overdue = quiet.filter(({ part, stretch }) => isOverdue(all[part], stretch));
  const together = new Set(
    [...new Set(overdue.map(({ stretch }) => stretch[0]))].flatMap((from) => {
      const own = overdue.filter(({ stretch }) => stretch[0] <= from && stretch[0] >= from - 2);
      const sums = totals.map((_, k) => sum(own.map(({ part }) => all[part][k])));
      return own.length > 1 && isPause(sums, [from, totals.length]) ? own : [];
    }),
  );
  return quiet.filter((gap) => together.has(gap) || isPause(all[gap.part], gap.stretch));
}

export function lapsesOf(tracks: Track[], context: LapseContext): Lapse[] {
  if (tracks.length < 2) return [];
  const days = [...tracks[0].keys()].filter((day) => tracks.some((track) => isThere(track[day])));
  const all = tracks.map((track) => newCasesOn(track, days, context.kind));
  const totals = days.map((_, k) => all.reduce((total, counts) => total + counts[k], 0));
  const absences = tracks.map((track) => stretchesOf((k) => track[days[k]] === undefined, days.length));
  const endsAbsent = [...absences.keys()].filter((part) => absences[part].at(-1)?.[1] === days.length);
  const gaps = [
    ...lackingRows(all, absences, context),
    ...(context.believesZeros ? [] : finalZeros(all, totals, new Set(endsAbsent))),
  ];
  // The share of the cases that is lacking, from all parts together, on each day.
  const lacking = days.map(() => 0);
  for (const { part, stretch } of gaps) {
    const [from, end] = stretch;
    const [own, everyones] = [all[part], totals].map((list) =>
      sum(from > 0 ? list.slice(Math.max(0, from - 14), from) : list.slice(end, end + 14)),
    );
    for (let k = from; k < end; k++) lacking[k] += own / everyones;
  }
  return gaps.flatMap(({ part, stretch: [from, end] }): Lapse[] => {
    const share = lacking[from > 0 ? Math.min(end - 1, from + 2) : end - 1];
    const voids = share >= SHARE.large || days[end - 1] - days[from] < SHARE.days;
    return share >= SHARE.least ? [{ part, from: days[from], until: days[end - 1], share, voids }] : [];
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
    const when = `${from === until ? `on ${from}` : `from ${from} to ${until}`}${dates[0].until < until ? ' and earlier' : ''}`;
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
