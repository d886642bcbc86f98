// What the fit of a model file gives.
import type { Messages } from '../../core/messages.js';
import type { ObservedRow } from '../../core/observations.js';
import type { Model, Setting } from '../../models/compartments/definition.js';
import type { Summary } from '../../numerics/sampling/diagnostics.js';

export interface EstimatedParameter {
  name: string;
  /** The ends of its range. */
  lower: number | null;
  upper: number | null;
  walk: { every: number; sd: number | string } | null;
  /** Its entries in `parameters`, such as `beta[child]`. Each of a walk holds from its `t` on. */
  series: { name: string; members: string[]; t?: number }[];
}

/** An observed value beside the fit. */
export interface FittedPoint {
  t: number;
  members: string[];
  observed: number;
  /** The median of what the model expects, without the noise of observation. */
  expected: number;
  /** 95% of the values that the model could give lie between these two. */
  lower: number;
  upper: number;
  /** The share of those that lie below the observed one, with ties split at random. It is uniform if the model is right. */
  rank: number;
  /** The log of its predictive density in a fit without it. Null unless the fit is by NUTS. */
  leftOut: number | null;
}

export interface FittedStream {
  /** That of its column. */
  name: string;
  /** The strata that it is by. */
  over: string[];
  points: FittedPoint[];
}

/** Leave-one-out cross-validation, by Pareto-smoothed importance sampling. */
export interface LeaveOneOutScore {
  /** The sum of the points' `leftOut`, known as elpd, and its standard error. Higher is better. */
  score: number;
  error: number;
  effectiveParameters: number;
  /** How many points weigh so much that their scores are unreliable: those with a Pareto k above 0.7. */
  unreliable: number;
}

export interface ModelFit extends Messages {
  region: string;
  /** With its start and its covariates filled in from the data. */
  model: Model;
  set: Record<string, Setting>;
  rows: ObservedRow[];
  /** The last t that has data. */
  days: number;
  /** It is `none` if nothing was left to estimate. */
  method: 'nuts' | 'particle-mcmc' | 'profile' | 'none';
  /** Null for a deterministic fit. A `step` of null is event by event. */
  stochastic: { step: number | null; particles: number } | null;
  estimated: EstimatedParameter[];
  /** Those that are estimated, and the definitions that follow from them. With `profile`, the mean and the median are the mode. */
  parameters: Record<string, Summary>;
  /** For each of those, the chains end to end. With `profile` they are from the normal approximation at the mode. */
  draws: Record<string, Float64Array>;
  priorDraws: Record<string, Float64Array>;
  streams: FittedStream[];
  leaveOneOut: LeaveOneOutScore | null;
  /** With all normalising constants: at the mode with `profile`, at the given values with `none`, and otherwise null. */
  logLikelihood: number | null;
  /** R-hat at most 1.01, bulk ESS at least 400, and at most 1% of transitions divergent. */
  converged: boolean;
  sampling: {
    chains: number;
    warmup: number;
    draws: number;
    thin: number;
    seed: number;
    divergences: number;
    stepsADay: number;
  };
  /** From the model to the diagnostics, on all threads. */
  cpuSeconds: number;
}
