// The R that the same counts would have given with another generation time or another delay. The counts say nothing of
// either, so their errors are carried into R after the fit. Both times are taken as gamma distributions.
import type { Moments } from '../../../models/day-distribution.js';

const shapeOf = ({ mean, sd }: Moments): number => (mean / Math.max(sd, 0.01)) ** 2;

/** The growth a day that goes with an R. */
export function gammaGrowth(reproduction: number, generation: Moments): number {
  const shape = shapeOf(generation);
  return (shape * (reproduction ** (1 / shape) - 1)) / generation.mean;
}

/** The R that gives the same growth. */
export function withGenerationTime(reproduction: number, own: Moments, other: Moments): number {
  const shape = shapeOf(other);
  return Math.max(0.01, 1 + (gammaGrowth(reproduction, own) * other.mean) / shape) ** shape;
}

/** In a fast fall the formula below would grow without bound. */
const MOST_LENGTHENING = 2;

/** The mean delay of the cases that are reported on one day. While infections grow, more of them are recent. */
function backwardDelay({ mean, sd }: Moments, growth: number): number {
  return mean / Math.max(1 / MOST_LENGTHENING, 1 + (growth * sd * sd) / mean);
}

/** The R of one day of `logR`. With a longer delay, all that the counts show happened so much earlier. */
export function withDelay(
  logR: ArrayLike<number>,
  day: number,
  generation: Moments,
  own: Moments,
  other: Moments,
): number {
  const growth = gammaGrowth(Math.exp(logR[day]), generation);
  const shifted = day + backwardDelay(other, growth) - backwardDelay(own, growth);
  const time = Math.max(0, Math.min(logR.length - 1, shifted));
  const [before, after] = [logR[Math.floor(time)], logR[Math.ceil(time)]];
  return Math.exp(before + (after - before) * (time % 1));
}
