// What follows from a model's parameters alone.
import { InputError } from '../../core/errors.js';
import { valuesOf } from '../../numerics/formulas/reuse.js';
import { BY_PAIR, CONSTANT } from '../../numerics/formulas/terms.js';
import type { Compiled } from './compiled.js';
import type { Model } from './definition.js';
import { basicReproductionNumber, infectionsOf } from './next-generation.js';
import { fullForm } from './parameters.js';
import type { ScenarioRuns } from './simulation.js';
import { membersOf, seriesName } from './strata.js';

export function constantsOf(model: Model, compiled: Compiled): Record<string, number> {
  const { scope, definitions, terms, strata } = compiled.system;
  const parameters = Object.entries(model.parameters ?? {}).filter(([, written]) => fullForm(written));
  const named = [
    ...parameters.map(([name]) => ({ name, term: scope.named(name) })),
    ...definitions.filter(({ term }) => term.varies === CONSTANT),
  ].filter(({ term }) => !term.shape.includes(BY_PAIR));
  const values = valuesOf(
    terms,
    named.map(({ term }) => term),
  );
  const names = named.flatMap(({ name, term }) =>
    membersOf(strata, term.shape).map((members) => seriesName(name, members)),
  );
  return Object.fromEntries(names.map((name, k) => [name, values[k]]));
}

type Reproduction = Pick<ScenarioRuns, 'R0' | 'whyNoR0'>;

/** In a large model it takes as long as a run does, so it waits until it is read. */
export function withReproduction<T extends object>(rest: T, model: Model, compiled: Compiled): T & Reproduction {
  const infections = infectionsOf(model);
  let known: Reproduction | undefined;
  function work(): Reproduction {
    try {
      return { R0: basicReproductionNumber(compiled, infections), whyNoR0: null };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return { R0: null, whyNoR0: error.message };
    }
  }
  return {
    get R0() {
      return (known ??= work()).R0;
    },
    get whyNoR0() {
      return (known ??= work()).whyNoR0;
    },
    ...rest,
  };
}
