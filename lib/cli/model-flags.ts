// The flags that set a model, which the commands that fit one share.
import type { Command, Option } from 'commander';
import { FIT_OPTIONS, type FitOptions } from '../analyses/fit-options.js';
import { choice } from '../core/options.js';
import { THRESHOLD } from '../inference/rt/estimation-window.js';
import { flag, flagWithDefault, seedOption, threadsOption } from './options.js';
import { addTimingFlags, type DelayFlag } from './timing-flags.js';

type SharedOptions = Omit<FitOptions, 'cases' | 'model'>;
export type ModelFlags = Omit<SharedOptions, 'delay'> & DelayFlag;

export function addDiseaseFlags(command: Command): Command {
  const { threshold, draws } = FIT_OPTIONS;
  command
    .addOption(
      flag(
        '--threshold <cases>',
        `start once there are more cases than this (default: ${THRESHOLD}; a small outbreak from its first case)`,
        threshold,
      ),
    )
    .addOption(flag('--draws <n>', 'of each chain', draws))
    .addOption(seedOption())
    .addOption(threadsOption());
  return addTimingFlags(command);
}

/** For the commands that fit one Bayesian model. */
export function addModelFlags(command: Command, models: string[] | Option): Command {
  const { model, likelihood, from, until, allCounts } = FIT_OPTIONS;
  command
    .addOption(
      Array.isArray(models)
        ? flag('--model <name>', 'the form of R(t)', choice(models)).default(model.default)
        : models,
    )
    .addOption(flagWithDefault('--likelihood <name>', "negative binomial on new cases, or the paper's", likelihood))
    .addOption(flag('--from <date>', 'the first day to use (default: when the cases pass the threshold)', from))
    .addOption(flag('--until <date>', 'the last day to use', until))
    .addOption(flag('--all-counts', 'fit wild counts, and last counts that look incomplete, as they stand', allCounts));
  return addDiseaseFlags(command);
}

/** Those of a command's flags that are options of a fit. */
export function modelOptionsOf(flags: SharedOptions): SharedOptions {
  return Object.fromEntries(Object.entries(flags).filter(([name]) => name in FIT_OPTIONS));
}
