import { beforeAll, expect, test } from 'vitest';
import { between, loadEcdcCases, loadJhuCases, loadPassengerFlows, simulateAgents } from '../../dist/index.js';
import { afterCells } from '../support/cells.js';
import { DATA, needing } from '../support/index.js';

needing({ 'the datasets': DATA }, "the tables that the papers' notebooks derive with danfo", () => {
  let derived;
  beforeAll(async () => {
    derived = await afterCells({
      jhu: [
        'travel-restrictions/2.3-parameter-identification.ipynb',
        'active',
        "{ confirmed, recovered, deaths: seriesOf('deaths'), active }",
      ],
      flows: ['travel-restrictions/2.2-mobility-model.ipynb', 'flows'],
      ecdc: [
        'reproduction-number/2.2-machine-learning.ipynb',
        'cases',
        "{ cases, totals: totals.loc({ columns: ['region', 'date', 'total'] }).values }",
      ],
      people: ['what-if-europe/1-initialisation.ipynb', 'peopleByCountry', 'peopleByCountry.values'],
    });
  });

  test("Johns Hopkins' cases equal the library's", async () => {
    expect(derived.jhu).toEqual(await loadJhuCases());
  });

  test("the flows equal the library's", async () => {
    const byPair = (flows) => flows.toSorted((a, b) => a.from.localeCompare(b.from) || a.to.localeCompare(b.to));
    expect(derived.flows.length).toBeGreaterThan(172);
    expect(byPair(derived.flows)).toEqual(byPair(await loadPassengerFlows()));
  });

  test("ECDC's file gives the library's cases, and their running totals", async () => {
    const { cases, totals } = derived.ecdc;
    const loaded = (await loadEcdcCases()).map((series) => between(series, { until: '2020-04-24' }));
    expect(cases).toEqual(loaded);
    const expected = loaded.flatMap(({ region, dates, values }) => {
      let total = 0;
      return values.flatMap((count, day) => (count === null ? [] : [[region, dates[day], (total += count)]]));
    });
    expect(totals.toSorted()).toEqual(expected.toSorted());
  });

  test("the people by country are those of the library's map", async () => {
    // With cells of 10 km, no square of the grid is shared between two.
    const { map } = await simulateAgents({ agents: 1e6, days: 0, cellKm: 10 }, { cache: false });
    const people = {};
    map.population.forEach((count, cell) => {
      const region = map.countries[map.country[cell] - 1];
      if (count > 0) people[region] = (people[region] ?? 0) + count;
    });
    expect(Object.fromEntries(derived.people.filter(([, count]) => count > 0))).toEqual(people);
    // Germany, which lies wholly on the map, had 82.8 million people in 2018.
    expect(people.Germany / 82.8e6).toBeCloseTo(1, 2);
  });
});
