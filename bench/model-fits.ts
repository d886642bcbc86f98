import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import Papa from 'papaparse';
import { geometricMean, mean, median, sampleStandardDeviation } from 'simple-statistics';
import type { Model, ModelFit, Summary } from '../lib/index.js';
import { library } from './library.js';
import { askPeer, seconds, type Finding } from './measure.js';
import { calibration } from './model-calibration.js';
import { sampleWithStan } from './stan.js';

const MODELS = 'test/fixtures/models';
const SEEDS = [1, 2, 3];
type Row = Record<string, number>;
type Printed = Pick<ModelFit, 'parameters' | 'cpuSeconds'> & { logLikelihood: number };

const rowsOf = <T = Row>(file: string): T[] =>
  Papa.parse<T>(readFileSync(`${MODELS}/${file}`, 'utf8'), { header: true, dynamicTyping: true, skipEmptyLines: true })
    .data;
const column = (rows: Row[], name: string): number[] => rows.map((row) => row[name]);
const valueOf = ({ parameters = {} }: Model, name: string): unknown =>
  (parameters[name] as { value?: unknown }).value ?? parameters[name];

/** In a process of its own, so that all its compiling counts. */
function command(name: string, ...flags: string[]): Printed {
  const args = [
    'dist/cli/main.js',
    'fit',
    `${MODELS}/${name}.csv`,
    '--model',
    `${MODELS}/${name}.yaml`,
    '--json',
    ...flags,
  ];
  return askPeer<{ regions: Printed[] }>(process.execPath, args, null).regions[0];
}

interface Peer {
  program: string;
  chains: number;
  /** Stan takes half an hour for a chain of its usual length on some. Of a shorter one, its warm-up is not counted. */
  shortened?: number;
  data(rows: Row[], model: Model): object;
  /** Stan's name for one of ours, where it differs. */
  named?(series: string): string;
}

const PEERS: Record<string, Peer> = {
  school: { program: 'school', chains: 4, data: (rows) => ({ n: rows.length, in_bed: column(rows, 'in_bed') }) },
  streams: {
    program: 'streams',
    chains: 2,
    data(rows, model) {
      const day = rows.findIndex(({ tested }) => tested > 0);
      const [toReport, toDeath] = ['toReport', 'toDeath'].map((name) => valueOf(model, name));
      return {
        ...rows[day],
        n: rows.length,
        day: day + 1,
        cases: column(rows, 'cases'),
        deaths: column(rows, 'deaths'),
        toReport,
        toDeath,
        date: undefined,
      };
    },
  },
  groups: {
    program: 'groups',
    chains: 1,
    shortened: 150,
    data(rows, model) {
      const cases = Array.from({ length: rows.length / 6 }, (_, week) =>
        column(rows.slice(6 * week, 6 * week + 6), 'cases'),
      );
      return { weeks: cases.length, cases, contacts: valueOf(model, 'contacts'), people: valueOf(model, 'people') };
    },
    named: (series) => series.replace(/\[(.)\]/, (_, age: string) => `.${'abcdef'.indexOf(age) + 1}`),
  },
  walk: {
    program: 'seir-walk',
    chains: 1,
    shortened: 300,
    data: (rows, model) => ({
      weeks: rows.length / 7,
      cases: column(rows, 'cases'),
      toReport: valueOf(model, 'toReport'),
    }),
    named: (series) => series.replace(/\[(\d+)\]/, (_, t: string) => `.${Number(t) / 7 + 1}`),
  },
};

/** The largest gap in any mean or sd, in the other's sds. */
function largestGap(ours: Record<string, Summary>, others: [string, { mean: number; sd: number }][]): number {
  return Math.max(
    ...others.flatMap(([name, own]) =>
      [ours[name].mean - own.mean, ours[name].sd - own.sd].map((gap) => Math.abs(gap) / own.sd),
    ),
  );
}

/** Stan starts at our medians, so that it loses no time in finding the mode. */
function startFor({ parameters }: Printed): object {
  const medians = (name: string): number[] =>
    Object.entries(parameters).flatMap(([own, { median: value }]) => (own.startsWith(`${name}[`) ? value : []));
  const scalars = Object.fromEntries(
    Object.entries(parameters).flatMap(([name, own]) => (name.includes('[') ? [] : [[name, own.median]])),
  );
  const walk = medians('Rt').slice(0, -1);
  const z = walk.slice(1).map((R, k) => Math.log(R / walk[k]) / scalars.step);
  return { ...scalars, logSusceptibility: medians('susceptibility').map(Math.log), first: walk[0], z };
}

async function againstStan(name: string): Promise<{ ratio: number; findings: Finding[] }> {
  const [peer, model] = [PEERS[name], await library.readModel(`${MODELS}/${name}.yaml`)];
  const fits = SEEDS.map((seed) => command(name, '--seed', `${seed}`));
  const stan = sampleWithStan(
    `bench/peers/${peer.program}.stan`,
    peer.data(rowsOf(`${name}.csv`), model),
    startFor(fits[0]),
    peer.chains,
    peer.shortened ?? 1000,
  );
  const theirs = Object.keys(fits[0].parameters).flatMap((series): [string, Summary][] => {
    const chains = stan.draws[peer.named?.(series) ?? series];
    return chains ? [[series, library.summariseDraws(chains)]] : [];
  });
  const least = (all: Summary[]): number => Math.min(...all.map(({ essBulk }) => essBulk));
  const [ours, peers] = [
    median(fits.map((fit) => least(Object.values(fit.parameters)) / fit.cpuSeconds)),
    least(theirs.map(([, own]) => own)) / (stan.seconds.sampling + (peer.shortened ? 0 : stan.seconds.warmup)),
  ];
  const gaps = theirs.map(([series, { mean: middle, essBulk }]) => {
    const own = fits[0].parameters[series];
    return Math.abs(own.mean - middle) / own.sd / Math.sqrt(1 / essBulk + 1 / own.essBulk);
  });
  return {
    ratio: ours / peers,
    findings: [
      { what: `${name}: smallest bulk ESS for each CPU second`, value: ours },
      { what: `${name}: against Stan`, value: ours / peers, atLeast: 3 },
      { what: `${name}: largest gap from Stan's means, in standard errors`, value: Math.max(...gaps), atMost: 4 },
    ],
  };
}

function againstReference(name: string): Finding {
  const expected = rowsOf<{ parameter: string; mean: number; sd: number }>(`${name}.expected.csv`);
  const value = largestGap(
    command(name, '--draws', '10000').parameters,
    expected.map((own) => [own.parameter, own]),
  );
  return { what: `${name}: largest gap from the reference on a long run, in sds`, value, atMost: 0.1 };
}

function againstFilter(): Finding[] {
  const [folder, particles, runs] = [mkdtempSync(join(tmpdir(), 'outbreak-bench-')), '200000', 6];
  execFileSync('cc', ['-O2', 'bench/peers/particles.c', '-lRmath', '-lm', '-o', join(folder, 'particles')]);
  const lines = execFileSync(join(folder, 'particles'), [particles, '3'], { encoding: 'utf8' }).trim().split('\n');
  rmSync(folder, { recursive: true });
  const given = ['beta=1.8', 'gamma=0.5', 'dispersion=0.1'].flatMap((own) => ['--set', own]);
  const ours = Array.from({ length: runs }, (_, seed) =>
    command('school', ...given, '--stochastic', '--step', '0.125', '--particles', particles, '--seed', `${seed}`),
  );
  const values = ours.map(({ logLikelihood }) => logLikelihood);
  const error = Math.hypot(0.01, sampleStandardDeviation(values) / Math.sqrt(runs));
  return [
    {
      what: 'filter: gap of the log-likelihood from -61.73, in standard errors',
      value: Math.abs(mean(values) + 61.73) / error,
      atMost: 2.5,
    },
    {
      what: 'filter: speed against C, for each CPU second',
      value: median(lines.map((line) => Number(line.split(' ')[1]))) / median(ours.map((own) => own.cpuSeconds)),
      atLeast: 2,
    },
  ];
}

/** Fits of model files, beside CmdStan and a particle filter in C. */
export default async function modelFits(): Promise<Finding[]> {
  const compared = [];
  for (const name of Object.keys(PEERS)) compared.push(await againstStan(name));
  return [
    ...compared.flatMap(({ findings }) => findings),
    {
      what: 'against Stan, as a geometric mean',
      value: geometricMean(compared.map(({ ratio }) => ratio)),
      atLeast: 10,
    },
    ...['school', 'streams'].map(againstReference),
    {
      what: 'school: seconds from command to answer',
      value: median(SEEDS.map(() => seconds(() => command('school')))),
      atMost: 1.3,
    },
    ...againstFilter(),
    ...(await calibration()),
  ];
}
