import fc from 'fast-check';
import { quantileSorted } from 'simple-statistics';
import { expect, test } from 'vitest';
import { quantiles } from '../../lib/numerics/quantiles.js';

test("quantiles are R's", () => {
  expect(quantiles(Float64Array.of(10, 1, 4, 2), [0.75, 0, 0.5, 1])).toEqual([5.5, 1, 3, 10]);
});

test('quantiles in any order are those of the sorted values, with ties and with values that are not finite', () => {
  const value = fc.oneof({ arbitrary: fc.integer({ min: -20, max: 20 }), weight: 200 }, fc.constantFrom(Infinity, NaN));
  const probability = fc.integer({ min: 0, max: 40 }).map((k) => k / 40);
  fc.assert(
    fc.property(fc.array(value, { minLength: 1, maxLength: 900, size: 'max' }), fc.array(probability), (list, ps) => {
      for (const values of [list, list.map((own) => own || 0)].map((own) => Float64Array.from(own)))
        expect(quantiles(values.slice(), ps)).toEqual(ps.map((p) => quantileSorted(values.toSorted(), p)));
    }),
  );
});

test.each([
  ['rise', (k) => k],
  ['fall', (k) => -k],
  ['rise and fall', (k) => Math.min(k, 2e5 - k)],
  ['are all alike', () => 1],
  ['swing ever wider', (k) => (k % 2 ? k : -k)],
])('quantiles of many values that %s are those of the sorted values', (_, valueAt) => {
  const values = Float64Array.from({ length: 2e5 }, (_, k) => valueAt(k));
  const [sorted, ps] = [values.toSorted(), [0.025, 0.5, 0.975]];
  expect(quantiles(values, ps)).toEqual(ps.map((p) => quantileSorted(sorted, p)));
});
