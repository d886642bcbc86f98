import { answerAt } from '../inference/answer/answer.js';
import { renewalQuantiles } from '../inference/forecasting/renewal-member.js';
import { compareWithSeries } from '../inference/lag.js';
import { posteriorBands } from '../inference/reproduction/credible-bands.js';
import { forecast, forecastTotals } from '../inference/reproduction/forecast.js';
import { nowcast } from '../inference/reproduction/nowcast.js';
import { performTask } from '../inference/reproduction/sampling.js';
import { trendOf } from '../inference/reproduction/trend.js';
import { answerPanels, resultsOf } from './fit-results.js';

/** Sampling, and the work on a finished fit that would make the main thread the bottleneck. */
export const FIT_TASKS = {
  performTask,
  posteriorBands,
  forecast,
  forecastTotals,
  renewalQuantiles,
  nowcast,
  trendOf,
  compareWithSeries,
  answerAt,
  answerPanels,
  resultsOf,
};
