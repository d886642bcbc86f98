// Which rows belong to which region, and to which part of it.
import type { Column, Columns } from './columns.js';
import type { Header } from './header.js';
import type { Layout } from './layout.js';
import { isMissing } from './numbers.js';
import type { Part } from './parts.js';
import { codeKey, fullCode, placesOf, type Place } from './places.js';
import { withStates } from './us-places.js';
import { FIRST_PROVINCE_RANK, PLACES, rankIn } from './vocabulary.js';

export interface Group extends Place {
  rows: number[];
  /** Its column, where regions stand side by side. */
  slot: number;
}

/** The one region of a file that names none. */
export const NO_REGION = 'All';

/** The spellings of each code that these rows have. */
function codesIn(column: Column, rows: number[]): Map<string, string[]> {
  const seen = new Set<number>();
  for (const row of rows) seen.add(column.codes.all[row]);
  const codes = new Map<string, string[]>();
  for (const text of [...seen].map((code) => column.texts[code]).filter(Boolean))
    codes.set(codeKey(text), [...(codes.get(codeKey(text)) ?? []), text]);
  return codes;
}

/** Two places may share a name, and a place may have none. */
function apartByCode(group: Group, column: Column): Group[] {
  const codes = codesIn(column, group.rows);
  const unnamed = group.spellings[0] === '';
  if (codes.size < (unnamed ? 1 : 2)) return [group];
  const keys = column.texts.map(codeKey);
  const rows = new Map<string, number[]>();
  for (const row of group.rows)
    if (!rows.get(keys[column.codes.all[row]])?.push(row)) rows.set(keys[column.codes.all[row]], [row]);
  return [...rows].map(([key, own]) => {
    const code = fullCode(codes.get(key) ?? ['']);
    return code
      ? { ...group, region: unnamed ? code : `${group.region} (${code})`, spellings: [], rows: own }
      : { ...group, rows: own };
  });
}

/** A place keeps its code when it is renamed. Two merely share a placeholder, unless they take turns through the file's dates. */
function joinRenamed(groups: Group[], { codes: [column], date }: Columns): Group[] {
  const byCode = new Map<string, Group>();
  return groups.filter((group) => {
    const [code, another] = codesIn(column, group.rows).keys();
    if (code === undefined || another !== undefined || isMissing(code)) return true;
    const first = byCode.get(code);
    if (!first) return Boolean(byCode.set(code, group));
    const dates = new Set(first.rows.map((row) => date.codes.all[row]));
    const own = new Set(group.rows.map((row) => date.codes.all[row]));
    if ([...own].some((day) => dates.has(day)) || dates.size + own.size < 0.5 * date.texts.length) return true;
    first.spellings = [...first.spellings, ...group.spellings];
    first.rows = [...first.rows, ...group.rows].sort((a, b) => a - b);
    return false;
  });
}

/** A code belongs to a region if all its rows have it, and no other's. */
function addCodes(groups: Group[], column: Column, isKey: boolean): void {
  const own = groups.map(({ rows }) => codesIn(column, rows));
  const all = own.flatMap((codes) => [...codes.keys()]);
  if (new Set(all).size < all.length) return;
  groups.forEach((group, k) => {
    if (own[k].size !== 1) return;
    const [spellings] = own[k].values();
    group.spellings = [...group.spellings, ...spellings];
    if (isKey || (!group.code && !/\s|\p{Ll}{4}/u.test(spellings[0]))) group.code = fullCode(spellings);
  });
}

function groupsByName(header: Header, layout: Layout, columns: Columns, rank: number, guessed?: boolean): Group[] {
  const names = columns.region as Column;
  const places = placesOf(names.texts, rank, guessed);
  // Many states have a Washington County.
  const parent = columns.labels.find(
    (label, k) =>
      rankIn(PLACES, header.keys[layout.labels[k]]) < rank && rank > 3 && rank < Infinity && label.texts.length > 1,
  );
  const byPlace = new Map<Place, Map<string, number[]>>(places.map((place) => [place, new Map()]));
  const byCode = places.map((place) => byPlace.get(place) as Map<string, number[]>);
  for (let row = 0; row < columns.lines.length; row++) {
    const own = byCode[names.codes.all[row]];
    const within = parent?.at(row) ?? '';
    if (!own.get(within)?.push(row)) own.set(within, [row]);
  }
  return [...byPlace].flatMap(([place, own]) =>
    [...own].map(([within, rows]) => {
      const region =
        within && !place.spellings[0] ? within : own.size > 1 ? `${place.region}, ${within}` : place.region;
      return { ...place, region, spellings: own.size > 1 ? [] : place.spellings, rows, slot: 0 };
    }),
  );
}

export function groupsOf(header: Header, layout: Layout, columns: Columns, guessed?: boolean): Group[] {
  if (layout.region === undefined) {
    const rows = Array.from({ length: columns.lines.length }, (_, row) => row);
    if (layout.across !== 'regions') return [{ region: NO_REGION, isCountry: false, spellings: [], rows, slot: 0 }];
    const places = placesOf(layout.regionNames ?? [], Infinity, guessed);
    return withStates(
      places.map((place, slot) => ({ ...place, rows, slot })),
      '',
    );
  }
  const key = header.keys[layout.region];
  const rank = rankIn(PLACES, key);
  const named = groupsByName(header, layout, columns, rank, guessed);
  const groups = layout.keyed
    ? joinRenamed(
        named.flatMap((group) => apartByCode(group, columns.codes[0])),
        columns,
      )
    : named;
  columns.codes.forEach((column, k) => addCodes(groups, column, k === 0 && Boolean(layout.keyed)));
  // A hub takes its locations only as it spells them.
  if (key === 'location')
    for (const group of groups) if (group.spellings.length === 1) group.code ??= group.spellings[0];
  return rank > 0 && (rank <= FIRST_PROVINCE_RANK || rank === Infinity) ? withStates(groups, key) : groups;
}

export function splitIntoParts(rows: number[], labels: Column[]): Part[] {
  const parts = new Map<string, Part>();
  const varying = labels.filter(({ codes }) => rows.some((row) => codes.all[row] !== codes.all[rows[0]]));
  if (varying.length === 0) return [{ labels: labels.map((column) => column.at(rows[0])), rows }];
  for (const row of rows) {
    const key = varying.map(({ codes }) => codes.all[row]).join();
    if (!parts.get(key)?.rows.push(row))
      parts.set(key, { labels: labels.map((column) => column.at(row)), rows: [row] });
  }
  return [...parts.values()];
}
