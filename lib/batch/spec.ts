// The file that says what a batch is to run.
import * as v from 'valibot';
import { isRecord } from '../core/checks.js';
import { InputError } from '../core/errors.js';
import { list, parse, settings, version, type Checked } from '../core/options.js';

export const MAX_SPEC_BYTES = 50e6;
const MAX_JOBS = 100_000;
const MAX_WORDS = 1000;
const MAX_WORD_LENGTH = 4096;

/** Those that print JSON. */
const COMMANDS = ['agents', 'backtest', 'fit', 'forecast', 'lag', 'network', 'read', 'rt'];

const word = v.pipe(
  v.unknown(),
  v.transform((value) => (typeof value === 'number' ? String(value) : value)),
  v.string('must be text'),
  v.maxLength(MAX_WORD_LENGTH, `is longer than ${MAX_WORD_LENGTH} characters.`),
  v.excludes('\0', 'holds a NUL character, which no command can be given.'),
  // Flags are added at the end of each job, where they would be taken for files.
  v.notValue('--', 'is "--". Write a file whose name starts with a dash as ./-name.'),
);

const command = v.pipe(
  list(word, MAX_WORDS),
  v.check(
    ([name]) => COMMANDS.includes(name),
    ({ input: [name = ''] }) => `must be one of ${COMMANDS.join(', ')} with its arguments, but is "${name}".`,
  ),
);

const strayKey = (flags: object): string | undefined =>
  Object.keys(flags).find((key) => !/^--[a-z][a-z\d-]*$/.test(key));

const flags = v.pipe(
  v.custom<Record<string, unknown[]>>(isRecord, 'must be an object such as {"--seed": [1, 2, 3]}.'),
  v.check(
    (given) => strayKey(given) === undefined,
    ({ input }) => `has "${strayKey(input)}", and not a flag such as --seed. To vary the files, list "jobs".`,
  ),
  v.record(v.string(), v.pipe(list(word, MAX_JOBS), v.nonEmpty('has no values.'))),
  v.transform((given) => Object.entries(given)),
);

const GRID = { command, flags };

const spec = settings({
  version: version(2),
  jobs: v.optional(list(command, MAX_JOBS)),
  grid: v.optional(settings(GRID)),
});

function combinations({ command, flags }: Checked<typeof GRID>): string[][] {
  const count = flags.reduce((product, [, values]) => product * values.length, 1);
  if (count > MAX_JOBS) throw new InputError(`spec.grid makes ${count} jobs, and the limit is ${MAX_JOBS}.`);
  const perJob = flags.map(([flag, values]) => flag.length + values.join().length / values.length);
  const bytes = count * perJob.reduce((sum, length) => sum + length, command.join().length);
  if (bytes > MAX_SPEC_BYTES) throw new InputError(`spec.grid makes more than ${MAX_SPEC_BYTES / 1e6} MB of jobs.`);
  return flags.reduce(
    (jobs, [flag, values]) => jobs.flatMap((job) => values.map((value) => [...job, flag, value])),
    [command],
  );
}

/** In version 1, `network` had only the paper's model. A job with a flag that came later cannot have meant that. */
function mayMeanThePapers([name, ...words]: string[]): boolean {
  return name === 'network' && !words.some((own) => /^--(model|populations|per|routes|cases)(=|$)/.test(own));
}

/** The words of each job, in order. In a grid the last flag varies fastest. */
export function jobsOfSpec(value: unknown): string[][] {
  const given = isRecord(value) ? value.version : undefined;
  const jobs = jobsIn(given === 1 ? { ...(value as object), version: 2 } : value);
  if (given === undefined && jobs.some(mayMeanThePapers))
    throw new InputError(
      `The spec has a network job and no version. Add "version": 2 to move people, or "version": 1 for the paper's model.`,
    );
  return jobs.map((job) => (given === 1 && mayMeanThePapers(job) ? [...job, '--model', 'paper'] : job));
}

function jobsIn(value: unknown): string[][] {
  const { jobs, grid } = parse(spec, value, 'spec');
  if (jobs && grid) throw new InputError('The spec has both "jobs" and "grid". Give one of them.');
  if (grid) return combinations(grid);
  if (!jobs?.length) throw new InputError('The spec has no jobs. Give a list in "jobs", or a "grid".');
  return jobs;
}
