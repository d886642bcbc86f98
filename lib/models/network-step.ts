// The travel-restrictions paper's own numerical scheme, which is why the model core does not stand in for it.
import type { SparseAdjacency } from './graph.js';
import { backwardEulerStep, type Rates } from './seir-steps.js';

const TOLERANCE = 1e-11;
const NEGLIGIBLE = 1e-40;
const MAX_SWEEPS = 200_000;

export interface NetworkSystem extends SparseAdjacency {
  rates: Rates[];
  /** The step, in days. */
  days: number;
  /** Times an edge's weight: the share of the difference between its ends that crosses it in a step. */
  coupling: number;
}

/** Solves each region's four equations with its neighbours as they now stand. Returns how unsettled that shows it. */
function sweep(system: NetworkSystem, before: Float64Array, after: Float64Array, node: Float64Array): number {
  const { rowStart, column, weight, rates, days, coupling } = system;
  let unsettled = 0;
  for (let k = 0; k < rates.length; k++) {
    let s = 0;
    let e = 0;
    let i = 0;
    let r = 0;
    let degree = 0;
    for (let n = rowStart[k], end = rowStart[k + 1]; n < end; n++) {
      const w = weight[n];
      const j = 4 * column[n];
      s += w * after[j];
      e += w * after[j + 1];
      i += w * after[j + 2];
      r += w * after[j + 3];
      degree += w;
    }
    // (1 + d)·x = old + inflow + h·f(x) is a plain backward Euler step from a mixed state, with a shorter h.
    const diagonal = 1 + coupling * degree;
    node[0] = (before[4 * k] + coupling * s) / diagonal;
    node[1] = (before[4 * k + 1] + coupling * e) / diagonal;
    node[2] = (before[4 * k + 2] + coupling * i) / diagonal;
    node[3] = (before[4 * k + 3] + coupling * r) / diagonal;
    backwardEulerStep(node, rates[k], days / diagonal);
    for (let c = 0; c < 4; c++) {
      // The stronger the coupling, the more error a small change can hide.
      const change = (diagonal * Math.abs(node[c] - after[4 * k + c])) / (node[c] + NEGLIGIBLE);
      if (change > unsettled) unsettled = change;
      after[4 * k + c] = node[c];
    }
  }
  return unsettled;
}

/**
 * One backward Euler step of all 4N unknowns, in place, by Gauss-Seidel sweeps with Newton's method at each region.
 * A sweep costs one pass over the edges, and keeps every region's fractions non-negative and summing to one.
 */
export function networkStep(system: NetworkSystem, state: Float64Array): void {
  const before = state.slice();
  const node = new Float64Array(4);
  for (let count = 0; count < MAX_SWEEPS; count++) {
    if (sweep(system, before, state, node) <= TOLERANCE) return;
  }
  throw new Error('The implicit network step did not settle. Use more stepsPerDay.');
}
