// Finds the modes of a density.
import { Matrix } from 'ml-matrix';
import { cholesky, copy, dot, logDeterminant, solveCholesky, solveLower } from '../dense.js';
import { Point, type Target } from './target.js';

/** A peak of a density, with the normal distribution that has the same curvature there. */
export interface Mode {
  x: Float64Array;
  logDensity: number;
  /** The lower triangle L, row by row, where LLᵀ is the covariance. */
  root: Float64Array;
  /** The logarithm of the mass under that normal distribution, up to a constant that all modes share. */
  logMass: number;
}

const MAX_STEPS = 300;
const DIFFERENCE = 1e-6;
/** The curvature costs a gradient for each dimension, so it is only corrected for up to so many steps in a row. */
const CORRECTED_STEPS = 4;

/** Minus the Hessian, from differences of the gradient. */
function fillCurvature(target: Target, point: Point, moved: Point, curvature: Float64Array): void {
  const size = target.dimension;
  curvature.fill(0);
  for (let i = 0; i < size; i++) {
    copy(point.x, moved.x);
    moved.x[i] += DIFFERENCE;
    moved.evaluate(target);
    for (let j = 0; j < size; j++) {
      const half = (point.gradient[j] - moved.gradient[j]) / (2 * DIFFERENCE);
      curvature[i * size + j] += half;
      curvature[j * size + i] += half;
    }
  }
}

/** Makes the curvature agree with the change of the gradient over a step, by a symmetric correction of rank one. */
function correctCurvature(
  curvature: Float64Array,
  from: Point,
  to: Point,
  step: Float64Array,
  miss: Float64Array,
): void {
  const size = step.length;
  for (let i = 0; i < size; i++) {
    miss[i] = from.gradient[i] - to.gradient[i];
    for (let j = 0; j < size; j++) miss[i] -= curvature[i * size + j] * step[j];
  }
  const along = dot(miss, step);
  if (!(along ** 2 > 1e-12 * dot(miss, miss) * dot(step, step))) return;
  for (let i = 0; i < size; i++) for (let j = 0; j < size; j++) curvature[i * size + j] += (miss[i] * miss[j]) / along;
}

function modeAt({ x, logDensity }: Point, curvatureRoot: Float64Array): Mode | undefined {
  const size = x.length;
  const covariance = new Float64Array(size * size);
  for (let i = 0; i < size; i++) {
    covariance[i * size + i] = 1;
    solveCholesky(curvatureRoot, covariance.subarray(i * size, (i + 1) * size));
  }
  const root = new Float64Array(size * size);
  if (!cholesky(covariance, size, root)) return undefined;
  return { x, logDensity, root, logMass: logDensity + logDeterminant(root, size) };
}

/** The squared distance from a mode, in its standard deviations. It overwrites `work`. */
export function squaredDistance(mode: Mode, x: Float64Array, work: Float64Array): number {
  for (let i = 0; i < x.length; i++) work[i] = x[i] - mode.x[i];
  solveLower(mode.root, work);
  return dot(work, work);
}

/**
 * Climbs from `start` by damped Newton steps. Returns the mode that it reaches, which is one of `known` as soon as it
 * comes within half a standard deviation of it, or nothing if it reaches none.
 */
export function climb(
  target: Target,
  start: ArrayLike<number>,
  known: Mode[] = [],
  correctedSteps = CORRECTED_STEPS,
): Mode | undefined {
  const size = target.dimension;
  const [point, moved] = [new Point(size), new Point(size)];
  const [curvature, damped, root] = [0, 1, 2].map(() => new Float64Array(size * size));
  const [step, work] = [0, 1].map(() => new Float64Array(size));
  const newtonStep = (damping: number): boolean => {
    copy(curvature, damped);
    for (let i = 0; i < size; i++) damped[i * size + i] += damping * (1 + 1e-3 * Math.abs(curvature[i * size + i]));
    if (!cholesky(damped, size, root)) return false;
    copy(point.gradient, step);
    solveCholesky(root, step);
    return true;
  };
  const rises = (): boolean => {
    for (let i = 0; i < size; i++) moved.x[i] = point.x[i] + step[i];
    return moved.evaluate(target) && moved.logDensity > point.logDensity;
  };

  point.x.set(start);
  if (!point.evaluate(target)) return undefined;
  const isAtTop = (damping: number): boolean => damping < 1 && newtonStep(0) && dot(step, point.gradient) < 1e-6;
  for (let count = 0, damping = 10, age = Infinity; count < MAX_STEPS; age++, damping = Math.max(damping / 4, 1e-6)) {
    const reached = known.find((mode) => squaredDistance(mode, point.x, work) < 0.25);
    if (reached) return reached;
    if (age > correctedSteps || isAtTop(damping) || !(newtonStep(damping) && rises())) {
      fillCurvature(target, point, moved, curvature);
      [age, count] = [0, count + 1];
      if (isAtTop(damping)) return modeAt(point, root);
      while (!(newtonStep(damping) && rises())) {
        damping *= 4;
        if (damping > 1e12) return newtonStep(0) ? modeAt(point, root) : undefined;
      }
    }
    correctCurvature(curvature, point, moved, step, work);
    point.take(moved);
  }
  return undefined;
}

/** The distinct modes that can be reached from `starts`, heaviest first. */
export function findModes(target: Target, starts: ArrayLike<number>[], correctedSteps?: number): Mode[] {
  const modes: Mode[] = [];
  for (const start of starts) {
    const mode = climb(target, start, modes, correctedSteps);
    if (mode && !modes.includes(mode)) modes.push(mode);
  }
  return modes.sort((a, b) => b.logMass - a.logMass);
}

/** The normal distribution of some points, drawn a little toward an earlier one, or else toward having no correlations. */
export function normalLike(points: Float64Array[], earlier?: Mode): Mode {
  const size = points[0].length;
  const spread = new Matrix(points).center('column');
  const own = spread.transpose().mmul(spread).div(points.length);
  const before = earlier && Matrix.from1DArray(size, size, earlier.root);
  const trust = points.length / (points.length + 5 * size);
  const usual = before ? before.mmul(before.transpose()) : Matrix.diag(own.diag().map((variance) => variance + 1e-12));
  const root = new Float64Array(size * size);
  cholesky(
    Float64Array.from(
      own
        .mul(trust)
        .add(usual.mul(1 - trust))
        .to1DArray(),
    ),
    size,
    root,
  );
  return { x: Float64Array.from(new Matrix(points).mean('column')), logDensity: 0, root, logMass: 0 };
}
