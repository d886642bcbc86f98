// The flags that say how a file is read, which all commands share.
import type { Command, Option } from 'commander';
import * as v from 'valibot';
import { InputError } from '../core/errors.js';
import type { Given } from '../core/options.js';
import { flagName } from '../core/typed-options.js';
import { CASE_HINTS, READ_OPTIONS, type FlagHelp, type ReadOptions } from '../reader/options.js';
import { flag } from './options.js';

export type ReadFlags = Omit<ReadOptions, 'regions'> & { region?: string[] };

type Hints = Record<string, v.OptionalSchema<v.GenericSchema, undefined>>;

/** Commander would keep the last of two values and say nothing, though the user may mean both columns. */
function once(option: Option): Option {
  const read = option.parseArg?.bind(option);
  if (!read) return option;
  return option.argParser((typed, earlier: unknown) => {
    const value = read(typed, earlier);
    if (earlier === undefined || earlier === value || Array.isArray(value)) return value;
    throw new InputError(
      `${option.long} is given twice, as ${JSON.stringify(earlier)} and ${JSON.stringify(value)}. It takes one value.`,
    );
  });
}

/** A flag for each of the reader's `hints`, with `prefix` before its name. */
export function addFileFlags(command: Command, heading: string, hints: Hints, prefix = ''): Command {
  for (const [name, { wrapped }] of Object.entries(hints)) {
    const { value, about } = v.getMetadata(wrapped) as unknown as FlagHelp;
    command.addOption(
      once(flag(`--${prefix}${flagName(name)}${value ? ` <${value}>` : ''}`, about, wrapped)).helpGroup(heading),
    );
  }
  return command;
}

export function addCaseFlags(command: Command): Command {
  command
    .argument('<file>', 'counts or a line list, as CSV, TSV, xlsx, JSON or Parquet, also in gz or zip')
    .addOption(
      flag(
        '--region <name>',
        "by name, code or the file's spelling; can be repeated (default: all)",
        READ_OPTIONS.regions,
      ),
    )
    .addOption(
      flag(
        '--population <n>',
        'of each region (default: from the file, or our table of countries)',
        READ_OPTIONS.population,
      ),
    );
  return addFileFlags(command, 'If the file cannot be worked out:', CASE_HINTS);
}

/** The values of the flags that `addFileFlags` made. */
export function hintsIn<H extends Hints>(flags: object, hints: H, prefix = ''): Given<H> {
  const given = new Map(Object.entries(flags).map(([key, value]) => [flagName(key), value as unknown]));
  return Object.fromEntries(Object.keys(hints).map((name) => [name, given.get(prefix + flagName(name))])) as Given<H>;
}

export function readOptionsOf(flags: ReadFlags): ReadOptions {
  return { ...hintsIn(flags, CASE_HINTS), regions: flags.region, population: flags.population };
}
