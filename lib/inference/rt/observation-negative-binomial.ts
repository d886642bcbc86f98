import type { Transmission, Setting } from '../../models/dynamic-seir.js';
import { logGammaWithSlope } from '../../numerics/gamma.js';
import type { Random } from '../../numerics/random.js';
import { sizeOf, type Count, type Window } from './estimation-window.js';
import { InitialConditions } from './initial-conditions.js';
import type { ObservationModel } from './observation.js';
import { normalPrior, uniformIn } from './priors.js';
import { localMeans } from './rt-from-growth.js';
import { usableCounts } from './screening.js';
import { WEEKDAY_PATTERNS, WEEKDAY_SD, weekdayFactors, weekdayOf, WEEKDAYS } from './weekdays.js';

const FIRST_PATTERN = 3;

/**
 * New cases are negative binomial round the model's, times a factor for the weekday. `noise` is the spread beyond
 * Poisson's, as a share of the mean: the variance is μ + (noise·μ)², and averages out in a count over several days.
 */
export class NegativeBinomialCounts implements ObservationModel {
  readonly names = ['noise', ...WEEKDAYS];
  readonly initial: InitialConditions;
  private readonly counts: Count[];
  private readonly firstWeekday: number;
  private readonly earlier: number;
  private readonly exposedCentre: number;
  private readonly ratioCentre: number;
  private readonly factors = new Float64Array(7);
  private readonly factorSlopes = new Float64Array(7);
  private readonly gamma = new Float64Array(2);

  constructor(window: Window, setting: Setting) {
    const means = localMeans(window, 3);
    this.counts = usableCounts(window);
    this.firstWeekday = weekdayOf(window.dates[0]);
    this.earlier = window.earlier + window.backlog;
    // The mean ratio of the model to the data, in which days with few cases weigh less.
    const total = means.reduce((sum, mean) => sum + mean / (mean + 25), 0);
    this.initial = new InitialConditions(
      window,
      setting,
      means.map((mean) => 1 / (mean + 25) / total),
      0,
    );
    this.exposedCentre = Math.log(means[0] * setting.latentPeriod);
    this.ratioCentre = Math.log((1.5 * setting.latentPeriod) / setting.infectiousPeriod);
  }

  parametersAt(x: Float64Array): number[] {
    weekdayFactors(x, FIRST_PATTERN, this.factors);
    return [Math.exp(x[2]), ...this.factors.subarray(0, 6)];
  }

  guess(random: Random): number[] {
    return [0, this.ratioCentre, uniformIn(random, -1, 0), ...WEEKDAYS.map(() => 0)];
  }

  totalBefore(): number {
    return this.earlier;
  }

  standardised(x: Float64Array, model: Transmission): number[] {
    weekdayFactors(x, FIRST_PATTERN, this.factors);
    return this.counts.map((count) => {
      const size = sizeOf(count, Math.exp(-2 * x[2]));
      return 2 * Math.sqrt(size) * Math.asinh(Math.sqrt(this.expected(count, model.newCases) / size));
    });
  }

  evaluate(x: Float64Array, model: Transmission, gradient: Float64Array): number {
    const { counts, factors, factorSlopes, gamma, firstWeekday } = this;
    const { newCases, caseSlopes } = model;
    const dailySize = Math.exp(-2 * x[2]);
    weekdayFactors(x, FIRST_PATTERN, this.factors);
    factorSlopes.fill(0);
    caseSlopes.fill(0);
    let sum = 0;
    let sizeSlope = 0;
    let size = NaN;
    let logSize = NaN;
    let ownGamma = NaN;
    let ownSlope = NaN;
    for (let k = 0; k < counts.length; k++) {
      const { from, to, cases } = counts[k];
      if (size !== sizeOf(counts[k], dailySize)) {
        size = sizeOf(counts[k], dailySize);
        logSize = Math.log(size);
        logGammaWithSlope(size, gamma);
        ownGamma = gamma[0];
        ownSlope = gamma[1];
      }
      const mean = this.expected(counts[k], newCases);
      if (!(mean > 0)) return -Infinity;
      logGammaWithSlope(cases + size, gamma);
      const logBoth = Math.log(mean + size);
      const pull = (cases + size) / (mean + size);
      sum += gamma[0] - ownGamma + size * (logSize - logBoth) + cases * (Math.log(mean) - logBoth);
      // Of its size, only the part without the extra variance follows the noise.
      sizeSlope += (size / ((to - from + 1) * dailySize)) * size * (gamma[1] - ownSlope + logSize - logBoth + 1 - pull);
      const slope = (cases / mean - pull) * (counts[k].completeness?.share ?? 1);
      for (let day = from; day <= to; day++) {
        const weekday = (firstWeekday + day) % 7;
        caseSlopes[day] = slope * factors[weekday];
        factorSlopes[weekday] += caseSlopes[day] * newCases[day];
      }
    }

    sum += normalPrior(x, gradient, 2, Math.log(0.2), 1);
    gradient[2] -= 2 * sizeSlope;
    let allSlopes = 0;
    for (let day = 0; day < 7; day++) allSlopes += factorSlopes[day];
    for (let k = 0; k < WEEKDAY_PATTERNS.length; k++) {
      sum += normalPrior(x, gradient, FIRST_PATTERN + k, 0, WEEKDAY_SD);
      for (let day = 0; day < 7; day++)
        gradient[FIRST_PATTERN + k] += WEEKDAY_PATTERNS[k][day] * (factorSlopes[day] - (allSlopes * factors[day]) / 7);
    }
    // E0 is about A days of the first cases, and I0 somewhat less than C days of them.
    const exposedGap = (this.initial.logInfectious + x[1] - this.exposedCentre) / 1.5;
    const ratioGap = (x[1] - this.ratioCentre) / 0.5;
    gradient[0] = -exposedGap / 1.5 - ratioGap / 0.5;
    gradient[1] = ratioGap / 0.5;
    return sum - 0.5 * (exposedGap ** 2 + ratioGap ** 2);
  }

  private expected({ from, to, completeness }: Count, newCases: Float64Array): number {
    let mean = 0;
    for (let day = from; day <= to; day++) mean += newCases[day] * this.factors[(this.firstWeekday + day) % 7];
    return mean * (completeness?.share ?? 1);
  }
}
