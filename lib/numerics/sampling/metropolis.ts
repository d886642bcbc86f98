// Metropolis for one number, as a guided walk: it keeps its direction until a step is refused. So it crosses a wide
// posterior in a few runs, even where the other parameters allow only short steps at a time.
import type { Random } from '../random.js';

/** More than a random walk's best, as each refusal also turns it round. */
const ACCEPTANCE = 0.5;

export class Metropolis {
  private count = 0;
  private direction = 1;

  /** `scale` is the length of a step, until warm-up finds a better one. */
  constructor(
    private readonly random: Random,
    private scale: number,
  ) {}

  /** A change that is seldom small: one hump of the Bactrian proposal of Yang and Rodríguez (2013). */
  propose(): number {
    return this.direction * this.scale * (0.95 + 0.31 * this.random.normal());
  }

  /** Whether to take the latest proposal, which gains this much log density. */
  accepts(gain: number, isWarmingUp: boolean): boolean {
    const chance = Math.min(1, Math.exp(gain)) || 0;
    if (isWarmingUp) this.scale *= Math.exp((chance - ACCEPTANCE) / Math.sqrt(1 + ++this.count / 4));
    if (this.random.uniform() < chance) return true;
    this.direction = -this.direction;
    return false;
  }

  move(value: number, logDensity: (value: number) => number, isWarmingUp: boolean): number {
    const [before, proposed] = [logDensity(value), value + this.propose()];
    return this.accepts(logDensity(proposed) - before, isWarmingUp) ? proposed : value;
  }
}
