// What the lab's page carries. EUROCONTROL's flights are not in it, as their terms allow no modified copy.
import { readdirSync, readFileSync } from 'node:fs';
import { join, parse } from 'node:path';
import type { CaseSeries } from '../../core/series.js';
import { loadAgentSetup } from '../../datasets/agent-map.js';
import { loadEcdcCases, loadJhuCases, loadPassengerFlows } from '../../datasets/europe.js';
import { datasetsUsed } from '../../datasets/load.js';
import { sourceOf } from '../../datasets/sources.js';
import { project } from '../../geography/land.js';
import { europeOutline } from '../../geography/outline.js';
import { EU_COUNTRIES } from '../../geography/regions.js';
import { PACKAGE_ROOT } from '../../host/node/installation.js';
import type { AgentMap } from '../../models/agents/map.js';
import { agentScenario } from '../../models/agents/scenario.js';
import { mobilityGraph, type MobilityGraph } from '../../models/graph.js';

export interface LabData {
  active: CaseSeries[];
  daily: CaseSeries[];
  graph: MobilityGraph;
  /** SVG paths in a box of 400 by 405. Countries outside the Union have no name. */
  outlines: { region: string; path: string }[];
  map: Omit<AgentMap, 'population' | 'country'> & Record<'population' | 'country', number[]>;
  /** The texts of the gallery, by name. */
  models: Record<string, string>;
  /** The data that some of those can be fitted to, as CSV, by the model's name. */
  modelData: Record<string, string>;
  credits: { file: string; text: string; standIn: boolean }[];
}

const TINY = ['Malta', 'Luxembourg'];
const MAP_CREDIT = ' Borders: Natural Earth.';

function outlines(): LabData['outlines'] {
  const point = ([longitude, latitude]: number[]): string => {
    const { eastKm, northKm } = project(longitude, latitude);
    return `${((eastKm - 2560) / 10).toFixed(1)},${((5380 - northKm) / 10).toFixed(1)}`;
  };
  const shapes = europeOutline(0.02).map(({ id, geometry, properties }) => {
    const region = EU_COUNTRIES.find(({ iso3 }) => iso3 === id)?.region ?? '';
    const dot = TINY.includes(region) && `M${point(properties.centre)}m-5,0a5,5 0 1 0 10,0a5,5 0 1 0 -10,0`;
    return { region, path: dot || geometry.coordinates.map(([ring]) => `M${ring.map(point).join('L')}Z`).join('') };
  });
  const layer = ({ region }: { region: string }): number => Number(region !== '') + Number(TINY.includes(region));
  return shapes.filter(({ path }) => path).sort((a, b) => layer(a) - layer(b));
}

function gallery(extension: string): Record<string, string> {
  const folder = join(PACKAGE_ROOT, 'data', 'models');
  const files = readdirSync(folder).filter((file) => file.endsWith(extension));
  // A model's first line tells an editor where the schema is.
  return Object.fromEntries(
    files.sort().map((file) => [
      parse(file).name,
      readFileSync(join(folder, file), 'utf8')
        .replace(/^#.*\r?\n/, '')
        .replaceAll('\r', ''),
    ]),
  );
}

export async function labData(): Promise<LabData> {
  const { map } = await loadAgentSetup(agentScenario());
  const data = {
    active: (await loadJhuCases()).active,
    daily: await loadEcdcCases(),
    graph: mobilityGraph({ flows: await loadPassengerFlows(), heaviest: 172 }),
    outlines: outlines(),
    models: gallery('.yaml'),
    modelData: gallery('.csv'),
    map: { ...map, population: [...map.population], country: [...map.country] },
  };
  const credits = datasetsUsed().map(({ file, standIn }) => {
    const { publisher, licence } = sourceOf(file);
    const isGrid = file.includes('population');
    const real = `Data: ${publisher}, ${isGrid ? 'shared among our cells. Use this copy for teaching only' : 'cut down to the European Union'}. Terms: ${licence}.`;
    const madeUp = `This view runs on a synthetic stand-in, not on real data.${isGrid ? ' Towns: GeoNames (CC BY 4.0).' : ''}`;
    return { file, standIn, text: (standIn ? madeUp : real) + (file.startsWith('eurostat') ? MAP_CREDIT : '') };
  });
  return { ...data, credits };
}
