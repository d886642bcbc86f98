// The scales of the random-walk model: of its bends, and of the counts' noise.
import { median } from 'simple-statistics';
import { logGammaWithSlope } from '../../../numerics/gamma.js';
import type { Random } from '../../../numerics/random.js';
import { Metropolis } from '../../../numerics/sampling/metropolis.js';
import { sizeOf } from '../estimation-window.js';
import type { WalkDensity } from './density.js';
import { WALK_PRIORS } from './priors.js';
import { Volatility } from './volatility.js';

/** Below so many cases a day, the infections hold the scale of the bends only loosely. */
const FEW_A_DAY = 50;

function logPrior(logarithm: number, { median, sd }: { median: number; sd: number }): number {
  return -0.5 * ((logarithm - Math.log(median)) / sd) ** 2;
}

/** The negative binomial's size for one day. */
function sizeAt(logNoise: number): number {
  return 1 / (Math.exp(2 * logNoise) + WALK_PRIORS.leastNoise ** 2);
}

/** As many cases a day as would have this chance variation, were it all Poisson's. */
function effectiveCases(chance: Float64Array): number {
  return 1 / median([...chance]);
}

/** The R of a large and even outbreak is an average over many places, and so is expected to be steadier. */
export function bendPriorOf(chance: Float64Array): { median: number; sd: number } {
  const { bend } = WALK_PRIORS;
  return { median: bend.median / Math.cbrt(1 + effectiveCases(chance)), sd: bend.sd };
}

/** The scales as plain data. */
export interface ScaleValues {
  logBend: number;
  logNoise: number;
  weights: Float64Array;
}

export class Scales {
  logBend: number;
  logNoise = Math.log(WALK_PRIORS.noise.median);
  private readonly bendPrior: { median: number; sd: number };
  private readonly isSmall: boolean;
  private readonly volatility: Volatility;
  private readonly kept: ScaleValues;
  private readonly moves: Record<'bend' | 'walk' | 'noise', Metropolis>;
  private readonly gamma = new Float64Array(2);
  private readonly knownTerms = new Map<number, number>();

  constructor(
    private readonly density: WalkDensity,
    random: Random,
  ) {
    this.bendPrior = bendPriorOf(density.filter.chance);
    this.logBend = Math.log(this.bendPrior.median);
    this.isSmall = effectiveCases(density.filter.chance) < FEW_A_DAY;
    this.volatility = new Volatility(
      density.filter,
      density.realised,
      random,
      density.problem.renewal.volatilityFactor,
    );
    this.kept = this.values();
    this.moves = {
      bend: new Metropolis(random, 0.3),
      walk: new Metropolis(random, 0.3),
      noise: new Metropolis(random, 0.3),
    };
    this.apply();
  }

  /** Hands the present scales to the density. */
  apply(): void {
    const { density } = this;
    this.volatility.fill(Math.exp(2 * this.logBend));
    density.filter.prepare();
    density.dailySize = sizeAt(this.logNoise);
  }

  /** The terms of the log density that depend on the scales alone, but for the weights' prior. */
  ownTerms(): number {
    return logPrior(this.logBend, this.bendPrior) + this.density.filter.constant + this.noiseTerms(this.logNoise);
  }

  /** Changes one scale, until `undo`. Returns what that adds to the log density through the weights. */
  shift(name: 'logBend' | 'logNoise', change: number): number {
    const { volatility, kept } = this;
    [kept.logBend, kept.logNoise] = [this.logBend, this.logNoise];
    kept.weights.set(volatility.weights);
    this[name] += change;
    const gain = name === 'logBend' ? volatility.follow(2 * change) : 0;
    this.apply();
    return gain;
  }

  undo(): void {
    this.restore(this.kept);
  }

  values(): ScaleValues {
    return { logBend: this.logBend, logNoise: this.logNoise, weights: this.volatility.weights.slice() };
  }

  restore({ logBend, logNoise, weights }: ScaleValues): void {
    [this.logBend, this.logNoise] = [logBend, logNoise];
    this.volatility.weights.set(weights);
    this.apply();
  }

  /** Draws new scales, given the point at which the density was last evaluated. */
  update(isWarmingUp: boolean): void {
    const { volatility, moves, logBend: before } = this;
    volatility.update();
    if (isWarmingUp) volatility.findTurns();
    // Each day's variance stays as it is while the overall scale moves, which the infections would otherwise hold fast.
    const ofBend = (logBend: number): number =>
      logPrior(logBend, this.bendPrior) + volatility.logPrior(2 * (logBend - before));
    for (let k = 0; k < 3; k++) this.logBend = moves.bend.move(this.logBend, ofBend, isWarmingUp);
    const factor = Math.exp(2 * (this.logBend - before));
    for (let k = 0; k < volatility.weights.length; k++) volatility.weights[k] *= factor;
    this.logNoise = moves.noise.move(this.logNoise, (logNoise) => this.ofNoise(logNoise), isWarmingUp);
    this.apply();
    if (this.isSmall) this.moveBend(isWarmingUp);
  }

  /** With the walk integrated out and the infections as they are. Among few cases, those say little of the bends. */
  private moveBend(isWarmingUp: boolean): void {
    const height = (): number => logPrior(this.logBend, this.bendPrior) + this.density.ofWalk();
    const [before, move] = [height(), this.moves.walk];
    const gain = this.shift('logBend', move.propose());
    if (!move.accepts(gain + height() - before, isWarmingUp)) this.undo();
  }

  private ofNoise(logNoise: number): number {
    const { counts, expected } = this.density;
    const dailySize = sizeAt(logNoise);
    let sum = this.noiseTerms(logNoise);
    for (let k = 0; k < counts.length; k++) {
      const size = sizeOf(counts[k], dailySize);
      sum -= (counts[k].cases + size) * Math.log1p(expected[k] / size);
    }
    return sum;
  }

  /** The prior, and the part of the likelihood that the expected counts have no share in. */
  private noiseTerms(logNoise: number): number {
    const { gamma, density, knownTerms } = this;
    let terms = knownTerms.get(logNoise);
    if (terms !== undefined) return terms;
    const dailySize = sizeAt(logNoise);
    terms = logPrior(logNoise, WALK_PRIORS.noise);
    let [size, logSize, ownGamma] = [NaN, NaN, NaN];
    for (const count of density.counts) {
      const { cases } = count;
      if (size !== sizeOf(count, dailySize)) {
        size = sizeOf(count, dailySize);
        logSize = Math.log(size);
        logGammaWithSlope(size, gamma);
        ownGamma = gamma[0];
      }
      logGammaWithSlope(cases + size, gamma);
      terms += gamma[0] - ownGamma - cases * logSize;
    }
    if (knownTerms.size > 100) knownTerms.clear();
    knownTerms.set(logNoise, terms);
    return terms;
  }
}
