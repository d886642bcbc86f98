// A model's strata, and the values that a parameter has over them.
import { daysBetween, isDate } from '../../core/calendar.js';
import { isRecord } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import { suggestion } from '../../core/wording.js';
import { MAX_VALUES } from '../../numerics/formulas/layout.js';
import { BY_MEMBER, BY_PAIR, type Shape } from '../../numerics/formulas/terms.js';
import type { Model, Values } from './definition.js';
import { ModelFault } from './faults.js';

export interface Stratum {
  name: string;
  members: string[];
}

const MAX_STRATA = 6;

export function strataOf(model: Model): Stratum[] {
  const strata = Object.entries(model.strata ?? {}).map(([name, listed]) => {
    const fault = (message: string): ModelFault => new ModelFault(['strata', name], message);
    if (!Array.isArray(listed))
      throw fault('it names a file, so read the model with readModel, or list the members here.');
    const [members, seen] = [listed.map(String), new Set<string>()];
    const twice = members.find((member) => seen.size === seen.add(member).size);
    if (members.length === 0 || twice !== undefined)
      throw fault(twice === undefined ? 'it has no members.' : `"${twice}" is listed twice.`);
    return { name, members };
  });
  if (strata.length > MAX_STRATA) throw new ModelFault(['strata'], `there can be ${MAX_STRATA} at most.`);
  return strata;
}

export function stratumNamed(strata: Stratum[], name: string): number {
  const names = strata.map((own) => own.name);
  if (names.includes(name)) return names.indexOf(name);
  throw new InputError(`there is no stratum "${name}".${suggestion(name, names)}`);
}

/** For each value of a shape with no pairs, the members that it is of. */
export function membersOf(strata: Stratum[], shape: Shape): string[][] {
  return strata.reduce<string[][]>(
    (all, { members }, k) =>
      shape[k] === BY_MEMBER ? all.flatMap((before) => members.map((own) => [...before, own])) : all,
    [[]],
  );
}

/** @example seriesName('I', ['child', 'port']) // 'I[child,port]' */
export const seriesName = (name: string, members: string[]): string =>
  members.length > 0 ? `${name}[${members.join()}]` : name;

/** The values with one more, which is that of these members. */
export function withMember(before: Values | undefined, [member, ...rest]: string[], value: Values): Values {
  if (member === undefined) return value;
  const known = isRecord(before) ? before : {};
  return { ...known, [member]: withMember(Object.hasOwn(known, member) ? known[member] : undefined, rest, value) };
}

/** From values in the order of their days. A member that begins late has its first value from the start. */
export function valuesByDay(
  points: { t: string | number; members: string[]; value: number }[],
): Record<string, Values> {
  const byDay: Record<string, Values> = {};
  for (const { members, value } of points.toReversed())
    byDay[points[0].t] = withMember(byDay[points[0].t], members, value);
  for (const { t, members, value } of points) byDay[t] = withMember(byDay[t], members, value);
  return byDay;
}

/** A date stands for its `t`. */
export function numberOf(value: number | string, start?: string): number {
  if (typeof value === 'string' && isDate(value)) {
    if (!start) throw new InputError(`the date ${value} needs the model's start, which is the date of t = 0.`);
    return daysBetween(start, value);
  }
  const number = typeof value === 'string' && value.trim() !== '' ? Number(value) : value;
  if (typeof number === 'number' && Number.isFinite(number)) return number;
  throw new InputError(
    `"${String(value).slice(0, 60)}" is neither a number nor a date in the form YYYY-MM-DD. Write numbers as 1000 and 0.2, and formulas under define.`,
  );
}

/** Reads the values of a parameter that is `over` some strata. The second mention of a stratum is a matrix's columns. */
export class Axes {
  readonly shape: Shape;
  private readonly axes: (Stratum & { stride: number; places: Map<string, number> })[];

  /** `scalar` is the shape of a single number. */
  constructor(strata: Stratum[], over: string[], scalar: Shape) {
    const places = over.map((name) => stratumNamed(strata, name));
    this.shape = scalar.map((_, k) => places.filter((own) => own === k).length);
    if (this.shape.some((kind) => kind > BY_PAIR)) throw new InputError('over can name a stratum twice at most.');
    const lengths = strata.map(({ members }, k) => members.length ** this.shape[k]);
    this.axes = places.map((k, axis) => {
      const { members } = strata[k];
      const isRow = this.shape[k] === BY_PAIR && places.indexOf(k) === axis;
      const stride = lengths.slice(k + 1).reduce((product, length) => product * length, isRow ? members.length : 1);
      return { ...strata[k], stride, places: new Map(members.map((member, place) => [member, place])) };
    });
  }

  /** Writes over `entries`. One number stands for all members. `read` turns each number or date into its value. */
  write(
    values: Values,
    entries: Map<number, number>,
    read: (value: number | string) => number,
    axis = 0,
    index = 0,
  ): void {
    if (axis === this.axes.length) {
      if (typeof values === 'object')
        throw new InputError(
          axis === 0
            ? 'a list or map of values needs "over", which names its strata.'
            : 'the value has more levels of lists than "over" has strata.',
        );
      const value = read(values);
      return void (value === 0 ? entries.delete(index) : entries.set(index, value));
    }
    const { name, members, stride, places } = this.axes[axis];
    const inner = (own: Values, place: number): void =>
      this.write(own, entries, read, axis + 1, index + place * stride);
    if (Array.isArray(values)) {
      if (values.length !== members.length)
        throw new InputError(`a list has ${values.length} values, but ${name} has ${members.length} members.`);
      return values.forEach(inner);
    }
    if (typeof values !== 'object') {
      if (axis === 0 && read(values) === 0) return entries.clear();
      const count = this.axes.slice(axis).reduce((product, own) => product * own.members.length, 1);
      if (axis === 0 && count > MAX_VALUES)
        throw new InputError(`it would have ${count} values, and the limit is ${MAX_VALUES}.`);
      return members.forEach((_, place) => inner(values, place));
    }
    for (const [member, own] of Object.entries(values)) {
      if (!places.has(member)) throw new InputError(`${name} has no member "${member}".${suggestion(member, members)}`);
      inner(own, places.get(member) as number);
    }
  }
}
