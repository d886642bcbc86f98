// What a fit took as given, and so what its R is dated by. It is the first thing that a reader is told.
import { adviceAt, type Door, type Remedy } from '../../core/doors.js';
import type { Cases } from '../../core/series.js';
import { momentsOf, type Moments } from '../../models/day-distribution.js';
import type { Disease } from '../../models/seir.js';
import { DISEASES, type DiseaseName } from '../diseases.js';
import type { ModelSpecification } from '../rt/model-specification.js';
import { periodsOf, timingOf, walkTimingOf, type Timing, type TimingOptions } from '../rt/timing.js';

export interface Assumed extends Pick<Timing, 'generationTimeFrom' | 'delayFrom'> {
  /** Null if none is named, or if the times were given with no name. */
  disease: DiseaseName | null;
  /** The file's own words, if the disease was taken from them. */
  namedBy?: string;
  /** Null if no disease is named. The fit then has no R. */
  generationTime: Moments | null;
  /** From infection to the date in the file. */
  delay: Moments;
  /** False where a part of the delay is left out, so that R trails the infections. */
  datedByInfection: boolean;
  /** All this in one paragraph. */
  text: string;
}

const ONSET_TO_REPORT: Remedy = { option: 'onsetToReport', placeholder: 'MEAN,SD', effect: 'adds that time' };
const DISEASE: Remedy = { option: 'disease', placeholder: 'NAME', effect: 'sets it' };
const LONGEST_LABEL = 60;

const tenths = (days: number): number => Number(days.toFixed(1));

function inDays(chances: number[]): string {
  const { mean, sd } = momentsOf(chances);
  return `${tenths(mean)} ${tenths(mean) === 1 ? 'day' : 'days'} (sd ${tenths(sd)})`;
}

function diseaseText(timing: Timing, { latentPeriod, infectiousPeriod }: Disease): string {
  const { disease, namedBy } = timing;
  const name = disease && DISEASES[disease].name;
  const time = `a generation time of ${inDays(timing.generationTime)}`;
  const periods = `${latentPeriod} days latent, ${infectiousPeriod} infectious`;
  const label = namedBy && (namedBy.length > LONGEST_LABEL ? `${namedBy.slice(0, LONGEST_LABEL)}…` : namedBy);
  return {
    none: 'No disease is assumed.',
    paper: `Assumed ${name ?? 'COVID-19'} with the 2020 paper's periods (${periods}): ${time}.`,
    periods: `Assumed ${name ?? 'a disease'} with these periods (${periods}): ${time}.`,
    disease: `Assumed ${name}${label ? `, from the file's ${JSON.stringify(label)}` : ''}: ${time}.`,
    given: `Assumed ${name ?? 'a disease'} with ${time}, as given.`,
  }[timing.generationTimeFrom];
}

function datingOf(timing: Timing, door: Door): { datedByInfection: boolean; text: string } {
  const { delay, delayFrom, datedBy } = timing;
  const [days, subject] = [inDays(delay), timing.generationTimeFrom === 'none' ? 'growth' : 'R'];
  const right = (text: string): ReturnType<typeof datingOf> => ({
    datedByInfection: true,
    text: `${text}, so ${subject} is dated by infection.`,
  });
  const trailing = (text: string): ReturnType<typeof datingOf> => ({ datedByInfection: false, text });
  const event = datedBy ?? "the file's date";
  if (delayFrom === 'given') return right(`The delay from infection to ${event} is ${days}`);
  if (delayFrom === 'onset') return right(`The delay from infection to ${event} is ${days}, incubation included`);
  if (datedBy === 'infection') return right("The file's dates are those of infection");
  if (delayFrom === 'none')
    return trailing(`With no delay given, ${subject} is dated as the file is, and trails the infections.`);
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
  const { generationTimeFrom, delayFrom, namedBy } = timing;
  const isPapers = generationTimeFrom === 'paper' && !timing.disease;
  const { datedByInfection, text } = datingOf(timing, door);
  const other = fit.renewal ? `another generation time${adviceAt(door, DISEASE)}` : 'its own two periods';
  const rounded = (chances: number[]): Moments => {
    const { mean, sd } = momentsOf(chances);
    return { mean: Number(mean.toFixed(3)), sd: Number(sd.toFixed(3)) };
  };
  const opening =
    generationTimeFrom === 'none'
      ? `No disease is assumed, so there is no R. To get it, name the disease${adviceAt(door, DISEASE)}.`
      : diseaseText(timing, fit);
  return {
    disease: isPapers ? 'covid-19' : (timing.disease ?? null),
    ...(namedBy && { namedBy }),
    generationTime: generationTimeFrom === 'none' ? null : rounded(timing.generationTime),
    generationTimeFrom,
    delay: rounded(timing.delay),
    delayFrom,
    datedByInfection,
    text: [opening, text, ...(isPapers ? [`Another disease needs ${other}.`] : []), ...limitsOf(fit)].join(' '),
  };
}

/** For the default forecast, of which only the renewal model knows of the disease. */
export function assumedByForecast(options: TimingOptions, regions: Cases[]): string {
  const texts = regions.map((cases) => {
    const timing = walkTimingOf(options, cases);
    const share =
      timing.generationTimeFrom === 'none' ? 'The forecast needs none.' : 'A fifth of the forecast rests on that.';
    return `${diseaseText(timing, periodsOf(options))} ${share}`;
  });
  return [...new Set(texts)].join('\n');
}

/** A sentence for each group of a backtest's methods. The paper's model and its tanh take nothing from the file. */
export function assumedByBacktest(options: TimingOptions, cases: Cases, methods: string[]): string[] {
  const periods = periodsOf(options);
  const groups = [
    { names: ['default', 'random-walk'], timing: walkTimingOf(options, cases) },
    { names: ['tanh', 'paper'], timing: timingOf({ ...periods, disease: options.disease }) },
  ];
  return groups.flatMap(({ names, timing }) => {
    const used = names.filter((name) => methods.includes(name));
    const rounded = { latentPeriod: tenths(periods.latentPeriod), infectiousPeriod: tenths(periods.infectiousPeriod) };
    return used.length > 0
      ? `${diseaseText(timing, rounded)} That holds for ${used.map((name) => `"${name}"`).join(' and ')}.`
      : [];
  });
}
