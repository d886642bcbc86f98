// All that is shown of one fit, worked out on a thread. It is small, so the posterior can then be dropped.
import { outlookPanels, scenarioPanels, type Outlook } from '../charts/forecasts.js';
import type { PanelChartOptions } from '../charts/panels.js';
import { tracePanels } from '../charts/posteriors.js';
import { kindsOf, type Door } from '../core/flags.js';
import { answerAt, type Answer } from '../inference/answer/answer.js';
import type { DailyForecast } from '../inference/forecasting/days.js';
import { posteriorBands } from '../inference/reproduction/credible-bands.js';
import { forecast } from '../inference/reproduction/forecast.js';
import { HEADLINE_PARAMETERS, type Posterior } from '../inference/reproduction/posterior.js';

export interface FitResults extends Outlook {
  answer: Answer;
  charts: Record<'fit' | 'scenarios' | 'traces', PanelChartOptions>;
}

const TRACED = [...HEADLINE_PARAMETERS, 'step', 'noise', 'sigma'];

/** Without the default forecast `daily`, the fitted model is run on. */
export function resultsOf(door: Door, fit: Posterior, daysAhead: number, daily?: DailyForecast): FitResults {
  const answer = answerAt(door, fit);
  const ahead = daily ?? forecast(fit, { daysAhead });
  const outlook = { bands: posteriorBands(fit), ahead, isModelAlone: !daily, coming: answer.nowcast };
  // A figure travels without its page.
  const marked = ({ panels: [first, ...rest], ...chart }: PanelChartOptions): PanelChartOptions => ({
    ...chart,
    panels: [{ ...first, warning: kindsOf(fit).join(', ') }, ...rest],
  });
  const traced = tracePanels(fit, TRACED.filter((name) => name in fit.draws).slice(0, 4));
  const charts = {
    fit: marked(outlookPanels(fit, outlook)),
    scenarios: marked(scenarioPanels(fit, daysAhead)),
    traces: marked({ panels: traced, x: { title: 'Draw' }, y: { title: '' }, columns: 2, panelHeight: 130 }),
  };
  return { answer, ...outlook, charts };
}
