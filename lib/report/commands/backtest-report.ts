// What `outbreak backtest` writes.
import { backtestChart } from '../../charts/backtests.js';
import { counted } from '../../core/wording.js';
import type { Files } from '../../host/node/output-folder.js';
import type { ForecastScore, MethodSummary } from '../../inference/backtest.js';
import { showFigure, showTable } from '../../notebook/display.js';
import { html } from '../../notebook/html.js';
import { formatCell } from '../../notebook/table-format.js';
import { analysisFiles, type Context } from './common-sections.js';
import { LEGENDS } from './legends.js';
import { statementsHtml, type Statement } from './statements.js';

function statementOf(summary: MethodSummary[]): Statement {
  const scoreOf = ({ relativeWis, meanWis }: MethodSummary): number => relativeWis ?? meanWis;
  const [headline, ...details] = [...new Set(summary.map(({ horizon }) => horizon))].map((horizon) => {
    const all = summary.filter((own) => own.horizon === horizon).sort((a, b) => scoreOf(a) - scoreOf(b));
    const { method, relativeWis, meanWis, forecasts } = all[0];
    const score =
      relativeWis === null ? `a mean WIS of ${formatCell(meanWis)}` : `a relative WIS of ${relativeWis.toFixed(2)}`;
    return `${counted(horizon, 'day')} ahead, “${method}” ${all.length > 1 ? 'scores best, with' : 'has'} ${score} over ${counted(forecasts, 'forecast')}.`;
  });
  return { headline, details };
}

export function backtestFiles(result: Context & { summary: MethodSummary[]; scores: ForecastScore[] }): Promise<Files> {
  const { summary, scores } = result;
  return analysisFiles('Backtest', result, async ({ section, add, save }) => {
    if (summary.length > 0) add(statementsHtml([statementOf(summary)]));
    section('Scores');
    showTable(summary, { name: 'summary', caption: LEGENDS.backtest });
    add(html`<p>Each forecast and its score is in ${save('forecast-scores', scores)}.</p>`);
    for (const horizon of new Set(scores.map((score) => score.horizon))) {
      section(`${counted(horizon, 'day')} ahead`);
      await showFigure(backtestChart(scores, { horizon }), {
        name: `days-${horizon}`,
        caption: 'Each point is one forecast. Above the line it was too high, and below it too low.',
      });
    }
  });
}
