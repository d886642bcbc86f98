import { geometricMean, min, sum } from 'simple-statistics';
import { built, library } from './library.js';
import { askPeer, type Finding } from './measure.js';

interface Run {
  seconds: number;
  essBulk: number;
  rhat: number;
  gradients: number;
}

const MODEL = { model: 'tanh', likelihood: 'paper', until: '2020-04-24' } as const;

function describe(name: string, runs: Run[]): Finding[] {
  return [
    { what: `${name}: CPU seconds`, value: sum(runs.map((run) => run.seconds)) },
    { what: `${name}: million gradients`, value: sum(runs.map((run) => run.gradients)) / 1e6 },
    { what: `${name}: converged`, value: runs.filter((run) => run.rhat <= 1.01 && run.essBulk >= 400).length },
    { what: `${name}: ESS a CPU second`, value: geometricMean(runs.map((run) => run.essBulk / run.seconds)) },
  ];
}

/** The 27 posteriors of Table 3, against Stan. Our time has all in it: JIT, the search for modes, warm-up, diagnostics. */
export default async function posteriors(): Promise<Finding[]> {
  const { specifyModel } = await built<typeof import('../lib/inference/rt/model-specification.js')>(
    'inference/rt/model-specification.js',
  );
  const { samplePosterior } = await built<typeof import('../lib/inference/rt/sampling.js')>('inference/rt/sampling.js');
  const cases = await library.loadEcdcCases();
  const problems = cases.map((series) => specifyModel(series, MODEL));
  const ours: Run[] = [];
  for (const problem of problems) {
    const before = process.cpuUsage();
    const fit = await samplePosterior(problem, {});
    const { user, system } = process.cpuUsage(before);
    ours.push({ ...fit, seconds: (user + system) / 1e6 });
  }

  process.env.OUTBREAK_NO_CACHE = '1';
  const started = performance.now();
  await library.fitReproduction({ ...MODEL, cases });
  const threaded = [
    { what: 'all 27 on all cores, seconds', value: (performance.now() - started) / 1000, atMost: 60 },
    { what: 'peak memory, MB', value: process.resourceUsage().maxRSS / 1024, atMost: 1000 },
  ];
  delete process.env.OUTBREAK_NO_CACHE;

  const job = problems.map(({ window, population }) => ({ total: window.cumulative, population }));
  const stan = askPeer<Run[]>('Rscript', ['bench/peers/posteriors.R'], job);
  const ratios = ours.map((run, k) => run.essBulk / run.seconds / (stan[k].essBulk / stan[k].seconds));
  return [
    ...describe('Stan', stan),
    ...describe('ours', ours),
    { what: 'times Stan, geometric mean', value: geometricMean(ratios), atLeast: 15 },
    { what: 'times Stan, in the worst country', value: min(ratios) },
    ...threaded,
  ];
}
