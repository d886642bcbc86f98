// What a run asks of a way to move people on through time.

export interface Engine {
  /** The people in each state. */
  readonly y: Float64Array;
  /** Those who have taken each flow since this was last emptied. */
  readonly sums: Float64Array;
  /** Whether people are whole. */
  readonly isWhole: boolean;
  startDay(run: number, day: number): void;
  /** Within one day, and across no switch. With `hasJumped`, the state or the rates have jumped at `from`. */
  advance(from: number, to: number, hasJumped: boolean): void;
  /** How many of `people` a pulse takes. */
  share(people: number, share: number): number;
  warnings(): string[];
}
