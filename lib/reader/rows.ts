// The kept columns as days and numbers, row by row.
import { counted as countOf } from '../core/wording.js';
import type { Column, Columns } from './columns.js';
import type { Header } from './header.js';
import { codesAmong, doubtfulCode, isHidden } from './hidden-counts.js';
import { imputedDays } from './imputed-dates.js';
import type { Layout } from './layout.js';
import { Notes, quoted } from './notes.js';
import { readNumbers } from './numbers.js';
import type { ReadOptions } from './options.js';
import type { Timeline } from './timeline.js';

interface Source {
  header: Header;
  layout: Layout;
  columns: Columns;
  timeline: Timeline;
  options: ReadOptions;
  forCases: boolean;
}

/** A row has one slot, or one for each of the columns that are dates or regions. */
export interface Rows extends Source {
  lineOf(this: void, row: number): number;
  /** NaN if the row has no date. */
  dayAt(this: void, row: number, slot: number): number;
  reportAt(this: void, row: number): number;
  /** NaN if the cell is empty or hidden. */
  valueAt(this: void, measure: number, row: number, slot: number): number;
  /** The text of a count that is hidden. */
  hiddenAt(this: void, row: number, slot: number): string | undefined;
  isMerged(this: void, row: number, slot: number): boolean;
  populationAt(this: void, row: number): number;
  /** Whether any count in the file is zero. */
  showsZero(this: void): boolean;
  /** Whether the file has no zero though many of its counts are 1 or 2, as a tally has. */
  isTally(this: void): boolean;
}

/** Among more counts than these, a code would recur. */
const FEW_COUNTS = 1000;

/** The two days of each case of a line list that lacks some, each imputed from the other. */
function daysOfCases({ header, layout, columns, timeline }: Source, notes: Notes): Float64Array[] {
  const [column, days] = columns.report ? [columns.report, timeline.report] : [columns.otherDate, timeline.other];
  if (layout.rows !== 'cases' || !column || !days || ![...timeline.date, ...days].some(Number.isNaN)) return [];
  const each = ({ codes }: Column, own: number[]): Float64Array =>
    Float64Array.from(codes.all.subarray(0, codes.length), (code) => own[code]);
  const given = [each(columns.date, timeline.date), each(column, days)];
  const filled = [imputedDays(given[0], given[1]), columns.report ? imputedDays(given[1], given[0]) : given[1]];
  const names = [layout.date[0], layout.report ?? layout.otherDate ?? -1].map((c) => quoted(header.names[c]));
  filled.forEach((own, k) => {
    const imputed = own.filter((day, row) => !Number.isNaN(day) && Number.isNaN(given[k][row])).length;
    const said = `For ${countOf(imputed, 'case')} with no date in ${names[k]}, one was imputed from ${names[1 - k]} and the delays of the cases around`;
    // The second date only says when a case became known.
    if (imputed > 0 && k === 0) notes.warn(said, 'Fill in those that are known');
    else if (imputed > 0) notes.add(said);
  });
  return filled;
}

export function rowsOf(source: Source, notes: Notes): Rows {
  const { layout, columns, timeline, options, forCases } = source;
  const stride = layout.across === 'measures' ? 1 : layout.values.length;
  const lineOf = (row: number): number => columns.lines.all[row];
  const numbersIn = (column: Column, texts: string[], cells: number): number[] => {
    const place = (code: number): string => `Row ${lineOf(Math.floor(column.firstRowOf(code) / cells))}`;
    return readNumbers(texts, { decimal: options.decimal, counts: forCases, place }, notes);
  };
  const hidden = new Set<number>();

  function measured(measure: number): number[] {
    const column = columns.values[measure];
    if (!forCases) return numbersIn(column, column.texts, stride);
    if (layout.coverage?.includes(measure))
      return readNumbers(column.texts, { decimal: options.decimal, counts: false, place: String }, new Notes());
    const marked = column.texts.map(isHidden);
    const values = numbersIn(
      column,
      column.texts.map((text, code) => (marked[code] ? '' : text)),
      stride,
    );
    const timesOf = (value: number): number =>
      column.codes.all.subarray(0, column.codes.length).reduce((sum, code) => sum + Number(values[code] === value), 0);
    const codes = options.asWritten ? [] : codesAmong(values, timesOf);
    const doubtful =
      options.asWritten || measure > 0 || column.codes.length > FEW_COUNTS ? undefined : doubtfulCode(values);
    if (doubtful !== undefined && !codes.includes(doubtful))
      notes.warn(
        `The count ${doubtful} in row ${lineOf(Math.floor(column.firstRowOf(values.indexOf(doubtful)) / stride))} was taken for a correction, but may be a code for a hidden count`,
        'If it is a code, leave such cells empty, and otherwise add --as-written',
      );
    return values.map((value, code) => {
      if (!marked[code] && !codes.includes(value)) return value;
      if (measure === 0) hidden.add(code);
      return NaN;
    });
  }
  const numbers: number[][] = [];
  const { population, date, report, values } = columns;
  const populations = population && forCases && !options.population ? numbersIn(population, population.texts, 1) : [];
  const counted = values.length === 0;
  const showsZero = (): boolean => !counted && (numbers[0] ??= measured(0)).includes(0);
  const fewShare = (): number => {
    const { all, length } = values[0].codes;
    return (
      all.subarray(0, length).reduce((sum, code) => sum + Number(numbers[0][code] === 1 || numbers[0][code] === 2), 0) /
      length
    );
  };
  const [days, reports] = daysOfCases(source, notes);
  let isTally: boolean | undefined;
  return {
    ...source,
    lineOf,
    dayAt:
      layout.across === 'dates'
        ? (_, slot) => timeline.date[slot]
        : days
          ? (row) => days[row]
          : (row) => timeline.date[date.codes.all[row]],
    reportAt: (row) => (!report ? NaN : reports ? reports[row] : timeline.report[report.codes.all[row]]),
    valueAt: (measure, row, slot) =>
      counted ? 1 : (numbers[measure] ??= measured(measure))[values[measure].codes.all[row * stride + slot]],
    hiddenAt(row, slot) {
      const code = values[0].codes.all[row * stride + slot];
      return hidden.has(code) ? values[0].texts[code] : undefined;
    },
    isMerged: (row, slot) => !counted && values[0].merged.has(row * stride + slot),
    populationAt: (row) => (population ? populations[population.codes.all[row]] : NaN),
    showsZero,
    isTally: () => (isTally ??= !counted && columns.lines.length >= 20 && !showsZero() && fewShare() >= 0.25),
  };
}
