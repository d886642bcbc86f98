// Which days a fit uses, and which of their counts it can trust.
import * as v from 'valibot';
import { addDays, dateRange } from '../../core/calendar.js';
import { checkNumber } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import { flagsBetween, type Flag } from '../../core/flags.js';
import { checkPart, date, number, type Given } from '../../core/options.js';
import { between, checkSeries, type Cases } from '../../core/series.js';
import type { Completeness } from '../completeness.js';

export const THRESHOLD = 100;
/** With fewer cases than this, those before the threshold are too large a part to leave out. */
const SMALL_OUTBREAK = 2000;
const FEWEST_CASES = 10;
/** Cases before so many days with none are no part of the outbreak that follows. */
const LONG_GAP = 42;

export const WINDOW_OPTIONS = {
  /**
   * Without `from`, the fit starts on the first day with more cases in all than this.
   * Default: 100. A small outbreak is fitted from its first case, unless the model is the paper's.
   */
  threshold: v.optional(number({ min: 0 })),
  from: v.optional(date),
  until: v.optional(date),
};

/** The days that a fit uses. */
export interface Window {
  dates: string[];
  newCases: (number | null)[];
  spans: number[];
  /** Null inside a count over several days. Any other day with no report adds no cases. */
  cumulative: (number | null)[];
  /** The running total before the first day. */
  earlier: number;
  /** The first count, if it is a running total and so no count of that day. Otherwise 0. */
  backlog: number;
  /** How many of each day's cases were infected elsewhere. A count over several days is spread evenly. */
  imported?: number[];
  /** The counts that the fit uses, those too recent to use, and a flag for each kind that it set aside. */
  counts?: Count[];
  pending?: Count[];
  faults?: Flag[];
  /** The flags of the series that concern these days, or the days with no count after them. */
  inherited?: Flag[];
}

export type ScreenedWindow = Window & Required<Pick<Window, 'counts' | 'pending' | 'faults'>>;

/** The cases of the days `from` to `to` of a window, without the imported ones. */
export interface Count {
  from: number;
  to: number;
  cases: number;
  /** Only if more are still to be reported. */
  completeness?: Completeness;
  /** Only for a count that stands out from its neighbours: what that adds to its variance, as a share of its square. */
  extraVariance?: number;
}

/** A total that was too low for one day shows as a fall and a rebound. Here the two become one count. */
export function withoutDips(cases: Cases): { values: (number | null)[]; spans: number[] } {
  const values = [...cases.values];
  const spans = cases.dates.map((date, day) =>
    checkNumber(`${cases.region}: the span of ${date}`, cases.spans?.[day] ?? 1, { min: 1, whole: true }),
  );
  cases.values.forEach((fall, day) => {
    const rebound = values[day + 1];
    if (fall === null || fall >= 0 || !rebound || rebound + fall < 0 || rebound + fall > rebound / 2) return;
    [values[day], values[day + 1]] = [null, rebound + fall];
    spans[day + 1] += spans[day];
  });
  return { values, spans };
}

const MIN_REPORTS = 8;
export const MAX_DAYS = 1500;

class TooLong extends InputError {
  /** `from` is a first day that would do. */
  constructor(
    message: string,
    readonly from: string,
  ) {
    super(message);
  }
}

/** The first case, or the first after the last long gap among the first few. */
function outbreakStart(values: (number | null)[], totals: number[]): number {
  let [start, latest] = [-1, -Infinity];
  const early = Math.min(FEWEST_CASES, totals[totals.length - 1] / 10);
  values.forEach((count, day) => {
    if (!count || count < 0) return;
    if (day - latest > LONG_GAP && (start < 0 || totals[latest] <= early)) start = day;
    latest = day;
  });
  return start;
}

/** Each day's imported cases. */
export function importedByDay({ dates, imported, spans }: Cases): number[] | undefined {
  if (!imported?.some(Boolean)) return undefined;
  const daily = dates.map(() => 0);
  imported.forEach((count, day) => {
    const span = spans?.[day] ?? 1;
    if (count && count > 0) daily.fill(count / span, Math.max(0, day + 1 - span), day + 1);
  });
  return daily;
}

/** With the days before the first date that its count covers. */
function withFirstSpan(cases: Cases): Cases {
  const { dates, values, spans, imported } = cases;
  const more = checkNumber(`${cases.region}: the first span`, spans?.[0] ?? 1, { min: 1, max: 366, whole: true }) - 1;
  if (!spans || more === 0 || cases.opensWithTotal) return cases;
  const padded = <T>(byDay: T[], filling: T): T[] => [...new Array<T>(more).fill(filling), ...byDay];
  return {
    ...cases,
    dates: dateRange(addDays(dates[0], -more), more + dates.length),
    values: padded(values, null),
    spans: padded(spans, 1),
    imported: imported && padded(imported, null),
  };
}

/** `anyOutbreak` is for the renewal equation, which also takes a small outbreak and imported cases. */
export function fitWindow(given: Cases, options: Given<typeof WINDOW_OPTIONS>, anyOutbreak = false): Window {
  const { from, until, ...checked } = checkPart(WINDOW_OPTIONS, options);
  checkSeries(given);
  const { region, population = Infinity } = given;
  if (population !== Infinity) checkNumber(`${region}: the population`, population, { above: 0 });
  const known = between(anyOutbreak ? withFirstSpan(given) : given, { until });
  const { dates } = known;
  const { values, spans } = withoutDips(known);
  let total = checkNumber(`${region}: earlier`, given.earlier ?? 0, { min: 0 });
  const totals = values.map((count) => (total += count ?? 0));
  const most = totals.reduce((a, b) => Math.max(a, b), 0);
  if (dates.length === 0 && until)
    throw new InputError(`${region}: the data begin on ${given.dates[0]}, after ${until}.`);
  if (most >= population) {
    throw new InputError(`${region}: there are ${most} cases among ${population} people. Check the population.`);
  }

  const wanted = between({ region, dates, values }, { from }).dates;
  const passes = (least: number): number => totals.findIndex((count) => count > least);
  const reportsFrom = (first: number): number[] =>
    values.flatMap((count, day) => (count !== null && day >= first ? day : []));
  const isSmall =
    anyOutbreak &&
    checked.threshold === undefined &&
    (most < SMALL_OUTBREAK || reportsFrom(passes(THRESHOLD)).length < MIN_REPORTS);
  const threshold = isSmall ? FEWEST_CASES : (checked.threshold ?? THRESHOLD);
  const own = isSmall && most > threshold ? outbreakStart(values, totals) : passes(threshold);
  const start = from ? dates.length - wanted.length : own;
  if (start < 0 || most === 0) {
    const reached = most === 0 ? 'there are no cases' : `the cases add up to ${most} and never pass ${threshold}`;
    throw new InputError(`${region}: ${reached}${until ? ` by ${until}` : ''}, so there is nothing to fit.`);
  }
  const reported = reportsFrom(start);
  if (reported.length < MIN_REPORTS) {
    const since = from ?? `${dates[start]}, when the cases ${isSmall ? 'begin' : `pass ${threshold}`}`;
    throw new InputError(
      `${region}: a fit needs ${MIN_REPORTS} reports from ${since}, and there are ${reported.length}.`,
    );
  }
  const backlog =
    given.opensWithTotal && reported[0] === values.findIndex((count) => count !== null)
      ? (values[reported[0]] ?? 0)
      : 0;
  const [first, end] = [
    backlog > 0 ? reported[0] : Math.max(0, reported[0] + 1 - spans[reported[0]]),
    reported[reported.length - 1] + 1,
  ];
  if (end - first > MAX_DAYS) {
    const message = `${region}: a fit takes up to ${MAX_DAYS} days, and there are ${end - first}. Choose a later first day.`;
    // The first count may cover a month.
    throw new TooLong(message, dates[end - MAX_DAYS + 30]);
  }
  const cumulative: (number | null)[] = [...totals];
  for (const day of reported) cumulative.fill(null, Math.max(0, day + 1 - spans[day]), day);
  const imported = anyOutbreak ? importedByDay(known)?.slice(first, end) : undefined;
  const inherited = flagsBetween(given.flags, { from: dates[first], until });
  return {
    dates: dates.slice(first, end),
    newCases: values.slice(first, end),
    spans: spans.slice(first, end),
    cumulative: cumulative.slice(first, end),
    earlier: totals[first] - (values[first] ?? 0),
    backlog,
    ...(imported && { imported }),
    ...(inherited.length > 0 && { inherited }),
  };
}

/** The first day for a series that is too long to be fitted whole, and otherwise nothing. */
export function latestDaysFrom(cases: Cases, options: Given<typeof WINDOW_OPTIONS>): string | undefined {
  try {
    // A count may cover a year before the first date.
    if (cases.dates.length + 366 > MAX_DAYS) fitWindow(cases, options, true);
  } catch (error) {
    if (error instanceof TooLong) return error.from;
    if (!(error instanceof InputError)) throw error;
  }
  return undefined;
}

/** The negative binomial's size for a count, given that for an ordinary day. Noise averages out over several days. */
export function sizeOf({ from, to, extraVariance }: Count, dailySize: number): number {
  const size = (to - from + 1) * dailySize;
  return extraVariance ? 1 / (1 / size + extraVariance) : size;
}
