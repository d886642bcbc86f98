// The two models of `outbreak network`, each from its flags to a row for every region.
import { basename } from 'node:path';
import { openFile } from '../analyses/user-files.js';
import { InputError } from '../core/errors.js';
import { joinMessages, reworded, type Messages } from '../core/messages.js';
import { pick } from '../core/series.js';
import { arrivals } from '../models/arrivals.js';
import type { Closure } from '../models/closures.js';
import type { MobilityGraph, Normalisation } from '../models/graph.js';
import { simulateNetwork, type NetworkRun } from '../models/network.js';
import type { Period } from '../models/routes.js';
import { TRAVEL_PAPER } from '../models/travel-paper.js';
import { simulateTravel, type TravelOptions } from '../models/travel.js';
import { builtInSizes, parseSizes } from '../reader/network-populations.js';
import type { NetworkFile } from '../reader/network.js';

export interface ModelFlags extends Partial<
  Record<'r0' | 'latentPeriod' | 'infectiousPeriod' | 'mobility' | 'infectious' | 'cases', number>
> {
  start: string;
  days: number;
  populations?: string;
  per?: Period;
  routes?: TravelOptions['routes'];
  normalisation?: Normalisation;
}

export interface Setting extends Pick<NetworkFile, 'flows' | 'per'> {
  graph: MobilityGraph;
  origins: string[];
  closures: Closure[];
}

export interface Spread extends NetworkRun, Messages {
  regions: (NetworkRun['regions'][0] & { arrival: string | null; everInfected: number })[];
  /** What stood in for the flags that were left out. */
  defaults: Partial<ModelFlags>;
}

const DEFAULT_CASES = 10;

/** The model names its options as the library does. */
const withFlags = (message: string): string => message.replace(/\b([Ss]et) (per|routes) to\b/g, '$1 --$2 to');

export async function peopleSpread(flags: ModelFlags, setting: Setting): Promise<Spread> {
  const { graph, flows, origins, closures } = setting;
  const { start, days, routes, infectious, cases = DEFAULT_CASES, per = setting.per } = flags;
  const { r0, latentPeriod, infectiousPeriod } = flags as Required<ModelFlags>;
  const { populations, ...read } = flags.populations
    ? await parseSizes((await openFile(flags.populations))[0], basename(flags.populations), graph.regions)
    : builtInSizes(graph.regions, 'Give --populations FILE, with the columns region and population, for all regions.');
  const seeds = origins.map((region) => ({
    region,
    infectious: infectious === undefined ? cases : infectious * pick(populations, region).population,
  }));
  const hasSeed = (flags.cases ?? infectious) !== undefined;
  const notes = hasSeed ? [] : [`It starts with ${cases} infectious people in each origin (--cases).`];
  try {
    const disease = { reproductionNumber: r0, latentPeriod, infectiousPeriod };
    const run = simulateTravel({ ...disease, populations, flows, per, routes, start, days, seeds, closures });
    const defaults = { per: per ?? 'day', routes: routes ?? 'each-way', ...(hasSeed ? {} : { cases }) };
    return { ...run, ...joinMessages(read, { notes }, reworded(run, withFlags)), defaults };
  } catch (error) {
    throw error instanceof InputError ? new InputError(withFlags(error.message)) : error;
  }
}

export function paperSpread(flags: ModelFlags, { graph, origins, closures }: Setting): Spread {
  const { disease, reproductionNumber, mobility } = TRAVEL_PAPER;
  const defaults = {
    ...disease,
    r0: reproductionNumber,
    mobility,
    infectious: 1e-5,
    normalisation: 'max-degree' as const,
  };
  const own = { ...defaults, ...flags };
  const { dates, regions } = simulateNetwork({
    latentPeriod: own.latentPeriod,
    infectiousPeriod: own.infectiousPeriod,
    reproductionNumber: own.r0,
    mobility: own.mobility,
    normalisation: own.normalisation,
    start: own.start,
    days: own.days,
    graph,
    introductions: origins.map((region) => ({ region, infectious: own.infectious })),
    closures,
  });
  const reached = new Map(arrivals({ dates, regions }).map(({ region, date }) => [region, date]));
  return {
    dates,
    regions: regions.map((run) => ({
      ...run,
      arrival: reached.get(run.region) ?? null,
      everInfected: 1 - run.susceptible[own.days],
    })),
    notes: [
      "The paper's model adds up the two directions of a route, rescales the flows and diffuses fractions, so it does not conserve people.",
      `R0 is ${own.r0}, with a latent period of ${own.latentPeriod} days and an infectious period of ${own.infectiousPeriod}.`,
    ],
    warnings: [],
    defaults,
  };
}
