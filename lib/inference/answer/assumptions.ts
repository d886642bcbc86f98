// What a fit took as given, and so what its R is dated by. It is the first thing that a reader is told.
import { adviceAt, type Door, type Remedy } from '../../core/flags.js';
import { momentsOf, type Moments } from '../../models/day-distribution.js';
import type { Disease } from '../../models/seir.js';
import { DISEASES, type DiseaseName } from '../diseases.js';
import type { ModelSpecification } from '../reproduction/model-specification.js';
import { periodsOf, timingOf, type Timing, type TimingOptions } from '../reproduction/timing.js';

export interface Assumed extends Pick<Timing, 'generationTimeFrom' | 'delayFrom'> {
  /** Null if the times were given with no name. */
  disease: DiseaseName | null;
  generationTime: Moments;
  /** From infection to the date in the file. */
  delay: Moments;
  /** False where a part of the delay is left out, so that R trails the infections. */
  datedByInfection: boolean;
  /** All this in one paragraph. */
  text: string;
}

const ONSET_TO_REPORT: Remedy = { option: 'onsetToReport', placeholder: 'MEAN,SD', effect: 'adds that time' };
const DISEASE: Remedy = { option: 'disease', placeholder: 'NAME', effect: 'names it' };

const tenths = (days: number): number => Number(days.toFixed(1));

function inDays(chances: number[]): string {
  const { mean, sd } = momentsOf(chances);
  return `${tenths(mean)} ${tenths(mean) === 1 ? 'day' : 'days'} (sd ${tenths(sd)})`;
}

function diseaseText(timing: Timing, { latentPeriod, infectiousPeriod }: Disease): string {
  const name = timing.disease && DISEASES[timing.disease].name;
  const time = `a generation time of ${inDays(timing.generationTime)}`;
  const periods = `${latentPeriod} days latent, ${infectiousPeriod} infectious`;
  return {
    paper: `Assumed ${name ?? 'COVID-19'} with the 2020 paper's periods (${periods}): ${time}.`,
    periods: `Assumed ${name ?? 'a disease'} with the periods given (${periods}): ${time}.`,
    disease: `Assumed ${name}: ${time}.`,
    given: `Assumed ${name ?? 'a disease'} with ${time}, as given.`,
  }[timing.generationTimeFrom];
}

function datingOf({ delay, delayFrom, datedBy }: Timing, door: Door): { datedByInfection: boolean; text: string } {
  const days = inDays(delay);
  const right = (text: string): ReturnType<typeof datingOf> => ({
    datedByInfection: true,
    text: `${text}, so R is dated by infection.`,
  });
  const trailing = (text: string): ReturnType<typeof datingOf> => ({ datedByInfection: false, text });
  const event = datedBy ?? "the file's date";
  if (delayFrom === 'given') return right(`The delay from infection to ${event} is ${days}`);
  if (delayFrom === 'onset') return right(`The delay from infection to ${event} is ${days}, incubation included`);
  if (datedBy === 'infection') return right("The file's dates are those of infection");
  if (delayFrom === 'none')
    return trailing('With no delay given, R is dated as the file is, and trails the infections.');
  if (delayFrom === 'latent')
    return trailing(`The only delay is the latent period, so R trails by any further time to ${event}.`);
  if (datedBy === 'onset') return right(`The delay from infection to onset is the incubation period of ${days}`);
  return trailing(
    `The only delay is the incubation period of ${days}, so R trails by the time from onset to ${event}` +
      `${datedBy ? '' : ', unless the dates are of onset'}${adviceAt(door, ONSET_TO_REPORT)}.`,
  );
}

function limitsOf({ model, likelihood }: ModelSpecification): string[] {
  const form = { constant: 'one R for all days', tanh: 'a single step in R' }[model as string];
  return [
    ...(form ? [`The ${model} model has ${form}, so it cannot show a recent turn.`] : []),
    ...(likelihood === 'paper' ? ["The paper's likelihood makes the intervals too narrow."] : []),
  ];
}

export function assumedBy(fit: ModelSpecification, door: Door): Assumed {
  const { latentPeriod, infectiousPeriod } = fit;
  const timing = fit.renewal ?? timingOf({ latentPeriod, infectiousPeriod });
  const { generationTimeFrom, delayFrom } = timing;
  const isDefault = generationTimeFrom === 'paper' && !timing.disease;
  const { datedByInfection, text } = datingOf(timing, door);
  const other = fit.renewal ? `another generation time${adviceAt(door, DISEASE)}` : 'its own two periods';
  const rounded = (chances: number[]): Moments => {
    const { mean, sd } = momentsOf(chances);
    return { mean: Number(mean.toFixed(3)), sd: Number(sd.toFixed(3)) };
  };
  return {
    disease: isDefault ? 'covid-19' : (timing.disease ?? null),
    generationTime: rounded(timing.generationTime),
    generationTimeFrom,
    delay: rounded(timing.delay),
    delayFrom,
    datedByInfection,
    text: [
      diseaseText(timing, fit),
      text,
      ...(isDefault ? [`Another disease needs ${other}.`] : []),
      ...limitsOf(fit),
    ].join(' '),
  };
}

/** For the default forecast, of which only the renewal model knows of the disease. */
export function assumedDisease(options: TimingOptions): string {
  const timing = timingOf(options);
  const other = timing.generationTimeFrom === 'paper' && !timing.disease ? ' For another disease, use --disease.' : '';
  return `${diseaseText(timing, periodsOf(options))} A fifth of the forecast rests on that.${other}`;
}
