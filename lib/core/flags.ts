// A doubt about counts or about a result, as data. Each door words its own advice from it.
import { adviceAt, type Door, type Remedy } from './doors.js';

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

/** The severity of the gravest flag, if there is one. */
export function standingOf(flags: Flag[]): Flag['severity'] | undefined {
  return flags.some(({ severity }) => severity === 'unreliable') ? 'unreliable' : flags.at(0)?.severity;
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
