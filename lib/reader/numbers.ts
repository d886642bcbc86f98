// Numbers as people write them.
import { InputError } from '../core/errors.js';
import { quoted, type Notes } from './notes.js';
import type { ReadOptions } from './options.js';

type Mark = NonNullable<ReadOptions['decimal']>;

const MISSING = /^(|n\.?[/.]?[ad]\.?|nan|null|none|nil|missing|unknown|#n\/a|#nv|k\.?a\.?|[-–—.:?…]+)$/i;
const GROUPED = {
  point: /^([1-9]\d{0,2}(,\d{3})+|[1-9]\d?(,\d\d)+,\d{3})(\.\d*)?$/,
  comma: /^[1-9]\d{0,2}(\.\d{3})+(,\d*)?$/,
};
// No two repeats of a pattern may share characters, or a long cell that is no number takes quadratic time.
const PLAIN = { point: /^(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i, comma: /^(\d+(,\d*)?|,\d+|\d+\.\d+(?=e))(e[+-]?\d+)?$/i };

export function isMissing(text: string): boolean {
  return MISSING.test(text);
}

/** NaN if the text is no number with that decimal mark. */
function readNumber(given: string, mark: Mark): number {
  if (/^\d{1,15}$/.test(given)) return Number(given);
  const text = given
    .normalize('NFKC')
    .replace(/^'/, '')
    .replace(/(?<!\s)\s*%$/, '')
    .replace(/^\((.*)\)$/, '-$1')
    .replace(/^[−–]/, '-');
  const sign = text.startsWith('-') ? -1 : 1;
  let digits = text.replace(/^[+-]\s?/, '');
  if (/^\d{1,3}([\s'’]\d{3})+([.,]\d*)?$/.test(digits)) digits = digits.replace(/[\s'’]/g, '');
  if (GROUPED[mark].test(digits)) digits = digits.replaceAll(mark === 'point' ? ',' : '.', '');
  const value = PLAIN[mark].test(digits) ? sign * Number(digits.replace(',', '.')) : NaN;
  return Number.isFinite(value) ? value + 0 : NaN;
}

export function isNumber(text: string): boolean {
  return !Number.isNaN(readNumber(text, 'point')) || !Number.isNaN(readNumber(text, 'comma'));
}

/** How much a reading jumps about. Reading a separator wrongly makes some values a thousand times off. */
function roughness(values: number[]): number {
  const sizes = values.filter((value) => value).map((value) => Math.log10(Math.abs(value)));
  return sizes.reduce((sum, size, k) => sum + (k > 0 ? Math.abs(size - sizes[k - 1]) : 0), 0);
}

export interface NumberContext {
  decimal?: Mark;
  /** They count people, so they should be whole. */
  counts: boolean;
  /** Where the text with this index first stands, such as `Row 7`. */
  place(this: void, index: number): string;
}

/** The value of each of a column's distinct texts, or NaN for one that marks a missing value. One decimal mark holds for all. */
export function readNumbers(texts: string[], { decimal, counts, place }: NumberContext, notes: Notes): number[] {
  const marks: Mark[] = decimal ? [decimal] : ['point', 'comma'];
  const readings = marks.map((mark) => {
    const values = texts.map((text) => readNumber(text, mark));
    return { mark, values, bad: texts.findIndex((text, k) => Number.isNaN(values[k]) && !isMissing(text)) };
  });
  const percent = counts ? texts.findIndex((text) => text.endsWith('%')) : -1;
  if (percent >= 0)
    throw new InputError(
      `${place(percent)}: ${quoted(texts[percent])} is a percentage, not a count. Name the column of counts with --value-column.`,
    );
  const possible = readings.filter(({ bad }) => bad < 0);
  if (possible.length === 0) {
    const bad = Math.max(...readings.map((reading) => reading.bad));
    const cause = isNumber(texts[bad]) ? 'has another decimal mark than the rest (--decimal)' : 'is not a number';
    throw new InputError(`${place(bad)}: ${quoted(texts[bad])} ${cause}. Mend it, or leave the cell empty.`);
  }
  const [first, second] = possible;
  const differing = second ? first.values.findIndex((value, k) => !Object.is(value, second.values[k])) : -1;
  if (differing < 0) {
    if (first.mark === 'comma' && !decimal) notes.add('Numbers were read with a decimal comma');
    return first.values;
  }

  const [grouped, fractional] =
    Math.abs(first.values[differing]) > Math.abs(second.values[differing]) ? possible : [second, first];
  const gain = roughness(fractional.values) - roughness(grouped.values);
  const whole = ({ values }: typeof first): boolean =>
    values.every((value) => Number.isNaN(value) || Number.isInteger(value));
  const chosen =
    gain > 1
      ? grouped
      : gain < -1 && !counts
        ? fractional
        : gain > -0.01 && counts && !whole(fractional)
          ? grouped
          : undefined;
  if (!chosen) {
    throw new InputError(
      `${place(differing)}: ${quoted(texts[differing])} can be ${grouped.values[differing]} or ${fractional.values[differing]}. ` +
        `Add --decimal ${grouped.mark} for the first, or --decimal ${fractional.mark} for the second.`,
    );
  }
  notes.add(`${quoted(texts[differing])} was read as ${chosen.values[differing]} (--decimal)`);
  return chosen.values;
}
