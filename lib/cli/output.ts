// What the commands for users' files print and write.
import { basename, resolve } from 'node:path';
import { failureOf, type Failure } from '../analyses/failures.js';
import { InputError } from '../core/errors.js';
import { joinMessages, type Messages } from '../core/messages.js';
import { hashOfFile, isPipeOrDevice } from '../host/node/files.js';
import { packageVersion } from '../host/node/installation.js';
import { claimOutputFolder, writeOutputFolder, type Files } from '../host/node/output-folder.js';
import { Spool } from '../host/node/spool.js';
import { rowsText } from '../notebook/views.js';
import type { CaseFile } from '../reader/cases.js';
import type { ReadOptions } from '../reader/options.js';
import { readOptionsOf, type ReadFlags } from './read-flags.js';

export interface OutputFlags {
  out?: string;
  json?: boolean;
}

/** A name from a user's file, without what would steer the terminal. */
export const oneLine = (text: string): string => text.replace(/\p{Cc}/gu, ' ');

export function tableLines(list: object[], legend?: string): string {
  return rowsText(list) + (legend ? `\n\n${legend}` : '');
}

export function printTable(list: object[], legend?: string): void {
  console.log(tableLines(list, legend));
}

export function printMessages({ notes = [], warnings = [] }: Partial<Messages>): void {
  for (const note of notes) console.warn(`note: ${note}`);
  for (const warning of warnings) console.warn(`warning: ${warning}`);
}

/** Prints `more` at once, and adds them to the command's `messages`, which go into its JSON and its page. */
export function tell(messages: Messages, more: Partial<Messages>): void {
  printMessages(more);
  Object.assign(messages, joinMessages(messages, more));
}

/** Reads the cases and says how. It also checks that the output folder has room for the report and its `tables`. */
export async function openCasesWith<Read extends Messages>(
  command: string,
  flags: ReadFlags & OutputFlags,
  tables: string[],
  read: (options: ReadOptions) => Promise<Read>,
): Promise<Read> {
  const cases = await read(readOptionsOf(flags));
  if (flags.out)
    await claimOutputFolder(flags.out, command, ['index.html', 'results.json', ...tables.map((name) => `${name}.csv`)]);
  printMessages(cases);
  return cases;
}

export async function openCases(
  command: string,
  file: string,
  flags: ReadFlags & OutputFlags,
  tables: string[],
  takesLevels = false,
): Promise<CaseFile> {
  const { openCaseFile } = await import('../analyses/user-files.js');
  return openCasesWith(command, flags, tables, (options) => openCaseFile(file, options, takesLevels));
}

/** With no region left, the first failure is the command's error. */
export function reportFailures(failures: Failure[], succeeded: number): void {
  if (succeeded === 0)
    throw new InputError(failures[0].error + (failures.length > 1 ? ` ${failures.length - 1} more failed too.` : ''));
  for (const error of new Set(failures.map((failure) => failure.error))) console.warn(`failed: ${error}`);
}

/** Does `work` for each region. One that the user's data do not allow is a failure, and the others still finish. */
export function forEachRegion<In extends { region: string }, Out>(
  regions: In[],
  work: (region: In) => Out,
): { done: Out[]; failures: Failure[] } {
  const result = { done: [] as Out[], failures: [] as Failure[] };
  for (const own of regions) {
    try {
      result.done.push(work(own));
    } catch (error) {
      result.failures.push(failureOf(own.region, error));
    }
  }
  reportFailures(result.failures, result.done.length);
  return result;
}

/** What it takes to get the same result again. */
export function settingsOf(file: string, flags: object): Record<string, unknown> {
  const own = Object.entries(flags).filter(([name]) => !['out', 'json', 'threads'].includes(name));
  return {
    file: basename(file),
    sha256: isPipeOrDevice(file) ? null : hashOfFile(file),
    program: packageVersion(),
    node: process.versions.node,
    ...Object.fromEntries(own),
  };
}

/** Prints the result as JSON, or as a table or text, and with `--out` writes it beside the files that `report` makes. */
export async function deliver(
  flags: OutputFlags,
  result: object | Spool,
  table: object[] | string,
  report: () => Promise<Files>,
  legend?: string,
): Promise<void> {
  const json = result instanceof Spool ? result : `${JSON.stringify({ version: 1, ...result })}\n`;
  if (flags.json)
    for (const piece of typeof json === 'string' ? [json] : json)
      await new Promise((done) => process.stdout.write(piece, done));
  else if (table !== '') console.log(typeof table === 'string' ? table : tableLines(table, legend));
  if (!flags.out) return;
  await writeOutputFolder(flags.out, (await report()).set('results.json', json), console.warn);
  (flags.json ? console.warn : console.log)(`\nReport: ${resolve(flags.out, 'index.html')}`);
}
