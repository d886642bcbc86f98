import { levenbergMarquardt } from 'ml-levenberg-marquardt';
import { Matrix, SingularValueDecomposition } from 'ml-matrix';
import { dot } from './dense.js';

export interface LeastSquaresProblem {
  /** Scaled to about one, as are the parameters. */
  observed: number[];
  /** Returns a new array. */
  predict(parameters: number[]): number[];
  lower: number[];
  upper: number[];
}

export interface LeastSquaresFit {
  parameters: number[];
  sumOfSquares: number;
  converged: boolean;
}

/** A place in parameter space, with the model solved there once. */
interface Point {
  parameters: number[];
  predicted: number[];
  sumOfSquares: number;
}

const DIFFERENCE = 1e-6;
const MAX_STEPS = 300;
const MAX_DAMPING = 1e8;
const SETTLED = 1e-11;

function evaluate(problem: LeastSquaresProblem, parameters: number[]): Point {
  const predicted = problem.predict(parameters);
  let sumOfSquares = 0;
  for (let i = 0; i < predicted.length; i++) sumOfSquares += (problem.observed[i] - predicted[i]) ** 2;
  return { parameters, predicted, sumOfSquares };
}

/** One column per parameter, by a difference that stays inside the bounds. */
function jacobian(problem: LeastSquaresProblem, { parameters, predicted }: Point): number[][] {
  return parameters.map((value, k) => {
    const step = value + DIFFERENCE > problem.upper[k] ? -DIFFERENCE : DIFFERENCE;
    const column = problem.predict(parameters.with(k, value + step));
    for (let i = 0; i < column.length; i++) column[i] = (column[i] - predicted[i]) / step;
    return column;
  });
}

/** The linearised problem with one row per parameter: the same steps as from all rows, at a fraction of the cost. */
interface Reduced {
  rows: number[][];
  residuals: number[];
}

/** By Gram-Schmidt, J = QR. A parameter that presses on a bound drops out: merely clamped, it spoils the others' step. */
function linearise(problem: LeastSquaresProblem, point: Point): Reduced {
  const columns = jacobian(problem, point);
  const misfit = problem.observed.map((value, i) => value - point.predicted[i]);
  columns.forEach((column, k) => {
    const value = point.parameters[k];
    if (dot(column, misfit) > 0 ? value >= problem.upper[k] : value <= problem.lower[k]) column.fill(0);
  });
  const rows = columns.map(() => columns.map(() => 0));
  const residuals = columns.map((column, k) => {
    const length = Math.sqrt(dot(column, column));
    if (length === 0) return 0;
    rows[k][k] = length;
    for (let j = k + 1; j < columns.length; j++) {
      const later = columns[j];
      rows[k][j] = dot(column, later) / length;
      const share = rows[k][j] / length;
      for (let i = 0; i < later.length; i++) later[i] -= share * column[i];
    }
    return dot(column, misfit) / length;
  });
  // The library wants two rows at least.
  return rows.length > 1 ? { rows, residuals } : { rows: [...rows, [0]], residuals: [...residuals, 0] };
}

function dampedStep(problem: LeastSquaresProblem, from: Point, { rows, residuals }: Reduced, damping: number): Point {
  const { parameterValues } = levenbergMarquardt(
    { x: rows.map((_, i) => i), y: residuals },
    (parameters) => (i) => dot(rows[i], parameters) - dot(rows[i], from.parameters),
    {
      initialValues: from.parameters,
      minValues: problem.lower,
      maxValues: problem.upper,
      jacobianFunction: () => (i) => rows[i],
      damping,
      maxIterations: 1,
      errorTolerance: 0,
    },
  );
  return evaluate(problem, parameterValues);
}

/**
 * Bounded Levenberg-Marquardt from one start. The library computes each step; we accept or reject it, because the
 * library on its own also takes steps that go uphill.
 */
export function leastSquares(problem: LeastSquaresProblem, start: number[], mostSteps = MAX_STEPS): LeastSquaresFit {
  let point = evaluate(
    problem,
    start.map((value, k) => Math.min(Math.max(value, problem.lower[k]), problem.upper[k])),
  );
  let damping = 1;
  let converged = false;
  for (let step = 0; step < mostSteps && !converged && Number.isFinite(point.sumOfSquares); step++) {
    const reduced = linearise(problem, point);
    // Not even an undamped step could gain anything.
    converged = dot(reduced.residuals, reduced.residuals) <= SETTLED * point.sumOfSquares;
    if (converged) break;
    let next = dampedStep(problem, point, reduced, damping);
    while (!(next.sumOfSquares < point.sumOfSquares) && damping < MAX_DAMPING) {
      damping *= 10;
      next = dampedStep(problem, point, reduced, damping);
    }
    converged = !(next.sumOfSquares < point.sumOfSquares * (1 - SETTLED));
    if (next.sumOfSquares < point.sumOfSquares) point = next;
    damping = Math.max(damping / 10, 1e-14);
  }
  return { parameters: point.parameters, sumOfSquares: point.sumOfSquares, converged };
}

/**
 * Standard errors from the curvature at an optimum, s²(JᵀJ)⁻¹, which assumes independent errors of one size.
 * A parameter marked in `held` counts as known, and gets 0. One that the data say nothing about gets a huge value.
 */
export function standardErrors(problem: LeastSquaresProblem, parameters: number[], held: boolean[] = []): number[] {
  const point = evaluate(problem, parameters);
  const free = parameters.map((_, k) => k).filter((k) => !held[k]);
  const errors = parameters.map(() => 0);
  if (free.length === 0) return errors;
  const columns = jacobian(problem, point);
  const svd = new SingularValueDecomposition(new Matrix(free.map((k) => columns[k])).transpose());
  // A perfect fit must not make a flat direction look certain.
  const variance = Math.max(point.sumOfSquares / (problem.observed.length - free.length), 1e-12);
  free.forEach((k, row) => {
    const terms = svd.diagonal.map((value, j) => (svd.rightSingularVectors.get(row, j) / Math.max(value, 1e-15)) ** 2);
    errors[k] = Math.sqrt(variance * terms.reduce((sum, term) => sum + term));
  });
  return errors;
}

/** A fit near its optimum, where it is linear. */
export interface Linearised {
  residuals: number[];
  /** For each parameter, how each predicted value moves with it. */
  columns: number[][];
  /** For each parameter, how its estimate moves with each observed value: the rows of (JᵀJ)⁻¹Jᵀ. */
  influences: number[][];
}

export function linearised(problem: LeastSquaresProblem, parameters: number[]): Linearised {
  const point = evaluate(problem, parameters);
  const columns = jacobian(problem, point);
  const svd = new SingularValueDecomposition(new Matrix(columns).transpose());
  // A direction that the data say nothing about must come out as unknown, and not as certain.
  const inverse = Matrix.diag(svd.diagonal.map((value) => 1 / Math.max(value, 1e-15)));
  return {
    residuals: problem.observed.map((value, i) => value - point.predicted[i]),
    columns,
    influences: svd.rightSingularVectors.mmul(inverse).mmul(svd.leftSingularVectors.transpose()).to2DArray(),
  };
}
