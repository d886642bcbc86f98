// What a planner asks of the runs: how many in all, how high and when, and what a scenario averts.
import { quantiles } from '../../numerics/quantiles.js';

/** Each series by its name, with a value for t = 0, 1, 2 and so on. A flow has its total of the day that ends at t, and NaN at 0. */
export type Run = Record<string, Float64Array>;

/** Over the runs. Of a single run, all four are its value. */
export interface Spread {
  mean: number;
  median: number;
  /** 95% of the runs lie between these two. */
  lower: number;
  upper: number;
}

export interface Outcome {
  /** A flow or a compartment, summed over the strata. */
  name: string;
  /** Of a flow its `total`, and of a compartment its `peak` among the days and the `peakDay`. */
  measure: 'total' | 'peak' | 'peakDay';
  value: Spread;
  /** The baseline's value less this scenario's, in runs that share their random numbers. */
  averted?: Spread;
  /** Whether the compartment is at its highest on the last day, in most runs, and so has not been seen to peak. */
  isStillRising?: boolean;
}

function spreadOf(values: Float64Array): Spread {
  const [lower, median, upper] = quantiles(values.slice(), [0.025, 0.5, 0.975]);
  return { mean: values.reduce((a, b) => a + b, 0) / values.length, median, lower, upper };
}

/** Day by day, over the runs of one series. */
export function bandOverRuns(runs: Float64Array[]): Record<'median' | 'lower' | 'upper', number[]> {
  const days = Array.from(runs[0], (only, day) =>
    runs.length === 1
      ? [only, only, only]
      : quantiles(
          Float64Array.from(runs, (own) => own[day]),
          [0.5, 0.025, 0.975],
        ),
  );
  const [median, lower, upper] = [0, 1, 2].map((k) => days.map((own) => own[k]));
  return { median, lower, upper };
}

/** A quantity over all its strata. */
export function totalOf(run: Run, { series }: { series: string[] }): Float64Array {
  if (series.length === 1) return run[series[0]];
  const total = new Float64Array(run[series[0]].length);
  for (const name of series) {
    const own = run[name];
    for (let day = 0; day < total.length; day++) total[day] += own[day];
  }
  return total;
}

function sumAfterStart(series: Float64Array): number {
  let sum = 0;
  for (let day = 1; day < series.length; day++) sum += series[day];
  return sum;
}

/** A smaller rise than this is the solver's own error. */
const RISE = 1 + 1e-7;

function peakDayOf(series: Float64Array): number {
  let peak = 0;
  for (let day = 1, most = series[0]; day < series.length; day++)
    if (series[day] > RISE * most) most = series[(peak = day)];
  return peak;
}

/** For each outcome, its value in each run. */
export function measuresOf(
  runs: Run[],
  quantities: { name: string; kind: string; series: string[] }[],
): (Pick<Outcome, 'name' | 'measure'> & { values: Float64Array })[] {
  const measured = quantities
    .filter(({ kind }) => kind !== 'definition')
    .map((quantity) => ({ ...quantity, values: new Float64Array(runs.length), days: new Float64Array(runs.length) }));
  // Run by run, as they lie in memory.
  for (let k = 0; k < runs.length; k++)
    for (const quantity of measured) {
      const own = totalOf(runs[k], quantity);
      quantity.values[k] = quantity.kind === 'flow' ? sumAfterStart(own) : own[(quantity.days[k] = peakDayOf(own))];
    }
  return measured.flatMap(({ name, kind, values, days }): ReturnType<typeof measuresOf> =>
    kind === 'flow'
      ? [{ name, measure: 'total', values }]
      : [
          { name, measure: 'peak', values },
          { name, measure: 'peakDay', values: days },
        ],
  );
}

type Measures = ReturnType<typeof measuresOf>;

export function outcomesOf(own: Measures, days: number, baseline?: Measures): Outcome[] {
  return own.map(({ name, measure, values }, k) => ({
    name,
    measure,
    value: spreadOf(values),
    ...(baseline &&
      measure !== 'peakDay' && { averted: spreadOf(values.map((value, run) => baseline[k].values[run] - value)) }),
    ...(measure === 'peak' && { isStillRising: spreadOf(own[k + 1].values).median === days }),
  }));
}
