// The parts of a page that show one fit of a model file.
import { leadingSeries, modelFitPanels, priorPanels, timeOf, type LimitedPanels } from '../../charts/model-fits.js';
import { pairPanels, traceGrid, tracePanels, USUAL_PAIRED } from '../../charts/posteriors.js';
import { counted, countText } from '../../core/wording.js';
import type { ModelFit } from '../../inference/compartments/model-fit.js';
import { fullForm } from '../../models/compartments/parameters.js';
import { simulationHeadline } from '../../models/compartments/outcome-rows.js';
import type { Simulation } from '../../models/compartments/simulation.js';
import { html, type Html } from '../../notebook/html.js';
import { warningsHtml } from './common-sections.js';
import { chartFigure, tableFigure } from './figures.js';
import { estimateRows, estimatesLegend } from './model-fit-words.js';
import { curvesHtml, MOST_ROWS, outcomesHtml } from './model-sections.js';

export type Section = [title: string, body: Html];

const METHODS = {
  nuts: 'The posterior was sampled by NUTS',
  'particle-mcmc': 'The posterior was sampled by particle MCMC',
  profile: 'The mode of the posterior was found, and no chains were run',
  none: 'Nothing was estimated',
};

function limitedFigure({ leftOut, ...chart }: LimitedPanels, caption: string, table: string): Html {
  return chartFigure(chart, caption, leftOut > 0 ? ` There is no room for ${leftOut} more, and ${table} has all.` : '');
}

function overDataHtml(fit: ModelFit): Html {
  const given = fit.stochastic ? ', given the values before each' : '';
  const walks = fit.estimated.some(({ walk }) => walk) ? ' Each random walk has a panel too.' : '';
  const caption = `The data, the median of what the model expects, and the interval in which it puts 95% of observed values${given}.`;
  return limitedFigure(modelFitPanels(fit), caption + walks, 'fitted.csv');
}

function estimateSections(fit: ModelFit): Section[] {
  if (fit.estimated.length === 0) return [];
  const { length } = leadingSeries(fit).estimated;
  const priors =
    'Where the two look alike, the data say little about a parameter. A prior that is far wider is drawn only near the posterior.';
  const pairs = `Draws of each pair${length > USUAL_PAIRED ? ` of the first ${USUAL_PAIRED} parameters` : ''}${fit.method === 'profile' ? ', from a normal round the mode' : ''}. A narrow ridge means that the data tell of a combination of the two, more than of each.`;
  return [
    ['Prior and posterior', limitedFigure(priorPanels(fit), priors, 'parameters.csv')],
    ...(length > 1 ? [['Pairs', chartFigure(pairPanels(fit), pairs)] satisfies Section] : []),
    ['The parameters', tableFigure(estimateRows(fit), estimatesLegend(fit), MOST_ROWS)],
  ];
}

/** `projection` is the reason if there is none. */
function projectionHtml(fit: ModelFit, projection: Simulation | string): Html {
  if (typeof projection === 'string') return warningsHtml([`The model could not be run on. ${projection}`]);
  const hasCovariates = Object.values(fit.model.parameters ?? {}).some((own) => fullForm(own)?.byDay);
  const lines = [
    // The answer may well have an R0 of the user's own, where none can be derived.
    projection.R0 === null ? `The runs go on to t = ${projection.times.length - 1}.` : simulationHeadline(projection),
    'The dotted line is where the data end. The curves are without the noise of observation.',
    fit.estimated.some(({ walk }) => walk) && 'Beyond the data, each walk goes on at random.',
    hasCovariates && 'A covariate keeps its last value.',
    fit.stochastic && 'The runs start afresh at t = 0, and so do not follow the chance of the observed outbreak.',
  ];
  return html`${warningsHtml(projection.warnings.filter((text) => !fit.warnings.includes(text)))}
    <p>${lines.filter(Boolean).join(' ')}</p>
    ${curvesHtml(fit.model, projection, [{ x: timeOf(fit, fit.days) }])} ${outcomesHtml(projection)}`;
}

export function resultSections(fit: ModelFit, projection: Simulation | string): Section[] {
  return [
    ['The fit over the data', overDataHtml(fit)],
    ...estimateSections(fit),
    ['The model run on', projectionHtml(fit, projection)],
  ];
}

export function diagnosticsSection(fit: ModelFit): Section {
  const { method, stochastic, leaveOneOut, logLikelihood, converged, cpuSeconds } = fit;
  const { chains, warmup, draws, thin, divergences, seed } = fit.sampling;
  const hasChains = method === 'nuts' || method === 'particle-mcmc';
  const lines = [
    `${METHODS[method]}, with the seed ${seed}. It took ${cpuSeconds.toFixed(1)} CPU seconds.`,
    hasChains &&
      `${counted(chains, 'chain')} of ${countText(draws)} draws${thin > 1 ? `, one from every ${thin} transitions,` : ''} followed a warm-up of ${countText(warmup)}. They have ${converged ? '' : 'not '}converged.`,
    method === 'nuts' && `${counted(divergences, 'transition')} diverged.`,
    stochastic &&
      `The filter had ${counted(stochastic.particles, 'particle')}, and went ${stochastic.step ? `in steps of ${stochastic.step} days` : 'event by event'}.`,
    logLikelihood !== null && `The log-likelihood is ${logLikelihood.toFixed(2)}.`,
    leaveOneOut &&
      `The leave-one-out score is ${leaveOneOut.score.toFixed(1)}, with a standard error of ${leaveOneOut.error.toFixed(1)} and ${leaveOneOut.effectiveParameters.toFixed(1)} effective parameters.`,
  ];
  const traces =
    'The path of each chain, for up to eight parameters. Chains that have converged look alike and overlap.';
  return [
    'Diagnostics',
    html`<ul>
        ${lines.filter(Boolean).map((line) => html`<li>${line}</li>`)}
      </ul>
      ${hasChains && chartFigure(traceGrid(tracePanels(fit)), traces)}`,
  ];
}
