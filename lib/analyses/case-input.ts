// A file as an analysis reads it: the chosen regions, and all regions, from which a forecast learns.
import { InputError } from '../core/errors.js';
import type { Messages } from '../core/messages.js';
import type { Cases } from '../core/series.js';
import type { CaseFile } from '../reader/cases.js';
import type { ReadOptions } from '../reader/options.js';
import { casesIn } from './user-files.js';

export interface CaseInput extends Omit<CaseFile, 'regions'>, Messages {
  regions: Cases[];
  /** All regions of the file, whichever are chosen. */
  learnFrom: Cases[];
  /** The date as of which it was read, if any. */
  asOf?: string;
}

export async function caseInputIn(bytes: Uint8Array, name: string, options: ReadOptions): Promise<CaseInput> {
  const chosen = { ...(await casesIn(bytes, name, options)), asOf: options.asOf };
  if (!options.regions?.length) return { ...chosen, learnFrom: chosen.regions };
  try {
    return { ...chosen, learnFrom: (await casesIn(bytes, name, { ...options, regions: undefined })).regions };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const note = 'The file cannot be read whole, so the forecast learns from the chosen regions alone.';
    return { ...chosen, notes: [...chosen.notes, note], learnFrom: chosen.regions };
  }
}
