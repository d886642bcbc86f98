import { mean } from 'simple-statistics';
import type { Transmission, Setting } from '../../models/dynamic-seir.js';
import { studentT4, type Random } from '../../numerics/random.js';
import type { Window } from './estimation-window.js';
import { InitialConditions } from './initial-conditions.js';
import type { ObservationModel } from './observation.js';
import { uniformIn } from './priors.js';

/** The paper's: running totals follow a Student-t with 4 degrees of freedom and width σ√D, with the priors of its Table 1. */
export class StudentTTotals implements ObservationModel {
  readonly names = ['sigma'];
  readonly initial: InitialConditions;
  private readonly observed: Float64Array;
  private readonly exposedCentre: number;
  private readonly infectiousCentre: number;

  constructor(
    window: Window,
    setting: Setting,
    private readonly priorSd: number,
  ) {
    const { cumulative } = window;
    this.observed = Float64Array.from(cumulative, (count) => count ?? NaN);
    // The mean of the running totals.
    const weights = cumulative.map((_, day) => 1 - day / cumulative.length);
    this.initial = new InitialConditions(window, setting, weights, 1);
    const logTotal = (day: number): number =>
      Math.log(Math.max(1, cumulative.slice(day).find((count) => count !== null) ?? cumulative.at(-1) ?? 1));
    this.exposedCentre = logTotal(Math.floor(setting.latentPeriod));
    this.infectiousCentre = logTotal(0);
  }

  parametersAt(x: Float64Array): number[] {
    return [Math.exp(x[2])];
  }

  guess(random: Random): number[] {
    const level = mean([...this.observed].filter(Number.isFinite));
    return [Math.log(Math.max(1, level)), uniformIn(random, -1, 3), uniformIn(random, 1, 3)];
  }

  totalBefore(infectious: number): number {
    return infectious;
  }

  standardised(x: Float64Array, model: Transmission): number[] {
    // A Student-t with 4 degrees of freedom has 5/7 of the information of a normal.
    const scale = (2 * Math.sqrt(5 / 7)) / Math.exp(x[2]);
    let total = model.infectious;
    const roots = Array.from(model.newCases, (count) => scale * Math.sqrt((total += count)));
    return roots.filter((_, day) => !Number.isNaN(this.observed[day]));
  }

  /** With q = 4σ²D + (data − D)², a day's density is σ⁴D² / q^(5/2). Multiplying these spares a logarithm a day. */
  evaluate(x: Float64Array, model: Transmission, gradient: Float64Array): number {
    const { observed, priorSd } = this;
    const { newCases, caseSlopes } = model;
    const variance = Math.exp(2 * x[2]);
    let total = model.infectious;
    let product = 1 / (1 + variance) ** 2;
    let logProduct = 0;
    let ratios = 0;
    let points = 0;
    for (let day = 0; day < observed.length; day++) {
      total += newCases[day];
      const miss = observed[day] - total;
      if (!(total > 0)) return -Infinity;
      if (Number.isNaN(miss)) {
        caseSlopes[day] = 0;
        continue;
      }
      const q = 4 * variance * total + miss * miss;
      const inverse = 1 / (q * total);
      const overQ = inverse * total;
      const ratio = total * overQ;
      product *= ratio * ratio * (ratio * ratio) * overQ;
      if (product < 1e-180 || product > 1e180) {
        logProduct += Math.log(product);
        product = 1;
      }
      caseSlopes[day] = 2 * q * inverse - (10 * variance - 5 * miss) * overQ;
      ratios += ratio;
      points++;
    }
    // A day's new cases are in every later total.
    for (let day = observed.length - 2; day >= 0; day--) caseSlopes[day] += caseSlopes[day + 1];

    const { logInfectious } = this.initial;
    const exposedGap = (logInfectious + x[1] - this.exposedCentre) / priorSd;
    const infectiousGap = (logInfectious - this.infectiousCentre) / priorSd;
    gradient[0] = -exposedGap / priorSd;
    gradient[1] = -infectiousGap / priorSd + caseSlopes[0] * model.infectious;
    gradient[2] = 4 * points + 1 - 20 * variance * ratios - (2 * variance) / (1 + variance);
    return (4 * points + 1) * x[2] + 0.5 * (logProduct + Math.log(product) - exposedGap ** 2 - infectiousGap ** 2);
  }
}

/** Draws the cases that are reported on each day after the window, given σ, I0 and the run's new cases. */
export function reportedByPaper(
  { cumulative }: Window,
  { sigma, totalBefore, newCases }: { sigma: number; totalBefore: number; newCases: Float64Array },
  random: Random,
): number[] {
  const from = cumulative.length;
  let expected = newCases.subarray(0, from).reduce((sum, count) => sum + count, totalBefore);
  // One draw of the noise for all days, and no total below an earlier one, as totals do not jump about.
  const miss = sigma * studentT4(random);
  let reported = cumulative[from - 1] ?? NaN;
  return Array.from(newCases.subarray(from), (count) => {
    expected += count;
    const more = Math.max(0, expected + miss * Math.sqrt(expected) - reported);
    reported += more;
    return more;
  });
}
