// Rows that cannot be placed on a day, and cases of a line list that may be none.
import { InputError } from '../core/errors.js';
import { counted } from '../core/wording.js';
import { nameKey } from '../geography/regions.js';
import type { Group } from './groups.js';
import { quoted, type Notes } from './notes.js';
import { isMissing } from './numbers.js';
import type { Rows } from './rows.js';
import { NOT_A_CASE } from './vocabulary.js';

/** The last row of a table, with no date and a count above all others, is its sum. */
function isSum({ columns, valueAt }: Rows, row: number, slot: number): boolean {
  if (row < columns.lines.length - 1) return false;
  let others = 0;
  for (let earlier = 0; earlier < row; earlier++) others += valueAt(0, earlier, slot) || 0;
  return valueAt(0, row, slot) >= 0.9 * others;
}

/** Takes the rows with no day from `first` to `last` out of each group, and counts their cases in a warning. */
export function withDatedRows(rows: Rows, groups: Group[], [first, last]: number[], notes: Notes): Group[] {
  const { timeline, layout, header, dayAt, valueAt, lineOf } = rows;
  const isDated = (day: number): boolean => day >= first && day <= last;
  if (layout.rows !== 'cases' && timeline.date.every(isDated)) return groups;
  const name = layout.date.map((c) => quoted(header.names[c])).join(' and ');
  const [undated, far] = [0, 1].map(() => ({ rows: [] as number[], cases: 0 }));
  let all = 0;
  const kept = groups.map((group) => {
    all += group.rows.length;
    for (const row of group.rows.filter((own) => !isDated(dayAt(own, 0)))) {
      if (layout.rows !== 'cases' && isSum(rows, row, group.slot))
        notes.add('Left out rows that hold no data', `row ${lineOf(row)}`);
      else {
        const tally = Number.isNaN(dayAt(row, 0)) ? undated : far;
        tally.rows.push(row);
        tally.cases += valueAt(0, row, group.slot) || 0;
      }
    }
    return { ...group, rows: group.rows.filter((row) => isDated(dayAt(row, 0))) };
  });
  if (layout.rows !== 'cases' && undated.rows.length > Math.max(3, 0.3 * all))
    throw new InputError(
      `Row ${lineOf(undated.rows[0])} has no date, nor have many more. Fill in the date on every row.`,
    );
  const what = ({ rows: own, cases }: typeof far): string =>
    rows.forCases ? counted(cases, 'case') : counted(own.length, 'row');
  const advice =
    layout.rows === 'cases'
      ? 'Fill them in, or count by another date with --date-column'
      : 'Fill in their dates, if they are known';
  if (undated.cases > 0 || (!rows.forCases && undated.rows.length > 0))
    notes.warn(
      `Left out ${what(undated)} with no date in ${name}, the first in row ${lineOf(undated.rows[0])}`,
      advice,
    );
  if (far.rows.length > 0)
    notes.warn(
      `Left out ${what(far)} with a date years from all others, the first in row ${lineOf(far.rows[0])}`,
      'Check their years',
    );
  return kept.filter((group) => group.rows.length > 0);
}

/** A line list without the rows that its status rules out, and with each case once. */
export function withTrueCases(rows: Rows, groups: Group[], notes: Notes): Group[] {
  const { layout, header, columns, options, dayAt, lineOf } = rows;
  const { id } = columns;
  if (options.asWritten || (!id && layout.status === undefined)) return groups;
  const status = columns.labels[layout.labels.indexOf(layout.status ?? -1)];
  const rejected = status?.texts.map((text) => NOT_A_CASE.test(nameKey(text))) ?? [];
  // Those are then the rows that the user asked for.
  if (rejected.every(Boolean)) rejected.fill(false);
  const firstRow = new Int32Array(id?.texts.length ?? 0).fill(-1);
  const [discarded, twice, reused] = [[], [], []] as number[][];
  function isCase(row: number): boolean {
    if (status && rejected[status.codes.all[row]]) return !discarded.push(row);
    if (!id) return true;
    const first = firstRow[id.codes.all[row]];
    if (first < 0 || isMissing(id.at(row))) firstRow[id.codes.all[row]] = row;
    else if (dayAt(first, 0) === dayAt(row, 0) && columns.rest.all[first] === columns.rest.all[row])
      return !twice.push(row);
    else reused.push(row);
    return true;
  }
  const kept = groups.map((group) => ({ ...group, rows: group.rows.filter(isCase) }));
  const some = (own: number[]): string => `${counted(own.length, 'row')}, the first being row ${lineOf(own[0])}`;
  const [idName, statusName] = [layout.id, layout.status].map((c) => quoted(header.names[c ?? -1] ?? ''));
  if (discarded.length > 0)
    notes.warn(`${statusName} rules out ${some(discarded)}`, 'To count those too, add --as-written');
  if (twice.length > 0)
    notes.warn(
      `Left out as repeating an earlier row, with its ${idName}: ${some(twice)}`,
      'If they are different people, add --as-written',
    );
  if (reused.length > 0)
    notes.warn(
      `Counted as cases of their own, though ${idName} repeats that of a different row: ${some(reused)}`,
      'Delete those that are the same illness',
    );
  return kept.filter((group) => group.rows.length > 0);
}
