// Pictures of a model file's fit: the data over it, its walks, and each prior beside its posterior.
import * as v from 'valibot';
import { addDays } from '../core/calendar.js';
import { checkChoice } from '../core/checks.js';
import { InputError } from '../core/errors.js';
import { checkOptions, list, text, type Given } from '../core/options.js';
import type { FittedPoint, ModelFit } from '../inference/compartments/model-fit.js';
import { quantiles } from '../numerics/quantiles.js';
import { extent, type Axis } from './axes.js';
import { panelChart, type Panel, type PanelChartOptions } from './panels.js';
import { MOST_PANELS } from './simulations.js';
import { withWarning, type Figure } from './theme.js';
import type { Curve } from './traces.js';

const FITTED = 'Model: median and 95% interval';
/** A line through fewer values, such as those of a serosurvey, would make up what lies between them. */
const LEAST_FOR_A_LINE = 8;
const DENSITY_POINTS = 80;
/** A wide prior is cut off, so that the posterior has at least this share of its panel. */
const LEAST_SHARE = 1 / 5;

const FIT_CHART_OPTIONS = {
  /** The observed columns and the walks to draw. Default: all, in up to 18 panels. */
  show: v.optional(list(text)),
};
const PRIOR_CHART_OPTIONS = {
  /** Such as `beta` or `beta[child]`. Default: those that were estimated, and what follows from them, up to 18. */
  parameters: v.optional(list(text)),
};

/** `leftOut` is how many more panels there would be without a limit. */
export type LimitedPanels = PanelChartOptions & { leftOut: number };

const columnsFor = (count: number): number => (count === 4 ? 2 : Math.min(count > 9 ? 4 : 3, count));
export const timeOf = ({ model }: ModelFit, t: number): string | number => (model.start ? addDays(model.start, t) : t);

function byMembers<T extends { members: string[] }>(name: string, all: T[]): [string, T[]][] {
  const groups = new Map<string, T[]>();
  for (const own of all) {
    const title = own.members.length > 0 ? `${name}[${own.members.join(',')}]` : name;
    if (!groups.has(title)) groups.set(title, []);
    groups.get(title)?.push(own);
  }
  return [...groups];
}

/** The groups take turns, so that one with many members does not crowd the others out. */
function fairShare<T>(groups: T[][]): T[] {
  const ranked = groups.flatMap((own) => own.slice(0, MOST_PANELS).map((item, rank) => ({ item, rank })));
  const kept = new Set(ranked.toSorted((a, b) => a.rank - b.rank).slice(0, MOST_PANELS));
  return ranked.filter((own) => kept.has(own)).map(({ item }) => item);
}

function streamPanel(fit: ModelFit, title: string, given: FittedPoint[]): Panel {
  const points = given.toSorted((a, b) => a.t - b.t);
  const x = points.map(({ t }) => timeOf(fit, t));
  const [observed, y, lower, upper] = (['observed', 'expected', 'lower', 'upper'] as const).map((key) =>
    points.map((point) => point[key]),
  );
  const [low, high] = extent([...observed, ...y, ...lower, ...upper]);
  return {
    title,
    curves: [
      { name: FITTED, x, y, lower, upper, colour: 'blue', style: x.length < LEAST_FOR_A_LINE ? 'rings' : 'line' },
      { name: 'Observed', x, y: observed, style: 'dots', colour: 'black' },
    ],
    ...(low >= 0 && { yRange: [0, 1.06 * high || 1] }),
  };
}

/** Each value holds until the next, so a walk with long steps is a staircase. */
function walkPanel(fit: ModelFit, title: string, every: number, series: { name: string; t?: number }[]): Panel {
  const corners = series.flatMap(({ name, t = 0 }, k) =>
    (every > 1 ? [t, series[k + 1]?.t ?? Math.max(t, fit.days)] : [t]).map((at) => ({ at, ...fit.parameters[name] })),
  );
  const [y, lower, upper] = (['median', 'lower', 'upper'] as const).map((key) => corners.map((own) => own[key]));
  const x = corners.map(({ at }) => timeOf(fit, at));
  return { title, curves: [{ name: 'Random walk: median and 95% interval', x, y, lower, upper, colour: 'purple' }] };
}

export function modelFitPanels(fit: ModelFit, { show }: Given<typeof FIT_CHART_OPTIONS> = {}): LimitedPanels {
  const all = [
    ...fit.streams.map(({ name, points }) => ({
      name,
      panels: byMembers(name, points).map(([title, own]) => streamPanel(fit, title, own)),
    })),
    ...fit.estimated.flatMap(({ name, walk, series }) =>
      walk
        ? { name, panels: byMembers(name, series).map(([title, own]) => walkPanel(fit, title, walk.every, own)) }
        : [],
    ),
  ];
  const names = all.map(({ name }) => name);
  const wanted = show?.map((name) => checkChoice('column or walk', name, names)) ?? names;
  const groups = all.filter(({ name }) => wanted.includes(name)).map(({ panels }) => panels);
  const panels = fairShare(groups);
  // All panels show the same days, or a column with one value would not say where in the outbreak that lies.
  const [first, last] = extent([
    ...fit.streams.flatMap(({ points }) => points.map(({ t }) => t)),
    ...fit.estimated.flatMap(({ series }) => series[0]?.t ?? []),
  ]);
  const margin = Math.ceil((last - first) / 40) || 1;
  const range = [first - margin, last + margin].map((t) => timeOf(fit, t)) as Axis['range'];
  return {
    panels,
    x: { title: fit.model.start ? 'Date' : 'Time (days)', range },
    y: { title: 'Value' },
    columns: Math.min(3, columnsFor(panels.length)),
    leftOut: groups.flat().length - panels.length,
  };
}

/** The series that are worth a panel: those of the estimated parameters but the walks, and then what follows from them. */
export function leadingSeries({ estimated, draws }: ModelFit): { estimated: string[]; derived: string[] } {
  const own = new Set(estimated.flatMap(({ series }) => series.map(({ name }) => name)));
  const groups = estimated.map(({ walk, series }) =>
    // Of a walk, only the first value has a prior of its own.
    series.filter(({ t }) => !walk || t === series[0].t).map(({ name }) => name),
  );
  return {
    estimated: groups
      .flatMap((names) => names.map((name, rank) => ({ name, rank })))
      .sort((a, b) => a.rank - b.rank)
      .map(({ name }) => name),
    derived: Object.keys(draws).filter((name) => !own.has(name)),
  };
}

/** By a normal kernel, which is mirrored at the ends of the parameter's range. */
function densityOf(draws: Float64Array, x: number[], ends: number[]): number[] {
  const [low, high] = quantiles(draws, [0.25, 0.75]);
  const width = ((high - low) / 1.2) * draws.length ** -0.2 || x[1] - x[0];
  const kernel = (distance: number): number =>
    Math.abs(distance) > 4 * width ? 0 : Math.exp(-0.5 * (distance / width) ** 2);
  return x.map((at) => {
    let total = 0;
    for (const place of [at, ...ends.map((end) => 2 * end - at)])
      for (const draw of draws) total += kernel(place - draw);
    return total / (draws.length * width * Math.sqrt(2 * Math.PI));
  });
}

function priorPanel({ draws, priorDraws, estimated, method }: ModelFit, name: string): Panel {
  const [posterior, prior] = [draws[name], priorDraws[name] ?? []].map((own) =>
    Float64Array.from(own).filter(Number.isFinite),
  );
  if (posterior.length === 0) return { title: name, curves: [] };
  const range = estimated.find(({ series }) => series.some((own) => own.name === name));
  const [least, most] = [range?.lower ?? -Infinity, range?.upper ?? Infinity];
  const [low, high] = quantiles(posterior, [0.002, 0.998]);
  const [priorLow, priorHigh] = prior.length > 0 ? quantiles(prior, [0.025, 0.975]) : [low, high];
  const span = high - low || Math.abs(high) / 100 || 1;
  const room = (span / LEAST_SHARE - span) / 2;
  const first = Math.max(least, low - room, Math.min(priorLow, low - span / 8));
  const last = Math.min(most, high + room, Math.max(priorHigh, high + span / 8));
  const x = Array.from({ length: DENSITY_POINTS }, (_, k) => first + (k * (last - first)) / (DENSITY_POINTS - 1));
  const ends = [least, most].filter(Number.isFinite);
  const area = (title: string, own: Float64Array, colour: Curve['colour']): Curve[] => {
    if (own.length === 0) return [];
    const y = densityOf(own, x, ends);
    return [{ name: title, x: x.map((at) => Number(at.toPrecision(8))), y, lower: y.map(() => 0), upper: y, colour }];
  };
  const title = method === 'profile' ? 'Posterior, as a normal round its mode' : 'Posterior';
  return { title: name, curves: [...area('Prior', prior, 'grey'), ...area(title, posterior, 'blue')] };
}

export function priorPanels(fit: ModelFit, { parameters }: Given<typeof PRIOR_CHART_OPTIONS> = {}): LimitedPanels {
  const all = Object.keys(fit.draws);
  if (fit.estimated.length === 0) throw new InputError('This fit estimated nothing, so it has no posterior to draw.');
  const wanted = parameters?.map((name) => checkChoice('parameter', name, all));
  const leading = Object.values(leadingSeries(fit)).flat();
  const kept = new Set(leading.slice(0, MOST_PANELS));
  const panels = (wanted ?? all.filter((name) => kept.has(name))).map((name) => priorPanel(fit, name));
  return {
    panels,
    x: { title: 'Value' },
    y: { title: 'Density' },
    columns: columnsFor(panels.length),
    panelHeight: 150,
    leftOut: wanted ? 0 : leading.length - kept.size,
  };
}

/** The figure, with a strip along its bottom if the fit has not converged. */
export function withConvergence(figure: Figure, { converged }: ModelFit): Figure {
  return converged ? figure : withWarning(figure, 'The fit has not converged.');
}

function limitedChart(fit: ModelFit, { leftOut, ...options }: LimitedPanels): Figure {
  const { length } = options.panels;
  const figure = withConvergence(panelChart(options), fit);
  return leftOut > 0 ? withWarning(figure, `These are ${length} of ${length + leftOut} panels.`) : figure;
}

/**
 * The data over the median of a model file's fit, and the band in which the model puts 95% of observed values. There is a panel
 * for each observed column and member of its strata, and one for each random walk.
 * @example modelFitChart(modelFit)
 */
export function modelFitChart(fit: ModelFit, options: Given<typeof FIT_CHART_OPTIONS> = {}): Figure {
  return limitedChart(fit, modelFitPanels(fit, checkOptions(FIT_CHART_OPTIONS, options)));
}

/**
 * Each parameter's prior beside its posterior. Where the two look alike, the data say little about it. A prior that is far wider
 * than the posterior is drawn only near it.
 * @example priorChart(modelFit)
 */
export function priorChart(fit: ModelFit, options: Given<typeof PRIOR_CHART_OPTIONS> = {}): Figure {
  return limitedChart(fit, priorPanels(fit, checkOptions(PRIOR_CHART_OPTIONS, options)));
}
