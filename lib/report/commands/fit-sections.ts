// One region's part of the report of `outbreak fit`. Its charts go into the page as data, and the browser draws them.
import type { FitResults } from '../../analyses/fit-results.js';
import { flagText, hasFlag } from '../../core/flags.js';
import { countText } from '../../inference/answer/phrases.js';
import type { WeeklyForecast } from '../../inference/forecasting/weeks.js';
import { html, type Html } from '../../notebook/html.js';
import { liveChart, tableFigure } from './figures.js';
import type { FitSummary } from './fit-tables.js';

export interface RegionResults extends FitResults {
  summary: FitSummary;
  /** The default forecast. Without it, the charts show the fitted model run on. */
  weekly?: WeeklyForecast;
  slug: string;
  /** Whether it has pictures and a posterior as files. */
  hasFiles: boolean;
}

const NOWCASTS_SHOWN = 7;

function chartFigure(own: RegionResults, kind: keyof FitResults['charts'], caption: string, root: string): Html {
  const name = `${own.slug}-${kind}`;
  const picture = (type: string): string => `${root}figures/${name}.${type}`;
  return html`<figure id="${name}">
    ${liveChart(own.charts[kind], caption)}
    <noscript
      >${own.hasFiles ? html`<img src="${picture('svg')}" alt="${caption}" />` : 'This figure needs JavaScript.'}</noscript
    >
    <figcaption>
      ${caption}${own.hasFiles && ['svg', 'png'].map((type) => html`<a href="${picture(type)}">${type.toUpperCase()}</a>`)}
    </figcaption>
  </figure>`;
}

function forecastHtml({ weekly, ahead: { dates, total }, summary }: RegionResults): Html {
  const counts = ({ median, lower, upper }: Record<'median' | 'lower' | 'upper', number>): object => ({
    median: Math.round(median),
    '2.5%': Math.round(lower),
    '97.5%': Math.round(upper),
  });
  if (weekly) {
    const rows = weekly.weeks.map((week) => ({ 'week to': week.end, ...counts(week) }));
    const caption =
      "Each week's total, days already reported included. The command “outbreak forecast” gives the same, with its track record.";
    const flags = weekly.flags.filter((flag) => !hasFlag(summary, flag));
    return html`${flags.map((flag) => html`<p>Take this forecast with care. It is flagged for ${flagText(flag)}.</p>`)}
    ${tableFigure(rows, caption)}`;
  }
  const days = [...new Set([7, 14, dates.length])].filter((ahead) => ahead <= dates.length).map((ahead) => ahead - 1);
  const rows = days.map((day) => ({
    'new cases by': dates[day],
    ...counts({ median: total.median[day], lower: total.lower[day], upper: total.upper[day] }),
  }));
  return tableFigure(
    rows,
    `Cases to be reported after ${summary.until} if the fitted model runs on. The default forecast needs two weeks of daily or weekly counts, and reaches 12 weeks at most.`,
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

export function answerHtml({ answer: { standing, headline, details } }: FitResults): Html {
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
  ${heading('Forecast and scenarios')} ${forecastHtml(own)}
  ${chartFigure(own, 'scenarios', `Scenarios: what the model expects if ${own.bands.growthRate ? 'growth does this within two weeks' : 'R does this'}.`, root)}
  ${heading('Diagnostics')}
  ${chartFigure(own, 'traces', `The chains should overlap. ${summary.divergences} transitions diverged.`, root)}
  ${tableFigure(parameters, `The fit runs from ${summary.from} to ${summary.until}. Lower and upper bound a 95% interval.`)}
  ${
    hasFiles &&
    html`<p>For <code>loadFit</code>: <a href="${root}posteriors/${slug}.json">the posterior with its draws</a>.</p>`
  }`;
}
