// From reports to what the estimator of Cori and others takes: each day's new cases, and the infectiousness behind them.
import { mean, sum } from 'simple-statistics';
import type { Cases } from '../core/series.js';
import { alongTrend, earlierCases, filledIn, incidenceOf, type Report } from './daily-cases.js';
import { importedByDay } from './rt/estimation-window.js';

/** Each list but `weights` and `reports` is by day. */
export interface RenewalCounts {
  /** The serial interval. */
  weights: number[];
  /** The cases that were infected here. NaN on a day that tells nothing of R. */
  local: number[];
  /** The cases that an R of 1 would give. */
  pressure: number[];
  /** What the days before the series add to `pressure`, or would add. */
  unseen: number[];
  /** All cases, as an average weekday would have reported them, and with the gaps filled in. */
  sources: number[];
  weekday: number[];
  reports: Report[];
}

/** The share of the serial interval that may reach back to days with no report. */
const MOST_UNKNOWN = 0.5;
/** A weekday's factor is learnt from so many weeks. */
const WEEKDAY_WEEKS = 13;
/** A weekday that reports less than this share of the average tells nothing of its own cases. */
const SILENT = 0.2;

/** From each count over the mean of the week round it, shrunk towards 1 in so far as chance could explain the pattern. */
function weekdayPattern(ratios: { weekday: number; ratio: number; weight: number }[]): number[] {
  const groups = [0, 1, 2, 3, 4, 5, 6].map((weekday) => ratios.filter((own) => own.weekday === weekday));
  if (ratios.length < 14 || groups.some(({ length }) => length === 0)) return groups.map(() => 1);
  const totals = groups.map((own) => sum(own.map(({ weight }) => weight)));
  const factors = groups.map((own, k) => sum(own.map(({ ratio, weight }) => ratio * weight)) / totals[k]);
  const average = mean(factors);
  const between = sum(factors.map((factor, k) => totals[k] * (factor - average) ** 2)) / 6;
  const within = sum(ratios.map((own) => own.weight * (own.ratio - factors[own.weekday]) ** 2)) / (ratios.length - 7);
  const believed = between > 2 * within ? 1 - within / between : 0;
  return factors.map((factor) => (believed > 0 ? 1 + believed * (factor / average - 1) : 1));
}

function weekdayFactors(incidence: number[], guess: number[]): number[] {
  const ratios = incidence.map((count, day) => {
    const week = (from: number): number => sum(incidence.slice(from, from + 7)) + 0.5;
    const start = Math.max(0, Math.min(day - 7, incidence.length - 14));
    const growth = Math.log(week(start + 7) / week(start)) / 7;
    const expected = sum(guess.slice(day - 3, day + 4).map((factor, k) => factor * Math.exp(growth * (k - 3))));
    const level = day < 3 || day + 4 > incidence.length ? NaN : sum(incidence.slice(day - 3, day + 4)) / expected;
    // Poisson noise rules in small counts, and in large ones each week counts alike.
    return { weekday: day % 7, ratio: count / level, weight: level / (level + 50) };
  });
  const weeks = Math.ceil(incidence.length / 7);
  return Array.from({ length: weeks }, (_, week) => {
    const first = 7 * Math.max(0, Math.min(week - (WEEKDAY_WEEKS >> 1), weeks - WEEKDAY_WEEKS));
    return weekdayPattern(ratios.slice(first, first + 7 * WEEKDAY_WEEKS).filter(({ ratio }) => ratio >= 0));
  })
    .flat()
    .slice(0, incidence.length);
}

/**
 * EpiEstim takes the counts as they stand. Otherwise the day of the week is allowed for, a count of several days follows
 * the trend, and the cases from before the first report are filled in.
 */
export function renewalCounts(cases: Cases, weights: number[], epiestim: boolean): RenewalCounts {
  const { incidence: even, reports } = incidenceOf(cases);
  const incidence = epiestim ? even : alongTrend(even, reports);
  const flat = incidence.map(() => 1);
  // The second pass takes the level of each week with its weekdays allowed for, which matters while cases grow.
  const weekday = epiestim ? flat : weekdayFactors(incidence, weekdayFactors(incidence, flat));
  const sources = filledIn(incidence.map((count, day) => (weekday[day] < SILENT ? NaN : count / weekday[day])));
  const lookBack = (day: number, value: (earlier: number) => number): number =>
    weights.reduce((total, weight, k) => total + weight * value(day - k), 0);
  const first = reports[0]?.from ?? 0;
  const earlier = earlierCases(sources, first);
  const unseen = weekday.map((factor, day) => factor * lookBack(day, (own) => (own < first ? earlier(own) : 0)));
  const pressure = weekday.map(
    (factor, day) => factor * lookBack(day, (own) => sources[own] ?? 0) + (epiestim ? 0 : unseen[day]),
  );
  const imported = importedByDay(cases) ?? [];
  const local = incidence.map((count, day) =>
    lookBack(day, (own) => Number(Number.isNaN(incidence[own]))) > MOST_UNKNOWN
      ? NaN
      : Math.max(0, count - (imported[day] ?? 0)),
  );
  return { weights, local, pressure, unseen, sources, weekday, reports };
}
