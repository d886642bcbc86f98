// What the terminal and the page both say of a model file's fit. It loads nothing that only a page needs.
import type { ProjectionOptions } from '../../analyses/model-options.js';
import { modelAnswer, parameterRows, type ModelComparison } from '../../inference/compartments/fit-words.js';
import type { ModelFit } from '../../inference/compartments/model-fit.js';
import type { Statement } from './statements.js';

/** Up to so many fits are told in full. More get a line each. */
export const IN_FULL = 4;
export const FIT_TABLES = ['parameters', 'fitted', 'daily', 'outcomes', 'comparison'] as const;

export const COMPARISON_LEGEND =
  'The score says how well a model predicts each value when that is left out. A model is worse if it lies behind the best by more ' +
  'than 4, and by more than twice the error of that difference. Unreliable is the number of values whose scores are unsure.';

export interface NamedFit {
  /** That of its model. */
  label: string;
  /** What tells it from the command's other fits: its region, its model or both. Empty if there is no other. */
  title: string;
  fit: ModelFit;
  projection: ProjectionOptions;
}

const titled = (title: string, text: string): string => (title ? `${title}: ${text}` : text);

export function fitStatement({ title, fit }: Pick<NamedFit, 'title' | 'fit'>): Statement {
  const { headline, lines } = modelAnswer(fit);
  const standing = !fit.converged ? 'unreliable' : fit.warnings.length > 0 ? 'qualified' : undefined;
  return { standing, headline: titled(title, headline), details: lines };
}

export function comparisonStatement(title: string, [best, ...others]: ModelComparison[]): Statement {
  const verdicts = others.map(({ model, verdict }) => `${model} is ${verdict}`).join(', and ');
  return { headline: titled(title, `${best.model} predicts the data best; ${verdicts}.`) };
}

const IN_ITS_UNIT = ['mode', 'median', 'lower', 'upper', 'mean', 'sd'];

/** A row's digits follow the width of its own interval, as the other rows are in other units. */
function withOwnDigits(row: Record<string, string | number>): Record<string, string | number> {
  const decimals = Math.max(0, 1 - Math.floor(Math.log10((Number(row.upper) - Number(row.lower)) / 4)));
  const digits = { minimumFractionDigits: decimals, maximumFractionDigits: decimals };
  const textOf = (value: number): string =>
    !Number.isFinite(value) ? '–' : decimals <= 8 ? value.toLocaleString('en-US', digits) : value.toPrecision(4);
  return Object.fromEntries(
    Object.entries(row).map(([key, value]) => [key, IN_ITS_UNIT.includes(key) ? textOf(Number(value)) : value]),
  );
}

/** The many values of the walks come last. A column called `parameter` would be reworded, and these names are the user's. */
export function estimateRows(fit: ModelFit): object[] {
  const walked = new Set(fit.estimated.flatMap(({ walk, series }) => (walk ? series.map(({ name }) => name) : [])));
  const later = new Set(
    fit.estimated.flatMap(({ walk, series }) =>
      series.flatMap(({ name, t }) => (walk && t !== series[0].t ? name : [])),
    ),
  );
  return parameterRows(fit)
    .map(({ parameter, prior, ...rest }) => {
      const name = String(parameter);
      return { name, ...withOwnDigits(rest), prior: later.has(name) ? 'a step' : prior };
    })
    .sort((a, b) => Number(walked.has(a.name)) - Number(walked.has(b.name)));
}

export function estimatesLegend({ method }: ModelFit): string {
  return method === 'profile'
    ? 'Lower and upper bound the 95% profile interval.'
    : 'Lower and upper bound the 95% interval. R-hat should be at most 1.01, and the bulk ESS at least 400.';
}
