// What a run asks of a way to move people on through time.
import type { Region } from '../../numerics/assembly/assembly.js';
import type { Program } from '../../numerics/formulas/program.js';
import type { Compiled } from './compiled.js';

/** What an engine adds its routines to. The program's state has the people. */
export interface Workshop {
  /** With all copies, as its last stratum, if there are several. */
  compiled: Compiled;
  /** How many runs go side by side. */
  copies: number;
  program: Program;
  /** Those who have taken each flow since this was last emptied. */
  sums: Region;
}

export function workshopFor(compiled: Compiled, copies = 1): Workshop {
  const program = compiled.newProgram();
  return { compiled, copies, program, sums: program.assembly.array(compiled.tallies) };
}

export interface Engine {
  /** Whether people are whole. */
  readonly isWhole: boolean;
  /** `key` is that of the random numbers. The copies are the runs from `firstRun` on. Any beyond `lastRun` repeat that. */
  startDay(day: number, key: number[], firstRun: number, lastRun: number): void;
  /** Within one day. No switch or pulse comes before `limit`. With `hasJumped`, the state or the rates have jumped at `from`. */
  advance(from: number, to: number, limit: number, hasJumped: boolean): void;
  /** How many of `people` a pulse takes. */
  share(people: number, share: number, copy: number): number;
  warnings(): string[];
}
