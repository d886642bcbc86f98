// Zeros at the end of a busy series, which stand for reports that are still to come.
import type { Count } from '../inference/rt/estimation-window.js';
import { findPauses } from '../inference/rt/pauses.js';
import type { Values } from './counts.js';

/** The first day of such zeros, or -1. Without `spans`, each count covers the days since the one before. */
export function unreportedFrom(values: Values, spans?: number[]): number {
  if (values.findLast((value) => value !== null) !== 0) return -1;
  const days = values.flatMap((value, day) => (value === null ? [] : day));
  const counts = days.flatMap((to, k): Count[] => {
    const [cases, span] = [values[to] as number, spans?.[to] ?? (k > 0 ? to - days[k - 1] : 1)];
    return cases < 0 ? [] : [{ from: to + 1 - span, to, cases }];
  });
  const { open } = findPauses(counts);
  return open ? values.indexOf(0, open.from) : -1;
}
