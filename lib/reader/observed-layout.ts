// The layout of a table that is read for a model, which says itself what it wants of it.
import { InputError } from '../core/errors.js';
import type { WantedColumns } from '../core/observations.js';
import type { Table } from './as-of.js';
import { columnNamed, withWideSample, type Header } from './header.js';
import { findLayout, findStructure, type Layout, type Structure } from './layout.js';
import { rowsHold } from './line-list.js';
import type { Notes } from './notes.js';
import {
  chosenAsRegions,
  impliedColumns,
  measureColumn,
  memberColumns,
  missingColumn,
  namedColumns,
  strataColumns,
  type StratumColumn,
  type ValueColumn,
} from './observed-columns.js';
import type { ReadOptions } from './options.js';
import { profilesOf } from './profile.js';
import { unlessRefused } from './table.js';

/** Where the values are: under headers of their own, or in one place, with or without a column that names each. */
interface Sources {
  headed: ValueColumn[];
  measure?: number;
}

export interface ObservedLayout extends Sources {
  /** Its `labels` have the `measure` and the `strata` too. */
  layout: Layout;
  strata: StratumColumn[];
}

function sourcesOf({ header, sheet }: Table, wanted: WantedColumns, options: ReadOptions): Sources {
  const { valueColumn, regionsInColumns } = options;
  const isOne = wanted.columns.length === 1;
  const given = valueColumn === undefined ? undefined : columnNamed(header, valueColumn, '--value-column');
  const named = regionsInColumns ? [] : namedColumns(header, wanted);
  const lacking = wanted.columns.filter((name) => !named.some((own) => own.name === name));
  if (lacking.length === 0 && given === undefined) return { headed: named };
  const profiles = profilesOf(withWideSample(header, sheet));
  const measure = measureColumn(profiles, wanted, lacking.length > 0 ? lacking : wanted.columns);
  if (measure !== undefined) return { headed: [], measure };
  if (!isOne)
    throw lacking.length > 0
      ? missingColumn(lacking[0], namesOf(header), wanted)
      : new InputError('The model needs several columns, and finds each by its name. Leave out --value-column.');
  if (given !== undefined) return { headed: [{ name: wanted.columns[0], members: {}, column: given }] };
  return { headed: regionsInColumns ? [] : memberColumns(header, wanted) };
}

const namesOf = ({ names, dateColumns }: Header): string[] => names.filter((_, c) => !dateColumns.includes(c));

/** Whatever the model calls its values, such as "onset" or "population", no step may take them for anything but counts. */
function asCounts(header: Header, headed: ValueColumn[]): Header {
  return { ...header, keys: header.keys.map((key, c) => (headed.some(({ column }) => column === c) ? 'cases' : key)) };
}

/** If the table `hasTime` in a column `t`, that dates the rows whatever else could. */
export function observedStructure(
  table: Table,
  wanted: WantedColumns,
  hasTime: boolean,
  options: ReadOptions,
  notes: Notes,
): Structure {
  const { headed, measure } = sourcesOf(table, wanted, options);
  const header = asCounts(table.header, headed);
  // Where the model's own columns are there, only a table that plainly lists people is a line list.
  const holdsCounts = measure !== undefined || (headed.length > 0 && rowsHold(header, profilesOf(header)) !== 'cases');
  const own = { ...options, ...(holdsCounts && { rows: options.rows ?? 'counts' }) };
  const time = header.names.indexOf('t');
  if (!hasTime || time < 0) return findStructure(header, table.sheet, own, true, notes);
  const { holds, personal, report } = findStructure(header, table.sheet, { ...own, dateColumn: 't' }, true, notes);
  return { holds, personal, date: [time], notation: 'numbered day', ...(options.reportColumn && { report }) };
}

export function observedLayout(
  table: Table,
  structure: Structure,
  wanted: WantedColumns,
  options: ReadOptions,
  notes: Notes,
): ObservedLayout {
  const { header, sheet } = table;
  const { headed, measure } = sourcesOf(table, wanted, options);
  const values = headed.map(({ column }) => column);
  const wide = wanted.strata.length > 0 || measure !== undefined ? withWideSample(header, sheet) : header;
  const taken = [...structure.date, structure.start, structure.report, ...structure.personal, ...values, measure];
  const free = profilesOf(wide).filter(({ column }) => !taken.includes(column));
  const found = strataColumns(wide, free, wanted.strata);
  const asRegions = chosenAsRegions(header, found, options);
  const strata = found.filter((own) => own !== asRegions);
  const keys = [measure ?? [], strata.map(({ column }) => column)].flat();
  const labels = free.filter(({ holds, column }) => holds === 'text' && column !== asRegions?.column);
  const claimed = { keys, others: [...values, ...impliedColumns(wide, labels, keys)].filter((c) => c !== values[0]) };
  const own = {
    ...options,
    ...(headed.length > 0 && { valueColumn: header.names[values[0]] }),
    ...(asRegions && { regionColumn: header.names[asRegions.column] }),
  };
  const find = (): Layout => findLayout(asCounts(header, headed), sheet, { ...structure, claimed }, own, true, notes);
  // With no name to go by, only a table whose shape says where its values are will do.
  const isUnnamed = headed.length === 0 && measure === undefined;
  const layout = isUnnamed && structure.holds === 'counts' && !options.regionsInColumns ? unlessRefused(find) : find();
  if (!layout || (isUnnamed && layout.across === 'measures' && layout.rows !== 'cases'))
    throw missingColumn(wanted.columns[0], namesOf(header), wanted);
  const isHeaded = headed.length > 0 && layout.across === 'measures';
  if (!isHeaded && headed.length > 1) throw missingColumn(wanted.columns[0], namesOf(header), wanted);
  return {
    layout: {
      ...layout,
      values: isHeaded ? values : layout.across === 'measures' ? layout.values.slice(0, 1) : layout.values,
      others: {},
      localOnly: false,
      coverage: undefined,
      population: undefined,
      labels: [...layout.labels, ...keys],
    },
    headed: isHeaded ? headed : [],
    measure,
    strata,
  };
}
