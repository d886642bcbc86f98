// The reports of the smaller commands: a table, and a chart for each of the first regions.
import { backtestChart } from '../../charts/backtests.js';
import { chart, panelChart } from '../../charts/panels.js';
import { dayNumber } from '../../core/calendar.js';
import { kindsOf } from '../../core/flags.js';
import type { Series } from '../../core/series.js';
import type { Files } from '../../host/node/output-folder.js';
import type { ForecastScore } from '../../inference/backtest.js';
import { firmBand, type RtWindow } from '../../inference/cori.js';
import type { SeirFit } from '../../inference/fit-seir.js';
import { valuesByDay } from '../../inference/lag-search.js';
import type { Comparison } from '../../inference/lag.js';
import type { NetworkRun } from '../../models/network.js';
import { showFigure, showTable } from '../../notebook/display.js';
import { html } from '../../notebook/html.js';
import { analysisFiles, slugOf, type Context } from './common-sections.js';
import { DETAILED } from './fit-tables.js';
import { LEGENDS } from './legends.js';

const x = { title: 'Date' };
const columnsFor = (panels: unknown[]): number => Math.min(panels.length, 3);

export function seirFiles(
  context: Context,
  done: { fit: SeirFit; active: Series }[],
  table: object[],
  legend: string,
): Promise<Files> {
  return analysisFiles('SEIR fit', context, async ({ section }) => {
    section('Fits');
    showTable(table, {
      name: 'fits',
      maxRows: 300,
      headings: { R0_se: 'its SE', R0_lower: 'from', R0_upper: 'to', eta_lower: 'η from', eta_upper: 'η to' },
      caption: legend,
    });
    const panels = done.slice(0, 3 * DETAILED).map(({ fit, active }) => {
      const first = active.dates.indexOf(fit.start);
      const { dates, infectious } = fit.curve;
      const reported = {
        name: 'Reported',
        x: dates,
        y: active.values.slice(first, first + dates.length),
        style: 'dots',
        colour: 'black',
      } as const;
      return {
        title: fit.region,
        warning: kindsOf(fit).join(', '),
        curves: [reported, { name: 'Fitted', x: dates, y: infectious }],
      };
    });
    await showFigure(panelChart({ panels, x, y: { title: 'Active cases (people)' }, columns: columnsFor(panels) }), {
      name: 'fits',
    });
  });
}

export function rtFiles(
  result: Context & { regions: { region: string; windows: RtWindow[] }[] },
  legend: string,
): Promise<Files> {
  return analysisFiles('R in sliding windows', result, async ({ section }) => {
    section('Estimates');
    const panels = result.regions.slice(0, DETAILED).map(({ region, windows }) => {
      return {
        title: region,
        marks: [{ y: 1 }],
        curves: [{ name: '', x: windows.map(({ end }) => end), ...firmBand(windows) }],
      };
    });
    await showFigure(
      panelChart({
        panels,
        x: { title: 'Last day of the window' },
        y: { title: 'Reproduction number' },
        columns: columnsFor(panels),
      }),
      {
        name: 'rt',
        caption: `${legend} Windows with too few cases to tell are not drawn.`,
      },
    );
    showTable(
      result.regions.flatMap(({ region, windows }) => windows.map((window) => ({ region, ...window }))),
      { name: 'rt', maxRows: 14 },
    );
  });
}

export function lagFiles(result: Context & { regions: Comparison[] }, table: object[]): Promise<Files> {
  return analysisFiles(
    `${result.regions[0].reproduction ? 'R(t)' : 'Growth'} and another series`,
    result,
    async ({ section, add }) => {
      section('Overview');
      showTable(table, {
        name: 'lags',
        maxRows: 300,
        headings: {
          lagLower: 'from',
          lagUpper: 'to',
          ...(table.some((row) => 'delayLower' in row) && { delayLower: 'delay from', delayUpper: 'delay to' }),
        },
        caption: LEGENDS.lag,
      });
      add(
        html`<p>
          Measures also respond to cases, and both may follow something else. Even a match that chance cannot explain
          does not show a cause.
        </p>`,
      );
      showTable(
        result.regions.flatMap(({ region, correlations }) => correlations.map((row) => ({ region, ...row }))),
        {
          name: 'correlations',
          headings: { ofChanges: 'correlation of the changes' },
          maxRows: 5,
          caption: 'Each p is that of the changes at one lag. It does not allow for the search.',
        },
      );
      for (const [k, { region, reproduction, growthRate, leader, correlations, strongest, flags }] of result.regions
        .slice(0, DETAILED)
        .entries()) {
        section(region);
        const [name, title] = reproduction ? ['R(t)', 'Reproduction number'] : ['Growth rate', 'Growth rate (a day)'];
        const { dates = [], values = [] } = reproduction ?? growthRate ?? {};
        const curves = [
          { name, x: dates, y: values },
          {
            name: 'The series',
            x: leader.dates,
            y: [...valuesByDay(leader, dayNumber(leader.dates[0]), leader.dates.length)],
            right: true,
          },
        ];
        const axes = { x, y: { title }, right: { title: 'The series (its own unit)' } };
        await showFigure(chart({ curves, warning: kindsOf({ flags }).join(', '), ...axes, height: 260 }), {
          name: `${slugOf(region, k)}-series`,
        });
        const lags = correlations.map(({ lag }) => lag);
        const byLag = [
          { name: 'Weekly changes', x: lags, y: correlations.map(({ ofChanges }) => ofChanges) },
          { name: 'Levels', x: lags, y: correlations.map(({ rho }) => rho), style: 'thin' as const },
        ];
        const lagAxes = {
          x: { title: `Lag of ${reproduction ? 'R(t)' : 'growth'} behind the series (days)` },
          y: { title: 'Correlation', range: [-1, 1] as [number, number] },
        };
        const marks = [{ y: 0 }, ...(strongest ? [{ x: strongest.lag }] : [])];
        await showFigure(chart({ curves: byLag, marks, ...lagAxes, height: 220 }), {
          name: `${slugOf(region, k)}-lags`,
          caption: strongest ? 'The dotted line marks the best match of the changes.' : undefined,
        });
      }
    },
  );
}

export function networkFiles(result: Context & NetworkRun, table: object[]): Promise<Files> {
  const { dates, regions } = result;
  return analysisFiles('Network SEIR', result, async ({ section }) => {
    section('The spread');
    const early = (own: NetworkRun['regions'][0]): number => own.infectious[Math.min(10, dates.length - 1)];
    const first = regions.toSorted((a, b) => early(b) - early(a)).slice(0, 8);
    const curves = first.map(({ region, infectious }) => ({ name: region, x: dates, y: infectious }));
    const y = { title: 'Infectious (fraction of the population)', log: true, range: [1e-7, 1] as [number, number] };
    await showFigure(chart({ curves, x, y }), { name: 'spread', caption: 'The regions that are reached first.' });
    showTable(table, {
      name: 'regions',
      maxRows: 300,
      caption: LEGENDS.network,
    });
    const rows = regions.flatMap(({ region, susceptible, exposed, infectious, recovered }) =>
      dates.map((date, day) => ({
        region,
        date,
        susceptible: susceptible[day],
        exposed: exposed[day],
        infectious: infectious[day],
        recovered: recovered[day],
      })),
    );
    showTable(rows, { name: 'daily', maxRows: 5 });
  });
}

export function backtestFiles(result: Context & { summary: object[]; scores: ForecastScore[] }): Promise<Files> {
  const { summary, scores } = result;
  return analysisFiles('Backtest', result, async ({ section }) => {
    section('Scores');
    showTable(summary, {
      name: 'summary',
      caption: LEGENDS.backtest,
    });
    for (const horizon of new Set(scores.map((score) => score.horizon)))
      await showFigure(backtestChart(scores, { horizon }), { name: `days-${horizon}` });
    showTable(scores, { name: 'forecast-scores', maxRows: 10 });
  });
}
