// A made-up publisher: it writes known counts under a random mix of the conventions that real ones have.
import { gzipSync } from 'node:zlib';
import Papa from 'papaparse';
import { addDays, dayNumber } from '../../lib/core/calendar.js';
import { breakdownOf, type Breakdown } from './breakdowns.js';
import { diceOf, outbreakOf, type Dice, type Outbreak } from './outbreak.js';

type Cell = string | number;

export interface Published {
  bytes: Uint8Array;
  text: string;
  outbreak: Outbreak;
  conventions: string[];
  /** What a message may name as the cause if the file cannot be read rightly. */
  causes: string[];
  /** Its values are no counts, or its last counts are not comparable: a right reading says this. */
  mustSay?: RegExp;
  /** So many first counts cannot be recovered, and the last ones are not known. */
  lost: { first: number; last: number };
  /** Only the total is exact, as some dates are imputed. */
  isImputed?: boolean;
}

/** A table in the making. The first cell of a row is the place of its date. */
interface Draft extends Omit<Published, 'bytes' | 'text'> {
  header: string[];
  rows: Cell[][];
}

const NEUTRAL = ['value', 'count', 'n', 'cases', 'observed'];
const sumOf = (values: number[]): number => values.reduce((sum, value) => sum + value, 0);

interface Measure {
  name: string;
  headers: string[];
  /** Undefined where there is no row. */
  of(this: void, counts: number[]): (number | undefined)[];
  lost?: number;
  mustSay?: RegExp;
}

function measureOf({ step, dates, least }: Outbreak, dice: Dice, mustCount: boolean): Measure {
  const { oneOf, chance, binomial, gamma } = dice;
  const years = dates.map((date) => date.slice(0, 4));
  const since = (counts: number[], first: (k: number) => number): number[] =>
    counts.map((_, k) => sumOf(counts.slice(first(k), k + 1)));
  const days = oneOf(7, 7, 14);
  const rolling = (counts: number[]): (number | undefined)[] =>
    counts.map((_, k) => (k < days - 1 ? undefined : sumOf(counts.slice(k - days + 1, k + 1))));
  const fresh = {
    name: 'new counts',
    headers: ['new_cases', 'admissions', ...NEUTRAL],
    of: (counts: number[]) => counts,
  };
  if (mustCount || chance(0.55)) return fresh;
  const [isLong, isPlain] = [step === 1 && dates.length >= 60, chance(0.5)];
  const notCounts = /not counts/;
  const choices: (Measure | false)[] = [
    ...[1, 2].map(() => ({
      name: 'running totals',
      headers: isPlain ? NEUTRAL : ['total_cases', 'cumulative', 'total'],
      of: (counts: number[]) => since(counts, () => 0),
    })),
    years[3] !== years.at(-4) &&
      years[0] === years[3] && {
        name: 'totals for the year to date',
        headers: isPlain ? NEUTRAL : ['cases_ytd'],
        of: (counts) => since(counts, (k) => years.indexOf(years[k])),
      },
    isLong && {
      name: 'rolling sums',
      headers: isPlain ? [...NEUTRAL, 'new_cases'] : [`cases_${days}d`, `cases in last ${days} days`],
      of: rolling,
      lost: days - 1,
    },
    isLong &&
      days === 7 && {
        name: 'rolling means',
        headers: isPlain ? NEUTRAL : ['cases_7day_avg'],
        of: (counts) => rolling(counts).map((sum) => sum && Number((sum / 7).toFixed(2))),
        lost: 6,
      },
    isLong &&
      least >= 8 && {
        name: 'a level',
        headers: isPlain ? ['value', 'n', 'patients'] : ['beds_occupied', 'in_hospital', 'active'],
        of(counts) {
          let level = 8 * counts[0];
          return counts.map((count) => (level = binomial(level, 7 / 8) + count));
        },
        mustSay: notCounts,
      },
    chance(0.5) && {
      name: 'a rate or a concentration',
      headers: isPlain ? ['value'] : ['rate_per_100k', 'copies_per_ml'],
      of: (counts) => counts.map((count) => Number(((count + 0.5) * 0.37 * gamma(0.1)).toFixed(2))),
      mustSay: notCounts,
    },
  ];
  return oneOf(...choices.filter((own) => own !== false));
}

const WHOLE: Breakdown = { name: 'one row for each count', headers: [], rows: (count) => [[[], count]] };

function longTable(draft: Draft, dice: Dice, hasRegions: boolean): void {
  const { oneOf, chance } = dice;
  const { dates, regions, step, least } = draft.outbreak;
  const breakdown = chance(0.55) ? breakdownOf(dice, hasRegions) : WHOLE;
  const measure = measureOf(draft.outbreak, dice, breakdown.name === 'a count for each horizon');
  const isSplit = breakdown !== WHOLE && !measure.mustSay;
  const { headers, rows: split, isPlain } = isSplit ? breakdown : WHOLE;
  const stops =
    isPlain && least >= 30 && measure.lost === undefined && chance(0.5) ? oneOf('no rows', 'zeros') : undefined;
  draft.lost = { first: measure.lost ?? 0, last: stops ? (step === 1 ? oneOf(4, 8) : 2) : 0 };
  draft.mustSay = measure.mustSay;
  draft.header = [...headers, oneOf(...measure.headers)];
  draft.conventions.push(
    measure.name,
    isSplit ? breakdown.name : WHOLE.name,
    ...(stops ? [`a part stops, with ${stops}`] : []),
  );
  draft.causes.push(
    'running totals',
    'rolling',
    'level',
    'start again',
    'did not report',
    ...headers.map((header) => `"${header}"`),
  );
  for (const { region, counts } of regions) {
    const parts = counts.map(split);
    parts[0].forEach(([labels], part) => {
      const isOut = (k: number): boolean => part === 1 && k >= dates.length - draft.lost.last;
      measure.of(parts.map((own, k) => (isOut(k) ? 0 : own[part][1]))).forEach((value, k) => {
        if (value !== undefined && !(isOut(k) && stops === 'no rows')) draft.rows.push([k, region, ...labels, value]);
      });
    });
  }
}

type Layout = (draft: Draft, dice: Dice, hasRegions: boolean) => void;

/** A table with one row for each date and region, and the cells that `cellsOf` gives. */
function fill(draft: Draft, name: string, header: string[], cellsOf: (count: number, k: number) => Cell[][]): void {
  draft.conventions.push(name);
  draft.header = header;
  for (const { region, counts } of draft.outbreak.regions)
    counts.forEach((count, k) => draft.rows.push(...cellsOf(count, k).map((cells) => [k, region, ...cells])));
}

const partsInColumns: Layout = (draft, { oneOf, split }) => {
  const header = oneOf(
    ['cases_0-4', 'cases_5-64', 'cases_65+', 'all_cases'],
    ['a', 'b', 'c', 'd'],
    ['ward1', 'east', 'new_home', 'sum'],
  );
  fill(draft, 'a total beside its parts', header, (count) => [[...split(count, [0.2, 0.5, 0.3]), count]]);
  draft.causes.push('value-column', 'running totals');
};

const triangle: Layout = (draft, { oneOf, split, chance }) => {
  const { dates, step } = draft.outbreak;
  const [name, areTotals] = [
    oneOf(
      (k: number) => `value_${k}${step === 1 ? 'd' : 'w'}`,
      (k: number) => `d${k}`,
      (k: number) => `x${k}`,
    ),
    chance(0.3),
  ];
  const known = new Map<number[], number[]>();
  for (const { region, counts } of draft.outbreak.regions) {
    const all = counts.map((count, k) => split(count, [0.5, 0.3, 0.15, 0.05]).slice(0, dates.length - k));
    all.forEach((own, k) => {
      const cells = own.map((count, delay) => (areTotals ? sumOf(own.slice(0, delay + 1)) : count));
      draft.rows.push([k, region, ...[0, 1, 2, 3].map((delay) => cells[delay] ?? '')]);
    });
    known.set(counts, all.map(sumOf));
  }
  for (const own of draft.outbreak.regions) own.counts = known.get(own.counts) as number[];
  draft.header = [0, 1, 2, 3].map(name);
  draft.conventions.push('a reporting triangle');
  draft.causes.push('value-column');
};

const snapshots: Layout = (draft, { oneOf, binomial }) => {
  const { dates } = draft.outbreak;
  const [earlier, latest] = [3, 10].map((days) => addDays(dates[dates.length - 1], days));
  fill(draft, 'snapshots', [oneOf('as_of', 'issue'), oneOf('new_cases', ...NEUTRAL)], (count, k) => [
    [earlier, k > dates.length - 4 ? binomial(count, 0.8) : count],
    [latest, count],
  ]);
  draft.causes.push('running totals');
};

const fewerReport: Layout = (draft, { oneOf, binomial, chance }) => {
  const { dates, step, regions } = draft.outbreak;
  const late = chance(0.6) ? (step === 1 ? 12 : 2) : 0;
  const sitesOn = (k: number): number =>
    80 - Math.round(40 * Math.max(0, 1 - (dates.length - 1 - k) / (late || 1)) * Math.sign(late));
  for (const own of regions) own.counts = own.counts.map((count, k) => binomial(count, sitesOn(k) / 80));
  // Under a header that says nothing, only counts that fall with it can show what a column is.
  const week = (counts: number[], ago: number): number =>
    sumOf(counts.toReversed().slice((7 * ago) / step, (7 * (ago + 1)) / step));
  const fallsAlong = regions.every(
    ({ counts }) => counts.length * step >= 40 && week(counts, 0) < 0.7 * week(counts, 3),
  );
  const name =
    fallsAlong || !late ? oneOf('base', 'm', 'n_sites') : oneOf('hospitals_reporting', 'n_sites', 'coverage');
  fill(draft, late ? 'fewer sites report' : 'a steady number of sites', ['new_cases', name], (count, k) => [
    [count, sitesOn(k)],
  ]);
  if (late) draft.mustSay = new RegExp(`"${name}"`);
};

const lineList: Layout = (draft, { poisson, chance, oneOf }) => {
  const { dates } = draft.outbreak;
  const pending = oneOf(0, 0.1, 0.3);
  fill(draft, pending ? 'a line list that lacks some onsets' : 'a line list', ['report_date'], (count, k) =>
    Array.from({ length: count }, () => [addDays(dates[k], poisson(3))]),
  );
  draft.rows = draft.rows.map((row) => (chance(pending) ? row.with(0, NaN) : row));
  draft.isImputed = pending > 0;
};

interface Calendar {
  name: string;
  headers: string[];
  /** The cells that date a count, and the share of its days that each row has. */
  of(this: void, date: string): { cells: Cell[]; days: number }[];
}

/** The ISO year and week of a Sunday. */
function isoWeek(sunday: string): [number, number] {
  const thursday = addDays(sunday, -3);
  const year = Number(thursday.slice(0, 4));
  return [year, 1 + Math.floor((dayNumber(thursday) - dayNumber(`${year}-01-01`)) / 7)];
}

/** A week that lies across the turn of the year as a piece for each year. */
function inPieces(sunday: string, cellsOf: (day: string) => Cell[]): { cells: Cell[]; days: number }[] {
  const inJanuary = sunday.slice(5) < '01-07' ? Number(sunday.slice(8)) : 0;
  const days = inJanuary ? [7 - inJanuary, inJanuary] : [7];
  return days.map((own, k) => ({ cells: cellsOf(k === days.length - 1 ? sunday : addDays(sunday, -6)), days: own }));
}

function calendarOf({ step, dates }: Outbreak, { oneOf }: Dice, maySplit: boolean): Calendar {
  const one = (name: string, headers: string[], cellsOf: (date: string) => Cell[]): Calendar => ({
    name,
    headers,
    of: (date) => [{ cells: cellsOf(date), days: step }],
  });
  const two = (number: number): string => String(number).padStart(2, '0');
  const dotted = (date: string): string[] => [date.split('-').reverse().join('.')];
  if (step === 1)
    return oneOf(
      one('ISO dates', ['date'], (date) => [date]),
      one('dates from the day up', ['Datum'], dotted),
      one('dates with a time', ['day'], (date) => [`${date}T17:00:00`]),
      one('a date in three columns', ['year', 'month', 'day'], (date) => date.split('-').map(Number)),
    );
  const byMonday = (day: string): Cell[] => {
    const [inYear, sinceMonday] = [dayNumber(day) - dayNumber(`${day.slice(0, 4)}-01-01`), (dayNumber(day) + 3) % 7];
    return [`${day.slice(0, 4)}-W${two(Math.floor((inYear + 7 - sinceMonday) / 7))}`];
  };
  const turns = dates.slice(2, -2).filter((date) => date.slice(5) < '01-07').length === 1 && dates.length < 45;
  const split: Calendar[] = [
    { name: 'a week 0', headers: ['week'], of: (date) => inPieces(date, byMonday) },
    {
      name: 'ISO weeks of calendar years',
      headers: ['year', 'week'],
      of: (date) => inPieces(date, (day) => [day.slice(0, 4), isoWeek(date)[1]]),
    },
  ];
  return oneOf(
    one('weeks by their last day', ['week_ending'], (date) => [date]),
    one('weeks by their first day', ['week_start'], (date) => [addDays(date, -6)]),
    one('weeks by both', ['start_date', 'end_date'], (date) => [addDays(date, -6), date]),
    one('ISO weeks', ['week'], (date) => [`${isoWeek(date)[0]}-W${two(isoWeek(date)[1])}`]),
    one('ISO weeks in two columns', ['iso_year', 'iso_week'], isoWeek),
    ...(maySplit && turns ? [...split, ...split] : []),
  );
}

function saved(rows: Cell[][], { oneOf, chance }: Dice): { text: string; bytes: Uint8Array; name: string } {
  const [header, ...body] = rows;
  const ordered = oneOf(body, body, body.toReversed());
  const name = oneOf('commas', 'commas', 'semicolons', 'tabs', 'a title and a footer', 'JSON');
  const table = Papa.unparse([header, ...ordered], {
    delimiter: name === 'tabs' ? '\t' : name === 'semicolons' ? ';' : ',',
  });
  const text =
    name === 'JSON'
      ? JSON.stringify(ordered.map((row) => Object.fromEntries(header.map((key, c) => [key, row[c]]))))
      : name === 'a title and a footer'
        ? `Weekly bulletin\r\n\r\n${table}\r\n\r\nSource: made up`
        : table;
  return { text, bytes: chance(0.1) ? gzipSync(text) : Buffer.from(text), name };
}

export function publish(...seed: (number | string)[]): Published {
  const dice = diceOf(...seed);
  const outbreak = outbreakOf(dice);
  const { oneOf, chance, split } = dice;
  const hasRegions = outbreak.regions.length > 1 || chance(0.4);
  const isSmallAndDaily = outbreak.step === 1 && outbreak.least <= 8 && !hasRegions;
  const others = [
    partsInColumns,
    triangle,
    snapshots,
    fewerReport,
    ...(isSmallAndDaily ? [lineList, lineList, lineList] : []),
  ];
  const layout = chance(0.72) ? longTable : oneOf(...others);
  const draft: Draft = { outbreak, header: [], rows: [], conventions: [], causes: [], lost: { first: 0, last: 0 } };
  layout(draft, dice, hasRegions);

  const onset: Calendar = {
    name: 'dates of onset',
    headers: ['onset_date'],
    of: (date) => [{ cells: [date ?? ''], days: 1 }],
  };
  const maySplit = draft.conventions.includes('new counts') && draft.conventions.includes(WHOLE.name);
  const calendar = layout === lineList ? onset : calendarOf(outbreak, dice, maySplit);
  const rows = draft.rows.flatMap(([k, region, ...rest]) => {
    const pieces = calendar.of(outbreak.dates[Number(k)]);
    const counts =
      pieces.length > 1
        ? split(
            Number(rest[0]),
            pieces.map(({ days }) => days),
          )
        : [];
    return pieces.map(({ cells }, at) => [
      ...cells,
      ...(hasRegions ? [region] : []),
      ...(counts.length > 0 ? [counts[at]] : rest),
    ]);
  });
  const header = [...calendar.headers, ...(hasRegions ? [oneOf('region', 'location', 'state')] : []), ...draft.header];
  const { name, ...file } = saved([header, ...rows], dice);
  const { conventions, causes, mustSay, lost, isImputed } = draft;
  return {
    ...file,
    outbreak,
    conventions: [...conventions, calendar.name, name],
    causes: [...causes, 'MMWR'],
    mustSay,
    lost,
    isImputed,
  };
}
