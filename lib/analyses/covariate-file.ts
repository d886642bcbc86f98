// A parameter's value on each day, from a table with dates or t.
import { addDays } from '../core/calendar.js';
import { InputError } from '../core/errors.js';
import type { Messages } from '../core/messages.js';
import type { Values } from '../models/compartments/definition.js';
import { valuesByDay, type Stratum } from '../models/compartments/strata.js';
import { readAt } from '../reader/advice.js';
import type { LabelledTable } from '../reader/labelled.js';
import { parseObservations } from '../reader/observations.js';

/** The reader opens its errors with a name, and the caller gives that itself. */
const withoutName = (error: unknown): never => {
  throw error instanceof InputError ? new InputError(error.message.replace(/^: /, '')) : error;
};

/** Whether a table that could not be read was meant as a covariate. */
export function hasTimes(table: LabelledTable): boolean {
  const has = (column: string): boolean => {
    try {
      return table.labels(column).length > 0;
    } catch {
      return false;
    }
  };
  return ['t', 'date', 'day', 'week'].some(has) || /^\d+[-/.]\d+[-/.]\d+$/.test(table.labels()[0] ?? '');
}

export async function readCovariate(
  bytes: Uint8Array,
  column: string,
  strata: Stratum[],
): Promise<{ byDay: Record<string, Values> } & Messages> {
  // The reader's flags cannot be given here, so its advice is left out.
  const read = (periodDates: 'start' | 'end'): ReturnType<typeof parseObservations> =>
    readAt({}, parseObservations(bytes, '', { columns: [column], strata }, { periodDates }).catch(withoutName));
  const { regions, notes, warnings } = await read('end');
  if (regions.length > 1)
    throw new InputError(
      `it has ${regions.length} regions. Name their stratum in "over", or leave out "file" and put the column in the data of the fit.`,
    );
  // A value holds from the date that is written. A week or a month that is named, which the reader dates by its last day however
  // it is asked, holds from its first.
  const [first, moved] = [regions, (await read('start')).regions].map(([{ rows }]) => rows[0].date ?? rows[0].t);
  const points = regions[0].rows.flatMap((row) => {
    const [value, before] = [row[column], first === moved ? Number(row.periodDays ?? 1) - 1 : 0];
    if (typeof value !== 'number') return [];
    const members = strata.flatMap(({ name }) => (row[name] ? String(row[name]) : []));
    if (members.length < strata.length)
      throw new InputError(`its values are not by ${strata.map(({ name }) => name).join(' and ')}, as "over" says.`);
    return { t: typeof row.date === 'string' ? addDays(row.date, -before) : Number(row.t) - before, members, value };
  });
  points.sort((a, b) => Number(a.t > b.t) - Number(a.t < b.t));
  // What the reader says of last days does not hold here.
  return { byDay: valuesByDay(points), notes: notes.filter((note) => !note.includes('last day')), warnings };
}
