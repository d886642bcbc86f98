// From a region's tracks to new cases, and the days that each count covers.
import { dateOf } from '../core/calendar.js';
import type { Flag } from '../core/flags.js';
import { withCommas } from '../core/wording.js';
import { coverGaps, guessAbsent, withZeros } from './absent-days.js';
import { addTracks, addUpTo, differences, everyWindow, isThere, withHandovers, type Values } from './counts.js';
import { unreportedFrom } from './final-zeros.js';
import type { Meaning } from './kind.js';
import { lapseFlags, lapsesOf, withLapses } from './lapses.js';
import type { Notes } from './notes.js';
import type { ReadOptions } from './options.js';
import { lengthOfPeriod, markPeriods, markWeeks } from './periods.js';
import type { RawRegion } from './raw-region.js';
import type { RawTable } from './table.js';
import { missedTurn, repairedTotals } from './total-repairs.js';
import type { Track } from './tracks.js';
import { caseRank, YEAR_TO_DATE } from './vocabulary.js';

export interface Reading extends Meaning {
  table: RawTable;
  raw: RawRegion;
  options: ReadOptions;
}

export interface NewCases {
  values: Values;
  spans: number[];
  earlier: number;
  opensWithTotal: boolean;
  flags: Flag[];
}

/** With a guess, a gap of more than a week holds a report that is missing. */
const LONGEST_GUESSED_GAP = 7;

/** Tells of a repair that is a guess, and returns whether to make it. In an archive it is only pointed out. */
function mayRepair(
  { table, raw, options }: Reading,
  day: number,
  [seen, taken, otherwise]: string[],
  notes: Notes,
): boolean {
  const example = `${raw.region} from ${dateOf(raw.start + day)}`;
  if (!table.publisher?.archived) notes.warn(`${seen}, and ${taken}`, `If ${otherwise}, add --as-written`, example);
  else if (options.regions?.length)
    notes.warn(
      `${seen}, which may mean that reports are lacking`,
      'To leave those days out, add --as-of with the day before',
      example,
    );
  else notes.add(`${seen}, which may mean that reports are lacking`, example);
  return !table.publisher?.archived;
}

const REPAIRS = {
  season: ['A total falls to almost nothing', 'was taken to start again with a new season', 'that is a correction'],
  unreported: ['The totals end in zeros', 'those were taken as not yet reported', 'all cases were withdrawn'],
  final: ['A busy series ends in zeros', 'those were taken as not yet reported', 'there truly were no cases'],
};

function totalsOf(given: Values, reading: Reading, notes: Notes): Values {
  const { raw, options, table } = reading;
  const yearly = reading.kind === 'cumulative' && !options.asWritten && YEAR_TO_DATE.test(table.valueKeys[0] ?? '');
  const { totals, repairs } = options.asWritten
    ? { totals: given, repairs: [] }
    : repairedTotals(given, raw.start, yearly || reading.isYearly);
  for (const { day, cause } of repairs) {
    if (cause !== 'year') mayRepair(reading, day, REPAIRS[cause], notes);
    else if (!table.publisher?.archived)
      notes.add(
        'A total that starts again with the year was continued (--as-written)',
        `${raw.region} on ${dateOf(raw.start + day)}`,
      );
  }
  const turn = yearly ? missedTurn(given, raw.start) : undefined;
  if (turn !== undefined)
    notes.warn(
      'A total for the year to date does not fall with the new year, so it was taken to run on',
      'If it does start again, read each year from a file of its own, and otherwise add --as-written',
      `${raw.region} on ${dateOf(raw.start + turn)}`,
    );
  return table.publisher?.archived ? given : totals;
}

/** The tracks with their empty cells filled where those mean no cases, and emptied where a part has stopped reporting. */
function completed(tracks: Track[], { table, raw, kind, options }: Reading): { tracks: Track[]; flags: Flag[] } {
  const { merged } = raw.marks();
  const blanks = (track: Track): number => track.filter((value) => Number.isNaN(value)).length;
  const hasFullPart = kind === 'daily' && tracks.length > 1 && tracks.some((track) => blanks(track) === 0);
  const own = tracks.map((track, k) => {
    // Imported cases, which come after the parts, and those of unknown sex are often left empty for none.
    const isOccasional = k >= raw.parts.length || (hasFullPart && blanks(track) > track.filter(isThere).length);
    if (kind === 'cumulative' || !(isOccasional || merged.size > 0)) return track;
    return track.map((value, day) => (Number.isNaN(value) && (isOccasional || merged.has(day)) ? 0 : value));
  });
  if (table.rows !== 'counts' || options.absentDays === 'zero' || table.publisher?.archived)
    return { tracks: own, flags: [] };
  const context = { kind, showsZero: table.showsZero(), believesZeros: Boolean(options.asWritten) };
  const lapses = lapsesOf(own.slice(0, raw.parts.length), context);
  return { tracks: withLapses(own, lapses), flags: lapseFlags(lapses, raw.parts, raw.start) };
}

/** The sum of the tracks, and what holds for the days that it lacks. */
function summed(
  own: Track[],
  { table, raw, kind, window, options }: Reading,
  notes: Notes,
): { given: Values; rule: string } {
  const { region, start } = raw;
  const { hidden } = raw.marks();
  const sum = (some: Track[]): Values => addTracks(some, kind);
  const stated = options.absentDays ?? (table.rows === 'counts' ? undefined : 'zero');
  if (kind === 'cumulative' || window)
    return { given: sum(window ? own : withHandovers(own)), rule: stated ?? 'covered' };
  const given = stated === 'zero' ? [] : sum(own);
  const hasRow = (day: number): boolean => own.some((track) => track[day] !== undefined);
  const context = {
    region,
    period: table.period,
    showsZero: table.showsZero(),
    isTally: table.isTally(),
    endsEarly: start + raw.length <= table.lastDay,
    hasRow,
    hidden,
  };
  const rule = stated ?? (table.statesPeriods ? 'missing' : guessAbsent(given, context, notes));
  if (rule !== 'zero') return { given, rule };
  // An earlier snapshot ends where it ends. Otherwise a region with no row has had no cases until the file's last day.
  const length = own[0].length < raw.length ? own[0].length : table.lastDay - start + 1;
  if (table.rows !== 'counts') notes.add('Days with no case are zero (--absent-days)');
  const inPeriod = new Set(
    [...(raw.marks().spans ?? [])].flatMap(([day, span]) => Array.from({ length: span }, (_, k) => day - k)),
  );
  return {
    given: sum(withZeros(own, start, length, table.period, (day) => hidden.has(day) || inPeriod.has(day))),
    rule,
  };
}

/** Says how many days each count covers, in place. Returns whether that follows from the file's own periods. */
function markSpans(values: Values, spans: number[], rule: string, reading: Reading, notes: Notes): boolean {
  const { table, raw, kind, options } = reading;
  const { region, start } = raw;
  const { spans: stated, merged } = raw.marks();
  const covers = kind === 'daily' && rule === 'covered';
  if (covers) coverGaps(values, spans, options.absentDays ? Infinity : LONGEST_GUESSED_GAP);
  if (kind === 'cumulative' && rule === 'zero') {
    const step = table.period ? Infinity : 1;
    spans.forEach((span, day) => span > step && (values.fill(0, day + 1 - span, day), (spans[day] = 1)));
  }
  if (stated || table.period) {
    const lengthAt = (day: number): number => stated?.get(day) ?? lengthOfPeriod(table.period, start + day);
    values.forEach((value, day) => value !== null && spans[day] === 1 && (spans[day] = lengthAt(day)));
  }
  const period = stated || table.period || covers || rule === 'zero' ? undefined : markPeriods(values, spans);
  if (table.period ?? period === 7)
    notes.add(
      `The counts are ${table.period === 'month' ? 'monthly' : 'weekly'}, each dated by its last day (--period-dates)`,
      region,
    );
  else if (period) notes.add('Each count is taken to cover the days since the one before', region);
  const known = Boolean(stated ?? table.period ?? period ?? (covers || merged.size > 0));
  for (const day of known || rule === 'zero' ? [] : markWeeks(values, spans))
    notes.add(
      'One total every seventh day was taken as weekly, with the days between missing',
      `${region} from ${dateOf(start + day)}`,
    );
  for (const day of kind === 'daily' ? [...merged].sort((a, b) => a - b) : []) {
    const next = values.findIndex((value, later) => later > day && value !== null);
    if (values[day] !== 0 || next < 0) continue;
    [values[day], spans[next], spans[day]] = [null, spans[next] + spans[day], 1];
  }
  return known;
}

function noteOddities(
  { values, spans }: NewCases,
  byPeriod: boolean,
  { raw: { region, start } }: Reading,
  notes: Notes,
): void {
  const covered = values.map((value) => value !== null);
  values.forEach((value, day) => {
    if (value === null) return;
    if (spans[day] > 1) covered.fill(true, Math.max(0, day + 1 - spans[day]), day);
    if (value < 0)
      notes.add(
        'A negative count or a falling total is a correction. The total is kept',
        `${region} on ${dateOf(start + day)} by ${withCommas(value)}`,
      );
    if (!Number.isInteger(value))
      notes.warn('Some counts are not whole numbers', 'If these are rates, name the counts with --value-column');
    if (!byPeriod && spans[day] > 1 && spans[day] !== 7)
      notes.add(
        'After a gap in the totals, one count covers several days',
        `${region}, ${spans[day]} days to ${dateOf(start + day)}`,
      );
  });
  const missing = covered.indexOf(false, Math.max(0, covered.indexOf(true)));
  if (missing >= 0)
    notes.add(
      'Days that are absent or empty are missing, not zero (--absent-days)',
      `${region}, ${withCommas(covered.slice(missing).filter((is) => !is).length)} from ${dateOf(start + missing)}`,
    );
}

/** `beside` is a column of totals next to one of new cases. */
export function newCasesOf(parts: Track[], beside: Values | undefined, reading: Reading, notes: Notes): NewCases {
  const { table, raw, kind, window, options } = reading;
  const { tracks, flags } = completed(parts, reading);
  const { given, rule } = summed(tracks, reading, notes);
  if (window) return { ...everyWindow(given, window.days, window.isMean), earlier: 0, opensWithTotal: false, flags };
  // A column called "total" may be each day's sum over groups, or the tests.
  const named = caseRank(table.valueKeys[table.others.cumulative ?? 0] ?? '') === 0;
  const agrees = beside?.length === given.length && addUpTo(given, beside, named);
  const known = (values: Values): number => values.filter((value) => value !== null).length;
  const fromTotals = kind === 'cumulative' || (agrees && flags.length === 0 && known(beside) > known(given));
  const totals = fromTotals
    ? totalsOf(kind === 'cumulative' ? given : (beside as Values), reading, notes)
    : agrees
      ? beside
      : undefined;
  if (fromTotals && kind === 'daily')
    notes.add('New cases come from the running totals, which have fewer empty cells', raw.region);
  const { values, spans } = fromTotals ? differences(totals as Values) : { values: given, spans: given.map(() => 1) };
  const first = values.findIndex((value) => value !== null);
  // Only a file with both columns tells the first day's own cases from the earlier ones.
  const opening = kind === 'daily' && first >= 0 ? given[first] : null;
  const earlier = opening === null ? 0 : Math.max(0, (totals?.[first] ?? 0) - opening);
  if (opening !== null) values[first] = opening;

  const byPeriod = markSpans(values, spans, rule, reading, notes);
  const unreported = options.asWritten || rule === 'zero' || kind === 'cumulative' ? -1 : unreportedFrom(values, spans);
  if (unreported >= 0 && mayRepair(reading, unreported, REPAIRS.final, notes)) {
    values.fill(null, unreported);
    spans.fill(1, unreported);
  }
  const result = { values, spans, earlier, opensWithTotal: fromTotals && opening === null, flags };
  noteOddities(result, byPeriod, reading, notes);
  return result;
}
