// From the texts of a table's dates to days, each the last of the period that its count covers.
import { median } from 'simple-statistics';
import { dateOf, dayNumber } from '../core/calendar.js';
import { InputError } from '../core/errors.js';
import { eventOf, type Dating } from './date-columns.js';
import { gapsOf, readDate, readDates, startsMonth } from './dates.js';
import type { Header } from './header.js';
import { endOfMonth, readMonth } from './months.js';
import { fits, notationOf, type Notation } from './notation.js';
import type { Notes } from './notes.js';
import type { ReadOptions } from './options.js';
import { publisherOf } from './publishers.js';
import * as Words from './vocabulary.js';
import { parseWeek, readWeeks, sundayOfWeek, weekdayOf, type WeekDays } from './weeks.js';

export type Period = 'week' | 'month';

/** The distinct texts of each column, or the day of each. NaN stands for none. */
interface DateLists<T> {
  date: T[];
  start: T[];
  report: T[];
  /** Of a line list's other date, which is written as the first is. */
  other?: T[];
}

export interface Timeline extends DateLists<number>, Omit<WeekDays, 'days'> {
  /** Where all of the file is by week or by month. */
  period?: Period;
}

export interface TimeContext {
  header: Header;
  dating: Dating;
  options: ReadOptions;
  /** Only a count of new cases covers a period. A line list's dates fall a week apart by chance. */
  values: 'cases' | 'counts' | 'totals' | 'other';
}

function readNumbered(texts: string[], notation: Notation, { options }: TimeContext, notes: Notes): number[] {
  const numbers = texts.map((text) => (fits(text, notation) ? Number(/-?\d+/.exec(text)?.[0]) : NaN));
  const step = notation === 'numbered week' ? 7 : 1;
  if (step === 7 && numbers.some((week, k) => week === 1 && numbers[k - 1] >= 52))
    throw new InputError('Its weeks start again at 1, and have no year. Add a column "year".');
  const one = options.dayOne ?? '2000-01-01';
  if (!options.dayOne)
    notes.add(
      `The ${step === 7 ? 'weeks' : 'days'} are numbered, and number 1 was given the made-up date ${one} (--day-one)`,
    );
  return numbers.map((number) => dayNumber(one) + step * number - 1);
}

function readDays(texts: string[], notation: Notation, context: TimeContext, notes: Notes): WeekDays {
  const { header, dating, options } = context;
  const keys = dating.date.map((c) => header.keys[c]);
  if (notation === 'date')
    return { days: readDates(texts, options.dateOrder, keys.length === 1 && Words.MONTH.test(keys[0]), notes) };
  if (notation === 'week')
    return readWeeks(texts, { given: options.weeks, usual: publisherOf(header.keys)?.weeks, keys }, notes);
  if (notation !== 'month') return { days: readNumbered(texts, notation, context, notes) };
  const years = new Set(texts.map((text) => /^(\d{4})\W?\d\d?$/.exec(text)?.[1]));
  if (years.size === 1 && !years.has(undefined) && !keys.some((key) => Words.MONTH.test(key)))
    notes.warn(
      `Dates such as ${texts[0]} were read as months, but they can also be weeks`,
      'If they are, head their column "week"',
    );
  return { days: texts.map((text) => readMonth(text, true)) };
}

function periodOf(days: number[], { values }: TimeContext): Period | undefined {
  const gaps = gapsOf(days);
  const least = gaps.reduce((a, b) => Math.min(a, b), Infinity);
  if (gaps.length < (values === 'cases' ? 4 : 1)) return undefined;
  if (least <= 31 && gaps.length > 1 && (days.every(startsMonth) || days.every((day) => startsMonth(day + 1))))
    return 'month';
  return least === 7 && gaps.every((gap) => gap % 7 === 0) ? 'week' : undefined;
}

/** What a column of week numbers says of the Sundays or Mondays beside it. */
function byWeekNumbers(days: number[], { header, dating }: TimeContext): 'start' | 'end' | 'either' | undefined {
  const column = header.keys.findIndex((key) => Words.DATE_PARTS.week.test(key));
  if (column < 0 || dating.date.length !== 1 || column === dating.date[0]) return undefined;
  const { cells = [] } = header.sample.find((row) => row.cells[column] && row.cells[dating.date[0]]) ?? {};
  const week = parseWeek(cells[column] ?? '', true)?.[1] ?? Number(cells[column]);
  const day = (['dmy', 'mdy'] as const)
    .map((order) => readDate(cells[dating.date[0]] ?? '', order))
    .find((own) => days.includes(own));
  if (day === undefined || !(week <= 53)) return undefined;
  // A Monday may also be the day on which the week before was reported.
  if (weekdayOf(day) === 1) return sundayOfWeek(day + 6, week).ends ? 'start' : undefined;
  const { starts, ends } = sundayOfWeek(day, week);
  if (starts && (!ends || Words.MMWR.test(header.keys[column]))) return 'start';
  return ends && (!starts || Words.ISO.test(header.keys[column])) ? 'end' : 'either';
}

/** Whether the dates of a file by week or month are the first days of their periods. */
function startPeriods(days: number[], period: Period | undefined, context: TimeContext, notes: Notes): boolean {
  const { header, dating, options, values } = context;
  const key = dating.date.length === 1 ? header.keys[dating.date[0]] : '';
  if (options.periodDates) return options.periodDates === 'start';
  const [first, gaps] = [days[0], gapsOf(days)];
  const regular = period !== undefined || (gaps.length > 0 && median(gaps) === 7);
  if (Words.PERIOD_START.test(key) && (Words.WEEK.test(key) || (regular && values !== 'cases'))) return true;
  if (!period || Words.PERIOD_END.test(key)) return false;
  if (period === 'month') return startsMonth(first) && (values !== 'totals' || Words.MONTH.test(key));
  const usual = publisherOf(header.keys)?.periodDates;
  const [weekday, named] = [weekdayOf(first), Words.WEEK.test(key)];
  if (usual === 'end' || weekday > 1 || (!usual && !named && (values === 'totals' || eventOf(key) === 'report')))
    return false;
  if (usual || (weekday === 1 && named)) return true;
  const numbered = byWeekNumbers(days, context);
  if (numbered === 'start' || numbered === 'end') return numbered === 'start';
  if (weekday === 1 || named || numbered)
    notes.warn(
      `The dates are ${weekday === 1 ? 'Mondays' : 'Sundays'}, such as ${dateOf(first)}. Each was taken for the last day of its week, but may be the first`,
      'Settle it with --period-dates start or --period-dates end',
    );
  return false;
}

export function readTimeline(texts: DateLists<string>, context: TimeContext, notes: Notes): Timeline {
  const { notation } = context.dating;
  const known = texts.report.filter((text) => /\d/.test(text)).slice(0, 100);
  const ofReports =
    notationOf(notation === 'week' ? 'week' : '', known) ??
    (notation.startsWith('numbered') ? notation : notationOf('week', known));
  // Columns that are written alike are read alike.
  const together = [
    ...texts.date,
    ...texts.start,
    ...(texts.other ?? []),
    ...(ofReports === notation ? texts.report : []),
  ];
  const { days, ...weeks } = readDays(together, notation, context, notes);
  const [date, start, other] = [texts.date, texts.start, texts.other ?? []].map(({ length }) => days.splice(0, length));
  const report =
    ofReports === notation
      ? days
      : ofReports
        ? readDays(texts.report, ofReports, context, notes).days
        : texts.report.map(() => NaN);
  if (notation !== 'date' && notation !== 'numbered day')
    return { date, start, report, other, ...weeks, period: notation === 'month' ? 'month' : 'week' };
  if (start.length > 0) return { date, start, report };

  const dated = date.filter((day) => !Number.isNaN(day));
  const period = periodOf(dated, context);
  if (!startPeriods(dated, period, context, notes)) return { date, start, report, other, period };
  const gaps = gapsOf(dated);
  const length = period === 'week' || gaps.length === 0 || !context.options.periodDates ? 7 : Math.round(median(gaps));
  const monthly = period === 'month';
  notes.add(
    `Each date starts a ${period ?? 'period'}, so its count was put on the last day of that ${period ?? 'period'} (--period-dates)`,
  );
  return { date: date.map((day) => (monthly ? endOfMonth(day) : day + length - 1)), start, report, other, period };
}

/** A case that is reported more than a year after it arose has a mistyped date. */
const LONGEST_DELAY = 365;

/** The day on which a case of `day` became known, or NaN if its second date does not say. */
export function reportedOn(day: number, report: number): number {
  return Math.abs(report - day) <= LONGEST_DELAY ? Math.max(day, report) : NaN;
}
