// The names that a model declares, and the checks of those parts that a simulation does not use.
import { InputError } from '../../core/errors.js';
import { callsIn, namesIn } from '../../numerics/formulas/syntax.js';
import type { Model } from './definition.js';
import { ModelFault, within } from './faults.js';
import { LOOK_BACK } from './functions.js';
import { parseDistribution } from './priors.js';
import { formulaOf } from './scope.js';
import { NAME } from './statements.js';

const SECTIONS = ['parameters', 'compartments', 'define', 'flows', 'pulses', 'daily'] as const;
const WHOLE_NAME = new RegExp(`^${NAME}$`, 'u');
const RESERVED = ['t', 'and', 'or', 'this'];
const MAX_NAMES = 2000;

export function checkNames(model: Model): void {
  const taken = new Map<string, string>();
  for (const section of SECTIONS) {
    for (const name of Object.keys(model[section] ?? {})) {
      within([section, name], () => {
        if (!WHOLE_NAME.test(name))
          throw new InputError('a name starts with a letter, and has only letters, digits and _.');
        if (RESERVED.includes(name)) throw new InputError(`"${name}" is a word of the language, and cannot be a name.`);
        if (taken.has(name)) throw new InputError(`"${name}" is already a name under ${taken.get(name)}.`);
        if (taken.size === MAX_NAMES)
          throw new InputError(`a model can have ${MAX_NAMES} names at most. Strata save most of them.`);
      });
      taken.set(name, section);
    }
  }
  if (Object.keys({ ...model.compartments, ...model.daily }).length === 0)
    throw new ModelFault(['compartments'], 'there are none.');
  for (const [column, text] of Object.entries(model.observe ?? {}))
    within(['observe', column], () => parseDistribution(text));
}

/** The definitions that look back or rest on a daily recursion, and so are of use only under daily and observe. */
export function onlyAtDayEnd(model: Model): Set<string> {
  const formulas = Object.entries(model.define ?? {}).map(([name, text]) => ({
    name,
    formula: within(['define', name], () => formulaOf(text)),
  }));
  const found = new Set([
    ...Object.keys(model.daily ?? {}),
    ...formulas.flatMap(({ name, formula }) => (callsIn(formula).some((own) => LOOK_BACK.includes(own)) ? name : [])),
  ]);
  for (const known of found)
    for (const { name, formula } of formulas) if (namesIn(formula).includes(known)) found.add(name);
  return found;
}
