// Whether the chains of a fit can be trusted, by the limits of Vehtari and others (2021).
import type { Diagnostics } from './diagnostics.js';

const MAX_RHAT = 1.01;
const MIN_ESS = 400;
export const MAX_DIVERGENT = 0.01;

/** With a fourth digit where three would show the limit itself. */
export const rhatText = (rhat: number): string => rhat.toFixed(rhat.toFixed(3) === '1.010' ? 4 : 3);

export interface Convergence {
  /** The worst of any parameter. */
  rhat: number;
  essBulk: number;
  /** Each limit that is missed, in words. */
  faults: string[];
}

/** `divergent` is a share of the transitions. */
export function convergenceOf(names: string[], all: Diagnostics[], divergent: number): Convergence {
  // A chain that never moved has no diagnostics, which is the worst case.
  const [rhats, sizes] = [all.map(({ rhat }) => rhat || Infinity), all.map(({ essBulk }) => essBulk || 0)];
  const [rhat, essBulk] = [Math.max(...rhats), Math.min(...sizes)];
  const faults = [
    rhat > MAX_RHAT && `R-hat of ${names[rhats.indexOf(rhat)]} is ${rhatText(rhat)}`,
    essBulk < MIN_ESS && `bulk ESS of ${names[sizes.indexOf(essBulk)]} is ${Math.floor(essBulk)}`,
    divergent > MAX_DIVERGENT && `${(100 * divergent).toFixed(1)}% of transitions diverged`,
  ];
  return { rhat, essBulk, faults: faults.filter((fault) => fault !== false) };
}
