// Which of a model's daily values is worked out from which, for its diagram.
import type { Model } from '../models/compartments/definition.js';
import { LOOK_BACK } from '../models/compartments/functions.js';
import { formulaOf } from '../models/compartments/scope.js';
import type { Formula } from '../numerics/formulas/syntax.js';

interface DailyGraph {
  nodes: { key: string; name: string; notes: string[]; isObserved: boolean }[];
  /** `name` is the function that looks back, if one does. */
  links: { from: string; to: string; name: string }[];
}

/** The model must have been checked. */
export function dailyGraph(model: Model): DailyGraph {
  const { daily = {}, define = {}, observe = {} } = model;
  if (Object.keys(daily).length === 0) return { nodes: [], links: [] };
  const people = { ...model.compartments, ...model.flows, ...model.pulses };
  /** The names that a formula rests on, also by way of definitions, each with the function that looks back on it. */
  const sourcesOf = (formula: Formula, how = '', found = new Map<string, string>()): Map<string, string> => {
    if (formula.kind === 'call')
      for (const arg of formula.args) sourcesOf(arg, LOOK_BACK.includes(formula.name) ? formula.name : how, found);
    if (formula.kind !== 'name' || found.has(formula.name)) return found;
    found.set(formula.name, how);
    return Object.hasOwn(define, formula.name) ? sourcesOf(formulaOf(define[formula.name]), how, found) : found;
  };
  const all = [daily, observe].flatMap((section) =>
    Object.entries(section).flatMap(([name, text]) => {
      const [isObserved, sources] = [section === observe, [...sourcesOf(formulaOf(text))]];
      // A column may have the name of a daily value.
      const key = isObserved ? `observed ${name}` : name;
      const links = sources.flatMap(([from, how]) =>
        Object.hasOwn(daily, from) && from !== key ? { from, to: key, name: how } : [],
      );
      const others = sources.flatMap(([from]) => (from === key ? 'its past' : Object.hasOwn(people, from) ? from : []));
      const notes = [isObserved ? 'observed' : [], others.length > 0 ? `from ${others.join(', ')}` : []].flat();
      return isObserved && links.length === 0 ? [] : { node: { key, name, notes, isObserved }, links };
    }),
  );
  return { nodes: all.map(({ node }) => node), links: all.flatMap(({ links }) => links) };
}
