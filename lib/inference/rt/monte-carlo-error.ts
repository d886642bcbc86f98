// How far a result that rests on draws would move with another seed, by a block bootstrap of the chains.
//
// The bulk ESS would not do. It is computed from ranks, so it does not see the few far draws that can carry a mean or a
// standard deviation, and it says nothing of a result that combines several fits.
import { sampleStandardDeviation } from 'simple-statistics';
import * as v from 'valibot';
import { checkOptions, dataList, number, parse, type Given } from '../../core/options.js';
import { quantiles } from '../../numerics/quantiles.js';
import { randomStream, type Random } from '../../numerics/random.js';
import type { Summary } from '../../numerics/sampling/diagnostics.js';
import type { Posterior } from './posterior.js';

const ERROR_OPTIONS = {
  /** How often the results are computed again. Default: 50. */
  resamples: v.optional(number({ min: 2, max: 10_000, whole: true }), 50),
};

/** At the usual length a block is 100 draws, far more than a chain that has converged remembers. */
const BLOCKS_PER_CHAIN = 10;

/** The quantiles cost most and are seldom read, so they wait until they are. The diagnostics stay as they were. */
function summaryOf(draws: Float64Array, { rhat, essBulk, essTail }: Summary): Summary {
  let [sum, squares] = [0, 0];
  for (let k = 0; k < draws.length; k++) sum += draws[k];
  const mean = sum / draws.length;
  for (let k = 0; k < draws.length; k++) squares += (draws[k] - mean) ** 2;
  const quantile = (probability: number): number => quantiles(draws.slice(), [probability])[0];
  return {
    mean,
    sd: Math.sqrt(squares / (draws.length - 1)),
    get median() {
      return quantile(0.5);
    },
    get lower() {
      return quantile(0.025);
    },
    get upper() {
      return quantile(0.975);
    },
    rhat,
    essBulk,
    essTail,
  };
}

/** As many places as there are, in runs from random starts, wrapping round at the end. */
function blockPlaces(count: number, chains: number, random: Random): Int32Array {
  const length = Math.ceil(count / chains / BLOCKS_PER_CHAIN);
  const starts = Array.from({ length: Math.ceil(count / length) }, () => Math.floor(count * random.uniform()));
  const places = new Int32Array(count);
  for (let k = 0; k < count; k++) places[k] = (starts[Math.floor(k / length)] + (k % length)) % count;
  return places;
}

/** The fit with its draws, and its paths, replaced by runs of them. */
function resampled(fit: Posterior, random: Random): Posterior {
  const { paths, sampling } = fit;
  const count = Object.values(fit.draws)[0].length;
  const places = blockPlaces(count, sampling.chains, random);
  const own: Posterior = { ...fit, draws: {}, parameters: {} };
  if (paths) own.paths = Array.from(blockPlaces(paths.length, sampling.chains, random), (at) => paths[at]);
  for (const [name, draws] of Object.entries(fit.draws)) {
    const values = (own.draws[name] = new Float64Array(count));
    for (let k = 0; k < count; k++) values[k] = draws[places[k]];
    own.parameters[name] = summaryOf(values, fit.parameters[name]);
  }
  return own;
}

/**
 * Computes named results from fits, each with the standard error that the random draws give it, ready for `score`. For
 * text, or true or false, the error is the share of resamples that give another answer. It cannot know of a mode or a
 * tail that no chain has reached.
 * @example withMonteCarloError([fit], ([own]) => ({ spread: own.parameters.R0.sd })).spread.monteCarloError
 */
export function withMonteCarloError<T extends number | string | boolean>(
  fits: Posterior[],
  results: (fits: Posterior[]) => Record<string, T>,
  options: Given<typeof ERROR_OPTIONS> = {},
): Record<string, { value: T; monteCarloError: number }> {
  const { resamples } = checkOptions(ERROR_OPTIONS, options);
  parse(dataList('a list of fits'), fits, 'fits');
  parse(v.function('must be a function of the fits'), results, 'results');
  const streams = fits.map(({ sampling, region }) => randomStream(sampling.seed, 'resamples', region));
  const again = Array.from({ length: resamples }, () => results(fits.map((fit, k) => resampled(fit, streams[k]))));
  return Object.fromEntries(
    Object.entries(results(fits)).map(([name, value]) => {
      const others = again.map((own) => own[name]);
      const monteCarloError =
        typeof value === 'number'
          ? sampleStandardDeviation(others as number[])
          : others.filter((other) => other !== value).length / resamples;
      return [name, { value, monteCarloError }];
    }),
  );
}
