// What the analysis of a file gives for one region.
import type { Flag } from '../core/flags.js';
import type { Answer } from '../inference/answer/answer.js';
import type { DailyForecast } from '../inference/forecasting/days.js';
import type { WeeklyForecast } from '../inference/forecasting/weeks.js';
import type { Posterior } from '../inference/rt/posterior.js';

export interface RegionForecast {
  /** The totals of the coming weeks, as `forecastWeeks` gives them. Null if there can be none. */
  forecast: WeeklyForecast | null;
  /** The same forecast for each day after the fit. */
  dailyForecast: DailyForecast | null;
  /** How many days were asked for. */
  daysAhead: number;
  /** The reason, if there is no forecast. */
  whyNoForecast: string | null;
  /** Whether its counts end so long before those of other regions that its answer says nothing of the present. */
  isOutOfDate: boolean;
}

export interface RegionAnalysis extends RegionForecast {
  region: string;
  answer: Answer;
  /** Those of the reader and the fit, and `late` if its counts end early. The forecast has further ones of its own. */
  flags: Flag[];
  fit: Posterior;
}
