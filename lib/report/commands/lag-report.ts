// What `outbreak lag` writes.
import { chart } from '../../charts/panels.js';
import { dayNumber } from '../../core/calendar.js';
import { kindsOf } from '../../core/flags.js';
import type { Files } from '../../host/node/output-folder.js';
import { valuesByDay } from '../../inference/lag-search.js';
import type { Comparison } from '../../inference/lag.js';
import { showFigure, showTable } from '../../notebook/display.js';
import { html } from '../../notebook/html.js';
import { analysisFiles, slugOf, type Context } from './common-sections.js';
import { drawnNote } from './figures.js';
import { DETAILED } from './fit-tables.js';
import { LEGENDS } from './legends.js';
import { statementsHtml, type Overview } from './statements.js';

function savedRow({ region, strongest, pValue, delay, flags }: Comparison): object {
  return {
    region,
    lag: strongest?.lag ?? null,
    lagLower: strongest?.lower ?? null,
    lagUpper: strongest?.upper ?? null,
    rho: strongest?.rho ?? null,
    pValue,
    ...(delay && { delay: delay.mean, delayLower: delay.lower, delayUpper: delay.upper }),
    flags: kindsOf({ flags }).join(', '),
  };
}

async function showCharts(
  { reproduction, growthRate, leader, correlations, strongest, flags }: Comparison,
  slug: string,
): Promise<void> {
  const [name, title] = reproduction ? ['R(t)', 'Reproduction number'] : ['Growth rate', 'Growth rate (a day)'];
  const { dates = [], values = [] } = reproduction ?? growthRate ?? {};
  const curves = [
    { name, x: dates, y: values },
    {
      name: 'The series',
      x: leader.dates,
      y: [...valuesByDay(leader, dayNumber(leader.dates[0]), leader.dates.length)],
      right: true,
    },
  ];
  const axes = { x: { title: 'Date' }, y: { title }, right: { title: 'The series (its own unit)' } };
  await showFigure(chart({ curves, warning: kindsOf({ flags }).join(', '), ...axes, height: 260 }), {
    name: `${slug}-series`,
    caption: 'The two series that are compared, each on its own scale.',
  });
  const lags = correlations.map(({ lag }) => lag);
  const byLag = [
    { name: 'Weekly changes', x: lags, y: correlations.map(({ ofChanges }) => ofChanges) },
    { name: 'Levels', x: lags, y: correlations.map(({ rho }) => rho), style: 'thin' as const },
  ];
  const lagAxes = {
    x: { title: `Lag of ${reproduction ? 'R(t)' : 'growth'} behind the series (days)` },
    y: { title: 'Correlation', range: [-1, 1] as [number, number] },
  };
  const marks = [{ y: 0 }, ...(strongest ? [{ x: strongest.lag }] : [])];
  await showFigure(chart({ curves: byLag, marks, ...lagAxes, height: 220 }), {
    name: `${slug}-lags`,
    caption: `The correlation at each lag.${strongest ? ' The upright dotted line marks the best match of the changes.' : ''}`,
  });
}

export function lagFiles(result: Context & { regions: Comparison[] }, { statements, rows }: Overview): Promise<Files> {
  const { regions } = result;
  const title = `${regions[0].reproduction ? 'R(t)' : 'Growth'} and another series`;
  return analysisFiles(title, result, async ({ section, add, save }) => {
    add(
      html`${statementsHtml(statements)}
        <p>
          Measures also respond to cases, and both may follow something else. Even a match that chance cannot explain
          does not show a cause.
        </p>`,
    );
    section('The lags');
    showTable(regions.map(savedRow), { name: 'lags', display: rows, maxRows: rows.length, caption: LEGENDS.lag });
    const all = regions.flatMap(({ region, correlations }) => correlations.map((row) => ({ region, ...row })));
    add(
      html`<p>
        ${save('correlations', all)} has every lag. Its p-values are each for one lag, and do not allow for the
        search.${drawnNote(regions.length, DETAILED)}
      </p>`,
    );
    for (const [k, own] of regions.slice(0, DETAILED).entries()) {
      section(own.region);
      await showCharts(own, slugOf(own.region, k));
    }
  });
}
