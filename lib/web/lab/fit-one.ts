import type { FitOptions } from '../../analyses/fit-options.js';
import { fitReproduction } from '../../analyses/fit-reproduction.js';
import { InputError } from '../../core/errors.js';
import type { Cases } from '../../core/series.js';
import type { Posterior } from '../../inference/rt/posterior.js';

/** One region's posterior, or the reason why there is none as an error. */
export async function fitOne(cases: Cases, options: Omit<FitOptions, 'cases'> = {}): Promise<Posterior> {
  const { fits, failures } = await fitReproduction({ ...options, cases: [cases], cache: false });
  if (failures.length > 0) throw new InputError(failures[0].error);
  return fits[0];
}
