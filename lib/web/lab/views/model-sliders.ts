// A slider for each parameter of a model. That of a vector, a matrix or a series by day multiplies all of it.
import { addDays, isDate } from '../../../core/calendar.js';
import type { Model, Parameter, Setting, Values } from '../../../models/compartments/definition.js';
import { fullForm } from '../../../models/compartments/parameters.js';
import { numberOf } from '../../../models/compartments/strata.js';
import type { Control } from '../controls.js';

export type Positions = Record<string, number>;
type Slider = Extract<Control, { kind: 'slider' }>;

const MOST_SLIDERS = 40;

/** The values of a parameter that has more than one. */
const manyOf = ({ byDay, over = [], value }: Parameter): Values | undefined =>
  byDay ?? (over.length > 0 ? value : undefined);

/** One that is scaled to an R0 follows the slider of that. */
function adjustable(model: Model): [string, Parameter][] {
  return Object.entries(model.parameters ?? {}).flatMap(([name, written]): [string, Parameter][] => {
    const full = fullForm(written);
    return full && full.forR0 === undefined && (!full.over?.length || manyOf(full) !== undefined) ? [[name, full]] : [];
  });
}

const isDated = (values?: Values): boolean =>
  typeof values === 'object' ? Object.values(values).some(isDated) : typeof values === 'string' && isDate(values);

/** `constants` are those of a run, and give the median of a prior. */
export function slidersOf(model: Model, constants: Record<string, number>): [string, Slider][] {
  return adjustable(model)
    .slice(0, MOST_SLIDERS)
    .map(([name, parameter]): [string, Slider] => {
      const [{ value: written, lower, upper }, many] = [parameter, manyOf(parameter)];
      if (many !== undefined)
        return [
          name,
          isDated(many)
            ? { kind: 'slider', label: `${name} (days later)`, value: 0, min: -60, max: 60 }
            : { kind: 'slider', label: `${name} (×)`, value: 1, min: 0, max: 3, step: 0.02 },
        ];
      const value = written === undefined ? constants[name] : numberOf(written as number | string, model.start);
      if (isDated(written))
        return [
          name,
          {
            kind: 'slider',
            label: name,
            value,
            min: Math.min(0, value),
            max: value + 120,
            text: (t) => addDays(model.start as string, t),
          },
        ];
      const reach = 4 * Math.abs(value) || 1;
      const [min, max] = [lower ?? (value < 0 ? -reach : 0), upper ?? Math.max(reach, lower ?? 0)];
      const step = 10 ** Math.floor(Math.log10((max - min) / 100) || 0);
      return [
        name,
        {
          kind: 'slider',
          label: name,
          value,
          min,
          max,
          step: Number.isInteger(value) && value >= 3 && upper === undefined ? Math.max(1, step) : step,
        },
      ];
    });
}

function adjusted(values: Values, position: number): Values {
  if (Array.isArray(values)) return values.map((own) => adjusted(own, position));
  if (typeof values === 'object')
    return Object.fromEntries(Object.entries(values).map(([member, own]) => [member, adjusted(own, position)]));
  return isDated(values) ? addDays(values as string, Math.round(position)) : Number(values) * position;
}

export function settingsAt(model: Model, positions: Positions): Record<string, Setting> {
  return Object.fromEntries(
    adjustable(model).flatMap(([name, parameter]): [string, Setting][] => {
      if (!Object.hasOwn(positions, name)) return [];
      const [many, key] = [manyOf(parameter), parameter.byDay ? 'byDay' : 'value'];
      return [[name, many === undefined ? positions[name] : { [key]: adjusted(many, positions[name]) }]];
    }),
  );
}

/** The positions that a fit takes as given: those of the parameters that it neither estimates nor reads from the data. */
export function heldPositions(model: Model, positions: Positions): Positions {
  return Object.fromEntries(
    adjustable(model).flatMap(([name, { prior, column }]) =>
      Object.hasOwn(positions, name) && prior === undefined && column === undefined ? [[name, positions[name]]] : [],
    ),
  );
}

/** As they stand in a link: `R0:2.5,doses:100`. */
export function formatPositions(positions: Positions): string {
  return Object.entries(positions)
    .map((pair) => pair.join(':'))
    .join();
}

export function parsePositions(text: string): Positions {
  return Object.fromEntries(
    text
      .split(',')
      .filter(Boolean)
      .map((pair) => [pair.split(':')[0], Number(pair.split(':')[1])]),
  );
}
