// The analysis of one region of the user's file, which is that of `outbreak fit --region`.
import { planAnalysis } from '../../../analyses/analysis.js';
import type { RegionAnalysis } from '../../../analyses/region-analysis.js';
import type { CaseInput } from '../../../analyses/case-input.js';
import type { AnalysisOptions } from '../../../analyses/fit-options.js';
import { panelChart, type PanelChartOptions } from '../../../charts/panels.js';
import { InputError } from '../../../core/errors.js';
import { forecastCaveats } from '../../../inference/answer/forecast-lines.js';
import { element } from '../dom.js';
import { plot, table, warningLines } from '../outputs.js';
import { SETTINGS } from './file-settings.js';

export interface AnswerPanel {
  node: HTMLElement;
  /** `warnings` are further ones, on the options. */
  analyse(this: void, input: CaseInput, options: AnalysisOptions, warnings: string[], stop: AbortSignal): Promise<void>;
  /** Shows these words in place of an answer. */
  say(this: void, text: string): void;
}

const aside = (text: string): HTMLElement => element('p', { class: 'aside' }, text);

export function answerPanel(): AnswerPanel {
  const words = element('div', { role: 'status' });
  const figure = plot('forecast', 'The fitted cases, a forecast, and R(t) or the growth rate');
  const [caveats, weeks] = [element('div'), table('forecast weeks', '', true)];

  function say(text: string): void {
    words.replaceChildren(aside(text));
    caveats.replaceChildren();
    figure.node.hidden = weeks.node.hidden = true;
  }

  function show(own: RegionAnalysis, panels: PanelChartOptions, notes: string[], warnings: string[]): void {
    const { assumed, standing, headline, details } = own.answer;
    const lines = [element('p', { class: 'headline' }, headline), ...details.map((line) => element('p', {}, line))];
    words.replaceChildren(
      element('p', { class: 'assumed' }, assumed.text),
      ...warningLines(warnings),
      element('div', { class: `answer ${standing}` }, ...lines),
      ...notes.map(aside),
    );
    figure.show(panelChart(panels));
    caveats.replaceChildren(...forecastCaveats(own, SETTINGS).map((line) => element('p', {}, line)));
    const rows = own.forecast?.weeks ?? [];
    weeks.show(
      rows.map(({ end, median, lower, upper }) => ({ 'week to': end, median, '2.5%': lower, '97.5%': upper })),
    );
  }

  const analyse: AnswerPanel['analyse'] = async (input, options, warnings, stop) => {
    say('Fitting. The answer will stand here.');
    stop.addEventListener('abort', () => say('There is no answer, as the fit did not finish.'));
    const plan = planAnalysis(input, options, SETTINGS);
    const done: [RegionAnalysis, PanelChartOptions][] = [];
    const overall = await plan.run(
      async (own, onThread): Promise<(typeof done)[0]> => [own, await onThread('answerPanels', own)],
      (digested) => done.push(digested),
    );
    if (overall.failures.length > 0) throw new InputError(overall.failures[0].error);
    if (!stop.aborted) show(...done[0], plan.notes, [...warnings, ...plan.warnings, ...overall.warnings]);
  };

  return { node: element('div', {}, words, figure.node, caveats, weeks.node), analyse, say };
}
