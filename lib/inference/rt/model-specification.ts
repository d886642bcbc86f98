// The choices and the data that define one region's model.
import { mean } from 'simple-statistics';
import * as v from 'valibot';
import { InputError } from '../../core/errors.js';
import { checkPart, choice, number, settings, trueOrFalse, type Checked, type Given } from '../../core/options.js';
import type { Cases } from '../../core/series.js';
import { momentsOf } from '../../models/day-distribution.js';
import type { Disease } from '../../models/seir.js';
import { completenessOf } from '../completeness.js';
import { fitWindow, WINDOW_OPTIONS, type ScreenedWindow, type Window } from './estimation-window.js';
import { PAPER_WIDTHS, PRIOR_WIDTHS, type PriorWidths } from './priors.js';
import { isRightTruncated } from './right-truncation.js';
import { screened, usableCounts } from './screening.js';
import { volatilityFactorOf } from './short-wave.js';
import { periodsOf, RENEWAL_ONLY, TIMING_OPTIONS, timingOf, walkTimingOf, type Timing } from './timing.js';

export const MODEL_OPTIONS = {
  /** The form of R(t). Default: `random-walk`, which may turn on any day. `paper-walk` is the paper's walk. */
  model: v.optional(choice(['random-walk', 'tanh', 'constant', 'paper-walk']), 'random-walk'),
  /** Default: `daily`, negative binomial on new cases. `paper` is the paper's Student-t on running totals. */
  likelihood: v.optional(choice(['daily', 'paper']), 'daily'),
  ...TIMING_OPTIONS,
  /**
   * Of forward Euler, by which the `paper` likelihood runs SEIR. Default: 1, as in the paper. If it is given, the models
   * other than `random-walk` run by Euler with the `daily` likelihood too, and not by the renewal equation.
   */
  stepsPerDay: v.optional(number({ min: 1, max: 24, whole: true })),
  /** Whether to fit wild counts, and last counts that look incomplete, as they stand. Default: false. */
  allCounts: v.optional(trueOrFalse),
  /** Standard deviations in place of those in the paper's Tables 1 and 2, to see how much they matter. */
  priorWidths: v.optional(settings(PRIOR_WIDTHS)),
};
export interface ModelOptions
  extends Given<typeof TIMING_OPTIONS>, Given<typeof MODEL_OPTIONS & typeof WINDOW_OPTIONS> {}

export interface RenewalInputs extends Timing {
  /** For how many days before the first date the walk runs, as the first counts were infected then. */
  lead: number;
  /** Those infected elsewhere, by day of infection from the first of those days. The last holds from then on. */
  imports?: number[];
  /** Only for one short wave: how many times as fast as usual R may move. */
  volatilityFactor?: number;
}

/** All that defines one region's posterior, as plain data. */
export interface ModelSpecification extends Disease, Required<Pick<ModelOptions, 'model' | 'likelihood'>> {
  region: string;
  population: number | null;
  window: Window;
  /** Without it, the model is SEIR by forward Euler. */
  renewal?: RenewalInputs;
  /** Only if more than 1. */
  stepsPerDay?: number;
  /** Only if they are not the paper's. */
  priorWidths?: PriorWidths;
}

/** That of the default model, which has a sampler of its own. */
export interface WalkSpecification extends ModelSpecification {
  window: ScreenedWindow;
  renewal: RenewalInputs;
}

export function isRenewalWalk(problem: ModelSpecification): problem is WalkSpecification {
  return problem.model === 'random-walk' && problem.renewal !== undefined;
}

const MAX_PAPER_WALK_DAYS = 150;
/** Imports to come are taken to be as many as in so many last days. */
const RECENT_DAYS = 14;

function usesRenewal({ model = 'random-walk', likelihood = 'daily', stepsPerDay }: ModelOptions): boolean {
  return likelihood === 'daily' && (model === 'random-walk' || stepsPerDay === undefined);
}

type Settings = Omit<ModelSpecification, 'region' | 'population' | 'window' | 'renewal'>;

/** Checks the options that all regions share. */
export function modelSettings(options: ModelOptions): Settings {
  return settingsOf(checkPart(MODEL_OPTIONS, options));
}

function settingsOf(checked: Checked<typeof MODEL_OPTIONS>): Settings {
  const { model, likelihood, stepsPerDay = 1, priorWidths = PAPER_WIDTHS } = checked;
  const isChanged = (name: keyof PriorWidths): boolean => priorWidths[name] !== PAPER_WIDTHS[name];
  // A setting that the model has no use for would otherwise seem not to matter.
  if (isChanged('initialState') && likelihood !== 'paper') {
    throw new InputError(`priorWidths.initialState is for the paper likelihood, not the ${likelihood} one.`);
  }
  if (isChanged('reproductionNumber') && model === 'random-walk') {
    throw new InputError('priorWidths.reproductionNumber is for the models tanh, constant and paper-walk.');
  }
  if (checked.generationTimeError && model !== 'random-walk')
    throw new InputError('The error of the generation time is for the random-walk model.');
  // A delay from onset is left to each series, whose labels may name the disease that it needs.
  if (usesRenewal(checked)) timingOf(checked, model === 'random-walk' ? 'onset' : undefined);
  else if (RENEWAL_ONLY.some((name) => checked[name] !== undefined)) {
    const cause = likelihood === 'paper' ? 'The paper likelihood' : 'With stepsPerDay the model';
    throw new InputError(`${cause} runs SEIR, which takes two periods and no disease, generation time or delay.`);
  }
  return {
    model,
    likelihood,
    ...periodsOf(checked),
    ...(stepsPerDay > 1 && { stepsPerDay }),
    ...((isChanged('initialState') || isChanged('reproductionNumber')) && { priorWidths }),
  };
}

function renewalInputs(timing: Timing, model: ModelSpecification['model'], window: Window): RenewalInputs {
  const { imported } = window;
  const delay = momentsOf(timing.delay);
  const lead = model === 'random-walk' && timing.delayFrom !== 'latent' ? Math.ceil(delay.mean + delay.sd) : 0;
  if (model !== 'random-walk') {
    delete timing.generationTimeError;
    delete timing.delayError;
  }
  const volatilityFactor =
    model === 'random-walk' ? volatilityFactorOf(window, momentsOf(timing.generationTime).mean) : 1;
  const inputs = { ...timing, lead, ...(volatilityFactor > 1 && { volatilityFactor }) };
  if (!imported) return inputs;
  const [early, late] = [imported.slice(0, RECENT_DAYS), imported.slice(-RECENT_DAYS)].map(mean);
  const shift = Math.round(delay.mean) - lead;
  const imports = Array.from({ length: imported.length - shift }, (_, day) => imported[day + shift] ?? early);
  return { ...inputs, imports: [...imports, late] };
}

export function specifyModel(cases: Cases, options: ModelOptions): ModelSpecification {
  const checked = checkPart(MODEL_OPTIONS, options);
  const chosen = settingsOf(checked);
  const { region, population = null } = cases;
  const isRenewal = usesRenewal(checked);
  let window = fitWindow(cases, options, isRenewal);
  const screening = { allCounts: checked.allCounts, isTruncated: isRightTruncated(cases, options.until) };
  if (isRenewal) window = screened(window, completenessOf(cases), screening);
  if (chosen.model === 'paper-walk' && window.dates.length > MAX_PAPER_WALK_DAYS) {
    throw new InputError(
      `${region}: the paper's walk takes up to ${MAX_PAPER_WALK_DAYS} days, and there are ${window.dates.length}.`,
    );
  }
  if (chosen.likelihood === 'daily' && !usableCounts(window).some(({ cases }) => cases > 0)) {
    const kind = window.imported ? 'cases infected here' : 'new cases';
    throw new InputError(`${region}: there are no ${kind} from ${window.dates[0]} on, so there is nothing to fit.`);
  }
  if (!isRenewal) return { region, population, ...chosen, window };
  const timing = chosen.model === 'random-walk' ? walkTimingOf(checked, cases) : timingOf(checked, cases.datedBy);
  const periods = periodsOf({ ...checked, disease: timing.disease });
  return { region, population, ...chosen, ...periods, window, renewal: renewalInputs(timing, chosen.model, window) };
}
