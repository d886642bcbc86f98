// A region's forecast in words, to follow its answer.
import type { Door } from '../../core/doors.js';
import { flagAt, hasFlag, type Flag } from '../../core/flags.js';
import { countText } from '../../core/wording.js';
import type { WeeklyForecast } from '../forecasting/weeks.js';
import type { Answer } from './answer.js';
import { intervalText } from './phrases.js';

interface Told {
  region: string;
  flags: Flag[];
  forecast: WeeklyForecast | null;
  whyNoForecast: string | null;
}

/** Why there is no forecast, or each doubt about it that the region's own flags do not raise. */
export function forecastCaveats(own: Told, door: Door): string[] {
  const { region, forecast, whyNoForecast } = own;
  const reason = (whyNoForecast ?? '').replace(`${region}: `, '');
  if (!forecast) return [`There is no forecast. ${reason.charAt(0).toUpperCase()}${reason.slice(1)}`];
  const flags = forecast.flags.filter((flag) => !hasFlag(own, flag));
  return flags.map((flag) => `Take the forecast with care. It is flagged for ${flagAt(door, flag)}.`);
}

/** The first week and the last. */
function forecastLines(own: Told, door: Door): string[] {
  const weeks = (own.forecast?.weeks ?? [])
    .filter((_, k, { length }) => k === 0 || k === length - 1)
    .map((week) => `${intervalText(week, countText)} in the week to ${week.end}`);
  return [...(own.forecast ? [`The forecast is ${weeks.join(', and ')}.`] : []), ...forecastCaveats(own, door)];
}

/** A region's answer, and then its forecast. */
export function regionLines(own: Told & { answer: Answer }, door: Door): string[] {
  return [`${own.region}: ${own.answer.headline}`, ...own.answer.details, ...forecastLines(own, door)];
}
