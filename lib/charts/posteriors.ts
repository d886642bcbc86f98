// Pictures of a fit. Each one shows the fit's flags.
import { checkChoice } from '../core/checks.js';
import { InputError } from '../core/errors.js';
import { describeFlag } from '../core/flags.js';
import { countText, wrapped } from '../core/wording.js';
import type { ModelFit } from '../inference/compartments/model-fit.js';
import { posteriorBands, type Band } from '../inference/rt/credible-bands.js';
import { flagLabels, SECOND_MODE, type Posterior } from '../inference/rt/posterior.js';
import { hasReproductionNumber } from '../inference/rt/timing.js';
import { rhatText } from '../numerics/sampling/convergence.js';
import { leadingSeries, withConvergence } from './model-fits.js';
import { panelChart, type Panel, type PanelChartOptions } from './panels.js';
import { withWarning, type Figure } from './theme.js';
import type { Curve } from './traces.js';

const LABELS: Record<string, string> = {
  E0: 'E₀ (people)',
  I0: 'I₀ (people)',
  sigma: 'σ',
  R0: 'R₀',
  tStar: 't* (days)',
  b: 'b (days)',
  firstGrowth: 'Growth on the first day',
  lastGrowth: 'Growth on the last day',
};
const TRACE_POINTS = 250;
const PAIR_POINTS = 300;
const STRIP_LETTERS = 125;
/** How many parameters are drawn if none are named. */
const USUAL_TRACES = 8;
export const USUAL_PAIRED = 6;

type AnyFit = Posterior | ModelFit;
const isOfModelFile = (fit: AnyFit): fit is ModelFit => 'estimated' in fit;

/**
 * Turns a band into a curve for a chart, which draws its median and its interval. `from` skips that many first entries.
 * @example
 * const { dates, reproduction } = posteriorBands(fit);
 * chart({ curves: [bandCurve('R(t)', dates, reproduction)], x: { title: 'Date' }, y: { title: 'R' } });
 */
export function bandCurve(
  name: string,
  x: (string | number)[],
  band: Omit<Band, 'mean'> & Partial<Band>,
  style: Partial<Curve> & { from?: number } = {},
): Curve {
  const { from = 0, ...rest } = style;
  const [y, lower, upper] = [band.median, band.lower, band.upper].map((values) => values.slice(from));
  return { name, x: x.slice(from), y, lower, upper, ...rest };
}

/**
 * The reported and the fitted cases, with R(t) on the axis at the right. Add curves and marks to it as you like.
 * @example chart({ ...fitPanel(fit), x: { title: 'Date' }, y: { title: 'Cases' }, right: { title: 'R' } })
 */
export function fitPanel(fit: Posterior): Panel {
  const { dates, cumulative, reproduction } = posteriorBands(fit);
  const means = ['R0', 'Rt'].flatMap((name) =>
    name in fit.parameters ? `${LABELS[name] ?? name} ${fit.parameters[name].mean.toFixed(2)}` : [],
  );
  return {
    title: fit.region,
    notes: [means.join(', ')],
    warning: flagLabels(fit).join(', '),
    curves: [
      { name: 'Reported', x: dates, y: fit.window.cumulative, style: 'dots', colour: 'black' },
      bandCurve('Fitted', dates, cumulative, { colour: 'orange' }),
      ...(hasReproductionNumber(fit)
        ? [bandCurve('R(t)', dates, reproduction, { colour: 'purple', right: true })]
        : []),
    ],
  };
}

/** The figure with the fit's flags along its bottom. */
export function flagged(figure: Figure, { region, flags }: Posterior): Figure {
  const lines = flags.flatMap((flag) => wrapped(`${region.slice(0, 30)}: ${describeFlag(flag)}`, STRIP_LETTERS));
  if (flags.some(({ kind }) => kind === SECOND_MODE))
    lines.push('A second mode is a quite different set of parameters that also fits the data. A mean mixes the two.');
  return lines.reduce((own, line) => withWarning(own, line), figure);
}

const withDoubts = (figure: Figure, fit: AnyFit): Figure =>
  isOfModelFile(fit) ? withConvergence(figure, fit) : flagged(figure, fit);

/** The names in a model file are the user's own, and may mean anything. */
const labelOf = (fit: AnyFit, name: string): string => (isOfModelFile(fit) ? name : (LABELS[name] ?? name));

const firstOf = (fit: AnyFit, most: number): string[] =>
  (isOfModelFile(fit) ? leadingSeries(fit).estimated : Object.keys(fit.draws)).slice(0, most);

function thinned(fit: AnyFit, name: string, places: number[]): number[] {
  const draws = fit.draws[checkChoice('parameter', name, Object.keys(fit.draws))];
  return places.map((at) => draws[at]);
}

function evenly(count: number, most: number): number[] {
  const stride = Math.ceil(count / most);
  return Array.from({ length: Math.ceil(count / stride) }, (_, k) => k * stride);
}

export function tracePanels(fit: AnyFit, parameters = firstOf(fit, USUAL_TRACES)): Panel[] {
  if (isOfModelFile(fit) && (fit.method === 'profile' || fit.method === 'none'))
    throw new InputError('This fit ran no chains, so it has no traces to draw.');
  const { chains, draws } = fit.sampling;
  const places = evenly(draws, TRACE_POINTS);
  return parameters.map((name): Panel => {
    const curves = Array.from({ length: chains }, (_, chain): Curve => {
      const y = thinned(
        fit,
        name,
        places.map((at) => chain * draws + at),
      );
      return { name: `Chain ${chain + 1}`, x: places, y, style: 'thin' };
    });
    const { rhat, essBulk } = fit.parameters[name];
    return {
      notes: [`R-hat ${rhatText(rhat)}, bulk ESS ${countText(essBulk)}`],
      y: { title: labelOf(fit, name) },
      curves,
    };
  });
}

/**
 * Each chain's path for the given parameters, or else the first eight. Chains that have converged look alike and overlap.
 * @example traceChart(fit, { parameters: ['R0', 'Rt'] })
 */
export function traceChart(fit: Posterior | ModelFit, { parameters }: { parameters?: string[] } = {}): Figure {
  return withDoubts(panelChart(traceGrid(tracePanels(fit, parameters))), fit);
}

export function traceGrid(panels: Panel[]): PanelChartOptions {
  return { panels, x: { title: 'Draw' }, y: { title: '' }, columns: 2, panelHeight: 130 };
}

export function pairPanels(fit: AnyFit, parameters = firstOf(fit, USUAL_PAIRED)): PanelChartOptions {
  const places = evenly(Object.values(fit.draws)[0]?.length ?? 1, PAIR_POINTS);
  const panels = parameters.flatMap((across, k) =>
    parameters.slice(k + 1).map((up): Panel => ({
      x: { title: labelOf(fit, across) },
      y: { title: labelOf(fit, up) },
      curves: [{ name: '', x: thinned(fit, across, places), y: thinned(fit, up, places), style: 'dots' }],
    })),
  );
  // A model file's parameters may have any size, and so need room for long numbers.
  const columns = panels.length > 6 && !isOfModelFile(fit) ? 4 : Math.min(3, panels.length);
  return { panels, x: { title: '' }, y: { title: '' }, columns, panelHeight: 150 };
}

/**
 * The draws of each pair of the given parameters, or else of the first six.
 * @example pairChart(fit, { parameters: ['R0', 'Rt', 'tStar'] })
 */
export function pairChart(fit: Posterior | ModelFit, { parameters }: { parameters?: string[] } = {}): Figure {
  const options = pairPanels(fit, parameters);
  if (options.panels.length === 0) throw new InputError('A chart of pairs needs at least two parameters.');
  return withDoubts(panelChart(options), fit);
}
