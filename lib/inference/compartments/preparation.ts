// What a fit settles before it samples: the prior's draws, the solver's steps, and the modes.
import { InputError } from '../../core/errors.js';
import { ModelFault } from '../../models/compartments/faults.js';
import { Runner } from '../../models/compartments/run.js';
import { scenariosOf, systemUnder } from '../../models/compartments/scenario.js';
import { formulaOf } from '../../models/compartments/scope.js';
import type { Parameter, Setting } from '../../models/compartments/definition.js';
import { multiplyLower } from '../../numerics/dense.js';
import { fillNormal, randomStream, type Random } from '../../numerics/random.js';
import { runChain } from '../../numerics/sampling/chain.js';
import { findModes, type Mode } from '../../numerics/sampling/modes.js';
import { ModelPosterior } from './log-posterior.js';
import { impossibleText, logLikelihoodOf, observationsOf, type Observation } from './observations.js';
import { estimatedParametersOf, settingsOf } from './parameter-settings.js';
import { startsOf } from './starts.js';

const PRIOR = {
  chain: 0,
  warmup: 100,
  draws: 500,
  thin: 1,
  metric: 'diagonal',
  targetAcceptance: 0.8,
  maxDepth: 6,
} as const;
const MOST_STEPS_A_DAY = 512;
/** The log-likelihood may depend so much on the steps, as an sd over the posterior. That moves a mean by so many of its sds at most. */
const STEP_ERROR = 0.01;
/** A mode with less of the mass than e to this power is dropped. */
const LIGHTEST = -7;

/** From a chain's draws by parameter, its vectors. */
export function vectorsOf(draws: Float64Array[]): Float64Array[] {
  return Array.from(draws[0], (_, k) => Float64Array.from(draws, (own) => own[k]));
}

export function drawsNear({ x, root }: Mode, count: number, random: Random): Float64Array[] {
  const noise = x.slice();
  return Array.from({ length: count }, () => {
    const draw = x.slice();
    fillNormal(noise, random);
    multiplyLower(root, noise, draw);
    return draw.map((own, i) => own + x[i]);
  });
}

export class Preparation {
  readonly observations: Observation[];
  readonly priorVectors: Float64Array[] = [];
  /** Heaviest first. There are none if the search did not settle. */
  modes: Mode[] = [];
  /** The best point that was found. */
  best: Float64Array = new Float64Array(0);

  constructor(
    public posterior: ModelPosterior,
    private readonly seed: number,
  ) {
    this.observations = observationsOf(posterior.problem);
    if (posterior.dimension === 0) return;
    this.priorVectors = vectorsOf(
      runChain(posterior.prior(), { ...PRIOR, seed, start: new Float64Array(posterior.dimension) }).draws,
    );
    this.checkScaling();
  }

  logLikelihoodAt(x: ArrayLike<number>): number {
    return logLikelihoodOf(this.observations, this.posterior.reports(x));
  }

  /** How much the log-likelihood changes at each of these points with steps of half the length. */
  stepErrors(points: ArrayLike<number>[]): number[] {
    const { posterior } = this;
    const [{ stepsADay }, coarse] = [posterior, points.map((x) => this.logLikelihoodAt(x))];
    posterior.useSteps(2 * stepsADay);
    const errors = points.map((x, k) => this.logLikelihoodAt(x) - coarse[k]);
    posterior.useSteps(stepsADay);
    return errors;
  }

  /** `slack` allows for the chance in a check that is made again with other points. */
  isAccurateAt(points: ArrayLike<number>[], slack = 1): boolean {
    const stable = points.filter((x) => this.posterior.isStableAt(x));
    const errors = this.stepErrors(stable).filter(Number.isFinite);
    if (points.some((x) => !stable.includes(x) && this.posterior.reports(x))) return false;
    const mean = errors.reduce((sum, own) => sum + own, 0) / errors.length;
    const sd = Math.sqrt(errors.reduce((sum, own) => sum + (own - mean) ** 2, 0) / errors.length);
    return 2 * errors.length > points.length && sd < slack * STEP_ERROR && Math.abs(mean) < 10 * slack * STEP_ERROR;
  }

  /** Returns false if the steps are as short as they may be. */
  halveSteps(): boolean {
    const { stepsADay, mostSteps, problem } = this.posterior;
    if (2 * stepsADay > MOST_STEPS_A_DAY || problem.compiled.size === 0) return false;
    if (4 * stepsADay <= mostSteps) this.posterior.useSteps(2 * stepsADay);
    else this.posterior = new ModelPosterior(problem, 2 * stepsADay);
    return true;
  }

  /** With nothing to estimate. */
  accurateLogLikelihood(): number {
    while (!(this.posterior.isStableAt([]) && Math.abs(this.stepErrors([[]])[0]) < 1e-7) && this.halveSteps());
    const value = this.logLikelihoodAt([]);
    return Number.isFinite(value) ? value : this.refuse([]);
  }

  /** Steps that are too long give nonsense, from which no search could start. */
  private findStarts(): ArrayLike<number>[] {
    const origin = new Float64Array(this.posterior.dimension);
    const isStable = (): boolean =>
      this.posterior.isStableAt(origin) &&
      !(Math.abs(this.stepErrors([origin])[0]) > 1 + 0.01 * Math.abs(this.logLikelihoodAt(origin)));
    while (!isStable() && this.halveSteps());
    const starts = startsOf(this.posterior, this.observations, this.priorVectors);
    const isPossible = (x: ArrayLike<number>): boolean => Number.isFinite(this.logLikelihoodAt(x));
    return starts.some(isPossible)
      ? starts
      : [...starts, ...this.priorVectors.filter(isPossible).slice(0, starts.length)];
  }

  /** Returns false if none of the starts can give the data. */
  private climbFrom(starts: ArrayLike<number>[]): boolean {
    const { posterior } = this;
    const [found, gradient] = [findModes(posterior, starts), new Float64Array(posterior.dimension)];
    const heights = starts
      .map((x) => posterior.logDensity(Float64Array.from(x), gradient))
      .map((own) => (Number.isNaN(own) ? -Infinity : own));
    const highest = Math.max(...heights);
    const hasTop = found.some(({ logDensity }) => logDensity > highest - 0.01);
    this.modes = hasTop ? found.filter(({ logMass }) => logMass - found[0].logMass > LIGHTEST) : [];
    this.best = this.modes[0]?.x ?? Float64Array.from(starts[heights.indexOf(highest)]);
    return highest > -Infinity;
  }

  findModes(): void {
    const random = randomStream(this.seed, 'steps');
    for (
      let starts = this.findStarts();
      this.climbFrom(starts);
      starts = [...this.modes.map(({ x }) => x), this.best]
    ) {
      if (
        this.isAccurateAt(
          this.modes.length > 0 ? this.modes.flatMap((mode) => drawsNear(mode, 8, random)) : [this.best],
        )
      )
        return;
      if (!this.halveSteps()) break;
    }
    this.refuse(this.best);
  }

  /** Points at which a stochastic model may fit. It can give data that the deterministic one cannot. */
  guesses(): ArrayLike<number>[] {
    const starts = this.findStarts();
    this.climbFrom(starts);
    return [...this.modes.map(({ x }) => x), ...starts];
  }

  private settingsAt(x: ArrayLike<number>): Record<string, Setting> {
    const { packer, problem } = this.posterior;
    packer.unpack(x);
    const values = packer.values();
    return {
      ...problem.set,
      ...settingsOf(estimatedParametersOf(problem), (series) => values[packer.series.indexOf(series)]),
    };
  }

  /** Says why the model has no likelihood at a point. A simulation there names a rate that makes no sense. */
  private refuse(x: ArrayLike<number>): never {
    const { model, table } = this.posterior.problem;
    const system = systemUnder(model, scenariosOf(model, this.settingsAt(x), [])[0]);
    new Runner(system, { days: table.days, stochastic: false, seed: 0, tolerance: 1e-6 }).run();
    const reports = this.posterior.reports(x);
    const impossible = reports && this.observations.find(({ place }) => !Number.isFinite(reports[place]));
    if (impossible)
      throw new ModelFault(['observe', impossible.stream.name], impossibleText(impossible, reports, table.start));
    throw new InputError(
      `The model cannot be fitted, as ${this.posterior.stepsADay} steps a day do not solve it accurately. Look for a rate of over 100 a day, or for a jump that rests on a compartment, which logistic would make smooth.`,
    );
  }

  /** A fit scales a parameter with forR0 in proportion to that R0, and in no other way. */
  private checkScaling(): void {
    const { model, scalePerR0 } = this.posterior.problem;
    if (scalePerR0 === undefined) return;
    for (const x of [this.priorVectors[0], this.priorVectors[250]]) {
      const [scenario] = scenariosOf(model, this.settingsAt(x), []);
      const [[name, scale]] = scenario.scales;
      const target = systemUnder(model, scenario).scope.constant(
        formulaOf((model.parameters?.[name] as Parameter).forR0 as string),
      );
      if (!(Math.abs(scale / (target * scalePerR0) - 1) < 1e-4))
        throw new ModelFault(
          ['parameters', name, 'forR0'],
          'in a fit, R0 must be in proportion to this and rest on no other estimated parameter. Write the rate as a formula of R0, or give this a prior.',
        );
    }
  }
}
