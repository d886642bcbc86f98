// Runs a model and its scenarios.
import { dateRange } from '../core/calendar.js';
import { mapInParallel } from '../core/concurrency.js';
import { InputError } from '../core/errors.js';
import { checkOptions, parse } from '../core/options.js';
import { withProgress } from '../host/progress.js';
import { onThreads, stoppablePause, threadCount } from '../host/threads.js';
import { constantsOf, withReproduction } from '../models/compartments/constants.js';
import type { Model } from '../models/compartments/definition.js';
import { doubtsOf } from '../models/compartments/doubts.js';
import { explaining, within } from '../models/compartments/faults.js';
import { measuresOf, outcomesOf, type Run } from '../models/compartments/outcomes.js';
import { Runner, type RunSettings } from '../models/compartments/run.js';
import { inScenario, scenariosOf, systemUnder, type Scenario } from '../models/compartments/scenario.js';
import type { ScenarioRuns, Simulation } from '../models/compartments/simulation.js';
import { modelOf } from '../models/compartments/text.js';
import { DAYS, DEFAULT_DAYS, SIMULATE_OPTIONS, type SimulateOptions } from './model-options.js';
import { MODEL_PROGRAM, runWith, type Batch } from './model-tasks.js';

/** Work that takes less than this is done before a thread could start. */
const WORTH_THREADS_MS = 400;
/** Between two chances to stop, or to show progress. */
const BATCH_MS = 100;

function runsIn({ values }: Batch, names: string[], length: number): Run[] {
  return Array.from({ length: values.length / (names.length * length) }, (_, k) => {
    const run: Run = {};
    for (let own = 0, at = k * names.length * length; own < names.length; own++, at += length)
      run[names[own]] = values.subarray(at, at + length);
    return run;
  });
}

/** It starts on this thread, and calls in others only if the first runs show that the rest would take long. */
async function batchesOf(
  model: Model,
  scenario: Scenario,
  runner: Runner,
  settings: RunSettings & { runs: number; threads: number },
  advance: (steps: number) => void,
): Promise<Batch[]> {
  const { runs, threads } = settings;
  const [batches, pause] = [[] as Batch[], stoppablePause()];
  let [done, count, spent] = [0, 1, 0];
  while (done < runs) {
    const started = performance.now();
    batches.push(explaining(model, () => inScenario(scenario.name, () => runWith(runner, done, count))));
    const each = (performance.now() - started) / count;
    spent += each * count;
    done += count;
    advance(count);
    count = Math.min(runs - done, 4 * count, Math.ceil(BATCH_MS / each));
    if (threads > 1 && spent > BATCH_MS && each * (runs - done) > WORTH_THREADS_MS) break;
    if (spent > BATCH_MS) await pause();
  }
  const size = Math.max(count, Math.ceil((runs - done) / (16 * threads)));
  const firsts = Array.from({ length: done < runs ? Math.ceil((runs - done) / size) : 0 }, (_, k) => done + k * size);
  const rest = await mapInParallel(firsts, threads, async (first) => {
    const own = Math.min(size, runs - first);
    const batch = await onThreads(MODEL_PROGRAM, threads)('runModel', model, scenario, settings, first, own);
    return (advance(own), batch);
  });
  return [...batches, ...rest];
}

/**
 * Runs a compartment model, which is an object or its text, and each of its scenarios. A deterministic run is right to about
 * seven digits. Stochastic runs of one number share their random numbers across the scenarios.
 * @example
 * const sir = { compartments: { S: 999, I: 1, R: 0 }, flows: { infection: 'S -> I at 0.5 * I / 1000', recovery: 'I -> R at 0.2' } };
 * const { R0, runs } = await simulateModel(sir, { days: 60, stochastic: true, runs: 100 });
 * console.log(R0, runs.filter(({ R }) => R[60] < 20).length); // About 40 outbreaks die out.
 */
export async function simulateModel(given: Model | string, options: SimulateOptions = {}): Promise<Simulation> {
  const model = modelOf(given);
  const { set, step, scenarios: wanted, ...checked } = checkOptions(SIMULATE_OPTIONS, options);
  const { stochastic, runs } = checked;
  if (!stochastic && (step !== undefined || runs > 1))
    throw new InputError(
      `${step ? 'A step is' : 'Several runs are'} for a stochastic simulation, and this one is deterministic.`,
    );
  const days =
    checked.days ?? explaining(model, () => within(['days'], () => parse(DAYS, model.days ?? DEFAULT_DAYS, 'it')));
  const settings = {
    ...checked,
    days,
    stepsADay: step && Math.round(1 / step),
    threads: runs > 1 ? threadCount(checked.threads) : 1,
  };
  const scenarios = explaining(model, () => scenariosOf(model, set, wanted));
  const changed = scenarios.flatMap((own) => own.settings.flatMap(Object.keys));
  const warnings = new Set<string>();
  const results: { runner: Runner; name: string; runs: Run[]; measures: ReturnType<typeof measuresOf> }[] = [];

  await withProgress('Runs', runs * scenarios.length, async (advance) => {
    for (const scenario of scenarios) {
      const runner = explaining(model, () =>
        inScenario(scenario.name, () => new Runner(systemUnder(model, scenario), settings, runs * scenarios.length)),
      );
      const batches = await batchesOf(model, scenario, runner, settings, advance);
      runner.release();
      const names = runner.quantities.flatMap(({ series }) => series);
      const own = batches.flatMap((batch) => runsIn(batch, names, days + 1));
      results.push({ runner, name: scenario.name, runs: own, measures: measuresOf(own, runner.quantities) });
      for (const warning of batches[0].warnings) warnings.add(warning);
    }
  });
  const [baseline, ...others] = results;
  const told = <T extends object>(own: typeof baseline, more: T): T & Omit<ScenarioRuns, 'name'> => {
    const { compiled } = own.runner;
    const outcomes = outcomesOf(own.measures, days, own === baseline ? undefined : baseline.measures);
    return explaining(model, () =>
      withReproduction({ ...more, constants: constantsOf(model, compiled), outcomes, runs: own.runs }, model, compiled),
    );
  };
  return told(baseline, {
    times: Array.from({ length: days + 1 }, (_, t) => t),
    dates: model.start ? dateRange(model.start, days + 1) : null,
    isStochastic: stochastic,
    isFromFit: false,
    strata: baseline.runner.compiled.system.strata,
    quantities: baseline.runner.quantities,
    warnings: [...doubtsOf(model, changed), ...warnings],
    scenarios: others.map((own) => told(own, { name: own.name })),
  });
}
