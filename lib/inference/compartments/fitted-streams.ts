// The data beside what a fit makes of them.
import { sampleVariance, sum } from 'simple-statistics';
import { quantiles } from '../../numerics/quantiles.js';
import type { Random } from '../../numerics/random.js';
import { leaveOneOut } from '../../numerics/sampling/leave-one-out.js';
import { drawersWith, MIDDLES } from './families.js';
import type { FittedPoint, ModelFit } from './model-fit.js';
import { ofArguments, type Observation } from './observations.js';

const UNRELIABLE = 0.7;
/** So many values are drawn for each observation. */
const REPLICATES = 400;

/** `reportsOf` runs the model for one of so many draws. With `scores`, each observation is also left out in turn. */
export function fittedStreams(
  observations: Observation[],
  draws: number,
  reportsOf: (draw: number) => Float64Array | undefined,
  random: Random,
  scores: boolean,
): Pick<ModelFit, 'streams' | 'leaveOneOut'> {
  const [drawers, count] = [drawersWith(random), observations.length];
  const [logLikelihoods, expected, replicates] = [draws, REPLICATES, REPLICATES].map(
    (each) => new Float64Array(count * each),
  );
  let [kept, drawn] = [0, 0];
  for (let draw = 0; draw < draws; draw++) {
    const reports = reportsOf(draw);
    if (!reports) continue;
    observations.forEach(({ place }, k) => (logLikelihoods[k * draws + kept] = reports[place]));
    for (kept++; drawn < (kept * REPLICATES) / draws; drawn++)
      observations.forEach((own, k) => {
        const middle = (expected[k * REPLICATES + drawn] = ofArguments(own, reports, MIDDLES[own.stream.family]));
        replicates[k * REPLICATES + drawn] = Number.isFinite(middle)
          ? ofArguments(own, reports, drawers[own.stream.family])
          : NaN;
      });
  }
  const leftOut = scores
    ? observations.map((_, k) => leaveOneOut(logLikelihoods.subarray(k * draws, k * draws + kept)))
    : [];
  const points = observations.map(({ t, members, value }, k): FittedPoint => {
    const [middles, own] = [expected, replicates].map((all) => all.subarray(k * REPLICATES, k * REPLICATES + drawn));
    const [below, equal] = [own.filter((each) => each < value).length, own.filter((each) => each === value).length];
    const [[median], [lower, upper]] = [quantiles(middles, [0.5]), quantiles(own, [0.025, 0.975])];
    const rank = (below + (equal + 1) * random.uniform()) / (drawn + 1);
    return { t, members, observed: value, expected: median, lower, upper, rank, leftOut: leftOut[k]?.score ?? null };
  });
  const streams = [...new Set(observations.map(({ stream }) => stream))].map((stream) => ({
    name: stream.name,
    over: stream.over,
    points: points.filter((_, k) => observations[k].stream === stream),
  }));
  const each = leftOut.map(({ score }) => score);
  return {
    streams,
    leaveOneOut: scores
      ? {
          score: sum(each),
          error: count > 1 ? Math.sqrt(count * sampleVariance(each)) : NaN,
          effectiveParameters: sum(leftOut.map(({ score, within }) => within - score)),
          unreliable: leftOut.filter(({ paretoK }) => paretoK > UNRELIABLE).length,
        }
      : null,
  };
}
