// Warnings that the model does not suit the data.
import { sampleCorrelation, sum } from 'simple-statistics';
import type { Remedy } from '../../core/doors.js';
import type { Flag } from '../../core/flags.js';
import { countText } from '../../core/wording.js';
import { momentsOf } from '../../models/day-distribution.js';
import type { Summary } from '../../numerics/sampling/diagnostics.js';
import type { Count, Window } from './estimation-window.js';
import type { ModelSpecification } from './model-specification.js';
import { reportingFlags, usableCounts } from './screening.js';
import { weekdayOf, WEEKDAYS, withWeekdays } from './weekdays.js';

const MIN_WEEKS = 4;

/** Unlike a fault of reporting, which a fit allows for, these cast doubt on the fit itself. */
export function unreliable(kind: string, finding: string, remedy?: Remedy): Flag {
  return { kind, severity: 'unreliable', finding, ...(remedy && { remedy }) };
}

/**
 * A warning if the model's new cases miss the data week after week. Noise also misses, but it does so by no more than
 * chance allows, or with no pattern: the smaller the miss, the more it must persist to count. A walk follows any
 * trend, so its small misses are those of the reports.
 */
export function misfitFlag(window: Window, expected: ArrayLike<number>, isWalk = false): Flag | undefined {
  const weeks = new Map<number, { seen: number; fitted: number }>();
  for (const { from, to, cases, completeness, extraVariance } of usableCounts(window)) {
    // A fit is not meant to follow a count that stands out.
    if (extraVariance) continue;
    const week = weeks.get(Math.floor(to / 7)) ?? { seen: 0, fitted: 0 };
    week.seen += cases;
    for (let day = from; day <= to; day++) week.fitted += Math.max(0, expected[day]) * (completeness?.share ?? 1);
    weeks.set(Math.floor(to / 7), week);
  }
  const all = [...weeks.values()];
  if (all.length < MIN_WEEKS) return undefined;
  const beyondChance = all.map(({ seen, fitted }) => Math.max(0, Math.abs(seen - fitted) - 2 * Math.sqrt(fitted)));
  const miss = sum(beyondChance) / sum(all.map(({ seen }) => seen));
  const logs = all.map(({ seen, fitted }) => Math.log((seen + 1) / (fitted + 1)));
  const pattern = sampleCorrelation(logs.slice(1), logs.slice(0, -1));
  const isPlain =
    miss > 0.4 || (miss > 0.2 && pattern > 0) || (!isWalk && miss > 0.05 && pattern > 0.3 && all.length >= 10);
  if (!isPlain) return undefined;
  const finding = `it misses the weekly counts by ${Math.round(100 * miss)}%`;
  return isWalk
    ? unreliable('misfit', `${finding}, so check the counts, and any generation time and delay`)
    : unreliable('misfit', finding, { option: 'model', value: 'random-walk', effect: 'follows any turn' });
}

/** Beyond this `noise`, a week's count is as likely to be off by half as not. */
const ERRATIC = 1.3;
/** The last counts contradict a fit if they are off by this factor, and by so many of its standard deviations. */
const CONTRADICTION = { factor: 1.3, sds: 3 };
const FEW_CASES = 5;
/** Noise of this size is none if, over so many last counts, each miss is so much like the one before. */
const SMOOTH_NOISE = { noise: 0.3, counts: 42, correlation: 0.5 };

/** Whether the fit has put down to noise a rise and fall that the counts show plainly. */
function takesWaveForNoise(counts: Count[], noise: number, meanOf: (count: Count) => number): boolean {
  if (noise < SMOOTH_NOISE.noise || counts.length < 3) return false;
  const misses = counts.slice(-SMOOTH_NOISE.counts).map((own) => Math.log((own.cases + 0.5) / (meanOf(own) + 0.5)));
  return sampleCorrelation(misses.slice(1), misses.slice(0, -1)) > SMOOTH_NOISE.correlation;
}

/** Warnings that the answer for the last days cannot be trusted, however well the chains agree. */
export function contradictionFlags(
  { window, renewal, model }: ModelSpecification,
  parameters: Record<string, Summary>,
  expected: ArrayLike<number>,
): Flag[] {
  const counts = usableCounts(window);
  const last = counts[counts.length - 1].to;
  const noise = parameters.noise.median;
  const factors = WEEKDAYS.map((name) => parameters[name].mean);
  const reports = withWeekdays(expected, factors, weekdayOf(window.dates[0]));
  const meanOf = ({ from, to, completeness }: Count): number => reports(from, to) * (completeness?.share ?? 1);
  const flags: Flag[] = [];
  const recent = counts.filter(({ to }) => to > last - 7);
  const seen = sum(recent.map(({ cases }) => cases));
  let [fitted, variance] = [0, 0];
  for (const count of recent) {
    const { from, to, completeness, extraVariance = 0 } = count;
    const mean = meanOf(count);
    fitted += mean;
    variance += extraVariance * mean ** 2;
    variance += mean + mean ** 2 * (noise ** 2 / (to - from + 1) + (completeness?.logSd ?? 0) ** 2 * recent.length);
  }
  const miss = Math.abs(Math.log((seen + 0.5) / (fitted + 0.5)));
  if (miss > Math.max(Math.log(CONTRADICTION.factor), (CONTRADICTION.sds * Math.sqrt(variance)) / fitted)) {
    const [from, until] = [window.dates[recent[0].from], window.dates[last]];
    const finding = `${countText(seen)} cases were reported from ${from} to ${until}, where the fit has ${countText(fitted)}`;
    flags.push({ ...unreliable('contradicted', finding), dates: [{ from, until }] });
  }
  if (model === 'random-walk' && takesWaveForNoise(counts, noise, meanOf)) {
    const finding = 'the counts rise or fall faster than the fit can follow, so check any generation time and delay';
    flags.push(unreliable('too sharp', finding, { option: 'model', value: 'tanh', effect: 'fits one sharp turn' }));
  } else if (noise > ERRATIC)
    flags.push(unreliable('erratic', 'the counts jump about too much to be new cases as they arise'));
  const days = Math.ceil(2 * momentsOf(renewal?.generationTime ?? [1]).mean) + 7;
  const lately = sum(counts.filter(({ to }) => to > last - days).map(({ cases }) => cases));
  const imported = sum(window.imported?.slice(-days) ?? []);
  if (model === 'random-walk' && lately + imported < FEW_CASES)
    flags.push(
      unreliable(
        'few cases',
        `with ${countText(lately)} in the last ${days} days, the latest trend rests on the prior`,
      ),
    );
  return flags;
}

function likelihoodFlags({ window, likelihood }: ModelSpecification): Flag[] {
  if (likelihood === 'daily') return reportingFlags(window);
  const opening = window.cumulative.find((total) => total !== null) ?? 0;
  const isLate = opening > 1000 && opening > 2 * sum(window.newCases.slice(1, 8).map(Number));
  const finding = `this likelihood takes all ${countText(opening)} earlier cases as infectious`;
  return isLate
    ? [unreliable('late start', finding, { option: 'likelihood', value: 'daily', effect: 'does not' })]
    : [];
}

/** The flags that the series came with, and those of data that do not suit the likelihood, however well it fits. */
export function dataFlags(problem: ModelSpecification): Flag[] {
  return [...(problem.window.inherited ?? []), ...likelihoodFlags(problem)];
}
