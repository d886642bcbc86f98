// How the forecasts of the last weeks would have fared, beside the hubs' baseline.
import { sum } from 'simple-statistics';
import { dayNumber } from '../../core/calendar.js';
import type { Cases } from '../../core/series.js';
import { coverageOf, scoreOf, type Score } from '../backtest.js';
import { baselineForecasts } from '../baseline.js';
import { totalIn, type WeeklyForecast } from './weeks.js';

/** So many forecasts are needed to call a record poor: worse than the baseline by this factor, or covering less. */
const POOR = { forecasts: 12, relativeScore: 1.1, coverage95: 0.8 };

/** An earlier forecast of one week's total, and what was then reported. */
export interface PastForecast extends Score {
  region: string;
  /** The day on which it would have been made. */
  date: string;
  /** The last day of the week. */
  end: string;
  /** From 1 on. */
  weeksAhead: number;
  /** The two scores of the hubs' baseline, which needs two weeks of counts. */
  baselineWis: number | null;
  baselineLogWis: number | null;
}

export interface TrackRecord {
  weeksAhead: number;
  forecasts: number;
  /** The mean score over the baseline's, in cases and on the log scale. Below 1 is better. */
  relativeWis: number | null;
  relativeLogWis: number | null;
  coverage50: number;
  coverage95: number;
}

/** `known` is the series that the forecast saw on `date`, and `latest` the same as it stands now. */
export function scoredWeeks(forecast: WeeklyForecast, date: string, known: Cases, latest: Cases): PastForecast[] {
  const periods = forecast.weeks.map(({ end }) => ({ from: dayNumber(end) - 6, to: dayNumber(end) }));
  const baseline = baselineForecasts(known, periods);
  return forecast.weeks.flatMap(({ end, horizon, quantiles }, k) => {
    const observed = totalIn(latest, periods[k]);
    if (!(observed >= 0)) return [];
    const { wis: baselineWis = null, logWis: baselineLogWis = null } = baseline ? scoreOf(baseline[k], observed) : {};
    const { region } = forecast;
    return { region, date, end, weeksAhead: horizon + 1, ...scoreOf(quantiles, observed), baselineWis, baselineLogWis };
  });
}

function summaryOf(past: PastForecast[]): Omit<TrackRecord, 'weeksAhead'> {
  const compared = past.filter(({ baselineWis }) => baselineWis !== null);
  const ratio = (own: 'wis' | 'logWis', flat: 'baselineWis' | 'baselineLogWis'): number | null => {
    const theirs = sum(compared.map((score) => Number(score[flat])));
    return theirs > 0 ? sum(compared.map((score) => score[own])) / theirs : null;
  };
  return {
    forecasts: past.length,
    relativeWis: ratio('wis', 'baselineWis'),
    relativeLogWis: ratio('logWis', 'baselineLogWis'),
    coverage50: coverageOf(past, 50),
    coverage95: coverageOf(past, 95),
  };
}

export function trackRecordOf(past: PastForecast[]): TrackRecord[] {
  return [...new Set(past.map(({ weeksAhead }) => weeksAhead))]
    .sort((a, b) => a - b)
    .map((weeksAhead) => ({ weeksAhead, ...summaryOf(past.filter((score) => score.weeksAhead === weeksAhead)) }));
}

/** What a reader must be told of a poor record. */
export function recordWarnings(past: PastForecast[]): string[] {
  if (past.length < POOR.forecasts) return [];
  const { relativeLogWis, coverage95 } = summaryOf(past);
  const warnings = [];
  if (coverage95 < POOR.coverage95) {
    warnings.push(
      `Of late, only ${Math.round(100 * coverage95)}% of this file's weekly totals lay within the 95% intervals. ` +
        'The present ones may be too narrow as well.',
    );
  }
  if (relativeLogWis !== null && relativeLogWis > POOR.relativeScore) {
    warnings.push(
      `Of late, repeating last week did better on this file: the forecasts scored ${relativeLogWis.toFixed(2)} times ` +
        'as much on the log scale.',
    );
  }
  return warnings;
}
