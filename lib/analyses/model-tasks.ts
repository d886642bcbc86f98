import type { ObservedRow } from '../core/observations.js';
import { chainOf, type ChainPlan, type ModelChain } from '../inference/compartments/chains.js';
import { ModelPosterior } from '../inference/compartments/log-posterior.js';
import { ParticleFilter } from '../inference/compartments/particle-filter.js';
import { problemOf } from '../inference/compartments/problem.js';
import type { Model, Setting } from '../models/compartments/definition.js';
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

export interface FitJob {
  model: Model;
  rows: ObservedRow[];
  set: Record<string, Setting>;
}

function runModelChain({ model, rows, set }: FitJob, plan: ChainPlan, chain: number): ModelChain {
  const problem = problemOf(model, rows, set);
  return chainOf(new (plan.particles ? ParticleFilter : ModelPosterior)(problem, plan.stepsADay), plan, chain);
}

export const MODEL_TASKS = { runModel, runModelChain };
export const MODEL_PROGRAM = { worker: 'analyses/model-worker.js', tasks: MODEL_TASKS };
