// What a value is: new counts, a running or rolling total, a level, or a rate. Each kind has one score, the logarithm of
// its odds, to which the file's words and its values both add.
import { sum } from 'simple-statistics';
import { InputError } from '../core/errors.js';
import type { Flag } from '../core/flags.js';
import { withCommas } from '../core/wording.js';
import { addTracks, addUpTo, withHandovers, type Kind } from './counts.js';
import { LEANS, STATES, USUALLY, type Candidate, type Scores, type Window } from './kind-scores.js';
import { byValues, evidenceIn } from './kind-values.js';
import { byWords, isStated, namedWindow } from './kind-words.js';
import { quoted, type Notes } from './notes.js';
import type { ReadOptions } from './options.js';
import { unlessRefused, type RawTable } from './table.js';
import { repairedTotals } from './total-repairs.js';
import type { Track } from './tracks.js';

export interface Meaning {
  kind: Kind;
  window?: Window;
  isLevel?: boolean;
  /** Most regions' totals start again with the year, which settles it for the others. */
  isYearly?: boolean;
  /** The kind that came close, if one did. */
  rival?: Candidate;
}

const NAMES: Record<Candidate, string> = {
  daily: 'new cases',
  cumulative: 'running totals',
  rolling: 'rolling sums',
  level: 'a level, such as beds in use, or a moving sum or average',
  rate: 'shares, rates or concentrations',
};
const CANDIDATES = Object.keys(NAMES) as Candidate[];
/** Before anything is seen. Most files of cases have one of the first two. */
const USUAL: Scores = { daily: 0, cumulative: -1, rolling: -7, level: -7, rate: -7 };
/** A lead over a kind that leaves no doubt. */
const SURE: Scores = { daily: 6, cumulative: 6, rolling: 3, level: 3, rate: 3 };

/** Whether a column of totals beside the values is their running sum. */
function hasRunningSum({ others, regions }: RawTable, tracks: Track[][]): boolean {
  const { cumulative } = others;
  const totals =
    cumulative !== undefined && unlessRefused(() => addTracks(regions[0].tracks(cumulative), 'cumulative'));
  return totals ? totals.filter(Boolean).length > 1 && addUpTo(addTracks(tracks[0], 'daily'), totals, true) : false;
}

function startAgain({ regions }: RawTable, tracks: Track[][]): boolean {
  const some = tracks.slice(0, 50);
  const turning = some.filter((own, k) =>
    repairedTotals(addTracks(own, 'cumulative'), regions[k].start).repairs.some(({ cause }) => cause === 'year'),
  );
  return turning.length > some.length / 2;
}

function scored(table: RawTable, tracks: Track[][]): { best: Candidate; rival?: Candidate; window?: Window } {
  const own = tracks.flatMap((parts, k) => parts.map((track) => ({ track, start: table.regions[k].start })));
  const others = (isStated(table) ? [] : table.otherRegions()).flatMap(({ start, tracks: read }) =>
    (unlessRefused(() => read(0)) ?? []).map((track) => ({ track, start })),
  );
  const evidence = evidenceIn([...own, ...others]);
  const words = byWords(table, evidence.apart);
  const { scores: values, window, carryOver, mayRoll } = byValues(evidence, namedWindow(table));
  const addsUp = table.rows === 'additions' || hasRunningSum(table, tracks);
  const scoreOf = (kind: Candidate): number =>
    USUAL[kind] + words[kind] + values[kind] + (addsUp && kind === 'daily' ? STATES : 0);
  const [best, ...rest] = CANDIDATES.toSorted((a, b) => scoreOf(b) - scoreOf(a));
  if (best === 'level' || best === 'rate') return { best };
  const denied = (['daily', 'cumulative'] as const).find((kind) => words[kind] - words[best] >= USUALLY && !addsUp);
  if (denied && words[denied] - words[best] >= STATES - LEANS)
    throw new InputError(
      `Its header suggests ${NAMES[denied]}, but its values look like ${NAMES[best]}. Add --counts daily or --counts cumulative.`,
    );
  const close =
    denied ??
    rest.find(
      (kind) => scoreOf(best) - scoreOf(kind) < SURE[kind] || (!addsUp && values[kind] - values[best] > USUALLY),
    );
  if (best === 'rolling' && window) return { best, window, rival: close };
  if (best === 'rolling')
    return close === 'daily' || close === 'cumulative' ? { best: close, rival: best } : { best: 'level' };
  // Values are counts of separate days if a word says so and they do not deny it, or if they show it themselves.
  const isCarriedOver =
    !addsUp &&
    (best === 'daily' ? carryOver > (words.daily > 0 ? LEANS : -LEANS) : mayRoll && words.cumulative <= LEANS);
  return { best, rival: close ?? (isCarriedOver ? (best === 'daily' ? 'level' : 'rolling') : undefined) };
}

/** `tracks` are those of each of the table's regions. A level is refused unless the caller `takesLevels`. */
export function meaningOf(
  table: RawTable,
  tracks: Track[][],
  options: ReadOptions,
  takesLevels: boolean,
  notes: Notes,
): Meaning {
  if (table.rows === 'cases') {
    if (options.counts !== 'cumulative' && !options.rollingDays) return { kind: 'daily' };
    throw new InputError(
      'Each row is one case, so there are no totals. Leave out --counts and --rolling-days, or add --rows counts.',
    );
  }
  if (table.regions.some(({ runsFromStart }) => runsFromStart)) return { kind: 'cumulative' };
  if (options.rollingDays) return { kind: 'daily', window: { days: options.rollingDays, isMean: false } };
  if (options.counts) return { kind: options.counts };
  const { best, rival, window } = scored(table, tracks);
  if (best === 'level' && takesLevels) return { kind: 'daily', isLevel: true };
  if (best === 'level' || best === 'rate')
    throw new InputError(
      `${table.valueWords[0] ? `The values of ${quoted(table.valueWords.join(', '))}` : 'Its values'} are ${NAMES[best]}, and not counts of cases. ` +
        'They do not add up over time, so they cannot be fitted or forecast as cases. Name a column of counts with --value-column. To look at these, run outbreak read --as series. ' +
        'If each is the sum of the last N days, add --rolling-days N, and only if they do count new cases, --counts daily.',
    );
  if (!window) {
    notes.add(`The values are taken as ${NAMES[best]} (--counts)`);
    return best === 'cumulative'
      ? { kind: best, rival, isYearly: startAgain(table, tracks) }
      : { kind: 'daily', rival };
  }
  notes.add(
    `Each value is the rolling ${window.isMean ? 'mean' : 'sum'} of ${window.days} days, so one in every ${window.days} days was kept, as the count of those days (--counts, --rolling-days)`,
  );
  return { kind: 'daily', window, rival };
}

function totalsEitherWay(tracks: Track[], start: number): [asNewCases: number, asTotals: number] {
  const { totals } = repairedTotals(addTracks(withHandovers(tracks), 'cumulative'), start);
  return [sum(addTracks(tracks, 'daily').map(Number)), totals.findLast((total) => total !== null) ?? 0];
}

/** The flag of a region whose values may be of another kind. */
export function kindFlag({ kind, window, rival }: Meaning, tracks: Track[], start: number): Flag[] {
  if (!rival) return [];
  const isPlain = !window && (rival === 'daily' || rival === 'cumulative');
  const [added, last] = isPlain ? totalsEitherWay(tracks, start).map(withCommas) : [];
  if (isPlain && added === last) return [];
  const both = `There are ${added} cases if they are new cases, and ${last} if they are running totals`;
  return [
    {
      kind: 'unclear values',
      severity: 'qualified',
      finding: `they were taken as ${NAMES[window ? 'rolling' : kind]}, but may be ${NAMES[rival]}${isPlain ? `. ${both}` : ''}`,
      remedy: {
        option: 'counts',
        value: window ? 'daily' : isPlain ? rival : kind,
        effect: `reads them as ${NAMES[window ? 'daily' : isPlain ? rival : kind]}`,
      },
    },
  ];
}
