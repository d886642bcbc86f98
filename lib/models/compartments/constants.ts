// What follows from a model's parameters alone.
import { InputError } from '../../core/errors.js';
import { valuesOf } from '../../numerics/formulas/program.js';
import { BY_PAIR, CONSTANT } from '../../numerics/formulas/terms.js';
import type { Compiled } from './compiled.js';
import type { Model } from './definition.js';
import { ModelFault } from './faults.js';
import { basicReproductionNumber, infectionsOf } from './next-generation.js';
import { fullForm } from './parameters.js';
import { membersOf, seriesName } from './strata.js';

export function constantsOf(
  model: Model,
  compiled: Compiled,
): { R0: number | null; constants: Record<string, number>; notes: string[] } {
  const { scope, definitions, terms, strata } = compiled.system;
  const parameters = Object.entries(model.parameters ?? {}).filter(([, written]) => fullForm(written));
  const named = [
    ...parameters.map(([name]) => ({ name, term: scope.named(name) })),
    ...definitions.filter(({ term }) => term.varies === CONSTANT),
  ].filter(({ term }) => !term.shape.includes(BY_PAIR));
  const values = valuesOf(
    terms.sizes,
    named.map(({ term }) => [term, term.shape]),
  );
  const names = named.flatMap(({ name, term }) =>
    membersOf(strata, term.shape).map((members) => seriesName(name, members)),
  );
  const constants = Object.fromEntries(names.map((name, k) => [name, values[k]]));
  try {
    return { R0: basicReproductionNumber(compiled, infectionsOf(model)), constants, notes: [] };
  } catch (error) {
    if (error instanceof ModelFault || !(error instanceof InputError)) throw error;
    return { R0: null, constants, notes: [`There is no R0, since ${error.message}`] };
  }
}
