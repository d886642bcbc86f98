// Right truncation: how much of each recent count has come in, learnt from how earlier counts grew. This is the chain
// ladder, in which a count that is itself still growing is first scaled up.
import { median, sum } from 'simple-statistics';
import { dayNumber } from '../core/calendar.js';
import { InputError } from '../core/errors.js';
import type { Cases, Revisions } from '../core/series.js';
import { momentsOf, normalised } from '../models/day-distribution.js';

export interface Completeness {
  /** The count as it stands over the final one. It is above 1 where counts tend to be revised down. */
  share: number;
  /** The sd of its logarithm. */
  logSd: number;
  /** A case of a line list is not taken back. */
  neverFalls: boolean;
}

/** Counts older than this, in days, are taken as final. */
const LONGEST_LAG = 90;
/** It learns from the counts of so many days, and from earlier ones too until they hold so many cases. */
const RECENT = { days: 70, cases: 200 };
/** A count that changes by less than this needs no nowcast. */
const NEGLIGIBLE = 0.005;

/** So many snapshots show a habit. Below this count, ratios are too coarse for a median. */
const ENOUGH = 4;
const SMALL_COUNT = 20;
/** On the log scale. Even where first reports have been right so far, the next may be off by this much. */
const FIRST_REPORT_MISS = 0.15;

/** An earlier count as it stood at some lag, when it was next published, and as it will end. */
interface Example {
  then: number;
  next: number;
  final: number;
  day: number;
}

/**
 * The day from which the ages of a snapshot's counts are reckoned, by the day that it bears. Snapshots of weekly counts
 * bear the day of their release or the end of their last week, and FluSight has gone from the one to the other. So each
 * is dated by its newest count. One that brings no newer count is whole weeks later, or the next day within a week.
 */
function datedByNewest({ asOf, changes }: Revisions, span: number): Map<string, number> {
  const newest = new Map<string, string>();
  for (const { date, reported } of changes) if (date > (newest.get(reported) ?? '')) newest.set(reported, date);
  const days = new Map<string, number>();
  let [day, anchor, anchorBorne] = [-Infinity, -Infinity, NaN];
  const periodOf = (borne: number): number => Math.floor((borne - anchor) / span);
  for (const date of asOf) {
    const [borne, own] = [dayNumber(date), newest.get(date)];
    if (own && dayNumber(own) > day) [day, anchor, anchorBorne] = [dayNumber(own), dayNumber(own), borne];
    else if (anchor > -Infinity) day = Math.max(day + 1, anchor + span * (periodOf(borne) - periodOf(anchorBorne)));
    days.set(date, day);
  }
  return days;
}

/** A reporting triangle, by day number. */
class Triangle {
  readonly source: Revisions['source'];
  readonly published: number[];
  readonly now: number;
  /** Newest first. */
  readonly days: number[];
  private readonly changes = new Map<number, { reported: number; change: number }[]>();

  /** `span` is the number of days that a count covers. */
  constructor(
    revisions: Revisions,
    readonly span: number,
  ) {
    this.source = revisions.source;
    const redated = this.source === 'snapshots' && span > 1 ? datedByNewest(revisions, span) : undefined;
    const publishedOn = (date: string): number => redated?.get(date) ?? dayNumber(date);
    this.published = revisions.asOf.map(publishedOn);
    this.now = this.published[this.published.length - 1];
    for (const { date, reported, change } of revisions.changes) {
      const day = dayNumber(date);
      if (!this.changes.has(day)) this.changes.set(day, []);
      this.changes.get(day)?.push({ reported: publishedOn(reported), change });
    }
    this.days = [...this.changes.keys()].sort((a, b) => b - a);
  }

  /** NaN if no snapshot up to then gives the count. */
  countOn(day: number, asOf: number): number {
    const known = (this.changes.get(day) ?? []).filter(({ reported }) => reported <= asOf);
    return known.length > 0 || this.source === 'line-list' ? sum(known.map(({ change }) => change)) : NaN;
  }
}

/**
 * Of a line list all cases count alike. A snapshot can be off as a whole, as when one hospital is late or a definition
 * changes. So the typical example counts, with one of no revision among them, and a fall is believed only if it is usual.
 */
function shareOf(examples: Example[], source: Revisions['source']): number {
  const pooled = sum(examples.map(({ then }) => then)) / sum(examples.map(({ final }) => final));
  if (source === 'line-list') return pooled;
  const ratios = examples.map(({ then, final }) => then / final);
  const areSmall = median(examples.map(({ final }) => final)) < SMALL_COUNT;
  const share = areSmall ? pooled : median(ratios.length < ENOUGH ? [...ratios, 1] : ratios);
  const falls = examples.filter(({ then, next }) => next < then).length;
  return falls >= Math.max(ENOUGH, 0.75 * ratios.length) ? share : Math.min(1, share);
}

/** The scatter of the examples beyond chance, and the error of their share. `least` is a miss that can always happen. */
function spreadOf(examples: Example[], share: number, least: number): number {
  const chance = (final: number): number => Math.abs(1 - share) / (share * final + 0.5);
  const weights = examples.map(({ final }) => 1 / (chance(final) + 0.05));
  const excess = examples.map(
    ({ then, final }, k) => weights[k] * (Math.log((then + 0.5) / (share * final + 0.5)) ** 2 - chance(final)),
  );
  const { length } = examples;
  // One made-up example, off by the whole correction, keeps a few that happen to agree from looking sure.
  const scatter =
    (length * Math.max(0, sum(excess) / sum(weights)) + Math.min(0.25, Math.log(share) ** 2 + least ** 2)) / length;
  return Math.sqrt(scatter * (1 + 1 / length) + chance(sum(examples.map(({ final }) => final))));
}

/** By lag in days, for the lags that the recent counts have now. */
function byLag(triangle: Triangle, lags: number[]): Map<number, Completeness> {
  const { now, source, span } = triangle;
  const published = new Set(triangle.published.slice(0, -1));
  const found = new Map<number, Completeness>();
  const youngest = Math.min(...lags);
  // Months differ in length, and weeks in their number of snapshots.
  const slack = Array.from({ length: span }, (_, k) => (k % 2 ? (k + 1) / 2 : -k / 2));
  for (const lag of lags.toSorted((a, b) => b - a)) {
    const examples: Example[] = [];
    let cases = 0;
    for (const day of triangle.days) {
      if (now - day - lag > RECENT.days && cases >= RECENT.cases) break;
      const asOf = slack.map((shift) => day + lag + shift).find((own) => published.has(own));
      if (asOf === undefined || now - day <= lag) continue;
      const then = triangle.countOn(day, asOf);
      const final = triangle.countOn(day, now) / (found.get(now - day)?.share ?? 1);
      if (!(then >= 0 && final > 0 && final < Infinity)) continue;
      const next = triangle.countOn(day, triangle.published.find((own) => own > asOf) ?? now);
      examples.push({ then, next, final, day });
      cases += final;
    }
    // What is reported by a Monday differs from what is by a Friday.
    const alike = examples.filter(({ day }) => (now - day - lag) % 7 === 0);
    const chosen = alike.length >= 4 && sum(alike.map(({ final }) => final)) >= 5 * RECENT.cases ? alike : examples;
    // What a few snapshots did to old counts was a correction, and says nothing of those to come.
    if (chosen.length < (source === 'snapshots' && lag >= youngest + 14 ? ENOUGH : 1)) continue;
    const share = shareOf(chosen, source);
    const least = source === 'snapshots' && lag === youngest ? FIRST_REPORT_MISS : 0;
    const logSd = share > 0 ? Math.min(1, spreadOf(chosen, share, least)) : 0;
    found.set(lag, { share, logSd, neverFalls: source === 'line-list' });
  }
  return found;
}

/** By date, for the counts that are still changing. It is empty for a series that has no revisions. */
export function completenessOf({ dates, values, spans, revisions }: Cases): Map<string, Completeness> {
  const result = new Map<string, Completeness>();
  if (!revisions || revisions.asOf.length < 2) return result;
  const triangle = new Triangle(revisions, spans?.[values.findLastIndex((count) => count !== null)] ?? 1);
  const recent = dates.flatMap((date, day) => {
    const lag = triangle.now - dayNumber(dates[0]) - day;
    return values[day] !== null && lag >= 0 && lag <= LONGEST_LAG ? { date, lag } : [];
  });
  if (recent.length === 0) return result;
  const lags = recent.map(({ lag }) => lag);
  const found = byLag(triangle, lags);
  let widest = Infinity;
  for (const { date, lag } of recent.toReversed()) {
    const own = found.get(lag);
    // A count is no less sure than a younger one, whatever one large revision suggests.
    if (own?.share) own.logSd = widest = Math.min(widest, own.logSd);
    if (own && (Math.abs(1 - own.share) > NEGLIGIBLE || own.logSd > 2 * NEGLIGIBLE)) result.set(date, own);
  }
  return result;
}

/**
 * The delay from the first date of a line list's cases to the second, allowing for the recent cases that are not yet
 * in it. `byDay` is the chance of each number of days, from 0 to at most 90.
 * @example
 * const { regions } = await readCases(await exampleFile('ebola-sierra-leone-2014.csv'));
 * estimateDelay(regions).mean;
 */
export function estimateDelay(cases: Cases | Cases[]): { mean: number; sd: number; byDay: number[]; cases: number } {
  const lists = [cases].flat().flatMap(({ revisions }) => (revisions?.source === 'line-list' ? revisions : []));
  const now = Math.max(...lists.map(({ asOf }) => dayNumber(asOf[asOf.length - 1])));
  // Of the cases old enough to show a delay of k days: those with exactly that, and those with at most that.
  const [exactly, atMost] = [0, 1].map(() => new Float64Array(LONGEST_LAG + 1));
  for (const { date, reported, change } of lists.flatMap(({ changes }) => changes)) {
    const [day, delay] = [dayNumber(date), dayNumber(reported) - dayNumber(date)];
    if (delay < 0 || delay > LONGEST_LAG) continue;
    exactly[delay] += change;
    for (let k = delay; k <= Math.min(LONGEST_LAG, now - day); k++) atMost[k] += change;
  }
  const count = exactly.reduce((total, own) => total + own);
  if (count < 20) {
    throw new InputError(
      `A delay needs a line list with two dates, such as onset and report, for at least 20 cases. There are ${count}.`,
    );
  }
  // Hazards in reverse time (Lagakos and others 1988).
  const chances = new Array<number>(LONGEST_LAG + 1);
  for (let k = LONGEST_LAG, left = 1; k >= 0; k--) left -= chances[k] = left * (exactly[k] / atMost[k] || 0);
  const byDay = normalised(chances);
  return { ...momentsOf(byDay), byDay, cases: count };
}
