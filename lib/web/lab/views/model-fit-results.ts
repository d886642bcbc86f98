// All that the view "Your model" shows of a fit.
import { formatModelFit } from '../../../analyses/saved-model-fit.js';
import { leadingSeries, modelFitChart, priorChart } from '../../../charts/model-fits.js';
import { pairChart } from '../../../charts/posteriors.js';
import type { Figure } from '../../../charts/theme.js';
import { sleep } from '../../../core/concurrency.js';
import { messageOf } from '../../../core/errors.js';
import { modelAnswer, parameterRows } from '../../../inference/compartments/fit-words.js';
import type { ModelFit } from '../../../inference/compartments/model-fit.js';
import { button, download, element } from '../dom.js';
import { plot, table, warningLines, type Output } from '../outputs.js';
import type { Projection } from './model-fit-tasks.js';

export interface FitResults {
  node: HTMLElement;
  /** `subject` says what was fitted to what. The charts follow one by one, so that the page answers in between. */
  show(this: void, fit: ModelFit, subject: string): Promise<void>;
  /** Or else the reason why there is none. */
  showProjection(this: void, projection: Projection | string): void;
  hide(this: void): void;
}

const paragraph = (text: string, kind = ''): HTMLElement => element('p', { class: kind }, text);
const part = (heading: string, ...children: HTMLElement[]): HTMLElement =>
  element('div', { hidden: '' }, element('h3', {}, heading), ...children);

interface Chart extends Output<Figure> {
  holder: HTMLElement;
  of(this: void, fit: ModelFit): Figure;
  /** How many numbers the fit must have estimated, a walk counting as one. */
  least: number;
}

function chart(name: string, heading: string, about: string, of: Chart['of'], least: number): Chart {
  const output = plot(name, heading);
  return { ...output, holder: part(heading, paragraph(about, 'aside'), output.node), of, least };
}

export function fitResults(useEstimates: (fit: ModelFit) => void): FitResults {
  const charts = [
    chart('fit', 'The fit over the data', 'About 95% of the points should lie in the band.', modelFitChart, 0),
    chart('priors', 'Prior beside posterior', 'Where the two are alike, the data have said little.', priorChart, 1),
    chart('pairs', 'Pairs of parameters', 'A narrow ridge means that the data fix only a combination.', pairChart, 2),
  ];
  const [words, runWords, legend] = [element('div', { role: 'status' }), element('div'), paragraph('', 'aside')];
  const [parameters, outcomes] = [table('parameters', '', true), table('fitted outcomes', '', true)];
  const curves = plot('projection', 'The curves of the fitted model');
  const runs = element('div', {}, curves.node, outcomes.node, legend);
  const projected = part('The fitted model, run on', runWords, runs);
  let shown: { fit: ModelFit } | undefined;
  const move = button('Move the sliders to the estimates', () => shown && useEstimates(shown.fit));
  const save = button('Download fit', () => {
    if (shown) download('fit.json', new Blob([formatModelFit(shown.fit)], { type: 'application/json' }));
  });
  const node = element(
    'div',
    { id: 'fitted', hidden: '' },
    words,
    element('div', { class: 'controls' }, move, save),
    ...charts.map(({ holder }) => holder),
    parameters.node,
    projected,
  );

  async function show(fit: ModelFit, subject: string): Promise<void> {
    const own = (shown = { fit });
    const [{ headline, lines }, count] = [modelAnswer(fit), leadingSeries(fit).estimated.length];
    const standing = !fit.converged ? 'unreliable' : fit.warnings.length > 0 ? 'qualified' : '';
    words.replaceChildren(
      paragraph(subject, 'assumed'),
      ...warningLines(fit.warnings),
      element(
        'div',
        { class: `answer ${standing}` },
        paragraph(headline, 'headline'),
        ...lines.map((line) => paragraph(line)),
      ),
      ...fit.notes.map((note) => paragraph(note, 'aside')),
    );
    parameters.show(parameterRows(fit));
    for (const holder of [projected, ...charts.map((one) => one.holder)]) holder.hidden = true;
    move.hidden = count === 0;
    node.hidden = false;
    for (const { holder, of, least, show: draw } of charts) {
      await sleep(20);
      if (shown !== own) return;
      holder.hidden = count < least;
      try {
        if (!holder.hidden) draw(of(fit));
      } catch (error) {
        // The rest of the fit is still worth seeing.
        holder.hidden = true;
        words.append(paragraph(`A chart could not be drawn. ${messageOf(error)}`, 'aside'));
      }
    }
  }

  function showProjection(projection: Projection | string): void {
    projected.hidden = false;
    runs.hidden = typeof projection === 'string';
    if (typeof projection === 'string') return runWords.replaceChildren(paragraph(projection, 'failure'));
    const isAfresh = shown?.fit.stochastic
      ? ' Each starts afresh, and so does not follow the chance of the observed outbreak.'
      : '';
    runWords.replaceChildren(
      ...warningLines(projection.warnings.filter((text) => !shown?.fit.warnings.includes(text))),
      paragraph(projection.headline + isAfresh),
    );
    curves.show(projection.figure);
    outcomes.show(projection.rows);
    legend.textContent = projection.legend;
  }

  return { node, show, showProjection, hide: () => void ((shown = undefined), (node.hidden = true)) };
}
