// The SEIR equations, solved with error control by the general model core.
import type { Region } from '../numerics/assembly/assembly.js';
import { Compiled } from './compartments/compiled.js';
import type { Model } from './compartments/definition.js';
import { Deterministic } from './compartments/deterministic.js';
import { workshopFor } from './compartments/engine.js';
import { systemOf } from './compartments/system.js';
import type { SeirSolver } from './seir-steps.js';

const TOLERANCE = 1e-10;

/** A fit tries thousands of rates. As compartments that never change, they need the model to be compiled only once. */
const SEIR: Model = {
  compartments: { S: 0, E: 0, I: 0, R: 0, contact: 0, latency: 0, recovery: 0 },
  flows: { infection: 'S -> E at contact * I', onset: 'E -> I at latency', removal: 'I -> R at recovery' },
};

let ready: { engine: Deterministic; state: Region } | undefined;

function prepare(): NonNullable<typeof ready> {
  const workshop = workshopFor(new Compiled(systemOf(SEIR)));
  const [engine, { program }] = [new Deterministic(workshop, TOLERANCE), workshop];
  program.start();
  return { engine, state: program.state };
}

/** Right to about nine digits, in as many inner steps as that takes. */
export const solveAccurately: SeirSolver = (history, { contact, latency, recovery }) => {
  const { engine, state } = (ready ??= prepare());
  const [y, days] = [state.values, history.length / 4 - 1];
  y.set([history[0], history[1], history[2], history[3], contact, latency, recovery]);
  engine.startDay(0);
  for (let day = 1; day <= days; day++) {
    engine.advance(day - 1, day, days, false);
    for (let c = 0; c < 4; c++) history[4 * day + c] = y[c];
  }
};
