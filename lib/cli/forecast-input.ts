// A file as the commands that forecast read it.
import { host } from '#host';
import { caseInputIn, type CaseInput } from '../analyses/case-input.js';
import { MAX_FILE_BYTES } from '../reader/options.js';
import { openCasesWith, type OutputFlags } from './output.js';
import type { ReadFlags } from './read-flags.js';

export async function openForForecasts(
  command: string,
  file: string,
  flags: ReadFlags & OutputFlags,
  tables: string[],
): Promise<
  Pick<CaseInput, 'regions' | 'learnFrom' | 'asOf'> & { messages: Pick<CaseInput, 'notes' | 'warnings' | 'target'> }
> {
  // A pipe can be read only once.
  const bytes = host.readFile(file, MAX_FILE_BYTES);
  const { regions, learnFrom, asOf, ...messages } = await openCasesWith(command, flags, tables, (options) =>
    caseInputIn(bytes, file, options),
  );
  return { regions, learnFrom, asOf, messages };
}
