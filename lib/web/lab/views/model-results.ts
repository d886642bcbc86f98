// All that the view "Your model" shows of a simulation.
import { modelDiagram } from '../../../charts/flow-diagram.js';
import { panelChart, type PanelChartOptions } from '../../../charts/panels.js';
import { MOST_CURVES, simulationPanels } from '../../../charts/simulations.js';
import type { Model } from '../../../models/compartments/definition.js';
import { equationsOf } from '../../../models/compartments/equations.js';
import { outcomeRows, outcomesLegend, simulationHeadline } from '../../../models/compartments/outcome-rows.js';
import type { Simulation } from '../../../models/compartments/simulation.js';
import { element } from '../dom.js';
import { plot, table, warningLines } from '../outputs.js';

/** These hold a space, which no name of a model can. */
export const TOGETHER = 'the compartments';
const EVERYTHING = 'each in a panel';

const hasCompartments = ({ quantities }: Simulation): boolean => quantities.some(({ kind }) => kind === 'compartment');

function panelsFor(simulation: Simulation, shown: string): PanelChartOptions {
  if (shown === EVERYTHING) return simulationPanels(simulation);
  if (shown !== TOGETHER) return { ...simulationPanels(simulation, { show: [shown] }), panelHeight: 300 };
  const show = simulation.quantities
    .flatMap(({ name, kind }) => (kind === 'compartment' ? name : []))
    .slice(0, MOST_CURVES);
  const { panels, ...chart } = simulationPanels({ ...simulation, scenarios: [] }, { show });
  const curves = panels.map((panel, k) => ({ ...panel.curves[0], name: show[k] }));
  return {
    ...chart,
    panels: [{ title: simulation.scenarios.length > 0 ? 'The baseline' : undefined, curves }],
    columns: 1,
    panelHeight: 300,
  };
}

export interface ModelResults {
  /** Beside the text, and under both. */
  picture: HTMLElement;
  details: HTMLElement;
  show(this: void, model: Model, simulation: Simulation, shown: string): void;
}

export function modelResults(choose: (shown: string) => void): ModelResults {
  const [headline, doubts, legend] = [
    element('p', { role: 'status' }),
    element('div'),
    element('p', { class: 'aside' }),
  ];
  const [curves, diagram, rows] = [
    plot('curves', 'The curves of the model'),
    plot('diagram', 'The flow diagram'),
    table('outcomes', '', true),
  ];
  const equations = element('div', { class: 'scroll', tabindex: 0, role: 'group', 'aria-label': 'Equations' });
  const structure = element('div', {}, element('h2', {}, 'Flows and equations'), diagram.node, equations);
  const choices = element('select', { id: 'shown' });
  choices.addEventListener('change', () => choose(choices.value));
  let [drawn, timer] = ['', 0];

  function showDetails(model: Model, simulation: Simulation): void {
    rows.show(outcomeRows(simulation));
    legend.textContent = outcomesLegend(simulation);
    if (drawn === model.source?.text) return;
    drawn = model.source?.text ?? '';
    structure.hidden = !hasCompartments(simulation);
    if (structure.hidden) return;
    diagram.show(modelDiagram(model));
    equations.innerHTML = equationsOf(model)
      .map((own) => `<p>${own}</p>`)
      .join('');
  }

  return {
    picture: element('div', {}, headline, doubts, element('label', { for: 'shown' }, 'Show '), choices, curves.node),
    details: element('div', {}, element('h2', {}, 'Outcomes of the run at the sliders'), rows.node, legend, structure),
    show(model, simulation, wanted) {
      const names = [
        ...(hasCompartments(simulation) ? [TOGETHER] : []),
        EVERYTHING,
        ...simulation.quantities.map(({ name }) => name),
      ];
      const shown = names.includes(wanted) ? wanted : names[0];
      choices.replaceChildren(...names.map((name) => element('option', {}, name)));
      choices.value = shown;
      headline.textContent = simulationHeadline(simulation);
      doubts.replaceChildren(...warningLines(simulation.warnings));
      const panels = panelsFor(simulation, shown);
      curves.show(panelChart(panels));
      // The curves are what one watches, so the rest waits until they rest.
      clearTimeout(timer);
      timer = window.setTimeout(() => showDetails(model, simulation), 150);
    },
  };
}
