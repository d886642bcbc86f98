// A model under some settings, with its transmission scaled to the R0 that it asks for.
import { InputError } from '../../core/errors.js';
import { Compiled } from './compiled.js';
import type { Model, Setting } from './definition.js';
import { ModelFault, within } from './faults.js';
import { hintFor } from './hints.js';
import { basicReproductionNumber, infectionsOf } from './next-generation.js';
import { fullForm, settingsFor, type Settings } from './parameters.js';
import { formulaOf } from './scope.js';
import { systemOf, type System } from './system.js';

export const BASELINE = 'baseline';

function checkSettings(model: Model, set: Record<string, Setting>): void {
  const names = Object.keys(model.parameters ?? {});
  for (const name of Object.keys(set)) {
    if (!names.includes(name)) throw new InputError(`there is no parameter "${name}" to set.${hintFor(name, names)}`);
  }
}

/** By the secant method on logarithms, since R0 is mostly a power of the scale. */
function scaleFor(name: string, target: number, at: (scale: number) => number): number {
  if (target === 0) return 0;
  let [log, gap, slope] = [0, Math.log(at(1) / target), 1];
  for (let round = 0; round < 40 && Math.abs(gap) > 1e-8 && Math.abs(gap / slope) < 200; round++) {
    const step = -gap / slope;
    const next = Math.log(at(Math.exp((log += step))) / target);
    [slope, gap] = [(next - gap) / step, next];
  }
  if (Math.abs(gap) <= 1e-6) return Math.exp(log);
  throw new InputError(`no value of ${name} gives an R0 of ${target}.`);
}

/**
 * A scenario keeps the scale that the baseline needs, or its measures would be undone by a stronger disease. Only its changes to
 * the R0 itself count.
 */
function scalesOf(
  model: Model,
  set: Record<string, Setting>,
  scenario: Record<string, Setting> = {},
): Map<string, number> {
  const isSet = (name: string): boolean =>
    settingsFor(name, [set, scenario]).some(({ value, byDay }) => (value ?? byDay) !== undefined);
  const scaled = Object.entries(model.parameters ?? {}).flatMap(([name, written]) => {
    const forR0 = fullForm(written)?.forR0;
    return forR0 === undefined ? [] : { name, forR0 };
  });
  if (scaled.length > 1)
    throw new ModelFault(
      ['parameters', scaled[1].name],
      `only one parameter can have forR0, and ${scaled[0].name} has it.`,
    );
  if (scaled.length === 0 || isSet(scaled[0].name)) return new Map();
  const [{ name, forR0 }] = scaled;
  const { scope } = systemOf(model, [set, scenario]);
  return within(['parameters', name, 'forR0'], () => {
    const target = scope.constant(formulaOf(forR0));
    if (!(target >= 0)) throw new InputError(`R0 cannot be ${target}.`);
    const at = (scale: number): number =>
      basicReproductionNumber(new Compiled(systemOf(model, [set], new Map([[name, scale]]))), infectionsOf(model));
    return new Map([[name, scaleFor(name, target, at)]]);
  });
}

export interface Scenario {
  name: string;
  settings: Settings;
  scales: Map<string, number>;
}

/** The baseline comes first. */
export function scenariosOf(model: Model, set: Record<string, Setting>, wanted?: string[]): Scenario[] {
  checkSettings(model, set);
  const all = model.scenarios ?? {};
  const names = Object.keys(all);
  if (names.includes(BASELINE))
    throw new ModelFault(['scenarios', BASELINE], 'this is the name of the model as it stands, so choose another.');
  const unknown = wanted?.find((name) => name !== BASELINE && !names.includes(name));
  if (unknown !== undefined) throw new InputError(`There is no scenario "${unknown}".${hintFor(unknown, names)}`);
  const others = names
    .filter((name) => wanted?.includes(name) ?? true)
    .map((name) => {
      within(['scenarios', name], () => checkSettings(model, all[name]));
      return { name, own: all[name] };
    });
  return [{ name: BASELINE, own: {} }, ...others].map(({ name, own }) =>
    inScenario(name, () => ({ name, settings: [set, own], scales: scalesOf(model, set, own) })),
  );
}

/** A fault says in which scenario it came up. */
export function inScenario<T>(name: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof ModelFault && name !== BASELINE
      ? new ModelFault(error.path, `in the scenario "${name}", ${error.message}`)
      : error;
  }
}

export const systemUnder = (model: Model, { settings, scales }: Scenario): System => systemOf(model, settings, scales);
