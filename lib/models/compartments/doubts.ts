// What a model may say, but seldom means.
import { parseFormula, type Formula } from '../../numerics/formulas/syntax.js';
import type { Model } from './definition.js';
import { NAME, parseFlow } from './statements.js';

/** Those that multiply the whole of a formula. */
function factorsOf(formula: Formula): string[] {
  if (formula.kind !== 'call') return formula.kind === 'name' ? [formula.name] : [];
  return formula.name === '*'
    ? formula.args.flatMap(factorsOf)
    : formula.name === '/'
      ? factorsOf(formula.args[0])
      : [];
}

/** The model must have been checked. `set` are the parameters that a run or a scenario changes. */
export function doubtsOf(model: Model, set: string[]): string[] {
  const { parameters = {}, compartments, define = {}, flows = {}, moves, pulses, daily, observe } = model;
  const doubled = Object.entries(flows).flatMap(([name, text]) => {
    const { from, rate } = parseFlow(text);
    const factors = factorsOf(rate).flatMap((own) =>
      Object.hasOwn(define, own) ? factorsOf(parseFormula(String(define[own]))) : own,
    );
    return from && factors.includes(from)
      ? `The rate of ${name} is for each person in ${from}, and is multiplied by ${from} once more. Leave that factor out, or write it as ${from}^1 if you mean it.`
      : [];
  });
  const ofParameters = Object.values(parameters).flatMap((own) =>
    typeof own === 'object' && !Array.isArray(own) ? [own.prior, own.forR0, own.walk?.sd] : [],
  );
  const formulas = [
    ofParameters,
    ...[compartments, define, flows, moves, pulses, daily, observe].map((part = {}) => Object.values(part)),
  ];
  const used = new Set(formulas.join(' ').match(new RegExp(NAME, 'gu')));
  const idle = [...new Set(set)].filter((name) => !used.has(name));
  return [...doubled, ...idle.map((name) => `No formula uses the parameter ${name}, so setting it changes nothing.`)];
}
