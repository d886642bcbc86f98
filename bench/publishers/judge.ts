// Whether the reader gave back what a made-up publisher wrote.
import { withFlagWarnings } from '../../lib/analyses/user-files.js';
import { addDays } from '../../lib/core/calendar.js';
import { InputError } from '../../lib/core/errors.js';
import { parseCases, type CaseFile } from '../../lib/reader/cases.js';
import type { Published } from './publisher.js';

export interface Judged {
  /** A refusal or a warning counts as `refused` only if it names the cause. Refusing what is no count is `right`. */
  outcome: 'right' | 'refused' | 'wrong';
  /** The error, or the warnings. */
  said: string;
}

const sumOf = (values: (number | null)[]): number => values.reduce((sum: number, value) => sum + (value ?? 0), 0);

function isRight({ dates, values, spans }: CaseFile['regions'][0], counts: number[], file: Published): boolean {
  const { outbreak, lost, isImputed } = file;
  if (isImputed) return sumOf(values) === sumOf(counts);
  const truth = new Map(outbreak.dates.map((date, k) => [date, k < counts.length - lost.last ? counts[k] : NaN]));
  const covered = new Set<string>();
  const agrees = values.every((value, day) => {
    if (value === null) return true;
    const days = Array.from({ length: spans?.[day] ?? 1 }, (_, k) => addDays(dates[day], -k));
    const own = days.filter((date) => truth.has(date));
    for (const date of own) covered.add(date);
    return (
      truth.has(dates[day]) &&
      days.length === outbreak.step * own.length &&
      value === sumOf(own.map((date) => truth.get(date) as number))
    );
  });
  // A line list cannot show that its first and last days had no cases.
  return agrees && outbreak.dates.every((date, k) => covered.has(date) || k < lost.first || !truth.get(date));
}

export async function judge(file: Published): Promise<Judged> {
  const namesCause = (said: string): boolean => file.causes.some((cause) => said.includes(cause));
  let read: CaseFile;
  try {
    read = withFlagWarnings(await parseCases(file.bytes, 'file'), 'terminal');
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const said = error.message;
    return { said, outcome: file.mustSay?.test(said) ? 'right' : namesCause(said) ? 'refused' : 'wrong' };
  }
  const { regions } = file.outbreak;
  const said = read.warnings.join('\n');
  const right =
    read.regions.length === regions.length &&
    regions.every(({ counts }, k) => isRight(read.regions[k], counts, file)) &&
    (file.mustSay?.test(said) ?? true);
  return { said, outcome: right ? 'right' : namesCause(said) ? 'refused' : 'wrong' };
}
