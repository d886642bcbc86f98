// Models of any size for the benchmark and the tests, and a distribution that is known exactly.
import type { Model } from '../lib/index.js';
import { randomStream } from '../lib/numerics/random.js';

/** Lists by place and age have the ages of one place together. */
export interface PlacesAndAges extends Record<'contacts' | 'people' | 'seeds' | 'from' | 'to' | 'rate', number[]> {
  ages: number;
  places: number;
  transmission: number;
}

const upTo = (count: number): number[] => Array.from({ length: count }, (_, k) => k);

/** Each place has routes, both ways, to the next and to two at random. */
export function placesAndAges(ages: number, places: number): PlacesAndAges {
  const random = randomStream(ages, places);
  const routes = new Map<string, number[]>();
  for (const from of places > 1 ? upTo(places) : [])
    for (const to of [(from + 1) % places, ...[0, 1].map(() => Math.floor(places * random.uniform()))])
      for (const ends of to === from
        ? []
        : [
            [from, to],
            [to, from],
          ])
        routes.set(ends.join(), ends);
  const [from, to] = [0, 1].map((end) => [...routes.values()].map((ends) => ends[end]));
  return {
    ages,
    places,
    transmission: 0.05,
    contacts: upTo(ages * ages).map((k) => (k % (ages + 1) === 0 ? 4 : 0) + (12 * random.uniform()) / ages),
    people: upTo(ages * places).map(() => Math.round(5000 + 20_000 * random.uniform())),
    seeds: upTo(ages * places).map((k) => (k < ages ? 5 : 0)),
    from,
    to,
    rate: from.map(() => 0.004 * random.uniform()),
  };
}

export function modelOfPlaces({
  ages,
  places,
  transmission,
  contacts,
  people,
  seeds,
  from,
  to,
  rate,
}: PlacesAndAges): Model {
  const rows = (values: number[]): number[][] =>
    upTo(values.length / ages).map((k) => values.slice(k * ages, (k + 1) * ages));
  const leaving: Record<string, Record<string, number>> = {};
  from.forEach((place, k) => ((leaving[`p${place}`] ??= {})[`p${to[k]}`] = rate[k]));
  return {
    strata: { place: upTo(places).map((k) => `p${k}`), age: upTo(ages).map((k) => `a${k}`) },
    parameters: {
      transmission,
      contacts: { over: ['age', 'age'], value: rows(contacts) },
      people: { over: ['place', 'age'], value: rows(people) },
      seeds: { over: ['place', 'age'], value: rows(seeds) },
      leaving: { over: ['place', 'place'], value: leaving },
    },
    compartments: { S: 'people - seeds', E: 0, I: 'seeds', R: 0 },
    flows: {
      infection: 'S -> E at transmission * (1 + 0.2 * cos(2 * pi * t / 365)) * mix(contacts, I / people)',
      onset: 'E -> I at 1 / 2',
      recovery: 'I -> R at 1 / 4',
      waning: 'R -> S at 1 / 200',
    },
    moves: places > 1 ? { travel: 'S, E, I, R at leaving' } : {},
  };
}

/** The chance of each final size of SIR from one case, by following the chance of every state of its chain of events. */
export function finalSizeChances(people: number, R0: number): number[] {
  const sizes = upTo(people + 1).map(() => 0);
  let byInfectious = [0, 1];
  for (let susceptible = people - 1; susceptible >= 0; susceptible--) {
    const infects = (R0 * susceptible) / (R0 * susceptible + people);
    const next = upTo(people + 2).map(() => 0);
    for (let infectious = byInfectious.length - 1; infectious > 0; infectious--) {
      next[infectious + 1] = byInfectious[infectious] * infects;
      byInfectious[infectious - 1] += byInfectious[infectious] * (1 - infects);
    }
    sizes[people - susceptible] = byInfectious[0];
    byInfectious = next.slice(0, people + 1);
  }
  return sizes;
}
