import * as v from 'valibot';
import { InputError } from '../core/errors.js';
import { checkOptions, choice, number, settings, type Given } from '../core/options.js';
import { solveAccurately } from './seir-accurate.js';
import { backwardEulerStep, forwardEulerStep, inSteps, type Rates } from './seir-steps.js';

const period = number({ min: 1e-9, max: 1e12, unit: 'days' });
const fraction = number({ min: 0, max: 1, unit: 'a fraction of the population' });

export const DISEASE_OPTIONS = {
  /** The mean days from infection to being infectious, which the papers call A. */
  latentPeriod: period,
  /** The mean days for which a case is infectious, which the papers call C. */
  infectiousPeriod: period,
};
export interface Disease extends Given<typeof DISEASE_OPTIONS> {}

export const REPRODUCTION_NUMBER = number({ min: 0, max: 1e9 });

export const DURATION_OPTIONS = {
  /** The length of the run. */
  days: number({ min: 0, max: 100_000, whole: true }),
  /** How many of Euler's steps a day is divided into. Default: 1. */
  stepsPerDay: v.optional(number({ min: 1, max: 10_000, whole: true }), 1),
};

export const SCHEMES = {
  'backward-euler': inSteps(backwardEulerStep),
  'forward-euler': inSteps(forwardEulerStep),
  accurate: solveAccurately,
};
export type Scheme = keyof typeof SCHEMES;

export const SEIR_OPTIONS = {
  ...DISEASE_OPTIONS,
  ...DURATION_OPTIONS,
  /** R0 = C / B, where B is the contact period. */
  reproductionNumber: REPRODUCTION_NUMBER,
  /** Fractions of the population on day 0. The rest is susceptible. */
  initial: settings({
    exposed: v.optional(fraction, 0),
    infectious: v.optional(fraction, 0),
    recovered: v.optional(fraction, 0),
  }),
  /** Default: `accurate`, which solves the equations. The travel-restrictions paper takes `backward-euler` steps of a day. */
  scheme: v.optional(choice(Object.keys(SCHEMES) as Scheme[]), 'accurate'),
};
export interface SeirOptions extends Given<typeof SEIR_OPTIONS> {}

/** Fractions of the population, one value a day from day 0. */
export interface Compartments {
  susceptible: number[];
  exposed: number[];
  infectious: number[];
  recovered: number[];
}

export function ratesOf({ latentPeriod, infectiousPeriod }: Disease, reproductionNumber: number): Rates {
  return { contact: reproductionNumber / infectiousPeriod, latency: 1 / latentPeriod, recovery: 1 / infectiousPeriod };
}

export function emptyCompartments(): Compartments {
  return { susceptible: [], exposed: [], infectious: [], recovered: [] };
}

export function record(history: Compartments, state: Float64Array, offset = 0): void {
  history.susceptible.push(state[offset]);
  history.exposed.push(state[offset + 1]);
  history.infectious.push(state[offset + 2]);
  history.recovered.push(state[offset + 3]);
}

function initialState({ exposed, infectious, recovered }: Required<SeirOptions['initial']>): Float64Array {
  const total = exposed + infectious + recovered;
  if (total > 1 + 1e-12) throw new InputError(`The initial fractions add up to ${total}, which is more than 1.`);
  return Float64Array.of(Math.max(0, 1 - total), exposed, infectious, recovered);
}

/**
 * The SEIR model of one well-mixed population.
 * @example
 * simulateSeir({ latentPeriod: 2.56, infectiousPeriod: 17.82, reproductionNumber: 4.4, initial: { infectious: 1e-5 }, days: 200 })
 */
export function simulateSeir(given: SeirOptions): Compartments & { day: number[] } {
  const { reproductionNumber, initial, scheme, days, stepsPerDay, ...disease } = checkOptions(SEIR_OPTIONS, given);
  const states = new Float64Array(4 * (days + 1));
  states.set(initialState(initial));
  SCHEMES[scheme](states, ratesOf(disease, reproductionNumber), stepsPerDay);
  const history = emptyCompartments();
  for (let day = 0; day <= days; day++) record(history, states, 4 * day);
  return { day: history.infectious.map((_, day) => day), ...history };
}
