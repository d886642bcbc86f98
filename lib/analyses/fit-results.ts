// All that is drawn of one region, worked out on a thread. It is small, so the posterior can then be dropped.
import { outlookPanels, scenarioPanels, type Outlook } from '../charts/forecasts.js';
import { panelChart, type PanelChartOptions } from '../charts/panels.js';
import { tracePanels } from '../charts/posteriors.js';
import type { Figure } from '../charts/theme.js';
import { kindsOf } from '../core/flags.js';
import { posteriorBands } from '../inference/rt/credible-bands.js';
import { forecast } from '../inference/rt/forecast.js';
import { HEADLINE_PARAMETERS } from '../inference/rt/posterior.js';
import type { RegionAnalysis } from './region-analysis.js';

export interface FitResults extends Outlook {
  /** A region that is out of date has no scenarios. */
  charts: Record<'fit' | 'traces', PanelChartOptions> & { scenarios?: PanelChartOptions };
}

const TRACED = [...HEADLINE_PARAMETERS, 'step', 'noise', 'sigma'];

/** Without the default forecast the fitted model is run on, unless its counts are out of date. */
function outlookOf({ fit, answer, dailyForecast, isOutOfDate, daysAhead }: RegionAnalysis): Outlook {
  const ahead = isOutOfDate ? undefined : (dailyForecast ?? forecast(fit, { daysAhead }));
  return { bands: posteriorBands(fit), ahead, isModelAlone: !dailyForecast, coming: answer.nowcast };
}

/** A figure travels without its page. */
function marked(own: RegionAnalysis, { panels: [first, ...rest], ...chart }: PanelChartOptions): PanelChartOptions {
  return { ...chart, panels: [{ ...first, warning: kindsOf(own).join(', ') }, ...rest] };
}

export function answerPanels(own: RegionAnalysis, outlook = outlookOf(own)): PanelChartOptions {
  return marked(own, outlookPanels(own.fit, outlook));
}

export function resultsOf(own: RegionAnalysis): FitResults {
  const [{ fit, daysAhead }, outlook] = [own, outlookOf(own)];
  const traced = tracePanels(fit, TRACED.filter((name) => name in fit.draws).slice(0, 4));
  const charts = {
    fit: answerPanels(own, outlook),
    ...(!own.isOutOfDate && { scenarios: marked(own, scenarioPanels(fit, daysAhead)) }),
    traces: marked(own, { panels: traced, x: { title: 'Draw' }, y: { title: '' }, columns: 2, panelHeight: 130 }),
  };
  return { ...outlook, charts };
}

/**
 * The figure of `outbreak fit` and of the lab for one region: its cases with the fit, the nowcast and the forecast, above
 * R(t), or with no disease the growth rate.
 * @example analysisChart((await analyseCases({ regions: [cases] })).regions[0])
 */
export function analysisChart(region: RegionAnalysis): Figure {
  return panelChart(answerPanels(region));
}
