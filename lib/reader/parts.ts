// The rows of one region as parts, such as provinces or age groups, and which of those to add up.
import { InputError } from '../core/errors.js';
import { countryOf, nameKey } from '../geography/regions.js';
import { oneBreakdown, placeAroundAnother, type Groups } from './breakdowns.js';
import { readLabels, wordsOf } from './group-labels.js';
import { saysImported } from './imported.js';
import { quoted, quotedList } from './notes.js';
import { fitsWithin, NEARLY_ALL, sizeOf, sumOf, type Counts } from './same-cases.js';
import * as Words from './vocabulary.js';
import { caseRank, rankIn } from './vocabulary.js';

export interface Part {
  /** One for each label column. */
  labels: string[];
  rows: number[];
}

export interface PartContext {
  region: string;
  /** Of the label columns. */
  names: string[];
  /** The place among them of the one that tells imported from local cases, or -1. */
  origin: number;
  repeats?: 'sum' | 'last';
  /** False for values that do not add up, such as an index. */
  counts: boolean;
  /** The counts by day of each set of rows. */
  countsOf(this: void, sets: number[][]): Counts[];
  /** Whether the sets have the same counts wherever several have one, and too often for chance. */
  repeatEachOther(this: void, sets: number[][]): boolean;
  /** The labels of a column, in lower case, that all regions together show to be one breakdown. */
  keptInFile(this: void, column: number): Set<string> | undefined;
  /** On how many different dates the rows are. With a column for each date, 1. */
  datesOf(this: void, rows: number[]): number;
}

export interface Chosen {
  /** Their sum is the region. */
  parts: Part[];
  /** The imported cases, whether or not they are among `parts`. */
  imported: Part[];
  /** The columns whose groups were summed. */
  summed: number[];
  /** The columns in which one group stood for all. */
  totals: number[];
  /** Its rows give each count several times. */
  repeatsItself: boolean;
  /** What was decided, for the notes. */
  said: string[];
}

/** The parts that share one label in one column. */
interface Branch {
  label: string;
  parts: Part[];
}

const rowsOf = (parts: Part[]): number[] => (parts.length === 1 ? parts[0].rows : parts.flatMap((part) => part.rows));

function branchesOf(parts: Part[], c: number): Branch[] {
  const branches = new Map<string, Branch>();
  for (const part of parts) {
    const label = part.labels[c];
    if (!branches.get(label.toLowerCase())?.parts.push(part))
      branches.set(label.toLowerCase(), { label, parts: [part] });
  }
  return [...branches.values()];
}

function joined(all: Chosen[], ...said: string[]): Chosen {
  return {
    parts: all.flatMap(({ parts }) => parts),
    imported: all.flatMap(({ imported }) => imported),
    summed: [...new Set(all.flatMap(({ summed }) => summed))],
    totals: [...new Set(all.flatMap(({ totals }) => totals))],
    repeatsItself: all.some((own) => own.repeatsItself),
    said: [...new Set([...said, ...all.flatMap((own) => own.said)])],
  };
}

/** What a header says that the labels below it are. */
export function groupsUnder(key: string, tellsOrigin = false): Groups['are'] {
  const rank = rankIn(Words.PLACES, key);
  if ((rank > Words.LAST_COUNTRY_RANK && rank < Infinity) || /fips/.test(key)) return 'places';
  return Words.AGE.test(key) ? 'ages' : tellsOrigin || Words.GROUPING.test(key) ? 'groups' : 'unknown';
}

/** Where a column says what each row measures, the branches that can be counts of cases. */
function countsAmong(branches: Branch[], key: string, withProbable: boolean): Branch[] {
  const labels = branches.map(({ label }) => label);
  const passing = (test: (label: string) => boolean): Branch[] => branches.filter(({ label }) => test(nameKey(label)));
  if (Words.namesMeasures(labels))
    return passing((label) => caseRank(withProbable ? label.replace('probable', 'cases') : label) === 0);
  const isShare = (label: string): boolean =>
    Words.SHARE.test(label) || (Words.namesOtherMeasure(label) && /rate|100k/.test(label));
  return Words.MEASURE_NAME.test(key) && branches.length > 1 ? passing((label) => !isShare(label)) : branches;
}

/** The branch whose label calls it the total, unless another is plainly larger, as beside a ward "T" or "All others". */
function namedTotal(branches: Branch[], { counts, countsOf }: PartContext): Branch | undefined {
  const hints = (label: string): boolean =>
    wordsOf(label).some((word) => word.length > 2 && Words.TOTAL.test(word)) && !/other/i.test(label);
  const named = branches.find(({ label }) => Words.TOTAL.test(nameKey(label)));
  const total = named ?? branches.find(({ label }) => hints(label));
  if (!total || !counts) return named;
  const [own, ...others] = countsOf(
    [total, ...branches.filter((branch) => branch !== total)].map(({ parts }) => rowsOf(parts)),
  );
  const isSure = named && named.label.length > 1;
  // A label such as "National Capital" or "Sub-total north" must also be as large as the others together.
  const least = named ? 0 : NEARLY_ALL * sizeOf(sumOf(others, [...others.keys()]));
  return isSure || (others.every((other) => fitsWithin(other, own)) && sizeOf(own) >= least) ? total : undefined;
}

/** A row with no label, or a province with its country's name, is the whole if it is as large as one. */
function isOwnRow(label: string, key: string, region: string): boolean {
  // Utah has a Utah County.
  const mayBeNamed = rankIn(Words.PLACES, key) <= Words.FIRST_PROVINCE_RANK;
  return !label || (mayBeNamed && nameKey(countryOf(label)?.region ?? label) === nameKey(region));
}

/** The places of the branches that count each case once, if that can be told. `inner` has the rows of each. */
function branchesToAdd(branches: Branch[], inner: number[][], c: number, context: PartContext): number[] | undefined {
  const key = nameKey(context.names[c]);
  const are = groupsUnder(key, c === context.origin);
  const own = branches.findIndex(({ label }) => isOwnRow(label, key, context.region));
  const others = [...branches.keys()].filter((k) => k !== own);
  const labels = others.map((k) => branches[k].label);
  if (!context.counts) {
    const isSplit = are !== 'unknown' || labels.every((label) => Words.GROUP_LABEL.test(label));
    return !isSplit ? undefined : own >= 0 && are === 'places' ? [own] : [...branches.keys()];
  }
  let all: Counts[] | undefined;
  const counts = (): Counts[] => (all ??= context.countsOf(inner));
  const keptElsewhere = are === 'places' ? undefined : (): Set<string> | undefined => context.keptInFile(c);
  const choice = oneBreakdown({ labels, are, counts: () => others.map((k) => counts()[k]), keptElsewhere });
  const kept = choice?.kept.map((k) => others[k]);
  const named = branches.map(({ label }) => label);
  const [outer, within] =
    (kept && are === 'places' && placeAroundAnother(kept, counts(), named)?.map((k) => quoted(named[k]))) || [];
  if (outer)
    throw new InputError(
      `In ${quoted(context.names[c])}, the cases of ${within} seem to be among those of ${outer}. Delete one, keep the places apart with --region-column ${quoted(context.names[c])}, or add --repeats sum if they are different people.`,
    );
  if (!kept || own < 0) return kept;
  const [whole, sum] = [counts()[own], sumOf(counts(), kept)];
  const share = sizeOf(whole) / sizeOf(sum);
  const isWhole = are === 'places' ? share >= NEARLY_ALL : fitsWithin(sum, whole) || Math.abs(share - 1) <= 0.05;
  // Under a header that says nothing, an empty cell is no sign of a breakdown.
  if (are === 'unknown' && others.length === 1) return undefined;
  return isWhole ? [own] : [...kept, own];
}

/** Probable cases beside confirmed ones are further people, and only the user knows whether they count. */
function refuseOtherCases(branches: Branch[], name: string, { counts, countsOf, repeats }: PartContext): void {
  const [confirmed, probable] = [/confirm/, /probable/].map((word) =>
    branches.find(({ label }) => word.test(nameKey(label))),
  );
  if (!counts || repeats || !confirmed || !probable || confirmed === probable || branches.length > 3) return;
  const [sure, likely] = countsOf([confirmed, probable].map(({ parts }) => rowsOf(parts))).map(sizeOf);
  if (likely > 0.05 * sure && !branches.some(({ label }) => Words.TOTAL.test(nameKey(label))))
    throw new InputError(
      `It has ${sure} cases as ${quoted(confirmed.label)} and ${likely} as ${quoted(probable.label)} in ${quoted(name)}. ` +
        `Choose one with --where ${quoted(`${name}=${confirmed.label}`)}, or add them up with --repeats sum.`,
    );
}

function refuseOverlap(branches: Branch[], name: string): void {
  const labels = branches.map(({ label }) => label);
  const { clash } = readLabels(labels, Words.AGE.test(nameKey(name)));
  if (clash)
    throw new InputError(
      `The groups ${quoted(labels[clash[0]])} and ${quoted(labels[clash[1]])} of ${quoted(name)} overlap, so a sum would count cases twice. Delete the wider ones, or choose one with --where.`,
    );
}

/** Goes through the label columns in the given order, and decides within each branch apart. */
function choose(all: Part[], [c, ...rest]: number[], context: PartContext): Chosen {
  const { region, names, datesOf, origin } = context;
  if (c === undefined || all.length === 1) {
    const parts = [{ labels: all[0].labels, rows: rowsOf(all) }];
    const isImported = origin >= 0 && all.every(({ labels }) => saysImported(labels[origin]));
    return { parts, imported: isImported ? parts : [], summed: [], totals: [], repeatsItself: false, said: [] };
  }
  const [name, key, every] = [names[c], nameKey(names[c]), branchesOf(all, c)];
  function overlap(some: Branch[]): boolean {
    const each = some.reduce((sum, branch) => sum + datesOf(rowsOf(branch.parts)), 0);
    return some.length > 1 && each > datesOf(some.flatMap((branch) => rowsOf(branch.parts)));
  }
  // A label that only changes over time, as a remark does, splits nothing.
  if (!overlap(every) && c !== origin && !Words.MEASURE_NAME.test(key)) return choose(all, rest, context);
  refuseOtherCases(every, name, context);
  const measured =
    context.counts || Words.namesMeasures(every.map(({ label }) => label))
      ? countsAmong(every, key, context.repeats === 'sum')
      : [];
  const branches = measured.length > 0 ? measured : every;
  const parts = branches.flatMap((branch) => branch.parts);
  const labels = branches.map(({ label }) => label);
  const said =
    branches.length < every.length
      ? [`Only the rows with ${quotedList(labels)} in ${quoted(name)} were read (--where)`]
      : [];
  const undecided = (): Chosen => joined([choose(parts, rest, context)], ...said);
  if (branches.length === 1 || (c !== origin && Words.MEASURE_NAME.test(key) && !overlap(branches))) return undecided();
  // Left to the columns after it, one disease's total would stand for all.
  if (Words.DISEASE.test(key) && context.repeats !== 'sum')
    throw new InputError(
      `It has ${quotedList(labels)} in ${quoted(name)}. Choose one, as with --where ${quoted(`${name}=${labels[0]}`)}.`,
    );

  const inner: Chosen[] = [];
  const within = (k: number): Chosen => (inner[k] ??= choose(branches[k].parts, rest, context));
  const innerRows = (): number[][] => branches.map((_, k) => rowsOf(within(k).parts));
  const total = context.repeats === 'sum' ? undefined : namedTotal(branches, context);
  if (!total && !context.repeats && groupsUnder(key, c === origin) === 'unknown') {
    const { breakdowns } = readLabels(labels, false);
    if (breakdowns.length === 0 && context.repeatEachOther(innerRows())) {
      const once = `Each count stands once for each ${quoted(name)}, and was counted once`;
      return { ...joined([undecided()], once), repeatsItself: true };
    }
  }
  const kept = total
    ? [branches.indexOf(total)]
    : context.repeats === 'sum'
      ? [...branches.keys()]
      : branchesToAdd(branches, innerRows(), c, context);
  if (!kept) {
    if (groupsUnder(key) !== 'unknown') refuseOverlap(branches, name);
    return undecided();
  }
  const isAlone = kept.length === 1 && branches.length > 1;
  if (isAlone && datesOf(rowsOf(branches[kept[0]].parts)) < 0.9 * datesOf(rowsOf(parts)))
    throw new InputError(
      `${quoted(region)} has a total in ${quoted(name)} on some dates only. Delete those rows, or read them alone with --where ${quoted(`${name}=${labels[kept[0]]}`)}.`,
    );
  const how =
    kept.length === branches.length
      ? `Rows split by ${quoted(name)} were summed`
      : `In ${quoted(name)}, only ${quotedList(kept.map((k) => labels[k]))} ${isAlone ? 'was read' : 'were summed'}, as the other rows count the same cases again`;
  const ownRow = `A region's own row or total counts alone, without the rows beside it in ${quoted(name)}`;
  const chosen = joined(kept.map(within), ...said, isAlone && groupsUnder(key) === 'places' ? ownRow : how);
  (isAlone ? chosen.totals : chosen.summed).push(c);
  if (c === origin) chosen.imported = labels.flatMap((label, k) => (saysImported(label) ? within(k).imported : []));
  return chosen;
}

/** The parts whose sum is the region: only those of cases, and of several breakdowns of them only one. */
export function partsToAdd(parts: Part[], context: PartContext): Chosen {
  // What is measured comes first, then places from the largest down, and last the columns whose headers say nothing.
  const ranks = context.names.map(nameKey).map((key) => {
    if (Words.DISEASE.test(key) || Words.MEASURE_NAME.test(key)) return -1;
    return Math.min(rankIn(Words.PLACES, key), Words.PLACES.length + Number(groupsUnder(key) === 'unknown'));
  });
  const order = [...ranks.keys()].filter((c) => parts.some(({ labels }) => labels[c] !== parts[0].labels[c]));
  return choose(
    parts,
    order.sort((a, b) => ranks[a] - ranks[b]),
    context,
  );
}
