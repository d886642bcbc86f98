// Flags. Each takes its check and its choices from the library's option of the same meaning.
import { Option } from 'commander';
import type * as v from 'valibot';
import { InputError } from '../core/errors.js';
import { optionKind, parse } from '../core/options.js';
import { parseTyped } from '../core/typed-options.js';
import { THREADS } from '../host/threads.js';
import { SEED } from '../numerics/random.js';

/** `usage` is such as "--days <n>". A flag for a list can be repeated. */
export function flag(usage: string, about: string, schema: v.GenericSchema): Option {
  const option = new Option(usage, about);
  const { type, choices } = optionKind(schema);
  if (type === 'boolean') return option;
  if (type === 'array')
    return option.argParser((typed, earlier: unknown) =>
      [earlier ?? [], parseTyped(schema, typed, option.long as string)].flat(),
    );
  const read = choices ? option.choices(choices).parseArg?.bind(option) : undefined;
  let first: string | undefined;
  return option.argParser((typed) => {
    // Commander would keep the last, and say nothing.
    if ((first ??= typed) !== typed)
      throw new InputError(
        `${option.long} is given twice, as ${JSON.stringify(first)} and ${JSON.stringify(typed)}. It takes one value.`,
      );
    return read ? read(typed, undefined) : parseTyped(schema, typed, option.long as string);
  });
}

/** Likewise, with the option's default, which the help then shows. */
export function flagWithDefault(usage: string, about: string, schema: v.GenericSchema): Option {
  return flag(usage, about, schema).default(parse(schema, undefined));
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
