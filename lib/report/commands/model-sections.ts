// The parts of a page that show a model and its runs, whether it was fitted or not.
import { modelDiagram } from '../../charts/flow-diagram.js';
import type { Panel } from '../../charts/panels.js';
import { MOST_CURVES, MOST_PANELS, simulationPanels } from '../../charts/simulations.js';
import type { Model } from '../../models/compartments/definition.js';
import { outcomeRows, outcomesLegend } from '../../models/compartments/outcome-rows.js';
import type { Simulation } from '../../models/compartments/simulation.js';
import { showFigure } from '../../notebook/display.js';
import { Html, html } from '../../notebook/html.js';
import { chartFigure, tableFigure } from './figures.js';

export const MOST_ROWS = 200;

const isFilled = (section: object = {}): boolean => Object.keys(section).length > 0;

export async function showDiagram(model: Model, name = 'diagram'): Promise<void> {
  const captions = [
    isFilled(model.compartments) && 'The compartments, and the flows between them.',
    isFilled(model.daily) &&
      'The values that are worked out once a day are green. A dashed arrow leads to what is worked out from one.',
  ].filter(Boolean);
  if (captions.length > 0) await showFigure(modelDiagram(model), { name, caption: captions.join(' ') });
}

/** `equations` are MathML. A browser breaks no line in one, so the style sheet shrinks a long one to fit a sheet of paper. */
export function equationsHtml(equations: string[]): Html {
  const letters = (markup: string): number =>
    markup
      .replace(/&\w+;/g, ' ')
      .replaceAll('</mo>', ' ')
      .replace(/<[^>]*>/g, '').length;
  return html`<div class="equations scroll" tabindex="0">
    ${equations.map((own) => html`<p style="--letters: ${letters(own)}">${new Html(own)}</p>`)}
  </div>`;
}

export function curvesHtml(model: Model, simulation: Simulation, marks?: Panel['marks']): Html {
  const { runs, strata, scenarios, quantities } = simulation;
  const fans =
    runs.length > 1
      ? " Each day's median, and the band that holds 95% of the runs. No single run follows the median."
      : '';
  const figure = (caption: string, options: Parameters<typeof simulationPanels>[1]): Html => {
    const chart = simulationPanels(simulation, options);
    return chartFigure({ ...chart, panels: chart.panels.map((panel) => ({ ...panel, marks })) }, caption, fans);
  };
  const defined = quantities.filter(({ kind }) => kind === 'definition').map(({ name }) => name);
  const isCut = scenarios.length >= MOST_CURVES || quantities.length - defined.length > MOST_PANELS;
  const what = !isFilled(model.compartments)
    ? 'The daily values'
    : `The compartments${isFilled(model.daily) ? ', flows and daily values' : ' and flows'}`;
  const people = (): Html =>
    html`${figure(`${what}${strata.length > 0 ? ', summed over the strata' : ''}.${isCut ? ' The first few are drawn, and daily.csv has all.' : ''}`, {})}
    ${strata.map(({ name, members }) => figure(`The baseline by ${name}${members.length > MOST_CURVES ? `, for the first ${MOST_CURVES} of ${members.length}` : ''}.`, { by: name }))}`;
  return html`${quantities.length > defined.length && people()}
  ${defined.length > 0 && figure('The definitions that change.', { show: defined.slice(0, MOST_PANELS) })}`;
}

export function outcomesHtml(simulation: Simulation): Html {
  const rows = outcomeRows(simulation);
  return html`${rows.length > 0 && tableFigure(rows, outcomesLegend(simulation), MOST_ROWS)}`;
}
