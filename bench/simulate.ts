import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import Papa from 'papaparse';
import { median } from 'simple-statistics';
import type { Model, SimulateOptions, Simulation } from '../lib/index.js';
import { editToPicture } from './lab.js';
import { library } from './library.js';
import { askPeer, type Finding } from './measure.js';
import { finalSizeChances, modelOfPlaces, placesAndAges } from './models.js';

const { readModel, simulateModel } = library;
const MODELS = 'test/fixtures/models';
const DAYS = 365;
/** The references' daily totals are differences of running totals, and so are no surer than this many people. */
const REFERENCE_ERROR = 1e-10;

/** The median of some calls, after as many to warm up. Each goes from the model to its outcomes. */
async function timed(
  model: Model,
  options: SimulateOptions,
  calls: number,
): Promise<{ seconds: number; cpu: number; simulation: Simulation }> {
  const taken: { seconds: number; cpu: number; simulation?: Simulation }[] = [];
  for (let call = 0; call < 2 * calls; call++) {
    const [started, used] = [performance.now(), process.cpuUsage()];
    const simulation = await simulateModel(model, options);
    const { user, system } = process.cpuUsage(used);
    taken.push({
      seconds: (performance.now() - started) / 1000,
      cpu: (user + system) / 1e6,
      simulation: call === 0 ? simulation : undefined,
    });
  }
  const [seconds, cpu] = (['seconds', 'cpu'] as const).map((key) => median(taken.slice(calls).map((own) => own[key])));
  return { seconds, cpu, simulation: taken[0].simulation as Simulation };
}

async function againstReference(name: string): Promise<Finding> {
  const text = readFileSync(`${MODELS}/${name}.expected.csv`, 'utf8');
  const rows = Papa.parse<Record<string, number>>(text, {
    header: true,
    dynamicTyping: true,
    skipEmptyLines: true,
  }).data;
  const { runs } = await simulateModel(await readModel(`${MODELS}/${name}.yaml`), { days: rows[rows.length - 1].t });
  const errors = rows.flatMap(({ t, ...row }) =>
    Object.entries(row).map(([series, value]) => (Math.abs(runs[0][series][t] - value) - REFERENCE_ERROR) / value),
  );
  return { what: `${name}: largest relative error`, value: Math.max(...errors), atMost: 1e-5 };
}

async function finalSizes(): Promise<Finding> {
  const [people, runs] = [30, 200_000];
  const model = {
    compartments: { S: people - 1, I: 1, R: 0 },
    flows: { infection: `S -> I at 2 * I / ${people}`, recovery: 'I -> R at 1' },
  };
  const counts = new Array<number>(people + 1).fill(0);
  for (const { R } of (await simulateModel(model, { days: 40, stochastic: true, runs })).runs) counts[R[40]]++;
  const square = finalSizeChances(people, 2).reduce(
    (sum, chance, size) => (size > 0 ? sum + (counts[size] - runs * chance) ** 2 / (runs * chance) : sum),
    0,
  );
  return {
    what: 'final sizes among 30: chi-square on 29 degrees of freedom, whose 99.9% point is 58.3',
    value: square,
    atMost: 58.3,
  };
}

async function againstDeSolve(ages: number, places: number, compiled: string): Promise<Finding[]> {
  const given = placesAndAges(ages, places);
  const { seconds, simulation } = await timed(modelOfPlaces(given), { days: DAYS }, places > 1 ? 3 : 100);
  const { series } = simulation.quantities.find(({ name }) => name === 'I') as Simulation['quantities'][0];
  const infectious = simulation.times.flatMap((t) =>
    t > 0 && t % 10 === 0 ? [series.map((name) => simulation.runs[0][name][t])] : [],
  );
  const peer = askPeer<Record<'error' | 'inR' | 'inC', number>>('Rscript', ['bench/peers/simulate.R'], {
    ...given,
    infectious,
    days: DAYS,
    library: compiled,
  });
  const what = `${ages} ages by ${places} places`;
  return [
    { what: `${what}: milliseconds`, value: 1000 * seconds },
    { what: `${what}: largest relative error`, value: peer.error, atMost: 1e-5 },
    { what: `${what}: speed against deSolve in R`, value: peer.inR / seconds, atLeast: 20 },
    { what: `${what}: speed against deSolve in C`, value: peer.inC / seconds, atLeast: 1 },
  ];
}

async function growth(): Promise<Finding> {
  const seconds = async (places: number): Promise<number> =>
    (await timed(modelOfPlaces(placesAndAges(3, places)), { days: DAYS }, 2)).seconds;
  return {
    what: 'cost of 3,000 places against 300, with ten times the links',
    value: (await seconds(3000)) / (await seconds(300)),
    atMost: 15,
  };
}

async function againstC(program: string, stepsADay: number): Promise<Finding> {
  const [runs, days] = [10_000, 30];
  const options = { days, runs, stochastic: true, step: stepsADay ? 1 / stepsADay : undefined, threads: 1 };
  const { cpu, simulation } = await timed(await readModel(`${MODELS}/school.yaml`), options, 3);
  const peers = [0, 1, 2].map(() => askPeer<number[]>(program, [runs, days, stepsADay].map(String), null));
  const ours = simulation.runs.reduce((sum, { R }) => sum + R[days], 0) / runs;
  if (Math.abs(ours / peers[0][1] - 1) > 0.04)
    throw new Error(`The mean final size is ${ours}, and that of the peer ${peers[0][1]}.`);
  return {
    what: `10,000 ${stepsADay ? 'stepped' : 'exact'} runs: speed against C, for each CPU second`,
    value: median(peers.map(([seconds]) => seconds)) / cpu,
    atLeast: 2,
  };
}

/** Models from their text, beside deSolve and plain C. */
export default async function simulate(): Promise<Finding[]> {
  const folder = mkdtempSync(join(tmpdir(), 'outbreak-bench-'));
  const [shared, program] = [join(folder, 'simulate.so'), join(folder, 'outbreaks')];
  execFileSync('cc', ['-O2', '-shared', '-fPIC', 'bench/peers/simulate.c', '-lm', '-o', shared]);
  execFileSync('cc', ['-O2', 'bench/peers/outbreaks.c', '-lRmath', '-lm', '-o', program]);
  const findings = [
    await againstReference('ages'),
    await againstReference('towns'),
    await finalSizes(),
    ...(await againstDeSolve(3, 1, shared)),
    ...(await againstDeSolve(16, 100, shared)),
    await growth(),
    await againstC(program, 8),
    await againstC(program, 0),
    await editToPicture(),
  ];
  rmSync(folder, { recursive: true });
  return findings;
}
