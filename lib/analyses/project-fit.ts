// Runs a fitted model on, and under its scenarios.
import { checkOptions } from '../core/options.js';
import { withProgress } from '../host/progress.js';
import { stoppablePause } from '../host/threads.js';
import type { ModelFit } from '../inference/compartments/model-fit.js';
import { settingsOf } from '../inference/compartments/parameter-settings.js';
import { measuresOf, outcomesOf } from '../models/compartments/outcomes.js';
import { checkRecorded } from '../models/compartments/run.js';
import type { Simulation } from '../models/compartments/simulation.js';
import { randomStream } from '../numerics/random.js';
import { PROJECTION_OPTIONS, type ProjectionOptions } from './model-options.js';
import { simulateModel } from './simulate-model.js';

/** So many values in all are kept by default. */
const USUAL_VALUES = 2e7;

/**
 * Runs a fitted model from t = 0 to some days after its data, with one draw of its parameters for each run, and likewise under
 * each of its scenarios. A walk goes on at random. R0 and the constants are those at the medians. The runs of a stochastic fit
 * start afresh, and so do not follow the chance of the observed outbreak.
 * @example outcomeRows(await projectFit(modelFit, { daysAhead: 14 }))
 */
export async function projectFit(fit: ModelFit, options: ProjectionOptions = {}): Promise<Simulation> {
  const { daysAhead, runs: wanted, scenarios, seed } = checkOptions(PROJECTION_OPTIONS, options);
  const { model, estimated, draws, parameters, stochastic } = fit;
  const days = daysAhead === undefined ? Math.max(model.days ?? 0, fit.days + 28) : fit.days + daysAhead;
  const [random, pause] = [randomStream(seed, 'projection'), stoppablePause()];
  const runWith = (valueOf: (series: string) => number, own: number, steps = 1): Promise<Simulation> => {
    const sdOf = (sd: number | string): number =>
      steps * (Object.hasOwn(draws, sd) ? valueOf(String(sd)) : (middle?.constants[sd] ?? Number(sd)));
    const set = { ...fit.set, ...settingsOf(estimated, valueOf, steps ? { days, random, sdOf } : undefined) };
    return simulateModel(model, {
      days,
      scenarios,
      set,
      seed: own,
      stochastic: !!stochastic,
      step: stochastic?.step ?? undefined,
    });
  };
  const middle: Simulation = await runWith((series) => parameters[series].median, seed, 0);
  const [series, all] = [middle.quantities.flatMap((own) => own.series).length, [middle, ...middle.scenarios]];
  const count = Object.values(draws)[0]?.length ?? 1;
  const runs =
    wanted ??
    (count === 1 && !stochastic
      ? 1
      : Math.max(20, Math.min(200, Math.floor(USUAL_VALUES / (series * days * all.length)))));
  checkRecorded(series, days, runs * all.length);
  const each: Simulation[] = [];
  await withProgress('Runs', runs, async (advance) => {
    for (let run = 0; run < runs; run++) {
      each.push(
        await runWith((name) => draws[name][Math.floor((run * count) / runs)], Math.floor(2 ** 31 * random.uniform())),
      );
      advance(1);
      if (run % 10 === 9) await pause();
    }
  });
  const gathered = all.map((_, k) => each.map((own) => [own, ...own.scenarios][k].runs[0]));
  const measures = gathered.map((own) => measuresOf(own, middle.quantities));
  const joined = (k: number): Pick<Simulation, 'runs' | 'outcomes'> => ({
    runs: gathered[k],
    outcomes: outcomesOf(measures[k], days, k > 0 ? measures[0] : undefined),
  });
  return {
    ...middle,
    ...joined(0),
    isFromFit: count > 1,
    scenarios: middle.scenarios.map((own, k) => ({ ...own, ...joined(k + 1) })),
  };
}
