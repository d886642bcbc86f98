import type { AnalysisOptions } from '../analyses/fit-options.js';
import type { ModelOptions } from '../inference/rt/model-specification.js';
import type { Scheme } from '../models/seir.js';
import type { ModelFlags } from './model-flags.js';
import type { OutputFlags } from './output.js';
import type { ReadFlags } from './read-flags.js';

export interface FitFlags extends ReadFlags, ModelFlags, OutputFlags, Pick<AnalysisOptions, 'weekEnds'> {
  model: NonNullable<ModelOptions['model']> | 'seir';
  daysAhead: number;
  recovered?: string;
  deaths?: string;
  scheme?: Scheme;
}
