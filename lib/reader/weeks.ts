// Numbered weeks. Week 1 holds 4 January in both systems, but ISO weeks start on Monday and MMWR weeks on Sunday.
import { dateOf } from '../core/calendar.js';
import { InputError } from '../core/errors.js';
import { dayOf } from './dates.js';
import type { Notes } from './notes.js';
import { ISO, LIKELY_MMWR, MMWR } from './vocabulary.js';

type System = 'iso' | 'mmwr';
type Week = [year: number, week: number];

const SYSTEMS: System[] = ['iso', 'mmwr'];
const NAMES = { iso: 'ISO weeks, which end on Sunday', mmwr: 'MMWR weeks, which end on Saturday' };

const FORMS = [
  /^(?<year>\d{4})[-/ _]?(?:K?W|EW|SE?|Week|Semana) ?(?<week>\d\d?)$/i,
  /^(?<year>\d{4})(?:[-/ _]|(?=\d\d))(?<week>\d\d?)$/,
  /^(?:K?W|EW|SE?|Week)? ?(?<week>\d\d?)[-/ ,]+(?<year>\d{4})$/i,
];

/** 0 for Sunday. */
export const weekdayOf = (day: number): number => (((day + 4) % 7) + 7) % 7;

/** A winter season such as 2024/25, and a week. Seasons differ in which year they give to the weeks of summer. */
function weekOfSeason(text: string): Week | undefined {
  const [first, second, week] = /^(\d{4})[-–/_]((?:\d\d){1,2})-(\d\d?)$/.exec(text)?.slice(1).map(Number) ?? [];
  if (second % 100 !== (first + 1) % 100) return undefined;
  return week >= 40 && week <= 53 ? [first, week] : week >= 1 && week <= 20 ? [first + 1, week] : undefined;
}

/** 2020-W05 is always a week. With `bare`, so are 2020-05, 202005 and 5/2020. */
export function parseWeek(text: string, bare: boolean): Week | undefined {
  const form = (bare ? FORMS : FORMS.slice(0, 1)).find((own) => own.test(text));
  if (!form) return bare ? weekOfSeason(text) : undefined;
  const { year = '', week = '' } = form.exec(text)?.groups ?? {};
  return +year >= 1800 && +year <= 2200 && +week <= 53 ? [+year, +week] : undefined;
}

function lastDay([year, week]: Week, system: System): number {
  const fourth = dayOf(year, 1, 4);
  return fourth - weekdayOf(system === 'iso' ? fourth - 1 : fourth) + 7 * week - 1;
}

const hasWeek53 = (year: number, system: System): boolean =>
  lastDay([year, 53], system) < lastDay([year + 1, 1], system);

/** Whether a Sunday starts the MMWR week with this number, and whether it ends the ISO week. In some years it does both. */
export function sundayOfWeek(sunday: number, week: number): { starts: boolean; ends: boolean } {
  const year = Number(dateOf(sunday).slice(0, 4));
  const endsOn = (day: number, system: System): boolean =>
    [year - 1, year, year + 1].some((own) => lastDay([own, week], system) === day);
  return { starts: endsOn(sunday + 6, 'mmwr'), ends: endsOn(sunday, 'iso') };
}

export interface WeekClues {
  given?: System;
  /** That of a publisher whose layout the file has. */
  usual?: System;
  /** The headers of the date's columns. */
  keys: string[];
}

function systemOf(texts: string[], weeks: Week[], { given, usual, keys }: WeekClues, notes: Notes): System {
  const long = weeks.flatMap(([year, week]) => (week === 53 ? year : []));
  const possible = SYSTEMS.filter((own) => own === (given ?? own) && long.every((year) => hasWeek53(year, own)));
  if (possible.length === 0) {
    const systems = given
      ? `no ${given.toUpperCase()} week 53 (--weeks)`
      : 'no week 53 in the system of the other years';
    throw new InputError(`${long.find((year) => !hasWeek53(year, given ?? 'iso'))} has ${systems}. Mend that row.`);
  }
  const named = (words: RegExp): boolean => keys.some((key) => words.test(key));
  const has = new Set(weeks.map(String));
  // A year that goes from week 52 to week 1 has no week 53.
  const short = weeks.flatMap(([year, week]) =>
    week === 52 && !has.has(`${year},53`) && has.has(`${year + 1},1`) ? year : [],
  );
  const fitting = SYSTEMS.filter((own) => !short.some((year) => hasWeek53(year, own)));
  const isIso = named(ISO) || texts.some((text) => /^\d{4}-?W\d\d$/.test(text));
  const known = [
    possible.length === 1 ? possible[0] : undefined,
    named(MMWR) ? 'mmwr' : usual,
    fitting.length === 1 && !named(/^iso/) ? fitting[0] : undefined,
    isIso && !named(LIKELY_MMWR) ? 'iso' : undefined,
  ].find(Boolean) as System | undefined;
  const system = known ?? (named(LIKELY_MMWR) ? 'mmwr' : 'iso');
  const apart = known ? undefined : weeks.find((week) => Math.abs(lastDay(week, 'iso') - lastDay(week, 'mmwr')) > 1);
  if (!apart) notes.add(`Weeks were read as ${NAMES[system]} (--weeks)`);
  else {
    const [iso, mmwr] = SYSTEMS.map((own) => dateOf(lastDay(apart, own)));
    notes.warn(
      `The file does not say how its weeks are numbered, and they were read as ${NAMES[system]}. ` +
        `Week ${apart[1]} of ${apart[0]} ends on ${iso} as an ISO week, and on ${mmwr} as an MMWR week`,
      'Settle it with --weeks iso or --weeks mmwr',
    );
  }
  return system;
}

export interface WeekDays {
  /** The last day of the week that each text means, or NaN. */
  days: number[];
  /** The last days of weeks that are given in two pieces, one for each calendar year. */
  pieces?: Set<number>;
  /** The lengths of those that lack their other piece, by their last day. */
  partWeeks?: Map<number, number>;
}

/** As strftime numbers them: week 1 starts on the year's first Monday, or Sunday, and week 0 has the days before. */
function fromWeekZero(weeks: (Week | undefined)[], fromSunday: boolean, notes: Notes): WeekDays {
  notes.add(
    `Week 0 has the days before the year's first ${fromSunday ? 'Sunday' : 'Monday'}, and is one week with the last of the year before (--weeks)`,
  );
  const bounds = weeks.map((own) => {
    if (!own) return [NaN, NaN, NaN];
    const [first, last] = [dayOf(own[0], 1, 1), dayOf(own[0], 12, 31)];
    const end = first + ((7 + Number(!fromSunday) - weekdayOf(first)) % 7) + 7 * own[1] - 1;
    return [end, Math.max(first, end - 6), Math.min(last, end)];
  });
  const covered = new Map<number, number>();
  for (const [end, from, until] of new Map(bounds.map((own) => [own.join(), own])).values())
    covered.set(end, (covered.get(end) ?? 0) + until - from + 1);
  const days = bounds.map(([end, , until]) => (covered.get(end) === 7 ? end : until));
  const short = bounds.filter(([, from, until]) => until - from < 6 && until >= from);
  const alone = short.filter(([end]) => covered.get(end) !== 7);
  return {
    days,
    pieces: new Set(short.map(([end]) => end)),
    ...(alone.length > 0 && { partWeeks: new Map(alone.map(([, from, until]) => [until, until - from + 1])) }),
  };
}

/**
 * A table that pairs the calendar year with the week's number has the first days of January in a week 52 or 53, and the
 * last of December in a week 1. Such a week stands far from the others of its year, and belongs to the year beside.
 */
function inOwnYears(weeks: (Week | undefined)[]): (Week | undefined)[] {
  const has = new Set(weeks.map(String));
  const hasAny = (year: number, ...numbers: number[]): boolean => numbers.some((week) => has.has(`${year},${week}`));
  return weeks.map((own) => {
    if (!own) return own;
    const [year, week] = own;
    const beside = week >= 52 ? year - 1 : year + 1;
    const newYear = dayOf(Math.max(year, beside), 1, 1);
    const straddles = SYSTEMS.some((system) => [0, 1, 2, 3, 4, 5].includes(lastDay([beside, week], system) - newYear));
    const isLost =
      week >= 52
        ? hasAny(year, 1) &&
          (!hasAny(year, 48, 49, 50, 51) || (week === 53 && !SYSTEMS.some((system) => hasWeek53(year, system))))
        : week === 1 && hasAny(year, 52) && !hasAny(year, 2, 3, 4, 5);
    return isLost && straddles ? [beside, week] : own;
  });
}

/** One system holds for all. */
export function readWeeks(texts: string[], clues: WeekClues, notes: Notes): WeekDays {
  const given = texts.map((text) => parseWeek(text, true));
  if (given.some((week) => week?.[1] === 0))
    return fromWeekZero(given, clues.given ? clues.given === 'mmwr' : clues.keys.some((key) => MMWR.test(key)), notes);
  const weeks = inOwnYears(given);
  const system = systemOf(
    texts,
    weeks.filter((week) => week !== undefined),
    clues,
    notes,
  );
  const days = weeks.map((week) => (week ? lastDay(week, system) : NaN));
  const moved = [...weeks.keys()].filter((k) => weeks[k] !== given[k]);
  for (const k of moved)
    notes.add(
      'Days that were filed under their calendar year were joined to the rest of their week',
      `${texts[k]} to the week that ends on ${dateOf(days[k])}`,
    );
  return { days, pieces: new Set(moved.map((k) => days[k])) };
}
