// The flags that say which disease a fit assumes: its generation time, and the delay from infection to the file's dates.
import { Option, type Command } from 'commander';
import type * as v from 'valibot';
import { InputError } from '../core/errors.js';
import { parse } from '../core/options.js';
import { flagName } from '../core/typed-options.js';
import { DISEASES } from '../inference/diseases.js';
import { NO_DISEASE, PAPER_PERIODS, RENEWAL_ONLY, TIMING_OPTIONS, type Days } from '../inference/rt/timing.js';
import { flag } from './options.js';

/** Only in `--delay` may text stand, for the path of a line list. */
export interface DelayFlag {
  delay?: Days | string;
}

function numbersIn(typed: string): number[] | undefined {
  const numbers = typed.split(',').map((part) => (part.trim() === '' ? NaN : Number(part)));
  return numbers.every(Number.isFinite) ? numbers : undefined;
}

function daysIn(typed: string, name: string, schema: v.GenericSchema): unknown {
  const numbers = numbersIn(typed) ?? [];
  if (numbers.length < 2) {
    throw new InputError(
      `${name} takes MEAN,SD in days, such as 5,2, or the chances of day 0, 1, 2 and so on, but is "${typed.slice(0, 60)}".`,
    );
  }
  return parse(schema, numbers.length > 2 ? numbers : { mean: numbers[0], sd: numbers[1] }, name);
}

function errorIn(typed: string): unknown {
  const name = '--generation-time-error';
  const [mean, sd, ...rest] = numbersIn(typed) ?? [];
  if (mean === undefined || rest.length > 0)
    throw new InputError(`${name} takes MEAN or MEAN,SD in days, but is "${typed.slice(0, 60)}".`);
  return parse(TIMING_OPTIONS.generationTimeError, { mean, sd }, name);
}

export function addTimingFlags(command: Command): Command {
  const { disease, generationTime, delay, onsetToReport, latentPeriod, infectiousPeriod } = TIMING_OPTIONS;
  const isPath = (typed: string): boolean => /[^\d\s.,;+-]/.test(typed) && !numbersIn(typed);
  for (const option of [
    flag(
      '--disease <name>',
      `${Object.keys(DISEASES).join(', ')} or ${NO_DISEASE}; sets the generation time, and the incubation period as the delay ` +
        '(default: the one that the file names; with none, there is growth and no R)',
      disease,
    ),
    new Option('--generation-time <days>', 'MEAN,SD, or the chances of day 0, 1, 2 and so on').argParser((typed) =>
      daysIn(typed, '--generation-time', generationTime),
    ),
    new Option('--generation-time-error <days>', 'MEAN or MEAN,SD: the standard errors of those').argParser(errorIn),
    new Option(
      '--delay <days|file>',
      'from infection to the date in the file, in either form; or, with --disease, a line list with dates of onset and report',
    ).argParser((typed) => (isPath(typed) ? typed : daysIn(typed, '--delay', delay))),
    new Option(
      '--onset-to-report <days>',
      'in place of --delay; the incubation period of --disease is added',
    ).argParser((typed) => daysIn(typed, '--onset-to-report', onsetToReport)),
    flag('--latent-period <days>', `the paper's models take ${PAPER_PERIODS.latentPeriod}`, latentPeriod),
    flag('--infectious-period <days>', `the paper's models take ${PAPER_PERIODS.infectiousPeriod}`, infectiousPeriod),
  ])
    command.addOption(option.helpGroup('The disease:'));
  return command;
}

/** For a model that runs SEIR by its two periods. `model` opens the message. */
export function refuseTimingFlags(flags: object, model: string, others: string[] = []): void {
  const given = [...RENEWAL_ONLY, ...others].filter((name) => (flags as Record<string, unknown>)[name] !== undefined);
  if (given.length === 0) return;
  const names = given.map((name) => `--${flagName(name)}`).join(' and ');
  throw new InputError(`${model} cannot follow ${names}. It takes --latent-period and --infectious-period.`);
}
