// The loop in which the renewal equation spends its time.
import { workspaceFor } from './workspace.js';

/** The loop works on so many days at once, and so runs over the end. */
const SLACK = 8;

/**
 * result[t] = Σ kernel[k] · values[t + offset + direction · k] for each t. A `direction` of −1 looks back, as
 * from reports to infections, and 1 looks ahead, as their gradient does. Every index must exist.
 */
export function convolve(
  kernel: Float64Array,
  values: Float64Array,
  offset: number,
  direction: 1 | -1,
  result: Float64Array,
): void {
  const resultAt = kernel.length + values.length + SLACK;
  const { loops, numbers } = workspaceFor(resultAt + result.length + SLACK);
  numbers.set(kernel);
  numbers.set(values, kernel.length);
  loops.convolve(0, kernel.length, 8 * (kernel.length + offset), 8 * direction, 8 * resultAt, result.length);
  for (let t = 0; t < result.length; t++) result[t] = numbers[resultAt + t];
}
