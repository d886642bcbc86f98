// From the flags of the disease to the options of a fit, before any region is fitted.
import { existsSync } from 'node:fs';
import { isDefaultModel, timingForFile } from '../analyses/file-timing.js';
import { openCaseFile, withFlagWarnings } from '../analyses/user-files.js';
import { InputError } from '../core/errors.js';
import { reworded, type Messages } from '../core/messages.js';
import type { Cases } from '../core/series.js';
import { flagName } from '../core/typed-options.js';
import { estimateDelay } from '../inference/completeness.js';
import { diseaseInLabels } from '../inference/disease-in-labels.js';
import type { ModelOptions } from '../inference/rt/model-specification.js';
import { NO_DISEASE } from '../inference/rt/timing.js';
import type { ModelFlags } from './model-flags.js';
import { settingsOf, tell } from './output.js';
import { refuseTimingFlags } from './timing-flags.js';

/** The flags with a line list replaced by the delay that it gives, so that they also serve to repeat the run. */
export type Settled<Flags> = Omit<Flags, 'delay'> & { delay?: Exclude<ModelFlags['delay'], string> };
type Flags = ModelFlags & { asOf?: string; model?: ModelOptions['model'] };

/** The library refuses these too, but not by the names of flags, and only once a line list has been read. */
const CONFLICTS = [
  ['generationTime', 'latentPeriod'],
  ['generationTime', 'infectiousPeriod'],
  ['delay', 'onsetToReport'],
] as const;

async function fromLineList(
  file: string,
  disease: string | undefined,
  asOf: string | undefined,
  messages: Messages,
): Promise<object> {
  if (!existsSync(file))
    throw new InputError(`--delay takes MEAN,SD, chances by day or a line list, and there is no file "${file}".`);
  if (!disease || disease === NO_DISEASE)
    throw new InputError('A line list gives the delay from onset only. Add --disease for the incubation period.');
  const { regions, warnings, notes } = withFlagWarnings(await openCaseFile(file, { asOf }), 'terminal');
  if (!regions.some(({ revisions, datedBy }) => revisions?.source === 'line-list' && datedBy === 'onset'))
    throw new InputError(`--delay: ${file} is not a line list with a date of onset and a second date for each case.`);
  const { mean, sd, byDay, cases } = estimateDelay(regions);
  const estimated =
    `From onset to the second date takes ${mean.toFixed(1)} days on average (sd ${sd.toFixed(1)}), ` +
    `estimated from ${cases} cases with allowance for those not yet reported.`;
  // The first note says which columns were read. The others are about counts, which the delay does not use.
  tell(
    messages,
    reworded({ notes: [notes[0], estimated], warnings }, (text) => `--delay ${file}: ${text}`),
  );
  // Typed as a flag, fewer than three numbers would be a mean and an sd.
  const chances = Array.from({ length: Math.max(3, byDay.length) }, (_, day) =>
    Number((byDay[day] ?? 0).toPrecision(4)),
  );
  const { file: name, sha256 } = settingsOf(file, {});
  return { delay: undefined, onsetToReport: chances, lineList: { file: name, sha256 } };
}

/** Refuses flags that conflict, and reads a line list that stands for the delay. */
export async function readTimingFlags<F extends Flags>(
  given: F,
  regions: Cases[],
  messages: Messages,
): Promise<Settled<F>> {
  if (given.likelihood === 'paper') refuseTimingFlags(given, '--likelihood paper runs SEIR, which');
  for (const pair of CONFLICTS.filter((names) => names.every((name) => given[name] !== undefined)))
    throw new InputError(`Give --${pair.map(flagName).join(' or --')}, not both.`);
  const disease = given.disease ?? (isDefaultModel(given) ? diseaseInLabels(regions[0].labels)?.disease : undefined);
  const estimated = typeof given.delay === 'string' && (await fromLineList(given.delay, disease, given.asOf, messages));
  return { ...given, ...estimated } as Settled<F>;
}

/** For a command that fits the regions by itself. */
export async function settleTiming<F extends Flags>(
  given: F,
  regions: Cases[],
  messages: Messages,
): Promise<Settled<F>> {
  const { options, ...told } = timingForFile(await readTimingFlags(given, regions, messages), regions, 'terminal');
  tell(messages, told);
  return options;
}
