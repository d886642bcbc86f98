// What a solver asks of a system of differential equations, and what all methods share.

export interface OdeSystem {
  /** How many states there are. None can be negative. */
  size: number;
  /** How many further slopes follow theirs. These are only added up, as the people who take a flow are. */
  tallies: number;
  /** The states lie in so many blocks of equal length. Those at one place in their blocks act on each other most. */
  blocks: number;
  /** Returns whether the slopes make sense. */
  slope(t: number, y: Float64Array, out: Float64Array): boolean;
}

export interface Tolerance {
  relative: number;
  /** For each state and tally, an error that is allowed whatever its size is. */
  absolute: Float64Array;
}

export interface Method {
  /** The error of a step falls with this power of its length. */
  order: number;
  /** The length that its next step should have. */
  length: number;
  /** What a step costs, in slopes. */
  cost: number;
  /**
   * Writes the new states, and then what each tally gains, into `next`. Returns the error as a share of the tolerance, or NaN if
   * a slope made no sense.
   */
  attempt(t: number, length: number, y: Float64Array, next: Float64Array): number;
  /** The last attempt stands. */
  accept(): void;
  /** The state or the equations have changed since the last step. */
  forget(): void;
}
