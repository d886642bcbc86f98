// Any dated table as one raw series for each region and measure.
import { dateOf } from '../core/calendar.js';
import { InputError } from '../core/errors.js';
import type { Cases } from '../core/series.js';
import { believableRange, checkDays, checkSpan } from './date-checks.js';
import { eventOf } from './date-columns.js';
import { breakdownInFile } from './group-counts.js';
import { groupsOf, type Group } from './groups.js';
import type { Layout } from './layout.js';
import { withDatedRows, withTrueCases } from './left-out.js';
import { Notes, quoted } from './notes.js';
import type { ReadOptions } from './options.js';
import { groupsUnder } from './parts.js';
import { choosePlaces, otherSpellings } from './places.js';
import { publisherOf, type Publisher } from './publishers.js';
import { rawRegionOf, type RawRegion, type RegionContext } from './raw-region.js';
import { readRows } from './read-rows.js';
import type { Rows } from './rows.js';
import { publicationOrder } from './snapshots.js';
import { reportedOn, type Period } from './timeline.js';

export interface RawTable extends Pick<Layout, 'rows' | 'others'>, Pick<Rows, 'showsZero' | 'isTally'> {
  regions: RawRegion[];
  /** Some of the regions that were not asked for, as their values too show what kind of counts the file has. */
  bystanders(this: void): RawRegion[];
  /** The header of each measure, as a key. Empty if the values have none. */
  valueKeys: string[];
  /** What the file calls the values: their header, and the label of the rows that were read. */
  valueWords: string[];
  /** The lines above the header. */
  titles: string[];
  /** The measures that may say how complete the counts are. */
  coverage: { measure: number; name: string }[];
  publisher?: Publisher;
  period?: Period;
  /** Each row gives the first and the last day of its count. */
  statesPeriods: boolean;
  datedBy?: Cases['datedBy'];
  /** The last day of any region. */
  lastDay: number;
  /** The days on which rows became known, where a second date says so. */
  reportDays: number[];
}

const MAX_VALUES = 50e6;
const BYSTANDERS = 30;

/** Two spellings of one name are one region, unless both have a count for some date. */
function joinSpellings(groups: Group[], { layout, dayAt }: Rows, notes: Notes): Group[] {
  function shareADate(first: Group, other: Group): boolean {
    const days = new Set(first.rows.map((row) => dayAt(row, 0)));
    return layout.rows !== 'cases' && other.rows.some((row) => days.has(dayAt(row, 0)));
  }
  const same = otherSpellings(
    groups.toSorted((a, b) => b.rows.length - a.rows.length),
    shareADate,
    notes,
  );
  for (const [other, first] of same) {
    first.spellings = [...first.spellings, ...other.spellings];
    first.rows = [...first.rows, ...other.rows].sort((a, b) => a - b);
  }
  return groups.filter((group) => !same.has(group));
}

function checkGroups(groups: Group[], { columns, options, layout, lineOf }: Rows): void {
  const unnamed = groups.find(({ spellings }) => spellings[0] === '');
  if (
    unnamed &&
    groups.length > 1 &&
    unnamed.rows.length > 0.3 * columns.lines.length &&
    !options.regionColumn &&
    layout.rows !== 'cases'
  )
    throw new InputError(`Row ${lineOf(unnamed.rows[0])} and many more have no region. Fill in the name on every row.`);
  const twice = groups.find((group, k) => group.region === groups[k - 1]?.region);
  if (twice)
    throw new InputError(
      `Two ${layout.across === 'regions' ? 'columns' : 'regions'} are both ${quoted(twice.region)}. Delete one.`,
    );
}

/** The days that are read. A line list may have a few mistyped years, which must not stop it. */
function rangeOf({ layout, columns, timeline, dayAt }: Rows): number[] {
  const days = timeline.date.filter((day) => !Number.isNaN(day));
  if (layout.rows !== 'cases') return [days.reduce((a, b) => Math.min(a, b)), days.reduce((a, b) => Math.max(a, b))];
  const each = Float64Array.from({ length: columns.lines.length }, (_, row) => dayAt(row, 0));
  return believableRange(Int32Array.from(each.filter((day) => !Number.isNaN(day))));
}

/** Only the chosen regions' dates are judged, and not those of a file that states its periods. */
export function checkDates({ layout, columns, timeline, dayAt }: Rows, groups: Group[], notes: Notes): void {
  if (layout.across === 'dates') return checkDays(timeline.date, true, notes);
  if (layout.rows === 'cases' || columns.start) return;
  const check = (some: Group[]): true => {
    const days = new Set<number>();
    for (const { rows } of some) for (const row of rows) days.add(dayAt(row, 0));
    checkDays([...days], days.size === columns.lines.length, notes);
    return true;
  };
  // One region's years may lie far from another's.
  if (!unlessRefused(() => check(groups))) for (const group of groups) check([group]);
}

export function reportDaysOf(rows: Rows, notes: Notes): number[] {
  const { layout, header, columns, timeline, dayAt, reportAt } = rows;
  if (layout.report === undefined) return [];
  const days = new Set(layout.rows === 'counts' ? timeline.report : []);
  let [before, both] = [0, 0];
  for (let row = 0; layout.rows !== 'counts' && row < columns.lines.length; row++) {
    days.add(reportedOn(dayAt(row, 0), reportAt(row)));
    before += Number(reportAt(row) < dayAt(row, 0) - (timeline.period ? 31 : 0));
    both += Number(!Number.isNaN(reportAt(row) - dayAt(row, 0)));
  }
  const sorted = [...days].filter((day) => !Number.isNaN(day)).sort((a, b) => a - b);
  if (layout.rows === 'counts' && timeline.report.length > 1)
    notes.add(
      `Of ${timeline.report.length} snapshots, each count is from the latest that has it${sorted.length > 0 ? `, up to ${dateOf(sorted[sorted.length - 1])} (--as-of)` : ''}`,
    );
  if (before <= 0.2 * both) return sorted;
  notes.add(
    `${quoted(header.names[layout.report])} is often the earlier date, so it gives no delay of reporting (--report-column)`,
  );
  return [];
}

/** All of a file's regions, those that were asked for, and of these the rows that are read. */
export function chooseGroups(
  rows: Rows & { guessedEncoding?: boolean },
  notes: Notes,
): Record<'groups' | 'wanted' | 'chosen', Group[]> & { range: number[] } {
  const { header, layout, columns, options } = rows;
  const named = groupsOf(header, layout, columns, rows.guessedEncoding).sort((a, b) => (a.region < b.region ? -1 : 1));
  checkGroups(named, rows);
  const groups = joinSpellings(named, rows, notes);
  const range = rangeOf(rows);
  const wanted = choosePlaces(groups, options.regions);
  const dated = withDatedRows(rows, wanted, range, notes);
  const chosen = layout.rows === 'cases' ? withTrueCases(rows, dated, notes) : dated;
  if (chosen.length === 0) throw new InputError(`No row of ${quoted(wanted[0].region)} is a case with a date.`);
  return { groups, wanted, chosen, range };
}

export function regionContext(rows: Rows, range: number[]): RegionContext {
  const { header, layout, columns } = rows;
  const inFile = new Map<number, Set<string> | undefined>();
  function keptInFile(k: number): Set<string> | undefined {
    if (!inFile.has(k)) {
      const c = layout.labels[k];
      const own = breakdownInFile(rows, columns.labels[k], groupsUnder(header.keys[c], c === layout.origin));
      inFile.set(k, own && new Set(own.kept.map((place) => own.labels[place])));
    }
    return inFile.get(k);
  }
  return {
    keptInFile,
    ranks: layout.report !== undefined && layout.rows !== 'cases' ? publicationOrder(rows) : undefined,
    range: layout.rows === 'counts' ? undefined : range,
  };
}

export async function readTable(
  bytes: Uint8Array,
  options: ReadOptions,
  forCases: boolean,
  notes: Notes,
): Promise<RawTable> {
  const rows = await readRows(bytes, options, forCases, notes);
  const { header, layout, columns, timeline } = rows;
  const { groups, wanted, chosen, range } = chooseGroups(rows, notes);
  checkDates(rows, chosen, notes);

  const context = regionContext(rows, range);
  let values = 0;
  function regionOf(group: Group, own: Notes): RawRegion {
    const raw = rawRegionOf(rows, group, context, own);
    checkSpan(raw.region, raw.start, raw.start + raw.length - 1);
    if ((values += raw.parts.length * raw.length) <= MAX_VALUES) return raw;
    throw new InputError(
      `Its regions and days make more than ${MAX_VALUES / 1e6} million values, which is the limit. Choose some with --region.`,
    );
  }
  const regions = chosen.map((group) => regionOf(group, notes));
  const isWanted = new Set(wanted);
  const bystanders = (): RawRegion[] =>
    groups
      .filter((group) => !isWanted.has(group))
      .filter((_, k, all) => k % Math.ceil(all.length / BYSTANDERS) === 0)
      .flatMap(
        (group) =>
          unlessRefused(() =>
            withDatedRows(rows, [group], range, new Notes()).map((own) => regionOf(own, new Notes())),
          ) ?? [],
      );
  return {
    regions,
    bystanders,
    rows: layout.rows,
    others: layout.others,
    valueKeys: layout.across === 'measures' ? layout.values.map((c) => header.keys[c]) : [layout.valueKey ?? ''],
    valueWords: [
      layout.across === 'measures' ? (header.names[layout.values[0]] ?? '') : (layout.valueKey ?? ''),
      regions[0].measure?.label ?? '',
    ].filter(Boolean),
    titles: rows.titles,
    coverage: (layout.coverage ?? []).map((measure) => ({ measure, name: header.names[layout.values[measure]] })),
    publisher: publisherOf(header.keys),
    period: timeline.period,
    statesPeriods: Boolean(columns.start),
    datedBy: layout.date.length === 1 ? eventOf(header.keys[layout.date[0]]) : undefined,
    lastDay: range[1],
    reportDays: reportDaysOf(rows, notes),
    showsZero: rows.showsZero,
    isTally: rows.isTally,
  };
}

/** For what is only a help, and must not stop the file from being read. */
export function unlessRefused<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
