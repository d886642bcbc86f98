// A short run of a model that holds a student's answer. A check cannot wait, so it does without `simulateModel`.
import type { Model } from '../../models/compartments/definition.js';
import { explaining } from '../../models/compartments/faults.js';
import type { Run } from '../../models/compartments/outcomes.js';
import { Runner } from '../../models/compartments/run.js';
import { systemOf } from '../../models/compartments/system.js';
import { modelOf } from '../../models/compartments/text.js';

export function trialRun(given: Model, days: number): Run {
  const model = modelOf(given);
  return explaining(model, () => {
    const runner = new Runner(systemOf(model), { days, stochastic: false, seed: 1, tolerance: 1e-7 });
    const values = runner.run();
    const names = runner.quantities.flatMap(({ series }) => series);
    return Object.fromEntries(names.map((name, k) => [name, values.subarray(k * (days + 1), (k + 1) * (days + 1))]));
  });
}
