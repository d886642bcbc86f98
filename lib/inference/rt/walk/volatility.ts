// How freely R may change each day. Its volatility is the overall variance over a weight, with weights a few days apart.
// The bends level off long before the jumps do, so smooth months and a sudden lockdown can share one walk.
import type { Random } from '../../../numerics/random.js';
import type { WalkFilter } from './filter.js';
import { WALK_PRIORS } from './priors.js';
import { Stretches } from './stretches.js';

const { knotDays, degrees, memory, jumpPerBend, widestBend, widestJump } = WALK_PRIORS;
/** A lower weight can stand for a turn of R, whose size the data know. */
const TURBULENT = 0.04;
/** A knot has a turn if this share of its weights are that low. The prior alone makes it 4%. */
const TURN_SHARE = 0.15;
/** The spacing of the logarithms at which a weight is tried. */
const GRID = { least: 0.7, most: 1.6 };

export class Volatility {
  /** The last is that of the last day. */
  readonly weights: Float64Array;
  /** The variances at each knot. They run straight between the knots. */
  private readonly jumps: Float64Array;
  private readonly bends: Float64Array;
  /** How often each weight was turbulent in warm-up. Until that is known, any knot may have a turn. */
  private readonly turbulence: Float64Array;
  private lessons = 0;
  private overall = NaN;
  /** Day 0, or a few days before. */
  private readonly firstKnot: number;
  private readonly stretches: Stretches;

  /** `seen` is where the density keeps the logarithms of infections over pressure. */
  constructor(
    private readonly filter: WalkFilter,
    private readonly seen: Float64Array,
    private readonly random: Random,
    private readonly volatilityFactor = 1,
  ) {
    const spans = Math.ceil((seen.length - 1) / knotDays);
    const perKnot = (): Float64Array => new Float64Array(1 + spans).fill(1);
    [this.weights, this.jumps, this.bends, this.turbulence] = [0, 1, 2, 3].map(perKnot);
    this.firstKnot = seen.length - 1 - spans * knotDays;
    this.stretches = new Stretches(filter, seen);
  }

  /** Writes each day's variances into the filter. */
  fill(overall: number): void {
    this.overall = overall;
    for (let knot = 0; knot < this.weights.length; knot++) this.place(knot, this.weights[knot]);
    for (let knot = 1; knot < this.weights.length; knot++) this.interpolateUpTo(knot);
  }

  /** The weights' log prior, were they all `factor` times as large, as a density of their logarithms. */
  logPrior(logFactor: number): number {
    const { weights } = this;
    let sum = 0;
    for (let k = 0; k < weights.length; k++) sum += weights[k];
    return (degrees / 2) * (weights.length * logFactor - Math.exp(logFactor) * sum);
  }

  /**
   * Moves each weight, given the infections and with the walk integrated out. The infections hold a weight in a narrow
   * range, so it is mirrored to the far side of a slice through that range (Neal 2003), which goes further than a draw.
   */
  update(): void {
    const { weights, stretches, random } = this;
    stretches.begin();
    for (let knot = 0; knot < weights.length; knot++) {
      stretches.settle(Math.max(0, this.firstKnot + (knot - 1) * knotDays + 1));
      const weight = weights[knot];
      const level = this.logDensity(knot, weight) + Math.log(1 - random.uniform());
      const factor = Math.exp(GRID.least + (GRID.most - GRID.least) * random.uniform());
      let low = weight;
      let high = weight;
      while (this.logDensity(knot, low / factor) > level) low /= factor;
      while (this.logDensity(knot, high * factor) > level) high *= factor;
      this.set(knot, (weights[knot] = (low * high) / weight));
    }
  }

  /** Learns from the present weights where the turns are. For warm-up only. */
  findTurns(): void {
    const { weights, turbulence } = this;
    // Later weights count for more, as the first are still on their way.
    const share = 2 / (++this.lessons + 10);
    for (let k = 0; k < weights.length; k++) turbulence[k] += share * (+(weights[k] < TURBULENT) - turbulence[k]);
  }

  /**
   * Follows a change of the overall log variance. Calm stretches go with it, while turns keep their own variance: their
   * weight w moves so that log w + (w / TURBULENT)² / 2 gains that change. A weight that is low by chance stays, as a long
   * series has several, whose prior would hold the scale back. Returns what this adds to the log density, in the prior and
   * as a Jacobian.
   */
  follow(change: number): number {
    const { weights } = this;
    let gain = 0;
    for (let k = 0; k < weights.length; k++) {
      if (this.turbulence[k] < TURN_SHARE) continue;
      const weight = weights[k];
      const before = (weight / TURBULENT) ** 2;
      let moved = 0;
      let after = before;
      for (let error = -change; Math.abs(error) > 1e-9; error = moved + (after - before) / 2 - change) {
        moved -= error / (1 + after);
        after = before * Math.exp(2 * moved);
      }
      weights[k] = TURBULENT * Math.sqrt(after);
      gain += (degrees / 2) * (moved - weights[k] + weight) + Math.log((1 + before) / (1 + after));
    }
    return gain;
  }

  /** Of the logarithm of one weight. */
  private logDensity(knot: number, weight: number): number {
    this.set(knot, weight);
    const end = Math.min(this.seen.length, this.firstKnot + (knot + 1) * knotDays);
    return this.stretches.logDensity(end) + (degrees / 2) * (Math.log(weight) - weight);
  }

  private set(knot: number, weight: number): void {
    this.place(knot, weight);
    if (knot > 0) this.interpolateUpTo(knot);
    if (knot + 1 < this.weights.length) this.interpolateUpTo(knot + 1);
  }

  /** Both variances level off, or R would swing to follow every holiday. */
  private place(knot: number, weight: number): void {
    const { volatilityFactor: factor } = this;
    const volatility = this.overall / weight;
    const jump = jumpPerBend * jumpPerBend * volatility;
    this.bends[knot] = (factor * factor * factor * factor) / (1 / volatility + 1 / (widestBend * widestBend));
    this.jumps[knot] = factor / (1 / jump + 1 / (widestJump * widestJump));
  }

  /** From the knot before. */
  private interpolateUpTo(knot: number): void {
    const { jumps, bends } = this;
    const { jumpVariance, bendVariance } = this.filter;
    const end = this.firstKnot + knot * knotDays;
    const jumpSlope = (jumps[knot - 1] - jumps[knot]) / knotDays;
    const bendSlope = (bends[knot - 1] - bends[knot]) / knotDays;
    for (let back = Math.min(knotDays, end) - 1; back >= 0; back--) {
      jumpVariance[end - back] = jumps[knot] + jumpSlope * back;
      bendVariance[end - back] = bends[knot] + bendSlope * back;
    }
    // The first trend is the sum of all earlier bends.
    if (knot === 1) bendVariance[0] = bends[0] / (1 - memory * memory);
  }
}
