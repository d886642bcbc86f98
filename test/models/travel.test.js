import { describe, expect, test } from 'vitest';
import { finalSize, pick, simulateTravel } from '../../lib/index.js';
import { largestGap } from '../support/index.js';

const sized = (sizes) => Object.entries(sizes).map(([region, population]) => ({ region, population }));
const edge = (from, to, weight) => ({ from, to, weight });
const both = (from, to, weight) => [edge(from, to, weight), edge(to, from, weight)];
const base = {
  populations: sized({ city: 1e6, town: 5e4, village: 2000 }),
  flows: [...both('city', 'town', 500), ...both('town', 'village', 20)],
  seeds: [{ region: 'city', infectious: 10 }],
  reproductionNumber: 2,
  latentPeriod: 2,
  infectiousPeriod: 4,
  start: '2027-01-01',
  days: 250,
};
const run = (change) => simulateTravel({ ...base, ...change });
const arrival = (region, change) => {
  const { dates, regions } = run(change);
  return dates.indexOf(pick(regions, region).arrival);
};
const total = (regions, of) => regions.reduce((sum, own) => sum + of(own), 0);

/** The people in S, E, I and R of the three places by day, from the equations written out, by Runge and Kutta's method. */
function literal(scale = 1, isCut = () => false) {
  const sizes = [1e6, 5e4, 2000];
  const slopes = (x, day) =>
    x.map(([s, e, i], k) => {
      const infected = (0.5 * s * i) / sizes[k];
      const travellers = (j) => scale * ({ 1: isCut(day) ? 0 : 500, 3: 20 }[j + k] ?? 0);
      return [-infected, infected - e / 2, e / 2 - i / 4, i / 4].map((own, c) =>
        x.reduce((sum, other, j) => sum + travellers(j) * (other[c] / sizes[j] - x[k][c] / sizes[k]), own),
      );
    });
  const move = (x, k, h) => x.map((place, n) => place.map((value, c) => value + h * k[n][c]));
  let x = sizes.map((size, k) => (k === 0 ? [size - 10, 0, 10, 0] : [size, 0, 0, 0]));
  const days = [x];
  for (let day = 0; day < 150; day++, days.push(x))
    for (let step = 0; step < 10; step++) {
      const k = [slopes(x, day)];
      for (const h of [0.05, 0.05, 0.1]) k.push(slopes(move(x, k.at(-1), h), day));
      x = [1, 2, 2, 1].reduce((y, weight, n) => move(y, k[n], (0.1 * weight) / 6), x);
    }
  return days;
}
const villageArrival = (days) => days.findIndex((x) => x[2][1] + x[2][2] >= 1);

describe('people who travel', () => {
  test('ten sick villagers stay ten with no transmission, and even out over the people', () => {
    const { regions } = run({
      populations: sized({ city: 1e6, village: 2000 }),
      flows: both('city', 'village', 50),
      seeds: [{ region: 'village', infectious: 10 }],
      reproductionNumber: 0,
      days: 40,
    });
    const rate = 50 / 2000 + 50 / 1e6;
    expect(total(regions, (own) => own.everInfected * own.population)).toBeCloseTo(10, 9);
    expect(regions[0].everInfected * 1e6).toBeCloseTo(((10 * 1e6) / 1.002e6) * (1 - Math.exp(-40 * rate)), 6);
    // Each leaves before recovering with this chance.
    expect(regions[0].imported).toBeCloseTo((10 * 0.025) / (0.025 + 0.25), 1);
  });

  test('follow the equations through a closure and a reopening, and every region keeps its size', () => {
    const { regions } = run({ days: 150, closures: [{ region: 'city', from: '2027-01-21', reopens: '2027-03-02' }] });
    const truth = literal(1, (day) => day >= 20 && day < 60);
    regions.forEach(({ infectious, population, finalPopulation }, k) => {
      expect(
        largestGap(
          infectious,
          truth.map((x) => x[k][2] / population),
        ),
      ).toBeLessThan(1e-7);
      expect(finalPopulation / population).toBeCloseTo(1, 10);
    });
  });

  test('a tenth of the flows, or cutting the origin off, delays the arrival as the equations say', () => {
    const flows = base.flows.map((flow) => ({ ...flow, weight: flow.weight / 10 }));
    const closures = [{ region: 'city', from: '2027-01-21' }];
    const [open, tenth, cut] = [{}, { flows }, { closures }].map((change) => arrival('village', change));
    expect([open, tenth, cut]).toEqual([literal(), literal(0.1), literal(1, (day) => day >= 20)].map(villageArrival));
    expect(Math.min(tenth, cut)).toBeGreaterThan(open);
    expect(arrival('village', { closures: [{ region: 'city' }] })).toBe(-1);
  });

  test('infect the final size everywhere, and clean input gives no warning', () => {
    const { regions, warnings } = run({ days: 400 });
    for (const { everInfected } of regions) expect(everInfected).toBeCloseTo(finalSize(2), 2);
    expect(warnings).toEqual([]);
  });

  test.each([
    [
      { flows: [edge('city', 'town', 500), edge('village', 'town', 20)] },
      [/2 routes.*as many were taken to come back/],
    ],
    [
      { flows: [edge('city', 'town', 900), edge('town', 'city', 100), ...base.flows.slice(2)] },
      [/1 route.*their mean/],
    ],
    [{ flows: [edge('city', 'town', 500), edge('village', 'town', 20)], routes: 'each-way' }, []],
    [{ flows: [edge('city', 'town', 1000), edge('village', 'town', 40)], routes: 'two-way-total' }, []],
    [{ flows: base.flows.map((flow) => ({ ...flow, weight: 365 * flow.weight })), per: 'year' }, []],
  ])('the same travel can be listed as %j', (change, warnings) => {
    const other = run(change);
    expect(largestGap(other.regions[2].infectious, run().regions[2].infectious)).toBeLessThan(1e-12);
    expect(other.warnings).toEqual(warnings.map((text) => expect.stringMatching(text)));
  });

  test('one-way routes drain a region only on request, and not in silence', () => {
    const { regions, warnings } = run({ flows: [edge('village', 'city', 20)], routes: 'one-way', days: 100 });
    expect(regions[2].finalPopulation).toBeCloseTo(2000 / Math.E, 3);
    expect(total(regions, (own) => own.finalPopulation)).toBeCloseTo(1_052_000, 5);
    expect(warnings).toEqual([expect.stringMatching(/village from 2,000 to 736 people/)]);
  });

  test.each([
    [{ closures: [{ region: 'city', from: '2027-01-03' }] }, /less than one infected traveller, such as town/],
    [{ closures: [{ region: 'city', from: '2029-01-01' }] }, /changes nothing/],
    [{ seeds: [{ region: 'city', infectious: 1e-5 }] }, /less than one person in city/],
    [{ flows: both('city', 'village', 1500) }, /1,500 travellers a day would leave village/],
    [
      { populations: sized({ city: 6e7, town: 8e7, village: 2000 }), flows: both('city', 'town', 7e6) },
      /leave city.*year/,
    ],
  ])('warns of %j', (change, warning) => expect(run(change).warnings).toEqual([expect.stringMatching(warning)]));

  test.each([
    [
      { flows: both('city', 'village', 7300) },
      /7,300 travellers a day would leave village, which has 2,000 people.*year/,
    ],
    [{ flows: both('city', 'port', 1) }, /"port" is not a region/],
    [{ flows: both('city', 'town', -1) }, /flow from city to town/],
    [{ populations: sized({ city: 1e6, town: 0, village: 9 }) }, /population of town/],
    [{ seeds: [{ region: 'village', infectious: 2001 }] }, /village has 2,000 people/],
    [{ seeds: [{ region: 'village', cases: 1 }] }, /no setting "cases"/],
    [{ infectiousPeriod: undefined }, /infectiousPeriod/],
  ])('refuses %j', (change, message) => expect(() => run(change)).toThrow(message));
});
