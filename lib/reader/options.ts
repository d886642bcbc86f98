// The reader's options, which are also its flags.
import * as v from 'valibot';
import { choice, date, list, number, text, trueOrFalse, type Given } from '../core/options.js';

/** How an option stands in a command's help: the word for its value, unless it is a switch, and what it means. */
export interface FlagHelp {
  value?: string;
  about: string;
}

/** An option that settles a file which cannot be worked out. Each is also a flag: `dateOrder` is `--date-order`. */
function hint<T>(schema: v.GenericSchema<T>, help: FlagHelp): v.OptionalSchema<v.GenericSchema<T>, undefined> {
  return v.optional(v.pipe(schema, v.metadata({ ...help })));
}

const TABLE_HINTS = {
  /** The name of the column that has the counts or values. */
  valueColumn: hint(text, { value: 'name', about: 'the column of counts or values' }),
  /** Only the rows that meet each of these, written `column=value`. */
  where: hint(list(text, 100), { value: 'column=value', about: 'read only such rows; can be repeated' }),
  /** The decimal mark. The other one then separates thousands. */
  decimal: hint(choice(['point', 'comma']), { value: 'mark', about: 'the decimal mark' }),
  /** The encoding of a text file, such as `windows-1250`. */
  encoding: hint(text, { value: 'name', about: 'such as windows-1250' }),
  /** The name of a sheet in a workbook, or of a file in a zip archive. */
  sheet: hint(text, { value: 'name', about: 'of a workbook, or a file in a zip archive' }),
};

export const SERIES_HINTS = {
  /** The name of the column that has the dates. */
  dateColumn: hint(text, { value: 'name', about: 'the column of dates' }),
  /** The name of the column that has the regions. */
  regionColumn: hint(text, { value: 'name', about: 'the column of regions' }),
  /** The file has a column of dates, and a column for each region. */
  regionsInColumns: hint(trueOrFalse, { about: 'each column is a region' }),
  /** The order of day, month and year in a date such as 03/04/2020. */
  dateOrder: hint(choice(['dmy', 'mdy', 'ymd']), { value: 'order', about: 'of dates such as 03/04/2020' }),
  /** ISO weeks end on Sunday. MMWR weeks, as in the Americas, end on Saturday, and in some years 6 days later. */
  weeks: hint(choice(['iso', 'mmwr']), { value: 'system', about: 'how weeks are numbered' }),
  /** Whether a date is the first or the last day of its week or month. */
  periodDates: hint(choice(['start', 'end']), { value: 'which', about: 'the day that dates a week or month' }),
  /** Where days or weeks are numbered, the date on which number 1 starts. Default: 2000-01-01. */
  dayOne: hint(date, { value: 'date', about: 'of days that are numbered' }),
  /** Reads the file as if later snapshots, cases reported later and later rows were not in it. */
  asOf: hint(date, { value: 'date', about: 'read only what was known on this day' }),
  /** The second date of each row: that of its snapshot, or of its case's report. */
  reportColumn: hint(text, { value: 'name', about: 'the column that says when each row became known' }),
  ...TABLE_HINTS,
  /** What to do with several rows for one date and region. */
  repeats: hint(choice(['sum', 'last']), {
    value: 'rule',
    about: 'for several rows of one date and region',
  }),
};

export const CASE_HINTS = {
  ...SERIES_HINTS,
  /** Whether the counts are new cases or running totals. */
  counts: hint(choice(['daily', 'cumulative']), { value: 'kind', about: 'new cases, or running totals' }),
  /** Each value is the sum of so many days, up to its own. */
  rollingDays: hint(number({ whole: true, min: 2, max: 366 }), {
    value: 'n',
    about: 'each value is the sum of the last n days',
  }),
  /** Whether each row is one case, as in a line list, or holds counts. */
  rows: hint(choice(['cases', 'counts']), { value: 'kind', about: 'each row is one case, or holds counts' }),
  /** What a day with no count has: no cases, an unknown number, or cases that the next count covers. */
  absentDays: hint(choice(['zero', 'missing', 'covered']), {
    value: 'rule',
    about: 'days with no count have no cases, are unknown, or are in the next count',
  }),
  /** The column that counts or marks the cases that were infected elsewhere. */
  importedColumn: hint(text, { value: 'name', about: 'the column that counts or marks imported cases' }),
  /** Takes zeros at the end, totals that start again, numbers such as -99 and each row of a line list at face value. */
  asWritten: hint(trueOrFalse, {
    about: 'keep final zeros, totals that start again, numbers such as -99, and discarded cases',
  }),
};

export const READ_OPTIONS = {
  /** Only these, by name, by the file's own spelling or by ISO code. */
  regions: v.optional(list(text, 100_000)),
  /** The number of people in each region. */
  population: v.optional(number({ above: 0 })),
  ...CASE_HINTS,
};
export interface ReadOptions extends Given<typeof READ_OPTIONS> {}

export const ROUTE_HINTS = {
  /** In a list of edges, the two ends of each route. */
  fromColumn: hint(text, { value: 'name', about: 'where each route starts' }),
  toColumn: hint(text, { value: 'name', about: 'where it ends' }),
};

export const NETWORK_HINTS = {
  ...ROUTE_HINTS,
  ...TABLE_HINTS,
  /** Of several rows for one route in one direction, `sum` adds up all and `last` takes the last in the file. */
  repeats: hint(choice(['sum', 'last']), { value: 'rule', about: 'for several rows of one route' }),
};
export interface NetworkReadOptions extends Given<typeof NETWORK_HINTS> {}

export const MAX_FILE_BYTES = 300e6;
