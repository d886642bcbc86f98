// A doubt about counts or about a result, as data. Each door words its own advice from it.
import { flagName } from './typed-options.js';

/** An option that settles a doubt. */
export interface Remedy {
  /** Its name in the library, such as `allCounts`. */
  option: string;
  /** With neither this nor a placeholder, the option is a switch. */
  value?: string | number;
  /** Stands for a value that only the user knows, such as `NAME`. */
  placeholder?: string;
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

/** Where a user stands: at the terminal, in a program or notebook, or on a page that has these controls for options. */
export type Door = 'terminal' | 'library' | Record<string, string>;

/** The option as it is set at that door, or nothing if it cannot be set there. */
function settingAt(door: Door, { option, value, placeholder }: Remedy): string | undefined {
  if (door === 'library')
    return placeholder
      ? `the option ${option}`
      : `${option}: ${JSON.stringify(value ?? true).replace(/^"([^']*)"$/, "'$1'")}`;
  const typed = typeof value === 'string' && /[^\w.,=:+-]/.test(value) ? JSON.stringify(value) : value;
  if (door === 'terminal') return [`--${flagName(option)}`, typed ?? placeholder].join(' ').trim();
  return door[option] && (value === undefined ? door[option] : `${typed} in ${door[option]}`);
}

/** The remedy in brackets, to end a sentence. Advice that cannot be followed at that door is not given. */
export function adviceAt(door: Door, remedy?: Remedy): string {
  const setting = remedy && settingAt(door, remedy);
  return setting ? ` (${setting} ${remedy.effect})` : '';
}

export function flagAt(door: Door, { kind, finding, remedy }: Flag): string {
  return `${kind}: ${finding}${adviceAt(door, remedy)}`;
}

/** The flag in the terminal's words. */
export function flagText(flag: Flag): string {
  return flagAt('terminal', flag);
}

/**
 * A flag in words, with the option of the library that settles it.
 * @example fit.flags.map(describeFlag).join('; ')
 */
export function describeFlag(flag: Flag): string {
  return flagAt('library', flag);
}

/** For a label. */
export function kindsOf({ flags = [] }: { flags?: Flag[] }): string[] {
  return [...new Set(flags.map(({ kind }) => kind))];
}

export function hasFlag({ flags = [] }: { flags?: Flag[] }, { kind, finding }: Flag): boolean {
  return flags.some((other) => other.kind === kind && other.finding === finding);
}

/** The flags that concern a span of days, each with only its dates in that span. */
export function flagsBetween(flags: Flag[] = [], { from, until }: { from?: string; until?: string }): Flag[] {
  return flags.flatMap((flag) => {
    if (!flag.dates) return flag;
    const dates = flag.dates
      .map((own) => ({
        from: from && from > own.from ? from : own.from,
        until: until && until < own.until ? until : own.until,
      }))
      .filter((own) => own.from <= own.until);
    return dates.length > 0 ? { ...flag, dates } : [];
  });
}

/** The flags that all of several regions have, which are then the file's. */
export function sharedFlags(regions: { flags?: Flag[] }[]): Flag[] {
  if (regions.length < 2) return [];
  return (regions[0].flags ?? []).filter((flag) => regions.every((own) => hasFlag(own, flag)));
}

/** The regions with only the flags that set them apart. */
export function withOwnFlags<T extends { flags?: Flag[] }>(regions: T[]): (T & { flags: Flag[] })[] {
  const shared = { flags: sharedFlags(regions) };
  return regions.map((own) => ({ ...own, flags: (own.flags ?? []).filter((flag) => !hasFlag(shared, flag)) }));
}
