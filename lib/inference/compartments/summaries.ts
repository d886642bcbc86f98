// From a sampler's vectors to the named draws of a fit, and their summaries.
import { convergenceOf, type Convergence } from '../../numerics/sampling/convergence.js';
import { summariseDraws, type Summary } from '../../numerics/sampling/diagnostics.js';
import type { Packer } from './packer.js';

export function namedDraws(packer: Packer, vectors: Float64Array[]): Record<string, Float64Array> {
  const columns = packer.series.map(() => new Float64Array(vectors.length));
  vectors.forEach((x, draw) => {
    packer.unpack(x);
    const values = packer.values();
    for (let k = 0; k < values.length; k++) columns[k][draw] = values[k];
  });
  return Object.fromEntries(packer.series.map((name, k) => [name, columns[k]]));
}

const NOT_A_NUMBER: Summary = {
  mean: NaN,
  sd: NaN,
  median: NaN,
  lower: NaN,
  upper: NaN,
  rhat: NaN,
  essBulk: NaN,
  essTail: NaN,
};

/** Only the `estimated` can fail to converge by never changing, or by not being numbers. A definition may do either by right. */
export function summariesOf(
  draws: Record<string, Float64Array>,
  chains: number,
  estimated: string[],
  divergent: number,
): Convergence & { parameters: Record<string, Summary> } {
  const entries = Object.entries(draws).map(([name, all]): [string, Summary] => {
    const length = all.length / chains;
    const parts = Array.from({ length: chains }, (_, k) => all.subarray(k * length, (k + 1) * length));
    return [name, all.every(Number.isFinite) ? summariseDraws(parts) : NOT_A_NUMBER];
  });
  const judged = entries.filter(([name, { rhat }]) => rhat > 0 || estimated.includes(name));
  const convergence = convergenceOf(
    judged.map(([name]) => name),
    judged.map(([, own]) => own),
    divergent,
  );
  return { parameters: Object.fromEntries(entries), ...convergence };
}
