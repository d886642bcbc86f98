import type { Model } from '../models/compartments/definition.js';
import { explaining } from '../models/compartments/faults.js';
import { Runner, type RunSettings } from '../models/compartments/run.js';
import { inScenario, systemUnder, type Scenario } from '../models/compartments/scenario.js';

export interface Batch {
  /** Run after run, each series after series. */
  values: Float64Array;
  warnings: string[];
}

export function runWith(runner: Runner, firstRun: number, runs: number): Batch {
  return { values: runner.run(firstRun, runs), warnings: runner.warnings() };
}

function runModel(model: Model, scenario: Scenario, settings: RunSettings, firstRun: number, runs: number): Batch {
  const work = (): Batch => runWith(new Runner(systemUnder(model, scenario), settings), firstRun, runs);
  return explaining(model, () => inScenario(scenario.name, work));
}

export const MODEL_TASKS = { runModel };
