// Flags. Each takes its check and its choices from the library's option of the same meaning.
import { Option, type Command } from 'commander';
import type * as v from 'valibot';
import { optionKind, parse } from '../core/options.js';
import { parseTyped } from '../core/typed-options.js';
import { THREADS } from '../host/threads.js';
import { SEED } from '../numerics/random.js';

/** `usage` is such as "--days <n>". A flag for a list can be repeated. */
export function flag(usage: string, about: string, schema: v.GenericSchema): Option {
  const option = new Option(usage, about);
  const { type, choices } = optionKind(schema);
  if (type === 'boolean') return option;
  if (choices) return option.choices(choices);
  return option.argParser((typed, earlier: unknown) => {
    const value = parseTyped(schema, typed, option.long as string);
    return type === 'array' ? [earlier ?? [], value].flat() : value;
  });
}

/** Likewise, with the option's default, which the help then shows. */
export function flagWithDefault(usage: string, about: string, schema: v.GenericSchema): Option {
  return flag(usage, about, schema).default(parse(schema, undefined));
}

/** The flags that the user gave, without those that only have their defaults. */
export function typedFlags(command: Command): Record<string, unknown> {
  return Object.fromEntries(
    Object.entries(command.opts()).filter(([name]) => command.getOptionValueSource(name) !== 'default'),
  );
}

export function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map((line) => `  ${line}`).join('\n')}`;
}

export function seedOption(): Option {
  return flag('--seed <n>', `of the random numbers (default: ${SEED.default})`, SEED);
}

export function threadsOption(): Option {
  return flag('--threads <n>', 'how many; the result does not depend on it (default: one for each core)', THREADS);
}

export function jsonOption(): Option {
  return new Option('--json', 'print one JSON document');
}
