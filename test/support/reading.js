// Short ways to hand the reader a table.
import { withFlagWarnings } from '../../lib/analyses/user-files.js';
import { addDays } from '../../lib/core/calendar.js';
import { parseCases } from '../../lib/reader/cases.js';

export const bytesOf = (given) => (Array.isArray(given) ? Buffer.from(given.join('\n')) : given);
export const read = async (given, options) =>
  withFlagWarnings(await parseCases(bytesOf(given), 'cases.csv', options), 'terminal');
export const sum = (values) => values.reduce((total, value) => total + value, 0);

/** A row for each value, `step` days apart. An undefined value has no row, and null an empty cell. */
export const series = (header, values, start = '2020-03-01', step = 1) => [
  header,
  ...values.flatMap((value, k) => (value === undefined ? [] : `${addDays(start, step * k)},${value ?? ''}`)),
];

/** Each count by its date. */
export const reportsOf = ({ dates, values }) =>
  Object.fromEntries(dates.flatMap((date, day) => (values[day] === null ? [] : [[date, values[day]]])));
