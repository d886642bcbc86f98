// Fits, flows and traffic as inputs of the coupled model, as they were or as they might have been.
import * as v from 'valibot';
import { dateRange, daysBetween } from '../core/calendar.js';
import { checkNumber } from '../core/checks.js';
import { InputError } from '../core/errors.js';
import { dataList, date, number, type Checked } from '../core/options.js';
import { checkSeries, pick, type Series } from '../core/series.js';
import type { CoupledInputs } from '../models/coupled.js';
import { mobilityGraph, regionIndex, type Edge } from '../models/graph.js';
import { seirGiving } from '../models/dynamic-seir.js';
import { drawRuns } from './rt/draw-runs.js';
import type { Posterior } from './rt/posterior.js';
import { SCHEDULE } from './rt/rt-scenarios.js';
import { needReproductionNumber } from './rt/timing.js';

export const COUPLED_OPTIONS = {
  /** With populations, and with the same two periods. */
  fits: dataList<Posterior>(),
  /** Passengers in a normal year, both ways together. */
  flows: dataList<Edge>(),
  /** Each region's traffic against normal, in percent: −90 is a tenth. A route has the lower of its two ends. Default: normal. */
  traffic: v.optional(dataList<Series>()),
  until: date,
  /** R(t) after the data. Default: each fit's own form goes on. */
  schedule: v.optional(SCHEDULE),
  /** Default: 200. */
  draws: v.optional(number({ min: 1, whole: true }), 200),
};

export interface Counterfactual {
  /** Traffic changes this many days later, or earlier if negative. With `never` it stays normal, and with `none` nobody ever travels. */
  travel?: number | 'never' | 'none';
  /** Likewise for R(t). With `never` it stays at its first value. */
  contact?: number | 'never';
  /** These routes have their normal traffic again from a date. */
  reopen?: { from: string; corridors: [string, string][] };
}

const MAX_SHIFT = 120;
const nearest = <T>(values: ArrayLike<T>, index: number): T => values[Math.min(Math.max(index, 0), values.length - 1)];

function shiftOf(name: string, value: number | string = 0): number {
  return value === 'never'
    ? Infinity
    : checkNumber(`${name} (days, or "never")`, value, { min: -MAX_SHIFT, max: MAX_SHIFT, whole: true });
}

/** A day with no value has that of the day before. */
function trafficFactors(series: Series): number[] {
  checkSeries(series);
  let last = 0;
  return series.values.map((change) => Math.max(0, 1 + (last = change ?? last) / 100));
}

export class Coupling {
  readonly dates: string[];
  readonly edges: Edge[];
  readonly draws: number;
  readonly indexOf: (region: string) => number;
  private readonly samples: { exposed: number; infectious: number; reproduction: Float64Array }[][];

  constructor(private readonly options: Checked<typeof COUPLED_OPTIONS>) {
    const { fits, flows, until, schedule } = options;
    if (fits.length === 0) throw new InputError('The coupled model needs at least one fit.');
    const unlike = fits.find(
      (fit) =>
        !fit.population ||
        fit.latentPeriod !== fits[0].latentPeriod ||
        fit.infectiousPeriod !== fits[0].infectiousPeriod ||
        fit.stepsPerDay,
    );
    if (unlike)
      throw new InputError(
        `${unlike.region}: each fit needs a population, steps of a day, and the same two periods as the others.`,
      );
    const regions = fits.map(({ region }) => region);
    const [start] = fits.map(({ window }) => window.dates[0]).sort();
    this.dates = dateRange(
      start,
      checkNumber(`The days from ${start} to until`, daysBetween(start, until) + 1, { min: 1, max: 2000 }),
    );
    this.indexOf = regionIndex(regions);
    this.edges = mobilityGraph({
      regions,
      flows: flows.filter(({ from, to }) => regions.includes(from) && regions.includes(to)),
    }).edges;
    for (const fit of fits) needReproductionNumber(fit, 'the coupled model');
    this.draws = Math.min(options.draws, ...fits.map((fit) => fit.paths?.length ?? fit.draws.R0.length));
    this.samples = fits.map((fit) => {
      const daysAhead = Math.max(0, daysBetween(fit.window.dates[fit.window.dates.length - 1], until)) + MAX_SHIFT;
      const runs = drawRuns(fit, { daysAhead, schedule, draws: this.draws });
      return Array.from(runs, ({ at, reproduction, newCases }) => {
        const [exposed, infectious] = [fit.draws.E0[at], fit.draws.I0[at]];
        if (!fit.renewal) return { exposed, infectious, reproduction: reproduction.slice() };
        return seirGiving(newCases, infectious, { ...fit, population: fit.population as number });
      });
    });
  }

  routes({ travel, reopen }: Counterfactual): CoupledInputs['routes'] {
    if (travel === 'none') return [];
    const { dates, options, indexOf } = this;
    const shift = shiftOf('travel', travel);
    const factors = options.fits.map(({ region }) => {
      if (!options.traffic || shift === Infinity) return dates.map(() => 1);
      const own = pick(options.traffic, region);
      const [values, offset] = [trafficFactors(own), daysBetween(own.dates[0], dates[0])];
      return dates.map((_, day) => nearest(values, offset + day - shift));
    });
    const opened = new Set(
      reopen?.corridors.map((pair) =>
        pair
          .map(indexOf)
          .sort((a, b) => a - b)
          .join(),
      ),
    );
    const firstOpen = reopen ? daysBetween(dates[0], reopen.from) : Infinity;
    const leaving = factors.map(() => new Float64Array(dates.length));
    const routes = this.edges.map((edge) => {
      const [from, to] = [edge.from, edge.to].map(indexOf).sort((a, b) => a - b);
      const isOpen = opened.has([from, to].join());
      const travellers = Float64Array.from(
        dates,
        (_, day) =>
          (edge.weight / 2 / 365) * (isOpen && day >= firstOpen ? 1 : Math.min(factors[from][day], factors[to][day])),
      );
      for (const end of [from, to]) travellers.forEach((count, day) => (leaving[end][day] += count));
      return { from, to, travellers };
    });
    const emptied = options.fits.find(({ population }, k) =>
      leaving[k].some((count) => count > (population as number)),
    );
    if (emptied)
      throw new InputError(
        `${emptied.region}: more people would leave in a day than live there. Flows are passengers a year.`,
      );
    return routes;
  }

  /** Of one draw, with each region seeded as its fit begins. */
  inputs(draw: number, routes: CoupledInputs['routes'], { contact }: Counterfactual): CoupledInputs {
    const { fits } = this.options;
    const days = this.dates.length;
    const shift = shiftOf('contact', contact);
    const regions = fits.map(({ population, window }, k) => {
      const { exposed, infectious, reproduction } = this.samples[k][draw];
      const first = daysBetween(this.dates[0], window.dates[0]);
      const shifted = new Float64Array(days).map((_, day) => nearest(reproduction, day - first - shift));
      return { population: population as number, seed: { day: first, exposed, infectious }, reproduction: shifted };
    });
    return { latentPeriod: fits[0].latentPeriod, infectiousPeriod: fits[0].infectiousPeriod, days, regions, routes };
  }
}
