// The pictures of a fit's answer: cases with their nowcast and forecast, R(t), and scenarios.
import { checkPart, type Given } from '../core/options.js';
import type { DailyForecast } from '../inference/forecasting/days.js';
import { posteriorBands, type Band, type Bands } from '../inference/rt/credible-bands.js';
import { forecast, FORECAST_OPTIONS } from '../inference/rt/forecast.js';
import { nowcast, type Nowcast } from '../inference/rt/nowcast.js';
import type { Posterior } from '../inference/rt/posterior.js';
import { EXIT_STRATEGIES, type Schedule } from '../inference/rt/rt-scenarios.js';
import { hasReproductionNumber } from '../inference/rt/timing.js';
import type { Axis } from './axes.js';
import { importedCurve, nowcastCurve, reportedCurve, setAsideCurve } from './counts.js';
import { panelChart, type Panel, type PanelChartOptions } from './panels.js';
import { bandCurve, flagged } from './posteriors.js';
import type { Figure } from './theme.js';
import type { Curve } from './traces.js';

const CASES = 'New cases (people a day)';
const RECENT_DAYS = 42;

/** What follows from a fit's draws, and takes time to work out. */
export interface Outlook {
  bands: Bands;
  ahead?: DailyForecast;
  /** Whether that is the fitted model run on, and not the default forecast. */
  isModelAlone: boolean;
  coming: Nowcast;
}

const highest = (values: ArrayLike<number | null>): number =>
  Array.from(values).reduce<number>((a, b) => Math.max(a, b ?? 0), 0);

function casesPanel({ region, window }: Posterior, { bands, ahead, isModelAlone, coming }: Outlook): Panel {
  const { dates, newCases } = bands;
  const [reported, completed] = [reportedCurve(window), nowcastCurve(window, coming)];
  const { median = [], upper = [] } = ahead?.newCases ?? {};
  const top = Math.max(
    1.1 * Math.min(highest(reported.y), 3 * highest(newCases.upper)),
    1.05 * highest(newCases.median),
    1.2 * highest(completed.y),
    1.3 * highest(median),
    Math.min(1.05 * highest(upper), 2 * highest(median)),
  );
  const curves = [
    reported,
    importedCurve(window),
    setAsideCurve(window, top),
    bandCurve('Fitted', dates, newCases, { colour: 'orange' }),
    completed,
    ...(ahead
      ? [bandCurve(isModelAlone ? 'The model, run on' : 'Forecast', ahead.dates, ahead.newCases, { colour: 'blue' })]
      : []),
  ];
  return {
    title: region,
    notes: window.spans.some((span) => span >= 7) ? ['A count of several days is drawn as their mean.'] : [],
    y: { title: CASES, range: [0, top] },
    curves: curves.filter(({ x }) => x.length > 0),
  };
}

/** A band up to the last firm day, and dashed from there on. */
function firmAndLoose(name: string, { dates, firmUntil }: Bands, band: Omit<Band, 'mean'>): Curve[] {
  const firm = dates.indexOf(firmUntil);
  const [y, lower, upper] = [band.median, band.lower, band.upper].map((values) => values.slice(0, firm + 1));
  const curves: Curve[] = [{ name, x: dates.slice(0, firm + 1), y, lower, upper, colour: 'purple' }];
  if (firm < dates.length - 1)
    curves.push(bandCurve(`${name} on little data`, dates, band, { from: firm, style: 'dashed', colour: 'grey' }));
  return curves;
}

function spreadPanel(bands: Bands): Panel {
  const { dates, reproduction, effective, growthRate } = bands;
  if (growthRate)
    return {
      y: { title: 'Growth rate (a day)' },
      marks: [{ y: 0 }],
      curves: firmAndLoose('Growth rate', bands, growthRate),
    };
  const curves = firmAndLoose('R(t)', bands, reproduction);
  if (effective.median.some((value, day) => value < 0.97 * reproduction.median[day]))
    curves.push({ name: 'R(t) × susceptible share', x: dates, y: effective.median, style: 'thin', colour: 'black' });
  return { y: { title: 'Reproduction number' }, marks: [{ y: 1 }], curves };
}

export function outlookPanels(fit: Posterior, outlook: Outlook): PanelChartOptions {
  const { bands, ahead: { dates } = bands } = outlook;
  const x: Axis = { title: 'Date', range: [bands.dates[0], dates[dates.length - 1]] };
  const panels = [casesPanel(fit, outlook), spreadPanel(bands)];
  return { panels, x, y: { title: '' }, columns: 1, panelHeight: 230 };
}

/**
 * New cases with the fit, a nowcast and the model run on (default: 28 days), above R(t), or with no disease the growth rate. It marks imported cases, the counts
 * that were set aside, and the last days, in which R rests on little data.
 * @example forecastChart(fit, { daysAhead: 14 })
 */
export function forecastChart(fit: Posterior, options: Pick<Given<typeof FORECAST_OPTIONS>, 'daysAhead'> = {}): Figure {
  const { daysAhead } = checkPart({ daysAhead: FORECAST_OPTIONS.daysAhead }, options);
  const outlook = {
    bands: posteriorBands(fit),
    ahead: forecast(fit, { daysAhead }),
    isModelAlone: true,
    coming: nowcast(fit),
  };
  return flagged(panelChart(outlookPanels(fit, outlook)), fit);
}

/** The paper's for its own model. In a walk R0 may be long past, so those go to fixed values. */
function scenariosFor(fit: Posterior): Record<string, Schedule> {
  const { stay, threeMonths, oneMonth } = EXIT_STRATEGIES;
  if (!hasReproductionNumber(fit)) {
    const doubling = (days: number): Schedule => [{ day: 14, growthRate: Math.LN2 / days }];
    return {
      'Growth stays': stay,
      'To doubling every 10 days': doubling(10),
      'To halving every 10 days': doubling(-10),
    };
  }
  if (fit.model === 'tanh')
    return { 'R stays': stay, 'Back to R0 in three months': threeMonths, 'Back to R0 in one month': oneMonth };
  const within = (reproductionNumber: number): Schedule => [{ day: 14, reproductionNumber }];
  return { 'R stays': stay, 'R goes to 1.5 in two weeks': within(1.5), 'R goes to 0.7 in two weeks': within(0.7) };
}

export function scenarioPanels(fit: Posterior, daysAhead: number): PanelChartOptions {
  const { length } = fit.window.dates;
  const curves = Object.entries(scenariosFor(fit)).map(([name, schedule]) => {
    const { dates, newCases } = posteriorBands(fit, { daysAhead, schedule, draws: 400 });
    return bandCurve(name, dates, newCases, { from: length - 1 });
  });
  const recent = reportedCurve(fit.window, length - RECENT_DAYS);
  // One scenario would otherwise flatten all else.
  const top = Math.min(
    1.05 * Math.max(...[recent.y, ...curves.map(({ upper = [] }) => upper)].map(highest)),
    2 * Math.max(...[recent, ...curves].map(({ y }) => highest(y))),
    4 * Math.max(highest(recent.y), highest(curves[0].y)),
  );
  return {
    panels: [{ title: fit.region, curves: [...curves, { ...recent, style: 'dots' }] }],
    x: { title: 'Date' },
    y: { title: CASES, range: [0, top] },
    panelHeight: 260,
  };
}
