// The weights with which a formula looks back on earlier days.
import { InputError } from '../../core/errors.js';
import type { Formula } from '../../numerics/formulas/syntax.js';
import { CONSTANT, type Term } from '../../numerics/formulas/terms.js';
import { gammaByDay, MAX_DISTRIBUTION_DAYS } from '../day-distribution.js';
import type { Model } from './definition.js';
import type { Scope } from './scope.js';

/** The key of the stratum whose member k is k + 1 days back. */
export const LAG = 'days back';

/** Known weights from day 0 on, or a gamma distribution over the days from 1 to `longest` whose moments are formulas. */
export type Delay = number[] | { mean: Formula; sd: Formula; longest: number };

const FORMS =
  'write it as delayed(x, list), delayed(x, 5, 2) with a mean and an sd, or delayed(x, mean, sd, 30) with names for those and the most days.';

function daysIn(formula: Formula | undefined, least: number, complaint: string): number {
  if (formula?.kind !== 'number' || !Number.isInteger(formula.value) || formula.value < least)
    throw new InputError(complaint);
  if (formula.value > MAX_DISTRIBUTION_DAYS)
    throw new InputError(`it can look back ${MAX_DISTRIBUTION_DAYS} days at most.`);
  return formula.value;
}

function listNamed({ parameters = {} }: Model, formula: Formula): number[] {
  const written =
    formula.kind === 'name' && Object.hasOwn(parameters, formula.name) ? parameters[formula.name] : undefined;
  const list = typeof written === 'object' && !Array.isArray(written) && !written.over ? written.value : written;
  if (!Array.isArray(list) || !list.every((own) => typeof own === 'number')) throw new InputError(FORMS);
  if (list.length === 0 || list.length > MAX_DISTRIBUTION_DAYS + 1 || list.some((own) => own < 0))
    throw new InputError(
      `the list of a delay has from 1 to ${MAX_DISTRIBUTION_DAYS + 1} numbers, none of them negative.`,
    );
  return list;
}

/** From the arguments of `delayed` or `lastDays` that follow the first. */
export function delayOf(model: Model, name: string, [first, second, third, ...more]: Formula[]): Delay {
  if (name === 'lastDays')
    return new Array<number>(
      daysIn(second ? undefined : first, 1, 'write it as lastDays(x, 7), with a whole number.'),
    ).fill(1);
  if (!first || more.length > 0) throw new InputError(FORMS);
  if (!second) return listNamed(model, first);
  if (third || first.kind !== 'number' || second.kind !== 'number')
    return { mean: first, sd: second, longest: daysIn(third, 2, FORMS) };
  if (!(first.value >= 1 && first.value < MAX_DISTRIBUTION_DAYS))
    throw new InputError(`the mean of a delay must be from 1 to ${MAX_DISTRIBUTION_DAYS} days.`);
  return gammaByDay({ mean: first.value, sd: second.value }, 1, 'the delay');
}

export const longestOf = (delay: Delay): number => (Array.isArray(delay) ? delay.length - 1 : delay.longest);

/** Along the stratum `LAG`. A gamma distribution is taken at whole days, which keeps it smooth in its mean and sd. */
export function earlierWeights(delay: Delay, scope: Scope): Term {
  const { terms, times } = scope;
  if (Array.isArray(delay)) return times.list(LAG, (k) => delay[k + 1] ?? 0);
  const [mean, sd, of] = [scope.term(delay.mean), scope.term(delay.sd), terms.apply.bind(terms)];
  if (mean.varies !== CONSTANT || sd.varies !== CONSTANT)
    throw new InputError('the mean and sd of a delay can depend on parameters only.');
  const ratio = of(
    '/',
    times.list(LAG, (k) => k + 1),
    mean,
  );
  const shape = of('/', of('*', mean, mean), of('*', sd, sd));
  // Over its value at the mean, so that it does not overflow.
  const density = of('/', of('exp', of('*', shape, of('+', of('log', ratio), of('-', terms.number(1), ratio)))), ratio);
  const kept = of(
    '*',
    times.list(LAG, (k) => Number(k < delay.longest)),
    density,
  );
  return of('/', kept, terms.total(kept, times.placeOf(LAG)));
}
