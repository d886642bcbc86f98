// Which member of a model's stratum a file's label means.
import { InputError } from '../core/errors.js';
import type { WantedColumns } from '../core/observations.js';
import { suggestion } from '../core/wording.js';
import { countryOf, nameKey } from '../geography/regions.js';
import type { Group } from './groups.js';
import { quoted, quotedList } from './notes.js';
import { codeKey } from './places.js';
import { TOTAL } from './vocabulary.js';

export type Stratum = WantedColumns['strata'][0];
/** A member under the name of each stratum that has one. */
export type Members = Record<string, string>;

/** Unlike a `nameKey`, it keeps "<5" apart from "5+", and "1-4" from "14". */
export function memberKey(label: string): string {
  return nameKey(
    codeKey(label)
      .replace(/(?<=\d)[^\p{L}\d]+(?=\d)/gu, 'to')
      .replace(/[<≤]/g, 'under')
      .replace(/[>≥]/g, 'over')
      .replaceAll('+', 'plus'),
  );
}

/** In the model's spelling. */
export function memberOf({ members }: Stratum, label: string): string | undefined {
  if (members.includes(label)) return label;
  const key = memberKey(label);
  const alike = members.filter((member) => key && memberKey(member) === key);
  if (alike.length > 0) return alike.length === 1 ? alike[0] : undefined;
  // Short words such as "men" and "no" are also the codes of countries.
  const country = (name: string): string | undefined =>
    name.length > 3 || /^U[SK]A?$/.test(name) ? countryOf(name)?.region : undefined;
  const own = country(label);
  return own && members.find((member) => country(member) === own);
}

export const meansAll = (label: string): boolean => label === '' || label === 'NA' || TOTAL.test(nameKey(label));

/** The members of any column can be chosen as regions are. */
export const CHOOSE = ' To read only those, name each with --region.';

export function unknownMember(where: string, label: string, strata: Stratum[], advice = ''): InputError {
  const members = strata.flatMap((stratum) => stratum.members);
  const names = strata.map(({ name }) => quoted(name)).join(' or ');
  return new InputError(
    strata.length === 0
      ? `${where} has ${quoted(label)}, but the model has no stratum for it.`
      : `${where} has ${quoted(label)}, which is no member of ${names}.${suggestion(label, members)} The model has ${quotedList(members)}.${advice}`,
  );
}

/** The members of the labels in a name such as `I[child,port]`. They may come in any order, but the model's is tried first. */
export function membersIn(labels: string[], strata: Stratum[], where: string): Members {
  const members: Members = {};
  labels.forEach((label, k) => {
    const open = strata.filter(({ name }) => !Object.hasOwn(members, name));
    const inTurn = labels.length === strata.length ? open.filter((own) => own === strata[k]) : [];
    const stratum = [...inTurn, ...open].find((own) => memberOf(own, label));
    if (stratum) members[stratum.name] = memberOf(stratum, label) as string;
    else if (!meansAll(label)) throw unknownMember(where, label, inTurn.length > 0 ? inTurn : open);
  });
  return members;
}

/** The member that each region is, if they are those of one of the strata. */
export function regionsAsMembers(groups: Group[], strata: Stratum[]): Members[] | undefined {
  const memberIn = (stratum: Stratum, { region, spellings, code = '' }: Group): string | undefined =>
    [region, ...spellings, code].map((name) => memberOf(stratum, name)).find(Boolean);
  const named = groups.filter(({ spellings, region }) => !meansAll(spellings[0] ?? region));
  const stratum = strata.find((own) => named.some((group) => memberIn(own, group)));
  if (!stratum) return undefined;
  const other = named.find((group) => !memberIn(stratum, group));
  if (other) throw unknownMember('Among its regions it', other.region, [stratum], CHOOSE);
  return groups.map((group) => {
    const member = memberIn(stratum, group);
    return member ? { [stratum.name]: member } : {};
  });
}
