import { mean } from 'simple-statistics';
import { ALL_KINDS, branchingEpidemic, gosticEpidemic, KINDS, type Epidemic } from './epidemics.js';
import { library } from './library.js';
import type { Finding } from './measure.js';
import { mixedEpidemic, OTHER_SHAPES, SIZES, TUNED_SHAPES, type Size } from './mixed-epidemics.js';

/** No setting was chosen on these seeds. */
const SEEDS = [101, 102, 103, 104];
const MIXED_SEEDS = Array.from({ length: 10 }, (_, k) => 101 + k);
/** What a 95% interval should cover, in each class of size. */
const NOMINAL = { atLeast: 93, atMost: 97 };
const SHORT = { chains: 2, warmup: 100, draws: 200, retries: 0, cache: false };

interface Day {
  truth: number;
  median: number;
  lower: number;
  upper: number;
  /** The median R were all susceptible. */
  basic?: number;
  /** Whether the answer is given for this day. */
  isHeadline?: boolean;
}

async function estimate(
  { cases, truth, generationTime, delay }: Epidemic,
  disease?: string,
): Promise<Map<string, Day>> {
  const times = disease ? { generationTime, disease } : { generationTime, delay };
  const { fits } = await library.fitReproduction({ cases: [cases], ...times, ...SHORT });
  const { dates, effective, reproduction, firmUntil } = library.posteriorBands(fits[0]);
  const { median, lower, upper } = effective;
  const first = cases.dates.indexOf(dates[0]);
  return new Map(
    dates.map((date, k) => [
      date,
      {
        truth: truth[first + k],
        median: median[k],
        lower: lower[k],
        upper: upper[k],
        basic: reproduction.median[k],
        isHeadline: date === firmUntil,
      },
    ]),
  );
}

/** EpiEstim's windows of a week, each dated by its middle less the mean delay. */
function shiftedWindows({ cases, truth, generationTime, delay }: Epidemic): Map<string, Day> {
  const days = new Map<string, Day>();
  for (const { end, mean: median, lower, upper } of library.estimateRt(cases, {
    serialInterval: generationTime,
    epiestim: true,
  }).windows) {
    const date = library.addDays(end, -3 - Math.round(delay.mean));
    const own = truth[cases.dates.indexOf(date)];
    if (own && median !== null && lower !== null && upper !== null)
      days.set(date, { truth: own, median, lower, upper });
  }
  return days;
}

const covers = ({ truth, lower, upper }: Day): number => 100 * Number(lower <= truth && truth <= upper);
const intervalScore = ({ truth, lower, upper }: Day): number =>
  upper - lower + 40 * Math.max(0, lower - truth, truth - upper);

/** The first day after `from` on which R has crossed 1, with the share of the day before that it took. */
function crossing(values: number[], from: number): number {
  const day = values.findIndex((value, k) => k > from && (value - 1) * (values[k - 1] - 1) <= 0);
  return day - (values[day] - 1) / (values[day] - values[day - 1]);
}

async function gostic(meanDelay: number, mostError: number): Promise<Finding[]> {
  const runs = await Promise.all(
    SEEDS.map(async (seed) => [...(await estimate(gosticEpidemic(meanDelay, seed))).values()]),
  );
  const errors = runs.map((days) => mean(days.map(({ truth, median }) => Math.abs(median - truth))));
  const crossed = (days: Day[], key: 'median' | 'truth' | 'basic', from: number): number =>
    crossing(
      days.map((day) => day[key] ?? NaN),
      from,
    );
  const falls = runs.map((days) => Math.abs(crossed(days, 'median', 0) - crossed(days, 'truth', 0)));
  // With so many immune the effective R only grazes 1 again, so this is R0, which rises through 1 on day 94 of 150.
  const rises = runs.map((days) => Math.abs(crossed(days, 'basic', days.length - 75) - (days.length - 56)));
  const name = `SEIR with a delay of ${meanDelay} days`;
  return [
    { what: `${name}: mean absolute error`, value: mean(errors), atMost: mostError },
    { what: `${name}: the same in the worst run`, value: Math.max(...errors) },
    {
      what: `${name}: days off where R falls through 1, at worst`,
      value: Math.max(...falls),
      atMost: 1,
    },
    { what: `${name}: days off where R0 rises through 1, on average`, value: mean(rises) },
  ];
}

function scores(name: string, days: Day[], limits = {}): Finding[] {
  return [
    { what: `${name}: % covered`, value: mean(days.map(covers)), ...limits },
    { what: `${name}: width`, value: mean(days.map(({ lower, upper }) => upper - lower)) },
    { what: `${name}: absolute error`, value: mean(days.map(({ median, truth }) => Math.abs(median - truth))) },
    { what: `${name}: interval score`, value: mean(days.map(intervalScore)) },
  ];
}

function eachMixed<T>(
  shapes: object,
  seeds: number[],
  run: (shape: string, size: Size, seed: number) => Promise<T>,
): Promise<T[]> {
  const sizes = Object.keys(SIZES) as Size[];
  return Promise.all(
    Object.keys(shapes).flatMap((shape) => sizes.flatMap((size) => seeds.map((seed) => run(shape, size, seed)))),
  );
}

async function mixed(): Promise<Finding[]> {
  const shapes = { ...TUNED_SHAPES, ...OTHER_SHAPES };
  const runs = await eachMixed(shapes, MIXED_SEEDS, async (shape, size, seed) => {
    const epidemic = mixedEpidemic(shape, size, seed);
    return { traits: epidemic.traits, days: [...(await estimate(epidemic)).values()] };
  });
  const names = new Set(runs[0].traits.flatMap((_, k) => runs.map(({ traits }) => traits[k])));
  return ['all', ...names].flatMap((name) => {
    const days = runs.flatMap((run) => (name === 'all' || run.traits.includes(name) ? run.days : []));
    return [
      ...scores(`mixed, ${name}, all days`, days, name === 'all' || name in SIZES ? NOMINAL : { atLeast: 85 }),
      ...scores(
        `mixed, ${name}, the answer's day`,
        days.filter(({ isHeadline }) => isHeadline),
        name === 'all' || name in SIZES ? { atLeast: 90 } : {},
      ),
    ];
  });
}

/** Each epidemic has an incubation period of its own, drawn from the errors of the least well known. */
async function uncertainDelay(): Promise<Finding[]> {
  const { incubationPeriod: delay, incubationPeriodError: error } = library.DISEASES.mpox;
  const runs = await eachMixed(TUNED_SHAPES, SEEDS, async (shape, size, seed) => {
    const random = library.randomStream(seed, 'delay', shape, size);
    const vary = (key: 'mean' | 'sd'): number => delay[key] * Math.exp((error[key] / delay[key]) * random.normal());
    const times = { generationTime: { mean: 5, sd: 2.5 }, delay: { mean: vary('mean'), sd: vary('sd') } };
    const epidemic = { ...mixedEpidemic(shape, size, seed, times), delay };
    return [await estimate(epidemic, 'mpox'), await estimate(epidemic)];
  });
  const [uncertain, known] = [0, 1].map((k) => runs.flatMap((run) => [...run[k].values()]));
  return [...scores('a delay with its errors', uncertain, NOMINAL), ...scores('that delay taken as known', known)];
}

async function branching(): Promise<Finding[]> {
  const runs = await Promise.all(
    ALL_KINDS.flatMap((kind) =>
      SEEDS.map(async (seed) => {
        const epidemic = branchingEpidemic(kind, seed);
        const [ours, theirs] = [await estimate(epidemic), shiftedWindows(epidemic)];
        const shared = [...theirs].flatMap(([date, day]) => (ours.has(date) ? [[ours.get(date) as Day, day]] : []));
        return { kind: Object.values(kind).map(String), days: [...ours.values()], shared };
      }),
    ),
  );
  return ['all', ...Object.values(KINDS).flat()].flatMap((name): Finding[] => {
    const own = runs.filter(({ kind }) => name === 'all' || kind.includes(String(name)));
    const both = [0, 1].map((k) => mean(own.flatMap(({ shared }) => shared.map((pair) => intervalScore(pair[k])))));
    const limits = name === 'all' ? { atLeast: 90, atMost: 98 } : { atLeast: 85 };
    const ofDays = typeof name === 'number' ? NOMINAL : limits;
    return [
      { what: `${name}: % of days covered`, value: mean(own.flatMap(({ days }) => days.map(covers))), ...ofDays },
      {
        what: `${name}: % of last days covered`,
        value: mean(own.map(({ days }) => covers(days[days.length - 1]))),
        ...limits,
      },
      { what: `${name}: interval score over EpiEstim's`, value: both[0] / both[1], atMost: 1 },
    ];
  });
}

/** Whether the intervals hold a known R(t), on epidemics that our model did not make. */
export default async function calibration(): Promise<Finding[]> {
  const seir = [...(await gostic(7.5, 0.035)), ...(await gostic(13.7, 0.06))];
  return [...seir, ...(await branching()), ...(await mixed()), ...(await uncertainDelay())];
}
