// What `outbreak simulate` writes: a page that is derived from the model alone, and tidy tables.
import type { Files } from '../../host/node/output-folder.js';
import { Spool } from '../../host/node/spool.js';
import type { Model } from '../../models/compartments/definition.js';
import { equationsOf } from '../../models/compartments/equations.js';
import { amountText, simulationHeadline } from '../../models/compartments/outcome-rows.js';
import type { Simulation } from '../../models/compartments/simulation.js';
import { html } from '../../notebook/html.js';
import { documentFiles } from '../site/document.js';
import { warningsHtml } from './common-sections.js';
import { tableFigure } from './figures.js';
import { curvesHtml, equationsHtml, MOST_ROWS, outcomesHtml, showDiagram } from './model-sections.js';
import { addDaily, addOutcomes, addRows, DAILY_COLUMNS, OUTCOME_COLUMNS } from './simulation-tables.js';

function constantRows(model: Model, { constants }: Simulation): object[] {
  return Object.entries(constants).map(([name, value]) => {
    const written = model.parameters?.[name.split('[')[0]];
    return {
      name,
      value: amountText(value),
      about: (typeof written === 'object' && !Array.isArray(written) && written.about) || '',
    };
  });
}

export async function simulationFiles(
  model: Model,
  simulation: Simulation,
  settings: Record<string, unknown>,
  folder: string,
): Promise<Files> {
  const { warnings } = simulation;
  const files = await documentFiles(model.name ?? String(settings.file), async ({ section, add }) => {
    add(
      html`${warningsHtml(warnings)} ${model.about && html`<p>${model.about}</p>`}
        <div class="answer"><p class="headline">${simulationHeadline(simulation)}</p></div>`,
    );
    section('The model');
    await showDiagram(model);
    section('Curves');
    add(curvesHtml(model, simulation));
    section('Outcomes');
    add(outcomesHtml(simulation));
    section('Equations');
    add(
      html`${equationsHtml(equationsOf(model))}
      ${Object.keys(simulation.constants).length > 0 && tableFigure(constantRows(model, simulation), 'The parameters of the baseline at t = 0, and what follows from them alone. A date stands as its t.', MOST_ROWS)}`,
    );
    section('Settings');
    add(
      html`<pre class="printed" tabindex="0">${model.source?.text}</pre>
        <pre class="printed" tabindex="0">${JSON.stringify(settings, null, 2)}</pre>
        <p>
          Tidy tables: <a href="daily.csv">daily.csv</a>, <a href="outcomes.csv">outcomes.csv</a>. Every run is in
          <a href="results.json">results.json</a>.
        </p>`,
    );
  });
  const table = (columns: string[]): Spool => addRows(new Spool(folder), [columns]);
  return files
    .set('daily.csv', addDaily(table(DAILY_COLUMNS), simulation))
    .set('outcomes.csv', addOutcomes(table(OUTCOME_COLUMNS), simulation));
}
