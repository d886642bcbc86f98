// A doubt about counts or about a result, as data. Each door words its own advice from it.
import { flagName } from './typed-options.js';

/** An option that settles a doubt. */
export interface Remedy {
  /** Its name in the library, such as `allCounts`. */
  option: string;
  /** Without one, the option is a switch. */
  value?: string | number;
  /** What it does, to follow the option in a sentence: "keeps every count". */
  effect: string;
}

export interface Flag {
  /** Two or three words, such as `wild count`. */
  kind: string;
  /** A verdict that is `qualified` holds if the fault was read rightly. One that is `unreliable` is withdrawn. */
  severity: 'qualified' | 'unreliable';
  /** The days that it concerns. Without them it concerns all. */
  dates?: { from: string; until: string }[];
  /** What was found, and what was done about it. It names no option. */
  finding: string;
  remedy?: Remedy;
}

/** The flag in the terminal's words. */
export function flagText({ kind, finding, remedy }: Flag): string {
  const option = remedy && [`--${flagName(remedy.option)}`, remedy.value].join(' ').trim();
  return `${kind}: ${finding}${remedy ? ` (${option} ${remedy.effect})` : ''}`;
}
