// The names of a file's regions, and the choice among them.
import { InputError } from '../core/errors.js';
import { suggestion } from '../core/wording.js';
import { countryOf, nameKey } from '../geography/regions.js';
import { checkSpelling } from './formats/encoding.js';
import { quoted, quotedList, type Notes } from './notes.js';
import { FIRST_PROVINCE_RANK, LAST_COUNTRY_RANK } from './vocabulary.js';

export interface Place {
  region: string;
  isCountry: boolean;
  /** As the file has it. */
  spellings: string[];
  /** The file's own code for it. */
  code?: string;
  /** From our table, if it is a state of the US or all of them. */
  usPopulation?: number;
}

/** 01, 1 and 1.0 are one code. */
export function codeKey(text: string): string {
  return /^\d+(\.0+(e0)?)?$/.test(text) ? text.replace(/^0+(?=\d)|\..*/g, '') : text.toLowerCase();
}

/** Of the spellings of one code, the one that still has its leading zeros. */
export function fullCode(spellings: string[]): string {
  return spellings
    .map((code) => code.replace(/^(\d+)\.0+(e0)?$/, '$1'))
    .reduce((a, b) => (b.length > a.length ? b : a));
}

/**
 * The place that each spelling means. Spellings that differ in case or name one country share a place. Codes are taken
 * for countries only in a column of countries, as CA and DE are also states. `rank` is the column's in `PLACES`.
 */
export function placesOf(spellings: string[], rank: number, guessedEncoding = false): Place[] {
  const provincial = rank >= FIRST_PROVINCE_RANK && rank < Infinity;
  const share = spellings.filter((spelling) => countryOf(spelling)).length / spellings.filter(Boolean).length;
  // One short word that happens to be a country's code, such as "no", is not enough.
  const lucky =
    spellings.filter(Boolean).length === 1 &&
    spellings.every((word) => word.length <= 3 && word !== word.toUpperCase());
  const ofCountries = rank === 0 || rank === LAST_COUNTRY_RANK || (!provincial && share >= 0.6 && !lucky);
  // Half of the codes of American states are also those of countries.
  const ofCodes =
    rank === 0 ||
    rank === LAST_COUNTRY_RANK ||
    (ofCountries && spellings.every((code) => code.length > 3 || !code || countryOf(code)));
  const places = new Map<string, Place>();
  return spellings.map((spelling) => {
    const country = ofCodes || (!provincial && spelling.length > 3) ? countryOf(spelling) : undefined;
    if (guessedEncoding && !country && spelling) checkSpelling(spelling);
    const region =
      country?.region ??
      (spelling.normalize('NFC').replace(rank === 0 ? /[\s\p{Cc}_]+/gu : /[\s\p{Cc}]+/gu, ' ') || '(no region)');
    const place = places.get(codeKey(region)) ?? {
      region,
      isCountry: ofCountries && Boolean(country),
      spellings: [],
    };
    places.set(codeKey(region), place);
    place.spellings.push(spelling);
    if (/^\d+$/.test(codeKey(region))) place.region = place.code = fullCode(place.spellings);
    else if (country && /^[A-Z]{2,3}$/.test(spelling)) place.code = spelling;
    return place;
  });
}

/**
 * Of names that differ only in accents or punctuation, each later one with the first. They are one place, unless
 * `areApart` shows two, such as Pará and Para.
 */
export function otherSpellings<T extends { region: string }>(
  places: T[],
  areApart: (first: T, other: T) => boolean,
  notes: Notes,
): Map<T, T> {
  const [byKey, same] = [new Map<string, T>(), new Map<T, T>()];
  for (const place of places) {
    const key = nameKey(place.region);
    // "1.2" and "12" are two codes.
    const first = /\p{L}$/u.test(key) ? byKey.get(key) : undefined;
    const both = `${quoted(first?.region ?? '')} and ${quoted(place.region)}`;
    if (!first) byKey.set(key, place);
    else if (areApart(first, place))
      notes.warn(
        'Names that differ only in accents or punctuation were kept as two regions',
        'If they are one, spell them alike',
        both,
      );
    else {
      notes.warn(
        'Names that differ only in accents or punctuation were taken for one region',
        'If they are two, rename one',
        both,
      );
      same.set(place, first);
    }
  }
  return same;
}

/** The places that a user asks for, by name, by the file's spelling or by ISO code, in that order. */
export function choosePlaces<T extends Place>(places: T[], wanted: string[] | undefined): T[] {
  if (!wanted?.length) return places;
  const by = (keysOf: (place: T) => string[]): Map<string, T> =>
    new Map(
      places.toReversed().flatMap((place) =>
        keysOf(place)
          .filter(Boolean)
          .map((key) => [key, place]),
      ),
    );
  const [byName, byKey, byCode] = [
    by(({ region, spellings }) => [region, ...spellings]),
    by(({ region, spellings }) => [region, ...spellings].map(nameKey)),
    by(({ spellings }) => spellings.map(codeKey)),
  ];
  const chosen = wanted.map((name) => {
    const found =
      byName.get(name) ??
      byKey.get(nameKey(name)) ??
      byCode.get(codeKey(name)) ??
      byName.get(countryOf(name)?.region ?? '');
    if (found) return found;
    const names = places.map(({ region }) => region);
    throw new InputError(
      `It has no region ${quoted(name)}.${suggestion(name, names) || ` It has ${quotedList(names)}. For places in another column, add --region-column.`}`,
    );
  });
  return [...new Set(chosen)];
}
