import type { Edge } from '../lib/index.js';
import { randomStream } from '../lib/numerics/random.js';
import { library } from './library.js';
import { medianSeconds, type Finding } from './measure.js';

const NODES = 3000;

function yearOn(edges: number): Record<'people' | 'paper', number> {
  const random = randomStream(1);
  const regions = Array.from({ length: NODES }, (_, k) => `region ${k}`);
  const any = (): string => regions[Math.floor(NODES * random.uniform())];
  const flows = Array.from({ length: 1.2 * edges }, (): Edge => ({
    from: any(),
    to: any(),
    weight: Math.exp(random.normal()),
  }));
  const graph = library.mobilityGraph({ flows, regions, heaviest: edges });
  if (graph.edges.length !== edges) throw new Error(`The graph has ${graph.edges.length} edges, not ${edges}.`);
  const run = { latentPeriod: 2.56, infectiousPeriod: 17.82, reproductionNumber: 4.4, start: '2020-01-01', days: 365 };
  const seeds = [{ region: graph.edges[0].from, infectious: 100 }];
  const populations = regions.map((region) => ({ region, population: 1e5 }));
  const introductions = [{ region: graph.edges[0].from, infectious: 1e-3 }];
  return {
    people: medianSeconds(() => library.simulateTravel({ ...run, populations, flows: graph.edges, seeds }), 3),
    paper: medianSeconds(
      () => library.simulateNetwork({ ...run, model: 'paper', mobility: 0.43, graph, introductions }),
      3,
    ),
  };
}

/** A year on a random graph of 3,000 regions, as the edges grow tenfold. */
export default function network(): Finding[] {
  const sizes = [5000, 50_000, 500_000];
  const times = sizes.map(yearOn);
  return (['people', 'paper'] as const).flatMap((model) =>
    sizes.flatMap((edges, k): Finding[] => {
      const what = `${model}, ${edges.toLocaleString('en')} edges`;
      const seconds = { what: `${what}, seconds`, value: times[k][model] };
      if (k === 0) return [seconds];
      return [
        seconds,
        { what: `${what}, cost against a tenth of them`, value: times[k][model] / times[k - 1][model], atMost: 15 },
      ];
    }),
  );
}
