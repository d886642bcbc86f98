// A fit's draws as epidemics, day by day, which may go on after the data.
import * as v from 'valibot';
import { checkPart, number, type Given } from '../../core/options.js';
import { momentsOf, reproductionAt } from '../../models/day-distribution.js';
import type { Transmission } from '../../models/dynamic-seir.js';
import { Renewal } from '../../models/renewal.js';
import { transmissionOf } from '../../models/transmission.js';
import { randomStream } from '../../numerics/random.js';
import { LogPosterior } from './log-posterior.js';
import { isRenewalWalk, type WalkSpecification } from './model-specification.js';
import type { Posterior } from './posterior.js';
import { checkSchedule, SCHEDULE, scheduledCurve, type Schedule } from './rt-scenarios.js';
import { walkedOn } from './rt-weekly-walk.js';
import { needReproductionNumber } from './timing.js';
import { withDelay, withGenerationTime } from './walk/other-times.js';
import { partsOf, susceptibleShares } from './walk/parameters.js';

export const RUN_OPTIONS = {
  /** Days to go on after the data. Default: 0. */
  daysAhead: v.optional(number({ min: 0, max: 1000, whole: true }), 0),
  /** R(t) on those days. Without one, the model's own form goes on. */
  schedule: v.optional(SCHEDULE),
  /** How many of the draws to run. Default: 1,000, which is also the most for the `random-walk` model. */
  draws: v.optional(number({ min: 1, whole: true }), 1000),
};

/** What the runs need of a fit. */
export type Drawn = Pick<Posterior, keyof WalkSpecification | 'draws' | 'paths'> & { sampling: { seed: number } };

/** One draw's epidemic, from the first date on. Its arrays may be reused for the next. */
export interface DrawRun extends Pick<Transmission, 'reproduction' | 'susceptibleOn' | 'newCases'> {
  /** Its place among the draws. */
  at: number;
  /** The running total just before the first day. */
  totalBefore: number;
}

interface Plan {
  days: number;
  draws: number;
  schedule?: Schedule;
}

function evenly(available: number, wanted: number): number[] {
  const count = Math.min(available, wanted);
  return Array.from({ length: count }, (_, k) => Math.floor((k * available) / count));
}

/** Runs the model again from its parameters. After the data, an R or a count below zero is taken as zero. */
function* runsOfParameters(fit: Drawn, { days, draws, schedule }: Plan): Generator<DrawRun> {
  const known = fit.window.dates.length;
  const { names, rt, observation, setting } = new LogPosterior(fit);
  const model = transmissionOf(setting, days);
  const { reproduction, susceptibleOn, newCases } = model;
  const random = randomStream(fit.sampling.seed, 'ahead', fit.region);
  for (const at of evenly(fit.draws.R0.length, draws)) {
    const parameters = names.map((name) => fit.draws[name][at]);
    reproduction.set(rt.curve(parameters.slice(-rt.names.length), days, random));
    const [before, now] = [fit.draws.R0, fit.draws.Rt ?? fit.draws.R0].map((own) => Math.max(0, own[at]));
    if (schedule) reproduction.set(scheduledCurve(schedule, before, now, days - known), known);
    for (let day = known; day < days; day++) reproduction[day] = Math.max(0, reproduction[day]);
    [model.exposed, model.infectious] = parameters;
    model.run();
    for (let day = known; day < days; day++) newCases[day] = Math.max(0, newCases[day]);
    yield { at, reproduction, susceptibleOn, newCases, totalBefore: observation.totalBefore(model.infectious) };
  }
}

/** The walk's infections hold demographic noise as well as R, so they are kept, and only the days ahead are run. */
function* runsOfPaths(fit: Drawn & WalkSpecification, { days, draws, schedule }: Plan): Generator<DrawRun> {
  const { window, renewal, paths = [] } = fit;
  // After a short wave R walks at the usual pace, or some draws would bring a far larger one.
  const [known, { lead, volatilityFactor = 1 }] = [window.dates.length, renewal];
  const totalBefore = window.earlier + window.backlog;
  const model = new Renewal({ ...fit, ...renewal, population: fit.population ?? Infinity }, lead + days);
  const [generation, delay] = [renewal.generationTime, renewal.delay].map(momentsOf);
  const random = randomStream(fit.sampling.seed, 'ahead', fit.region);
  for (const k of evenly(paths.length, draws)) {
    const { draw: at, growth, logInfections, logR } = partsOf(paths[k]);
    const infections = new Float64Array(logInfections).map(Math.exp);
    const susceptible = susceptibleShares(fit, infections.subarray(lead));
    const own = Array.from(susceptible, (share, day) => Math.exp(logR[lead + day]) / share);
    const atGrowth = (rate: number): number => reproductionAt(rate, renewal.generationTime) / susceptible[known - 1];
    const curve = schedule
      ? [
          ...own,
          ...scheduledCurve(schedule, own[0], own[known - 1], days - known, atGrowth).map((value) =>
            Math.max(0, value),
          ),
        ]
      : walkedOn(own, days, fit.draws.step[at] / volatilityFactor, 1 / susceptible[known - 1], random);
    model.reproduction.set(curve, lead);
    model.runOn(infections, growth, susceptible[known - 1]);
    model.susceptibleOn.set(susceptible, lead);
    const [reproduction, susceptibleOn, newCases] = [model.reproduction, model.susceptibleOn, model.newCases].map(
      (values) => values.subarray(lead),
    );
    if (renewal.delayError) {
      const other = { mean: fit.draws.delayMean[at], sd: fit.draws.delaySd[at] };
      for (let day = 0; day < known; day++)
        reproduction[day] = withDelay(logR, lead + day, generation, delay, other) / susceptible[day];
    }
    if (renewal.generationTimeError) {
      const other = { mean: fit.draws.generationMean[at], sd: fit.draws.generationSd[at] };
      for (let day = 0; day < (schedule ? known : days); day++) {
        const share = susceptibleOn[day];
        reproduction[day] = share && withGenerationTime(reproduction[day] * share, generation, other) / share;
      }
    }
    yield { at, reproduction, susceptibleOn, newCases, totalBefore };
  }
}

/** For evenly spaced draws. The new cases are those infected here. */
export function drawRuns(fit: Drawn, options: Given<typeof RUN_OPTIONS>): Generator<DrawRun> {
  const { schedule, daysAhead, draws } = checkPart(RUN_OPTIONS, options);
  if (schedule) checkSchedule(schedule);
  if (schedule?.some((point) => 'reproductionNumber' in point)) needReproductionNumber(fit, 'a schedule of R');
  const plan = { days: fit.window.dates.length + daysAhead, draws, schedule };
  return isRenewalWalk(fit) ? runsOfPaths(fit, plan) : runsOfParameters(fit, plan);
}

/** A run's new cases with the imported ones, of which as many keep coming as did of late. */
export function withImported({ window, renewal }: Drawn, newCases: Float64Array): Float64Array {
  const ahead = renewal?.imports?.at(-1) ?? 0;
  const all = newCases.slice();
  for (let day = 0; day < all.length; day++) all[day] += window.imported?.[day] ?? ahead;
  return all;
}
