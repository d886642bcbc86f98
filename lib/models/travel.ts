// SEIR in regions of known size, between which people travel.
import * as v from 'valibot';
import { dateRange, daysBetween } from '../core/calendar.js';
import { checkNumber } from '../core/checks.js';
import { InputError } from '../core/errors.js';
import type { Messages } from '../core/messages.js';
import {
  checkOptions,
  dataList,
  date,
  list,
  number,
  settings,
  text,
  type Checked,
  type Given,
} from '../core/options.js';
import { counted, countText, withCommas } from '../core/wording.js';
import { openWeights, type Closure } from './closures.js';
import type { Model, Values } from './compartments/definition.js';
import { Runner } from './compartments/run.js';
import { systemOf } from './compartments/system.js';
import { regionIndex, type SparseAdjacency } from './graph.js';
import { MAX_REGION_DAYS, type NetworkRun } from './network.js';
import { dailyTravellers, ROUTE_OPTIONS, type SizedRegion } from './routes.js';
import { DISEASE_OPTIONS, DURATION_OPTIONS, REPRODUCTION_NUMBER, type Compartments } from './seir.js';

const people = v.optional(number({ min: 0, unit: 'people' }), 0);

const TRAVEL_OPTIONS = {
  ...DISEASE_OPTIONS,
  ...ROUTE_OPTIONS,
  /** R0, in every region. */
  reproductionNumber: REPRODUCTION_NUMBER,
  /** The date of day 0. */
  start: date,
  /** The length of the run. */
  days: DURATION_OPTIONS.days,
  /** The people, and not the shares, who are infected on day 0. */
  seeds: list(settings({ region: text, exposed: people, infectious: people })),
  closures: v.optional(dataList<Closure>(), []),
};
export interface TravelOptions
  extends Given<typeof DISEASE_OPTIONS & typeof ROUTE_OPTIONS>, Given<typeof TRAVEL_OPTIONS> {}
type Settings = Checked<typeof TRAVEL_OPTIONS>;

/** Its compartments are shares of the people who are in the region on each day. */
export interface TravelRegion extends Compartments, SizedRegion {
  /** The first date with at least one infected person there, exposed or infectious, or null if there is none. */
  arrival: string | null;
  /** The share of its people at the end who have been infected, there or elsewhere. */
  everInfected: number;
  /** The exposed and infectious travellers who came to it in the whole run. */
  imported: number;
  /** Its people at the end, who differ from `population` only with one-way routes. */
  finalPopulation: number;
}

export interface TravelRun extends NetworkRun, Messages {
  regions: TravelRegion[];
}

const TOLERANCE = 1e-7;
/** A change of a region's size by more than this share is worth a warning. */
const DRIFT = 0.1;
/** With so many infected people, an outbreak no longer dies out by chance. */
const ESTABLISHED = 100;

/** Regions go by their places in the list, since their names may be any text. */
function matrixOf({ rowStart, column }: SparseAdjacency, weight: Float64Array, before?: Float64Array): Values {
  const rows: Record<string, Record<string, number>> = {};
  for (let k = 0; k + 1 < rowStart.length; k++)
    for (let n = rowStart[k]; n < rowStart[k + 1]; n++)
      if (weight[n] !== before?.[n]) (rows[`r${k}`] ??= {})[`r${column[n]}`] = weight[n];
  return rows;
}

function seeded({ populations, seeds }: Settings): Record<'exposed' | 'infectious', number[]> {
  const indexOf = regionIndex(populations.map(({ region }) => region));
  const [exposed, infectious] = [0, 1].map(() => populations.map(() => 0));
  for (const seed of seeds) {
    const k = indexOf(seed.region);
    const total = (exposed[k] += seed.exposed) + (infectious[k] += seed.infectious);
    if (total > populations[k].population)
      throw new InputError(
        `${seed.region} has ${withCommas(populations[k].population)} people, so ${withCommas(total)} cannot be infected there.`,
      );
  }
  return { exposed, infectious };
}

/** `open` has the travellers of each day, as one array for as long as no closure starts or ends. */
function travelModel(options: Settings, travellers: SparseAdjacency, open: Float64Array[]): Model {
  const { populations, reproductionNumber, latentPeriod, infectiousPeriod, routes } = options;
  const { exposed, infectious } = seeded(options);
  const changes = open.flatMap((own, day): [number, Values][] =>
    day > 0 && own !== open[day - 1] ? [[day, matrixOf(travellers, own, open[day - 1])]] : [],
  );
  // Where regions keep their sizes, the sum need not be taken anew. Nobody meets in one that has been emptied.
  const present = routes === 'one-way' ? '(S + E + I + R + 1e-9)' : 'people';
  return {
    strata: { region: populations.map((_, k) => `r${k}`) },
    parameters: {
      R0: reproductionNumber,
      latentPeriod,
      infectiousPeriod,
      people: { over: 'region', value: populations.map(({ population }) => population) },
      exposed: { over: 'region', value: exposed },
      infectious: { over: 'region', value: infectious },
      travellers: {
        over: ['region', 'region'],
        value: matrixOf(travellers, open[0]),
        changes: Object.fromEntries(changes),
      },
    },
    compartments: { S: 'people - (exposed + infectious)', E: 'exposed', I: 'infectious', R: 0 },
    flows: {
      infection: `S -> E at R0 / infectiousPeriod * I / ${present}`,
      onset: 'E -> I at 1 / latentPeriod',
      recovery: 'I -> R at 1 / infectiousPeriod',
    },
    moves: { travel: 'S, E, I, R at travellers / people' },
  };
}

/**
 * The infected travellers who come to each region before its day in `until`. `infected` has each region's exposed and
 * infectious people by day, and a day's travellers are drawn from the mean of its two ends.
 */
function importsOf(
  { rowStart, column }: SparseAdjacency,
  open: Float64Array[],
  infected: number[][],
  populations: SizedRegion[],
  until: number[],
): Float64Array {
  const imported = new Float64Array(infected.length);
  const starts = [...open.keys()].filter((day) => open[day] !== open[day - 1]);
  const sums = new Float64Array(open.length);
  infected.forEach((own, k) => {
    for (let day = 1; day < own.length; day++)
      sums[day] = sums[day - 1] + (own[day - 1] + own[day]) / 2 / populations[k].population;
    starts.forEach((first, span) => {
      for (let n = rowStart[k]; n < rowStart[k + 1]; n++) {
        const end = Math.min(starts[span + 1] ?? Infinity, until[column[n]]);
        if (end > first) imported[column[n]] += open[first][n] * (sums[end] - sums[first]);
      }
    });
  });
  return imported;
}

/** The day on which a region's outbreak is established, or else at its peak. Later imports may be its own cases coming back. */
function takeOffDay(infected: number[]): number {
  const level = Math.min(
    ESTABLISHED,
    infected.reduce((a, b) => Math.max(a, b)),
  );
  return infected.findIndex((own) => own >= level);
}

/** `sparks` are each region's imports before its outbreak took off. */
function warningsOf(regions: TravelRegion[], sparks: Float64Array, { seeds }: Settings): string[] {
  const origins = new Set(seeds.map(({ region }) => region));
  const unlikely = regions.flatMap(({ region, arrival }, k) =>
    arrival && sparks[k] < 1 && !origins.has(region) ? { region, imported: sparks[k] } : [],
  );
  const drifted = regions.filter((own) => Math.abs(own.finalPopulation / own.population - 1) > DRIFT);
  const tiny = seeds.filter(({ exposed, infectious }) => exposed + infectious > 0 && exposed + infectious < 1);
  return [
    ...unlikely
      .slice(0, 1)
      .map(
        ({ region, imported }) =>
          `In ${counted(unlikely.length, 'region')} the outbreak grows from less than one infected traveller, such as ${region} from ${imported.toPrecision(2)}. A real one may come much later, or never. A stochastic run of a model with moves gives the chance.`,
      ),
    ...drifted
      .slice(0, 1)
      .map(
        ({ region, population, finalPopulation }) =>
          `One-way routes change the size of ${counted(drifted.length, 'region')} by over ${100 * DRIFT}%, such as ${region} from ${withCommas(population)} to ${countText(finalPopulation)} people. If travellers come back, set routes to each-way.`,
      ),
    ...tiny
      .slice(0, 1)
      .map(({ region }) => `The outbreak starts with less than one person in ${region}. Give whole people.`),
  ];
}

/**
 * SEIR in regions of known size, with people who travel between them. Nobody is made or lost on the way. Travellers are a
 * fair sample of the region that they leave, sick or not, and mix in the one that they reach as its own people do. A closure
 * stops a route in both directions from the start of its date.
 * @example
 * const { regions, warnings } = simulateTravel({
 *   populations: [{ region: 'village', population: 2000 }, { region: 'city', population: 1e6 }],
 *   flows: [{ from: 'village', to: 'city', weight: 50 }, { from: 'city', to: 'village', weight: 50 }],
 *   seeds: [{ region: 'village', infectious: 10 }],
 *   reproductionNumber: 2, latentPeriod: 2, infectiousPeriod: 3, start: '2027-01-01', days: 200,
 * });
 */
export function simulateTravel(given: TravelOptions): TravelRun {
  const options = checkOptions(TRAVEL_OPTIONS, given);
  const { populations, start, days, closures } = options;
  const size = populations.length;
  checkNumber('Regions times days', size * days, { max: MAX_REGION_DAYS / 2 });
  const { travellers, notes, warnings } = dailyTravellers(options);
  const weightsOn = openWeights(travellers, closures, start, regionIndex(populations.map(({ region }) => region)));
  const dates = dateRange(start, days + 1);
  const open = dates.map((_, day) => weightsOn(day));
  const system = systemOf(travelModel(options, travellers, open));
  const runner = new Runner(system, { days, stochastic: false, seed: 0, tolerance: TOLERANCE });
  const values = runner.run();

  const counts = populations.map((_, k) =>
    [0, 1, 2, 3].map((c) => values.subarray((c * size + k) * dates.length, (c * size + k + 1) * dates.length)),
  );
  const infected = counts.map(([, e, i]) => dates.map((_, day) => e[day] + i[day]));
  const [imported, sparks] = [infected.map(() => days), infected.map(takeOffDay)].map((until) =>
    importsOf(travellers, open, infected, populations, until),
  );
  const regions = populations.map(({ region, population }, k): TravelRegion => {
    const [s, e, i, r] = counts[k];
    const present = s.map((own, day) => own + e[day] + i[day] + r[day]);
    const [susceptible, exposed, infectious, recovered] = counts[k].map((own) =>
      dates.map((_, day) => own[day] / present[day] || 0),
    );
    return {
      region,
      population,
      arrival: dates.find((_, day) => infected[k][day] >= 1) ?? null,
      everInfected: Math.min(1, exposed[days] + infectious[days] + recovered[days]),
      imported: imported[k],
      finalPopulation: present[days],
      ...{ susceptible, exposed, infectious, recovered },
    };
  });
  const idle = closures.find(({ from }) => from !== undefined && daysBetween(start, from) >= days);
  if (idle)
    warnings.push(
      `The closure from ${idle.from} changes nothing, as the run is from ${start} to ${dates[days]}. Check the start.`,
    );
  return { dates, regions, notes, warnings: [...warnings, ...warningsOf(regions, sparks, options)] };
}
