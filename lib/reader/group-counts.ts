// The counts of groups of rows side by side, so that they can be compared.
import { median } from 'simple-statistics';
import { oneBreakdown, type Choice, type Groups } from './breakdowns.js';
import type { Column } from './columns.js';
import type { Rows } from './rows.js';
import { areEqual, type Counts } from './same-cases.js';

/** So many rows show as much as all of a large file's. */
const ENOUGH_ROWS = 100_000;
/** A column with more labels than this is judged region by region. */
const MOST_LABELS = 60;

/** Each set's sum in each cell that it has a row for. `blockOf` tells apart the cells of one day. */
function cellsOf(
  rows: Rows,
  sets: number[][],
  slots: number[],
  blockOf: (row: number) => number,
): Map<number, number>[] {
  const { dayAt, reportAt, valueAt, layout } = rows;
  const cellOf = (row: number, slot: number): number => 1e6 * blockOf(row) + dayAt(row, slot);
  // Of snapshots only the last counts.
  const latest = new Map<number, number>();
  if (layout.report !== undefined && layout.rows === 'counts')
    for (const row of sets.flat())
      if (!(latest.get(cellOf(row, slots[0]))! >= reportAt(row))) latest.set(cellOf(row, slots[0]), reportAt(row));
  return sets.map((own) => {
    const sums = new Map<number, number>();
    for (const row of own) {
      if (reportAt(row) < (latest.get(cellOf(row, slots[0])) ?? -Infinity)) continue;
      for (const slot of slots) sums.set(cellOf(row, slot), (sums.get(cellOf(row, slot)) ?? 0) + valueAt(0, row, slot));
    }
    return sums;
  });
}

function sideBySide(all: Map<number, number>[]): Counts[] {
  const seen = new Set<number>();
  for (const sums of all) for (const cell of sums.keys()) seen.add(cell);
  const cells = Float64Array.from(seen).sort();
  return all.map((sums) => {
    const known = [...sums.values()].filter((count) => !Number.isNaN(count));
    // Where a group's counts are small, a lacking one is next to nothing. Otherwise it is unknown.
    const isBusy = known.length > 0.5 * cells.length && known.length < cells.length && median(known) >= 15;
    return cells.map((cell) => sums.get(cell) ?? NaN).map((count) => (isBusy ? count : count || 0));
  });
}

export function countsOf(rows: Rows, sets: number[][], slots: number[]): Counts[] {
  return sideBySide(cellsOf(rows, sets, slots, () => 0));
}

/** Whether the sets have the same count wherever several have one, and too often for chance. */
export function repeatEachOther(rows: Rows, sets: number[][], slots: number[]): boolean {
  const first = new Map<number, number>();
  const again = new Map<number, number>();
  for (const sums of cellsOf(rows, sets, slots, () => 0)) {
    for (const [cell, count] of sums) {
      if (!first.has(cell)) first.set(cell, count);
      else if (Object.is(first.get(cell), count)) again.set(cell, count);
      else return false;
    }
  }
  const counts = Float64Array.from(again.values());
  return areEqual(counts, counts);
}

/** One breakdown of a column, by the counts of all regions and of all other labels. A small region alone shows little. */
export function breakdownInFile(
  rows: Rows,
  column: Column,
  are: Groups['are'],
): (Choice & { labels: string[] }) | undefined {
  const { columns, layout, timeline } = rows;
  if (column.texts.length > MOST_LABELS || layout.across === 'regions') return undefined;
  const others = [columns.region ?? [], columns.labels].flat().filter((own) => own !== column && own.texts.length > 1);
  const blocks = new Map<string, number>();
  const blockOf = (row: number): number => {
    const key = others.map(({ codes }) => codes.all[row]).join();
    return blocks.get(key) ?? blocks.set(key, blocks.size).size - 1;
  };
  const slots = layout.across === 'dates' ? [...timeline.date.keys()] : [0];
  const stride = Math.ceil((columns.lines.length * slots.length) / ENOUGH_ROWS);
  const labels = [...new Set(column.texts.map((text) => text.toLowerCase()))].filter(Boolean);
  const placeOf = column.texts.map((text) => labels.indexOf(text.toLowerCase()));
  function counts(): Counts[] {
    const sets = labels.map((): number[] => []);
    for (let row = 0; row < columns.lines.length; row++)
      if ((columns.region?.codes.all[row] ?? 0) % stride === 0 && !Number.isNaN(rows.dayAt(row, 0)))
        sets[placeOf[column.codes.all[row]]]?.push(row);
    return sideBySide(cellsOf(rows, sets, slots, column === columns.region ? () => 0 : blockOf));
  }
  const choice = labels.length > 1 ? oneBreakdown({ labels, are, counts }) : undefined;
  return choice && { ...choice, labels };
}
