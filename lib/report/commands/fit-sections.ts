// One region's part of the report of `outbreak fit`. Its charts go into the page as data, and the browser draws them.
import { countText } from '../../core/wording.js';
import type { FitResults } from '../../analyses/fit-results.js';
import type { Answer } from '../../inference/answer/answer.js';
import { forecastCaveats } from '../../inference/answer/forecast-lines.js';
import { html, type Html } from '../../notebook/html.js';
import { liveChart, tableFigure } from './figures.js';
import type { FitSummary } from './fit-tables.js';

export interface RegionResults extends FitResults {
  summary: FitSummary;
  answer: Answer;
  slug: string;
  /** Whether it has pictures and a posterior as files. */
  hasFiles: boolean;
}

const NOWCASTS_SHOWN = 7;

function chartFigure(own: RegionResults, kind: keyof FitResults['charts'], caption: string, root: string): Html {
  const chart = own.charts[kind];
  if (!chart) return html``;
  const name = `${own.slug}-${kind}`;
  const picture = (type: string): string => `${root}figures/${name}.${type}`;
  return html`<figure id="${name}">
    ${liveChart(chart, caption)}
    <noscript
      >${own.hasFiles ? html`<img src="${picture('svg')}" alt="${caption}" />` : 'This figure needs JavaScript.'}</noscript
    >
    <figcaption>
      ${caption}${own.hasFiles && ['svg', 'png'].map((type) => html`<a href="${picture(type)}">${type.toUpperCase()}</a>`)}
    </figcaption>
  </figure>`;
}

function forecastTable({ ahead, summary }: RegionResults): Html | undefined {
  const counts = ({ median, lower, upper }: Record<'median' | 'lower' | 'upper', number>): object => ({
    median: Math.round(median),
    '2.5%': Math.round(lower),
    '97.5%': Math.round(upper),
  });
  if (summary.forecast) {
    const rows = summary.forecast.weeks.map((week) => ({ 'week to': week.end, ...counts(week) }));
    const caption =
      "Each week's total, days already reported included. The command “outbreak forecast” gives the same, with its track record.";
    return tableFigure(rows, caption);
  }
  if (!ahead) return undefined;
  const { dates, total } = ahead;
  const days = [...new Set([7, 14, dates.length])].filter((count) => count <= dates.length).map((count) => count - 1);
  const rows = days.map((day) => ({
    'new cases by': dates[day],
    ...counts({ median: total.median[day], lower: total.lower[day], upper: total.upper[day] }),
  }));
  return tableFigure(
    rows,
    `In its place: the cases to be reported after ${summary.until} if the fitted model runs on.`,
  );
}

function nowcastRows({ coming: { dates, reported, completeness, final } }: FitResults): object[] {
  const rows = dates.map((date, k) => ({
    'count of': date,
    'so far': Math.round(reported[k]),
    'usually in by now': `${countText(100 * completeness[k])}%`,
    'in the end, median': Math.round(final.median[k]),
    '2.5%': Math.round(final.lower[k]),
    '97.5%': Math.round(final.upper[k]),
  }));
  return rows.slice(-NOWCASTS_SHOWN);
}

export function answerHtml({ answer: { standing, headline, details } }: RegionResults): Html {
  return html`<div class="answer ${standing}">
    <p class="headline">${headline}</p>
    ${details.map((line) => html`<p>${line}</p>`)}
  </div>`;
}

/** All that follows the answer. `root` leads from the page to the top of the report. */
export function evidenceHtml(own: RegionResults, root: string, heading: (title: string) => Html): Html {
  const { summary, slug, hasFiles, coming } = own;
  const parameters = Object.entries(summary.parameters).map(([parameter, values]) => ({ parameter, ...values }));
  return html`${chartFigure(own, 'fit', 'Medians with 95% intervals. That of the forecast includes the noise of reporting.', root)}
  ${
    coming.dates.length > 0 && [
      heading('Nowcast'),
      tableFigure(nowcastRows(own), 'The last counts, and what they should be once all their cases are reported.'),
    ]
  }
  ${heading('Forecast and scenarios')} ${forecastCaveats(summary, 'terminal').map((line) => html`<p>${line}</p>`)}
  ${forecastTable(own)}
  ${chartFigure(own, 'scenarios', `Scenarios: what the model expects if ${own.bands.growthRate ? 'growth does this within two weeks' : 'R does this'}.`, root)}
  ${heading('Diagnostics')}
  ${chartFigure(own, 'traces', `The chains should overlap. ${summary.divergences} transitions diverged.`, root)}
  ${tableFigure(parameters, `The fit runs from ${summary.from} to ${summary.until}. Lower and upper bound a 95% interval.`)}
  ${
    hasFiles &&
    html`<p>For <code>loadFit</code>: <a href="${root}posteriors/${slug}.json">the posterior with its draws</a>.</p>`
  }`;
}
