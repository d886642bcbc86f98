// What a run asks of a way to move people on through time.
import type { Region } from '../../numerics/assembly/assembly.js';
import type { Program } from '../../numerics/formulas/program.js';
import type { Compiled } from './compiled.js';

/** What an engine adds its routines to. The program's state has the people. */
export interface Workshop {
  compiled: Compiled;
  program: Program;
  /** Those who have taken each flow since this was last emptied. */
  sums: Region;
}

export interface Engine {
  /** Whether people are whole. */
  readonly isWhole: boolean;
  startDay(run: number, day: number): void;
  /** Within one day. No switch or pulse comes before `limit`. With `hasJumped`, the state or the rates have jumped at `from`. */
  advance(from: number, to: number, limit: number, hasJumped: boolean): void;
  /** How many of `people` a pulse takes. */
  share(people: number, share: number): number;
  warnings(): string[];
}
