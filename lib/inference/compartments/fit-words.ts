// The fit of a model file in words and in rows, for the terminal, the page, the lab and a notebook alike.
import { addDays } from '../../core/calendar.js';
import { InputError } from '../../core/errors.js';
import { counted } from '../../core/wording.js';
import { amountText } from '../../models/compartments/outcome-rows.js';
import { fullForm } from '../../models/compartments/parameters.js';
import type { ModelFit } from './model-fit.js';

const MOST_TOLD = 4;
const list = (parts: string[]): string => new Intl.ListFormat('en-GB').format(parts);

/** The series that a reader asks for first: an R, then what has one value. Of a walk it is the latest. */
function toldOf({ parameters, estimated, days }: ModelFit): string[] {
  // A step on the last day has no data after it.
  const latest = estimated.flatMap(({ walk, series }) =>
    walk ? series.filter(({ t = 0 }) => t < Math.max(1, days) && t + walk.every >= days).map(({ name }) => name) : [],
  );
  const ofWalks = new Set(estimated.flatMap(({ walk, series }) => (walk ? series.map(({ name }) => name) : [])));
  const names = [...Object.keys(parameters).filter((name) => !ofWalks.has(name)), ...latest];
  const rank = (name: string): number =>
    2 * Number(!/^R_?(0|t|e|eff)?\b/.test(name)) + Number(name.includes('[') && !ofWalks.has(name));
  return names.sort((a, b) => rank(a) - rank(b)).slice(0, MOST_TOLD);
}

/**
 * What a fit found, and how well the model follows the data, in a few sentences.
 * @example modelAnswer(modelFit).headline
 */
export function modelAnswer(fit: ModelFit): { headline: string; lines: string[] } {
  const { parameters, streams, model, method, stochastic, leaveOneOut, logLikelihood } = fit;
  const points = streams.flatMap((own) => own.points);
  const when = (t: number): string => (model.start ? addDays(model.start, t) : `t = ${t}`);
  const estimates = toldOf(fit).map((name, k) => {
    const { median, lower, upper } = parameters[name];
    return `${name.replace(/\[(.*)\]$/, (all, inner: string) => (fit.estimated.some((own) => own.walk && name.startsWith(`${own.name}[`)) ? ` from ${model.start ? inner : `t = ${inner}`} on` : all))} is ${amountText(median)} (${k === 0 ? '95% interval ' : ''}${amountText(lower)} to ${amountText(upper)})`;
  });
  const found =
    method === 'none'
      ? `Nothing is left to estimate. The log-likelihood is ${Number(logLikelihood).toFixed(2)}.`
      : `${list(estimates)}.`;
  const inside = points.filter(({ observed, lower, upper }) => observed >= lower && observed <= upper).length;
  const kind = stochastic
    ? `stochastic model, with ${counted(stochastic.particles, 'particle')},`
    : 'deterministic model';
  const data = list(streams.map(({ name, points: own }) => `${counted(own.length, 'value')} of ${name}`));
  const first = points.reduce((least, { t }) => Math.min(least, t), fit.days);
  return {
    headline: fit.converged ? found : `The fit has not converged, so this is not to be trusted: ${found}`,
    lines: [
      `The ${kind} was ${method === 'none' ? 'compared with' : 'fitted to'} ${data}, from ${when(first)} to ${when(fit.days)}.`,
      `${inside} of the ${points.length} lie within the model's 95% intervals${stochastic ? ', given the values before them' : ''}.`,
      method === 'profile' &&
        'The estimates are those at the mode of the posterior, and the intervals are from its profile.',
      leaveOneOut &&
        `The leave-one-out score is ${leaveOneOut.score.toFixed(1)}, and a higher one would be better.${leaveOneOut.unreliable > 0 ? ` It is unsure, as ${counted(leaveOneOut.unreliable, 'value')} of the data sway${leaveOneOut.unreliable === 1 ? 's' : ''} the fit much.` : ''}`,
    ].filter((line) => typeof line === 'string'),
  };
}

/**
 * A row for each parameter of a fit, and for each definition that follows from them.
 * @example toTable(parameterRows(modelFit))
 */
export function parameterRows({ parameters, model, method }: ModelFit): Record<string, string | number>[] {
  return Object.entries(parameters).map(([parameter, { median, lower, upper, mean, sd, rhat, essBulk }]) => {
    const name = parameter.split('[')[0];
    const { prior = '' } =
      (Object.hasOwn(model.parameters ?? {}, name) && fullForm(model.parameters?.[name] ?? 0)) || {};
    return {
      parameter,
      ...(method === 'profile' ? { mode: median, lower, upper } : { median, lower, upper, mean, sd, rhat, essBulk }),
      prior,
    };
  });
}

export interface ModelComparison {
  model: string;
  /** Its leave-one-out score, and how far that lies behind the best, with the standard error of that difference. */
  score: number;
  difference: number;
  error: number;
  verdict: 'best' | 'not clearly worse' | 'worse';
  /** How many values have an unreliable score. */
  unreliable: number;
}

/**
 * Ranks fits of the same data by how well they predict each value when it is left out. One is `worse` if it lies behind by more
 * than 4, and by more than two standard errors. This judges the filling of gaps, and not forecasts.
 * @example compareModels({ sir: modelFit, again: modelFit })
 */
export function compareModels(fits: Record<string, ModelFit>): ModelComparison[] {
  const all = Object.entries(fits).map(
    ([
      model,
      {
        leaveOneOut,
        streams,
        model: { start },
      },
    ]) => {
      if (!leaveOneOut)
        throw new InputError(`${model} has no leave-one-out score, which only a deterministic fit by NUTS gives.`);
      const keyed = streams.flatMap(({ name, points }) =>
        points.map(({ t, members, observed, leftOut }): [string, number] => [
          JSON.stringify([name, start ? addDays(start, t) : t, members, observed]),
          Number(leftOut),
        ]),
      );
      return { model, ...leaveOneOut, each: new Map(keyed) };
    },
  );
  const [best] = all.sort((a, b) => b.score - a.score);
  return all.map(({ model, score, unreliable, each }) => {
    const gaps = [...each].map(([key, own]) => own - Number(best.each.get(key)));
    if (each.size !== best.each.size || gaps.some(Number.isNaN))
      throw new InputError(`${model} and ${best.model} were not fitted to the same values.`);
    const difference = score - best.score;
    const error = Math.sqrt(
      (gaps.reduce((sum, own) => sum + (own - difference / gaps.length) ** 2, 0) * gaps.length) /
        Math.max(1, gaps.length - 1),
    );
    const verdict =
      model === best.model ? 'best' : -difference > Math.max(4, 2 * error) ? 'worse' : 'not clearly worse';
    return { model, score, difference, error, verdict, unreliable };
  });
}
