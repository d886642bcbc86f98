// `outbreak simulate` with a saved fit in place of a model.
import { extname } from 'node:path';
import { readJsonFile } from '../analyses/json-file.js';
import type { SimulateOptions } from '../analyses/model-options.js';
import { projectFit } from '../analyses/project-fit.js';
import { isSavedModelFit, loadModelFit } from '../analyses/saved-model-fit.js';
import { InputError } from '../core/errors.js';
import { MAX_FILE_BYTES } from '../reader/options.js';
import { isPipeOrDevice } from '../host/node/files.js';
import type { ModelFit } from '../inference/compartments/model-fit.js';
import type { Model } from '../models/compartments/definition.js';
import type { Simulation } from '../models/compartments/simulation.js';
import { settingsIn } from './typed-settings.js';

export type RunFlags = Omit<SimulateOptions, 'set' | 'scenarios'> & { set?: string[]; scenario?: string[] };

/** What is to be run, once its file is read and its flags are checked. */
export interface Plan {
  model: Model;
  warnings: string[];
  run(this: void): Promise<Simulation>;
}

/** Nothing for any other file, which is then read as a model. */
export function savedFitIn(file: string): ModelFit | undefined {
  if (extname(file).toLowerCase() !== '.json' || isPipeOrDevice(file)) return undefined;
  try {
    if (!isSavedModelFit(readJsonFile(file, MAX_FILE_BYTES))) return undefined;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
  return loadModelFit(file);
}

/** The baseline stays as it was fitted, so `--set` makes one more scenario. */
export function planOfFit(fit: ModelFit, flags: RunFlags): Plan {
  const { days, runs, seed, set = [], scenario } = flags;
  const stray = (['stochastic', 'step', 'tolerance'] as const).find((name) => flags[name] !== undefined);
  if (stray) throw new InputError(`A saved fit is run as it was fitted. Leave out --${stray}.`);
  if (days !== undefined && days < fit.days)
    throw new InputError(`--days counts from t = 0, and must be at least ${fit.days}, where the fit's data end.`);
  const name = `with ${set.join(', ')}`;
  const added = set.length > 0 ? { [name]: settingsIn(set) } : {};
  const model = { ...fit.model, scenarios: { ...fit.model.scenarios, ...added } };
  const scenarios = scenario && [...scenario, ...Object.keys(added)];
  const daysAhead = days === undefined ? undefined : days - fit.days;
  return {
    model,
    warnings: fit.warnings.map((text) => `In the fit: ${text}`),
    run: () => projectFit({ ...fit, model }, { daysAhead, runs, seed, scenarios }),
  };
}
