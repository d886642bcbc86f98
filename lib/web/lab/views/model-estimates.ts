// The estimates of a fit, as the settings of a simulation that a link can hold.
import { isRecord } from '../../../core/checks.js';
import { InputError } from '../../../core/errors.js';
import type { ModelFit } from '../../../inference/compartments/model-fit.js';
import { settingsOf } from '../../../inference/compartments/parameter-settings.js';
import { covariateColumns } from '../../../inference/compartments/wanted-columns.js';
import type { Model, Parameter } from '../../../models/compartments/definition.js';
import { fullForm } from '../../../models/compartments/parameters.js';
import { formatPositions, heldPositions, type Positions } from './model-sliders.js';

/**
 * A single number moves its slider. A walk, a vector and a covariate from the data go into `estimates`, and their sliders
 * then multiply them.
 */
export function slidersAtEstimates(
  model: Model,
  { estimated, parameters, model: filled }: ModelFit,
  before: Positions,
): { sliders: string; estimates: string } {
  const positions = heldPositions(model, before);
  const many = new Map(covariateColumns(model).map(([name]) => [name, filled.parameters?.[name]]));
  for (const own of estimated) {
    const { name, lower, upper } = own;
    const rounded = (series: string): number =>
      Math.min(upper ?? Infinity, Math.max(lower ?? -Infinity, Number(parameters[series].median.toPrecision(4))));
    const setting = settingsOf([own], rounded)[name] as Parameter;
    if (typeof setting.value === 'number') positions[name] = setting.value;
    else many.set(name, setting);
  }
  return {
    sliders: formatPositions(positions),
    estimates: many.size > 0 ? JSON.stringify(Object.fromEntries(many)) : '',
  };
}

function parseEstimates(text: string): Record<string, unknown> {
  try {
    const estimates: unknown = JSON.parse(text);
    if (isRecord(estimates) && Object.values(estimates).every(isRecord)) return estimates;
  } catch {
    // A link that was cut short gets the same message.
  }
  throw new InputError('The estimates in this link are damaged. Edit the model to drop them.');
}

export function withEstimates(model: Model, text: string): Model {
  if (!text) return model;
  const estimates = parseEstimates(text);
  const parameters = Object.entries(model.parameters ?? {}).map(([name, written]) => [
    name,
    Object.hasOwn(estimates, name) ? { ...fullForm(written), ...(estimates[name] as Parameter) } : written,
  ]);
  return { ...model, parameters: Object.fromEntries(parameters) as Model['parameters'] };
}
