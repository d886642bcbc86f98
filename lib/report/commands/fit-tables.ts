// What `outbreak fit` keeps of every region, however many there are.
import type { RegionAnalysis } from '../../analyses/region-analysis.js';
import type { Outlook } from '../../charts/forecasts.js';
import { csvLines } from '../../core/csv.js';
import { kindsOf } from '../../core/flags.js';
import type { Answer } from '../../inference/answer/answer.js';
import type { Band } from '../../inference/rt/credible-bands.js';
import { HEADLINE_PARAMETERS, type Posterior } from '../../inference/rt/posterior.js';
import type { Interval, Trend } from '../../inference/rt/trend.js';

/** Up to so many regions are told in full at once. More get a table. */
export const FEW = 3;
/** So many regions get pictures as files, and a saved posterior. All get their rows in the tables. */
export const DETAILED = 12;
export const DAILY_HEADER = csvLines([['region', 'date', 'quantity', 'median', 'lower', 'upper']]);
const STATISTICS = ['mean', 'sd', 'median', 'lower', 'upper', 'rhat', 'essBulk', 'essTail'] as const;
export const PARAMETER_HEADER = csvLines([['region', 'parameter', ...STATISTICS]]);

type Copied =
  'region' | 'population' | 'parameters' | 'converged' | 'rhat' | 'essBulk' | 'divergences' | 'sampling' | 'cpuSeconds';
export type FitSummary = Pick<Posterior, Copied> &
  Pick<RegionAnalysis, 'flags' | 'forecast' | 'whyNoForecast' | 'isOutOfDate'> &
  Pick<Answer, 'nowcast'> & {
    trend: Omit<Trend, 'R'> & { R: Interval | null };
    from: string;
    until: string;
    answer: Pick<Answer, 'standing' | 'headline' | 'details'>;
  };

/** Without the draws, and without a walk's values between its first and last. */
export function summaryOf({ fit, answer, flags, forecast, whyNoForecast, isOutOfDate }: RegionAnalysis): FitSummary {
  const { standing, headline, details, trend, nowcast } = answer;
  const { region, population, converged, rhat, essBulk, divergences, sampling, cpuSeconds } = fit;
  const parameters = Object.fromEntries(Object.entries(fit.parameters).filter(([name]) => !name.endsWith(']')));
  const { dates } = fit.window;
  const span = { from: dates[0], until: dates[dates.length - 1] };
  return {
    region,
    answer: { standing, headline, details },
    trend: { ...trend, R: Number.isNaN(trend.R.median) ? null : trend.R },
    nowcast,
    forecast,
    whyNoForecast,
    isOutOfDate,
    ...span,
    population,
    parameters,
    converged,
    rhat,
    essBulk,
    divergences,
    flags,
    sampling,
    cpuSeconds,
  };
}

export function overviewRow(summary: FitSummary): object {
  const { region, from, until, parameters, rhat, essBulk } = summary;
  const intervals = HEADLINE_PARAMETERS.flatMap((name) => {
    if (!(name in parameters)) return [];
    const [mean, lower, upper] = (['mean', 'lower', 'upper'] as const).map((key) =>
      parameters[name][key].toFixed(name.startsWith('R') ? 2 : name.endsWith('Growth') ? 3 : 1),
    );
    return [[`${name} (95%)`, `${mean} (${lower} to ${upper})`] as const];
  });
  return {
    region,
    from,
    until,
    ...Object.fromEntries(intervals),
    rhat,
    essBulk: Math.round(essBulk),
    flags: kindsOf(summary).join(', '),
  };
}

export function parameterLines({ region, parameters }: FitSummary): string {
  return csvLines(
    Object.entries(parameters).map(([name, own]) => [region, name, ...STATISTICS.map((key) => own[key])]),
  );
}

export function dailyLines({ bands, ahead, coming }: Outlook): string {
  const { region, dates, reproduction, effective, growthRate, newCases, reportedShare: share } = bands;
  const rows = (quantity: string, own: string[], { median, lower, upper }: Omit<Band, 'mean'>): (string | number)[][] =>
    own.map((date, day) => [
      region,
      date,
      quantity,
      ...[median, lower, upper].map((values) => Number(values[day].toPrecision(6))),
    ]);
  return csvLines([
    ...(growthRate
      ? rows('growthRate', dates, growthRate)
      : [...rows('R', dates, reproduction), ...rows('effectiveR', dates, effective)]),
    ...rows('fitted', dates, newCases),
    ...(ahead
      ? [...rows('forecast', ahead.dates, ahead.newCases), ...rows('forecastTotal', ahead.dates, ahead.total)]
      : []),
    ...rows('nowcast', coming.dates, coming.final),
    ...rows('reportedShare', dates, { median: share, lower: share, upper: share }),
  ]);
}
