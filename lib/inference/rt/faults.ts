// A fault of reporting, as the screening finds it. A fit, a forecast and Cori's estimator each make their own flag of it.
import type { Remedy } from '../../core/doors.js';
import type { Flag } from '../../core/flags.js';

export interface Fault {
  kind: string;
  /** The days that it concerns, oldest first. */
  days: { from: number; to: number }[];
  found: string;
  /** What a fit does about it, and the option that has it do otherwise. */
  done: string;
  remedy?: Remedy;
  /** A fit deals with it in silence. */
  routine?: boolean;
}

export const ALL_COUNTS: Remedy = { option: 'allCounts', effect: 'keeps every count' };

export const lastDayOfFault = ({ days }: Fault): number => days[days.length - 1].to;

/** `dates` are those of the days that the fault names. */
export function flagOfFault({ kind, days }: Fault, dates: string[], finding: string, remedy?: Remedy): Flag {
  const spans = days.map(({ from, to }) => ({ from: dates[from], until: dates[to] }));
  return { kind, severity: 'qualified', dates: spans, finding, ...(remedy && { remedy }) };
}

const NAMED = 6;

/** The last few of a list, in words. */
export function some(names: string[]): string {
  return names.slice(-NAMED).join(', ') + (names.length > NAMED ? ` and ${names.length - NAMED} earlier` : '');
}
