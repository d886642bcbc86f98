import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  adjacencyMatrix,
  arrivals,
  degrees,
  laplacianMatrix,
  mobilityGraph,
  pick,
  simulateNetwork,
  simulateSeir,
} from '../../lib/index.js';
import { largestGap } from '../support/index.js';

const edge = (from, to, weight) => ({ from, to, weight });
const path = mobilityGraph({ flows: [edge('a', 'b', 1), edge('b', 'c', 1)] });
const model = { latentPeriod: 2.56, infectiousPeriod: 17.82, reproductionNumber: 4.4, days: 60 };
const base = {
  ...model,
  graph: path,
  mobility: 0.43,
  start: '2020-03-01',
  introductions: [{ region: 'a', infectious: 1e-4 }],
};
const infectious = (options, region) => pick(simulateNetwork({ ...base, ...options }).regions, region).infectious;
const GROUPS = ['susceptible', 'exposed', 'infectious', 'recovered'];

describe('the graph', () => {
  const flows = [edge('a', 'b', 2), edge('b', 'a', 3), edge('b', 'c', 4), edge('a', 'c', 1), edge('c', 'c', 9)];

  test('adds both directions, drops loops, and keeps the heaviest edges with all regions', () => {
    const graph = mobilityGraph({ flows });
    expect(adjacencyMatrix(graph)).toEqual([
      [0, 5, 1],
      [5, 0, 4],
      [1, 4, 0],
    ]);
    expect(degrees(graph)).toEqual([6, 9, 5]);
    expect(laplacianMatrix(graph, { normalisation: 'none' })[0]).toEqual([6, -5, -1]);
    expect(laplacianMatrix(graph)[1][1]).toBe(1);
    expect(mobilityGraph({ flows, heaviest: 1 })).toEqual({ regions: ['a', 'b', 'c'], edges: [edge('a', 'b', 5)] });
  });

  test.each([2, 3, 8, 20])('the spectral norm of a path of %i nodes is 2 + 2cos(π/n)', (n) => {
    const graph = mobilityGraph({ flows: Array.from({ length: n - 1 }, (_, k) => edge(`n${k}`, `n${k + 1}`, 1)) });
    expect(1 / laplacianMatrix(graph, { normalisation: 'spectral' })[0][0]).toBeCloseTo(
      2 + 2 * Math.cos(Math.PI / n),
      8,
    );
  });

  test('refuses a negative flow and an unknown region', () => {
    expect(() => mobilityGraph({ flows: [edge('a', 'b', -1)] })).toThrow(/flow from a to b/);
    expect(() => mobilityGraph({ flows, regions: ['a', 'b'] })).toThrow(/"c" is not a region/);
  });
});

describe('the network model', () => {
  test('with no mobility, it is the single-country model', () => {
    const run = simulateNetwork({ ...base, mobility: 0 });
    const alone = simulateSeir({ ...model, scheme: 'backward-euler', initial: { infectious: 1e-4 } });
    for (const group of GROUPS) expect(run.regions[0][group]).toEqual(alone[group]);
    expect(Math.max(...run.regions[1].infectious)).toBe(0);
  });

  test('with no disease, two regions even out as backward Euler says', () => {
    const graph = mobilityGraph({ flows: [edge('a', 'b', 7)] });
    const run = infectious(
      { graph, reproductionNumber: 0, infectiousPeriod: 1e12, introductions: [{ region: 'a', infectious: 1 }] },
      'a',
    );
    expect(
      largestGap(
        run,
        run.map((_, day) => 0.5 + 0.5 / (1 + 2 * 0.43) ** day),
      ),
    ).toBeLessThan(1e-9);
  });

  test('on random graphs and rates, each step solves all 4N implicit equations and keeps fractions proper', () => {
    const names = ['a', 'b', 'c', 'd', 'e'];
    const name = fc.constantFrom(...names);
    const power = (min, max) => fc.integer({ min, max }).map((n) => 10 ** n);
    const flows = fc.array(fc.record({ from: name, to: name, weight: power(-2, 2) }), { maxLength: 10 });
    const numbers = fc.array(power(-1, 4), { minLength: 5, maxLength: 5 });
    const property = fc.property(
      flows,
      power(-3, 3),
      numbers,
      power(-2, 2),
      (flows, mobility, reproductionNumber, latentPeriod) => {
        const graph = mobilityGraph({ flows, regions: names });
        const { regions } = simulateNetwork({ ...base, graph, mobility, reproductionNumber, latentPeriod, days: 4 });
        const laplacian = laplacianMatrix(graph);
        regions.forEach((region, k) => {
          const [s, e, i, r] = GROUPS.map((group) => region[group][4]);
          const [infected, matured, recovered] = [(reproductionNumber[k] / 17.82) * s * i, e / latentPeriod, i / 17.82];
          [-infected, infected - matured, matured - recovered, recovered].forEach((local, c) => {
            const travel = regions.reduce((sum, other, j) => sum - mobility * laplacian[k][j] * other[GROUPS[c]][4], 0);
            expect(region[GROUPS[c]][4] - region[GROUPS[c]][3]).toBeCloseTo(local + travel, 9);
          });
          expect(Math.min(s, e, i, r)).toBeGreaterThanOrEqual(0);
          expect(s + e + i + r).toBeCloseTo(1, 9);
        });
      },
    );
    fc.assert(property, { numRuns: 150 });
  });

  test.each([{ region: 'b' }, { between: ['b', 'a'] }])('%o keeps the disease out until the day it reopens', (what) => {
    const run = infectious({ closures: [{ ...what, reopens: '2020-03-11' }] }, 'c');
    expect(run.findIndex((value) => value > 0)).toBe(11);
  });

  test('a closure changes nothing before its day, and overlapping closures hold until the last ends', () => {
    const [open, closed] = [infectious({}, 'c'), infectious({ closures: [{ region: 'c', from: '2020-03-06' }] }, 'c')];
    expect(closed.slice(0, 6)).toEqual(open.slice(0, 6));
    expect(closed[6]).toBeLessThan(open[6]);
    const closures = [
      { region: 'b', reopens: '2020-03-05' },
      { region: 'b', from: '2020-03-03', reopens: '2020-03-09' },
    ];
    expect(infectious({ closures }, 'b').findIndex((value) => value > 0)).toBe(9);
  });

  test('arrivals come in the order of distance, and never where nothing arrives', () => {
    const rows = arrivals(simulateNetwork({ ...base, closures: [{ region: 'c' }] }), { threshold: 1e-4 });
    expect(rows.map(({ region }) => region)).toEqual(['a', 'b', 'c']);
    expect(rows[0]).toMatchObject({ date: '2020-03-01', day: 0, peakDate: null });
    expect(rows[2]).toMatchObject({ date: null, day: null });
  });

  test.each([
    [{ introductions: [{ region: 'z' }] }, /"z" is not a region/],
    [{ introductions: [{ region: 'a', date: '2020-02-01' }] }, /before the start/],
    [{ closures: [{ region: 'a', from: '2020-03-09', reopens: '2020-03-02' }] }, /cannot reopen/],
    [{ reproductionNumber: [1, 2] }, /2 reproduction numbers for 3 regions/],
    [{ mobility: 1e6 }, /limit is 1000/],
  ])('refuses %j', (change, message) => expect(() => simulateNetwork({ ...base, ...change })).toThrow(message));
});
