// Where the search for a posterior's modes begins: the best of many draws from the prior, each moved on by least squares.
import { fullForm } from '../../models/compartments/parameters.js';
import { leastSquares } from '../../numerics/least-squares.js';
import { MIDDLES } from './families.js';
import type { ModelPosterior } from './log-posterior.js';
import { ofArguments, type Observation } from './observations.js';

const [SCREENED, STARTS, STEPS] = [60, 5, 12];
/** Beyond so many unknowns, a step of least squares costs more than it saves. */
const MOST_FOR_LEAST_SQUARES = 40;
/** A miss by this share of a value counts as much as a parameter that is one sd from the middle of its prior. */
const NOISE = 0.3;
const FAR = 1e3;

/** The vector at which the parameters that have a `value` stand at it. */
function atValues({ packer, problem, dimension }: ModelPosterior): number[] {
  const wanted = problem.estimated.flatMap(({ name }) => {
    const [{ value } = {}, place] = [fullForm(problem.model.parameters?.[name] ?? 0), packer.series.indexOf(name)];
    return typeof value === 'number' && value !== 0 && place >= 0 ? { value, place } : [];
  });
  const [origin, far] = [0, FAR].map((own) => new Array<number>(dimension).fill(own));
  if (wanted.length === 0 || dimension > MOST_FOR_LEAST_SQUARES) return origin;
  const predict = (x: number[]): number[] => {
    packer.unpack(x);
    return wanted.map(({ value, place }) => Math.asinh((10 * packer.values()[place]) / value));
  };
  return leastSquares(
    { observed: wanted.map(() => Math.asinh(10)), predict, lower: far.map((own) => -own), upper: far },
    origin,
    STEPS,
  ).parameters;
}

/** The squares are taken on a scale that is like the logarithm for large values, where the likelihood itself is far too steep. */
export function startsOf(
  posterior: ModelPosterior,
  observations: Observation[],
  priorDraws: Float64Array[],
): number[][] {
  const units = new Map(
    posterior.problem.streams.map((stream) => [
      stream,
      stream.points.reduce((least, { value }) => (value ? Math.min(least, Math.abs(value)) : least), Infinity),
    ]),
  );
  const scaled = ({ stream }: Observation, value: number): number =>
    Math.asinh(value / Math.min(Number(units.get(stream)), 1e9)) / NOISE;
  function predict(x: number[]): number[] {
    const reports = posterior.reports(x);
    const values = observations.map((own) =>
      reports ? scaled(own, ofArguments(own, reports, MIDDLES[own.stream.family])) : NaN,
    );
    return [...values.map((own) => (Number.isFinite(own) ? own : FAR)), ...x];
  }
  const origin = new Array<number>(posterior.dimension).fill(0);
  const observed = [...observations.map((own) => scaled(own, own.value)), ...origin];
  const problem = { observed, predict, lower: origin.map(() => -FAR), upper: origin.map(() => FAR) };
  const screened = Array.from({ length: SCREENED }, (_, k) => [
    ...priorDraws[Math.floor((k * priorDraws.length) / SCREENED)],
  ])
    .map((x) => ({ x, misfit: predict(x).reduce((sum, own, k) => sum + (own - observed[k]) ** 2, 0) }))
    .sort((a, b) => a.misfit - b.misfit);
  const starts = [atValues(posterior), ...screened.slice(0, STARTS - 1).map(({ x }) => x)];
  if (posterior.dimension > MOST_FOR_LEAST_SQUARES) return starts.slice(0, 3);
  return starts.map((start) => leastSquares(problem, start, STEPS).parameters);
}
