// A point of the random-walk model as users see it: named parameters, and the path of every day.
import { momentsOf, type Moments } from '../../../models/day-distribution.js';
import type { Random } from '../../../numerics/random.js';
import type { WalkSpecification } from '../model-specification.js';
import { weeklyKnots } from '../rt-weekly-walk.js';
import { walkNames } from '../rt.js';
import { hasReproductionNumber } from '../timing.js';
import { WEEKDAYS } from '../weekdays.js';
import type { WalkDensity } from './density.js';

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
    ...(hasR ? walkNames(knots) : growthNames(knots)),
  ];
}

const shapeOf = ({ mean, sd }: Moments): number => (mean / Math.max(sd, 0.01)) ** 2;

/** The growth a day that goes with an R, if the generation time is gamma. */
function gammaGrowth(reproduction: number, generation: Moments): number {
  const shape = shapeOf(generation);
  return (shape * (reproduction ** (1 / shape) - 1)) / generation.mean;
}

/**
 * The R that gives the same growth with another generation time, as for gamma distributions. The counts say nothing of
 * the generation time, so its error is carried into R afterwards.
 */
export function withGenerationTime(reproduction: number, own: Moments, other: Moments): number {
  const shape = shapeOf(other);
  return Math.max(0.01, 1 + (gammaGrowth(reproduction, own) * other.mean) / shape) ** shape;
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

  constructor(
    private readonly density: WalkDensity,
    private readonly random: Random,
  ) {
    this.knots = weeklyKnots(density.problem.window.dates.length);
    this.generation = momentsOf(density.problem.renewal.generationTime);
  }

  /** In the order of their names, at the point `x` at which the density was last evaluated. */
  at(x: Float64Array, logR: Float64Array, logStep: number): number[] {
    const { density, generation, random } = this;
    const { problem, infections, history } = density;
    const { lead, generationTimeError: error } = problem.renewal;
    let exposed = 0;
    for (let ago = 1; ago <= history; ago++)
      exposed += infections[history + lead - ago] * Math.exp((0.5 - ago) / problem.latentPeriod);
    // Log-normal, so that both stay above zero.
    const vary = (value: number, sd: number): number => value && value * Math.exp((sd / value) * random.normal());
    const other = error && { mean: vary(generation.mean, error.mean), sd: vary(generation.sd, error.sd) };
    const susceptible = susceptibleShares(problem, infections.subarray(history + lead));
    const hasR = hasReproductionNumber(problem);
    return [
      ...(hasR ? [exposed, density.pressure[lead] * problem.infectiousPeriod] : []),
      density.dailySize ** -0.5,
      ...density.factors.subarray(0, 6),
      // Over a week.
      Math.exp(logStep) * Math.sqrt(7),
      ...(density.border > density.patterns.length ? [x[x.length - 1]] : []),
      ...(other ? [other.mean, other.sd] : []),
      ...this.knots.map((day) => {
        const effective = Math.exp(logR[lead + day]);
        if (!hasR) return gammaGrowth(effective, generation);
        return (other ? withGenerationTime(effective, generation, other) : effective) / susceptible[day];
      }),
    ];
  }
}
