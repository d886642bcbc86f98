// Why a fit may mislead: the data say too little, or contradict a prior, or there is a second mode, or the model misses the data.
import jStat from 'jstat';
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { amountText } from '../../models/compartments/outcome-rows.js';
import { dot } from '../../numerics/dense.js';
import { squaredDistance, type Mode } from '../../numerics/sampling/modes.js';
import type { FittedStream } from './model-fit.js';
import type { Packer } from './packer.js';

/** A direction is not identified if it keeps so much of its prior's variance, and has moved by less than so many of its sds. */
const [KEPT_VARIANCE, KEPT_PLACE] = [0.7, 0.6];
/** A sign of misfit is told of if a right model would show it less often than this. */
const RARE = 0.001;
const NOTABLE_MASS = 0.01;

const listed = (names: string[]): string =>
  new Intl.ListFormat('en-GB').format(names.length > 6 ? [...names.slice(0, 5), `${names.length - 5} more`] : names);

/** From the sampler's vectors, under the posterior and under the prior. */
export function priorDoubts({ labels }: Packer, vectors: Float64Array[], priorVectors: Float64Array[]): string[] {
  const places = labels.flatMap((label, place) => (label ? place : []));
  if (places.length === 0) return [];
  const [prior, own] = [priorVectors, vectors].map(
    (all) => new Matrix(all.map((x) => places.map((place) => x[place]))),
  );
  const scores = own.subRowVector(prior.mean('column')).divRowVector(prior.standardDeviation('column'));
  const [shifts, centred] = [scores.mean('column'), scores.clone().center('column')];
  const covariance = centred
    .transpose()
    .mmul(centred)
    .div(vectors.length - 1);
  const names = places.map((place) => labels[place] as string);
  const alone = names.map((_, k) => covariance.get(k, k) > KEPT_VARIANCE && Math.abs(shifts[k]) < KEPT_PLACE);
  const others = [...names.keys()].filter((k) => !alone[k]);
  const warnings = alone.includes(true)
    ? [
        `The data say little about ${listed(names.filter((_, k) => alone[k]))}, for which the result is mostly the prior. Check that prior, or add data that bear on it.`,
      ]
    : [];
  if (others.length > 1) {
    const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(covariance.selection(others, others), {
      assumeSymmetric: true,
    });
    const widest = eigenvectorMatrix.getColumn(others.length - 1);
    const tied = others.filter((_, k) => Math.abs(widest[k]) > 0.25).map((k) => names[k]);
    const shift = Math.abs(
      dot(
        widest,
        others.map((k) => shifts[k]),
      ),
    );
    if (realEigenvalues[others.length - 1] > KEPT_VARIANCE && shift < KEPT_PLACE && tied.length > 1)
      warnings.push(
        `The data do not tell ${listed(tied)} apart: a change in one is made up by the others, and only the priors bound them. Set one of them, or add data that bear on it.`,
      );
  }
  const far = names.filter((_, k) => Math.abs(shifts[k]) > 3.5);
  if (far.length > 0)
    warnings.push(
      `The data put ${listed(far)} far out in the tail of the prior. Check the units, the prior and the model.`,
    );
  return warnings;
}

export function modeDoubts(packer: Packer, [first, ...others]: Mode[]): string[] {
  const second = others.find(
    (own) => squaredDistance(first, own.x, own.x.slice()) > 9 && own.logMass - first.logMass > Math.log(NOTABLE_MASS),
  );
  if (!second) return [];
  const [a, b] = [first, second].map(({ x }) => (packer.unpack(x), packer.values().slice()));
  const gaps = a.map((own, k) => Math.abs(own - b[k]) / (Math.abs(own) + Math.abs(b[k])) || 0);
  const k = gaps.indexOf(Math.max(...gaps));
  return [
    `Two different sets of values fit the data: ${packer.series[k]} is near ${amountText(a[k])} in one, and near ${amountText(b[k])} in the other. A mean lies between them and may suit neither. A narrower prior or more data can decide.`,
  ];
}

export function misfitDoubts({ name, points }: FittedStream): string[] {
  const [count, outside] = [points.length, points.filter(({ rank }) => rank < 0.025 || rank > 0.975).length];
  if (outside > 0 && jStat.ibeta(0.05, outside, count - outside + 1) < RARE)
    return [
      `The model misses ${name}: ${outside} of its ${count} values lie outside the 95% intervals, so all intervals are too narrow. Allow for more noise, as negativeBinomial does, or for what the model lacks.`,
    ];
  const latest = new Map<string, number>();
  let [products, squares, pairs] = [0, 0, 0];
  for (const { members, rank } of points) {
    const [score, before] = [jStat.normal.inv(rank, 0, 1), latest.get(members.join())];
    latest.set(members.join(), score);
    squares += score * score;
    if (before !== undefined) [products, pairs] = [products + score * before, pairs + 1];
  }
  const correlation = products / squares;
  return correlation > 0.3 && correlation * Math.sqrt(pairs) > jStat.normal.inv(1 - RARE, 0, 1)
    ? [
        `The model misses the course of ${name}: it is too high or too low for long runs, with a correlation of ${correlation.toFixed(2)} between successive errors. The estimates may be biased. Let a rate change with time, as a walk does.`,
      ]
    : [];
}
