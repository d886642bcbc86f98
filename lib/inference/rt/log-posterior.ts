// The steps of the model put together: R(t), initial conditions, transmission, observation.
//
// These are written by hand, and not as model files, in which a gradient of the tanh model takes three times as long.
import type { Setting, Transmission } from '../../models/dynamic-seir.js';
import { transmissionOf } from '../../models/transmission.js';
import type { Target } from '../../numerics/sampling/target.js';
import { lineariseAt, type LinearisedLikelihood } from './linearised-likelihood.js';
import type { ModelSpecification } from './model-specification.js';
import { NegativeBinomialCounts } from './observation-negative-binomial.js';
import { StudentTTotals } from './observation-student-t.js';
import type { ObservationModel } from './observation.js';
import { PAPER_WIDTHS } from './priors.js';
import { ConstantRt } from './rt-constant.js';
import { DailyWalkRt } from './rt-daily-walk.js';
import { rtFromGrowth } from './rt-from-growth.js';
import { TanhRt } from './rt-tanh.js';
import { WeeklyWalkRt } from './rt-weekly-walk.js';
import type { RtModel } from './rt.js';

function rtModelOf(
  { model, window, priorWidths: { reproductionNumber: priorSd } = PAPER_WIDTHS }: ModelSpecification,
  setting: Setting,
  at: number,
  linearised?: LinearisedLikelihood,
): RtModel {
  if (model === 'constant') return new ConstantRt(at, priorSd);
  if (model === 'tanh') return new TanhRt(at, priorSd, window.dates.length, linearised);
  if (model === 'paper-walk') return new DailyWalkRt(at, priorSd, rtFromGrowth(window, setting));
  const susceptible = 1 - (window.cumulative.at(-1) ?? 0) / setting.population;
  return new WeeklyWalkRt(at, rtFromGrowth(window, setting), 1 / susceptible);
}

/** A problem's log posterior density, with its exact gradient. */
export class LogPosterior implements Target {
  readonly setting: Setting;
  readonly observation: ObservationModel;
  readonly rt: RtModel;
  readonly names: string[];
  readonly dimension: number;
  private readonly model: Transmission;

  constructor(problem: ModelSpecification, linearised?: LinearisedLikelihood) {
    const { window, latentPeriod, infectiousPeriod, priorWidths = PAPER_WIDTHS } = problem;
    // In the paper's model the earlier cases are in I0.
    const immune = problem.likelihood === 'daily' ? window.earlier + window.backlog : 0;
    this.setting = {
      latentPeriod,
      infectiousPeriod,
      population: problem.population ?? Infinity,
      immune,
      stepsPerDay: problem.stepsPerDay,
      ...problem.renewal,
    };
    this.observation =
      problem.likelihood === 'daily'
        ? new NegativeBinomialCounts(window, this.setting)
        : new StudentTTotals(window, this.setting, priorWidths.initialState);
    this.rt = rtModelOf(problem, this.setting, 2 + this.observation.names.length, linearised);
    this.names = ['E0', 'I0', ...this.observation.names, ...this.rt.names];
    this.dimension = this.names.length;
    this.model = transmissionOf(this.setting, window.dates.length);
  }

  parametersAt(x: Float64Array): number[] {
    const { observation, rt, model } = this;
    rt.begin(x, model.reproduction, x.slice());
    observation.initial.begin(x, model);
    return [model.exposed, model.infectious].concat(observation.parametersAt(x), rt.parametersAt(x));
  }

  newCasesAt(x: Float64Array): Float64Array {
    this.logDensity(x, x.slice());
    return this.model.newCases.slice();
  }

  lineariseAt(mode: Float64Array): LinearisedLikelihood {
    this.logDensity(mode, mode.slice());
    return lineariseAt(mode.slice(), this.model, this.observation);
  }

  logDensity(x: Float64Array, gradient: Float64Array): number {
    const { observation, rt, model } = this;
    const prior = rt.begin(x, model.reproduction, gradient);
    observation.initial.begin(x, model);
    model.run();
    const fit = observation.evaluate(x, model, gradient);
    model.runBackward();
    observation.initial.finish(model, gradient);
    rt.finish(x, model, gradient);
    return prior + fit;
  }
}
