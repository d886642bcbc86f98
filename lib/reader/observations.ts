// A user's table as the data of a model.
import { InputError } from '../core/errors.js';
import { reworded, type Messages } from '../core/messages.js';
import type { Observations, WantedColumns } from '../core/observations.js';
import { parse, settings } from '../core/options.js';
import { tableAsOf, type Table } from './as-of.js';
import { checkSpan } from './date-checks.js';
import { NO_REGION } from './groups.js';
import { findHeader } from './header.js';
import type { Structure } from './layout.js';
import { regionsAsMembers } from './members.js';
import { DAY_ONE, inModelTime, withWholeTimes } from './model-time.js';
import { Notes, quoted, quotedList } from './notes.js';
import { observedLayout, observedStructure, type ObservedLayout } from './observed-layout.js';
import { observedRows } from './observed-rows.js';
import { asOneMeasure, seriesReader } from './observed-series.js';
import { naming, openSheet } from './open.js';
import { READ_OPTIONS, type ReadOptions } from './options.js';
import { publisherOf } from './publishers.js';
import { datedCells, describe, headedTable, unfolded, withoutFalseRegions } from './read-rows.js';
import { rowsOf, type Rows } from './rows.js';
import { checkDates, chooseGroups, reportDaysOf } from './table.js';
import type { TimeContext } from './timeline.js';
import { MONTH, SURELY_CUMULATIVE } from './vocabulary.js';

/** Each becomes a field of an object, and so takes far more memory than a value of a series. */
const MAX_VALUES = 5e6;

const REFUSED = {
  population: 'A model has its own population. Leave out --population.',
  importedColumn: 'A model finds imported cases by the name that it gives them. Leave out --imported-column.',
  rollingDays:
    "A model's data cannot be sums over days that overlap. Leave out --rolling-days, and give each day's own.",
};

interface Reading {
  table: Table;
  structure: Structure;
  wanted: WantedColumns;
  options: ReadOptions;
  isNumbered: boolean;
}

function describeSources({ header, layout }: Rows, { headed, measure, strata }: ObservedLayout): string[] {
  const values = layout.across === 'measures' ? layout.values.map((c) => header.names[c]) : [];
  return [
    ...(values.length > 0 ? [`values in ${quotedList(values)}`] : []),
    ...(measure === undefined || headed.length > 0 ? [] : [`their names in ${quoted(header.names[measure])}`]),
    ...strata.map(({ stratum, column }) => `the stratum ${quoted(stratum.name)} in ${quoted(header.names[column])}`),
  ];
}

/** Only the model knows whether a value is a flow, so what looks like totals or months is only pointed out. */
function tellOfMeaning(
  { header, layout, timeline }: Rows,
  { options, wanted, isNumbered }: Reading,
  notes: Notes,
): void {
  const areTotals =
    publisherOf(header.keys)?.counts === 'cumulative' ||
    (options.valueColumn !== undefined && SURELY_CUMULATIVE.test(header.keys[layout.values[0]]));
  if (options.counts === 'cumulative')
    notes.add(`The running totals of ${quotedList(wanted.columns)} were turned into new counts (--counts)`);
  else if (areTotals && !options.counts)
    notes.warn(
      'Its values seem to be running totals, and were passed on as they are',
      'If the model observes new counts, add --counts cumulative, and otherwise --counts daily',
    );
  if (isNumbered && layout.notation === 'numbered week') notes.add('The weeks are numbered, and week 1 ends at t = 7');
  const isMonthly =
    timeline.period === 'month' && layout.notation === 'date' && !MONTH.test(header.keys[layout.date[0]] ?? '');
  if (isMonthly && !options.periodDates)
    notes.warn(
      'Its dates are a month apart, so each value was taken for that of a month and dated by its last day',
      'Settle it with --period-dates start, or with --period-dates end to keep the dates as they are',
    );
}

function regionsOf(reading: Reading, notes: Notes): Observations[] {
  const { structure, wanted, isNumbered } = reading;
  const isList = structure.holds !== 'counts';
  const options: ReadOptions = {
    ...(isList && { absentDays: 'zero' }),
    // Made-up dates have weekdays, from which nothing may be guessed.
    ...(isNumbered && { dayOne: DAY_ONE, periodDates: 'end' }),
    ...Object.fromEntries(Object.entries(reading.options).filter(([, value]) => value !== undefined)),
  };
  if (isNumbered && options.asOf) throw new InputError('--as-of needs dates. Give the date of day 1 with --day-one.');
  if (isList && options.counts === 'cumulative')
    throw new InputError('Each of its rows is a case, so it has no running totals. Leave out --counts.');
  const values = isList ? 'cases' : options.counts === 'cumulative' ? 'totals' : 'counts';
  const context: TimeContext = { header: reading.table.header, dating: structure, options, values };
  const table = options.asOf ? tableAsOf(reading.table, options.asOf, context, notes) : reading.table;
  const { header, sheet } = table;
  const found = observedLayout(table, structure, wanted, options, notes);
  const { columns, timeline } = datedCells(table, found.layout, context, notes);
  const all = rowsOf({ header, layout: found.layout, columns, timeline, options, forCases: false }, notes);
  const { layout, columns: kept } = withoutFalseRegions(asOneMeasure(all, 0, [], notes));
  const rows = { ...all, layout, columns: { ...kept, values: columns.values }, forCases: isList };
  describe(sheet.format, header, layout, notes, describeSources(rows, found));
  tellOfMeaning(rows, reading, notes);

  const { chosen, range } = chooseGroups({ ...rows, guessedEncoding: sheet.guessedEncoding }, notes);
  if (!isNumbered) checkDates(rows, chosen, notes);
  // It tells which snapshot was read.
  if (layout.rows === 'counts') reportDaysOf(rows, notes);
  const seriesOf = seriesReader(rows, found, wanted, range, notes);
  let size = 0;
  const each = chosen.map((group) => {
    const series = seriesOf(group);
    for (const { raw } of series) {
      checkSpan(raw.region, raw.start, raw.start + raw.length - 1);
      if ((size += raw.length) > MAX_VALUES)
        throw new InputError(
          `Its regions and days make more than ${MAX_VALUES / 1e6} million values, which is the limit. Choose some with --region.`,
        );
    }
    return series;
  });
  const open = wanted.strata.filter(({ name }) => !each.flat().some(({ members }) => Object.hasOwn(members, name)));
  const members = regionsAsMembers(chosen, open);
  if (members) notes.add(`Its regions are the members of ${quotedList([...new Set(members.flatMap(Object.keys))])}`);
  const regions = members
    ? [each.flatMap((series, k) => series.map((own) => ({ ...own, members: { ...own.members, ...members[k] } })))]
    : each.filter((series) => series.length > 0);
  // Rows of a `t` that lie seven apart are no weeks of a calendar.
  const period = isNumbered && layout.notation === 'numbered day' ? undefined : timeline.period;
  if (period) notes.add(`Each row is a ${period}, and is dated by its last day (--period-dates)`);
  if (isList && options.absentDays === 'zero') notes.add('Days with no case are zero (--absent-days)');
  return regions.map((series) => ({
    region: members ? NO_REGION : series[0].raw.region,
    rows: observedRows(series, { wanted, options, period, isNumbered }, notes),
  }));
}

function checkFilled(regions: Observations[], { columns }: WantedColumns, notes: Notes): void {
  const empty = columns.filter((name) => regions.every(({ rows }) => rows.every((row) => row[name] === null)));
  if (empty.length === columns.length) throw new InputError('All its values are empty.');
  if (empty.length > 0) notes.warn(`It has no value of ${quotedList(empty)}`, 'Check that this is the right file');
}

/** Reads the bytes of the data of a model, with their values as they are written. `name` is for messages. */
export function parseObservations(
  bytes: Uint8Array,
  name: string,
  wanted: WantedColumns,
  given: ReadOptions = {},
): Promise<{ regions: Observations[] } & Messages> {
  return naming(name, async () => {
    const options = parse(settings(READ_OPTIONS), given, 'options');
    for (const [option, cause] of Object.entries(REFUSED))
      if (options[option as keyof typeof REFUSED] !== undefined) throw new InputError(cause);
    if (wanted.columns.length === 0) throw new InputError('The model observes no column, so there is nothing to read.');
    const notes = new Notes();
    const sheet = await openSheet(bytes, options, (own) => Boolean(findHeader(own)), notes);
    const timed = (options.dateColumn ?? 't') === 't' ? withWholeTimes(sheet) : undefined;
    const { structure, ...table } = unfolded(
      headedTable(timed ?? sheet),
      (own) => observedStructure(own, wanted, Boolean(timed), options, notes),
      options,
      notes,
    );
    const isNumbered = structure.notation.startsWith('numbered') && !options.dayOne;
    const worded = (message: string): string => (isNumbered ? inModelTime(message) : message);
    try {
      const regions = regionsOf({ table, structure, wanted, options, isNumbered }, notes);
      checkFilled(regions, wanted, notes);
      return { regions, ...reworded(notes.messages(), worded) };
    } catch (error) {
      throw error instanceof InputError ? new InputError(worded(error.message)) : error;
    }
  });
}
