// The density of the random-walk model, given its scales, with its exact gradient.
//
// The coordinates are the logarithms of each day's infections, from which R follows: R = infections / pressure. That is
// a shear, so the posterior stays as it is. But now a count depends only on the days that the delay reaches, and a step
// of R only on those that the generation time reaches, which keeps the curvature near the diagonal.
import { momentsOf } from '../../../models/day-distribution.js';
import { BACKGROUND, importsOver } from '../../../models/renewal.js';
import { convolve } from '../../../numerics/convolution.js';
import type { Target } from '../../../numerics/sampling/target.js';
import { sizeOf, type Count } from '../estimation-window.js';
import type { WalkSpecification } from '../model-specification.js';
import { localMeans } from '../rt-from-growth.js';
import { distinctPatterns, WEEKDAY_SD, weekdayFactors, weekdayOf } from '../weekdays.js';
import { Scatter } from '../wild-counts.js';
import { WalkFilter } from './filter.js';
import { WALK_PRIORS } from './priors.js';

/** Below one case in three days, a variance on the log scale no longer stands for Poisson's. */
const MOST_CHANCE = 1.5;

/** Each day's infections, roughly: the mean count over the days within `reach` of one mean delay later. */
export function roughInfections({ window, renewal }: WalkSpecification, reach: number): number[] {
  const levels = localMeans(window, reach);
  const shift = Math.round(momentsOf(renewal.delay).mean) - renewal.lead;
  return Array.from(
    { length: renewal.lead + levels.length },
    (_, day) => levels[Math.max(0, Math.min(levels.length - 1, day + shift))],
  );
}

/** The variance of each day's demographic noise, on the log scale: Poisson's, and that of a share of the counts' own scatter. */
export function chanceOf(problem: WalkSpecification): Float64Array {
  const clustering = WALK_PRIORS.clustering * new Scatter(problem.window.counts).typicalSd();
  return Float64Array.from(roughInfections(problem, 7), (count) =>
    Math.min(MOST_CHANCE, Math.log1p(1 / count) + clustering ** 2),
  );
}

/** The coordinates: the growth rate before the first day, each day's infections, the weekdays, and completeness. */
export class WalkDensity implements Target {
  readonly dimension: number;
  /** The days with an R: those of the window, and `lead` before it. */
  readonly days: number;
  /** How many earlier days still matter. */
  readonly history: number;
  readonly counts: Count[];
  readonly patterns: Float64Array[];
  /** How many coordinates follow the days: one for each pattern, and one if some count is still coming in. */
  readonly nuisance: number;
  readonly firstWeekday: number;
  readonly generationTime: Float64Array;
  readonly delay: Float64Array;
  /** The centre of the prior on the first day's infections, as a logarithm. */
  private readonly firstLevel: number;
  private readonly meanGeneration: number;

  /** These two hold the scales. The second is the negative binomial's size for one day. */
  readonly filter: WalkFilter;
  dailySize = NaN;

  /** What follows from the latest point whatever the scales: the next five arrays, end to end. */
  readonly latent: Float64Array;
  /** Infections start with the history, and cases with the window. */
  readonly infections: Float64Array;
  readonly pressure: Float64Array;
  readonly newCases: Float64Array;
  readonly factors: Float64Array;
  /** The logarithm of each day's infections over its pressure. */
  readonly realised: Float64Array;
  readonly expected: Float64Array;

  private readonly weekdays: Uint8Array;
  private readonly fromElsewhere: Float64Array;
  private readonly realisedSlopes: Float64Array;
  /** Slopes by day, between zeros for the history and for the days after the last. */
  private readonly caseSlopes: Float64Array;
  private readonly pressureSlopes: Float64Array;
  private readonly viaCases: Float64Array;
  private readonly viaPressure: Float64Array;
  private readonly factorSlopes = new Float64Array(7);

  constructor(readonly problem: WalkSpecification) {
    const { window, renewal } = problem;
    const days = (this.days = renewal.lead + window.dates.length);
    this.generationTime = Float64Array.from(renewal.generationTime);
    this.delay = Float64Array.from(renewal.delay);
    const history = (this.history = Math.max(this.generationTime.length, this.delay.length));
    this.counts = window.counts;
    this.patterns = distinctPatterns(window);
    this.nuisance = this.patterns.length + Number(this.counts.some(({ completeness }) => completeness));
    this.dimension = 1 + days + this.nuisance;
    this.firstWeekday = weekdayOf(window.dates[0]);
    this.weekdays = Uint8Array.from(window.dates, (_, day) => (this.firstWeekday + day) % 7);
    this.firstLevel = Math.log(localMeans(window, 3)[0]);
    this.meanGeneration = momentsOf(renewal.generationTime).mean;
    this.filter = new WalkFilter(chanceOf(problem));
    const lengths = [history + days, days, window.dates.length, 7, days];
    this.latent = new Float64Array(lengths.reduce((sum, length) => sum + length));
    let end = 0;
    [this.infections, this.pressure, this.newCases, this.factors, this.realised] = lengths.map((length) =>
      this.latent.subarray(end, (end += length)),
    );
    this.realisedSlopes = new Float64Array(days);
    [this.viaCases, this.viaPressure] = [0, 1].map(() => new Float64Array(history + days));
    [this.caseSlopes, this.pressureSlopes] = [0, 1].map(() => new Float64Array(2 * history + days));
    this.expected = new Float64Array(this.counts.length);
    convolve(this.generationTime, importsOver(renewal.imports, history, days), history, -1, this.pressure);
    this.fromElsewhere = this.pressure.map((pressure) => pressure + BACKGROUND);
  }

  /** Of the prior on the growth rate before the first day, on the side of zero on which `growth` is. */
  growthSd(growth: number): number {
    return WALK_PRIORS.earlierGrowth[growth < 0 ? 'fall' : 'rise'] / this.meanGeneration;
  }

  /** Without the terms that depend on the scales alone. */
  logDensity(x: Float64Array, gradient: Float64Array, withHeight = true): number {
    this.moveTo(x);
    return this.weigh(x, gradient, withHeight);
  }

  /** Works out the `latent` series. */
  private moveTo(x: Float64Array): void {
    const { days, history, infections, pressure, realised, fromElsewhere } = this;
    const back = Math.exp(-x[0]);
    for (let day = 0; day < days; day++) infections[history + day] = Math.exp(x[1 + day]);
    for (let at = history - 1; at >= 0; at--) infections[at] = infections[at + 1] * back;
    convolve(this.generationTime, infections, history, -1, pressure);
    for (let day = 0; day < days; day++) realised[day] = x[1 + day] - Math.log((pressure[day] += fromElsewhere[day]));
    convolve(this.delay, infections, history + this.problem.renewal.lead, -1, this.newCases);
    weekdayFactors(x, 1 + days, this.factors, this.patterns);
  }

  /** `logDensity` at the point whose `latent` series it holds. Without `withHeight`, which is costly, it gives NaN. */
  weigh(x: Float64Array, gradient: Float64Array, withHeight: boolean): number {
    const { days, history, infections, viaCases, viaPressure } = this;
    const sum = this.transmit(gradient) + this.observe(x, gradient, withHeight);

    convolve(this.generationTime, this.pressureSlopes, 0, 1, viaPressure);
    convolve(this.delay, this.caseSlopes, 0, 1, viaCases);
    for (let at = history; at < history + days; at++)
      gradient[1 + at - history] += infections[at] * (viaCases[at] + viaPressure[at]);
    const growth = x[0] / this.growthSd(x[0]);
    const level = (x[1] - this.firstLevel) / WALK_PRIORS.firstLevelSd;
    gradient[0] = -growth / this.growthSd(x[0]);
    gradient[1] -= level / WALK_PRIORS.firstLevelSd;
    for (let at = 0; at < history; at++) {
      const slope = infections[at] * (viaCases[at] + viaPressure[at]);
      gradient[0] -= (history - at) * slope;
      gradient[1] += slope;
    }
    return withHeight ? sum - 0.5 * (growth * growth + level * level) : NaN;
  }

  /** The part of the log density that the walk's scales enter, at the latest point. */
  ofWalk(): number {
    return this.filter.logDensity(this.realised, this.realisedSlopes) + this.filter.constant;
  }

  /** The prior on the infections. It writes the direct slopes, and those with respect to the pressure. */
  private transmit(gradient: Float64Array): number {
    const { days, history, pressure, realised, realisedSlopes, pressureSlopes } = this;
    const sum = this.filter.logDensity(realised, realisedSlopes);
    for (let day = 0; day < days; day++)
      pressureSlopes[history + day] = -(gradient[1 + day] = realisedSlopes[day]) / pressure[day];
    return sum;
  }

  /** The counts. It writes the slopes with respect to the nuisance parameters, and to each day's cases. */
  private observe(x: Float64Array, gradient: Float64Array, withHeight: boolean): number {
    const { counts, newCases, caseSlopes, expected, factors, factorSlopes, weekdays, patterns, dailySize } = this;
    const start = this.history + this.problem.renewal.lead;
    const edge = 1 + this.days;
    const lateness = this.nuisance > patterns.length ? x[edge + patterns.length] : 0;
    factorSlopes.fill(0);
    let sum = -0.5 * lateness * lateness;
    let latenessSlope = -lateness;
    for (let k = 0; k < counts.length; k++) {
      const { from, to, cases, completeness } = counts[k];
      const share = completeness ? completeness.share * Math.exp(completeness.logSd * lateness) : 1;
      const size = sizeOf(counts[k], dailySize);
      let mean = 0;
      for (let day = from; day <= to; day++) mean += newCases[day] * factors[weekdays[day]];
      expected[k] = mean *= share;
      if (withHeight) sum -= (cases + size) * Math.log1p(mean / size);
      if (withHeight && cases > 0) sum += cases * Math.log(mean);
      const slope = cases / mean - (cases + size) / (mean + size);
      if (completeness) latenessSlope += slope * mean * completeness.logSd;
      for (let day = from; day <= to; day++) {
        const weekday = weekdays[day];
        factorSlopes[weekday] += (caseSlopes[start + day] = slope * share * factors[weekday]) * newCases[day];
      }
    }
    if (this.nuisance > patterns.length) gradient[edge + patterns.length] = latenessSlope;
    let allSlopes = 0;
    for (let day = 0; day < 7; day++) allSlopes += factorSlopes[day];
    for (let k = 0; k < patterns.length; k++) {
      let slope = -x[edge + k] / WEEKDAY_SD ** 2;
      sum += 0.5 * slope * x[edge + k];
      for (let day = 0; day < 7; day++)
        slope += patterns[k][day] * (factorSlopes[day] - (allSlopes * factors[day]) / 7);
      gradient[edge + k] = slope;
    }
    return sum;
  }
}
