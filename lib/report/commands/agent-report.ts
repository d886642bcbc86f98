// What `outbreak agents --out` writes.
import { pictures } from '#pictures';
import { cellChart, frameChart } from '../../charts/agent-maps.js';
import type { AgentColours } from '../../charts/agent-pictures.js';
import { packFilm } from '../../charts/film.js';
import { chart } from '../../charts/panels.js';
import { datasetsUsed, standInsUsed } from '../../datasets/load.js';
import type { Files } from '../../host/node/output-folder.js';
import type { AgentRun } from '../../models/agents/census.js';
import { showCredit, showFigure, showFilm, showTable } from '../../notebook/display.js';
import { html } from '../../notebook/html.js';
import { STAND_IN_WARNING } from '../../notebook/views.js';
import { documentFiles } from '../site/document.js';
import { agentSummary, agentTables, firstArrivals, someDays } from './agent-tables.js';
import { warningsHtml } from './common-sections.js';
import { statementsHtml } from './statements.js';

/** The page, tables, frames and video of one run. */
export async function agentFiles(run: AgentRun, colours: AgentColours): Promise<Files> {
  const { scenario, days } = run;
  const tables = agentTables(run);
  const settings = `${JSON.stringify(scenario, null, 2)}\n`;
  const warning = standInsUsed().length > 0 ? STAND_IN_WARNING : undefined;
  const frames = pictures.ofFilm({ film: packFilm(run), colours, warning, format: 'png' });
  const page = documentFiles(
    `${scenario.agents.toLocaleString('en-US')} agents for ${scenario.days} days`,
    async ({ section, add }) => {
      add(warningsHtml(run.warnings));
      add(statementsHtml([{ headline: agentSummary(run) }]));
      section('The spread');
      await showFilm(run, { name: 'video', colours, caption: 'The brighter a cell, the more agents live there.' });
      const curves = (['susceptible', 'incubating', 'infectious', 'recovered', 'vaccinated', 'dead'] as const)
        .filter((name) => days.some((day) => day[name] > 0))
        .map((name) => ({
          name,
          x: days.map(({ day }) => day),
          y: days.map((day) => (100 * day[name]) / scenario.agents),
        }));
      await showFigure(chart({ curves, x: { title: 'Time (days)' }, y: { title: 'Share of agents (%)' } }), {
        name: 'states',
        caption: 'All agents, by their state.',
      });
      const moments = [...new Set([0.1, 0.2, 0.5].map((share) => Math.round(share * scenario.days)))];
      await showFigure(frameChart(run, { days: moments, colours }), {
        name: 'moments',
        caption: 'The map on some of the first days.',
      });
      const arrival = {
        title: 'First infectious agent',
        values: run.arrival,
        scale: { title: 'Day', colours: 'blue' },
      } as const;
      await showFigure(cellChart(run, { panels: [arrival] }), {
        name: 'arrival',
        caption: 'Grey land was never reached.',
      });
      section('Tables');
      showTable(tables.daily, {
        name: 'daily',
        display: someDays(run),
        caption: 'All agents. The file has every day.',
      });
      showTable(tables.countries, {
        name: 'countries',
        display: tables.countries.filter(({ day }) => day === scenario.days),
        maxRows: 300,
        caption:
          'By the country in which they are on the last day. The unknowing are infectious without knowing it. The file has every day.',
      });
      showTable(tables.arrival, {
        name: 'arrival',
        display: firstArrivals(tables.arrival),
        maxRows: 300,
        caption: 'The first day with an infectious agent, if there was one. The file has it for each cell of the map.',
      });
      section('Settings');
      add(
        html`<p>To run it again: <code>outbreak agents scenario.json</code></p>
          <pre class="printed" tabindex="0">${settings}</pre>`,
      );
      datasetsUsed().forEach(showCredit);
    },
  );
  const [files, drawn] = await Promise.all([page, frames]);
  drawn.forEach((png, day) => files.set(`frames/day-${String(day).padStart(4, '0')}.png`, png));
  return files.set('scenario.json', settings);
}
