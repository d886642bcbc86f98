// Some of a country's provinces are not the country, and do not have its people. Few files say that they list all.
import { countryOf, nameKey } from '../geography/regions.js';
import type { Chosen } from './parts.js';
import type { Place } from './places.js';
import { publisherOf } from './publishers.js';
import type { Rows } from './rows.js';
import { LAST_COUNTRY_RANK, PLACES, rankIn, TOTAL, WORLD_REGION } from './vocabulary.js';

/** What the `chosen` rows of a country or a state stand for: all of it, one place in it, or the places that are listed. */
export function placeOfRows(place: Place, { parts, summed, totals }: Chosen, { layout, header, options }: Rows): Place {
  const isWhole = publisherOf(header.keys)?.listsAllPlaces && !options.where?.length;
  if (isWhole || (!place.isCountry && !place.usPopulation)) return place;
  const own = rankIn(PLACES, header.keys[layout.region ?? -1] ?? '');
  const spellings = [place.region, ...place.spellings];
  const liesWithin = (name: string): boolean =>
    name !== '' &&
    ![TOTAL, WORLD_REGION].some((words) => words.test(nameKey(name))) &&
    !spellings.some((spelling) => nameKey(spelling) === nameKey(countryOf(name)?.region ?? name) || spelling === name);
  const within = layout.labels.flatMap((c, k) => {
    const rank = rankIn(PLACES, header.keys[c]);
    if (rank === Infinity || rank <= Math.max(LAST_COUNTRY_RANK, own < Infinity ? own : 0)) return [];
    const names = [...new Set(parts.map(({ labels }) => labels[k]))];
    return summed.includes(k) || (names.length === 1 && liesWithin(names[0]) && !totals.includes(k)) ? [names] : [];
  });
  if (within.length === 0) return place;
  const isOne = within.every(({ length }) => length === 1);
  return { region: isOne ? within[0][0] : `${place.region} (listed places)`, spellings, isCountry: false };
}
