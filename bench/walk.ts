import { geometricMean, max } from 'simple-statistics';
import type { WalkSpecification } from '../lib/inference/rt/model-specification.js';
import { branchingEpidemic, type Kind } from './epidemics.js';
import { built } from './library.js';
import { askPeer, type Finding } from './measure.js';

interface StanRun {
  seconds: number;
  essBulk: number;
  rhat: number;
  mean: Record<string, number>;
  sd: Record<string, number>;
}

const KINDS: Kind[] = [
  { shape: 'zigzag', noise: 'overdispersed', reports: 'daily', size: 10_000 },
  { shape: 'sudden', noise: 'Poisson', reports: 'daily', size: 1_000_000 },
];

const { specifyModel } = await built<typeof import('../lib/inference/rt/model-specification.js')>(
  'inference/rt/model-specification.js',
);
const { samplePosterior } = await built<typeof import('../lib/inference/rt/sampling.js')>('inference/rt/sampling.js');
const { chanceOf, roughInfections } =
  await built<typeof import('../lib/inference/rt/walk/density.js')>('inference/rt/walk/density.js');
const { bendPriorOf } = await built<typeof import('../lib/inference/rt/walk/scales.js')>('inference/rt/walk/scales.js');
const { WALK_PRIORS } = await built<typeof import('../lib/inference/rt/walk/priors.js')>('inference/rt/walk/priors.js');
const { localMeans } = await built<typeof import('../lib/inference/rt/rt-from-growth.js')>(
  'inference/rt/rt-from-growth.js',
);
const { WEEKDAY_PATTERNS, weekdayOf, WEEKDAYS } =
  await built<typeof import('../lib/inference/rt/weekdays.js')>('inference/rt/weekdays.js');

/** For a series with a count on every day. `names` gives Stan's name for each of ours. */
function stanJob(problem: WalkSpecification, ours: string[]): object {
  const { window, renewal } = problem;
  const { lead, generationTime, delay } = renewal;
  const days = lead + window.dates.length;
  const { knotDays, memory, widestBend, widestJump, jumpPerBend } = WALK_PRIORS;
  const knots = 1 + Math.ceil((days - 1) / knotDays);
  const dayOf = (name: string): number => ({ R0: 0, Rt: window.dates.length - 1 })[name] ?? Number(name.slice(2, -1));
  const stanName = (name: string): string =>
    WEEKDAYS.includes(name)
      ? `factors[${WEEKDAYS.indexOf(name) + 1}]`
      : name.replace('step', 'weeklyStep').replace(/^R.*/, () => `R[${lead + dayOf(name) + 1}]`);
  return {
    names: Object.fromEntries(ours.map((name) => [name, stanName(name)])),
    start: roughInfections(problem, 5).map(Math.log),
    data: {
      ...{ days, lead, knots, history: generationTime.length, reach: delay.length },
      generation: generationTime.toReversed(),
      delay: delay.toReversed(),
      cases: window.newCases,
      weekday: window.dates.map((date) => weekdayOf(date) + 1),
      chance: [...chanceOf(problem)],
      ...{ memory, widestBend, widestJump, jumpPerBend },
      bendMedian: bendPriorOf(chanceOf(problem)).median,
      firstLevel: Math.log(localMeans(window, 3)[0]),
      meanGeneration: generationTime.reduce((sum, chance, day) => sum + chance * day),
      tents: Array.from({ length: days }, (_, day) =>
        Array.from({ length: knots }, (_, knot) => Math.max(0, 1 - Math.abs((days - 1 - day) / knotDays - knot))),
      ),
      patterns: [0, 1, 2, 3, 4, 5, 6].map((day) => WEEKDAY_PATTERNS.map((pattern) => pattern[day])),
    },
  };
}

/** The default model against the same one in Stan. Our time has all in it: JIT, warm-up, retries and diagnostics. */
export default async function walk(): Promise<Finding[]> {
  const runs = [];
  for (const kind of KINDS) {
    const { cases, generationTime, delay } = branchingEpidemic(kind, 1);
    const problem = specifyModel(cases, { generationTime, delay, allCounts: true, from: cases.dates[14] });
    const before = process.cpuUsage();
    const fit = await samplePosterior(problem, {});
    const names = Object.keys(fit.parameters).filter((name) => !['E0', 'I0'].includes(name));
    const job = stanJob(problem as WalkSpecification, names);
    runs.push({ fit, names, job, seconds: process.cpuUsage(before).user / 1e6 });
  }
  const jobs = runs.map(({ job }) => job);
  const stan = askPeer<StanRun[]>('Rscript', ['bench/peers/walk.R'], jobs);
  const gaps = runs.flatMap(({ fit, names }, k) =>
    names.map((name) => Math.abs(fit.parameters[name].mean - stan[k].mean[name]) / stan[k].sd[name]),
  );
  const [ours, theirs] = [runs.map(({ fit, seconds }) => ({ ...fit, seconds })), stan].map((list) =>
    geometricMean(list.map(({ essBulk, seconds }) => essBulk / seconds)),
  );
  return [
    { what: 'Stan: ESS a CPU second', value: theirs },
    { what: 'ours: ESS a CPU second', value: ours },
    { what: 'times Stan', value: ours / theirs, atLeast: 20 },
    { what: "largest gap between the two posteriors' means, in sds", value: max(gaps), atMost: 0.3 },
  ];
}
