// Pictures of a fit. Each one shows the fit's flags.
import { checkChoice } from '../core/checks.js';
import { describeFlag } from '../core/flags.js';
import { countText, wrapped } from '../core/wording.js';
import { rhatText } from '../inference/answer/phrases.js';
import { posteriorBands, type Band } from '../inference/reproduction/credible-bands.js';
import { flagLabels, SECOND_MODE, type Posterior } from '../inference/reproduction/posterior.js';
import { hasReproductionNumber } from '../inference/reproduction/timing.js';
import { panelChart, type Panel } from './panels.js';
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

function thinned(fit: Posterior, name: string, places: number[]): number[] {
  const draws = fit.draws[checkChoice('parameter', name, Object.keys(fit.draws))];
  return places.map((at) => draws[at]);
}

function evenly(count: number, most: number): number[] {
  const stride = Math.ceil(count / most);
  return Array.from({ length: Math.ceil(count / stride) }, (_, k) => k * stride);
}

export function tracePanels(fit: Posterior, parameters: string[]): Panel[] {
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
      y: { title: LABELS[name] ?? name },
      curves,
    };
  });
}

/**
 * Each chain's path for the given parameters. Chains that have converged look alike and overlap.
 * @example traceChart(fit, { parameters: ['R0', 'Rt'] })
 */
export function traceChart(fit: Posterior, { parameters }: { parameters: string[] }): Figure {
  const panels = tracePanels(fit, parameters);
  return flagged(panelChart({ panels, x: { title: 'Draw' }, y: { title: '' }, columns: 2, panelHeight: 130 }), fit);
}

/**
 * The draws of each pair of the given parameters.
 * @example pairChart(fit, { parameters: ['R0', 'Rt', 'tStar'] })
 */
export function pairChart(fit: Posterior, { parameters }: { parameters: string[] }): Figure {
  const places = evenly(Object.values(fit.draws)[0].length, PAIR_POINTS);
  const panels = parameters.flatMap((across, k) =>
    parameters.slice(k + 1).map((up): Panel => ({
      x: { title: LABELS[across] ?? across },
      y: { title: LABELS[up] ?? up },
      curves: [{ name: '', x: thinned(fit, across, places), y: thinned(fit, up, places), style: 'dots' }],
    })),
  );
  const columns = panels.length > 6 ? 4 : Math.min(3, panels.length);
  return flagged(panelChart({ panels, x: { title: '' }, y: { title: '' }, columns, panelHeight: 150 }), fit);
}
