// Transitions for the random-walk model. Given its scales the posterior is nearly normal, with a curvature that is cheap
// to factorise. So each transition draws the scales, and then moves everything else in coordinates z in which that normal
// distribution is standard.
import { copy, dot } from '../../../numerics/dense.js';
import { fillNormal, type Random } from '../../../numerics/random.js';
import { Metropolis } from '../../../numerics/sampling/metropolis.js';
import { Curvature } from './curvature.js';
import type { WalkDensity } from './density.js';
import type { Scales } from './scales.js';

/** Half a turn would only mirror the point. A quarter gives an independent one. */
const QUARTER_TURN = Math.PI / 2;
const MAX_STEPS = 32;
const FEW_COUNTS = 25;
/** A loss of this much log density means that the integrator has broken down. */
const DIVERGENCE = 1000;

/** The normal distribution at some scales: x = the curvature's point + L⁻ᵀ·(shift + z). */
interface Frame {
  root: Float64Array;
  shift: Float64Array;
  logDeterminant: number;
}

export class WalkSampler {
  /** Of the latest transition. */
  diverged = false;
  acceptance = 0;
  gradients = 0;
  /** Of one step of the integrator. */
  angle = 0.5;
  private updates = 0;
  private curvature!: Curvature;
  private frame!: Frame;
  private spare!: Frame;
  private height = NaN;
  private readonly z: Float64Array;
  private readonly gradient: Float64Array;
  private readonly moved: Float64Array;
  private readonly movedGradient: Float64Array;
  private readonly momentum: Float64Array;
  private readonly moves: Record<'logBend' | 'logNoise', Metropolis>;

  constructor(
    private readonly density: WalkDensity,
    private readonly scales: Scales,
    private readonly random: Random,
    private readonly targetAcceptance: number,
    readonly x: Float64Array,
  ) {
    [this.z, this.gradient, this.moved, this.movedGradient, this.momentum] = [0, 1, 2, 3, 4].map(() => x.slice());
    this.moves = { logBend: new Metropolis(random, 0.3), logNoise: new Metropolis(random, 0.3) };
    this.centreOn(x.slice());
  }

  /** Takes the curvature at another point. For warm-up only. */
  centreOn(point: Float64Array): void {
    this.curvature = new Curvature(this.density, point);
    const { entries, size } = this.curvature.skyline;
    [this.frame, this.spare] = [0, 1].map(() => ({
      root: new Float64Array(entries),
      shift: new Float64Array(size),
      logDeterminant: NaN,
    }));
    this.evaluate(this.x, this.gradient);
  }

  /** One transition. Before and after it, the density holds what it computed at `x`. */
  advance(isWarmingUp: boolean): void {
    const { x, z, curvature, frame } = this;
    this.scales.update(isWarmingUp);
    this.gradients++;
    this.height = this.density.weigh(x, this.gradient, true);
    curvature.weighWalk();
    this.fill(frame);
    for (let i = 0; i < x.length; i++) z[i] = x[i] - curvature.point[i];
    curvature.skyline.multiplyTransposed(frame.root, z);
    for (let i = 0; i < x.length; i++) z[i] -= frame.shift[i];
    // Many counts tell their noise whatever the walk does, so its own update nearly suffices.
    if (this.random.uniform() * this.density.counts.length < FEW_COUNTS) this.rescale('logNoise', isWarmingUp);
    this.rescale('logBend', isWarmingUp);
    if (!this.turn()) this.evaluate(x, this.gradient, false);
    if (!isWarmingUp) return;
    const change = (this.acceptance - this.targetAcceptance) / Math.sqrt(1 + ++this.updates / 10);
    this.angle = Math.min(QUARTER_TURN / 2, this.angle * Math.exp(change));
  }

  private evaluate(x: Float64Array, gradient: Float64Array, withHeight = true): number {
    this.gradients++;
    return this.density.logDensity(x, gradient, withHeight);
  }

  private fill(frame: Frame): void {
    const { curvature } = this;
    frame.logDeterminant = curvature.factorise(frame.root);
    this.gradients++;
    curvature.fillGradient(frame.shift);
    curvature.skyline.solve(frame.root, frame.shift);
  }

  /** Sets `moved` to the point with the present z, and returns the log density there. */
  private place({ root, shift }: Frame, withHeight = true): number {
    const { z, moved, curvature } = this;
    for (let i = 0; i < z.length; i++) moved[i] = z[i] + shift[i];
    curvature.skyline.solveTransposed(root, moved);
    for (let i = 0; i < z.length; i++) moved[i] += curvature.point[i];
    return this.evaluate(moved, this.movedGradient, withHeight);
  }

  /** Moves a scale and takes the rest along, at the same z (Knorr-Held and Rue 2002). That avoids their funnel. */
  private rescale(name: 'logBend' | 'logNoise', isWarmingUp: boolean): void {
    const { scales, frame, spare } = this;
    const before = this.height + scales.ownTerms() - frame.logDeterminant;
    const gain = scales.shift(name, this.moves[name].propose());
    if (name === 'logBend') this.curvature.weighWalk();
    this.fill(spare);
    const height = this.place(spare);
    if (!this.moves[name].accepts(gain + height + scales.ownTerms() - spare.logDeterminant - before, isWarmingUp))
      return scales.undo();
    [this.frame, this.spare] = [spare, frame];
    this.height = height;
    copy(this.moved, this.x);
    copy(this.movedGradient, this.gradient);
  }

  /**
   * Hamiltonian Monte Carlo in which the normal part is solved exactly, as a rotation, and only the rest is integrated
   * (Shahbaba and others 2014). Returns whether it moved.
   */
  private turn(): boolean {
    const { z, momentum, movedGradient: force, frame, random } = this;
    const angle = this.angle * (0.7 + 0.4 * random.uniform());
    const steps = Math.min(MAX_STEPS, Math.round(QUARTER_TURN / this.angle));
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    fillNormal(momentum, random);
    const energy = dot(momentum, momentum) / 2 - this.height;
    let height = NaN;
    copy(this.gradient, force);
    for (let step = 0; step <= steps; step++) {
      this.curvature.skyline.solve(frame.root, force);
      const time = step === 0 || step === steps ? angle / 2 : angle;
      for (let i = 0; i < z.length; i++) momentum[i] += time * (force[i] + z[i]);
      if (step === steps) break;
      for (let i = 0; i < z.length; i++) {
        const place = z[i];
        z[i] = cos * place + sin * momentum[i];
        momentum[i] = cos * momentum[i] - sin * place;
      }
      height = this.place(frame, step === steps - 1);
    }
    const gain = energy - dot(momentum, momentum) / 2 + height;
    this.diverged = !(gain > -DIVERGENCE);
    this.acceptance = this.diverged ? 0 : Math.min(1, Math.exp(gain));
    if (!(random.uniform() < this.acceptance)) return false;
    copy(this.moved, this.x);
    return true;
  }
}
