// Where a table has the columns and the strata that a model asks for.
import { InputError } from '../core/errors.js';
import type { WantedColumns } from '../core/observations.js';
import { suggestion } from '../core/wording.js';
import { nameKey } from '../geography/regions.js';
import { groupedBy } from './grouped.js';
import { columnNamed, type Header } from './header.js';
import { meansAll, memberKey, memberOf, membersIn, type Members, type Stratum } from './members.js';
import { quoted, quotedList } from './notes.js';
import type { ReadOptions } from './options.js';
import { combinations, lowest, profilesOf, type Profile } from './profile.js';
import { regionHeaders } from './region-headers.js';
import { DATE, INCIDENTAL, NUMBERED_DAY, WEEK } from './vocabulary.js';

/** One of the model's columns, for some members or for all. */
export interface Observed {
  name: string;
  members: Members;
}

export interface ValueColumn extends Observed {
  column: number;
}

export interface StratumColumn {
  stratum: Stratum;
  column: number;
}

/** Of these names, the one that a text is, exactly or else whatever its case and punctuation. */
function nameFor(text: string, names: string[]): string | undefined {
  const key = nameKey(text);
  return names.includes(text) ? text : names.find((name) => key && nameKey(name) === key);
}

/** What a header or a label such as "In bed", `cases[child]` or `cases_child` stands for. */
export function observedAs(text: string, { columns, strata }: WantedColumns): Observed | undefined {
  const [, stem, labels] = /^([^[]+)\[(.*)\]$/.exec(text) ?? [];
  const indexed = stem && nameFor(stem.trim(), columns);
  if (indexed) {
    const each = labels.split(',').map((label) => label.trim());
    return { name: indexed, members: membersIn(each, strata, quoted(text)) };
  }
  const name = nameFor(text, columns);
  if (name) return { name, members: {} };
  for (const { index } of strata.length > 0 ? text.matchAll(/[ _.]/g) : []) {
    const [own, label] = [nameFor(text.slice(0, index), columns), text.slice(index + 1)];
    if (own && strata.some((stratum) => memberOf(stratum, label)))
      return { name: own, members: membersIn([label], strata, quoted(text)) };
  }
  return undefined;
}

/** The columns that are headed by the model's names. A header that is spelt as the model spells it wins over others. */
export function namedColumns(header: Header, wanted: WantedColumns): ValueColumn[] {
  const { names } = header;
  const torn = names.find(
    (name, c) => /^\w+\[[^\]]*$/.test(name) && names.slice(c).some((own) => /^[^[]*\]$/.test(own)),
  );
  if (torn)
    throw new InputError(`The header ${quoted(torn)} is cut off at a comma. Put quotation marks around such headers.`);
  const found = profilesOf(header).flatMap(({ column, name, holds }) => {
    const observed = holds === 'dates' ? undefined : observedAs(name, wanted);
    return observed ? { ...observed, column } : [];
  });
  const rivals = groupedBy(found, ({ name, members }) => JSON.stringify([name, Object.entries(members).sort()]));
  return [...rivals.values()].map((all) => {
    const best = lowest(all, ({ name, column }) => Number(names[column].split('[')[0] !== name));
    if (best.length === 1) return best[0];
    throw new InputError(
      `The columns ${quotedList(best.map(({ column }) => names[column]))} can each be ${quoted(best[0].name)}. Rename or delete all but one.`,
    );
  });
}

/** The columns of the model's only name in a table with a column for each member, such as "child" and "adult". */
export function memberColumns(header: Header, { columns: [name], strata }: WantedColumns): ValueColumn[] {
  const numbers = profilesOf(header).filter(
    ({ holds, key, filled }) =>
      holds === 'numbers' && filled > 0 && ![INCIDENTAL, NUMBERED_DAY, WEEK, ...DATE].some((words) => words.test(key)),
  );
  const stratum = strata.find((own) => numbers.filter((profile) => memberOf(own, profile.name)).length > 1);
  // Countries are read as regions first, so that --region can choose among them.
  if (!stratum || regionHeaders(numbers)) return [];
  return numbers.map(({ column, name: label }) => ({
    name,
    column,
    members: membersIn([label], [stratum], 'Its header'),
  }));
}

/** In a long table, the column that says which of the model's names each row has. */
export function measureColumn(profiles: Profile[], wanted: WantedColumns, lacking: string[]): number | undefined {
  const [best] = lowest(profiles, ({ holds, distinct }) => {
    const names = new Set(holds === 'text' ? distinct.map((label) => observedAs(label, wanted)?.name) : []);
    return -lacking.filter((name) => names.has(name)).length || Infinity;
  });
  return best?.column;
}

function columnOf(stratum: Stratum, header: Header, profiles: Profile[]): Profile | undefined {
  const named = nameFor(
    stratum.name,
    profiles.map(({ name }) => name),
  );
  if (named) return profiles.find(({ name }) => name === named);
  // Numbers say too little, as any count may be 1 or 2.
  const [best, ...rivals] = lowest(profiles, ({ holds, distinct }) => {
    const labels = holds === 'text' || holds === 'flags' ? distinct.filter((label) => !meansAll(label)) : [];
    const known = labels.filter((label) => memberOf(stratum, label)).length;
    return known > 0 && (known > 1 || labels.length <= 2) ? -known / labels.length : Infinity;
  });
  const rival = rivals.find(({ column }) =>
    header.sample.some(({ cells }) => memberKey(cells[column] ?? '') !== memberKey(cells[best.column] ?? '')),
  );
  if (!rival) return best;
  throw new InputError(
    `${quoted(best.name)} and ${quoted(rival.name)} both have members of ${quoted(stratum.name)}. Give one of them that name.`,
  );
}

/** `profiles` are of the columns that have no other job. */
export function strataColumns(header: Header, profiles: Profile[], strata: Stratum[]): StratumColumn[] {
  const found: StratumColumn[] = [];
  const isNamed = (stratum: Stratum): number => Number(profiles.some(({ key }) => key === nameKey(stratum.name)));
  for (const stratum of strata.toSorted((a, b) => isNamed(b) - isNamed(a))) {
    const open = profiles.filter(({ column }) => !found.some((own) => own.column === column));
    const column = columnOf(stratum, header, open)?.column;
    if (column !== undefined) found.push({ stratum, column });
  }
  return found;
}

/** The column of a stratum among whose members the options choose as among regions. */
export function chosenAsRegions(
  header: Header,
  found: StratumColumn[],
  options: ReadOptions,
): StratumColumn | undefined {
  const { regionColumn, regions = [] } = options;
  return found.find(({ stratum, column }) =>
    regionColumn === undefined
      ? regions.some((region) => memberOf(stratum, region))
      : column === columnNamed(header, regionColumn, '--region-column'),
  );
}

/** Columns that follow from one of the `keys`, as a town's code or country does, and so must not be taken for regions. */
export function impliedColumns(header: Header, profiles: Profile[], keys: number[]): number[] {
  const sizes = keys.map((key) => combinations(header, [key]));
  return profiles.flatMap(({ column, distinct }) =>
    distinct.length > 1 && keys.some((key, k) => key !== column && combinations(header, [key, column]) === sizes[k])
      ? column
      : [],
  );
}

/** `there` are the file's headers, or the labels in its `column` of measures. */
export function missingColumn(name: string, there: string[], { columns }: WantedColumns, column?: string): InputError {
  const others = there.filter((own) => own && !columns.includes(own));
  const [lack, advice] = column
    ? [`no row has it in ${quoted(column)}`, '']
    : ['there is no such column', columns.length === 1 ? ' Name the one to read with --value-column.' : ''];
  return new InputError(
    `The model needs ${quoted(name)}, and ${lack}.${suggestion(name, others)} There are ${quotedList(there.filter(Boolean), 30)}.${advice}`,
  );
}
