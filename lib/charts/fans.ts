// Fan charts of weekly forecasts.
import { kindsOf } from '../core/flags.js';
import { INTERVAL_50, INTERVAL_95, MEDIAN } from '../inference/forecast-scores.js';
import type { PastForecast } from '../inference/forecasting/track-record.js';
import type { WeeklyForecast } from '../inference/forecasting/weeks.js';
import { addDays } from '../core/calendar.js';
import { panelChart, type Panel, type PanelChartOptions } from './panels.js';
import type { Figure } from './theme.js';
import type { Curve } from './traces.js';

const AXES = { x: { title: 'Last day of the week' }, y: { title: 'Reported in the week (people)' } };

function reportedCurve({ past }: WeeklyForecast): Curve {
  const [x, y] = [past.map(({ end }) => end), past.map(({ cases }) => cases)];
  return { name: 'Reported', x, y, style: 'dots', colour: 'black' };
}

function fanPanel(forecast: WeeklyForecast): Panel {
  const { region, weeks, past } = forecast;
  // The fan opens from the last whole week, where that comes just before it.
  const start = past.filter(({ end }) => end === addDays(weeks[0].end, -7));
  const x = [...start, ...weeks].map(({ end }) => end);
  const at = (level: number): number[] => [...start.map(({ cases }) => cases), ...weeks.map((w) => w.quantiles[level])];
  const fan = ([lower, upper]: number[]): Curve => {
    return {
      name: 'Forecast: median, 50% and 95% intervals',
      x,
      y: at(MEDIAN),
      lower: at(lower),
      upper: at(upper),
      colour: 'blue',
    };
  };
  const reported = reportedCurve(forecast);
  const top = 1.05 * Math.max(1, ...past.map(({ cases }) => cases), ...at(INTERVAL_95[1]));
  const curves = [reported, fan(INTERVAL_95), fan(INTERVAL_50)];
  return { title: region, warning: kindsOf(forecast).join(', '), curves, yRange: [0, top] };
}

const inGrid = (panels: Panel[]): PanelChartOptions => ({ panels, ...AXES, columns: Math.min(3, panels.length) });

export function fanPanels(forecasts: WeeklyForecast[]): PanelChartOptions {
  return inGrid(forecasts.map(fanPanel));
}

/**
 * Each region's last weeks, and its forecast as a fan of the 50% and 95% intervals.
 * @example fanChart((await forecastWeeks({ cases: [cases], pastForecasts: 0 })).forecasts)
 */
export function fanChart(forecasts: WeeklyForecast[]): Figure {
  return panelChart(fanPanels(forecasts));
}

/** The earlier forecasts of one horizon, beside what was reported. */
export function recordPanels(forecasts: WeeklyForecast[], past: PastForecast[], weeksAhead: number): PanelChartOptions {
  return inGrid(
    forecasts.flatMap(({ region }): Panel[] => {
      const own = past.filter((score) => score.region === region && score.weeksAhead === weeksAhead);
      const x = own.map(({ end }) => end);
      const [observed, y, lower, upper] = (['observed', 'median', 'lower95', 'upper95'] as const).map((key) =>
        own.map((score) => score[key]),
      );
      const curves: Curve[] = [
        { name: 'Forecast: median and 95% interval', x, y, lower, upper, style: 'rings', colour: 'blue' },
        { name: 'Reported', x, y: observed, style: 'dots', colour: 'black' },
      ];
      return own.length > 0 ? [{ title: region, curves, yRange: [0, 1.08 * Math.max(1, ...observed, ...upper)] }] : [];
    }),
  );
}
