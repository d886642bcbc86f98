// A region whose data do not allow an analysis is listed with the cause, and the others go on.
import { mapInParallel } from '../core/concurrency.js';
import { InputError } from '../core/errors.js';
import { threadCount } from '../host/threads.js';

export interface Failure {
  region: string;
  error: string;
}

/** Throws again what is no fault of the input. */
export function failureOf(region: string, error: unknown, label?: string): Failure {
  if (!(error instanceof InputError)) throw error;
  return { region, error: label ? `${error.message} (${label})` : error.message };
}

/** Does `work` for each region, a few at a time. */
export async function eachRegion<In extends { region: string }, Out>(
  regions: In[],
  threads: number | undefined,
  work: (region: In) => Promise<Out>,
): Promise<{ done: Out[]; failures: Failure[] }> {
  const outcomes = await mapInParallel(regions, threadCount(threads) + 1, (own) =>
    work(own).then(
      (value) => ({ done: [value], failures: [] }),
      (error: unknown) => ({ done: [], failures: [failureOf(own.region, error)] }),
    ),
  );
  return { done: outcomes.flatMap(({ done }) => done), failures: outcomes.flatMap(({ failures }) => failures) };
}
