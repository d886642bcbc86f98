// Which columns say when: the date of each count or case, the start of its period, and when it became known.
import { InputError } from '../core/errors.js';
import type { Cases } from '../core/series.js';
import { readDate, regularity } from './dates.js';
import { columnNamed, withWideSample, type Header } from './header.js';
import { fits, notationOf, type Notation } from './notation.js';
import { quoted, quotedList, type Notes } from './notes.js';
import type { ReadOptions } from './options.js';
import { combinations, lowest, mostly, splits, type Profile } from './profile.js';
import type { Sheet } from './sheet.js';
import * as Words from './vocabulary.js';
import { caseRank, rankIn } from './vocabulary.js';

export interface Dating {
  /** One column, or one for each part of the date. None if dates run across. */
  date: number[];
  notation: Notation;
  /** Where each row also gives the first day of its period. */
  start?: number;
  /** Where each row also says when it became known. */
  report?: number;
  /** The header of `report` leaves no doubt that it dates snapshots. */
  snapshots?: boolean;
  /** Of a line list: another date of each case, from which a lacking one is imputed. */
  otherDate?: number;
}

type Event = NonNullable<Cases['datedBy']>;
type Dated = Profile & { notation: Notation };

const EVENTS = Object.entries(Words.EVENTS) as [Event, RegExp][];

export function eventOf(key: string): Event | undefined {
  const events = EVENTS.filter(([, words]) => words.test(key)).map(([event]) => event);
  // A "date of death reported" is no date of report, and a "date of test result" is one.
  if (events.includes('death')) return 'death';
  return events[0] === 'specimen' && /result|report/.test(key) ? 'report' : events[0];
}

/** The columns that hold times. Numbers do so only under a header that says so, or if they run like days. */
export function datedColumns(profiles: Profile[]): Dated[] {
  return profiles.flatMap((profile) => {
    const { key, holds } = profile;
    const cells = profile.cells.filter((cell) => /\d/.test(cell));
    const named = rankIn(Words.DATE, key) < Infinity || Words.WEEK.test(key) || Words.MONTH.test(key);
    const likely =
      (named && caseRank(key) > 1) ||
      holds === 'dates' ||
      Words.SNAPSHOT.test(key) ||
      (caseRank(key) > 0 &&
        !Words.ROW_ID.test(key) &&
        !Words.CASE_ID.test(key) &&
        regularity(cells.map((cell) => readDate(cell, 'dmy'))) > 0.8);
    const notation = likely || (named && holds === 'text') ? notationOf(key, cells) : undefined;
    return notation ? { ...profile, notation } : [];
  });
}

/** A date in several columns, or else numbered days or weeks. */
function fromParts({ keys, names, sample }: Header, profiles: Profile[]): Dating {
  const [year, month, named, week] = Object.values(Words.DATE_PARTS).map((part) =>
    keys.findIndex((key) => part.test(key)),
  );
  // A "date" that is no whole date may be the day of the month.
  const day =
    named >= 0
      ? named
      : (profiles.find(({ key, numbers }) => key === 'date' && mostly(numbers, (n) => n <= 31))?.column ?? -1);
  const choices: Dating[] = [
    { date: [year, month, day], notation: 'date' },
    { date: [year, week], notation: 'week' },
    { date: [year, month], notation: 'month' },
  ];
  const found = choices.find(({ date }) => !date.includes(-1));
  const numbered = profiles.find(
    ({ column, key, cells }) =>
      (Words.NUMBERED_DAY.test(key) || column === week) && mostly(cells, (cell) => fits(cell, 'numbered day')),
  );
  if (found) return found;
  const season = keys.findIndex((key) => Words.SEASON.test(key));
  if (sample.every(({ cells }) => fits(`${cells[season]}-${cells[week]}`, 'week')))
    return { date: [season, week], notation: 'week' };
  if (numbered && month < 0 && year < 0) return asGiven(numbered);
  throw new InputError(`None of the columns ${quotedList(names)} holds dates with a year. Name it with --date-column.`);
}

function asGiven({ column, key, cells }: Profile): Dating {
  const known = cells.filter((cell) => /\d/.test(cell));
  const numbered = known.length > 0 && known.every((cell) => fits(cell, 'numbered day') && !(Number(cell) > 1800));
  const notation =
    notationOf(key, known) ?? (!numbered ? 'date' : Words.WEEK.test(key) ? 'numbered week' : 'numbered day');
  return { date: [column], notation };
}

function givenDate(header: Header, profiles: Profile[], name: string): Dating {
  const column = columnNamed(header, name, '--date-column');
  const dating = asGiven(profiles.find((profile) => profile.column === column) as Profile);
  const year = header.keys.findIndex((key) => Words.DATE_PARTS.year.test(key));
  return dating.notation === 'numbered week' && year >= 0 ? { date: [year, column], notation: 'week' } : dating;
}

const givenReport = (header: Header, { reportColumn }: ReadOptions): number | undefined =>
  reportColumn === undefined ? undefined : columnNamed(header, reportColumn, '--report-column');

function bestDate(dated: Dated[]): Dated | undefined {
  const best = lowest(dated, ({ key, holds, notation }) => {
    const named = rankIn(Words.DATE, key);
    if (named === Infinity) return Words.DATE.length + (holds !== 'dates' ? 1 : Words.PERIOD_END.test(key) ? -0.5 : 0);
    // A week's own dates leave no doubt about how it is numbered.
    const bounds = notation !== 'date' ? 0 : Words.PERIOD_END.test(key) ? 1.2 : Words.PERIOD_START.test(key) ? 1.1 : 0;
    return named === 0 ? 0 : named - bounds / (named === 1 ? 2 : 1) + (Words.OTHER_DATE.test(key) ? 0.5 : 0);
  });
  if (best.length < 2 || best.every(({ key }) => Words.WEEK.test(key))) return best[0];
  throw new InputError(`${quotedList(best.map(({ name }) => name))} all hold dates. Choose one with --date-column.`);
}

/** The columns that may date the counts, and the date of report if it says when each became known. */
function besideReport(
  first: Header,
  sheet: Sheet,
  open: Dated[],
  given: Dating | undefined,
): [open: Dated[], report?: number] {
  const later = open.find(({ key, column }) => eventOf(key) === 'report' && !given?.date.includes(column));
  if (!later) return [open];
  // The first rows may all be of one report.
  const header = open.length > 1 ? withWideSample(first, sheet) : first;
  // In a reporting triangle each date of onset has several dates of report.
  const earlier =
    given?.date[0] ??
    open.find(({ key }) => /^date$|reference|event/.test(key) || !['report', undefined].includes(eventOf(key)))?.column;
  if (earlier !== undefined && splits(header, later.column, [earlier]))
    return [open.filter(({ column }) => column === earlier), later.column];
  const periods = open.filter(
    ({ key }) =>
      !eventOf(key) && (Words.WEEK.test(key) || Words.MONTH.test(key) || /^(timevalue|datum|data|fecha)$/.test(key)),
  );
  const times =
    periods.length > 0
      ? periods.map(({ column }) => column)
      : header.keys.flatMap((key, c) => (Object.values(Words.DATE_PARTS).some((part) => part.test(key)) ? c : []));
  // Daily reports beside the number of their week are no snapshots, as each lies in one week.
  const reportedAgain = splits(header, later.column, times);
  if (reportedAgain && times.some((column) => splits(header, column, [later.column]))) return [periods, later.column];
  const isWeekly = !reportedAgain && periods.some(({ key, notation }) => notation === 'date' && Words.WEEK.test(key));
  return [isWeekly ? periods : open];
}

/** Whether the dates of one column are mostly earlier than those of another, and never later. */
function precedes({ sample }: Header, column: number, other: number): boolean {
  return (['dmy', 'mdy'] as const).some((order) => {
    const leads = sample.map(({ cells }) => readDate(cells[other] ?? '', order) - readDate(cells[column] ?? '', order));
    return mostly(leads, (lead) => lead > 0) && !leads.some((lead) => lead < 0);
  });
}

/** Of a table of counts. */
export function datingOfCounts(header: Header, sheet: Sheet, profiles: Profile[], options: ReadOptions): Dating {
  const all = datedColumns(profiles);
  const given = options.dateColumn === undefined ? undefined : givenDate(header, profiles, options.dateColumn);
  const wide = header.dateColumns.length > 0;
  const hasParts =
    header.keys.filter((key) => Object.values(Words.DATE_PARTS).some((part) => part.test(key))).length > 1;
  const isOtherThan = (column: number): boolean =>
    given
      ? !given.date.includes(column)
      : wide || hasParts || all.some((other) => other.column !== column && !Words.SNAPSHOT.test(other.key));
  const [snapshot] = lowest(
    profiles.filter(
      ({ column, key, filled, holds }) =>
        Words.SNAPSHOT.test(key) &&
        filled > 0 &&
        holds !== 'flags' &&
        isOtherThan(column) &&
        (holds !== 'text' || /^v?[\d.]+$/i.test(header.sample[0].cells[column])),
    ),
    ({ key }) => (/asof|^issue$/.test(key) ? 0 : 1),
  );
  let report: number | undefined = givenReport(header, options) ?? snapshot?.column;
  const snapshots = report !== undefined && Words.SNAPSHOT.test(header.keys[report]);
  if (wide)
    return {
      date: [],
      notation:
        notationOf(
          '',
          header.dateColumns.map((c) => header.names[c]),
        ) ?? 'date',
      report,
      snapshots,
    };

  // A date that is the same on every row, beside a year and a week, is that of the export.
  let open = all.filter(
    ({ column, key, distinct }) =>
      column !== report &&
      !(snapshot && Words.SNAPSHOT.test(key)) &&
      !(hasParts && distinct.length === 1 && Words.OTHER_DATE.test(key)),
  );
  if (report === undefined) [open, report] = besideReport(header, sheet, open, given);
  const best = given ? undefined : bestDate(open);
  const dating = given ?? (best ? { date: [best.column], notation: best.notation } : fromParts(header, profiles));
  const start =
    dating.notation === 'date' && Words.PERIOD_END.test(header.keys[dating.date[0]])
      ? open.find(
          ({ key, notation, column }) =>
            notation === 'date' &&
            Words.PERIOD_START.test(key) &&
            !dating.date.includes(column) &&
            (combinations(header, [column]) > 1 || combinations(header, dating.date) === 1),
        )
      : undefined;
  // Whatever its header, a second date that tells otherwise equal rows apart says when each became known.
  const labels = profiles.flatMap(({ column, holds }) => (holds === 'text' || holds === 'flags' ? column : []));
  if (report !== undefined) return { ...dating, start: start?.column, report, snapshots };
  const second = open.find(
    (own) =>
      own !== start &&
      !dating.date.includes(own.column) &&
      !Words.PERIOD_START.test(own.key) &&
      own.notation === 'date' &&
      splits(header, own.column, [...dating.date, ...labels]),
  );
  // No count is known before its day.
  if (best && second && !start && !Words.OTHER_DATE.test(second.key) && precedes(header, second.column, best.column))
    return { date: [second.column], notation: 'date', report: best.column, snapshots };
  return { ...dating, start: start?.column, report: second?.column, snapshots };
}

/** Of a line list: onset if most cases have it, and the date of report or the nearest thing to it. */
export function datingOfCases(header: Header, profiles: Profile[], options: ReadOptions, notes: Notes): Dating {
  const order: (Event | undefined)[] = ['onset', undefined, 'specimen', 'report', 'admission', 'infection', 'death'];
  const rank = ({ key, notation }: Dated): number =>
    order.indexOf(eventOf(key)) +
    (/entry|regist/.test(key) ? 0.2 : 0) +
    (notation === 'date' ? 0 : 10) +
    (eventOf(key) || rankIn(Words.DATE, key) === 0 ? 0 : 2.5);
  const dated = datedColumns(profiles)
    .filter(({ key }) => !Words.OTHER_DATE.test(key) && !Words.IDENTITY.test(key) && !Words.SNAPSHOT.test(key))
    .sort((a, b) => rank(a) - rank(b) || b.filled - a.filled);
  // Only some cases end in death, however well those are dated.
  const most = Math.max(...dated.map(({ key, filled }) => (eventOf(key) === 'death' ? 0 : filled)));
  const best = options.dateColumn === undefined ? dated.find(({ filled }) => filled >= most / 2) : undefined;
  if (best && best !== dated[0] && eventOf(dated[0].key) === 'onset')
    notes.warn(
      `Most cases lack ${quoted(dated[0].name)}, so they were counted by ${quoted(best.name)}`,
      'Choose the date with --date-column',
    );
  const dating = best
    ? { date: [best.column], notation: best.notation }
    : options.dateColumn === undefined
      ? fromParts(header, profiles)
      : givenDate(header, profiles, options.dateColumn);
  const event = eventOf(header.keys[dating.date[0]]);
  const seconds: Event[] =
    event === 'report'
      ? []
      : event === 'onset' || event === 'infection'
        ? ['report', 'specimen', 'admission']
        : ['report'];
  const [second] = lowest(
    dated.filter(
      ({ column, filled, notation }) => !dating.date.includes(column) && filled >= 0.3 && notation === dating.notation,
    ),
    ({ key }) => seconds.indexOf(eventOf(key) as Event) + 1 || Infinity,
  );
  const report = givenReport(header, options) ?? second?.column;
  const other = dated.find(
    ({ column, key, notation }) =>
      !dating.date.includes(column) && notation === dating.notation && eventOf(key) !== 'death',
  );
  return { ...dating, report, otherDate: report === undefined ? other?.column : undefined };
}
