// The start of a singular value decomposition, from a random sketch (Halko, Martinsson and Tropp 2011).
import { Matrix, SingularValueDecomposition } from 'ml-matrix';
import { dot } from './dense.js';
import { randomStream } from './random.js';

/** The sketch has so many more directions than are wanted. */
const SPARE = 5;

function decomposed(matrix: Matrix): SingularValueDecomposition {
  return new SingularValueDecomposition(matrix, { autoTranspose: true });
}

/** matrix · vector, for each of `vectors`. */
function products(matrix: number[][], vectors: number[][]): number[][] {
  return vectors.map((vector) => matrix.map((row) => dot(row, vector)));
}

/** The largest singular values of a matrix, with their left vectors. They are close if the later values are much smaller. */
export function leadingDirections(rows: number[][], count: number): { strength: number; vector: number[] }[] {
  const columns = rows[0].map((_, k) => rows.map((row) => row[k]));
  const random = randomStream('sketch');
  const width = Math.min(count + SPARE, rows.length, columns.length);
  const probes = Array.from({ length: width }, () => rows.map(() => random.normal()));
  const basis = decomposed(new Matrix(products(rows, products(columns, probes))).transpose()).leftSingularVectors;
  const within = decomposed(new Matrix(products(columns, basis.transpose().to2DArray())));
  const vectors = basis.mmul(within.leftSingularVectors);
  return within.diagonal.slice(0, count).map((strength, k) => ({ strength, vector: vectors.getColumn(k) }));
}
