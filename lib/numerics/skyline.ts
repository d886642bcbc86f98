// Symmetric matrices whose entries lie near the diagonal, but for a few full rows at the end. Their Cholesky factor has
// the same shape, so the work grows with the size and not with its cube.
import { workspaceFor, type Triangular, type Workspace } from './workspace.js';

/** A row of a least-squares problem: `values` from the column `first` on, and `border` in the last columns. */
export interface SparseRow {
  first: number;
  values: Float64Array;
  border?: Float64Array;
}

/** The shape of such matrices. A matrix is a flat array with each row from its first entry to the diagonal. */
export class Skyline {
  readonly entries: number;
  /** Entry (i, j) is at `origin[i] + j`. */
  private readonly origin: Int32Array;
  /** `origin`, each row's first column, and the last row above the border that reaches each column, end to end. */
  private readonly shape: Int32Array;
  /** Its address in the loops' memory, after the matrix and room for one row. */
  private readonly shapeAt: number;

  /** The least shape that holds the products of `rows` with themselves, and `border` full rows. */
  constructor(
    readonly size: number,
    rows: SparseRow[],
    private readonly border = 0,
  ) {
    const first = Int32Array.from({ length: size }, (_, i) => (i < size - border ? i : 0));
    for (const row of rows)
      for (let i = row.first; i < row.first + row.values.length; i++) first[i] = Math.min(first[i], row.first);
    let entries = 0;
    this.origin = first.map((from, i) => (entries += i + 1 - from) - i - 1);
    this.entries = entries;
    const last = first.map((_, j) => j);
    for (let i = 0; i < size - border; i++) last.fill(i, first[i], i);
    this.shape = Int32Array.from([...this.origin, ...first, ...last]);
    this.shapeAt = 8 * (entries + size);
  }

  /** matrix += Σ weight · row · rowᵀ */
  addProducts(matrix: Float64Array, rows: SparseRow[], weights: ArrayLike<number>): void {
    const { origin, size, entries, shapeAt } = this;
    const { loops, numbers: room } = this.load(matrix);
    for (let k = 0; k < rows.length; k++) {
      const { first, values, border } = rows[k];
      room.set(values, entries);
      loops.addProduct(0, shapeAt, first, 8 * entries, values.length, weights[k]);
      for (let i = 0; border && i < border.length; i++) {
        const edge = size - border.length;
        const scaled = weights[k] * border[i];
        const at = origin[edge + i];
        for (let j = 0; j < values.length; j++) room[at + first + j] += scaled * values[j];
        for (let j = 0; j <= i; j++) room[at + edge + j] += scaled * border[j];
      }
    }
    matrix.set(room.subarray(0, entries));
  }

  /** matrix += Σ weight · other */
  addMatrices(matrix: Float64Array, others: Float64Array[], weights: number[]): void {
    const { entries } = this;
    const { loops, numbers: room } = workspaceFor(2 * entries);
    room.set(matrix);
    others.forEach((other, k) => {
      room.set(other, entries);
      loops.addScaled(0, 8 * entries, entries, weights[k]);
    });
    matrix.set(room.subarray(0, entries));
  }

  /**
   * Overwrites a matrix with the lower triangle L of its Cholesky factorisation, whose diagonal is stored as its
   * reciprocals. Returns the logarithm of L's determinant, or NaN if the matrix is not positive definite.
   */
  factorise(matrix: Float64Array): number {
    const { origin, size, shapeAt } = this;
    const { loops, numbers: room } = this.load(matrix);
    loops.factorise(0, shapeAt, shapeAt + 4 * size, shapeAt + 8 * size, size, this.border);
    matrix.set(room.subarray(0, this.entries));
    let logDeterminant = 0;
    for (let i = 0, product = 1; i < size; i++) {
      product *= matrix[origin[i] + i];
      if (i % 8 < 7 && i < size - 1) continue;
      logDeterminant -= Math.log(product);
      product = 1;
    }
    return Number.isFinite(logDeterminant) ? logDeterminant : NaN;
  }

  private load(matrix: Float64Array): Workspace {
    const workspace = workspaceFor(this.entries + 3 * this.size);
    workspace.numbers.set(matrix);
    workspace.wholes.set(this.shape, this.shapeAt / 4);
    return workspace;
  }

  private apply(loop: Triangular, root: Float64Array, x: Float64Array): void {
    const { size, entries, shapeAt } = this;
    const { loops, numbers: room } = this.load(root);
    room.set(x, entries);
    loops[loop](0, shapeAt, shapeAt + 4 * size, size, 8 * entries);
    for (let i = 0; i < size; i++) x[i] = room[entries + i];
  }

  /** x ← L⁻¹·x */
  solve(root: Float64Array, x: Float64Array): void {
    this.apply('solve', root, x);
  }

  /** x ← L⁻ᵀ·x */
  solveTransposed(root: Float64Array, x: Float64Array): void {
    this.apply('solveTransposed', root, x);
  }

  /** x ← Lᵀ·x */
  multiplyTransposed(root: Float64Array, x: Float64Array): void {
    this.apply('multiplyTransposed', root, x);
  }
}
