// The fit of one region of the user's file, told as `outbreak fit` tells it.
import { sum } from 'simple-statistics';
import type { FitOptions } from '../../../analyses/fit-options.js';
import { forecastsOfFits } from '../../../analyses/forecast-of-fit.js';
import { chartAt } from '../../../charts/narrow.js';
import { hasFlag } from '../../../core/flags.js';
import type { Cases } from '../../../core/series.js';
import { onThreads, type Program } from '../../../host/threads.js';
import { FORECAST_OPTIONS } from '../../../inference/reproduction/forecast.js';
import { MAX_DAYS, THRESHOLD } from '../../../inference/reproduction/estimation-window.js';
import type { Activity } from '../activity.js';
import { button, element } from '../dom.js';
import { fitOne } from '../fit-one.js';
import { plot } from '../outputs.js';
import type { LAB_TASKS } from '../tasks.js';
import { CONTROLS, warningLines } from './file-controls.js';

export const LAB_WORKER: Program<typeof LAB_TASKS> = { worker: 'web/lab/worker.js' };
/** The time of a fit grows with its days, and the trend needs only the last ones. */
const FIRST_DAYS = 120;

export type Timing = Omit<FitOptions, 'cases'>;

export interface AnswerPanel {
  node: HTMLElement;
  /** Takes the place of any earlier fit. The forecast learns from `all` regions of the file. */
  fit(this: void, cases: Cases, all: Cases[], timing: Timing): void;
  clear(this: void): void;
}

/** The date from which a long series is fitted at first, if it has enough cases both before that and after. */
function recentStart({ dates, values }: Cases): string | undefined {
  const first = values.findLastIndex((count) => count !== null) + 1 - FIRST_DAYS;
  const isEnough = (counts: Cases['values']): boolean => sum(counts.map(Number)) > THRESHOLD;
  return first > 0 && isEnough(values.slice(0, first)) && isEnough(values.slice(first)) ? dates[first] : undefined;
}

export function answerPanel(activity: Activity): AnswerPanel {
  const words = element('div', { role: 'status' });
  const figure = plot('forecast', 'The fitted cases, a forecast, and R(t) or the growth rate');
  const again = element('p', { class: 'aside' });

  function clear(): void {
    words.replaceChildren();
    again.replaceChildren();
    figure.node.hidden = true;
  }

  function fit(cases: Cases, all: Cases[], timing: Timing, isWhole = false): void {
    activity.start(async (signal) => {
      clear();
      words.append(element('p', { class: 'aside' }, 'Fitting. The answer will stand here.'));
      const giveUp = (): void => {
        words.replaceChildren();
        again.replaceChildren(button('Fit and forecast', () => fit(cases, all, timing)));
      };
      signal.addEventListener('abort', giveUp);
      const recent = isWhole ? undefined : recentStart(cases);
      // There is no control for the first day, so the view keeps within a fit's limit itself. A count may cover a month.
      const earliest = cases.dates.length > MAX_DAYS ? cases.dates.at(31 - MAX_DAYS) : undefined;
      const from = recent ?? earliest;
      const posterior = await fitOne(cases, { ...timing, from });
      const daysAhead = FORECAST_OPTIONS.daysAhead.default;
      const { daily } = await forecastsOfFits(all, daysAhead, timing)(cases, posterior);
      const { answer, charts } = await onThreads(LAB_WORKER, 1)('resultsOf', CONTROLS, posterior, daysAhead, daily);
      if (signal.aborted) return;
      words.replaceChildren(
        element('p', { class: 'assumed' }, answer.assumed.text),
        // Those of the file stand above the answer.
        ...warningLines(posterior.flags.filter((flag) => !hasFlag(cases, flag))),
        element(
          'div',
          { class: `answer ${answer.standing}` },
          element('p', { class: 'headline' }, answer.headline),
          ...answer.details.map((line) => element('p', {}, line)),
        ),
      );
      figure.show((width) => chartAt(charts.fit, width));
      if (from && !recent) again.append(`This fit starts on ${from}, as one takes up to ${MAX_DAYS} days.`);
      if (recent)
        again.append(
          `This fit has the last ${FIRST_DAYS} days. `,
          button('Fit all days', () => fit(cases, all, timing, true)),
        );
    });
  }

  return { node: element('div', {}, words, figure.node, again), fit, clear };
}
