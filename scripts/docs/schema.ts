// The JSON Schema of a model, for editors.
import { toJsonSchema } from '@valibot/to-json-schema';
import { MODEL } from '../../lib/models/compartments/schema.js';

export const SCHEMA_FILE = 'data/models/model.schema.json';

export function modelSchema(): string {
  return `${JSON.stringify({ title: 'A compartment model of Outbreak Workbook', ...toJsonSchema(MODEL) }, null, 2)}\n`;
}
