// The table of all regions: a row of answers for each, with two small plots. The page's script sorts it.
import { kindsOf } from '../../core/flags.js';
import { answerRows, verdictOf } from '../../inference/answer/rows.js';
import type { Band } from '../../inference/rt/credible-bands.js';
import { html, type Html } from '../../notebook/html.js';
import { stacked } from './figures.js';
import type { RegionResults } from './fit-sections.js';

const PLOT = { width: 63, height: 34, days: 84, step: 3 };
/** All regions share this scale of R, on which a doubling and a halving look equally large. */
const MOST_R = 2.5;
/** Likewise of the growth rate a day, where there is no R. */
const MOST_GROWTH = 0.2;

const captionOf = (hasR: boolean): string =>
  `Medians with 95% intervals. The small plots show the last ${PLOT.days / 7} weeks of each fit: cases from zero to the region's own peak, ` +
  (hasR
    ? `and R from ${1 / MOST_R} to ${MOST_R}, with a line at 1. `
    : `and the growth rate from -${MOST_GROWTH} to +${MOST_GROWTH} a day, with a line at 0. `) +
  'Choose a heading to sort, or a region for its page.';

/** `height` gives a value's place, from 0 at the bottom to 1 at the top. */
function smallPlot(kind: string, band: Omit<Band, 'mean'>, last: number, height: (value: number) => number): Html {
  const days = Array.from({ length: PLOT.days / PLOT.step + 1 }, (_, k) => last - k * PLOT.step).filter(
    (day) => day >= 0,
  );
  const points = (values: number[]): string[] =>
    days.map((day) => {
      const share = Math.max(-1, Math.min(2, height(values[day]) || 0));
      return `${(PLOT.width * (1 - (last - day) / PLOT.days)).toFixed(1)},${(1 + (PLOT.height - 2) * (1 - share)).toFixed(1)}`;
    });
  const level = kind === 'r' ? PLOT.height / 2 : PLOT.height - 1;
  return html`<svg class="small-plot ${kind}" viewBox="0 0 ${PLOT.width} ${PLOT.height}" aria-hidden="true">
    <path d="M0,${level}h${PLOT.width}" />
    <polygon points="${[...points(band.lower), ...points(band.upper).reverse()].join(' ')}" />
    <polyline points="${points(band.median).join(' ')}" />
  </svg>`;
}

export function overviewRowHtml({ answer, bands, summary }: RegionResults, address: string): Html {
  const [row] = answerRows([answer]);
  const { trend, standing } = answer;
  const last = bands.dates.indexOf(trend.date);
  const peak = Math.max(...bands.newCases.median.slice(Math.max(0, last - PLOT.days), last + 1));
  const cell = (key: string | number, content: Html | string): Html => html`<td data-key="${key}">${content}</td>`;
  const verdict = verdictOf({ ...answer, isOutOfDate: summary.isOutOfDate });
  const chance = standing === 'unreliable' ? -1 : trend.probabilityOfGrowth;
  const flags = kindsOf(summary).join(', ');
  const ofR = (R: number): number => 0.5 + Math.log(R) / Math.log(MOST_R) / 2;
  const ofGrowth = (rate: number): number => 0.5 + rate / MOST_GROWTH / 2;
  const spread = bands.growthRate
    ? [cell(trend.growthRate.median, smallPlot('r', bands.growthRate, last, ofGrowth))]
    : [smallPlot('r', bands.effective, last, ofR), stacked(row.R)].map((content) => cell(trend.R.median, content));
  return html`<tr class="${standing}">
    <th scope="row" data-key="${answer.region}">
      <a href="${address}">${answer.region}</a> <small>${trend.date}</small>
    </th>
    ${cell(
      chance,
      html`<span class="trend ${verdict.replaceAll(' ', '-')}">${verdict}</span>
        ${answer.isLocal && html`<small>local transmission</small>`}
        ${flags && html`<small class="flag">Warning: ${flags}</small>`}`,
    )}
    ${cell(chance, row['chance of growth'])}
    ${cell(
      bands.newCases.median[last],
      smallPlot('cases', bands.newCases, last, (cases) => cases / (1.1 * peak)),
    )}
    ${spread} ${cell(trend.growthRate.median, stacked(row['growth a day']))}
    ${cell(trend.growthRate.median, stacked(row['doubling or halving']))}
  </tr>`;
}

export function overviewHtml(rows: Html, hasR: boolean): Html {
  const headings = [
    'Region, as of',
    'Verdict',
    'Chance of growth',
    'Cases',
    ...(hasR ? ['R(t)', 'R'] : ['Growth']),
    'Growth a day',
    'Doubling or halving',
  ];
  return html`<figure>
    <div class="scroll" tabindex="0">
      <table class="sortable regions">
        <thead>
          <tr>
            ${headings.map((heading) => html`<th scope="col">${heading}</th>`)}
          </tr>
        </thead>
        <tbody>
          ${rows}
        </tbody>
      </table>
    </div>
    <figcaption>${captionOf(hasR)}</figcaption>
  </figure>`;
}
