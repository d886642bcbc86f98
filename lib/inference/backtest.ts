// The parts of a rolling backtest that need no fit: what was known, what happened, and the scores.
import { mean, sum } from 'simple-statistics';
import { addDays, daysBetween } from '../core/calendar.js';
import { knownOn } from '../core/known-on.js';
import { between, type Cases } from '../core/series.js';
import { INTERVAL_50, INTERVAL_95, MEDIAN, scoreOfQuantiles } from './forecast-scores.js';

export const METHODS = ['default', 'random-walk', 'tanh', 'paper', 'baseline'] as const;
export type Method = (typeof METHODS)[number];

/** One forecast of the cases in the `horizon` days after `date`. */
export interface ForecastScore {
  region: string;
  method: Method;
  horizon: number;
  observed: number;
  median: number;
  lower95: number;
  upper95: number;
  wis: number;
  lower50: number;
  upper50: number;
  /** The last day of data that it saw. */
  date: string;
  converged: boolean;
  /** The score of log(1 + cases), in which small and large outbreaks count alike. */
  logWis?: number;
}

/** The last `days` days as they stood on `date`, and nothing later. With `afresh`, as if no case had come before them. */
export function historyOn(cases: Cases, date: string, days: number, afresh = false): Cases {
  const known = between(knownOn({ ...cases, earlier: cases.earlier ?? 0 }, date), { from: addDays(date, 1 - days) });
  return afresh && known.dates[0] !== cases.dates[0] ? { ...known, earlier: 0 } : known;
}

/** The cases of the `days` days after `date`, or NaN unless the reports cover exactly those. */
export function casesAfter({ dates, values, spans, opensWithTotal }: Cases, date: string, days: number): number {
  const start = daysBetween(dates[0], date);
  let [day, total] = [start + days, 0];
  if (start < (opensWithTotal ? 0 : -1)) return NaN;
  for (; day > start; day -= spans?.[day] ?? 1) total += values[day] ?? NaN;
  return day === start ? total : NaN;
}

export type Score = Required<Omit<ForecastScore, 'region' | 'method' | 'horizon' | 'date' | 'converged'>>;

export function scoreOf(quantiles: number[], observed: number): Score {
  const [lower95, upper95, lower50, upper50] = [...INTERVAL_95, ...INTERVAL_50].map((level) => quantiles[level]);
  const logarithm = (cases: number): number => Math.log1p(Math.max(0, cases));
  const wis = scoreOfQuantiles(quantiles, observed);
  const logWis = scoreOfQuantiles(quantiles.map(logarithm), logarithm(observed));
  return { observed, median: quantiles[MEDIAN], lower95, upper95, wis, lower50, upper50, logWis };
}

/** The share of the outcomes that lay within the 50% or the 95% interval. */
export function coverageOf(scores: Omit<Score, 'logWis'>[], percent: 50 | 95): number {
  return mean(
    scores.map((own) => Number(own.observed >= own[`lower${percent}`] && own.observed <= own[`upper${percent}`])),
  );
}

export interface MethodSummary {
  horizon: number;
  method: Method;
  forecasts: number;
  /** In cases, so large outbreaks dominate it. */
  meanWis: number;
  /** Against the baseline, as a geometric mean over the regions of the ratio of their mean scores. Below 1 is better. */
  relativeWis: number | null;
  coverage50: number;
  coverage95: number;
  notConverged: number;
  /** The mean score on the log scale, and that over the baseline's. */
  meanLogWis: number | null;
  relativeLogWis: number | null;
}

/**
 * By horizon and method, over the regions and dates for which every method has a forecast.
 * @example showTable(summariseScores(scores))
 */
export function summariseScores(scores: ForecastScore[]): MethodSummary[] {
  const distinct = <T>(list: ForecastScore[], get: (score: ForecastScore) => T): T[] => [...new Set(list.map(get))];
  const methods = distinct(scores, ({ method }) => method);
  const keyOf = ({ region, date, horizon }: ForecastScore): string => `${date} ${horizon} ${region}`;
  const counts = new Map<string, number>();
  for (const score of scores) counts.set(keyOf(score), (counts.get(keyOf(score)) ?? 0) + 1);
  const common = scores.filter((score) => counts.get(keyOf(score)) === methods.length);
  const horizons = distinct(common, ({ horizon }) => horizon).sort((a, b) => a - b);
  return horizons.flatMap((horizon) => {
    const of = (method: Method): ForecastScore[] =>
      common.filter((score) => score.horizon === horizon && score.method === method);
    const byRegion = (list: ForecastScore[]): Map<string, number> =>
      list.reduce(
        (sums, { region, wis }) => sums.set(region, (sums.get(region) ?? 0) + wis),
        new Map<string, number>(),
      );
    const baseline = byRegion(of('baseline'));
    const logMean = (list: ForecastScore[]): number => sum(list.map(({ logWis = NaN }) => logWis)) / list.length;
    const orNull = (value: number): number | null => (Number.isFinite(value) ? value : null);
    return METHODS.filter((method) => methods.includes(method)).map((method) => {
      const own = of(method);
      const ratios = [...byRegion(own)]
        .map(([region, wis]) => wis / (baseline.get(region) ?? NaN))
        .filter((ratio) => ratio > 0 && ratio < Infinity);
      return {
        horizon,
        method,
        forecasts: own.length,
        meanWis: mean(own.map(({ wis }) => wis)),
        relativeWis: ratios.length > 0 ? Math.exp(mean(ratios.map(Math.log))) : null,
        coverage50: coverageOf(own, 50),
        coverage95: coverageOf(own, 95),
        notConverged: own.filter(({ converged }) => !converged).length,
        meanLogWis: orNull(logMean(own)),
        relativeLogWis: orNull(logMean(own) / logMean(of('baseline'))),
      };
    });
  });
}
