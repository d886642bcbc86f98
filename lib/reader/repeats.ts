// Several rows of one part for one date.
import { InputError } from '../core/errors.js';
import { nameKey } from '../geography/regions.js';
import { looksLikeDate } from './dates.js';
import { quoted } from './notes.js';
import { MEASURE_NAME } from './vocabulary.js';

/**
 * Two rows of one part for one date. `differing` has a column that tells them apart, and its two labels. A sum is
 * advised only on the condition that makes it right.
 */
export function refuseRepeat(
  region: string,
  date: string,
  lines: number[],
  differing?: [string, string, string],
): never {
  const rows = `Rows ${lines.join(' and ')} both give ${quoted(region)} on ${date}`;
  if (!differing)
    throw new InputError(
      `${rows}, and are not the same. Add --repeats sum if they count different people, --repeats last if the later corrects the earlier, ` +
        'or --rows cases if each row is one case.',
    );
  const [column, first, second] = differing;
  const advice = looksLikeDate(first)
    ? `If that is when each became known, add --report-column ${quoted(column)}`
    : `Choose one with --where ${quoted(`${column}=${first}`)}` +
      (MEASURE_NAME.test(nameKey(column))
        ? ''
        : `, or keep them apart with --region-column ${quoted(column)}. Only if they count different people, add them up with --repeats sum`);
  throw new InputError(`${rows}, with ${quoted(first)} and ${quoted(second)} in ${quoted(column)}. ${advice}.`);
}
