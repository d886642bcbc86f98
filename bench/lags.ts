// How often `outbreak lag` finds a link that is not there, and one that is, and whether its intervals hold the truth.
import { mean, median } from 'simple-statistics';
import { leading, outbreakOf, seriesOf, SHAPES, TIMING, UNRELATED } from './leading-series.js';
import { built, library } from './library.js';
import type { Finding } from './measure.js';

const { searchLags } = await built<typeof import('../lib/inference/lag-search.js')>('inference/lag-search.js');

const percent = (list: boolean[]): number => 100 * mean(list.map(Number));

async function searches(): Promise<Finding[]> {
  const outbreaks = Object.keys(SHAPES).flatMap((shape) =>
    [84, 140, 280].flatMap((days) =>
      [false, true].map((isWeekly) => ({ shape, days, ...outbreakOf(shape, days, isWeekly, 1) })),
    ),
  );
  const { fits } = await library.fitReproduction({ cases: outbreaks.map(({ cases }) => cases), ...TIMING });
  const random = library.randomStream(1, 'lags');
  const unrelated: { kind: string; shape: string; isFound: boolean }[] = [];
  const led = outbreaks.flatMap((outbreak) => {
    const { shape, days, cases } = outbreak;
    const fit = library.pick(fits, cases.region);
    // As `compareWithSeries` has it, which would work R(t) out anew for each series.
    const until = library.posteriorBands(fit, { draws: 10 }).firmUntil;
    const reproduction = library.between(library.reproductionSeries(fit), { until });
    const search = (values: number[], turn: number): ReturnType<typeof searchLags> =>
      searchLags(reproduction, seriesOf(values, turn % 3 === 2 ? mean : undefined), 30);
    for (const [kind, valuesOf] of Object.entries(UNRELATED))
      for (let turn = 0; turn < 7; turn++)
        unrelated.push({ kind, shape, isFound: search(valuesOf(days, random), turn).pValue < 0.05 });
    return Array.from({ length: 9 }, (_, turn) => {
      const truth = Math.floor(21 * random.uniform());
      return { shape, days, truth, ...search(leading(outbreak, truth, random), turn) };
    });
  });
  const falsely = (key: 'kind' | 'shape', name: string): Finding => ({
    what: `unrelated, ${name}, % with p < 0.05`,
    value: percent(unrelated.filter((own) => own[key] === name).map(({ isFound }) => isFound)),
    atMost: 8,
  });
  const power = (name: string, own: typeof led): Finding => ({
    what: `leading, ${name}, % with p < 0.05`,
    value: percent(own.map(({ pValue }) => pValue < 0.05)),
  });
  const named = led.flatMap(({ strongest, truth }) => (strongest ? { ...strongest, truth } : []));
  const firm = named.filter(({ pValue }) => pValue < 0.05);
  const held = (own: typeof named): number =>
    percent(own.map((one) => one.lower <= one.truth && one.truth <= one.upper));
  return [
    ...Object.keys(UNRELATED).map((kind) => falsely('kind', kind)),
    ...Object.keys(SHAPES).map((shape) => falsely('shape', shape)),
    ...Object.keys(SHAPES).flatMap((shape) =>
      [84, 140, 280].map((days) =>
        power(
          `${shape}, ${days} days`,
          led.filter((own) => own.shape === shape && own.days === days),
        ),
      ),
    ),
    { what: 'named lags, % of intervals that hold the truth', value: held(named), atLeast: 93 },
    { what: 'those with p < 0.05, % that hold it', value: held(firm), atLeast: 93 },
    { what: 'their median width, days', value: median(firm.map(({ lower, upper }) => upper - lower)) },
  ];
}

/** The other series' part of a delay: the midpoint of a step whose errors carry over from day to day. */
function midpoints(): Finding {
  const random = library.randomStream(1, 'midpoints');
  const held = Array.from({ length: 300 }, () => {
    const [midpoint, width] = [25 + 20 * random.uniform(), 1 + 7 * random.uniform()];
    const errors = UNRELATED['noise with memory'](70, random);
    const found = library.fitTransition(
      seriesOf(errors.map((error, day) => Math.tanh((day - midpoint) / width) + 0.07 * error)),
    );
    return Math.abs(found.midpoint - midpoint) <= 1.96 * found.midpointError;
  });
  return { what: "a step's midpoint, % of intervals that hold it", value: percent(held), atLeast: 92 };
}

export default async function lags(): Promise<Finding[]> {
  return [midpoints(), ...(await searches())];
}
