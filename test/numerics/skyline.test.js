import fc from 'fast-check';
import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import { convolve } from '../../lib/numerics/convolution.js';
import { randomStream } from '../../lib/numerics/random.js';
import { Skyline } from '../../lib/numerics/skyline.js';
import { largestGap } from '../support/index.js';

test('a skyline matrix is factorised and solved as a dense one is', () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 25 }), fc.nat(3), fc.nat(), (band, border, seed) => {
      const random = randomStream(seed);
      const vector = (length) => Float64Array.from({ length }, () => random.normal());
      const size = band + border;
      const rows = Array.from({ length: 12 }, () => {
        const first = Math.floor(band * random.uniform());
        return { first, values: vector(Math.ceil((band - first) * random.uniform())), border: vector(border) };
      });
      for (let first = 0; first < size; first++) rows.push({ first, values: Float64Array.of(1) });
      const skyline = new Skyline(size, rows, border);
      const root = new Float64Array(skyline.entries);
      skyline.addProducts(root, rows, new Array(rows.length).fill(2));
      const dense = new Matrix(
        rows.map((row) => {
          const whole = new Float64Array(size);
          whole.set(row.values, row.first);
          if (row.border) whole.set(row.border, band);
          return whole;
        }),
      );
      const lower = new CholeskyDecomposition(dense.transpose().mmul(dense).mul(2)).lowerTriangularMatrix;
      expect(skyline.factorise(root)).toBeCloseTo(Math.log(lower.diagonal().reduce((a, b) => a * b)), 8);
      const x = vector(size);
      const after = (method, given) => {
        const own = Float64Array.from(given);
        skyline[method](root, own);
        return own;
      };
      const times = (matrix) => matrix.mmul(Matrix.columnVector([...x])).to1DArray();
      expect(largestGap(after('solve', times(lower)), x)).toBeLessThan(1e-8);
      expect(largestGap(after('solveTransposed', times(lower.transpose())), x)).toBeLessThan(1e-8);
      expect(largestGap(after('multiplyTransposed', x), times(lower.transpose()))).toBeLessThan(1e-8);
    }),
  );
});

test('a matrix that is not positive definite gives NaN', () => {
  const skyline = new Skyline(2, [{ first: 0, values: Float64Array.of(1, 1) }]);
  expect(skyline.factorise(Float64Array.of(1, 2, 1))).toBeNaN();
});

test.each([
  [-1, 1, [21, 32, 43, 54, 65]],
  [1, 0, [12, 23, 34, 45, 56]],
])('a convolution in the direction %i', (direction, offset, expected) => {
  const result = new Float64Array(5);
  convolve(Float64Array.of(10, 1), Float64Array.of(1, 2, 3, 4, 5, 6), offset, direction, result);
  expect([...result]).toEqual(expected);
});

test('a convolution of any lengths is the plain sum, also once the loops need a larger memory', () => {
  const lengths = fc.oneof(fc.integer({ min: 1, max: 40 }), fc.constant(20_000));
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 30 }), lengths, fc.constantFrom(-1, 1), (reach, days, direction) => {
      const random = randomStream(reach, days);
      const [kernel, values] = [reach, reach + days].map((length) => Float64Array.from({ length }, random.uniform));
      const offset = direction < 0 ? reach : 0;
      const result = new Float64Array(days);
      convolve(kernel, values, offset, direction, result);
      const plain = result.map((_, t) => kernel.reduce((sum, w, k) => sum + w * values[t + offset + direction * k], 0));
      expect(largestGap(result, plain)).toBe(0);
    }),
    { numRuns: 30 },
  );
});
