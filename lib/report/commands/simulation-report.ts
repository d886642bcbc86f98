// What `outbreak simulate` writes: a page that is derived from the model alone, and tidy tables.
import { modelDiagram } from '../../charts/flow-diagram.js';
import { MOST_CURVES, MOST_PANELS, simulationPanels } from '../../charts/simulations.js';
import { csvLines, formatCsv } from '../../core/csv.js';
import type { Files } from '../../host/node/output-folder.js';
import { Spool } from '../../host/node/spool.js';
import type { Model } from '../../models/compartments/definition.js';
import { equationsOf } from '../../models/compartments/equations.js';
import { amountText, outcomeRows, outcomesLegend, simulationHeadline } from '../../models/compartments/outcome-rows.js';
import { bandOverRuns } from '../../models/compartments/outcomes.js';
import { BASELINE } from '../../models/compartments/scenario.js';
import type { Simulation } from '../../models/compartments/simulation.js';
import { showFigure } from '../../notebook/display.js';
import { Html, html } from '../../notebook/html.js';
import { documentFiles } from '../site/document.js';
import { warningsHtml } from './common-sections.js';
import { liveChart, tableFigure } from './figures.js';

const MOST_ROWS = 200;
const SPREAD = ['mean', 'median', 'lower', 'upper'] as const;

const withBaseline = (simulation: Simulation): Simulation['scenarios'] => [
  { ...simulation, name: BASELINE },
  ...simulation.scenarios,
];

function dailyCsv(simulation: Simulation, folder: string): Spool {
  const { times, dates, quantities } = simulation;
  const lines = new Spool(folder).add(csvLines([['scenario', 't', 'date', 'series', 'median', 'lower', 'upper']]));
  for (const { name, runs } of withBaseline(simulation)) {
    for (const series of quantities.flatMap((own) => own.series)) {
      const { median, lower, upper } = bandOverRuns(runs.map((run) => run[series]));
      const days = times.filter((t) => !Number.isNaN(median[t]));
      if (days.length > 0)
        lines.add(
          csvLines(
            days.map((t) => [
              name,
              t,
              dates?.[t] ?? null,
              series,
              ...[median, lower, upper].map((own) => Number(own[t].toPrecision(8))),
            ]),
          ),
        );
    }
  }
  return lines;
}

function outcomesCsv(simulation: Simulation): string {
  const rows = withBaseline(simulation).flatMap(({ name: scenario, outcomes }) =>
    outcomes.map(({ name, measure, value, averted }) => [
      scenario,
      name,
      measure,
      ...SPREAD.map((key) => value[key]),
      ...SPREAD.map((key) => averted?.[key] ?? null),
    ]),
  );
  return formatCsv(
    ['scenario', 'name', 'measure', ...SPREAD, ...SPREAD.map((key) => `averted${key[0].toUpperCase()}${key.slice(1)}`)],
    rows,
  );
}

function curvesHtml(simulation: Simulation): Html {
  const { runs, strata, scenarios, quantities } = simulation;
  const fans =
    runs.length > 1
      ? " Each day's median, and the band that holds 95% of the runs. No single run follows the median."
      : '';
  const figure = (caption: string, options: Parameters<typeof simulationPanels>[1]): Html =>
    html`<figure>
      ${liveChart(simulationPanels(simulation, options), caption)}
      <figcaption>${caption}${fans}</figcaption>
    </figure>`;
  const defined = quantities.filter(({ kind }) => kind === 'definition').map(({ name }) => name);
  const isCut = scenarios.length >= MOST_CURVES || quantities.length - defined.length > MOST_PANELS;
  return html`${figure(`The compartments and flows${strata.length > 0 ? ', summed over the strata' : ''}.${isCut ? ' The first few are drawn, and daily.csv has all.' : ''}`, {})}
  ${strata.map(({ name, members }) => figure(`The baseline by ${name}${members.length > MOST_CURVES ? `, for the first ${MOST_CURVES} of ${members.length}` : ''}.`, { by: name }))}
  ${defined.length > 0 && figure('The definitions that change.', { show: defined.slice(0, MOST_PANELS) })}`;
}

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
    await showFigure(modelDiagram(model), {
      name: 'diagram',
      caption: 'The compartments, and the flows between them.',
    });
    section('Curves');
    add(curvesHtml(simulation));
    section('Outcomes');
    add(tableFigure(outcomeRows(simulation), outcomesLegend(simulation), MOST_ROWS));
    section('Equations');
    add(
      html`<div class="equations scroll" tabindex="0">
          ${equationsOf(model).map((own) => html`<p>${new Html(own)}</p>`)}
        </div>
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
  return files.set('daily.csv', dailyCsv(simulation, folder)).set('outcomes.csv', outcomesCsv(simulation));
}
