// From a parameter as it is written, and what a run changes of it, to its term.
import { isRecord } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import { MAX_VALUES } from '../../numerics/formulas/layout.js';
import type { Formula } from '../../numerics/formulas/syntax.js';
import type { Term, Terms } from '../../numerics/formulas/terms.js';
import type { Model, Parameter, Setting } from './definition.js';
import { parseDistribution, priorMedian } from './priors.js';
import { Axes, numberOf, type Stratum } from './strata.js';

/** Other values for some parameters. Later ones count over earlier ones. */
export type Settings = Record<string, Setting>[];

const MAX_CHANGES = 1000;

/** Nothing for a list of daily probabilities, which is no term. */
export function fullForm(written: NonNullable<Model['parameters']>[string]): Parameter | undefined {
  if (Array.isArray(written)) return undefined;
  const full = typeof written === 'object' ? written : { value: written };
  return Array.isArray(full.value) && full.over === undefined && full.value.every((own) => typeof own === 'number')
    ? undefined
    : full;
}

export function settingsFor(name: string, settings: Settings): Pick<Parameter, 'value' | 'changes'>[] {
  const isFull = (own: Setting): boolean =>
    isRecord(own) && Object.keys(own).every((key) => key === 'value' || key === 'changes');
  return settings.flatMap((own) =>
    Object.hasOwn(own, name) ? [isFull(own[name]) ? (own[name] as Parameter) : { value: own[name] }] : [],
  );
}

interface Context {
  terms: Terms;
  strata: Stratum[];
  start?: string;
  constant(this: void, formula: Formula): number;
}

/** The value that holds at each time, by halving the list, so that it is not deep. */
function bySpan(terms: Terms, spans: { from: Term; value: Term }[]): Term {
  if (spans.length === 1) return spans[0].value;
  const half = spans.length >> 1;
  const isEarly = terms.apply('<', terms.time(), spans[half].from);
  return terms.apply('if', isEarly, bySpan(terms, spans.slice(0, half)), bySpan(terms, spans.slice(half)));
}

export function parameterTerm(written: Parameter, others: ReturnType<typeof settingsFor>, context: Context): Term {
  const { terms, strata, start, constant } = context;
  const { over = [], lower, upper } = written;
  const prior = written.prior === undefined ? undefined : parseDistribution(written.prior);
  const axes = new Axes(strata, [over].flat());
  const read = (given: number | string): number => {
    const value = numberOf(given, start);
    if (value >= (lower ?? value) && value <= (upper ?? value)) return value;
    throw new InputError(
      `${given} is ${value < (lower ?? value) ? `below its lower limit of ${lower}` : `above its upper limit of ${upper}`}.`,
    );
  };
  const given = [written, ...others].flatMap(({ value }) => (value === undefined ? [] : [value]));
  if (written.value === undefined && (given.length === 0 || isRecord(given[0]))) {
    if (written.file)
      throw new InputError('it names a file, so read the model with readModel, or give the values here.');
    if (!prior && written.forR0 === undefined) throw new InputError('it needs a value or a prior.');
    given.unshift(prior ? priorMedian(prior.name, prior.args.map(constant), written) : 1);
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
  const spans = [{ from: terms.time(), value: terms.data(axes.shape, entries) }];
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
