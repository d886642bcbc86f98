// What the labels of groups say of which belong to one breakdown, such as two sexes or a run of age bands.
import { nameKey } from '../geography/regions.js';
import { FEMALE, IMPORTED, LOCAL, MALE, NO, REMAINDER, YES } from './vocabulary.js';

/** Groups that cannot have a case in common, by their places in the list of labels. */
export interface Breakdown {
  places: number[];
  /** Every case is in one of them, unless it is not known in which. */
  isComplete: boolean;
}

export interface Labelled {
  breakdowns: Breakdown[];
  /** Age bands that lie within others. */
  nested: number[];
  /** Two age bands that overlap, where no choice of bands has each age once. */
  clash?: [number, number];
  /** Such as "unknown", which may complete any breakdown. */
  remainders: number[];
  /** Those whose labels say nothing. */
  others: number[];
}

interface Band {
  place: number;
  low: number;
  high: number;
  /** A year, or a month. */
  unit: number;
}

export const wordsOf = (label: string): string[] =>
  label
    .replace(/(?<=\p{Ll})(?=\p{Lu})/gu, ' ')
    .split(/[^\p{L}\p{N}]+/u)
    .map(nameKey)
    .filter(Boolean);

/** The ages of a label such as 20-39, 00_04, under 5, 6-11 months or 60+. */
function bandOf(label: string, place: number, ofAges: boolean): Band | undefined {
  const [first, second, ...more] = (label.match(/\d+/g) ?? []).map(Number);
  if (!(first <= 120) || more.length > 0 || label.length > 40) return undefined;
  const unit = /month|monat|mois|mes|\d ?mo?s?\b/i.test(label) ? 1 / 12 : 1;
  const band = (low: number, high: number): Band => ({ place, low, high, unit });
  if (second !== undefined) {
    const inYears = unit < 1 && /y(ea)?rs?\b/i.test(label);
    const high = (second - Number(label.includes('<'))) * (inYears ? 1 : unit);
    return high >= first * unit && second <= 200 ? band(first * unit, high) : undefined;
  }
  if (/≤|<=/.test(label)) return band(0, first * unit);
  if (/<|under|unter|less|below|moins|menor/i.test(label)) return band(0, (first - 1) * unit);
  if (/[+>≥]|plus|over|older|above|more|über|m[aá]s/i.test(label)) return band(first * unit, Infinity);
  return ofAges ? band(first * unit, first * unit) : undefined;
}

/** The fewest bands that have each age once, from the youngest to the oldest that any has. */
function tiling(bands: Band[]): Band[] | undefined {
  const oldest = bands.reduce((most, { high }) => Math.max(most, high), 0);
  const chains = new Map<Band, Band[] | undefined>();
  for (const band of bands.toReversed()) {
    const next = bands.find(
      (own) => own.low >= band.high && own.low > band.low && own.low <= band.high + 1 && chains.get(own),
    );
    chains.set(band, band.high === oldest ? [band] : next && [band, ...(chains.get(next) as Band[])]);
  }
  return chains.get(bands.find((own) => own.low === bands[0].low && chains.get(own)) as Band);
}

function ages(labels: string[], ofAges: boolean): Pick<Labelled, 'nested' | 'clash'> & Breakdown {
  const bands = labels.flatMap((label, place) => bandOf(label, place, ofAges) ?? []);
  bands.sort((a, b) => a.low - b.low || b.high - a.high || 0);
  const overlap = bands.findIndex(({ low }, k) => low < bands[k - 1]?.high);
  const tiles = bands.length > 0 && bands.length <= 200 ? tiling(bands) : undefined;
  const kept = overlap < 0 ? bands : (tiles ?? bands);
  return {
    places: kept.map(({ place }) => place),
    isComplete: tiles?.[0].low === 0 && tiles[tiles.length - 1].high >= 99,
    nested: bands.filter((band) => !kept.includes(band)).map(({ place }) => place),
    ...(overlap >= 0 && !tiles && { clash: [bands[overlap - 1].place, bands[overlap].place] }),
  };
}

/** `ofAges` says that a bare number is an age. */
export function readLabels(labels: string[], ofAges: boolean): Labelled {
  const words = labels.map(wordsOf);
  // As in "case_local" beside "case_imported".
  const shared = labels.length > 1 ? words[0].filter((word) => words.every((own) => own.includes(word))) : [];
  const keys = words.map((own) => own.filter((word) => !shared.includes(word)).join(''));
  const { nested, clash, ...byAge } = ages(labels, ofAges);
  const open = new Set(labels.keys());
  for (const place of [...byAge.places, ...nested]) open.delete(place);
  const take = (test: (key: string) => boolean): number[] =>
    [...open].filter((place) => test(keys[place]) && open.delete(place));
  const remainders = take((key) => REMAINDER.test(key));
  const breakdowns: Breakdown[] = byAge.places.length > 0 ? [byAge] : [];
  function pair(isOne: (key: string) => boolean, isOther: (key: string) => boolean): void {
    const [one, other] = [isOne, isOther].map((test) => [...open].find((place) => test(keys[place])));
    const places = [...new Set([one, other])].filter((place) => place !== undefined);
    for (const place of places) open.delete(place);
    if (places.length > 0) breakdowns.push({ places, isComplete: places.length === 2 });
  }
  for (const [one, other] of [
    [MALE, FEMALE],
    [LOCAL, IMPORTED],
    [YES, NO],
  ]) {
    // One letter alone may as well be the name of a ward.
    const found = [...open].filter((place) => one.test(keys[place]) || other.test(keys[place]));
    const areWords = found.some((place) => keys[place].length > 1);
    if (areWords || (one !== YES && (found.length > 1 || found.length === open.size)))
      pair(
        (key) => one.test(key),
        (key) => other.test(key),
      );
  }
  const known = new Set(keys);
  for (const place of open) {
    const stem = /^(?:non|not|no|un|nicht|sin)(.*)/.exec(keys[place])?.[1];
    if (stem !== undefined && known.has(stem))
      pair(
        (key) => key === keys[place],
        (key) => key === stem,
      );
  }
  // A band that holds all the others is the total, and so has the cases of unknown age too.
  const isTotal = byAge.places.length === 1 && byAge.isComplete && nested.length > 0;
  return { breakdowns, nested: isTotal ? [...nested, ...remainders] : nested, clash, remainders, others: [...open] };
}
