import type { Edge, MobilityGraph } from '../lib/index.js';
import { randomStream } from '../lib/numerics/random.js';
import { library } from './library.js';
import { medianSeconds, type Finding } from './measure.js';

const NODES = 3000;
const YEAR = { latentPeriod: 2.56, infectiousPeriod: 17.82, reproductionNumber: 4.4, start: '2020-01-01', days: 365 };

function randomGraph(edges: number): MobilityGraph {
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
  return graph;
}

function movePeople({ regions, edges }: MobilityGraph): void {
  const populations = regions.map((region) => ({ region, population: 1e5 }));
  library.simulateTravel({ ...YEAR, populations, flows: edges, seeds: [{ region: edges[0].from, infectious: 100 }] });
}

function diffuseFractions(graph: MobilityGraph): void {
  const introductions = [{ region: graph.edges[0].from, infectious: 1e-3 }];
  library.simulateNetwork({ ...YEAR, mobility: 0.43, graph, introductions });
}

function growth(name: string, run: (graph: MobilityGraph) => void, sizes: number[]): Finding[] {
  const seconds = sizes.map((edges) => {
    const graph = randomGraph(edges);
    return medianSeconds(() => run(graph), 3);
  });
  const label = (k: number): string => `${name}, ${sizes[k].toLocaleString('en')} edges`;
  return [
    ...seconds.map((value, k) => ({ what: `${label(k)}, seconds`, value })),
    ...[1, 2].map((k) => ({ what: `${label(k)}, against a tenth`, value: seconds[k] / seconds[k - 1], atMost: 15 })),
  ];
}

/** A year on a random graph of 3,000 regions, as the edges grow tenfold. */
export default function network(): Finding[] {
  return [
    ...growth('people', movePeople, [5000, 50_000, 500_000]),
    ...growth('paper', diffuseFractions, [10_000, 100_000, 1_000_000]),
  ];
}
