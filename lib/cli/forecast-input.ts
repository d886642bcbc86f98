// A file as a forecast reads it: the chosen regions, and all regions to learn from.
import { host } from '#host';
import { casesIn } from '../analyses/user-files.js';
import { InputError } from '../core/errors.js';
import type { Messages } from '../core/messages.js';
import type { Cases } from '../core/series.js';
import type { CaseFile } from '../reader/cases.js';
import { MAX_FILE_BYTES, type ReadOptions } from '../reader/options.js';
import { openCases, tell, type OutputFlags } from './output.js';
import { readOptionsOf, type ReadFlags } from './read-flags.js';

export interface ForecastInput {
  regions: Cases[];
  messages: Omit<CaseFile, 'regions'> & Messages;
  /** All regions of the file, whichever are chosen. */
  allRegions(this: void): Promise<Cases[]>;
}

export async function openForForecasts(
  command: string,
  file: string,
  flags: ReadFlags & OutputFlags,
  tables: string[],
): Promise<ForecastInput> {
  // A pipe can be read only once.
  const bytes = host.readFile(file, MAX_FILE_BYTES);
  const read = (options: ReadOptions): Promise<CaseFile> => casesIn(bytes, file, options);
  const { regions, ...messages } = await openCases(command, file, flags, tables, read);
  const tryReading = (changes: ReadOptions): Promise<Cases[] | undefined> =>
    read({ ...readOptionsOf(flags), ...changes }).then(
      (own) => own.regions,
      (error: unknown) => {
        if (!(error instanceof InputError)) throw error;
        return undefined;
      },
    );

  async function allRegions(): Promise<Cases[]> {
    const all = flags.region ? await tryReading({ regions: undefined }) : regions;
    if (!all)
      tell(messages, {
        notes: ['The file cannot be read whole, so the forecast learns from the chosen regions alone.'],
      });
    return all ?? regions;
  }

  return { regions, messages, allRegions };
}
