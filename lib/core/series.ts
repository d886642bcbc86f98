// Values by day, and what all code does with them.
import { addDays, dayNumber } from './calendar.js';
import { checkNumber } from './checks.js';
import { InputError } from './errors.js';
import { flagsBetween, sharedFlags, withOwnFlags, type Flag } from './flags.js';

/** One value a day for one region, oldest first. A day with no report is `null`. */
export interface Series {
  region: string;
  dates: string[];
  values: (number | null)[];
}

/** A series whose values may each stand for a period, such as weekly means. */
export interface PeriodSeries extends Series {
  /** How many days each value covers, its own being the last. Default: 1. */
  spans?: number[];
}

/** A series with the number of people in its region. */
export interface CaseSeries extends Series {
  population: number;
}

/** How the counts of a series came in: a reporting triangle, in long form. */
export interface Revisions {
  /** A file of snapshots repeats its counts as they stood on each date. A line list gives each case a second date. */
  source: 'snapshots' | 'line-list';
  /** The dates on which the counts were published, oldest first. The series is as it stood on the last. */
  asOf: string[];
  /**
   * The count of `date` changed by `change` on the day `reported`. A snapshot that first gives a count has an entry
   * for it, even of zero. A case of a line list that lacks its second date has none.
   */
  changes: { date: string; reported: string; change: number }[];
}

/** New cases a day. */
export interface Cases extends Series {
  /** Without it, the susceptible never run short. */
  population?: number;
  /** How many days each count covers, its own being the last: 7 for a weekly total. Default: 1. */
  spans?: number[];
  /** The file's own code for the region, such as a hub's `location`. */
  code?: string;
  /** Cases reported before the first date. */
  earlier?: number;
  /** The first count is a running total, which may hold earlier cases too. */
  opensWithTotal?: boolean;
  /** How many cases of each count were infected elsewhere. They are part of `values`. */
  imported?: (number | null)[];
  /** What the dates are the dates of, where the file says so. */
  datedBy?: 'infection' | 'onset' | 'specimen' | 'admission' | 'death' | 'report';
  /** Earlier states of the counts, from which a nowcast learns how complete the last ones are. */
  revisions?: Revisions;
  /** The reader's doubts about these counts, which every answer from them inherits. */
  flags?: Flag[];
  /** What the file says was counted, in its own words: a header, or the value of a column such as `target`. */
  labels?: string[];
}

export function checkSeries({ region, dates, values }: Series): void {
  if (dates.length !== values.length) {
    throw new InputError(`${region}: there are ${dates.length} dates for ${values.length} values.`);
  }
  const days = dates.map(dayNumber);
  const gap = days.findIndex((day, k) => day !== days[0] + k);
  if (gap > 0) {
    throw new InputError(
      `${region}: ${dates[gap]} follows ${dates[gap - 1]}. Give every day, with null for no report.`,
    );
  }
  const bad = values.findIndex((value) => value !== null && !Number.isFinite(value));
  if (bad >= 0) checkNumber(`${region}: the value on ${dates[bad]}`, values[bad]);
}

/**
 * The value on a date, or NaN if there is none.
 * @example valueOn({ region: 'A', dates: ['2020-03-01', '2020-03-02'], values: [4, 7] }, '2020-03-02') // 7
 */
export function valueOn({ dates, values }: Series, date: string): number {
  return values[dayNumber(date) - dayNumber(dates[0])] ?? NaN;
}

/**
 * The first date whose value passes `test`, or null.
 * @example firstDate(cases, (count) => count >= 100)
 */
export function firstDate({ dates, values }: Series, test: (value: number) => boolean): string | null {
  return dates[values.findIndex((value) => value !== null && test(value))] ?? null;
}

/** How many days before `first` are covered by the counts from then on. */
function daysBefore(spans: number[] = [], first: number): number {
  return spans.reduce((most, span, day) => (day < first ? most : Math.max(most, first - (day + 1 - span))), 0);
}

/**
 * The part of a series from one date to another, both included. Its other lists by day, such as `spans`, are cut in the
 * same way. If it has `earlier` or `cumulative`, as a series from `readCases` does, the cases that are cut off at the
 * start are added to `earlier`. Only the flags that concern those days are kept.
 * @example between(cases, { from: '2020-03-10', until: '2020-03-16' }).dates.length // 7
 */
export function between<T extends Series>(series: T, { from, until }: { from?: string; until?: string }): T {
  for (const date of [from, until]) if (date !== undefined) dayNumber(date);
  const { dates, values } = series;

  const first = dates.filter((date) => date < (from ?? date)).length;
  const end = dates.filter((date) => date <= (until ?? date)).length;
  const part: Record<string, unknown> = Object.fromEntries(
    Object.entries(series).map(([key, own]: [string, unknown]) => [
      key,
      Array.isArray(own) && own.length === dates.length && key !== 'labels' ? own.slice(first, end) : own,
    ]),
  );
  const cut = values.slice(0, first).filter((value) => value !== null);
  if (cut.length > 0 && ('earlier' in part || 'cumulative' in part))
    part.earlier = Math.max(
      0,
      cut.reduce((sum, count) => sum + count, Number(part.earlier ?? 0)),
    );
  if (cut.length > 0) delete part.opensWithTotal;
  const { revisions, flags, spans } = series as Cases;
  // The first count that is kept may cover days before it.
  if (flags) part.flags = flagsBetween(flags, { from: from && addDays(from, -daysBefore(spans, first)), until });
  if (revisions) {
    const changes = revisions.changes.filter(({ date }) => date >= (from ?? date) && date <= (until ?? date));
    part.revisions = { ...revisions, changes };
  }
  return part as T;
}

/**
 * The entry of one region in a list of series, fits or runs.
 * @example pick(EU_COUNTRIES, 'Malta').population // 484630
 */
export function pick<T extends { region: string }>(list: T[], region: string): T {
  const found = list.find((entry) => entry.region === region);
  if (found) return found;
  const names = list.slice(0, 30).map((entry) => entry.region);
  throw new InputError(`There is no region "${region}" among ${names.join(', ')}${list.length > 30 ? ', …' : '.'}`);
}

function sumOfRevisions(all: (Revisions | undefined)[], dates: string[]): Revisions | undefined {
  const source = all[0]?.source;
  if (!source || !all.every((own): own is Revisions => own?.source === source)) return undefined;
  const [wanted, sums] = [new Set(dates), new Map<string, Revisions['changes'][0]>()];
  for (const own of all.flatMap(({ changes }) => changes).filter(({ date }) => wanted.has(date))) {
    const key = own.reported + own.date;
    sums.set(key, { ...own, change: own.change + (sums.get(key)?.change ?? 0) });
  }
  const changes = [...sums].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, own]) => own);
  return { source, asOf: [...new Set(all.flatMap(({ asOf }) => asOf))].sort(), changes };
}

/** A flag that only some of the parts have names its part. */
function flagsOfSum(parts: Cases[]): Flag[] {
  const own = withOwnFlags(parts).flatMap(({ region, flags }) =>
    flags.map((flag) => ({ ...flag, finding: `in ${region}, ${flag.finding}` })),
  );
  const [{ dates, spans }] = parts;
  if (dates.length === 0) return [];
  return flagsBetween([...sharedFlags(parts), ...own], {
    from: addDays(dates[0], -daysBefore(spans, 0)),
    until: dates.at(-1),
  });
}

/**
 * The sum of several series over the dates of the first. A day that one of them lacks is null. Imported cases and
 * revisions are summed too, and each count covers as many days as the longest of its parts. It has the flags of all
 * parts, and the labels that they share.
 * @example sumSeries(await loadEcdcCases(), 'European Union')
 */
export function sumSeries(list: Series[], region = 'Total'): Cases {
  const all: Cases[] = list;
  const [{ dates, datedBy }] = all;
  const byDate = (listOf: (cases: Cases) => Series['values'] | undefined): number[][] =>
    dates.map((date) => all.map((cases) => valueOn({ ...cases, values: listOf(cases) ?? [] }, date)));
  const values = byDate((cases) => cases.values)
    .map((own) => own.reduce((sum, value) => sum + value, 0))
    .map((sum) => (Number.isNaN(sum) ? null : sum));
  const revisions = sumOfRevisions(
    all.map((cases) => cases.revisions),
    dates,
  );
  const flags = flagsOfSum(all);
  const labels = all[0].labels?.filter((label) => all.every((cases) => cases.labels?.includes(label)));
  return {
    region,
    dates,
    values,
    ...(all.some(({ spans }) => spans) && {
      spans: byDate(({ spans }) => spans).map((own, day) =>
        values[day] === null ? 1 : own.reduce((most, span) => Math.max(most, span || 1), 1),
      ),
    }),
    ...(all.some(({ imported }) => imported) && {
      imported: byDate(({ imported }) => imported).map((own, day) =>
        values[day] === null ? null : own.reduce((sum, count) => sum + (count || 0), 0),
      ),
    }),
    ...(datedBy && all.every((cases) => cases.datedBy === datedBy) && { datedBy }),
    ...(revisions && { revisions }),
    ...(flags.length > 0 && { flags }),
    ...(labels && { labels }),
  };
}
