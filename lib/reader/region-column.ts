// Which column names the regions, and which give their codes.
import { countryOf, nameKey } from '../geography/regions.js';
import { readLabels } from './group-labels.js';
import { columnNamed, isWhole, type Header } from './header.js';
import { quotedList, type Notes } from './notes.js';
import type { ReadOptions } from './options.js';
import { combinations, lowest, mostly, splits, type Profile } from './profile.js';
import * as Words from './vocabulary.js';
import { rankIn } from './vocabulary.js';

export interface RegionColumns {
  region?: number;
  /** Other names for the region, if they turn out to be the same on all its rows. */
  codes: number[];
  /** The first of `codes` is the file's key for the region, so two with one name are kept apart by it. */
  keyed?: boolean;
  /** Neither its header nor its names say that it holds places. */
  isGuessed?: boolean;
}

const UNRELATED =
  /day|tag$|jour|note|comment|remark|source|status|type|variable|indicator|metric|measure|^(target|signal|datedby|unit|flag|resolution)$/;
/** Such a column holds the regions' codes if it has one value for each. */
const CODE_WORD = /^(cod|cd|cve)|(code|codigo|schlussel)$|^(dep|reg)$/;

const isCountry = (cell: string): boolean => Boolean(countryOf(cell));
const isCode = (cell: string): boolean => /^[A-Z]{0,3}\d+$/i.test(cell);

/** Whether labels are mostly those of breakdowns, such as the vaccinated and the unvaccinated. */
function namesGroups(labels: string[]): boolean {
  const { breakdowns, others } = readLabels(labels, false);
  return breakdowns.some(({ isComplete }) => isComplete) && others.length <= labels.length / 2;
}

function byHeader(profiles: Profile[]): Profile[] {
  return profiles.filter(({ key, cells, holds }) => {
    const rank = rankIn(Words.PLACES, key);
    if (rank === Infinity || cells.length === 0 || (holds === 'flags' && rank > 0)) return false;
    return rank !== Words.LAST_COUNTRY_RANK || mostly(cells, isCountry);
  });
}

function byValues(header: Header, profiles: Profile[], date: number[]): Profile | undefined {
  // A text that only changes over time, such as "provisional", names no regions.
  const divides = ({ column }: Profile): boolean => date.length === 0 || splits(header, column, date);
  const open = profiles.filter(
    ({ key, cells, holds }) =>
      holds === 'text' &&
      cells.length > header.sample.length / 2 &&
      Words.caseRank(key) > 0 &&
      !(Words.GROUPING.test(key) || cells.every((cell) => Words.GROUP_LABEL.test(cell))) &&
      !Words.namesMeasures(cells) &&
      !namesGroups([...new Set(cells)]),
  );
  const countries = open.find(
    (own) =>
      mostly(own.distinct, isCountry) &&
      (new Set(own.cells).size === 1 || divides(own) || own.distinct.every((cell) => cell.length > 3)),
  );
  // A region comes back on other dates. A text that never does is the row's key, or somebody's name.
  const recurs = ({ cells }: Profile): boolean => new Set(cells).size < cells.length || combinations(header, date) < 3;
  const named = open.filter((own) => !UNRELATED.test(own.key) && recurs(own));
  return (
    countries ??
    named.find(divides) ??
    named.find(({ distinct }) => distinct.length === 1 || (!isWhole(header) && distinct.length === 2)) ??
    profiles.find(
      (own) =>
        Words.PLACE_CODE.test(own.key) && own.key !== 'code' && (divides(own) || (!isWhole(header) && own.filled > 0)),
    )
  );
}

/** Of a table of counts. `profiles` are of the columns that have no other job. */
export function regionOfCounts(header: Header, profiles: Profile[], date: number[], given?: string): RegionColumns {
  const wanted = given === undefined ? undefined : columnNamed(header, given, '--region-column');
  const found =
    wanted === undefined
      ? (lowest(byHeader(profiles), ({ key }) => rankIn(Words.PLACES, key))[0] ?? byValues(header, profiles, date))
      : profiles.find(({ column }) => column === wanted);
  if (!found) return { region: wanted, codes: [] };
  const others = profiles.filter((own) => own !== found);
  const matches = ({ column }: Profile): boolean =>
    combinations(header, [column]) === combinations(header, [column, found.column]);
  const name =
    others.find(
      ({ key, filled }) =>
        filled > 0 && ['name', 'label', 'nombre'].some((word) => key === found.key.replace(/(code|id)$/, '') + word),
    ) ??
    (mostly(found.cells, isCode)
      ? others.find(
          (own) =>
            own.holds === 'text' && (rankIn(Words.PLACES, own.key) < Infinity || /name$/.test(own.key)) && matches(own),
        )
      : undefined);
  const region = name && wanted === undefined ? name : found;
  const stem = region.key.replace(/(name|label|nombre)$/, '');
  const code = name
    ? region === name
      ? found
      : name
    : others.find(({ key }) => [stem, `${stem}code`, `${stem}id`].includes(key));
  const isKey = (own: Profile): boolean =>
    Words.PLACE_CODE.test(own.key) ||
    (CODE_WORD.test(own.key) && own.filled > 0 && own.distinct.length === region.distinct.length && matches(own));
  const more = others.filter((own) => own !== code && own !== region && isKey(own));
  return {
    region: region.column,
    isGuessed:
      wanted === undefined && rankIn(Words.PLACES, found.key) === Infinity && !mostly(found.distinct, isCountry),
    codes: [...(code ? [code] : []), ...more].map(({ column }) => column),
    keyed:
      code !== undefined && region !== found
        ? true
        : code !== undefined && !name && rankIn(Words.PLACES, region.key) > 0,
  };
}

/** A line list is one outbreak, unless it has countries or the user asks for places. */
export function regionOfCases(header: Header, profiles: Profile[], options: ReadOptions, notes: Notes): RegionColumns {
  if (options.regionColumn !== undefined)
    return { region: columnNamed(header, options.regionColumn, '--region-column'), codes: [] };
  const places = byHeader(profiles)
    .filter(({ key, filled }) => !Words.IDENTITY.test(key) && filled > 0.5)
    .sort((a, b) => rankIn(Words.PLACES, a.key) - rankIn(Words.PLACES, b.key));
  const wanted = (options.regions ?? []).map(nameKey).filter((key) => key !== 'all');
  const region =
    wanted.length > 0
      ? (places.find(({ distinct }) => distinct.some((cell) => wanted.includes(nameKey(cell)))) ?? places[0])
      : places.find(({ key, filled }) => rankIn(Words.PLACES, key) === 0 && filled > 0.9);
  const others = places.filter((own) => own !== region && own.distinct.length > 1);
  if (others.length > 0 && wanted.length === 0)
    notes.add(`To count the cases by ${quotedList(others.map(({ name }) => name))}, add --region-column`);
  return { region: region?.column, codes: [] };
}
