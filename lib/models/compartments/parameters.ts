// From a parameter as it is written, and what a run changes of it, to its term.
import { isRecord } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import { MAX_VALUES } from '../../numerics/formulas/layout.js';
import { BY_PAIR, type Term, type Terms } from '../../numerics/formulas/terms.js';
import type { Model, Parameter, Setting, Values } from './definition.js';
import { parseDistribution, priorMedian } from './priors.js';
import type { Scope } from './scope.js';
import { Axes, numberOf } from './strata.js';

/** Other values for some parameters. Later ones count over earlier ones. */
export type Settings = Record<string, Setting>[];

const MAX_CHANGES = 1000;
const MAX_DAYS = 100_000;

/** Nothing for a list of daily probabilities, which is no term. */
export function fullForm(written: NonNullable<Model['parameters']>[string]): Parameter | undefined {
  if (Array.isArray(written)) return undefined;
  const full = typeof written === 'object' ? written : { value: written };
  return Array.isArray(full.value) && full.over === undefined && full.value.every((own) => typeof own === 'number')
    ? undefined
    : full;
}

export function settingsFor(name: string, settings: Settings): Pick<Parameter, 'value' | 'changes' | 'byDay'>[] {
  const isFull = (own: Setting): boolean =>
    isRecord(own) && Object.keys(own).every((key) => ['value', 'changes', 'byDay'].includes(key));
  return settings.flatMap((own) =>
    Object.hasOwn(own, name) ? [isFull(own[name]) ? (own[name] as Parameter) : { value: own[name] }] : [],
  );
}

/** The value that holds at each time, by halving the list, so that it is not deep. */
function bySpan(terms: Terms, spans: { from: Term; value: Term }[]): Term {
  if (spans.length === 1) return spans[0].value;
  const half = spans.length >> 1;
  const isEarly = terms.apply('<', terms.time(), spans[half].from);
  return terms.apply('if', isEarly, bySpan(terms, spans.slice(0, half)), bySpan(terms, spans.slice(half)));
}

/** The values of a covariate by their t, in order, unless a later setting gives it one value for all days. */
export function byDayOf(
  written: Parameter,
  others: ReturnType<typeof settingsFor>,
  start?: string,
): [number, Values][] {
  const { byDay = {} } = [written, ...others].findLast((own) => own.byDay ?? own.value !== undefined) ?? {};
  const days = Object.entries(byDay).map(([when, own]): [number, Values] => [numberOf(when, start), own]);
  if (days.some(([t]) => !Number.isInteger(t) || Math.abs(t) > MAX_DAYS))
    throw new InputError(`the days of byDay must be dates or whole numbers, within ${MAX_DAYS} days of the start.`);
  return days.sort(([a], [b]) => a - b);
}

/** Its stratum of time has the parameter's name for a key. Its first value holds before its first day too. */
function covariateTerm(
  name: string,
  days: [number, Values][],
  axes: Axes,
  read: (given: number | string) => number,
  { terms, times }: Scope,
): Term {
  if (axes.shape.includes(BY_PAIR))
    throw new InputError('a matrix cannot have byDay. Multiply it by a parameter that has.');
  const [[first], onDay, entries] = [days[0], new Map(days), new Map<number, number>()];
  const table = times.table(name, axes.shape, (day) => {
    if (onDay.has(first + day)) axes.write(onDay.get(first + day) as Values, entries, read);
    return entries;
  });
  return terms.entry(
    table,
    times.placeOf(name),
    terms.apply('floor', terms.apply('-', terms.time(), terms.number(first))),
  );
}

export function parameterTerm(
  name: string,
  written: Parameter,
  others: ReturnType<typeof settingsFor>,
  scope: Scope,
): Term {
  const { terms, strata, start } = scope;
  const { over = [], lower, upper } = written;
  const prior = written.prior === undefined ? undefined : parseDistribution(written.prior);
  const axes = new Axes(strata, [over].flat(), terms.scalar);
  const read = (given: number | string): number => {
    const value = numberOf(given, start);
    if (value >= (lower ?? value) && value <= (upper ?? value)) return value;
    throw new InputError(
      `${given} is ${value < (lower ?? value) ? `below its lower limit of ${lower}` : `above its upper limit of ${upper}`}.`,
    );
  };
  const days = byDayOf(written, others, start);
  const given = [written, ...others].flatMap(({ value }) => (value === undefined ? [] : [value]));
  if (days.length === 0 && written.value === undefined && (given.length === 0 || isRecord(given[0]))) {
    if (written.file)
      throw new InputError('it names a file, so read the model with readModel, or give the values here.');
    if (!prior && written.column)
      throw new InputError('it names a column of the data, and so needs a value or a file to be simulated.');
    if (!prior && written.forR0 === undefined) throw new InputError('it needs a value or a prior.');
    given.unshift(
      prior
        ? priorMedian(
            prior.name,
            prior.args.map((arg) => scope.constant(arg)),
            written,
          )
        : 1,
    );
  }
  let entries = new Map<number, number>();
  for (const values of given) {
    try {
      axes.write(values, entries, read);
    } catch (error) {
      const isSet = error instanceof InputError && others.some(({ value }) => value === values);
      throw isSet
        ? new InputError(`it cannot be set to ${JSON.stringify(values).slice(0, 60)}: ${error.message}`)
        : error;
    }
  }

  const changes = Object.entries([written, ...others].findLast((own) => own.changes)?.changes ?? {});
  if (changes.length > MAX_CHANGES)
    throw new InputError(`it has ${changes.length} changes, and the limit is ${MAX_CHANGES}.`);
  if (days.length > 0 && changes.length > 0 && axes.shape.some(Boolean))
    throw new InputError(
      'by stratum it cannot have both byDay and changes. Multiply it by a parameter that has the changes.',
    );
  const usual = days.length > 0 ? covariateTerm(name, days, axes, read, scope) : terms.data(axes.shape, entries);
  const spans = [{ from: terms.time(), value: usual }];
  for (const [from, values] of changes
    .map(([when, own]) => [numberOf(when, start), own] as const)
    .sort(([a], [b]) => a - b)) {
    axes.write(values, (entries = new Map(entries)), read);
    if (spans.length * entries.size > 4 * MAX_VALUES)
      throw new InputError(`its values times its changes are more than ${4 * MAX_VALUES}, which is the limit.`);
    spans.push({ from: terms.number(from), value: terms.data(axes.shape, entries) });
  }
  return bySpan(terms, spans);
}
