// The travel-restrictions paper's model: SEIR on a mobility graph, with fractions that diffuse.
import * as v from 'valibot';
import { dateRange, daysBetween } from '../core/calendar.js';
import { checkNumber } from '../core/checks.js';
import { InputError } from '../core/errors.js';
import { checkOptions, data, dataList, date, list, number, type Given } from '../core/options.js';
import { openWeights, type Closure } from './closures.js';
import {
  LAPLACIAN_OPTIONS,
  laplacianScale,
  largestDegree,
  regionIndex,
  sparseAdjacency,
  type MobilityGraph,
} from './graph.js';
import { networkStep } from './network-step.js';
import {
  DISEASE_OPTIONS,
  DURATION_OPTIONS,
  emptyCompartments,
  ratesOf,
  record,
  REPRODUCTION_NUMBER,
  type Compartments,
} from './seir.js';

/** On `date` (default: the start) these fractions of a region's population move out of the susceptible group. */
export interface Introduction {
  region: string;
  date?: string;
  exposed?: number;
  infectious?: number;
}

export const NETWORK_OPTIONS = {
  ...DISEASE_OPTIONS,
  ...DURATION_OPTIONS,
  ...LAPLACIAN_OPTIONS,
  graph: data<MobilityGraph>('a graph from mobilityGraph'),
  /** How fast regions mix, per day: the paper's ϑ. */
  mobility: number({ min: 0 }),
  /** R0: one for all regions, or one each in the order of `graph.regions`. */
  reproductionNumber: v.lazy((value) => (Array.isArray(value) ? list(REPRODUCTION_NUMBER) : REPRODUCTION_NUMBER)),
  /** The date of day 0. */
  start: date,
  introductions: dataList<Introduction>(),
  closures: v.optional(dataList<Closure>(), []),
};
export interface NetworkOptions
  extends
    Given<typeof DISEASE_OPTIONS & typeof DURATION_OPTIONS & typeof LAPLACIAN_OPTIONS>,
    Given<typeof NETWORK_OPTIONS> {}

export interface NetworkRun {
  dates: string[];
  regions: (Compartments & { region: string })[];
}

export const MAX_REGION_DAYS = 20_000_000;
/** Sweeps to convergence grow in step with this number. */
const MAX_EXCHANGE = 1000;

function introduce(state: Float64Array, k: number, { region, exposed = 0, infectious = 0 }: Introduction): void {
  if (exposed + infectious > state[4 * k] + 1e-12) {
    throw new InputError(`The introduction in ${region} needs more than the ${state[4 * k]} that is susceptible.`);
  }
  state[4 * k] = Math.max(0, state[4 * k] - exposed - infectious);
  state[4 * k + 1] += exposed;
  state[4 * k + 2] += infectious;
}

function byDay(options: NetworkOptions, indexOf: (region: string) => number): Map<number, Introduction[]> {
  const days = new Map<number, Introduction[]>();
  for (const introduction of options.introductions) {
    const { region, date = options.start, exposed = 0, infectious = 0 } = introduction;
    indexOf(region);
    checkNumber(`The exposed fraction introduced in ${region}`, exposed, { min: 0, max: 1 });
    checkNumber(`The infectious fraction introduced in ${region}`, infectious, { min: 0, max: 1 });
    const day = daysBetween(options.start, date);
    if (day < 0)
      throw new InputError(`The introduction in ${region} on ${date} is before the start, ${options.start}.`);
    if (!days.has(day)) days.set(day, []);
    days.get(day)?.push(introduction);
  }
  return days;
}

/**
 * The travel-restrictions paper's model. To plan with people who travel, call `simulateTravel`.
 * SEIR in every region of a graph, with each compartment diffusing along the edges: dx/dt = −ϑ·L·x + f(x). What
 * diffuses is fractions, as in the travel-restrictions paper, so people are not conserved between regions of unequal
 * size. A closure from a date holds for the step that starts on that date. The Laplacian is normalised on the whole
 * graph, so a closure does not speed up the other edges.
 * @example
 * const disease = { latentPeriod: 2.5, infectiousPeriod: 6.5, reproductionNumber: 3 };
 * const introductions = [{ region: 'Italy', infectious: 1e-5 }];
 * simulateNetwork({ ...disease, graph, mobility: 0.4, start: '2020-02-28', days: 90, introductions });
 */
export function simulateNetwork(given: NetworkOptions): NetworkRun {
  const options = checkOptions(NETWORK_OPTIONS, given);
  const { graph, reproductionNumber, mobility, days, stepsPerDay, start } = options;
  const size = graph.regions.length;
  checkNumber('Regions times days', size * days, { max: MAX_REGION_DAYS });
  const numbers = Array.isArray(reproductionNumber) ? reproductionNumber : graph.regions.map(() => reproductionNumber);
  if (numbers.length !== size)
    throw new InputError(`There are ${numbers.length} reproduction numbers for ${size} regions.`);
  const rates = numbers.map((value) => ratesOf(options, value));
  const adjacency = sparseAdjacency(graph);
  const coupling = mobility / stepsPerDay / laplacianScale(adjacency, options.normalisation);
  const exchange = coupling * largestDegree(adjacency);
  if (exchange > MAX_EXCHANGE * (1 + 1e-9)) {
    throw new InputError(
      `The busiest region would exchange its population ${Math.round(exchange)} times in a step, and the limit is ` +
        `${MAX_EXCHANGE}. Lower the mobility, normalise the Laplacian or take more stepsPerDay.`,
    );
  }
  const indexOf = regionIndex(graph.regions);
  const introductions = byDay(options, indexOf);
  const weightsOn = openWeights(adjacency, options.closures, start, indexOf);
  const dates = dateRange(start, days + 1);

  const state = Float64Array.from({ length: 4 * size }, (_, n) => (n % 4 === 0 ? 1 : 0));
  const regions = graph.regions.map((region) => ({ region, ...emptyCompartments() }));
  for (let day = 0; ; day++) {
    for (const introduction of introductions.get(day) ?? [])
      introduce(state, indexOf(introduction.region), introduction);
    regions.forEach((history, k) => record(history, state, 4 * k));
    if (day === days) return { dates, regions };
    const system = { ...adjacency, weight: weightsOn(day), rates, days: 1 / stepsPerDay, coupling };
    for (let step = 0; step < stepsPerDay; step++) networkStep(system, state);
  }
}
