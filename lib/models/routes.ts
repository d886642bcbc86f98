// From the flows that a user lists to the people who travel each day.
import * as v from 'valibot';
import { checkNumber } from '../core/checks.js';
import { InputError } from '../core/errors.js';
import type { Messages } from '../core/messages.js';
import { choice, dataList, type Checked } from '../core/options.js';
import { counted, countText } from '../core/wording.js';
import { regionIndex, type Edge, type SparseAdjacency } from './graph.js';

export interface SizedRegion {
  region: string;
  population: number;
}

const DAYS_IN = { day: 1, week: 7, month: 365 / 12, year: 365 };
export type Period = keyof typeof DAYS_IN;

export const ROUTE_OPTIONS = {
  /** Every region, with its people. */
  populations: dataList<SizedRegion>(),
  /** Each `weight` is a number of travellers. */
  flows: dataList<Edge>(),
  /** The period in which the travellers were counted. Default: `day`. */
  per: v.optional(choice(Object.keys(DAYS_IN) as Period[])),
  /**
   * With `each-way`, the default, as many come back as go, and a route that is listed in both directions has their mean.
   * With `two-way-total` the flows of a route add up to both directions together. With `one-way` people move only as listed,
   * so that regions can grow and shrink.
   */
  routes: v.optional(choice(['each-way', 'two-way-total', 'one-way'])),
};
type RouteOptions = Checked<typeof ROUTE_OPTIONS>;

/** With four compartments on each, this is within the model core's limit. */
const MAX_LINKS = 1_200_000;
/** Counts of the two directions that differ by more than this share are not the same people coming back. */
const UNEQUAL = 0.1;
/** Even with commuters, seldom do more than these shares leave a region in a day, or one of over ten million people. */
const BUSY = { region: 0.5, country: 0.02 };
const COUNTRY_SIZE = 1e7;

const rounded = (people: number): string => (people < 100 ? String(Number(people.toPrecision(3))) : countText(people));

/** For each region, the travellers to each other one as they are listed. */
function listedFlows({ populations, flows }: RouteOptions): Map<number, number>[] {
  const indexOf = regionIndex(populations.map(({ region }) => region));
  const rows = populations.map(() => new Map<number, number>());
  for (const { from, to, weight } of flows) {
    if (!(weight >= 0 && weight < Infinity)) checkNumber(`The flow from ${from} to ${to}`, weight, { min: 0 });
    const [a, b] = [indexOf(from), indexOf(to)];
    if (a !== b && weight > 0) rows[a].set(b, weight + (rows[a].get(b) ?? 0));
  }
  return rows;
}

function balanced(listed: Map<number, number>[], areTotals: boolean): Map<number, number>[] {
  const rows = listed.map(() => new Map<number, number>());
  listed.forEach((row, from) =>
    row.forEach((going, to) => {
      const eachWay = (going + (listed[to].get(from) ?? (areTotals ? 0 : going))) / 2;
      rows[from].set(to, eachWay);
      rows[to].set(from, eachWay);
    }),
  );
  return rows;
}

/** Where `each-way` was a guess that changes the flows. */
function directionWarnings(listed: Map<number, number>[], populations: SizedRegion[]): string[] {
  const [once, unequal] = [0, 1].map(() => ({ count: 0, example: '' }));
  listed.forEach((row, from) =>
    row.forEach((going, to) => {
      const back = listed[to].get(from);
      if (back !== undefined && back >= (1 - UNEQUAL) * going) return;
      const kind = back === undefined ? once : unequal;
      if (kind.count++ === 0) kind.example = `${populations[from].region} to ${populations[to].region}`;
    }),
  );
  return [
    { ...once, doubt: 'one direction is listed, and as many were taken to come back' },
    { ...unequal, doubt: 'the two directions differ, and each was given their mean' },
  ].flatMap(({ count, example, doubt }) =>
    count === 0
      ? []
      : `On ${counted(count, 'route')}, such as ${example}, ${doubt}, so that no region drains. Set routes to each-way if that is right, to two-way-total if a number counts both directions, or to one-way if people move for good.`,
  );
}

/** Refuses more travellers than people, and doubts a period that was not given if they come near that. */
function volumeWarnings({ rowStart, weight }: SparseAdjacency, { populations, per }: RouteOptions): string[] {
  const advice = 'If the flows were counted over a longer time, set per to week, month or year.';
  const regions = populations.map((own, k) => ({
    ...own,
    leaving: weight.subarray(rowStart[k], rowStart[k + 1]).reduce((sum, count) => sum + count, 0),
  }));
  regions.sort((a, b) => b.leaving / b.population - a.leaving / a.population);
  const busy = regions.find(
    ({ leaving, population }) => leaving > (population > COUNTRY_SIZE ? BUSY.country : BUSY.region) * population,
  );
  if (!busy) return [];
  const finding = `${rounded(busy.leaving)} travellers a day would leave ${busy.region}, which has ${rounded(busy.population)} people.`;
  if (busy.leaving > busy.population)
    throw new InputError(`${finding} ${per === 'year' ? 'Check the flows and the populations.' : advice}`);
  return per ? [] : [`${finding} ${advice} Otherwise set it to day.`];
}

/** The people who go from each row's region to each column's in a day, and what was assumed to get them. */
export function dailyTravellers(options: RouteOptions): { travellers: SparseAdjacency } & Messages {
  const { populations, per = 'day', routes } = options;
  if (populations.length === 0) throw new InputError('populations must list at least one region.');
  for (const { region, population } of populations)
    checkNumber(`The population of ${region}`, population, { min: 1, max: 1e11 });
  const listed = listedFlows(options);
  const rows = routes === 'one-way' ? listed : balanced(listed, routes === 'two-way-total');
  const rowStart = new Int32Array(rows.length + 1);
  rows.forEach((row, k) => (rowStart[k + 1] = rowStart[k] + row.size));
  checkNumber('The number of routes, with each direction as one,', rowStart[rows.length], { max: MAX_LINKS });
  const [column, weight] = [new Int32Array(rowStart[rows.length]), new Float64Array(rowStart[rows.length])];
  rows.forEach((row, k) => {
    column.set([...row.keys()], rowStart[k]);
    weight.set(
      [...row.values()].map((count) => count / DAYS_IN[per]),
      rowStart[k],
    );
  });
  const travellers = { rowStart, column, weight };
  const directions = {
    'each-way': 'each way, so every region keeps its size',
    'two-way-total': 'in both directions together, so every region keeps its size',
    'one-way': 'who do not come back, so regions can grow and shrink',
  };
  return {
    travellers,
    notes: [`The flows are taken as travellers a ${per} ${directions[routes ?? 'each-way']}.`],
    warnings: [...volumeWarnings(travellers, options), ...(routes ? [] : directionWarnings(listed, populations))],
  };
}
