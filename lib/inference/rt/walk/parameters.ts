// A point of the random-walk model as users see it: named parameters, and the path of every day.
import { growthAt, momentsOf, type Moments } from '../../../models/day-distribution.js';
import type { Random } from '../../../numerics/random.js';
import type { WalkSpecification } from '../model-specification.js';
import { weeklyKnots } from '../rt-weekly-walk.js';
import { walkNames } from '../rt.js';
import { hasReproductionNumber } from '../timing.js';
import { WEEKDAYS } from '../weekdays.js';
import type { WalkDensity } from './density.js';
import { gammaGrowth, withDelay, withGenerationTime } from './other-times.js';

/**
 * One draw, day by day: its place among the draws, the growth before the first day, and then for each day from the lead
 * on the logarithm of the infections, and for each again that of the effective R.
 */
export type Path = Float32Array;

export function partsOf(path: Path): { draw: number; growth: number; logInfections: Path; logR: Path } {
  const end = 1 + path.length / 2;
  return { draw: path[0], growth: path[1], logInfections: path.subarray(2, end), logR: path.subarray(end) };
}

/** In place of R's, for a fit with no disease. */
function growthNames(days: number[]): string[] {
  return days.map((day, k) => (k === 0 ? 'firstGrowth' : k === days.length - 1 ? 'lastGrowth' : `growth[${day}]`));
}

export function walkParameterNames({ window, renewal }: WalkSpecification): string[] {
  const [hasR, knots] = [hasReproductionNumber({ renewal }), weeklyKnots(window.dates.length)];
  return [
    ...(hasR ? ['E0', 'I0'] : []),
    ...['noise', ...WEEKDAYS, 'step'],
    ...(window.counts.some(({ completeness }) => completeness) ? ['completenessShift'] : []),
    ...(renewal.generationTimeError ? ['generationMean', 'generationSd'] : []),
    ...(renewal.delayError ? ['delayMean', 'delaySd'] : []),
    ...(hasR ? walkNames(knots) : growthNames(knots)),
  ];
}

/** The scale of the bends in a usual epidemic, and that of a week's change of log R which goes with it. */
const USUAL = { bend: 0.003, step: 0.11 };

/**
 * The scale of a week's change of log R, with which the walk goes on past the data. It lies halfway between the usual and
 * the fitted one, on the log scale, as a calm past is no promise.
 */
function weeklyStep(logBend: number): number {
  return USUAL.step * Math.sqrt(Math.exp(logBend) / USUAL.bend);
}

/** A fit may expect a few more infections than there are people. */
const LEAST_SUSCEPTIBLE = 0.01;

/** The susceptible share on each day of the window, given the infections from its first day on. */
export function susceptibleShares({ window, population }: WalkSpecification, infections: Float64Array): Float64Array {
  let infected = window.earlier + window.backlog;
  return infections.map((count) =>
    Math.max(LEAST_SUSCEPTIBLE, 1 - ((infected += count) - count) / (population ?? Infinity)),
  );
}

export class WalkParameters {
  private readonly knots: number[];
  private readonly generation: Moments;
  private readonly delay: Moments;

  constructor(
    private readonly density: WalkDensity,
    private readonly random: Random,
  ) {
    this.knots = weeklyKnots(density.problem.window.dates.length);
    this.generation = momentsOf(density.problem.renewal.generationTime);
    this.delay = momentsOf(density.problem.renewal.delay);
  }

  /** In the order of their names, at the point `x` at which the density was last evaluated. */
  at(x: Float64Array, logR: Float64Array, logBend: number): number[] {
    const { density, generation, delay, random } = this;
    const { problem, infections, history } = density;
    const { lead, generationTimeError, delayError } = problem.renewal;
    let exposed = 0;
    for (let ago = 1; ago <= history; ago++)
      exposed += infections[history + lead - ago] * Math.exp((0.5 - ago) / problem.latentPeriod);
    // Log-normal, so that both stay above zero.
    const vary = (value: number, sd: number): number => value && value * Math.exp((sd / value) * random.normal());
    const drawn = ({ mean, sd }: Moments, error?: Moments): Moments | undefined =>
      error && { mean: vary(mean, error.mean), sd: vary(sd, error.sd) };
    const [other, otherDelay] = [drawn(generation, generationTimeError), drawn(delay, delayError)];
    const susceptible = susceptibleShares(problem, infections.subarray(history + lead));
    const hasR = hasReproductionNumber(problem);
    return [
      ...(hasR ? [exposed, density.pressure[lead] * problem.infectiousPeriod] : []),
      density.dailySize ** -0.5,
      ...density.factors.subarray(0, 6),
      weeklyStep(logBend) * (problem.renewal.volatilityFactor ?? 1),
      ...(density.nuisance > density.patterns.length ? [x[x.length - 1]] : []),
      ...(other ? [other.mean, other.sd] : []),
      ...(otherDelay ? [otherDelay.mean, otherDelay.sd] : []),
      ...this.knots.map((day, k) => {
        const effective = otherDelay
          ? withDelay(logR, lead + day, generation, delay, otherDelay)
          : Math.exp(logR[lead + day]);
        // The closed form is quick, but levels off in a steep fall, and the last day must agree with the verdict.
        if (!hasR && k === this.knots.length - 1) return growthAt(effective, problem.renewal.generationTime);
        if (!hasR) return gammaGrowth(effective, generation);
        return (other ? withGenerationTime(effective, generation, other) : effective) / susceptible[day];
      }),
    ];
  }
}
