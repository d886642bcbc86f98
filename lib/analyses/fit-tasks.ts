import { answerAt } from '../inference/answer/answer.js';
import { renewalQuantiles } from '../inference/forecasting/renewal-member.js';
import { compareWithSeries } from '../inference/lag.js';
import { posteriorBands } from '../inference/rt/credible-bands.js';
import { forecast, forecastTotals } from '../inference/rt/forecast.js';
import { nowcast } from '../inference/rt/nowcast.js';
import { performTask } from '../inference/rt/sampling.js';
import { trendOf } from '../inference/rt/trend.js';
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
