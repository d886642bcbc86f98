// A column beside the counts that says how much was looked at, such as the hospitals that report. If it shifts at the
// end, the counts shift with it whatever the outbreak does.
import { mean, median, medianAbsoluteDeviation, sampleCorrelation, sum, variance } from 'simple-statistics';
import { dateOf } from '../core/calendar.js';
import type { Flag } from '../core/flags.js';
import type { Series } from '../core/series.js';
import { withCommas } from '../core/wording.js';
import { nameKey } from '../geography/regions.js';
import { wordsOf } from './group-labels.js';
import { quoted } from './notes.js';
import type { Profile } from './profile.js';
import * as Words from './vocabulary.js';

type Values = Series['values'];

/** On the log scale. A smaller shift changes R by less than its interval. */
const LEAST_SHIFT = 0.1;
/** In weeks, or in reports if those come less often: how long a shift may have taken, and how many before it show what is usual. */
const [RECENT, USUAL] = [[3, 6], 8];
/** A smaller number is more likely a phase or a level of alert. */
const FEWEST_SITES = 10;
const MOST_COLUMNS = 4;

const textOf = (name: string): string => wordsOf(name).join(' ');
export const namesCoverage = (name: string): boolean => Words.COVERAGE.test(textOf(name));

/** The columns that may say how complete the counts in `value` are, by their headers. Those like it come first. */
export function coverageColumns(numbers: Profile[], value: string): Profile[] {
  const own = new Set(wordsOf(value));
  const likeness = ({ name }: Profile): number => wordsOf(name).filter((word) => own.has(word)).length;
  const ranked = numbers.toSorted((a, b) => likeness(b) - likeness(a));
  const named = ranked.find(({ name }) => namesCoverage(name));
  const isOpen = ({ key, name }: Profile): boolean =>
    ![Words.SURELY_CUMULATIVE, /death/].some((words) => words.test(key)) &&
    ![Words.LEVEL, Words.MEAN, Words.RATE].some((words) => words.test(textOf(name)));
  return named ? [named] : ranked.filter(isOpen).slice(0, MOST_COLUMNS);
}

/** Whether a column is worked out from the counts, as their rate or their moving sum is. */
function followsFrom(counts: number[], column: number[]): boolean {
  // Counts that are in step with a whole number may as well follow from it.
  return [...(column.every(Number.isInteger) ? [] : [1]), 7, 14].some((days) => {
    const sums = counts.slice(days - 1).map((_, k) => sum(counts.slice(k, k + days)));
    return sums.length > 4 && sampleCorrelation(sums, column.slice(days - 1)) > 0.9;
  });
}

function shiftWithin(recent: number, counts: Values, column: Values, name: string, start: number): Flag[] {
  const days = [...counts.keys()].filter((day) => counts[day] !== null && (column[day] ?? null) !== null);
  const last = days[days.length - 1];
  if (days.length < 6 || last < counts.findLastIndex((count) => count !== null) - 7) return [];
  // Whole weeks, as fewer may report at weekends. The newest comes first.
  const size = Math.min(days.filter((day) => day > last - 7).length, Math.floor(days.length / 5));
  const blocks = Array.from({ length: Math.min(recent + USUAL, Math.floor(days.length / size)) }, (_, k) =>
    days.slice(days.length - (k + 1) * size, days.length - k * size),
  );
  const levels = (values: Values): number[] =>
    blocks.map((own) => Math.log(mean(own.map((day) => values[day] as number)) + 1e-9));
  const [looked, found] = [levels(column), levels(counts)];
  const calm = Math.min(recent, blocks.length - 2);
  const usual = median(looked.slice(calm));
  const spread = 1.5 * medianAbsoluteDeviation(looked.slice(calm));
  const shift = looked[0] - usual;
  const least = Math.max(LEAST_SHIFT, 3 * spread);
  // A column that is usually zero marks rows, and measures nothing.
  if (!(Math.abs(shift) > least && usual > Math.log(0.01))) return [];
  const before = blocks
    .slice(calm)
    .flat()
    .sort((a, b) => a - b);
  const [own, theirs] = [counts, column].map((values) => before.map((day) => values[day] as number));
  // Under a header that says nothing, it must have been steadier than an outbreak is, and the counts must go along.
  const trend = (found[calm] - found[found.length - 1]) / (found.length - 1 - calm);
  const goesAlong = (found[0] - found[calm] - calm * trend) / shift > 0.5 || (found[0] - found[calm]) / shift > 0.5;
  const isCounted = !Words.EFFORT.test(nameKey(name)) && variance(theirs) > 0.3 * mean(theirs);
  const isSteady =
    !isCounted &&
    usual > Math.log(FEWEST_SITES) &&
    spread < 0.06 &&
    Math.max(...looked.slice(calm).map((level) => Math.abs(level - usual))) < LEAST_SHIFT;
  if (!namesCoverage(name) && !(isSteady && goesAlong && !followsFrom(own, theirs))) return [];
  const isOff = (day: number): boolean =>
    Math.sign(shift) * (Math.log((column[day] as number) + 1e-9) - usual) > least / 2;
  const from = days[Math.min(days.length - 1, days.findLastIndex((day) => !isOff(day)) + 1)];
  const rounded = (value: number): string => withCommas(Number(value.toPrecision(3)));
  return [
    {
      kind: 'changed coverage',
      severity: 'unreliable',
      dates: [{ from: dateOf(start + from), until: dateOf(start + last) }],
      finding:
        `from ${dateOf(start + from)} on, ${quoted(name)} ${shift < 0 ? 'falls' : 'rises'} from about ${rounded(Math.exp(usual))} to ${rounded(column[last] as number)}, ` +
        'so the last counts may not be comparable with the earlier ones',
      remedy: { option: 'asOf', value: dateOf(start + from - 1), effect: 'leaves them out' },
    },
  ];
}

/** `start` is the first day of the `counts`, and `column` has the same days. */
export function coverageFlag(counts: Values, column: Values, name: string, start: number): Flag[] {
  return RECENT.flatMap((recent) => shiftWithin(recent, counts, column, name, start)).slice(0, 1);
}
