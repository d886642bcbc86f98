// A fit's answer in words. The terminal, the pages, the lab and the notebooks all say it in these.
import { sum } from 'simple-statistics';
import type { Door } from '../../core/doors.js';
import { flagAt, kindsOf, standingOf } from '../../core/flags.js';
import { countText } from '../../core/wording.js';
import { nowcast, type Nowcast } from '../rt/nowcast.js';
import type { Posterior } from '../rt/posterior.js';
import { trendOf, type Trend } from '../rt/trend.js';
import { assumedBy, type Assumed } from './assumptions.js';
import { chanceText, doublingText, intervalText, rateText, reproductionText } from './phrases.js';

export interface Answer {
  region: string;
  assumed: Assumed;
  trend: Trend;
  nowcast: Nowcast;
  /** The worst severity among the fit's flags. */
  standing: 'sound' | 'qualified' | 'unreliable';
  /** Whether there were imported cases, so that all this is about local transmission alone. */
  isLocal: boolean;
  /** Growing or shrinking, with what probability, and as of when. */
  headline: string;
  /** R if there is one, the growth rate and the doubling time; then what else one must know to read them. */
  details: string[];
  /** All of that as lines of text, with the fit's flags. */
  text: string;
}

function headlineOf(fit: Posterior, { verdict, probabilityOfGrowth, date }: Trend): string {
  const chance = verdict.endsWith('shrinking')
    ? `${chanceText(1 - probabilityOfGrowth)} probability of decline`
    : `${chanceText(probabilityOfGrowth)} probability of growth`;
  const subject = fit.window.imported ? 'local transmission' : 'the outbreak';
  const flags = kindsOf(fit).join(', ');
  const standing = standingOf(fit.flags);
  if (standing === 'unreliable')
    return `No reliable verdict (${flags}). At face value, ${subject} would be ${verdict} as of ${date}.`;
  const finding = `${subject} is ${verdict} as of ${date} (${chance}).`;
  if (standing === 'qualified') return `If the faults in the counts were read rightly (${flags}), ${finding}`;
  return finding[0].toUpperCase() + finding.slice(1);
}

function speedText({ R, growthRate }: Trend): string {
  const straddles = growthRate.lower <= 0 && growthRate.upper >= 0;
  const opening = Number.isNaN(R.median)
    ? 'The growth rate is'
    : `The effective R is ${intervalText(R, reproductionText)}, and the growth rate`;
  return (
    `${opening} ${intervalText(growthRate, rateText)} a day: ` +
    `${straddles ? 'anything ' : ''}${doublingText(growthRate)}. These are medians with 95% intervals.`
  );
}

function nowcastText({ window }: Posterior, { dates, reported, final }: Nowcast): string | false {
  const last = dates.length - 1;
  if (last < 0) return false;
  const span = window.spans[window.dates.indexOf(dates[last])];
  const end = { median: final.median[last], lower: final.lower[last], upper: final.upper[last] };
  return (
    `The last counts are still coming in. That of ${span > 1 ? `the ${span} days to ` : ''}${dates[last]} stands at ` +
    `${countText(reported[last])}, and should end at ${intervalText(end, countText)}.`
  );
}

function detailsOf(fit: Posterior, trend: Trend, coming: Nowcast): string[] {
  const { dates, imported } = fit.window;
  const end = dates[dates.length - 1];
  return [
    speedText(trend),
    trend.date < end &&
      `The counts run to ${end}, but most ${fit.renewal?.delayFrom === 'none' ? 'cases' : 'infections'} after ${trend.date} are not yet in them.`,
    nowcastText(fit, coming),
    imported &&
      `The ${countText(sum(imported))} imported cases infect others but were not infected here, so all cases together may take another course.`,
  ].filter((line) => typeof line === 'string');
}

export function answerAt(door: Door, fit: Posterior): Answer {
  const [assumed, trend, coming] = [assumedBy(fit, door), trendOf(fit), nowcast(fit)];
  const [headline, details] = [headlineOf(fit, trend), detailsOf(fit, trend, coming)];
  const warnings = fit.flags.map((flag) => `Warning: ${flagAt(door, flag)}.`);
  return {
    region: fit.region,
    assumed,
    trend,
    nowcast: coming,
    standing: standingOf(fit.flags) ?? 'sound',
    isLocal: Boolean(fit.window.imported),
    headline,
    details,
    text: [assumed.text, '', `${fit.region}: ${headline}`, ...details, ...warnings].join('\n'),
  };
}

/**
 * What a fit assumed, and whether the outbreak is growing, how fast and as of when: in words, and as numbers.
 * @example console.log(answerOf(fit).text)
 */
export function answerOf(fit: Posterior): Answer {
  return answerAt('library', fit);
}
