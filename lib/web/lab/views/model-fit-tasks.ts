// What the thread of a fit does. It keeps the fit under way, and the page asks after it, as a call has only one answer.
import { fitModel } from '../../../analyses/fit-model.js';
import type { ModelFitOptions } from '../../../analyses/model-options.js';
import { projectFit } from '../../../analyses/project-fit.js';
import { simulationChart } from '../../../charts/simulations.js';
import type { Figure } from '../../../charts/theme.js';
import { sleep } from '../../../core/concurrency.js';
import type { Observations } from '../../../core/observations.js';
import { hasThreads } from '../../../host/browser/threads.js';
import { showProgressWith } from '../../../host/progress.js';
import type { ModelFit } from '../../../inference/compartments/model-fit.js';
import type { Model } from '../../../models/compartments/definition.js';
import { outcomeRows, outcomesLegend, simulationHeadline } from '../../../models/compartments/outcome-rows.js';
import { parseObservations } from '../../../reader/observations.js';
import { canStartWorkers, useLabWorkers } from '../worker-script.js';

export interface FitProgress {
  /** The chains run again, for longer, if they have not converged. It is 0 before they start. */
  round: number;
  share?: number;
}

export interface Projection {
  headline: string;
  warnings: string[];
  figure: Figure;
  rows: Record<string, string>[];
  legend: string;
}

const NEWS_MS = 200;
let running: Promise<ModelFit>;
let progress: FitProgress;

async function beginFit(model: Model, data: Observations, options: ModelFitOptions): Promise<void> {
  // Long chains get threads of this thread's own, which end with it.
  if (!hasThreads() && (await canStartWorkers())) useLabWorkers();
  progress = { round: 0 };
  showProgressWith(() => {
    const own: FitProgress = (progress = { round: progress.round + 1 });
    return ({ done, total }) => void (own.share = done / total);
  });
  running = sleep(0).then(() => fitModel(model, data, options));
  // The next call of newsOfFit tells of it.
  running.catch(() => undefined);
}

function newsOfFit(): Promise<ModelFit | FitProgress> {
  return Promise.race([running, sleep(NEWS_MS).then(() => progress)]);
}

/** Only what is shown, as the runs themselves are large. */
async function projectionOfFit(): Promise<Projection> {
  const runs = await projectFit(await running);
  return {
    headline: simulationHeadline(runs),
    warnings: runs.warnings,
    figure: simulationChart(runs),
    rows: outcomeRows(runs),
    legend: outcomesLegend(runs),
  };
}

export const MODEL_FIT_TASKS = { parseObservations, beginFit, newsOfFit, projectionOfFit };
