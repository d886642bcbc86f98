// What `outbreak forecast` writes: the hubverse's table, the earlier forecasts, and a page with both.
import { fanPanels, recordPanels } from '../../charts/fans.js';
import type { PanelChartOptions } from '../../charts/panels.js';
import { csvLines, formatCsv, type Cell } from '../../core/csv.js';
import { withOwnFlags } from '../../core/flags.js';
import type { Files } from '../../host/node/output-folder.js';
import type { PastForecast, TrackRecord } from '../../inference/forecasting/track-record.js';
import { hubTable, type WeeklyForecast } from '../../inference/forecasting/weeks.js';
import { html, withDates, type Html } from '../../notebook/html.js';
import { analysisFiles, warningsHtml, type Context } from './common-sections.js';
import { drawnNote, liveChart, stacked, tableFigure } from './figures.js';
import { FEW } from './fit-tables.js';
import { forecastRows, trackRecordRows } from './forecast-tables.js';
import { LEGENDS } from './legends.js';

interface Result extends Context {
  regions: WeeklyForecast[];
  trackRecord: TrackRecord[];
  pastForecasts: PastForecast[];
  target: string;
  assumed: string;
}

/** So many regions are drawn, and so many in one figure, of which a sheet of paper holds two. */
const DRAWN = { inAll: 120, together: 6 };
const LISTED = 300;
const RECORD_COLUMNS = [
  ...['region', 'date', 'end', 'weeksAhead', 'observed', 'median', 'lower50', 'upper50', 'lower95', 'upper95'],
  ...['wis', 'logWis', 'baselineWis', 'baselineLogWis'],
] as (keyof PastForecast)[];

function hubCsv(regions: WeeklyForecast[], target: string): string {
  const tableOf = (own: WeeklyForecast): object[] => hubTable([own], { target });
  const lines = regions.map((own) => csvLines(tableOf(own).map((row) => Object.values(row) as Cell[])));
  return csvLines([Object.keys(tableOf(regions[0])[0])]) + lines.join('');
}

function figures(
  regions: WeeklyForecast[],
  draw: (some: WeeklyForecast[]) => PanelChartOptions,
  caption: string,
): Html {
  const drawn = regions.slice(0, DRAWN.inAll);
  const charts = Array.from({ length: Math.ceil(drawn.length / DRAWN.together) }, (_, k) =>
    draw(drawn.slice(k * DRAWN.together, (k + 1) * DRAWN.together)),
  );
  return html`<figure>
    ${charts.map((chart) => liveChart(chart, caption))}
    <noscript>These figures need JavaScript.</noscript>
    <figcaption>${caption}${drawnNote(regions.length, DRAWN.inAll)}</figcaption>
  </figure>`;
}

function weeksHtml(regions: WeeklyForecast[]): Html {
  const rows = forecastRows(regions).slice(0, LISTED);
  const lineOf = ([region, ...cells]: string[]): Html =>
    html`<tr>
      <th scope="row">${region}</th>
      ${cells.map((text) => html`<td>${stacked(text)}</td>`)}
    </tr>`;
  return html`<figure>
    <div class="scroll" tabindex="0">
      <table class="regions">
        <thead>
          <tr>
            ${Object.keys(rows[0]).map((heading) => html`<th scope="col">${withDates(heading)}</th>`)}
          </tr>
        </thead>
        <tbody>
          ${rows.map((row) => lineOf(Object.values(row)))}
        </tbody>
      </table>
    </div>
    <figcaption>${LEGENDS.forecast} ${regions.length > LISTED && `These are the first ${LISTED} regions.`}</figcaption>
  </figure>`;
}

function recordHtml({ regions, trackRecord, pastForecasts }: Result): Html {
  if (trackRecord.length === 0) return html`<p>There is none: no earlier forecast was made whose week has ended.</p>`;
  const dates = [...new Set(pastForecasts.map(({ date }) => date))];
  const weeksAhead = Math.min(2, trackRecord[trackRecord.length - 1].weeksAhead);
  const shown = new Set(pastForecasts.flatMap((own) => (own.weeksAhead === weeksAhead ? own.region : [])));
  return html`<p>
      These forecasts were made afterwards, as of ${dates.length > 1 && `${dates[0]} to `}${dates.at(-1)}. Where the
      file keeps no earlier snapshots they saw today's corrected counts, which flatters them. All are in
      <a href="track-record.csv">track-record.csv</a>.
    </p>
    ${tableFigure(trackRecordRows(trackRecord), LEGENDS.trackRecord)}
    ${figures(
      regions.filter(({ region }) => shown.has(region)),
      (some) => recordPanels(some, pastForecasts, weeksAhead),
      `What was forecast ${weeksAhead === 1 ? 'one week' : 'two weeks'} ahead. About 19 reports in 20 should lie within their interval.`,
    )}`;
}

export async function forecastFiles(result: Result): Promise<Files> {
  const { regions, pastForecasts, target, assumed, warnings } = result;
  const files = await analysisFiles(
    'Forecast',
    result,
    ({ section, add }) => {
      section('The next weeks');
      add(
        html`${weeksHtml(regions)}
          ${figures(withOwnFlags(regions), fanPanels, 'Half of the totals should fall in the dark band, and 19 in 20 in the light one. Each region has its own scale.')}
          <p>
            If days of the first week are already reported, its total includes them. A forecast extends the past: it
            cannot know of a new variant, a new measure or a change in testing.
            <a href="forecast.csv">forecast.csv</a> has the 23 quantiles in the hubverse's format, with the target
            “${target}”.
          </p>`,
      );
      section('Track record on this file');
      add(recordHtml(result));
    },
    html`<p class="assumed">${assumed}</p>
      ${warningsHtml(warnings, FEW)}`,
  );
  const record = pastForecasts.map((own) => RECORD_COLUMNS.map((column) => own[column]));
  return files.set('forecast.csv', hubCsv(regions, target)).set('track-record.csv', formatCsv(RECORD_COLUMNS, record));
}
