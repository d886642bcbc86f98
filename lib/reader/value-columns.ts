// Which column holds the counts, and which others go with it.
import { InputError } from '../core/errors.js';
import { coverageColumns, namesCoverage } from './coverage.js';
import { columnNamed, isWhole, type Header } from './header.js';
import { quoted, quotedList, type Notes } from './notes.js';
import type { ReadOptions } from './options.js';
import { lowest, mostly, type Profile } from './profile.js';
import { publisherOf } from './publishers.js';
import { areEqual, equalities } from './same-cases.js';
import type { Row } from './sheet.js';
import * as Words from './vocabulary.js';
import { caseRank, rankIn } from './vocabulary.js';

export interface ValueColumns {
  /** The one to read, and then those named in `others`. */
  values: number[];
  /** Places in `values`. */
  others: Partial<Record<'cumulative' | 'active' | 'recovered' | 'deaths' | 'imported', number>>;
  /** The first holds the local cases alone, so the imported ones are added to it. */
  localOnly?: boolean;
  /** The places in `values` of columns that may say how complete the counts are. */
  coverage?: number[];
}

/** Those that pass, or all if none does. */
function preferring(list: Profile[], test: (profile: Profile) => boolean): Profile[] {
  return list.some(test) ? list.filter(test) : list;
}

function likelyCounts(numbers: Profile[], notes: Notes): Profile[] {
  const named = numbers.filter(({ key }) => caseRank(key) < Infinity);
  const unknown = numbers.filter(({ key }) => caseRank(key) === Infinity && !Words.namesOtherMeasure(key));
  const admissions = numbers.filter(({ key }) => Words.ADMISSIONS.test(key) && !/rate|per|pct/.test(key));
  const positive = numbers.filter(({ key }) => Words.POSITIVE_TESTS.test(key));
  if (positive.length > 0 && named.every(({ key }) => key === 'total')) return positive;
  if (named.length === 0) return admissions;
  const most = Math.max(...named.map(({ filled }) => filled));
  if (named.every(({ key }) => key === 'total') && unknown.some(({ filled }) => filled > 4 * most)) return unknown;
  const whole = preferring(named, (own) => !mostly(own.numbers, (value) => !Number.isInteger(value)));
  const full = preferring(whole, ({ filled }) => filled >= most / 4);
  const cases = lowest(
    preferring(full, ({ key }) => !Words.NOT_ALL_CASES.test(key)),
    ({ key }) => caseRank(key),
  );
  const [daily, cumulative] = [Words.DAILY, Words.CUMULATIVE].map((kind) => cases.filter(({ key }) => kind.test(key)));
  const usual = lowest(cases, ({ key }) => rankIn(Words.USUAL_COUNTS, key));
  // A bare "total" beside a "count" is its running total, or a sum of something else.
  const plain = cases.filter(({ key }) => caseRank(key) === 1 && !Words.CUMULATIVE.test(key));
  const choices = [usual, daily, plain, cumulative, cases].find((list) => list.length > 0) ?? [];
  const passed = named.find(
    ({ key, filled }) => filled > 0 && choices.length === 1 && caseRank(key) < caseRank(choices[0].key),
  );
  if (passed && whole.includes(passed) && !full.includes(passed))
    notes.warn(
      `${quoted(passed.name)} is nearly empty, so ${quoted(choices[0].name)} was read`,
      'Name the column of cases with --value-column',
    );
  return choices;
}

function onlyChoice(header: Header, choices: Profile[], forCases: boolean): Profile {
  if (choices.length === 0)
    throw new InputError(
      `None of ${quotedList(header.names)} looks like ${forCases ? 'counts. If each row is one case, add --rows cases' : 'a measurement. Name the one to read with --value-column'}.`,
    );
  if (choices.length > 1)
    throw new InputError(
      `${quotedList(choices.map(({ name }) => name))} all hold numbers. Name the one to read with --value-column, or add --regions-in-columns if each is a region` +
        `${forCases ? ', or --rows cases if each row is one case' : ''}.`,
    );
  const [{ key, name }] = choices;
  if (
    forCases &&
    Words.namesOtherMeasure(key.replace(Words.ROLLING, '')) &&
    !Words.ACTIVE.test(key) &&
    !Words.POSITIVE_TESTS.test(key) &&
    !(Words.ADMISSIONS.test(key) && !/rate|per/.test(key))
  )
    throw new InputError(
      `Its only numbers are ${quoted(name)}, which are not counts of cases. If each row is one case, add --rows cases. Only if they count people, name them with --value-column.`,
    );
  return choices[0];
}

type Cell = (cells: string[]) => number;
const cellOf =
  ({ column }: Pick<Profile, 'column'>): Cell =>
  (cells) =>
    Number(cells[column]) || 0;

const cellOfRow =
  ({ column }: Profile) =>
  ({ cells }: Row): number =>
    Number(cells[column] || NaN);

/** The column that the values show to be the sum of others, and those others. Tests are also such a sum, of other things. */
function sumAmong({ sample }: Header, numbers: Profile[]): { total: Profile; parts: Profile[] } | undefined {
  const open = numbers.filter(
    ({ key, filled }) => filled > 0 && !Words.namesOtherMeasure(key) && !Words.NOT_ILL.test(key),
  );
  if (open.length < 3) return undefined;
  const counts = open.map((own) => Float64Array.from(sample, cellOfRow(own)));
  const sums = equalities(counts, [...open.keys()])
    .map(({ sides }) => sides.toSorted((a, b) => a.length - b.length))
    .filter(([one, other]) => one.length === 1 && other.length > 1)
    .map(([[total], parts]) => ({ total: open[total], parts: parts.map((k) => open[k]) }));
  const tops = sums.filter(({ total }) => !sums.some(({ parts }) => parts.includes(total)));
  return new Set(tops.map(({ total }) => total)).size === 1
    ? { total: tops[0].total, parts: sums.flatMap(({ parts }) => parts) }
    : undefined;
}

/** The columns that may be of cases, and whose running sum is another of the few that may. */
function withRunningSums({ sample }: Header, numbers: Profile[]): Profile[] {
  const open = numbers.filter(({ key }) => !Words.namesOtherMeasure(key)).slice(0, 30);
  const cells = (own: Profile): Float64Array => Float64Array.from(sample, cellOfRow(own));
  const steps = open.map(cells).map((totals) => totals.map((total, k) => total - (totals[k - 1] ?? NaN)));
  return open.filter((own) => steps.some((other) => areEqual(cells(own), other)));
}

/** Whether the cases may as well be in `other`: `choice` is always 0, may be a rate, or may be the number examined. */
function isRival(header: Header, choice: Profile, other: Profile): boolean {
  if (Words.CUMULATIVE.test(other.key) || Words.namesOtherMeasure(other.key)) return false;
  if (choice.key === 'n')
    return header.sample.every(
      ({ cells }) => /^\d*$/.test(cells[other.column] ?? '') && cellOf(other)(cells) <= cellOf(choice)(cells),
    );
  const doubtful = /^inciden(ce|cia)$/.test(choice.key) || (isWhole(header) && choice.distinct.join() === '0');
  return doubtful && caseRank(other.key) < Infinity;
}

function casesAmong(header: Header, numbers: Profile[], notes: Notes): Profile {
  const usualKey = publisherOf(header.keys)?.values;
  const usual = numbers.filter(({ key }) => key === usualKey);
  const likely = usual.length > 0 ? usual : likelyCounts(numbers, notes);
  const sum = usual.length > 0 ? undefined : sumAmong(header, numbers);
  // A column that is plainly the cases is not given up for a sum of cases and something else.
  const isPlain = likely.length === 1 && rankIn(Words.USUAL_COUNTS, likely[0].key) < Infinity;
  if (sum && !isPlain && (likely.length === 0 || likely.some((own) => own === sum.total || sum.parts.includes(own)))) {
    notes.add(
      `${quoted(sum.total.name)} was read, as it is the sum of ${quotedList([...new Set(sum.parts.map(({ name }) => name))])} (--value-column)`,
    );
    return sum.total;
  }
  const accumulated = likely.length === 1 ? [] : withRunningSums(header, numbers);
  const choice = onlyChoice(
    header,
    accumulated.length === 1 ? accumulated : likely.length > 0 ? likely : numbers,
    true,
  );
  const others = numbers.filter((own) => own !== choice && own.filled > 0 && !Words.namesOtherMeasure(own.key));
  const addsUp = ({ cells }: Row): boolean =>
    others.reduce((total, own) => total + cellOf(own)(cells), 0) === cellOf(choice)(cells);
  // A bare "total" may be of tests or of visits, unless it adds up the columns beside it.
  if (choice.key === 'total' && others.length > 0 && !mostly(header.sample, addsUp))
    notes.warn(
      `${quoted(choice.name)} was read, and not ${quotedList(others.map(({ name }) => name))}`,
      'Name the column of cases with --value-column',
    );
  const rival = numbers.find((own) => own !== choice && own.numbers.some(Boolean) && isRival(header, choice, own));
  if (rival)
    notes.warn(
      `${quoted(choice.name)} was read, and not ${quoted(rival.name)}`,
      'Name the column of cases with --value-column',
    );
  return choice;
}

/** A column of all cases may hold some of unknown origin too, so it is preferred to the sum of the two. */
function localOrAll({ sample }: Header, local: Profile, imported: Profile, rest: Profile[], notes: Notes): Profile {
  const holdsBoth = (own: Profile): boolean =>
    mostly(sample, ({ cells }) => {
      const [all, sum] = [cellOf(own)(cells), cellOf(local)(cells) + cellOf(imported)(cells)];
      return all >= sum && all <= 1.5 * sum + 2;
    });
  const all = rest.find((own) => caseRank(own.key) < Infinity && holdsBoth(own));
  const unknown = rest.find(({ key }) => /unknown|investigat|related|linked|other/.test(key));
  if (!all && unknown)
    notes.warn(
      `Local and imported cases were added up, without ${quoted(unknown.name)}`,
      'If those are further cases, add them to the local ones',
    );
  return all ?? local;
}

/** Whether the imported cases come on top of those of `value`. */
function isLocalOnly({ sample, keys, names }: Header, value: number, imported: Profile, notes: Notes): boolean {
  if (Words.LOCAL.test(keys[value])) return true;
  const exceeds = sample.some(
    ({ cells }) => /^\d+$/.test(cells[value]) && cellOf(imported)(cells) > Number(cells[value]),
  );
  if (exceeds)
    notes.warn(
      `${quoted(imported.name)} is at times larger than ${quoted(names[value])}, which was therefore taken for the local cases alone`,
      'If it holds all cases, read it alone with --value-column',
    );
  return exceeds;
}

function columnsBeside(value: number, numbers: Profile[]): Partial<Record<keyof ValueColumns['others'], Profile>> {
  const totals = numbers.filter(
    ({ column, key }) => column !== value && Words.CUMULATIVE.test(key) && !Words.DAILY.test(key),
  );
  const [active, recovered, deaths] = [Words.ACTIVE, Words.RECOVERED, Words.DEATHS].map((words) =>
    numbers.find(({ key }) => words.test(key)),
  );
  return { cumulative: lowest(totals, ({ key }) => caseRank(key))[0], active, recovered, deaths: recovered && deaths };
}

/** `numbers` are the columns that could be measurements. */
export function valueColumns(
  header: Header,
  numbers: Profile[],
  options: ReadOptions,
  forCases: boolean,
  notes: Notes,
): ValueColumns {
  const named = (name: string | undefined, flag: string): number | undefined =>
    name === undefined ? undefined : columnNamed(header, name, flag);
  const [given, givenImported] = [
    named(options.valueColumn, '--value-column'),
    named(options.importedColumn, '--imported-column'),
  ];
  if (!forCases) return { values: [given ?? onlyChoice(header, numbers, false).column], others: {} };
  const parts = (words: RegExp): Profile[] =>
    given === undefined ? numbers.filter(({ key }) => words.test(key) && !Words.namesOtherMeasure(key)) : [];
  const imports =
    givenImported === undefined ? parts(Words.IMPORTED) : numbers.filter(({ column }) => column === givenImported);
  const locals = imports.length > 0 ? parts(Words.LOCAL) : [];
  const rest = numbers.filter((own) => !imports.includes(own) && !locals.includes(own));
  const importedLike = (key: string, column: number): Profile | undefined => {
    const agree =
      (words: RegExp) =>
      (own: Profile): boolean =>
        words.test(own.key) === words.test(key);
    return preferring(
      imports.filter((own) => own.column !== column).filter(agree(Words.SURELY_CUMULATIVE)),
      agree(Words.CUMULATIVE),
    )[0];
  };
  const [local] = preferring(locals, ({ key }) => !Words.CUMULATIVE.test(key));
  const paired = local && importedLike(local.key, local.column);
  const value =
    given ??
    (paired
      ? localOrAll(header, local, paired, rest, notes)
      : casesAmong(
          header,
          preferring(rest.length > 0 ? rest : numbers, ({ name }) => !namesCoverage(name)),
          notes,
        )
    ).column;
  const imported = paired ?? importedLike(header.keys[value], value);
  const localOnly = imported && isLocalOnly(header, value, imported, notes);
  const beside = given === undefined && !localOnly ? columnsBeside(value, rest) : {};
  const found = Object.entries({ ...beside, imported }).flatMap(([name, own]) =>
    own ? { name, column: own.column } : [],
  );
  const values = [value, ...found.map(({ column }) => column)];
  const coverage = coverageColumns(
    rest.filter(({ column }) => !values.includes(column)),
    header.names[value],
  );
  return {
    values: [...values, ...coverage.map(({ column }) => column)],
    coverage: coverage.map((_, k) => values.length + k),
    others: Object.fromEntries(found.map(({ name }, k) => [name, k + 1])),
    localOnly,
  };
}
