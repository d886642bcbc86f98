// The disease and the delays that all regions of a file are fitted with, and what the user must be told of them.
import { adviceAt, optionAt, type Door, type Remedy } from '../core/doors.js';
import type { Messages } from '../core/messages.js';
import type { Cases } from '../core/series.js';
import { diseaseInLabels } from '../inference/disease-in-labels.js';
import { DISEASES } from '../inference/diseases.js';
import { modelSettings, type ModelOptions } from '../inference/rt/model-specification.js';
import { NO_DISEASE, timingOf, walkTimingOf } from '../inference/rt/timing.js';

const NAME_IT: Remedy = { option: 'disease', placeholder: 'NAME', effect: 'sets one' };
const WHOLE_DELAY: Remedy = {
  option: 'delay',
  placeholder: 'MEAN,SD',
  effect: 'takes the whole delay, if they are not',
};

/** Only the default model takes a disease from the file. */
export function isDefaultModel({
  model = 'random-walk',
  likelihood,
}: Pick<ModelOptions, 'model' | 'likelihood'>): boolean {
  return model === 'random-walk' && likelihood !== 'paper';
}

/** Refuses bad options before any region is fitted. */
export function timingForFile<Options extends ModelOptions>(
  given: Options,
  regions: Cases[],
  door: Door,
): { options: Options } & Messages {
  const [options, { labels, datedBy }] = [{ ...given }, regions[0]];
  const { notes, warnings }: Messages = { notes: [], warnings: [] };
  const [isWalk, named] = [isDefaultModel(given), diseaseInLabels(labels)?.disease];
  if (isWalk && !options.disease && regions.some((own) => diseaseInLabels(own.labels)?.disease !== named)) {
    notes.push(`The regions do not all name one disease, so none is taken from the file${adviceAt(door, NAME_IT)}.`);
    options.disease = NO_DISEASE;
  }
  const nameOf = (option: string): string => optionAt(door, option);
  const timing = isWalk ? walkTimingOf(options, { labels }, nameOf) : timingOf(options, undefined, nameOf);
  modelSettings(options);
  if (timing.generationTimeFrom === 'paper' && !options.latentPeriod && named && named !== 'covid-19') {
    const remedy =
      given.likelihood === 'paper'
        ? `. Give its ${nameOf('latentPeriod')} and ${nameOf('infectiousPeriod')}`
        : adviceAt(door, { option: 'disease', value: named, effect: 'takes its own times' });
    warnings.push(
      `The file names ${DISEASES[named].name}, but this model keeps its paper's periods for COVID-19${remedy}.`,
    );
  }
  if (options.onsetToReport && (datedBy === 'onset' || datedBy === 'infection')) {
    warnings.push(
      `The cases are dated by ${datedBy}, so the delay from onset to report was not added${adviceAt(door, WHOLE_DELAY)}.`,
    );
    delete options.onsetToReport;
  }
  return { options, notes, warnings };
}
