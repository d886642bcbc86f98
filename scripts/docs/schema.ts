// The JSON Schemas of a model, for editors, and of its saved fit.
import { toJsonSchema } from '@valibot/to-json-schema';
import type * as v from 'valibot';
import { SAVED_MODEL_FIT } from '../../lib/analyses/saved-model-fit.js';
import { MODEL } from '../../lib/models/compartments/schema.js';

const textOf = (title: string, schema: v.GenericSchema): string =>
  `${JSON.stringify({ title: `${title} of Outbreak Workbook`, ...toJsonSchema(schema, { typeMode: 'input' }) }, null, 2)}\n`;

/** By their paths. */
export const SCHEMAS = {
  'data/models/model.schema.json': (): string => textOf('A compartment model', MODEL),
  'data/models/model-fit.schema.json': (): string => textOf('A saved fit of a model', SAVED_MODEL_FIT),
};
