// The rows of a region's data, laid out by the model's days and strata.
import { addDays, dayNumber } from '../../core/calendar.js';
import { isRecord } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import type { ObservedRow } from '../../core/observations.js';
import { counted, suggestion } from '../../core/wording.js';
import type { Stratum } from '../../models/compartments/strata.js';

const MAX_FITTED_DAYS = 20_000;

export interface DataPoint {
  t: number;
  /** Of the strata that its column is by, and its place among all their combinations. */
  members: string[];
  cell: number;
  value: number;
  /** The days that a count covers. */
  period: number;
}

export interface DataColumn {
  /** For each of the model's strata, whether the column is by it. */
  isBy: boolean[];
  points: DataPoint[];
}

export interface DataTable {
  /** The date of t = 0, if there are dates. */
  start?: string;
  /** The last t that has a value. */
  days: number;
  columns: Map<string, DataColumn>;
  warnings: string[];
}

export const whenText = (start: string | undefined, t: number): string =>
  start ? `on ${addDays(start, t)}` : `at t = ${t}`;

/** The day's number in the calendar, or else its t. */
function dayOf({ date, t }: ObservedRow, hasDates: boolean, place: number): number {
  if (hasDates && typeof date === 'string') return dayNumber(date);
  if (!hasDates && Number.isInteger(t)) return t as number;
  throw new InputError(
    `Row ${place + 1} of the data needs ${hasDates ? 'a date, as the first has' : 'a date, or a t that is a whole number'}.`,
  );
}

/** The first row has no row before it. Where most rows are evenly spaced it covers as much as they do, and otherwise all days. */
function gapsOf(days: number[]): Map<number, number | undefined> {
  const distinct = [...new Set(days)].sort((a, b) => a - b);
  const gaps = distinct.slice(1).map((day, k) => day - distinct[k]);
  const middle = gaps.toSorted((a, b) => a - b)[(gaps.length - 1) >> 1];
  const usual = 2 * gaps.filter((gap) => gap === middle).length >= gaps.length ? middle : undefined;
  return new Map(distinct.map((day, k) => [day, k > 0 ? gaps[k - 1] : usual]));
}

function checkPeriods(name: string, points: DataPoint[], start?: string): void {
  points.forEach(({ t, period }, k) => {
    const before = points[k - 1] ?? { t: -Infinity };
    if (!(Number.isInteger(period) && period >= 1 && (before.t === t ? before.period === period : period <= t - before.t)))
      throw new InputError(
        `${name} ${whenText(start, t)} covers ${period} days. A period is a whole number of days, is the same for all members of a stratum, and does not overlap the one before.`,
      );
  });
}

function columnOf(name: string, rows: ObservedRow[], times: { t: number; period: number }[], strata: Stratum[], start?: string): DataColumn {
  const places = strata.map(({ members }) => new Map(members.map((member, place) => [member, place])));
  const seen = new Set<string>();
  let isBy: boolean[] | undefined;
  const points = rows.flatMap((row, k): DataPoint | [] => {
    const [value, { t, period }] = [Object.hasOwn(row, name) ? row[name] : undefined, times[k]];
    if (value === null || value === undefined || Number.isNaN(value)) return [];
    if (typeof value !== 'number' || !Number.isFinite(value))
      throw new InputError(
        `${name} ${whenText(start, t)} is ${JSON.stringify(String(value).slice(0, 40))}, and must be a number or null.`,
      );
    const given = strata.map((own) => (Object.hasOwn(row, own.name) ? String(row[own.name] ?? '') : ''));
    const own = (isBy ??= given.map(Boolean));
    const odd = strata.find((_, s) => Boolean(given[s]) !== own[s]);
    if (odd)
      throw new InputError(
        `Some values of ${name} are by ${odd.name}, and others are not. Keep the totals in a column of their own, or leave them out.`,
      );
    const cell = given.reduce((before, member, s) => {
      if (member && !places[s].has(member))
        throw new InputError(
          `The data have "${member}", which is not a member of ${strata[s].name}.${suggestion(member, strata[s].members)}`,
        );
      return member ? before * places[s].size + (places[s].get(member) as number) : before;
    }, 0);
    if (seen.size === seen.add(`${t} ${cell}`).size)
      throw new InputError(`The data have two values of ${name} ${whenText(start, t)}.`);
    return { t, members: given.filter(Boolean), cell, value, period };
  });
  if (!isBy)
    throw new InputError(
      `The data have no value of ${name}.${suggestion(
        name,
        Object.keys(rows[0]).filter((key) => key !== name),
      )}`,
    );
  checkPeriods(name, points.sort((a, b) => a.t - b.t || a.cell - b.cell), start);
  return { isBy, points };
}

/** A model with no start of its own starts where the first row's period does. */
export function tabulate(rows: ObservedRow[], names: string[], strata: Stratum[], modelStart?: string): DataTable {
  if (!Array.isArray(rows) || rows.length === 0 || !rows.every(isRecord))
    throw new InputError('The data must be a list of rows, and have some.');
  const hasDates = (rows[0].date ?? null) !== null;
  const days = rows.map((row, k) => dayOf(row, hasDates, k));
  const gaps = gapsOf(days);
  const [[firstDay, firstGap]] = gaps;
  const first = rows[days.indexOf(firstDay)];
  const start = modelStart ?? (hasDates ? addDays(first.date as string, -Math.ceil(Number(first.periodDays) || (firstGap ?? 1))) : undefined);
  const zero = hasDates ? dayNumber(start as string) : 0;
  const times = days.map((day, k) => ({ t: day - zero, period: Number(rows[k].periodDays ?? gaps.get(day) ?? Math.max(1, day - zero)) }));
  const columns = new Map(names.map((name) => [name, columnOf(name, rows, times, strata, start)]));
  const all = [...columns.values()].flatMap(({ points }) => points);
  const last = all.reduce((most, { t }) => Math.max(most, t), -1);
  if (last < 0) throw new InputError(`All the data lie before the model starts ${whenText(start, 0)}.`);
  if (last > MAX_FITTED_DAYS)
    throw new InputError(
      `The data end ${last} days after the model starts ${whenText(start, 0)}, and the limit is ${MAX_FITTED_DAYS}.`,
    );
  const early = all.filter(({ t }) => t < 0).length;
  return {
    start,
    days: last,
    columns,
    warnings:
      early > 0
        ? [
            `The fit leaves out ${counted(early, 'value')} from before the model starts ${whenText(start, 0)}. Give the model an earlier start to use them.`,
          ]
        : [],
  };
}
