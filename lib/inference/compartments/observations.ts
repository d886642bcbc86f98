// Each observed value, and where a run's daily reports have what the model makes of it.
import { whenText, type DataPoint } from './data-table.js';
import type { Problem } from './problem.js';
import type { Stream } from './streams.js';

export interface Observation extends DataPoint {
  stream: Stream;
  /** The place of its log-likelihood. Each argument of its distribution is `gap` further on. */
  place: number;
  gap: number;
}

export function observationsOf({ streams, compiled: { layout } }: Problem): Observation[] {
  const lengths = streams.map(({ shape, args }) => layout.count(shape) * (1 + args.length));
  const width = lengths.reduce((a, b) => a + b);
  return streams.flatMap((stream, k) => {
    const [first, gap] = [lengths.slice(0, k).reduce((a, b) => a + b, 0), layout.count(stream.shape)];
    return stream.points.map((point) => ({ ...point, stream, place: point.t * width + first + point.cell, gap }));
  });
}

/** A function of the arguments of its distribution. */
export function ofArguments(
  { place, gap }: Observation,
  reports: Float64Array,
  use: (...args: number[]) => number,
): number {
  return use(reports[place + gap], reports[place + 2 * gap], reports[place + 3 * gap]);
}

export function logLikelihoodOf(observations: Observation[], reports: Float64Array | undefined): number {
  return reports ? observations.reduce((sum, { place }) => sum + reports[place], 0) : NaN;
}

/** Why a value cannot be, in words. */
export function impossibleText(
  { stream, t, members, value, place, gap }: Observation,
  reports: Float64Array,
  start?: string,
): string {
  const args = stream.args.map((_, k) => Number(reports[place + (k + 1) * gap].toPrecision(4)));
  const advice =
    args.includes(0) && value > 0
      ? ' Start the model earlier, or add a small background to the mean, as in "+ 0.01".'
      : '';
  return `the data have ${value}${members.length > 0 ? ` for ${members.join(', ')}` : ''} ${whenText(start, t)}, which ${stream.family}(${args.join(', ')}) cannot give.${advice}`;
}
