// Which of a column's groups count each case once. They are added up only if they are known to be one breakdown.
import { readLabels, wordsOf, type Labelled } from './group-labels.js';
import { equalities, fitsWithin, isPartOf, NEARLY_ALL, sizeOf, sumOf, type Counts, type Sides } from './same-cases.js';

export interface Groups {
  labels: string[];
  /** What the column's header says that they are. */
  are: 'places' | 'ages' | 'groups' | 'unknown';
  counts(this: void): Counts[];
  /** The labels, in lower case, that a larger table has shown to be one breakdown. */
  keptElsewhere?(this: void): Set<string> | undefined;
}

export interface Choice {
  /** Places in the list of groups. */
  kept: number[];
  /** Into how many other sets of several groups the values show the same cases to be split. */
  otherBreakdowns: number;
}

/** The logarithm of the odds that "Madrid city" lies within "Madrid", against any other two places. */
const EVIDENCE_OF_A_NAME = 4;

const without = (places: number[], ...gone: number[][]): number[] => {
  const dropped = new Set(gone.flat());
  return places.filter((place) => !dropped.has(place));
};

/** Whether the labels show that none of these has a case of another. */
function areDisjoint(places: number[], { breakdowns, remainders }: Labelled): boolean {
  const named = without(places, remainders);
  return named.length === 0 || breakdowns.some((own) => without(named, own.places).length === 0);
}

const holdAll = (places: number[], { breakdowns }: Labelled): boolean =>
  breakdowns.some((own) => own.isComplete && without(own.places, places).length === 0);

/** Each two breakdowns, with the cases of unknown group in neither or in one. */
function proposals(open: number[], { breakdowns, remainders, others }: Labelled): Sides[] {
  const sets = [...breakdowns.map(({ places }) => places), others].map((own) => own.filter((k) => open.includes(k)));
  const rest = remainders.filter((k) => open.includes(k));
  return sets.flatMap((one, k) =>
    sets.slice(k + 1).flatMap((other): Sides[] => [
      [one, other],
      [[...one, ...rest], other],
      [one, [...other, ...rest]],
    ]),
  );
}

function isSubtotal(sides: Sides, counts: Counts[]): boolean {
  const [one, several] = sides.toSorted((a, b) => a.length - b.length);
  return one.length === 1 && fitsWithin(sumOf(counts, several), counts[one[0]]);
}

/** One of these places that has the cases of another which is named after it, as of its capital, and that other. */
export function placeAroundAnother(places: number[], counts: Counts[], labels: string[]): number[] | undefined {
  const byName = new Map(places.map((k) => [wordsOf(labels[k]).join(' '), k]));
  const pairs = places.flatMap((part) => {
    const words = wordsOf(labels[part]);
    const shorter = [words.slice(1), words.slice(2), words.slice(0, -1)].filter(({ length }) => length > 0);
    return shorter.flatMap((own) => byName.get(own.join(' ')) ?? []).map((whole) => [whole, part]);
  });
  return pairs.find(([whole, part]) => isPartOf(counts[part], counts[whole], EVIDENCE_OF_A_NAME));
}

interface Reduced {
  open: number[];
  /** The largest set that another was found to equal, and those others. */
  whole: number[];
  copies: number[][];
}

/** Drops one side of each equality, until none is left. */
function reduced(all: number[], counts: Counts[], labelled: Labelled, are: Groups['are']): Reduced {
  const size = (places: number[]): number => sizeOf(sumOf(counts, places));
  const found: Reduced = { open: all, whole: [], copies: [] };
  function next(): Sides | undefined {
    for (const { sides, exact } of equalities(counts, found.open, proposals(found.open, labelled))) {
      if (areDisjoint(sides.flat(), labelled)) continue;
      // Two sources that nearly agree leave a choice to make, and two places are two however alike they are.
      if (sides.flat().length === 2 && (!exact || are === 'places')) continue;
      // Among many small places some sums nearly agree, but seldom with one that is never the smaller.
      if (are === 'places' && !exact && !isSubtotal(sides, counts)) continue;
      return sides.toSorted((a, b) => (exact && a.length - b.length) || size(b) - size(a)) as Sides;
    }
    return undefined;
  }
  for (let sides = next(); sides; sides = found.open.length > 1 ? next() : undefined) {
    const [kept, dropped] = sides;
    found.open = without(found.open, dropped);
    if (size(kept) < NEARLY_ALL * size(found.whole)) continue;
    if (NEARLY_ALL * size(kept) > size(found.whole)) found.copies = [];
    found.whole = kept;
    found.copies.push(dropped);
  }
  return found;
}

/** Where no values add up, as over few days, the labels may still show several breakdowns of about the same cases. */
function largestBreakdown(open: number[], counts: Counts[], labelled: Labelled): number[] | undefined {
  const { breakdowns, remainders, others } = labelled;
  const size = (places: number[]): number => sizeOf(sumOf(counts, places));
  const complete = breakdowns.filter(({ isComplete }) => isComplete).map(({ places }) => places);
  if (complete.length === 0 || others.length > 0 || remainders.some((k) => open.includes(k))) return undefined;
  const largest = complete.reduce((a, b) => (size(b) > size(a) ? b : a));
  return breakdowns.every(({ places }) => size(places) <= size(largest)) ? largest : undefined;
}

/** It is undefined where neither the labels nor the values tell. */
export function oneBreakdown({ labels, are, counts: read, keptElsewhere }: Groups): Choice | undefined {
  const every = [...labels.keys()];
  const labelled: Labelled =
    are === 'places'
      ? { breakdowns: [], nested: [], remainders: [], others: every }
      : readLabels(labels, are === 'ages');
  if (labelled.clash) return undefined;
  const all = without(every, labelled.nested);
  if (all.length === 1 || areDisjoint(all, labelled)) return { kept: all, otherBreakdowns: 0 };

  const counts = read();
  const elsewhere = keptElsewhere?.();
  const alike = all.filter((k) => elsewhere?.has(labels[k].toLowerCase()));
  const held = NEARLY_ALL * Math.max(...counts.slice(0, elsewhere ? undefined : 0).map(sizeOf));
  if (alike.length > 0 && sizeOf(sumOf(counts, alike)) >= held) return { kept: alike, otherBreakdowns: 0 };
  const { open, whole, copies } = reduced(all, counts, labelled, are);
  const choice = (kept: number[] | undefined): Choice | undefined =>
    kept && { kept, otherBreakdowns: [whole, ...copies].filter(({ length }) => length > 1).length - 1 };
  const beside = without(open, whole);
  if (beside.length === 0 || are === 'places' || areDisjoint(open, labelled)) return choice(open);

  // What stands beside the whole is among its cases, or is a further part of a larger whole.
  const top = whole.length > 0 ? whole : [open.reduce((a, b) => (sizeOf(counts[b]) > sizeOf(counts[a]) ? b : a))];
  const [total, rest] = [sumOf(counts, top), without(open, top)];
  const isAll = copies.length > 1 || [whole, ...copies].some((own) => holdAll(own, labelled));
  if (isAll && rest.every((k) => fitsWithin(counts[k], total))) return choice(whole);
  const among = rest.filter((k) => isPartOf(counts[k], total));
  if (whole.length > 0 && among.length === rest.length) return choice(whole);
  const named = labelled.breakdowns.filter(({ places }) => without(places, open).length < places.length);
  if (named.length > 1) return choice(largestBreakdown(open, counts, labelled));
  // Beside two sexes or all ages, a few cases may have a label that we do not know. Many are something else.
  const few = sizeOf(sumOf(counts, without(open, named[0]?.places ?? [], labelled.remainders)));
  const isSplit = !named[0]?.isComplete || few < 0.05 * sizeOf(sumOf(counts, open));
  return are !== 'unknown' && among.length === 0 && !isAll && isSplit ? choice(open) : undefined;
}
