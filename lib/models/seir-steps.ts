// One time step of the SEIR equations, in place, on the fractions [S, E, I, R].
//
// These are written by hand, and not left to the model core, since they are the papers' own numerical schemes: their errors
// are part of the published numbers.

/** Per day: contact (β), end of latency (α) and recovery (γ). */
export interface Rates {
  contact: number;
  latency: number;
  recovery: number;
}

type Step = (state: Float64Array, rates: Rates, days: number) => void;

/** `history` has S, E, I and R of each day. This fills it from those of the first. */
export type SeirSolver = (history: Float64Array, rates: Rates, stepsPerDay?: number) => void;

export function inSteps(step: Step): SeirSolver {
  const state = new Float64Array(4);
  return (history, rates, stepsPerDay = 1) => {
    for (let c = 0; c < 4; c++) state[c] = history[c];
    for (let at = 4; at < history.length; at += 4) {
      for (let k = 0; k < stepsPerDay; k++) step(state, rates, 1 / stepsPerDay);
      for (let c = 0; c < 4; c++) history[at + c] = state[c];
    }
  };
}

/** No flow takes more than its compartment holds, which changes nothing while each rate times the step is below 1. */
export const forwardEulerStep: Step = (state, rates, days) => {
  const infected = state[0] * Math.min(1, days * rates.contact * state[2]);
  const matured = state[1] * Math.min(1, days * rates.latency);
  const recovered = state[2] * Math.min(1, days * rates.recovery);
  state[0] -= infected;
  state[1] = state[1] - matured + infected;
  state[2] = state[2] - recovered + matured;
  state[3] += recovered;
};

/**
 * Given the new I, the other three follow directly, which leaves one equation f(I) = 0 for Newton's method. f is
 * convex and f(0) ≤ 0, so from any point where it rises Newton reaches the one root that is not negative. Newton on
 * all four unknowns from the old state can land on the negative root when rates are high.
 */
export const backwardEulerStep: Step = (state, rates, days) => {
  const s = state[0];
  const e = state[1];
  const i = state[2];
  const contact = days * rates.contact;
  const staying = 1 / (1 + days * rates.latency);
  const maturing = days * rates.latency * staying;
  const leaving = 1 + days * rates.recovery;
  const certain = i + maturing * e;
  const gain = maturing * s * contact;
  let x = 0;
  if (certain > 0) {
    x = leaving > 1.1 * gain ? certain / leaving : (certain + maturing * s) / leaving;
    for (let iteration = 0; iteration < 200; iteration++) {
      const escaping = 1 / (1 + contact * x);
      // x − f/f′ with the cancelling terms taken out, so that it stays positive in floating point.
      const next = (certain + gain * contact * x * x * escaping * escaping) / (leaving - gain * escaping * escaping);
      if (!(next > 0 && next < Infinity)) break;
      const settled = Math.abs(next - x) <= 1e-13 * next;
      x = next;
      if (settled) break;
    }
  }
  state[0] = s / (1 + contact * x);
  state[1] = (e + contact * x * state[0]) * staying;
  state[2] = x;
  state[3] += days * rates.recovery * x;
};
