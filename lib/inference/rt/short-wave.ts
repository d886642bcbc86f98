// An outbreak that rises, and soon falls, within a generation or two, as in a school. Its R must turn faster than the walk's
// usual prior allows, which would then take the whole wave for noise.
import { max, sum } from 'simple-statistics';
import type { Window } from './estimation-window.js';
import { localMeans } from './rt-from-growth.js';

/** In cases a day. A lower peak may be chance. */
const LOWEST_PEAK = 6;
/** A wave this many days wide at half its height, with a generation time of one day, needs just the usual pace. */
const USUAL_WIDTH = 6.3;
const LARGEST_FACTOR = 5;

/** A wave that has yet to fall is known by its growth over so many days, within so many last ones. */
const RISE = { days: 7, within: 14 };
/** A wave's width at half its height, times the growth over its fastest week, in simulated closed populations. */
const WIDTH_BY_GROWTH = 2.7;

/** The days at half height or more, if the counts have a single peak and are lower than that at both ends. */
function widthOfWhole(levels: number[]): number {
  const peak = max(levels);
  const high = levels.flatMap((level, day) => (level >= peak / 2 ? day : []));
  const [first, last] = [high[0], high[high.length - 1]];
  const isWave = first > 0 && last < levels.length - 1 && high.length === last + 1 - first;
  // A bell has three quarters of its cases there, and a spike on a long outbreak few.
  const holdsMost = sum(levels.slice(first, last + 1)) > 0.55 * sum(levels);
  return isWave && holdsMost && peak >= LOWEST_PEAK ? high.length : Infinity;
}

/** The width that the last days' rise foretells, if they hold most cases. What rises fast soon runs out of people. */
function widthOfRise(levels: number[]): number {
  if (sum(levels.slice(-RISE.within)) < 0.55 * sum(levels)) return Infinity;
  const recent = levels.slice(-RISE.within - RISE.days);
  const rises = recent
    .slice(RISE.days)
    .map((level, before) => (level < LOWEST_PEAK ? 0 : Math.log(level / Math.max(1, recent[before]))));
  return (WIDTH_BY_GROWTH * RISE.days) / max([0, ...rises]);
}

/** How many times as fast as usual R moves: the bend of a bell-shaped curve, times the generation time. */
export function volatilityFactorOf(window: Window, meanGeneration: number): number {
  const levels = localMeans(window, 1);
  const width = Math.min(widthOfWhole(levels), widthOfRise(levels));
  return Math.max(1, Math.min(LARGEST_FACTOR, meanGeneration * (USUAL_WIDTH / width) ** 2));
}
