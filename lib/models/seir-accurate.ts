// The SEIR equations, solved with error control by the general model core.
import { Compiled } from './compartments/compiled.js';
import type { Model } from './compartments/definition.js';
import { Deterministic } from './compartments/deterministic.js';
import { systemOf } from './compartments/system.js';
import type { SeirSolver } from './seir-steps.js';

const TOLERANCE = 1e-10;

/** A fit tries thousands of rates. As compartments that never change, they need the model to be compiled only once. */
const SEIR: Model = {
  compartments: { S: 0, E: 0, I: 0, R: 0, contact: 0, latency: 0, recovery: 0 },
  flows: { infection: 'S -> E at contact * I', onset: 'E -> I at latency', removal: 'I -> R at recovery' },
};

let compiled: Compiled | undefined;

/** Right to about nine digits, in as many inner steps as that takes. */
export const solveAccurately: SeirSolver = (history, { contact, latency, recovery }) => {
  compiled ??= new Compiled(systemOf(SEIR));
  const first = Float64Array.of(history[0], history[1], history[2], history[3], contact, latency, recovery);
  const engine = new Deterministic(compiled, first, TOLERANCE);
  for (let day = 1; 4 * day < history.length; day++) {
    engine.advance(day - 1, day, day === 1);
    for (let c = 0; c < 4; c++) history[4 * day + c] = engine.y[c];
  }
};
