// Fits a model file to the data of one region.
import { host } from '#host';
import { InputError } from '../core/errors.js';
import type { Messages } from '../core/messages.js';
import type { Observations, ObservedRow } from '../core/observations.js';
import { checkOptions } from '../core/options.js';
import { misfitDoubts, modeDoubts, priorDoubts } from '../inference/compartments/doubts.js';
import { fittedStreams } from '../inference/compartments/fitted-streams.js';
import { ModelPosterior } from '../inference/compartments/log-posterior.js';
import type { ModelFit } from '../inference/compartments/model-fit.js';
import { estimatedParametersOf } from '../inference/compartments/parameter-settings.js';
import { Preparation } from '../inference/compartments/preparation.js';
import { problemOf } from '../inference/compartments/problem.js';
import { namedDraws } from '../inference/compartments/summaries.js';
import { wantedColumns } from '../inference/compartments/wanted-columns.js';
import type { Model } from '../models/compartments/definition.js';
import { doubtsOf } from '../models/compartments/doubts.js';
import { explain, explaining } from '../models/compartments/faults.js';
import { modelOf } from '../models/compartments/text.js';
import { randomStream } from '../numerics/random.js';
import { readAt } from '../reader/advice.js';
import type { ReadOptions } from '../reader/options.js';
import { byNuts, byParticles, byProfile, withNothingToEstimate } from './fit-methods.js';
import { MODEL_FIT_OPTIONS, type ModelFitOptions, type ModelFitSettings } from './model-options.js';
import { openObservationFile, type ChosenFile } from './user-files.js';

/**
 * Reads the columns that a model observes from a table, by region. The values are taken as they are written.
 * @example const { regions } = await readObservations('cases.csv', sir, { valueColumn: 'new_cases' })
 */
export async function readObservations(
  file: string | ChosenFile,
  given: Model | string,
  options: ReadOptions = {},
): Promise<{ regions: Observations[] } & Messages> {
  const model = modelOf(given);
  return readAt(
    'library',
    openObservationFile(
      file,
      explaining(model, () => wantedColumns(model)),
      options,
    ),
  );
}

async function fitOf(
  given: Model,
  { region, rows }: Observations,
  settings: ModelFitSettings,
): Promise<Omit<ModelFit, 'cpuSeconds'>> {
  const { set, seed, stochastic } = settings;
  const problem = problemOf(given, rows, set);
  const { model, table, streams } = problem;
  const preparation = new Preparation(new ModelPosterior(problem), seed);
  const priorDraws = namedDraws(preparation.posterior.packer, preparation.priorVectors);
  const isGiven = problem.estimated.length === 0;
  if (!isGiven && !stochastic) preparation.findModes();
  const doubts = modeDoubts(preparation.posterior.packer, preparation.modes);
  const method = isGiven ? withNothingToEstimate : stochastic ? byParticles : settings.profile ? byProfile : byNuts;
  const { vectors, reports, warnings, ...found } = await method(preparation, settings, { model: given, rows, set });
  const fitted = fittedStreams(
    preparation.observations,
    reports.count,
    reports.of,
    randomStream(seed, 'replicates'),
    found.method === 'nuts',
  );
  const { packer } = preparation.posterior;
  return {
    region,
    model,
    set,
    rows,
    days: table.days,
    estimated: estimatedParametersOf(problem),
    ...found,
    priorDraws,
    ...fitted,
    notes:
      given.start || !table.start
        ? []
        : [`The model has no start, so t = 0 is on ${table.start}, where the first row's period begins.`],
    warnings: [
      ...warnings,
      ...doubtsOf(model, Object.keys(set)),
      ...table.warnings,
      ...streams.flatMap((own) => own.warnings),
      // Two modes are as wide as a prior, for another reason.
      ...(doubts.length > 0 ? doubts : priorDoubts(packer, vectors, preparation.priorVectors)),
      ...(isGiven ? [] : fitted.streams.flatMap(misfitDoubts)),
    ],
  };
}

/**
 * Fits a compartment model, which is an object or its text, to the rows of one region. The parameters with a `prior` are
 * estimated, from the columns under `observe`. Read the `warnings`.
 * @example
 * const rows = [2, 3, 9, 14, 31, 42, 70, 75, 68, 51].map((cases, day) => ({ t: day + 1, cases }));
 * const { parameters } = await fitModel(sir, rows);
 * console.log(parameters.beta.median);
 */
export async function fitModel(
  given: Model | string,
  data: Observations | ObservedRow[],
  options: ModelFitOptions = {},
): Promise<ModelFit> {
  const started = host.cpuSeconds();
  const [model, settings] = [modelOf(given), checkOptions(MODEL_FIT_OPTIONS, options)];
  const { stochastic, step, particles, profile } = settings;
  if (stochastic ? profile : (step ?? particles) !== undefined)
    throw new InputError(
      profile
        ? 'A profile is for a deterministic fit, and this one is stochastic.'
        : `${step ? 'A step is' : 'Particles are'} for a stochastic fit, and this one is deterministic.`,
    );
  try {
    const fit = await fitOf(
      model,
      Array.isArray(data) ? { region: 'all', rows: data } : { region: data?.region ?? 'all', rows: data?.rows },
      settings,
    );
    return { ...fit, cpuSeconds: host.cpuSeconds() - started };
  } catch (error) {
    throw explain(model, error);
  }
}
