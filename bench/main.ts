// npm run bench -- [NAME...]. Exits with 1 if a target is missed.
import { availableParallelism, cpus } from 'node:os';
import { checkChoice } from '../lib/core/checks.js';
import type { Finding } from './measure.js';

const BENCHMARKS: Record<string, () => Promise<{ default(this: void): Finding[] | Promise<Finding[]> }>> = {
  fits: () => import('./fits.js'),
  network: () => import('./network.js'),
  simulate: () => import('./simulate.js'),
  'model-fits': () => import('./model-fits.js'),
  posteriors: () => import('./posteriors.js'),
  walk: () => import('./walk.js'),
  calibration: () => import('./calibration.js'),
  intervals: () => import('./intervals.js'),
  lags: () => import('./lags.js'),
  nowcasts: () => import('./nowcasts.js'),
  'no-disease': () => import('./no-disease.js'),
  forecasts: () => import('./forecasts.js'),
  agents: () => import('./agents.js'),
  continent: () => import('./continent.js'),
  'own-files': () => import('./own-files.js'),
  parsers: () => import('./parsers.js'),
  publishers: () => import('./publishers.js'),
  lab: () => import('./lab.js'),
  editor: () => import('./editor.js'),
  regions: () => import('./regions.js'),
  reproduce: () => import('./reproduce.js'),
};
const ALL = Object.keys(BENCHMARKS);

process.env.OUTBREAK_REQUIRE_DATA = '1';
const chosen = process.argv.slice(2).map((name) => checkChoice('The benchmark', name, ALL));
console.log(`${cpus()[0].model}, ${availableParallelism()} cores, Node.js ${process.versions.node}`);
for (const name of chosen.length > 0 ? chosen : ALL) {
  console.log(`\n${name}`);
  const benchmark = await BENCHMARKS[name]();
  for (const { what, value, atLeast, atMost } of await benchmark.default()) {
    const met = value >= (atLeast ?? -Infinity) && value <= (atMost ?? Infinity);
    const limits = [atLeast !== undefined && `at least ${atLeast}`, atMost !== undefined && `at most ${atMost}`];
    const target = limits.filter(Boolean).join(', ');
    console.log(
      `  ${what}: ${Number.isInteger(value) ? value : Number(value.toPrecision(3))}${target ? ` (${target}: ${met ? 'met' : 'MISSED'})` : ''}`,
    );
    if (!met) process.exitCode = 1;
  }
}
