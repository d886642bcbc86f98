// A model from its file, with the tables that it names read into it.
import { host } from '#host';
import { InputError } from '../core/errors.js';
import { decodeText } from '../core/text.js';
import type { Model } from '../models/compartments/definition.js';
import { explain, ModelFault, type Path } from '../models/compartments/faults.js';
import { MAX_MODEL_CHARACTERS, parseModel } from '../models/compartments/text.js';
import { readLabelled, type LabelledTable } from '../reader/labelled.js';
import { MAX_FILE_BYTES } from '../reader/options.js';

/** A model may come from a stranger, and so cannot reach the user's other files. */
function pathWithin(folder: string, file: string): string {
  if (/^([\\/]|\w:)/.test(file) || file.split(/[\\/]/).includes('..'))
    throw new InputError("a file must be in the model's folder or below it.");
  return host.resolve(folder, file);
}

/**
 * Reads a model from a YAML or JSON file, and fills in the strata and parameters that it takes from tables beside it.
 * @example const model = await readModel('sir.yaml')
 */
export async function readModel(path: string): Promise<Model> {
  const model = parseModel(decodeText(host.readFile(path, 4 * MAX_MODEL_CHARACTERS), path), path);
  const folder = host.resolve(path, '..');
  async function fromTable<T>(place: Path, file: string, take: (table: LabelledTable) => T): Promise<T> {
    try {
      return take(await readLabelled(host.readFile(pathWithin(folder, file), MAX_FILE_BYTES)));
    } catch (error) {
      throw error instanceof InputError ? explain(model, new ModelFault(place, `${file}: ${error.message}`)) : error;
    }
  }
  const { strata = {}, parameters = {} } = model;
  for (const [name, own] of Object.entries(strata))
    if (!Array.isArray(own))
      strata[name] = await fromTable(['strata', name], own.file, (table) => table.labels(own.column));
  for (const [name, own] of Object.entries(parameters)) {
    if (typeof own !== 'object' || Array.isArray(own) || own.file === undefined) continue;
    const { file, column, ...rest } = own;
    const axes = [own.over ?? []]
      .flat()
      .map((stratum) => ({ name: stratum, members: ((strata[stratum] ?? []) as string[]).map(String) }));
    const value = await fromTable(['parameters', name], file, (table) => {
      if (own.value !== undefined) throw new InputError('give a value or a file, not both.');
      if (axes.length === 0 || axes.some(({ members }) => members.length === 0))
        throw new InputError('"over" must name the strata that its rows are of.');
      return table.values(axes, column);
    });
    parameters[name] = { ...rest, value };
  }
  return model;
}
