// `outbreak fit` takes a built-in model or model files, and each kind has flags of its own.
import { Option, type Command } from 'commander';
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { ANALYSIS_OPTIONS, FIT_OPTIONS } from '../analyses/fit-options.js';
import { DAYS, MODEL_FIT_OPTIONS, type ModelFitOptions } from '../analyses/model-options.js';
import { InputError } from '../core/errors.js';
import { optionKind, parse } from '../core/options.js';
import { flagName, parseTyped } from '../core/typed-options.js';
import { suggestion } from '../core/wording.js';
import { READ_OPTIONS } from '../reader/options.js';
import type { FitFlags } from './fit-flags.js';
import { scenarioOption, setOption } from './model-file-flags.js';
import { flag, typedFlags } from './options.js';
import type { OutputFlags } from './output.js';
import type { ReadFlags } from './read-flags.js';

export interface ModelFileFlags extends ReadFlags, OutputFlags, Omit<ModelFitOptions, 'set'> {
  /** Their paths. */
  models: string[];
  set?: string[];
  scenario?: string[];
  daysAhead?: number;
}

const BUILT_IN = [...(optionKind(FIT_OPTIONS.model).choices ?? []), 'seir'];
const FOR_FILES = ['set', 'stochastic', 'step', 'particles', 'profile', 'chains', 'warmup', 'scenario'];
const FOR_BOTH = [...Object.keys(READ_OPTIONS), 'region', 'daysAhead', 'draws', 'seed', 'threads', 'out', 'json'];

export function modelOption(): Option {
  const choices = BUILT_IN.map((name) => `"${name}"`).join(', ');
  const about = `the form of R(t), or a model file; several files are compared (choices: ${choices}, or a path)`;
  return new Option('--model <name|file>', about)
    .argParser((typed, earlier: unknown) => (Array.isArray(earlier) ? [...(earlier as string[]), typed] : [typed]))
    .default(FIT_OPTIONS.model.default);
}

export function addModelFileFlags(command: Command): Command {
  const { stochastic, step, particles, profile, chains, warmup } = MODEL_FIT_OPTIONS;
  for (const option of [
    setOption('a value for a parameter, which is then not estimated'),
    flag('--profile', 'give the mode with profile intervals, in place of sampling', profile),
    flag('--stochastic', 'with whole people and chance, by particle MCMC', stochastic),
    flag('--step <days>', 'of a stochastic model, such as 0.25 (default: event by event)', step),
    flag('--particles <n>', 'of a stochastic fit (default: as many as it needs)', particles),
    flag('--chains <n>', `how many (default: ${chains.default})`, chains),
    flag('--warmup <n>', 'transitions that tune each chain (default: by the number of parameters)', warmup),
    scenarioOption(),
  ])
    command.addOption(option.helpGroup('For a model file:'));
  return command;
}

/** A bare word that is no file was more likely meant as a name. */
function checkPath(typed: string, folder: string): void {
  if (/[./\\]/.test(typed) || (typed !== '' && existsSync(resolve(folder, typed)))) return;
  throw new InputError(
    `--model must be one of ${BUILT_IN.join(', ')} or the path of a model file, but is ${JSON.stringify(typed.slice(0, 60))}.${suggestion(typed, BUILT_IN)}`,
  );
}

/** The flags that the command has read, as those of the one kind of model or the other. Paths count from `folder`. */
export function settleFitFlags(command: Command, folder: string): FitFlags | ModelFileFlags {
  const { model, daysAhead: days, ...typed } = typedFlags(command);
  const names = (model ?? [FIT_OPTIONS.model.default]) as string[];
  const models = names.filter((name) => !BUILT_IN.includes(name));
  const isFiles = models.length > 0;
  for (const path of models) checkPath(path, folder);
  const stray = Object.keys(typed).find((name) => !FOR_BOTH.includes(name) && FOR_FILES.includes(name) !== isFiles);
  if (stray)
    throw new InputError(
      isFiles
        ? `--${flagName(stray)} is for the built-in models, and ${models[0]} is a model file.`
        : `--${flagName(stray)} is for a model file, and ${names.at(-1)} is built in. Give the file's path with --model.`,
    );
  const ahead = typeof days === 'string' && {
    daysAhead: parseTyped(isFiles ? DAYS : ANALYSIS_OPTIONS.daysAhead, days, '--days-ahead') as number,
  };
  if (!isFiles) return { ...command.opts(), ...ahead, model: names.at(-1) } as FitFlags;
  parse(MODEL_FIT_OPTIONS.draws, typed.draws, '--draws');
  if (models.length < names.length)
    throw new InputError('Only model files can be compared. Fit a built-in model in a command of its own.');
  if (new Set(models.map((path) => resolve(folder, path))).size < models.length)
    throw new InputError('--model names one file twice.');
  const unscored = ['stochastic', 'profile'].find((name) => typed[name]);
  if (unscored && models.length > 1)
    throw new InputError(`Models are compared by leave-one-out scores, which a fit with --${unscored} does not give.`);
  return { ...typed, ...ahead, models };
}
