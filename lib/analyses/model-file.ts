// A model from its file, with the tables that it names read into it.
import { host } from '#host';
import { InputError } from '../core/errors.js';
import { joinMessages, reworded, type Messages } from '../core/messages.js';
import { decodeText } from '../core/text.js';
import type { Model, Parameter } from '../models/compartments/definition.js';
import { explain, ModelFault, type Path } from '../models/compartments/faults.js';
import type { Stratum } from '../models/compartments/strata.js';
import { MAX_MODEL_CHARACTERS, parseModel } from '../models/compartments/text.js';
import { readLabelled } from '../reader/labelled.js';
import { MAX_FILE_BYTES } from '../reader/options.js';
import { hasTimes, readCovariate } from './covariate-file.js';

/** A model may come from a stranger, and so cannot reach the user's other files. */
function pathWithin(folder: string, file: string): string {
  if (/^([\\/]|\w:)/.test(file) || file.split(/[\\/]/).includes('..'))
    throw new InputError("a file must be in the model's folder or below it.");
  return host.resolve(folder, file);
}

const textOf = (path: string): Model =>
  parseModel(decodeText(host.readFile(path, 4 * MAX_MODEL_CHARACTERS), path), path);

/** The full paths of the tables that a model's file names. */
export function tablesOfModel(path: string): string[] {
  const { strata = {}, parameters = {} } = textOf(path);
  return [...Object.values(strata), ...Object.values(parameters)].flatMap((own) =>
    typeof own === 'object' && 'file' in own && own.file !== undefined
      ? pathWithin(host.resolve(path, '..'), own.file)
      : [],
  );
}

/** A table with one row for each member gives a value, even if it also says when that was counted. */
async function valuesIn(
  bytes: Uint8Array,
  name: string,
  { value, byDay, column }: Parameter,
  axes: Stratum[],
): Promise<Pick<Parameter, 'value' | 'byDay'> & Partial<Messages>> {
  if (value !== undefined || byDay) throw new InputError(`give ${byDay ? 'byDay' : 'a value'} or a file, not both.`);
  const table = await readLabelled(bytes);
  const noStrata = new InputError(
    '"over" must name the strata that its rows are of, unless it has a column of dates or t.',
  );
  if (axes.some(({ members }) => members.length === 0)) throw noStrata;
  try {
    if (axes.length === 0) throw noStrata;
    return { value: table.values(axes, column) };
  } catch (byLabel) {
    if (!(byLabel instanceof InputError)) throw byLabel;
    return readCovariate(bytes, column ?? name, axes).catch((byTime: unknown) => {
      throw byTime instanceof InputError && !hasTimes(table) ? byLabel : byTime;
    });
  }
}

/** The model, and what the reader has to say of its covariates. */
export async function openModel(path: string): Promise<{ model: Model } & Messages> {
  const [model, folder, told] = [textOf(path), host.resolve(path, '..'), [] as Messages[]];
  async function fromTable<T>(place: Path, file: string, take: (bytes: Uint8Array) => Promise<T>): Promise<T> {
    try {
      return await take(host.readFile(pathWithin(folder, file), MAX_FILE_BYTES));
    } catch (error) {
      throw error instanceof InputError ? explain(model, new ModelFault(place, `${file}: ${error.message}`)) : error;
    }
  }
  const { strata = {}, parameters = {} } = model;
  for (const [name, own] of Object.entries(strata))
    if (!Array.isArray(own))
      strata[name] = await fromTable(['strata', name], own.file, async (bytes) =>
        (await readLabelled(bytes)).labels(own.column),
      );
  for (const [name, own] of Object.entries(parameters)) {
    if (typeof own !== 'object' || Array.isArray(own) || own.file === undefined) continue;
    const { file, column, ...rest } = own;
    const axes = [own.over ?? []]
      .flat()
      .map((stratum) => ({ name: stratum, members: ((strata[stratum] ?? []) as string[]).map(String) }));
    const {
      notes = [],
      warnings = [],
      ...values
    } = await fromTable(['parameters', name], file, (bytes) => valuesIn(bytes, name, { ...rest, column }, axes));
    parameters[name] = { ...rest, ...values };
    told.push(reworded({ notes, warnings }, (text) => `${file}: ${text}`));
  }
  return { model, ...joinMessages(...told) };
}

/**
 * Reads a model from a YAML or JSON file, and fills in the strata and parameters that it takes from tables beside it. A
 * parameter whose table has dates or `t` is a covariate, and each of its values holds from its day until the next. Any doubt
 * about such a table is printed.
 * @example const model = await readModel('sir.yaml')
 */
export async function readModel(path: string): Promise<Model> {
  const { model, warnings } = await openModel(path);
  for (const warning of warnings) console.warn(warning);
  return model;
}
