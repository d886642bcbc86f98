// What the runs of a model give.
import type { Outcome, Run } from './outcomes.js';
import type { Stratum } from './strata.js';

/** What a run records: one series for each combination of the strata that it varies by. */
export interface Quantity {
  name: string;
  kind: 'compartment' | 'flow' | 'definition';
  /** The strata that it varies by. */
  over: string[];
  /** Such as `I[child]`. */
  series: string[];
}

export interface ScenarioRuns {
  /** `baseline` for the model as it stands. */
  name: string;
  /** From the next-generation matrix, at t = 0 and with all susceptible again. Null if the model has none. It is worked out when it is first read. */
  readonly R0: number | null;
  readonly whyNoR0: string | null;
  /** The parameters at t = 0, and the definitions that depend on them alone. Matrices are left out. */
  constants: Record<string, number>;
  runs: Run[];
  outcomes: Outcome[];
}

/** Its own runs and outcomes are those of the baseline. */
export interface Simulation extends Omit<ScenarioRuns, 'name'> {
  times: number[];
  /** Null if the model has no start. */
  dates: string[] | null;
  isStochastic: boolean;
  /** Whether each run has its own draw of the parameters. */
  isFromFit: boolean;
  strata: Stratum[];
  quantities: Quantity[];
  /** Without the baseline. */
  scenarios: ScenarioRuns[];
  warnings: string[];
}
