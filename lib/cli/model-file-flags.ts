// The flags that change a model file's run, which `simulate` and `fit` share.
import { Option } from 'commander';
import { SIMULATE_OPTIONS } from '../analyses/model-options.js';
import { flag } from './options.js';

export function setOption(about: string): Option {
  return new Option('--set <name=value>', `${about}; can be repeated`).argParser((typed, earlier: string[] = []) => [
    ...earlier,
    typed,
  ]);
}

export function scenarioOption(): Option {
  const about = 'run only this one beside the baseline; can be repeated (default: all)';
  return flag('--scenario <name>', about, SIMULATE_OPTIONS.scenarios);
}
