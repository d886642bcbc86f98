// The parameters that a fit estimates, each as a term of numbers that are free to take any value, with its prior.
import { InputError } from '../../core/errors.js';
import type { Parameter } from '../../models/compartments/definition.js';
import { parseDistribution, priorMedian } from '../../models/compartments/priors.js';
import { formulaOf, type Scope } from '../../models/compartments/scope.js';
import { Axes } from '../../models/compartments/strata.js';
import { BY_MEMBER, BY_PAIR, CONSTANT, termsUnder, type Term, type Terms } from '../../numerics/formulas/terms.js';
import { logDensityOf } from './densities.js';

export const DEFAULT_WALK_DAYS = 7;
export const walkKey = (name: string): string => `walk of ${name}`;

/** Numbers with a normal prior whose mean or sd is estimated too. */
export interface Group {
  unknown: Term;
  /** Data, from 0 to 1. At 0 a number counts sds from the mean, which suits weak data, and at 1 it is the value itself. */
  centring: Term;
  mean: Term;
  sd: Term;
}

export interface Estimated {
  name: string;
  /** Its values. A walk has one for each of its periods. */
  values: Term;
  /** What its formulas see. */
  term: Term;
  unknowns: Term[];
  groups: Group[];
  logPrior: Term;
  /** The ends of its range. */
  range: [number, number];
  walk?: { every: number; sd: number | string };
}

/** From any number to one within a range, and back. */
export function linkOf([lower, upper]: [number, number]): Record<'toFree' | 'toRange', (x: number) => number> {
  if (lower > -Infinity && upper < Infinity)
    return {
      toFree: (x) => Math.log((x - lower) / (upper - x)),
      toRange: (free) => lower + (upper - lower) / (1 + Math.exp(-free)),
    };
  if (lower > -Infinity) return { toFree: (x) => Math.log(x - lower), toRange: (free) => lower + Math.exp(free) };
  if (upper < Infinity) return { toFree: (x) => Math.log(upper - x), toRange: (free) => upper - Math.exp(free) };
  return { toFree: (x) => x, toRange: (free) => free };
}

/** The same as terms, with the log of the slope up to a constant. */
function inRange(terms: Terms, free: Term, [lower, upper]: [number, number]): { value: Term; logSlope: Term } {
  const of = terms.apply.bind(terms);
  if (lower > -Infinity && upper < Infinity) {
    const value = of('+', terms.number(lower), of('*', terms.number(upper - lower), of('logistic', free)));
    return { value, logSlope: of('-', of('log', of('logistic', free)), of('log1p', of('exp', free))) };
  }
  if (lower > -Infinity)
    return { value: lower === 0 ? of('exp', free) : of('+', terms.number(lower), of('exp', free)), logSlope: free };
  if (upper < Infinity) return { value: of('-', terms.number(upper), of('exp', free)), logSlope: free };
  return { value: free, logSlope: terms.number(0) };
}

function supportOf(family: string, [low, high]: number[]): [number, number] {
  if (family === 'uniform') return [low, high];
  return [['normal', 'studentT'].includes(family) ? -Infinity : 0, family === 'beta' ? 1 : Infinity];
}

export const restsOnUnknown = (terms: Terms, term: Term): boolean =>
  termsUnder([term]).some((own) => terms.unknowns.includes(own));

/** Numbers with a normal prior, in the partly centred form of Papaspiliopoulos, Roberts and Sköld (2007). */
function normalFrom(
  terms: Terms,
  unknown: Term,
  mean: Term,
  sd: Term,
): { free: Term; logPrior: Term; groups: Group[] } {
  const of = terms.apply.bind(terms);
  const halfSquare = (score: Term): Term => of('*', terms.number(-0.5), of('*', score, score));
  if (![mean, sd].some((own) => restsOnUnknown(terms, own)))
    return { free: of('+', mean, of('*', sd, unknown)), logPrior: halfSquare(unknown), groups: [] };
  const centring = terms.data(unknown.shape, new Map());
  const logScale = of('*', centring, of('log', sd));
  const score = of('/', of('-', unknown, of('*', centring, mean)), of('exp', logScale));
  return {
    free: of('+', mean, of('*', sd, score)),
    logPrior: of('-', halfSquare(score), logScale),
    groups: [{ unknown, centring, mean, sd }],
  };
}

export function sumOfAll(terms: Terms, term: Term): Term {
  return term.shape.reduce((part, kind, k) => (kind === BY_MEMBER ? terms.total(part, k) : part), term);
}

/**
 * A walk is its mean and a sum of cosines. Their amplitudes are independent and normal exactly when its steps are. The data fix the
 * slow waves and leave the fast ones to the prior, so that each can be centred as suits it.
 */
function wavesOf(periods: number): (period: number, wave: number) => number {
  const angle = Math.PI / periods;
  return (period, wave) => wave && Math.cos(angle * wave * (period + 0.5)) / (Math.sqrt(2 * periods) * Math.sin((angle * wave) / 2));
}

/** `typical` is the scope of a simulation, in which each prior stands at its median. */
export function estimatedOf(name: string, parameter: Parameter, scope: Scope, typical: Scope): Estimated {
  const { terms, strata, times } = scope;
  const { over = [], lower = -Infinity, upper = Infinity, walk, changes, byDay, forR0 } = parameter;
  const { shape } = new Axes(strata, [over].flat(), terms.scalar);
  if (shape.includes(BY_PAIR))
    throw new InputError('a matrix cannot be estimated. Multiply it by a parameter that is.');
  if ((changes ?? byDay ?? forR0) !== undefined)
    throw new InputError(
      'with a prior it cannot have changes, byDay or forR0. Multiply it by a parameter that has, or set it.',
    );
  const prior = parseDistribution(parameter.prior as string);
  const [args, usual] = [prior.args.map((arg) => scope.term(arg)), prior.args.map((arg) => typical.constant(arg))];
  const [median, support] = [priorMedian(prior.name, usual, parameter), supportOf(prior.name, usual)];
  const range: [number, number] = [Math.max(lower, support[0]), Math.min(upper, support[1])];
  const isCut = range.some((end, k) => end !== support[k]);
  if (
    args.some(({ varies }) => varies !== CONSTANT) ||
    ((isCut || prior.name === 'uniform') && args.some((arg) => restsOnUnknown(terms, arg)))
  )
    throw new InputError(
      'a prior that rests on an estimated parameter cannot be uniform or be cut off. Use lognormal, gamma or beta to bound it.',
    );

  const unknown = terms.unknown(shape);
  if (!walk && !isCut && ['normal', 'lognormal'].includes(prior.name)) {
    const { free, logPrior, groups } = normalFrom(terms, unknown, args[0], args[1]);
    const { value } = inRange(terms, free, range);
    return { name, values: value, term: value, unknowns: [unknown], groups, logPrior: sumOfAll(terms, logPrior), range };
  }
  const unit = range.every((end) => !Number.isFinite(end)) ? usual[usual.length - 1] : 1;
  const level = terms.apply('+', terms.number(linkOf(range).toFree(median)), terms.apply('*', terms.number(unit), unknown));
  function priorAt(free: Term): Term {
    const { value, logSlope } = inRange(terms, free, range);
    return sumOfAll(terms, terms.apply('+', logDensityOf(terms, prior.name, value, args), logSlope));
  }
  if (!walk) {
    const { value } = inRange(terms, level, range);
    return { name, values: value, term: value, unknowns: [unknown], groups: [], logPrior: priorAt(level), range };
  }

  const [{ every = DEFAULT_WALK_DAYS, sd }, key] = [walk, walkKey(name)];
  const [size, k] = [formulaOf(sd), times.placeOf(key)];
  if (size.kind === 'call' || !(typical.constant(size) > 0))
    throw new InputError('the sd of a walk must be a number above 0, or the name of a parameter.');
  const amplitudes = terms.unknown(shape.with(k, BY_MEMBER));
  const waves = normalFrom(terms, amplitudes, terms.number(0), scope.term(size));
  const path = terms.apply('+', level, terms.mix(times.matrix(key, wavesOf(terms.sizes[k])), waves.free, k));
  const first = terms.total(terms.apply('*', times.list(key, (period) => Number(period === 0)), path), k);
  const { value: values } = inRange(terms, path, range);
  return {
    name,
    values,
    term: terms.entry(values, k, terms.apply('floor', terms.apply('/', terms.time(), terms.number(every)))),
    unknowns: [unknown, amplitudes],
    groups: waves.groups,
    logPrior: terms.apply('+', priorAt(first), sumOfAll(terms, waves.logPrior)),
    range,
    walk: { every, sd },
  };
}
