// What a solver asks of a system of differential equations, and what all methods share.
import type { Assembly, Region, Routine } from '../assembly/assembly.js';

export interface OdeSystem {
  assembly: Assembly;
  /** How many states there are. None can be negative. */
  size: number;
  /** How many further slopes follow theirs. These are only added up, as the people who take a flow are. */
  tallies: number;
  /** The states lie in so many blocks of equal length. Those at one place in their blocks act on each other most. */
  blocks: number;
  /** Takes a time, and the addresses of a state and of its slopes. Returns 1 if they make sense, and otherwise 0. */
  slopes: Routine;
}

/** The arrays that a solver shares with its methods. */
export interface Workings {
  /** Where a step starts. */
  state: Region;
  /** The states where it ends, and then what each tally gains. */
  next: Region;
  /** The last state whose slopes were asked for. */
  trial: Region;
  /** For each state and tally, an error that is allowed whatever its size is. */
  absolute: Region;
  relative: number;
}

export interface Method {
  /** The error of a step falls with this power of its length. */
  order: number;
  /** The length that its next step should have. */
  length: number;
  /** What a step costs, in slopes. */
  cost: number;
  /** Fills `next`. Returns the error as a share of the tolerance, or NaN if a slope made no sense. */
  attempt(t: number, length: number): number;
  /** The last attempt stands. */
  accept(): void;
  /** The state or the equations have changed since the last step. */
  forget(): void;
}
