// What a model asks of the data.
import type { WantedColumns } from '../../core/observations.js';
import type { Model } from '../../models/compartments/definition.js';
import { ModelFault, within } from '../../models/compartments/faults.js';
import { checkNames } from '../../models/compartments/names.js';
import { fullForm } from '../../models/compartments/parameters.js';
import { formulaOf } from '../../models/compartments/scope.js';
import { strataOf } from '../../models/compartments/strata.js';
import { namesIn } from '../../numerics/formulas/syntax.js';

/** By the names of the parameters that take their values from the data, the columns that they name. */
export function covariateColumns({ parameters = {} }: Model): [string, string][] {
  return Object.entries(parameters).flatMap(([name, written]) => {
    const { column, file, byDay } = fullForm(written) ?? {};
    return column !== undefined && !file && !byDay ? [[name, column]] : [];
  });
}

export function wantedColumns(model: Model): WantedColumns {
  checkNames(model);
  const { parameters, compartments, define, flows, pulses, daily, observe = {} } = model;
  if (Object.keys(observe).length === 0)
    throw new ModelFault(
      ['observe'],
      'a fit needs this. Name a column of the data there with its distribution, as in "cases: poisson(infection)".',
    );
  const own = new Set([
    't',
    'pi',
    ...Object.keys({ ...model.strata, ...parameters, ...compartments, ...define, ...flows, ...pulses, ...daily }),
  ]);
  const others = Object.entries(observe).flatMap(([name, text]) =>
    within(['observe', name], () => namesIn(formulaOf(text))),
  );
  const columns = [
    ...Object.keys(observe),
    ...others.filter((name) => !own.has(name)),
    ...covariateColumns(model).map(([, column]) => column),
  ];
  return { columns: [...new Set(columns)], strata: strataOf(model) };
}
