// The two times that a fit must be told: from one infection to the next, and from an infection to its date in the file.
import * as v from 'valibot';
import { InputError } from '../../core/errors.js';
import { list, number, options, parse, text, type Checked } from '../../core/options.js';
import type { Cases } from '../../core/series.js';
import {
  gammaByDay,
  MAX_DISTRIBUTION_DAYS,
  momentsOf,
  normalised,
  seirGenerationTime,
  sumOfDays,
  type Moments,
} from '../../models/day-distribution.js';
import { DAILY_PERIOD } from '../../models/dynamic-seir.js';
import type { Disease } from '../../models/seir.js';
import { diseaseInLabels } from '../disease-in-labels.js';
import { diseaseNamed, DISEASES, type DiseaseName } from '../diseases.js';

/** The mean and sd in days, or the chance of each number of days from 0 on. */
export type Days = Moments | number[];

/** The reproduction-number paper's, for COVID-19. */
export const PAPER_PERIODS: Disease = { latentPeriod: 2.5, infectiousPeriod: 6.5 };
/**
 * With no disease, the renewal equation still needs a generation time, but only to say how fast growth may change. The
 * counts fix the growth whatever it is. This one lies amid those of the common infections of the airways.
 */
const WORKING_GENERATION_TIME: Moments = { mean: 5, sd: 3 };
/** As the `disease`, it keeps a fit from taking the one that the file names. */
export const NO_DISEASE = 'none';
const LONGEST = 60;

function days(least: number): v.GenericSchema<Days> {
  const moments = options({
    mean: number({ min: least, max: LONGEST, unit: 'days' }),
    sd: number({ min: 0, max: LONGEST, unit: 'days' }),
  });
  const chances = v.pipe(
    list(number({ min: 0 }), MAX_DISTRIBUTION_DAYS + 1),
    v.check((own) => own.some((chance) => chance > 0), 'has no chance above zero.'),
    v.check(
      (own) => least === 0 || own[0] === 0,
      'starts with day 0, whose chance must be 0. If yours starts with day 1, put a 0 before it.',
    ),
  );
  return v.lazy((given) => (Array.isArray(given) ? chances : moments));
}

const ERROR = number({ min: 0, max: LONGEST, unit: 'days' });

export const TIMING_OPTIONS = {
  /**
   * `covid-19`, `influenza`, `rsv`, `measles`, `mpox` or `ebola`. It sets the generation time, and the incubation period
   * as the delay, with their errors. `DISEASES` has the values. By default the `random-walk` model takes the disease that
   * the series' `labels` name. With `none`, or if they name none, it gives growth and no R.
   */
  disease: v.optional(
    v.pipe(
      text,
      v.check(
        (name) => name === NO_DISEASE || Boolean(diseaseNamed(name)),
        `must be one of ${[...Object.keys(DISEASES), NO_DISEASE].join(', ')}`,
      ),
    ),
  ),
  /** From one infection to those that it causes: `{ mean, sd }` in days, or the chance of each day from 0 on. */
  generationTime: v.optional(days(1)),
  /** The standard errors of its mean and sd, which widen the intervals of the `random-walk` model. */
  generationTimeError: v.optional(options({ mean: ERROR, sd: v.optional(ERROR) })),
  /** From infection to the date in the file, in either form. R is then dated by infection. */
  delay: v.optional(days(0)),
  /** In place of `delay`: from the onset of symptoms to the date in the file. The incubation period is added. */
  onsetToReport: v.optional(days(0)),
  /** A, in days. The two periods give the generation time of SEIR. The papers' models default to 2.5, for COVID-19. */
  latentPeriod: v.optional(DAILY_PERIOD),
  /** C, in days. Likewise 6.5. */
  infectiousPeriod: v.optional(DAILY_PERIOD),
};
export type TimingOptions = Checked<typeof TIMING_OPTIONS>;

export interface Timing {
  disease?: DiseaseName;
  /** The file's own words, if the disease was taken from them. */
  namedBy?: string;
  /** The chance of each number of days, from 0 on. */
  generationTime: number[];
  generationTimeError?: Moments;
  /** With `none`, the generation time is only a working one, and the R that goes with it means nothing. */
  generationTimeFrom: 'none' | 'paper' | 'periods' | 'disease' | 'given';
  delay: number[];
  /** The standard errors of its mean and sd, where it holds a named disease's incubation period. */
  delayError?: Moments;
  /** With `none`, R is dated as the file is. With `latent`, a case counts once it is infectious, as in SEIR. */
  delayFrom: 'none' | 'latent' | 'incubation' | 'onset' | 'given';
  /** What the file's dates are the dates of, where it says so. */
  datedBy?: Cases['datedBy'];
}

/** The options that only the renewal equation can follow. */
export const RENEWAL_ONLY = ['disease', 'generationTime', 'generationTimeError', 'delay', 'onsetToReport'] as const;

function byDay(given: Days, first: number, name: string): number[] {
  if (!Array.isArray(given)) return gammaByDay(given, first, name);
  const chances = normalised(given);
  parse(number({ max: LONGEST, unit: 'days' }), momentsOf(chances).mean, `The mean of ${name}`);
  return chances;
}

/** What a message calls an option. */
type Naming = (option: keyof TimingOptions) => string;

function generationOf(given: TimingOptions, nameOf: Naming): Pick<Timing, 'generationTime' | 'generationTimeFrom'> {
  const { generationTime, latentPeriod, infectiousPeriod } = given;
  const disease = diseaseNamed(given.disease ?? '');
  const periods = [latentPeriod, infectiousPeriod].filter((period) => period !== undefined).length;
  if (generationTime && periods > 0) throw new InputError('Give a generation time or the two periods, not both.');
  if (generationTime)
    return { generationTime: byDay(generationTime, 1, nameOf('generationTime')), generationTimeFrom: 'given' };
  if (disease && periods === 1)
    throw new InputError("Give both periods, or neither. With one, the other would be the paper's for COVID-19.");
  if (disease && periods === 0)
    return { generationTime: byDay(DISEASES[disease].generationTime, 1, disease), generationTimeFrom: 'disease' };
  const own = periodsOf(given);
  const isPaper =
    own.latentPeriod === PAPER_PERIODS.latentPeriod && own.infectiousPeriod === PAPER_PERIODS.infectiousPeriod;
  return { generationTime: seirGenerationTime(own), generationTimeFrom: isPaper ? 'paper' : 'periods' };
}

function delayOf(given: TimingOptions, datedBy: Cases['datedBy'], nameOf: Naming): Pick<Timing, 'delay' | 'delayFrom'> {
  const { delay, onsetToReport } = given;
  const disease = diseaseNamed(given.disease ?? '');
  if (delay && onsetToReport) throw new InputError('Give the delay from infection or that from onset, not both.');
  if (delay) return { delay: byDay(delay, 0, nameOf('delay')), delayFrom: 'given' };
  const incubation = disease && byDay(DISEASES[disease].incubationPeriod, 0, disease);
  // Dates of onset have no such delay in them.
  if (onsetToReport && datedBy !== 'onset') {
    if (!incubation)
      throw new InputError(
        `A delay from onset needs the incubation period too. Name the disease (${nameOf('disease')}).`,
      );
    return { delay: sumOfDays(incubation, byDay(onsetToReport, 0, nameOf('onsetToReport'))), delayFrom: 'onset' };
  }
  if (datedBy === 'infection') return { delay: [1], delayFrom: 'none' };
  if (incubation) return { delay: incubation, delayFrom: 'incubation' };
  if (given.generationTime) return { delay: [1], delayFrom: 'none' };
  const { latentPeriod } = periodsOf(given);
  return { delay: byDay({ mean: latentPeriod, sd: latentPeriod }, 0, nameOf('latentPeriod')), delayFrom: 'latent' };
}

/** That of the incubation period. Where the delay has another part too, the variances add, so its sd moves less. */
function delayErrorOf(disease: DiseaseName, delay: number[]): Moments {
  const { incubationPeriod, incubationPeriodError: error } = DISEASES[disease];
  return { mean: error.mean, sd: (error.sd * incubationPeriod.sd) / momentsOf(delay).sd };
}

export function timingOf(
  given: TimingOptions,
  datedBy?: Cases['datedBy'],
  nameOf: Naming = (option) => option,
): Timing {
  const disease = diseaseNamed(given.disease ?? '');
  const generation = generationOf(given, nameOf);
  const known = disease && generation.generationTimeFrom === 'disease' ? DISEASES[disease] : undefined;
  const { mean: meanError = 0, sd: sdError = 0 } = given.generationTimeError ?? known?.generationTimeError ?? {};
  const { mean } = momentsOf(generation.generationTime);
  if (meanError > mean / 2)
    throw new InputError(`The error of the mean generation time must be at most half of it, but is ${meanError}.`);
  const delay = delayOf(given, datedBy, nameOf);
  const hasIncubation = disease && (delay.delayFrom === 'incubation' || delay.delayFrom === 'onset');
  return {
    ...(disease && { disease }),
    ...generation,
    ...(meanError + sdError > 0 && { generationTimeError: { mean: meanError, sd: sdError } }),
    ...delay,
    ...(hasIncubation && { delayError: delayErrorOf(disease, delay.delay) }),
    ...(datedBy && { datedBy }),
  };
}

/** That of the default model, which takes no disease for granted. The papers' models have their periods. */
export function walkTimingOf(
  given: TimingOptions,
  { datedBy, labels }: Pick<Cases, 'datedBy' | 'labels'>,
  nameOf?: Naming,
): Timing {
  const { disease, generationTime, latentPeriod, infectiousPeriod } = given;
  if (diseaseNamed(disease ?? '') || generationTime || latentPeriod || infectiousPeriod)
    return timingOf(given, datedBy, nameOf);
  const named = disease === NO_DISEASE ? undefined : diseaseInLabels(labels);
  if (named) return { ...timingOf({ ...given, disease: named.disease }, datedBy, nameOf), namedBy: named.label };
  if (given.generationTimeError)
    throw new InputError('The error of the generation time needs a generation time, or a disease.');
  return {
    ...timingOf({ ...given, generationTime: WORKING_GENERATION_TIME }, datedBy, nameOf),
    generationTimeFrom: 'none',
  };
}

/** Whether a fit knows the generation time, without which growth does not tell R. */
export function hasReproductionNumber({ renewal }: { renewal?: Timing }): boolean {
  return renewal?.generationTimeFrom !== 'none';
}

/** For what cannot do without R. */
export function needReproductionNumber(fit: { region: string; renewal?: Timing }, what: string): void {
  if (hasReproductionNumber(fit)) return;
  throw new InputError(
    `${fit.region}: ${what} needs R, and this fit has none. Fit again with a disease or a generation time.`,
  );
}

/** The periods as given. For a generation time, those of the SEIR model that comes closest to it. */
export function periodsOf(given: TimingOptions): Disease {
  const disease = diseaseNamed(given.disease ?? '');
  const time = given.latentPeriod ? undefined : (given.generationTime ?? (disease && DISEASES[disease].generationTime));
  if (!time) {
    const { latentPeriod = PAPER_PERIODS.latentPeriod, infectiousPeriod = PAPER_PERIODS.infectiousPeriod } = given;
    return { latentPeriod, infectiousPeriod };
  }
  const { mean, sd } = Array.isArray(time) ? momentsOf(normalised(time)) : time;
  const latentPeriod = Math.max(1, (mean - Math.sqrt(Math.max(0, 2 * sd * sd - mean * mean))) / 2);
  return { latentPeriod, infectiousPeriod: Math.max(1, mean - latentPeriod) };
}
