// Which column is what, from the headers and the first rows.
import { InputError } from '../core/errors.js';
import { countryOf, nameKey } from '../geography/regions.js';
import { datingOfCases, datingOfCounts, eventOf, type Dating } from './date-columns.js';
import { columnNamed, withWholeGroups, withWideSample, type Header } from './header.js';
import { marksImported } from './imported.js';
import { describesCase, isId, listsPeople, personalColumns, rowsHold } from './line-list.js';
import { quoted, type Notes } from './notes.js';
import type { ReadOptions } from './options.js';
import { combinations, profilesOf, splits, type Profile } from './profile.js';
import { regionOfCases, regionOfCounts, type RegionColumns } from './region-column.js';
import { asRegions, regionHeaders, type RegionHeaders } from './region-headers.js';
import type { Sheet } from './sheet.js';
import { holdsSnapshots } from './triangle.js';
import { valueColumns, type ValueColumns } from './value-columns.js';
import * as Words from './vocabulary.js';
import { caseRank, rankIn } from './vocabulary.js';

/** What a row is, and when. It is settled first, as it says which rows were known on a date. */
export interface Structure extends Dating {
  holds: ReturnType<typeof rowsHold>;
  /** Columns that say who a case is, which are never read. */
  personal: number[];
  /** Columns that the caller reads itself: those that tell apart the rows of a date, and those that get no job at all. */
  claimed?: { keys: number[]; others: number[] };
}

export interface Layout extends Structure, RegionColumns, ValueColumns, Partial<Omit<RegionHeaders, 'values'>> {
  /** What each of `values` stands for: a date, a region, or a measure of its own. A line list has none. */
  across: 'dates' | 'regions' | 'measures';
  /** Each row is a case, or the cases that a report added, or a count that a later snapshot may replace. */
  rows: 'cases' | 'additions' | 'counts';
  population?: number;
  /** Every other column that can tell rows of one date and region apart. */
  labels: number[];
  /** The one of `labels` that tells imported from local cases. */
  origin?: number;
  /** Of a line list: the one of `labels` that says whether a case was confirmed, and the column that numbers the cases. */
  status?: number;
  id?: number;
}

export function findStructure(
  header: Header,
  sheet: Sheet,
  options: ReadOptions,
  forCases: boolean,
  notes: Notes,
): Structure {
  const profiles = profilesOf(header);
  const guess = forCases || listsPeople(profiles) ? rowsHold(header, profiles) : 'counts';
  if (!forCases && guess === 'cases') throw new InputError('Each of its rows is a case, so read it as cases.');
  const plain =
    options.regionsInColumns ||
    (guess === 'perhaps cases' && options.valueColumn && !profiles.some(isId)) ||
    (guess === 'ones' && options.repeats);
  const holds = !forCases || header.dateColumns.length > 0 ? 'counts' : (options.rows ?? (plain ? 'counts' : guess));
  const personal = personalColumns(header, profiles, guess === 'cases' || holds.endsWith('cases'));
  const named = [
    options.regionColumn,
    options.dateColumn,
    options.reportColumn,
    options.importedColumn,
    ...(options.where ?? []).map((condition) => condition.split('=')[0].trim()),
  ];
  const secret = personal.find((c) => named.some((name) => name !== undefined && nameKey(name) === header.keys[c]));
  if (secret !== undefined)
    throw new InputError(
      `${quoted(header.names[secret])} says who each case is, and no output may show that. Choose another column.`,
    );
  if (holds === 'counts') return { holds, personal, ...datingOfCounts(header, sheet, profiles, options) };
  if (holds === 'ones' && !profiles.some(isId))
    notes.warn(
      'Every count is 1, so equal rows were taken for different people',
      'Settle it with --repeats sum, or --repeats last if they are duplicates',
    );
  const wide = withWideSample(header, sheet);
  const dating = datingOfCases(wide, profilesOf(wide), options, notes);
  const bare =
    holds === 'cases' && !options.rows && !profiles.some(describesCase) && !eventOf(header.keys[dating.date[0]]);
  if (bare || holds === 'perhaps cases')
    notes.warn(
      'No header names a count, so each row was taken for one case',
      'Settle it with --rows cases, or with --rows counts if a column does hold counts',
    );
  return { holds, personal, ...dating };
}

function originColumn(
  header: Header,
  free: Profile[],
  given: string | undefined,
  isLabel: (profile: Profile) => boolean,
): Profile | undefined {
  const wanted = given === undefined ? undefined : columnNamed(header, given, '--imported-column');
  return free.find((own) => (wanted === undefined ? marksImported(own) : own.column === wanted) && isLabel(own));
}

function refuseSum(weight: Profile | undefined): void {
  if (weight && (describesCase(weight) || weight.holds !== 'numbers'))
    throw new InputError(
      `Each row is one case, and ${quoted(weight.name)} describes it, so its sum means nothing. Leave out --value-column.`,
    );
}

function layoutOfCases(
  header: Header,
  free: Profile[],
  structure: Structure,
  options: ReadOptions,
  notes: Notes,
): Layout {
  const wanted =
    options.valueColumn === undefined ? undefined : columnNamed(header, options.valueColumn, '--value-column');
  const weight = free.find(({ column }) => column === wanted);
  refuseSum(weight);
  if (weight && weight.distinct.some((cell) => cell !== '0' && cell !== '1'))
    notes.warn(
      `Each row is one case, but ${quoted(weight.name)} was summed`,
      'To count the rows, leave out --value-column',
    );
  const origin = originColumn(header, free, options.importedColumn, () => true)?.column;
  const status = free.find(
    ({ key, distinct }) => Words.STATUS.test(key) && distinct.some((cell) => Words.NOT_A_CASE.test(nameKey(cell))),
  )?.column;
  const unread = free.find(
    (own) =>
      own !== weight &&
      own.holds === 'numbers' &&
      caseRank(own.key) <= 1 &&
      !describesCase(own) &&
      own.distinct.some((cell) => cell !== '1'),
  );
  if (unread && !weight && !options.rows && !options.where?.length)
    notes.warn(
      `Each row was counted as one case, whatever it has in ${quoted(unread.name)}`,
      'Choose rows with --where, or add --rows counts if that column holds counts',
    );
  return {
    ...structure,
    ...(structure.holds === 'ones' && !free.some(isId) && !listsPeople(free)
      ? regionOfCounts(
          header,
          free.filter(
            ({ key, column }) =>
              column !== origin &&
              !Words.IDENTITY.test(key) &&
              (options.regionColumn || rankIn(Words.PLACES, key) < Infinity),
          ),
          structure.date,
          options.regionColumn,
        )
      : regionOfCases(header, free, options, notes)),
    across: 'measures',
    rows: 'cases',
    values: weight ? [weight.column] : [],
    others: {},
    labels: [origin, status].filter((column) => column !== undefined),
    origin,
    status,
    id: free.find(isId)?.column,
  };
}

/** A column of a few numbers that only tells apart the rows of one date and place, as a horizon or a dose does. */
function indexColumn(
  header: Header,
  numbers: Profile[],
  keys: number[],
  { valueColumn }: ReadOptions,
): Profile | undefined {
  const [rows, cells] = [header.sample.length, combinations(header, keys)];
  if (numbers.length < 2 || cells > 0.7 * rows) return undefined;
  return numbers.find(
    ({ column, key, distinct }) =>
      caseRank(key) === Infinity &&
      key !== nameKey(valueColumn ?? '') &&
      distinct.length > 1 &&
      cells * distinct.length <= 1.5 * rows &&
      combinations(header, [...keys, column]) >= 0.95 * rows,
  );
}

function layoutOfCounts(
  header: Header,
  sheet: Sheet,
  all: Profile[],
  structure: Structure,
  options: ReadOptions,
  forCases: boolean,
  notes: Notes,
): Layout {
  const { report } = structure;
  const date = [...structure.date, ...(structure.claimed?.keys ?? [])];
  const wide = header.dateColumns.length > 0;
  // A column "imported" of zeros and ones may be a count. As a label, it tells rows of one date apart.
  const keys = [...date, ...all.flatMap(({ holds, column }) => (holds === 'numbers' ? [] : column))];
  const origin = forCases
    ? originColumn(
        header,
        all,
        options.importedColumn,
        (own) => own.holds !== 'numbers' || (own.distinct.length <= 2 && splits(header, own.column, keys)),
      )
    : undefined;
  const regions = regionOfCounts(
    header,
    all.filter((own) => own !== origin),
    date,
    options.regionColumn,
  );
  const population = all.find(({ key }) => Words.POPULATION.test(key))?.column;
  const own = regions.keyed ? regions.codes[0] : undefined;
  const rest = all.filter(({ column }) => ![regions.region, population, own].includes(column));
  const hasLabels = (profile: Profile): boolean =>
    profile === origin ||
    profile.key.startsWith('partof') ||
    profile.holds !== 'numbers' ||
    Words.GROUPING.test(profile.key) ||
    rankIn(Words.PLACES, profile.key) < Infinity;
  const cellKeys = [...date, report ?? -1, regions.region ?? -1, ...rest.filter(hasLabels).map(({ column }) => column)];
  const index =
    wide || options.repeats
      ? undefined
      : indexColumn(
          header,
          rest.filter((own) => !hasLabels(own)),
          cellKeys,
          options,
        );
  const isLabel = (profile: Profile): boolean => profile === index || hasLabels(profile);
  const labels = rest.filter(isLabel).map(({ column }) => column);
  const shared = { ...structure, ...regions, rows: 'counts' as const, population, labels, origin: origin?.column };
  if (wide) return { ...shared, across: 'dates', values: header.dateColumns, others: {} };

  const usable = (profile: Profile): boolean => {
    const { name, key, cells } = profile;
    const incidental =
      Words.INCIDENTAL.test(key) ||
      /(code|[_ .]id)$/i.test(name) ||
      Words.PLACE_CODE.test(key) ||
      Object.values(Words.DATE_PARTS).some((part) => part.test(key));
    if (
      !name ||
      (key && incidental) ||
      (forCases && describesCase(profile) && key !== 'case' && !Words.ATTRIBUTE.test(key))
    )
      return false;
    return cells.length > 0 || caseRank(key) === 0 || Boolean(countryOf(name));
  };
  const filled = rest.filter((profile) => !isLabel(profile) && usable(profile));
  const numbers = filled.length > 0 ? filled : rest.filter(({ key }) => key === 'index');
  const across = options.regionsInColumns
    ? asRegions(numbers)
    : regions.region === undefined && !options.valueColumn && regionHeaders(numbers);
  if (across && across.values.length === 0) throw new InputError('--regions-in-columns: no column holds numbers.');
  if (across) return { ...shared, ...across, region: undefined, codes: [], across: 'regions', others: {} };
  const measures = valueColumns(
    header,
    numbers,
    origin ? { ...options, importedColumn: undefined } : options,
    forCases,
    notes,
  );
  const cell = [...date, ...labels, regions.region ?? -1];
  const replaces =
    report === undefined ||
    structure.snapshots ||
    !forCases ||
    (options.repeats
      ? options.repeats === 'last'
      : holdsSnapshots(withWholeGroups(header, sheet, cell), cell, report, measures.values[0], notes));
  return {
    ...shared,
    ...measures,
    across: 'measures',
    rows: replaces ? 'counts' : 'additions',
    labels: labels.filter((c) => !measures.values.includes(c)),
  };
}

export function findLayout(
  header: Header,
  sheet: Sheet,
  structure: Structure,
  options: ReadOptions,
  forCases: boolean,
  notes: Notes,
): Layout {
  const { keys = [], others = [] } = structure.claimed ?? {};
  const taken = [...structure.date, structure.start, structure.report, ...keys, ...others];
  const free = (own: Header): Profile[] => profilesOf(own).filter(({ column }) => !taken.includes(column));
  if (structure.holds !== 'counts') {
    // Ids follow each other only in the first rows, and rare labels show only in the whole.
    const ids = free(header).filter(isId);
    const wide = withWideSample(header, sheet);
    return layoutOfCases(
      wide,
      free(wide).map((own) => ids.find(({ column }) => column === own.column) ?? own),
      structure,
      options,
      notes,
    );
  }
  const wanted =
    options.valueColumn === undefined ? undefined : columnNamed(header, options.valueColumn, '--value-column');
  if (structure.personal.length > 0) refuseSum(profilesOf(header).find(({ column }) => column === wanted));
  const shown = (own: Header): Profile[] => free(own).filter(({ column }) => !structure.personal.includes(column));
  const first = shown(header);
  // A column of counts may only begin further down.
  const counts = first.filter(({ key, holds }) => holds === 'numbers' && caseRank(key) < Infinity);
  const unclear = forCases && !options.valueColumn && counts.length > 1 && counts.some(({ filled }) => filled < 0.3);
  const wide = unclear ? shown(withWideSample(header, sheet)) : first;
  const counted = new Set(counts);
  const profiles = first.map((own, k) => (counted.has(own) ? wide[k] : own));
  return layoutOfCounts(header, sheet, profiles, structure, options, forCases, notes);
}
