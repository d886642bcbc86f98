// What `outbreak network` writes.
import { chart } from '../../charts/panels.js';
import { counted, withCommas } from '../../core/wording.js';
import type { Files } from '../../host/node/output-folder.js';
import type { NetworkRun } from '../../models/network.js';
import { showFigure, showTable } from '../../notebook/display.js';
import { html } from '../../notebook/html.js';
import { analysisFiles, type Context } from './common-sections.js';
import { statementsHtml, type Statement } from './statements.js';

interface Reached {
  region: string;
  arrival: string | null;
}

function statementOf(table: Reached[], dates: string[]): Statement {
  const arrivals = table.flatMap(({ arrival }) => arrival ?? []).sort();
  return {
    headline: `By ${dates.at(-1)} the outbreak reaches ${withCommas(arrivals.length)} of ${counted(table.length, 'region')}.`,
    details: arrivals.length > 1 ? [`The first arrival is on ${arrivals[0]}, and the last on ${arrivals.at(-1)}.`] : [],
  };
}

export function networkFiles(result: Context & NetworkRun, table: Reached[], legend: string): Promise<Files> {
  const { dates, regions } = result;
  return analysisFiles('Network SEIR', result, async ({ section, add, save }) => {
    add(statementsHtml([statementOf(table, dates)]));
    section('The spread');
    const early = (own: NetworkRun['regions'][0]): number => own.infectious[Math.min(10, dates.length - 1)];
    const first = regions.toSorted((a, b) => early(b) - early(a)).slice(0, 8);
    const curves = first.map(({ region, infectious }) => ({ name: region, x: dates, y: infectious }));
    const y = { title: 'Infectious (fraction of the population)', log: true, range: [1e-7, 1] as [number, number] };
    await showFigure(chart({ curves, x: { title: 'Date' }, y }), {
      name: 'spread',
      caption: 'The regions that are reached first.',
    });
    showTable(table, {
      name: 'regions',
      maxRows: 300,
      caption: legend,
    });
    const rows = regions.flatMap(({ region, susceptible, exposed, infectious, recovered }) =>
      dates.map((date, day) => ({
        region,
        date,
        susceptible: susceptible[day],
        exposed: exposed[day],
        infectious: infectious[day],
        recovered: recovered[day],
      })),
    );
    add(html`<p>Each region's fractions on each day are in ${save('daily', rows)}.</p>`);
  });
}
