// A normal approximation of the likelihood at the mode, by which the tanh's coordinates are straightened.
import { Matrix, SingularValueDecomposition } from 'ml-matrix';
import type { Transmission } from '../../models/dynamic-seir.js';
import { dot } from '../../numerics/dense.js';
import type { ObservationModel } from './observation.js';

/**
 * The likelihood as a normal one in the daily values of R: row·R ≈ value, each with a standard deviation of 1. It only
 * chooses coordinates. However rough it is, the posterior does not change.
 */
export interface LinearisedLikelihood {
  rows: Float64Array[];
  values: number[];
}

/** `RowProducts` spells out this many. */
const ROWS = 5;
const DIFFERENCE = 1e-6;
/** About the prior's, for log(E0 / I0). */
const RATIO_SD = 1;

/** The rows as a matrix with a column for each day. All rows go through one loop, so their sums do not wait for each other. */
export class RowProducts {
  /** Day by day, with zeros for rows that there are not. */
  private readonly cells: Float64Array;
  /** One number for each row: what `multiply` gives and `addTransposed` takes. */
  readonly byRow = new Float64Array(ROWS);

  constructor(rows: Float64Array[]) {
    const cells = new Float64Array(ROWS * (rows.at(0)?.length ?? 0));
    this.cells = cells.map((_, at) => rows.at(at % ROWS)?.[Math.floor(at / ROWS)] ?? 0);
  }

  multiply(byDay: Float64Array): void {
    const { cells, byRow } = this;
    let a = 0;
    let b = 0;
    let c = 0;
    let d = 0;
    let e = 0;
    for (let at = 0, day = 0; at < cells.length; at += ROWS, day++) {
      const value = byDay[day];
      a += cells[at] * value;
      b += cells[at + 1] * value;
      c += cells[at + 2] * value;
      d += cells[at + 3] * value;
      e += cells[at + 4] * value;
    }
    byRow[0] = a;
    byRow[1] = b;
    byRow[2] = c;
    byRow[3] = d;
    byRow[4] = e;
  }

  addTransposed(byDay: Float64Array): void {
    const { cells, byRow } = this;
    const a = byRow[0];
    const b = byRow[1];
    const c = byRow[2];
    const d = byRow[3];
    const e = byRow[4];
    for (let at = 0, day = 0; at < cells.length; at += ROWS, day++) {
      byDay[day] =
        byDay[day] + a * cells[at] + b * cells[at + 1] + c * cells[at + 2] + d * cells[at + 3] + e * cells[at + 4];
    }
  }
}

function without(direction: number[], column: number[]): number[] {
  const share = dot(direction, column) / dot(direction, direction);
  return column.map((value, k) => value - share * direction[k]);
}

/** At the mode `x`, at which `model` has just run forward and backward. */
export function lineariseAt(x: Float64Array, model: Transmission, observation: ObservationModel): LinearisedLikelihood {
  const slopes = model.reproductionSlopes.slice();
  const predict = (): number[] => {
    observation.initial.begin(x, model);
    model.run();
    return observation.standardised(x, model);
  };
  const centre = predict();
  const derivative = (inputs: Float64Array, at: number, prior = 0): number[] => {
    const kept = inputs[at];
    inputs[at] += DIFFERENCE;
    const moved = predict();
    inputs[at] = kept;
    return [...moved.map((value, k) => (value - centre[k]) / DIFFERENCE), prior];
  };
  // What a change of the initial state can make up for says nothing about R.
  const level = derivative(x, 0);
  const ratio = without(level, derivative(x, 1, 1 / RATIO_SD));
  const columns = Array.from(slopes, (_, day) => without(ratio, without(level, derivative(model.reproduction, day))));
  const svd = new SingularValueDecomposition(new Matrix(columns), {
    autoTranspose: true,
    computeRightSingularVectors: columns.length < level.length,
  });
  const strengths = svd.diagonal.slice(0, ROWS).filter((strength) => strength > 0.01);
  const rows = strengths.map((strength, k) =>
    Float64Array.from(svd.leftSingularVectors.getColumn(k), (v) => v * strength),
  );
  return { rows, values: rows.map((row, k) => dot(row, model.reproduction) + dot(row, slopes) / strengths[k] ** 2) };
}
